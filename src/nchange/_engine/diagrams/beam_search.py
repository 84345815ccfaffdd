"""Best-first beam search (Meister, Vieira and Cotterell, 2020) through a conjunction's diagrams.

A label holds a node of each diagram. Labels are expanded in order of their cost so far plus the sum
of those nodes' costs to go, as in A*, but no more than the beam's width at any one position. Until
a label has to be passed over, the search is exact.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.forest import FIRST_DIAGRAM, FIRST_NODE, LAST_DIAGRAM, ROOT, Forest
from nchange._engine.diagrams.hashing import mixed, slots_for
from nchange._engine.runtime.jit import inline, loop

_DEEPER = 1e-10  # Taken off the key for each position, so that ties are settled depth first.
_MOST_NUMBERS = 4_000_000  # For all labels. Memory is only taken as a wide search reaches it.
_PARENT, _VALUE, _POSITION = range(3)


class Beam(NamedTuple):
    """Room for one search.

    Attributes:
        nodes, trail, paid: For each label: its nodes; its parent, value and position; its cost.
        keys, moves: A binary heap of the steps not yet taken. A move is label × values + value.
        expanded: How many labels each position has had.
    """

    nodes: Array
    trail: Array
    paid: Array
    keys: Array
    moves: Array
    table: Array
    expanded: Array


def beam_for(positions: int, values: int, diagrams: int) -> Beam:
    labels = max(positions + 2, _MOST_NUMBERS // (values + diagrams))
    return Beam(
        np.empty((labels, diagrams), np.int32),
        np.empty((labels, 3), np.int32),
        np.empty(labels),
        np.empty(labels * values),
        np.empty(labels * values, np.int64),
        np.empty(4 * labels, np.int32),
        np.empty(positions + 1, np.int64),
    )


@loop
def beam_search(
    forest: Forest,
    index: int,
    prices: Array,
    to_go: Array,
    cutoff: float,
    width: int,
    beam: Beam,
    path: Array,
) -> tuple[bool, float]:
    """Whether it has set `path` to one under the cutoff, and a lower bound on every path."""
    (positions, values), first_node = prices.shape, forest.conjunctions[index, FIRST_NODE]
    first = forest.conjunctions[index, FIRST_DIAGRAM]
    count, nodes = forest.conjunctions[index, LAST_DIAGRAM] - first, beam.nodes
    width = min(width, (len(nodes) - 2) // positions)
    slots = slots_for(width * positions + 2)
    for slot in range(slots):
        beam.table[slot] = NEVER
    for position in range(positions + 1):
        beam.expanded[position] = 0
    for part in range(count):
        nodes[0, part] = forest.diagrams[first + part, ROOT]
    label, position, beam.paid[0] = 0, 0, 0.0
    size, full, bound = 0, 0, np.inf
    while position < positions:
        beam.trail[label, _POSITION] = position
        for value in range(values):
            key = beam.paid[label] + prices[position, value]
            for part in range(count if key < np.inf else 0):
                node = first_node + nodes[label, part]
                key += forest.cost[node, value] + to_go[forest.target[node, value]]
            if key < cutoff:
                _push(beam, size, key - _DEEPER * position, label * values + value)
                size += 1
            else:
                bound = min(bound, key)
        label += 1
        is_new = False
        while not is_new:
            if not size:
                return False, bound
            key, move = beam.keys[0], beam.moves[0]
            size -= 1
            _pop(beam, size)
            parent, value = move // values, move % values
            position = beam.trail[parent, _POSITION] + 1
            if position <= full:
                bound = min(bound, key)
                continue
            code, beam.paid[label] = 0, beam.paid[parent] + prices[position - 1, value]
            for part in range(count):
                node = first_node + nodes[parent, part]
                nodes[label, part] = forest.target[node, value]
                beam.paid[label] += forest.cost[node, value]
                code = mixed(code, nodes[label, part])
            is_new = _is_first_visit(beam, label, count, code, slots)
        beam.trail[label, _PARENT], beam.trail[label, _VALUE] = parent, value
        beam.expanded[position] += 1
        if beam.expanded[position] == width:
            full = position
    for position in range(positions - 1, -1, -1):
        path[position], label = beam.trail[label, _VALUE], beam.trail[label, _PARENT]
    return True, min(bound, key)


@inline
def _is_first_visit(beam: Beam, label: int, count: int, code: int, slots: int) -> bool:
    slot = code & (slots - 1)
    while beam.table[slot] != NEVER:
        part = 0
        while part < count and beam.nodes[beam.table[slot], part] == beam.nodes[label, part]:
            part += 1
        if part == count:
            return False
        slot = (slot + 1) & (slots - 1)
    beam.table[slot] = label
    return True


@inline
def _push(beam: Beam, at: int, key: float, move: int) -> None:
    while at and beam.keys[(at - 1) // 2] > key:
        above = (at - 1) // 2
        beam.keys[at], beam.moves[at], at = beam.keys[above], beam.moves[above], above
    beam.keys[at], beam.moves[at] = key, move


@inline
def _pop(beam: Beam, size: int) -> None:
    """Let the gap at the top sink to a leaf, and fill it with the entry at `size`."""
    at = 0
    while 2 * at + 1 < size:
        below = 2 * at + 1
        below += below + 1 < size and beam.keys[below + 1] < beam.keys[below]
        beam.keys[at], beam.moves[at], at = beam.keys[below], beam.moves[below], below
    _push(beam, at, beam.keys[size], beam.moves[size])
