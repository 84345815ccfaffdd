"""The shortest path through a conjunction of diagrams.

A backward pass through each diagram gives a lower bound, and the main diagram's own shortest path.
If the others charge that path no more than their least, it is the answer. Otherwise a beam search
finds one, and the multipliers take a subgradient step (Polyak, 1969), so that they follow the
prices from call to call.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams import forest as columns
from nchange._engine.diagrams.beam_search import Beam, beam_for, beam_search
from nchange._engine.diagrams.forest import Forest
from nchange._engine.diagrams.to_go import ending
from nchange._engine.diagrams.windows import HIGHEST, LEAST, LOWEST, MOST
from nchange._engine.runtime.jit import inline, loop

_EQUAL = 1e-9  # Two sums that differ by less are taken for the same.
_STEP = 0.5  # Of Polyak's step, which is too long where the best bound lies below the best path.
_GUESSED_GAP = 0.1  # As a part of the bound, while no path is known.


class Workspace(NamedTuple):
    """What one thread needs to search a forest.

    Attributes:
        multipliers: For each conjunction, those of its windows. They last from call to call.
        path, totals: The path that the latest search found, and the total of each tally on it.
    """

    multipliers: Array
    path: Array
    totals: Array
    trial: Array
    subgradient: Array
    cells: Array
    to_go: Array
    beam: Beam


def workspace_for(forest: Forest) -> Workspace:
    first, stop = forest.conjunctions[:, : columns.LAST_DIAGRAM + 1].T
    firsts, lasts = forest.diagrams[first], forest.diagrams[stop - 1]
    windows = (lasts[:, columns.LAST_WINDOW] - firsts[:, columns.FIRST_WINDOW]).max()
    positions, values = forest.amounts.shape[1:]
    return Workspace(
        np.zeros((len(first), windows)),
        np.zeros(positions, np.int16),
        np.zeros((1, forest.totals.shape[1]), np.int64),
        np.zeros(positions, np.int16),
        np.zeros(windows),
        np.zeros((2, positions, values)),
        np.zeros(lasts[:, columns.LAST_TERMINAL].max()),
        beam_for(positions, values, (stop - first).max()),
    )


@loop
def shortest_path(
    forest: Forest,
    index: int,
    prices: Array,
    terms: Array,
    cutoff: float,
    width: int,
    tries: int,
    work: Workspace,
) -> tuple[float, float, float]:
    """Search one conjunction, up to so many times, or until the answer is proved.

    Returns:
        The cost of `work.path`, which is infinite if none was found under the cutoff; the part of
        that which lies on its arcs; and a lower bound on every path.
    """
    best, own, bound, step = np.inf, np.inf, -np.inf, _STEP
    for _ in range(tries):
        relaxed = _relax(forest, index, prices, terms, work)
        step *= 1 if relaxed > bound else 0.5
        bound = max(bound, relaxed)
        if bound >= cutoff - _EQUAL:
            break
        _trace(forest, index, work)
        norm, cost = _subgradient(forest, index, work), np.inf
        for is_searched in (False, True):
            if is_searched:
                found, proved = beam_search(
                    forest, index, prices, work.to_go, cutoff, width, work.beam, work.trial
                )
                bound = max(bound, proved)
                if not found:
                    break
            cost, _ = follow(forest, index, prices, terms, work.trial, work.totals)
            if cost < cutoff:
                best = cutoff = cost
                for position in range(len(prices)):
                    work.path[position] = work.trial[position]
            if cutoff <= relaxed + _EQUAL:
                break
        if norm:
            gap = cutoff - relaxed if cutoff < np.inf else 1 + _GUESSED_GAP * abs(relaxed)
            _move(forest, index, step * gap / norm, work)
        if bound >= cutoff - _EQUAL * len(prices) or not norm:
            break
    if best < np.inf:
        _, own = follow(forest, index, prices, terms, work.path, work.totals)
    return best, own, min(bound, best)


@loop
def follow(
    forest: Forest, index: int, prices: Array, terms: Array, path: Array, totals: Array
) -> tuple[float, float]:
    """A path's cost, and the part that lies on its arcs. The one row of `totals` gets its own."""
    first_node, own, cells = forest.conjunctions[index, columns.FIRST_NODE], 0.0, 0.0
    for tally in range(len(terms)):
        totals[0, tally] = NEVER
    for diagram in range(*_diagrams(forest, index)):
        node = forest.diagrams[diagram, columns.ROOT]
        for position in range(len(path)):
            own += forest.cost[first_node + node, path[position]]
            if own == np.inf:
                return own, own
            node = forest.target[first_node + node, path[position]]
        for tally in range(len(terms)):
            total = forest.totals[_row(forest, diagram, node), tally]
            totals[0, tally] = max(totals[0, tally], total)
    for position in range(len(path)):
        cells += prices[position, path[position]]
    return own + cells + ending(totals, 0, terms), own


@inline
def _diagrams(forest: Forest, index: int) -> tuple[int, int]:
    row = forest.conjunctions[index]
    return row[columns.FIRST_DIAGRAM], row[columns.LAST_DIAGRAM]


@inline
def _windows(forest: Forest, index: int) -> tuple[int, int]:
    main, stop = _diagrams(forest, index)
    table = forest.diagrams
    return table[main, columns.FIRST_WINDOW], table[stop - 1, columns.LAST_WINDOW]


@inline
def _row(forest: Forest, diagram: int, terminal: int) -> int:
    row = forest.diagrams[diagram]
    return int(terminal - row[columns.FIRST_TERMINAL] + row[columns.FIRST_TOTAL])


@loop
def _relax(forest: Forest, index: int, prices: Array, terms: Array, work: Workspace) -> float:
    """Fill in every node's cost to go, and give the Lagrangian bound."""
    (main, stop), first_window = _diagrams(forest, index), _windows(forest, index)[0]
    (positions, values), paid, earned, bound = prices.shape, work.cells[0], work.cells[1], 0.0
    for position in range(positions):
        for value in range(values):
            paid[position, value] = prices[position, value]
    for diagram in range(main + 1, stop):
        for position in range(positions):
            for value in range(values):
                earned[position, value] = 0 if prices[position, value] < np.inf else np.inf
        row = forest.diagrams[diagram]
        for window in range(row[columns.FIRST_WINDOW], row[columns.LAST_WINDOW]):
            multiplier = work.multipliers[index, window - first_window]
            for position in range(positions if multiplier else 0):
                for value in range(values):
                    paid[position, value] += multiplier * forest.amounts[window, position, value]
                    earned[position, value] -= multiplier * forest.amounts[window, position, value]
        bound += _backward(forest, diagram, earned, terms, work.to_go)
    return bound + _backward(forest, main, paid, terms, work.to_go)


@loop
def _backward(forest: Forest, diagram: int, prices: Array, terms: Array, to_go: Array) -> float:
    row, starts = forest.diagrams[diagram], forest.arc_starts[diagram]
    source, target, cost = forest.arc_source, forest.arc_target, forest.arc_cost
    for node in range(np.uint64(row[columns.ROOT]), np.uint64(row[columns.FIRST_TERMINAL])):
        to_go[node] = np.inf
    for node in range(row[columns.FIRST_TERMINAL], row[columns.LAST_TERMINAL]):
        to_go[node] = ending(forest.totals, _row(forest, diagram, node), terms)
    for position in range(len(prices) - 1, -1, -1):
        for value in range(prices.shape[1]):
            cell, price = position * prices.shape[1] + value, prices[position, value]
            if price < np.inf:  # Unsigned indices spare Numba's test for negative ones.
                for arc in range(np.uint64(starts[cell]), np.uint64(starts[cell + 1])):
                    ahead = cost[arc] + price + to_go[target[arc]]
                    to_go[source[arc]] = min(to_go[source[arc]], ahead)
    return float(to_go[row[columns.ROOT]])


@inline
def _trace(forest: Forest, index: int, work: Workspace) -> None:
    """Set `work.trial` to the main diagram's shortest path."""
    first_node, node, prices = forest.conjunctions[index, columns.FIRST_NODE], 0, work.cells[0]
    for position in range(len(prices)):
        least = np.inf
        for value in range(prices.shape[1]):
            step = forest.cost[first_node + node, value] + prices[position, value]
            if step + work.to_go[forest.target[first_node + node, value]] < least:
                least = step + work.to_go[forest.target[first_node + node, value]]
                work.trial[position] = value
        node = forest.target[first_node + node, work.trial[position]]


@inline
def _subgradient(forest: Forest, index: int, work: Workspace) -> float:
    """How far `work.trial` passes each window's bound, where its multiplier can follow.

    Gives the squared length.
    """
    (first, stop), norm = _windows(forest, index), 0.0
    for window in range(first, stop):
        multiplier, bounds = work.multipliers[index, window - first], forest.bounds[window]
        total = 0.0
        for position in range(len(work.trial)):
            total += forest.amounts[window, position, work.trial[position]]
        least = bounds[MOST] if multiplier > 0 else bounds[LEAST]
        most = bounds[LEAST] if multiplier < 0 else bounds[MOST]
        excess = total - min(max(total, least), most)
        is_stuck = multiplier == (bounds[HIGHEST] if excess > 0 else bounds[LOWEST])
        work.subgradient[window - first] = 0 if is_stuck else excess
        norm += work.subgradient[window - first] ** 2
    return norm


@inline
def _move(forest: Forest, index: int, step: float, work: Workspace) -> None:
    """A multiplier stops at 0 before it changes its sign, as its window's other bound begins."""
    first, stop = _windows(forest, index)
    for window in range(first, stop):
        old = work.multipliers[index, window - first]
        low = 0.0 if old > 0 else forest.bounds[window, LOWEST]
        high = 0.0 if old < 0 else forest.bounds[window, HIGHEST]
        moved = old + step * work.subgradient[window - first]
        work.multipliers[index, window - first] = min(max(moved, low), high)
