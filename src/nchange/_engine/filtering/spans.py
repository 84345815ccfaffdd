"""Exact filtering in O(n · edges), where the counts of each parity that reach a node are unbroken.

That holds wherever every pair of neighbours is allowed (Katsirelos, Narodytska and Walsh 2012).
Four numbers then stand for a node's set: `[parity]` is its least count of that parity, and
`[2 + parity]` is minus its greatest, so that all four merge by taking the minimum.

The graph must come from a `Neighbours`, where node v + 1 is the value v.
"""

import numpy as np

from nchange._engine.arrays import Array, Mask, pack
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.dp.tables import Tables
from nchange._engine.dp.task import Support, Task
from nchange._engine.runtime.jit import inline, kernel

_EMPTY = 1 << 29  # Drifts by at most one a position, so it stays far above any count.
_ZERO_ONLY = 0, _EMPTY, 0, _EMPTY


def supports(task: Task) -> Support:
    def finish(layer: Array) -> None:
        layer[:] = _EMPTY
        layer[: task.size + 1] = _ZERO_ONLY

    def sweep(span: slice, layers: Array) -> None:
        _backward(task.graph, task.mask(span), layers)

    tables = Tables(task.positions, (task.nodes, 4), np.int32, finish, sweep)
    whole = tables.start()
    counts = np.zeros_like(task.counts)
    next_allowed = np.where(task.counts, np.arange(len(counts)), _EMPTY)
    for parity in (0, 1):
        counts[whole[parity] : max(0, 1 - whole[2 + parity]) : 2] = True
        next_allowed[parity::2] = np.minimum.accumulate(next_allowed[parity::2][::-1])[::-1]

    kept = np.empty_like(task.domains)
    reached = np.full((2, task.nodes, 4), _EMPTY, np.int32)
    reached[0, 0] = _ZERO_ONLY
    for span, to_go in tables:
        mask = task.mask(span)
        _forward(task.graph, mask, to_go, next_allowed, reached, span.start)
        kept[span] = pack(mask)
    return kept, counts & task.counts


@inline
def _merge(spans: Array, layer: int, node: int, other_layer: int, other: int, add: int) -> None:
    """Take in another node's counts, each raised by `add`."""
    for end in range(4):
        moved = spans[other_layer, other, end ^ (add & 1)] + (add if end < 2 else -add)
        spans[layer, node, end] = min(spans[layer, node, end], moved)


@kernel
def _backward(graph: Graph, mask: Mask, to_go: Array) -> None:
    first, target, value, add, final, _, _ = graph
    for position in range(len(mask) - 1, -1, -1):
        to_go[position] = _EMPTY
        for node in range(len(final) - 1, -1, -1):
            for edge in range(first[node], first[node + 1]):
                reads = value[edge] != LINK
                if not reads or mask[position, value[edge]]:
                    _merge(to_go, position, node, position + reads, target[edge], add[edge])


@kernel
def _forward(
    graph: Graph, mask: Mask, to_go: Array, next_allowed: Array, reached: Array, start: int
) -> None:
    """Advance the two layers of `reached` in turn, and clear the unsupported values in `mask`."""
    first, target, value, add, final, _, _ = graph
    for position in range(len(mask)):
        now = (start + position) & 1
        reached[1 - now] = _EMPTY
        for node in range(len(final)):
            for edge in range(first[node], first[node + 1]):
                reads = value[edge] != LINK
                if not reads or mask[position, value[edge]]:
                    _merge(reached, now ^ reads, target[edge], now, node, add[edge])
        for node in range(1, mask.shape[1] + 1):
            supported = False
            for before in range(2):
                for after in range(2):
                    least = reached[1 - now, node, before] + to_go[position + 1, node, after]
                    most = (
                        -reached[1 - now, node, 2 + before] - to_go[position + 1, node, 2 + after]
                    )
                    supported |= least < len(next_allowed) and next_allowed[least] <= most
            mask[position, node - 1] = supported
