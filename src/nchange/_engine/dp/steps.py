"""What the kernels share about one step along a graph. Each also runs interpreted."""

import numpy as np
from numba.extending import register_jitable

from nchange._engine.arrays import Array, Bits
from nchange._engine.automata.graph import Graph
from nchange._engine.runtime.jit import Function


def shared(function: Function) -> Function:
    """A helper that stays plain Python for interpreted kernels, and is inlined in compiled ones."""
    register_jitable(forceinline=True, _nrt=False)(function)
    return function


@shared
def edges_of(graph: Graph, position: int, node: int) -> tuple[np.uintp, np.uintp]:
    """The first edge out of a node, and the one after its last."""
    row = np.uintp(node + (graph.offsets[np.uintp(position)] if len(graph.offsets) else 0))
    return np.uintp(graph.first[row]), np.uintp(graph.first[row + np.uintp(1)])


@shared
def counts_after(count: int, add: int, maximum: bool) -> tuple[int, int]:
    """The range of counts to come after an edge that, with its own `add`, make `count`."""
    if add > count:
        return 0, 0
    if maximum:
        return (0 if add == count else count), count + 1
    return count - add, count - add + 1


@shared
def restrict(domains: Bits, given: Array, position: int, costs: Array) -> None:
    """Copy a position's costs, and make those outside its domain infinite."""
    for word in range(domains.shape[1]):
        members, start = domains[position, word], np.uint64(64 * word)
        for bit in range(np.uint64(min(64, len(costs) - 64 * word))):
            cost = given[position, start + np.uint64(bit)]
            costs[start + np.uint64(bit)] = cost if members >> np.uint64(bit) & 1 else np.inf


@shared
def layer_of(layers: Array, position: int) -> int:
    """Where a frontier keeps a position. The first layer is spare, for reads just before a row."""
    return 1 + position % (len(layers) - 1)
