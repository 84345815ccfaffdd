"""One position's worth of an automaton as a list of edges: the form that the general kernels run.

An *arc* reads a value and ends at a state of the next position. A *link*, or ε-transition, reads
nothing and ends at a higher-numbered node of the same position. Links let states share arcs through
*hubs*, which brings a banded relation from d² edges down to O(d). Each sequence is read along just
one path.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.neighbours import Bands, Comparison, Description, Neighbours

LINK = -1
"""In place of an edge's value."""

FEWEST_VALUES_FOR_HUBS = 7  # Below this, d² arcs are fewer than the hubs' edges.


class Graph(NamedTuple):
    """The edges out of a node are those from `first[node]` up to `first[node + 1]`.

    Where the edges differ by position, `first` is read at `offsets[position] + node` instead.
    """

    first: Array
    target: Array
    value: Array
    add: Array
    final: Array
    maximum: bool
    offsets: Array = np.zeros(0, np.int32)

    def sources(self) -> Array:
        return np.repeat(np.arange(len(self.first) - 1) % len(self.final), np.diff(self.first))

    def offset(self, position: int) -> int:
        return int(self.offsets[position]) if len(self.offsets) else 0

    def first_at(self, position: int) -> Array:
        """`first` for the nodes of one position."""
        offset = self.offset(position)
        return self.first[offset : offset + len(self.final) + 1]

    def over(self, span: slice) -> "Graph":
        """The graph for a kernel that numbers the positions from the start of the span."""
        return self._replace(offsets=self.offsets[span]) if len(self.offsets) else self

    def mean_edges(self) -> float:
        """The number of edges of a position, on average."""
        starts = self.offsets if len(self.offsets) else np.zeros(1, int)
        return float(np.mean(self.first[starts + len(self.final)] - self.first[starts]))

    def divided(self, divisor: int) -> "Graph":
        """With the count in units of something that divides every amount."""
        if divisor == 1:
            return self
        return self._replace(add=self.add // divisor, final=self.final // divisor)

    def without_counter(self) -> "Graph":
        return self._replace(add=np.zeros_like(self.add), final=np.minimum(self.final, 0))


def graph_of(description: Description) -> Graph:
    if isinstance(description, Neighbours) and description.pairs.size >= FEWEST_VALUES_FOR_HUBS:
        pairs = description.pairs
        if isinstance(pairs, Bands | Comparison):
            return _with_hubs(pairs if isinstance(pairs, Bands) else pairs.bands(), description)
    automaton = description.automaton()
    arcs = source, value = np.nonzero(automaton.target != NEVER)
    edges = source, automaton.target[arcs], value, automaton.add[arcs]
    return _assemble(edges, automaton.final, automaton.maximum)


def _assemble(edges: tuple[Array, ...], final: Array, maximum: bool) -> Graph:
    """`edges` holds the sources, in rising order, then the targets, values and adds."""
    first = np.searchsorted(edges[0], np.arange(len(final) + 1))
    target, value, add = (column.astype(np.int32) for column in edges[1:])
    return Graph(first.astype(np.int32), target, value, add, final.astype(np.int32), maximum)


def _with_hubs(bands: Bands, neighbours: Neighbours) -> Graph:
    """Split each band at an anchor into a left and a right piece; share the pieces in chains.

    A hub reads the value farthest from its anchor, or links to the hub that is one shorter.
    """
    states = bands.size + 1
    row, band = np.nonzero((np.diff(bands.cuts) > 0) & (bands.adds != NEVER))
    low, high, add = bands.cuts[row, band], bands.cuts[row, band + 1], bands.adds[row, band]
    anchor = _anchors(low, high, bands.size)

    source, add = np.tile(row + 1, 2), np.tile(add, 2)
    chain = np.concatenate([2 * anchor, 2 * anchor + 1])
    length = np.concatenate([anchor - low, high - anchor])
    single, shared = length == 1, length > 1
    longest = np.zeros(2 * states, int)
    np.maximum.at(longest, chain[shared], length[shared])
    chain_end = states + np.cumsum(longest)
    hub = np.arange(states, chain_end[-1])
    hub_chain = np.repeat(np.arange(2 * states), longest)
    hub_length = chain_end[hub_chain] - hub
    linked = hub[hub_length > 1]

    def farthest(chain: Array, length: Array) -> Array:
        place: Array = np.where(chain % 2, chain // 2 + length - 1, chain // 2 - length)
        return bands.order[place]

    def arcs(source: Array | int, value: Array, add: Array | int) -> Array:
        return np.stack(np.broadcast_arrays(source, value + 1, value, add))

    def links(source: Array, target: Array, add: Array | int) -> Array:
        return np.stack(np.broadcast_arrays(source, target, LINK, add))

    entry = neighbours.entry()
    edges = np.hstack(
        [
            arcs(0, np.flatnonzero(entry != NEVER), entry[entry != NEVER]),
            arcs(source[single], farthest(chain[single], length[single]), add[single]),
            links(source[shared], chain_end[chain[shared]] - length[shared], add[shared]),
            arcs(hub, farthest(hub_chain, hub_length), 0),
            links(linked, linked + 1, 0),
        ]
    )
    final = np.where(np.arange(chain_end[-1]) < states, 0, NEVER)
    return _assemble(tuple(edges[:, np.argsort(edges[0], kind="stable")]), final, maximum=False)


def _anchors(low: Array, high: Array, size: int) -> Array:
    """A point within each interval, ends included, with few distinct points in all."""
    anchor = np.where(low == 0, 0, size)
    inner = np.flatnonzero((low > 0) & (high < size))
    point = 0
    for interval in inner[np.argsort(high[inner])].tolist():
        if low[interval] > point:
            point = high[interval]
        anchor[interval] = point
    return anchor
