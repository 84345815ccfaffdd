"""The product of a row's rules, unrolled by day, with the last day leading back to the first.

A closed walk that goes n times round is a rotation of n rows that keeps those rules, and its cost
is their penalty. The sums of a counter's open windows are part of the state.
"""

import math
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton, number_rows
from nchange._engine.automata.counter import Counter, Window
from nchange.roster._solver.mip.bundles import recurrent, restricted

_UNKNOWN = -1
"""The sum of a window that opened before the exploration began."""


class CyclicGraph(NamedTuple):
    """Every node has an arc in and an arc out, and no two nodes have the same future.

    Attributes:
        day: For each node, the day that its arcs read.
        target, cost: By node and value. The target is NEVER where there is no arc.
    """

    days: int
    day: Array
    target: Array
    cost: Array

    @property
    def arcs(self) -> int:
        return int((self.target != NEVER).sum())


def free_graph(costs: Array) -> CyclicGraph:
    """The graph of no rule. `costs` is by day and value, and infinite where a value is barred."""
    day, is_allowed = np.arange(len(costs)), np.isfinite(costs)
    target = np.where(is_allowed, (day[:, None] + 1) % len(day), NEVER)
    return _reduced(CyclicGraph(len(day), day, target, costs))


def folded(graph: CyclicGraph, counter: Counter, most_states: int) -> CyclicGraph | None:
    """The product of a graph and a counter, or None if some day of it has too many states.

    No day is the first, so the exploration starts from every state, and goes round until every
    window that is open has been seen to open.
    """
    sizes = [len(automaton.target) for automaton, _ in counter.terms]
    nodes = np.flatnonzero(graph.day == 0)
    if len(nodes) * math.prod(sizes) > most_states:
        return None
    states = np.indices([len(nodes), *sizes]).reshape(1 + len(sizes), -1).T
    states[:, 0] = nodes[states[:, 0]]
    open_windows = len(_open_windows(counter, graph.days, 0))
    states = np.column_stack([states, np.full((len(states), open_windows), _UNKNOWN)])
    earliest = min((window.start for window in counter.windows), default=0)
    for _ in range(2 - earliest // graph.days):
        first, targets, costs, numbered = states, [], [], 0
        for day in range(graph.days):
            following, cost = _step(graph, counter, day, states)
            is_arc, is_last = np.isfinite(cost), day == graph.days - 1
            reached, target = following[is_arc], np.full(cost.shape, NEVER)
            if is_last:
                target[is_arc] = number_rows(np.vstack([first, reached]))[0][len(first) :]
            else:
                numbered += len(states)
                target[is_arc] = numbered + number_rows(reached)[0]
            states = reached[np.unique(target[is_arc], return_index=True)[1]]
            if len(states) > most_states:
                return None
            targets.append(target)
            costs.append(cost)
    days = np.repeat(np.arange(graph.days), list(map(len, targets)))
    return _reduced(CyclicGraph(graph.days, days, np.vstack(targets), np.vstack(costs)))


def _open_windows(counter: Counter, days: int, day: int) -> list[tuple[int, int]]:
    """Those that began before this day and include it: each one's index, and its day there.

    A window that is longer than a row is open for several rows at once.
    """
    return [
        (index, position)
        for index, window in enumerate(counter.windows)
        for position in range(day % days, window.start, -days)
        if position < window.stop
    ]


def _step(graph: CyclicGraph, counter: Counter, day: int, states: Array) -> tuple[Array, Array]:
    """By state and value: the next state, and the cost, which is infinite for no step.

    A state is a node, the state of each term, and the sum of each open window.
    """
    nodes, *columns = states.T
    following, cost = [graph.target[nodes]], graph.cost[nodes].copy()
    added = np.zeros(cost.shape, int)
    for (automaton, lands), state in zip(counter.terms, columns, strict=False):
        following.append(automaton.target[state])
        added += automaton.add[state] * (lands is None or lands[day])
    cost[np.any(np.array(following) == NEVER, axis=0)] = math.inf
    was_open = _open_windows(counter, graph.days, day)
    before = dict(zip(was_open, columns[len(counter.terms) :], strict=True))
    for index, window in enumerate(counter.windows):
        if window.start % graph.days == day:
            before[index, window.start] = np.zeros(len(states), int)
    after = {}
    for (index, position), so_far in before.items():
        window, is_known = counter.windows[index], so_far[:, None] != _UNKNOWN
        is_last = position + 1 == window.stop
        sums, misses = _charged(window, counter.unit, so_far[:, None] + added, is_last)
        after[index, position + 1] = np.where(is_known, sums, _UNKNOWN)
        misses = misses * is_known
        cost += np.where(misses, math.inf, 0) if counter.weight is None else counter.weight * misses
    following += [after[key] for key in _open_windows(counter, graph.days, day + 1)]
    return np.stack(following, axis=2), cost


def _charged(window: Window, unit: int, sums: Array, is_last: bool) -> tuple[Array, Array]:
    """What must be remembered of a window's sums, and the misses that are certain by now."""
    _, _, least, most = window
    over = np.zeros_like(sums) if most is None else -(np.minimum(most - sums, 0) // unit)
    if is_last:
        return sums, over - np.minimum(sums - least, 0) // unit
    if most is None:
        return np.minimum(sums, least), over
    # One unit of an excess stays uncharged where charging it could take the sum below the least.
    over = np.where(sums - over * unit < least, np.maximum(over - 1, 0), over)
    return sums - over * unit, over


def _reduced(graph: CyclicGraph) -> CyclicGraph:
    """Without the nodes that lead nowhere or that nothing leads to, and minimised."""
    kept = recurrent(graph.target)
    target = restricted(graph.target, kept)
    if not kept.any():
        return CyclicGraph(graph.days, graph.day[kept], target, graph.cost[kept])
    costs, number = np.unique(np.where(target == NEVER, 0, graph.cost[kept]), return_inverse=True)
    least = Automaton(target, number.reshape(target.shape), graph.day[kept]).minimised()
    return CyclicGraph(graph.days, least.final, least.target, costs[least.add])
