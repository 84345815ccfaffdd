"""One counter as a diagram: a node for each state of its automata and each total so far."""

import math
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.counter import Counter, Term
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.diagrams.hashing import mixed, slots_for
from nchange._engine.runtime.jit import inline, loop
from nchange._errors import InputError

_ROOMS = 20_000, 250_000, 3_000_000  # In nodes × values, tried in turn. The last takes 40 MB.
_UNBOUNDED = 1 << 60
_IS_OPEN, _CLOSES, _LEAST, _MOST = range(4)


class _CounterTables(NamedTuple):
    """A counter as arrays.

    Attributes:
        target, add, final: The states of every term, one automaton after another.
        first_state: For each term, and then the number of all states.
        windows: For each position: whether one is open, whether it closes, its least and its most.
    """

    target: Array
    add: Array
    final: Array
    first_state: Array
    lands: Mask
    windows: Array
    weight: float
    unit: int


def unrolled(counter: Counter, positions: int, tallies: int) -> Diagram:
    """The sequences that a counter allows, each at the cost of its misses. It is not reduced.

    Its windows must not overlap.

    Raises:
        InputError: If it has too many states.
    """
    windows = np.zeros((positions, _MOST + 1), np.int64)
    for start, stop, least, most in counter.windows:
        windows[start:stop] = True, False, least, _UNBOUNDED if most is None else most
        windows[stop - 1, _CLOSES] = True
    diagram = _diagram(counter, windows)
    return diagram._replace(totals=np.full((len(diagram.totals), tallies), NEVER))


def tallied(terms: tuple[Term, ...], positions: int, tally: int, tallies: int) -> Diagram:
    """Every sequence at no cost, with a terminal for each total that the terms can count."""
    diagram = _diagram(
        Counter(terms), np.tile([True, False, _UNBOUNDED, _UNBOUNDED], (positions, 1))
    )
    return diagram._replace(totals=np.where(np.arange(tallies) == tally, diagram.totals, NEVER))


def _diagram(counter: Counter, windows: Array) -> Diagram:
    automata, positions = [term.automaton for term in counter.terms], len(windows)
    sizes = [len(automaton.final) for automaton in automata]
    tables = _CounterTables(
        np.ascontiguousarray(np.vstack([each.target for each in automata]), np.int64),
        np.ascontiguousarray(np.vstack([each.add for each in automata]), np.int64),
        np.concatenate([each.final for each in automata], dtype=np.int64),
        np.cumsum([0, *sizes], dtype=np.int64),
        np.array([np.ones(positions, bool) if on is None else on for _, on in counter.terms]),
        windows.astype(np.int64),
        math.inf if counter.weight is None else float(counter.weight),
        int(counter.unit),
    )
    rooms = [max(positions + 1, cells // tables.target.shape[1]) for cells in _ROOMS]
    for room in rooms if math.prod(sizes) < _UNBOUNDED else ():
        shape, starts = (room, tables.target.shape[1]), np.zeros(positions + 2, np.int64)
        target, cost, keys = (
            np.empty(shape, np.int32),
            np.empty(shape),
            np.empty((room, 2), np.int64),
        )
        if _unroll(tables, Diagram(starts, target, cost, keys), np.empty(4 * room, np.int32)):
            target[starts[-2] : starts[-1]], cost[starts[-2] : starts[-1]] = NEVER, math.inf
            totals = keys[starts[-2] : starts[-1], 1:].copy()
            return Diagram(starts, target[: starts[-1]], cost[: starts[-1]], totals)
    raise InputError(f"the rule has more than {rooms[-1]:,} states over the period")


@loop
def _unroll(tables: _CounterTables, diagram: Diagram, table: Array) -> bool:
    """False if there is no room. `diagram.totals` gets every node's state and total."""
    starts, target, cost, keys = diagram
    keys[0, 0], keys[0, 1], count = 0, 0, 1
    for position in range(len(tables.windows)):
        first, stop = starts[position], count
        starts[position + 1] = stop
        slots = slots_for(min(target.shape[1] * (stop - first), len(keys) - count + 1))
        for slot in range(slots):
            table[slot] = NEVER
        for node in range(first, stop):
            for value in range(target.shape[1]):
                state, amount = _step(tables, position, keys[node, 0], value)
                total, misses = _counted(tables, position, keys[node, 1] + amount)
                target[node, value], cost[node, value] = NEVER, np.inf
                if state == NEVER or (misses and tables.weight == np.inf):
                    continue
                slot = mixed(mixed(0, state), total) & (slots - 1)
                while table[slot] != NEVER and (
                    keys[table[slot], 0] != state or keys[table[slot], 1] != total
                ):
                    slot = (slot + 1) & (slots - 1)
                if table[slot] == NEVER:
                    if count == len(keys):
                        return False
                    table[slot], keys[count, 0], keys[count, 1] = count, state, total
                    count += 1
                target[node, value] = table[slot]
                cost[node, value] = misses * tables.weight if misses else 0.0
    starts[-1] = count
    return True


@inline
def _step(tables: _CounterTables, position: int, state: int, value: int) -> tuple[int, int]:
    """The next state or NEVER, and what lands. A state has a digit for each term."""
    following, place, amount, is_last = 0, 1, 0, position == len(tables.windows) - 1
    for term in range(len(tables.lands)):
        first = tables.first_state[term]
        size = tables.first_state[term + 1] - first
        own = first + state // place % size
        target = tables.target[own, value]
        if target == NEVER or (is_last and tables.final[first + target] == NEVER):
            return NEVER, 0
        if tables.lands[term, position]:
            amount += tables.add[own, value] + is_last * tables.final[first + target]
        following, place = following + place * target, place * size
    return 0 if is_last else following, amount


@inline
def _counted(tables: _CounterTables, position: int, total: int) -> tuple[int, int]:
    """The total to carry on, and the units that are missed here.

    Totals only rise, so an excess is paid for at once, which keeps the totals few.
    """
    window, unit = tables.windows[position], tables.unit
    least, most = window[_LEAST], window[_MOST]
    if not window[_IS_OPEN]:
        return 0, 0
    if window[_CLOSES]:
        return 0, -(-(max(0, least - total) + max(0, total - most)) // unit)
    if most == _UNBOUNDED or (total > most and tables.weight == np.inf):
        return min(total, max(least, 0)), int(total > most)
    misses = max(0, total - max(least, most, 0)) // unit
    return total - misses * unit, misses
