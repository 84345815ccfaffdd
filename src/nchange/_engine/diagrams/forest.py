"""Many conjunctions in one set of arrays, so that a kernel can price them all in one call."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.conjunction import Conjunction
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.runtime.jit import loop

FIRST_DIAGRAM, LAST_DIAGRAM, FIRST_NODE = range(3)
"""The columns of `Forest.conjunctions`. The last diagram is one past the end."""
ROOT, FIRST_TERMINAL, LAST_TERMINAL, FIRST_TOTAL, FIRST_WINDOW, LAST_WINDOW = range(6)
"""The columns of `Forest.diagrams`, in which a last is one past the end as well."""


class Forest(NamedTuple):
    """Each conjunction numbers its own nodes, through its main diagram and then the rest.

    The arcs are held twice: as tables, to follow a path, and as lists by position and value, which
    one loop relaxes without a branch, and in which a value that is ruled out costs no time.

    Attributes:
        target, cost, totals, amounts, bounds: Those of every diagram and window, end to end.
        arc_starts: For each diagram, the first arc of each position and value, and then the end.
    """

    conjunctions: Array
    diagrams: Array
    target: Array
    cost: Array
    totals: Array
    amounts: Array
    bounds: Array
    arc_starts: Array
    arc_source: Array
    arc_target: Array
    arc_cost: Array


def forest_of(conjunctions: Sequence[Conjunction]) -> Forest:
    """One that is listed twice is stored once."""
    distinct = {id(each): each for each in conjunctions}
    members = [[main, *(part.diagram for part in rest)] for main, rest, _ in distinct.values()]
    diagrams = [diagram for own in members for diagram in own]
    windows = [part.windows for each in distinct.values() for part in each.rest]
    positions, values = len(diagrams[0].starts) - 2, diagrams[0].target.shape[1]
    nodes = sum(diagram.nodes for diagram in diagrams)
    arcs = sum(np.count_nonzero(diagram.target != NEVER) for diagram in diagrams)
    forest = Forest(
        np.zeros((len(conjunctions), FIRST_NODE + 1), np.int64),
        np.zeros((len(diagrams), LAST_WINDOW + 1), np.int64),
        np.empty((nodes, values), np.int32),
        np.concatenate([diagram.cost for diagram in diagrams]),
        np.concatenate([diagram.totals for diagram in diagrams]),
        np.concatenate([np.zeros((0, positions, values)), *(each.amounts for each in windows)]),
        np.concatenate([np.zeros((0, 4)), *(each.bounds for each in windows)]),
        np.zeros((len(diagrams), positions * values + 1), np.int64),
        np.empty(arcs, np.uint32),
        np.empty(arcs, np.uint32),
        np.empty(arcs),
    )
    rows, index, node, total, window = {}, 0, 0, 0, 0
    for (key, each), own in zip(distinct.items(), members, strict=True):
        rows[key], root = (index, index + len(own), node), 0
        counts = [0, *(len(part.windows.bounds) for part in each.rest)]
        for diagram, count in zip(own, counts, strict=True):
            terminals = root + diagram.starts[-2:]
            forest.diagrams[index] = root, *terminals, total, window, window + count
            _enter(diagram, forest, index, node + root)
            index, root = index + 1, root + diagram.nodes
            total, window = total + len(diagram.totals), window + count
        node += root
    forest.conjunctions[:] = [rows[id(each)] for each in conjunctions]
    return forest


@loop
def _enter(diagram: Diagram, forest: Forest, index: int, first_node: int) -> None:
    values, root = diagram.target.shape[1], forest.diagrams[index, ROOT]
    arc = forest.arc_starts[index, 0] = forest.arc_starts[index - 1, -1] if index else 0
    for position in range(len(diagram.starts) - 2):
        for value in range(values):
            for node in range(diagram.starts[position], diagram.starts[position + 1]):
                target = diagram.target[node, value]
                forest.target[first_node + node, value] = root + max(target, 0)
                if target != NEVER:
                    forest.arc_source[arc], forest.arc_target[arc] = root + node, root + target
                    forest.arc_cost[arc] = diagram.cost[node, value]
                    arc += 1
            forest.arc_starts[index, position * values + value + 1] = arc
