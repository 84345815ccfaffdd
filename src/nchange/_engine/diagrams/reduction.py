"""Minimising a diagram, as a weighted automaton is minimised (Mohri, 1997).

Costs are pushed towards the root, so that nodes whose futures differ only by a constant become
equal. Equal nodes are then merged, from the last layer to the first.
"""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.diagrams.hashing import mixed, slots_for
from nchange._engine.runtime.jit import inline, loop


def reduced(diagram: Diagram) -> Diagram:
    """The same paths at the same costs. It overwrites the arrays of `diagram`.

    Afterwards no node is a dead end, and every node but the root can end at no further cost.
    """
    nodes = diagram.nodes
    pushed, twin = np.zeros(nodes), np.arange(nodes, dtype=np.int32)
    _merge(diagram, diagram.cost.view(np.int64), pushed, twin, np.empty(4 * nodes, np.int32))
    diagram.cost[0] += pushed[0]
    twin[0] = 0
    starts = diagram.starts.copy()
    _close_gaps(diagram, twin, starts)
    target, cost = diagram.target[: starts[-1]].copy(), diagram.cost[: starts[-1]].copy()
    return Diagram(starts, target, cost, diagram.totals)


@loop
def _merge(diagram: Diagram, bits: Array, pushed: Array, twin: Array, table: Array) -> None:
    """`twin` gets the node that stands for each, or NEVER. `bits` are those of the arcs' costs."""
    starts, target, cost = diagram.starts, diagram.target, diagram.cost
    for position in range(len(starts) - 3, -1, -1):
        slots = slots_for(starts[position + 1] - starts[position])
        for slot in range(slots):
            table[slot] = NEVER
        for node in range(starts[position], starts[position + 1]):
            least = np.inf
            for value in range(target.shape[1]):
                after = target[node, value]
                if after == NEVER or twin[after] == NEVER:
                    target[node, value], cost[node, value] = NEVER, np.inf
                else:
                    target[node, value] = twin[after]
                    cost[node, value] += pushed[after]
                    least = min(least, cost[node, value])
            if least == np.inf:
                twin[node] = NEVER
                continue
            pushed[node], code = least, 0
            for value in range(target.shape[1]):
                cost[node, value] -= least
                code = mixed(code, target[node, value] + bits[node, value])
            slot = code & (slots - 1)
            while table[slot] != NEVER and not _are_equal(diagram, table[slot], node):
                slot = (slot + 1) & (slots - 1)
            if table[slot] == NEVER:
                table[slot] = node
            twin[node] = table[slot]


@inline
def _are_equal(diagram: Diagram, one: int, other: int) -> bool:
    for value in range(diagram.target.shape[1]):
        if diagram.target[one, value] != diagram.target[other, value]:
            return False
        if diagram.cost[one, value] != diagram.cost[other, value]:
            return False
    return True


@loop
def _close_gaps(diagram: Diagram, twin: Array, starts: Array) -> None:
    """Move the nodes that stand for themselves to the front. `twin` gets their new numbers."""
    count = 0
    for layer in range(len(starts) - 1):
        for node in range(diagram.starts[layer], diagram.starts[layer + 1]):
            is_kept = twin[node] == node
            twin[node] = count if is_kept else NEVER
            count += is_kept
        starts[layer + 1] = count
    for node in range(len(twin)):
        if twin[node] != NEVER:
            for value in range(diagram.target.shape[1]):
                after = diagram.target[node, value]
                diagram.target[twin[node], value] = NEVER if after == NEVER else twin[after]
                diagram.cost[twin[node], value] = diagram.cost[node, value]
