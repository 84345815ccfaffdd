"""Hubs for any graph: where states have the same arcs over a range of values, they share them.

Each state's arcs are halved by value again and again, and a part that several have becomes a hub,
as in a reduced decision diagram (Bryant, 1986). A rule under which most states treat most values
alike, as with idle values or a few forbidden pairs, comes down from d² edges to O(d log d).
"""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.graph import FEWEST_VALUES_FOR_HUBS, LINK, Graph

FEWEST_POSITIONS = 50
"""Finding the hubs takes about as long as sweeping this many positions without them."""

_FEWEST_USES = 3  # With fewer, a hub's own row costs more than it saves.
_EDGES_PER_ROW = 2  # Writing a node's row of a table costs as much as following so many edges.
_NONE = -1


def with_shared_arcs(graph: Graph, costs: Array, positions: int, size: int) -> tuple[Graph, Array]:
    """The graph with hubs, and its edges' costs; or else as it is. Arcs keep their order."""
    if size < FEWEST_VALUES_FOR_HUBS or positions < FEWEST_POSITIONS or LINK in graph.value:
        return graph, costs
    nodes, rows = len(graph.final), len(graph.first) - 1
    row = np.repeat(np.arange(rows), np.diff(graph.first))
    keys = (row // nodes * size + graph.value) * nodes + graph.target
    for column in (graph.add, costs):
        if column.any():
            keys = _ranks(keys) * len(keys) + _ranks(column)
    leaf = _ranks(keys)
    arc = np.zeros(leaf.max(initial=-1) + 1, int)
    arc[leaf] = np.arange(len(leaf))
    parts = np.full((rows, size), _NONE, np.int32)
    parts[row, graph.value] = leaf
    roots, halves, stage = _diagram(parts, row[arc] // nodes)

    used = np.flatnonzero(roots != _NONE)
    uses = np.bincount(np.append(halves[len(arc) :], roots[used]), minlength=len(halves))
    is_split = np.arange(len(halves)) >= len(arc)
    hubs = np.flatnonzero(is_split & (uses >= _FEWEST_USES))[::-1]  # Wholes before their parts.
    hubs = hubs[np.argsort(stage[hubs], kind="stable")]
    is_split[hubs] = False
    node = np.zeros(len(halves), int)
    node[hubs] = nodes + np.arange(len(hubs)) - stage[hubs].searchsorted(stage[hubs])
    wider = max(nodes, node.max(initial=0) + 1)
    owner = np.append(
        used // nodes * wider + used % nodes, np.repeat(stage[hubs] * wider + node[hubs], 2)
    )
    part = np.append(roots[used], halves[hubs])
    while (splits := is_split[part]).any():
        pieces = np.where(splits[:, None], halves[part], np.column_stack([part, 0 * part + _NONE]))
        owner, part = np.repeat(owner, 1 + splits), pieces[pieces != _NONE]
    if len(part) + _EDGES_PER_ROW * len(hubs) >= len(leaf):
        return graph, costs

    order = np.argsort(owner, kind="stable")
    part = part[order]
    is_arc, edge = part < len(arc), arc[np.minimum(part, len(arc) - 1)]
    columns = (
        owner[order].searchsorted(np.arange(rows // nodes * wider + 1)),
        np.where(is_arc, graph.target[edge], node[part]),
        np.where(is_arc, graph.value[edge], LINK),
        np.where(is_arc, graph.add[edge], 0),
        np.append(graph.final, np.full(wider - nodes, NEVER)),
        graph.offsets // nodes * wider,
    )
    first, target, value, add, final, offsets = (column.astype(np.int32) for column in columns)
    return Graph(first, target, value, add, final, graph.maximum, offsets), costs[edge] * is_arc


def _diagram(parts: Array, stage: Array) -> tuple[Array, Array, Array]:
    """Pair up each row's parts until one is left. Give those, and each part's halves and stage."""
    halves = [np.full((len(stage), 2), _NONE)]
    while parts.shape[1] > 1:
        left, right, made = parts[:, 0::2], parts[:, 1::2], len(stage)
        parts, left = left.copy(), left[:, : right.shape[1]]
        paired, both = parts[:, : right.shape[1]], (left != _NONE) & (right != _NONE)
        pairs, which = np.unique(left[both] * np.int64(made) + right[both], return_inverse=True)
        paired[:] = np.maximum(left, right)
        paired[both] = made + which
        halves.append(np.column_stack(np.divmod(pairs, made)))
        stage = np.append(stage, stage[halves[-1][:, 0]])
    return parts[:, 0], np.concatenate(halves), stage


def _ranks(numbers: Array) -> Array:
    return np.unique(numbers, return_inverse=True)[1]
