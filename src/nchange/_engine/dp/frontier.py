"""The cheapest sequence for each count up to k: O(n · edges · k).

A node's row has, after some cells of padding, the least cost to go with each count still to come.
A *sweeper* fills such rows backwards and walks them forwards. A large table is kept only at the
ends of √n blocks, and a block is filled again just for the counts that the walk can meet in it.
"""

import math
from typing import Any, Protocol

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Mask
from nchange._engine.dp.prices import Paths
from nchange._engine.runtime.simd import LANES, aligned

CACHED_BYTES = 12_000_000
"""A larger table leaves the processor's cache, and is quicker filled twice, in blocks."""

_BLOCKS_IN_CACHE = 4  # Shorter blocks need fewer counts when they are filled again.
_BAND = 2  # A block is first given this many times its even share of the count to come.


class Sweeper(Protocol):
    """In `layers`, the first is spare, and position p has layer `1 + p % (len(layers) - 1)`."""

    positions: int
    dtype: np.dtype[Any]
    final: Array
    """For each node, what ending there adds, or NEVER."""
    padding: int
    """The cells before a row's first count, which are infinite."""
    is_sum: bool
    walks_layers: bool
    """If not, the sweeper works in one layer, and keeps its own record for the walk."""
    cell_bytes: float
    """What the walk needs for each cell."""

    def sweep(self, span: slice, layers: Array, to_walk: bool) -> None:
        """Fill the span's layers from the one after."""

    def walk(self, span: slice, layers: Array, nodes: Array, cells: Array, values: Array) -> None:
        """Advance each path, which stands in `cells[path]` of `nodes[path]`; note its values."""


class Frontier:
    """`costs` maps each allowed count that can be attained to its least cost."""

    def __init__(self, sweeper: Sweeper, counts: Mask) -> None:
        self._sweeper = sweeper
        positions, padding, final = sweeper.positions, sweeper.padding, sweeper.final
        layer_cells = len(final) * self._width(len(counts))
        cached = int(CACHED_BYTES / sweeper.cell_bytes / layer_cells)
        is_small = positions <= cached
        length = positions if is_small else max(math.isqrt(positions), cached // _BLOCKS_IN_CACHE)
        starts = range(0, positions, length)
        bytes_per_cell = length * sweeper.cell_bytes + 8 * (7 + len(starts))
        limits.MEMORY.check(int(bytes_per_cell * layer_cells), "the tables of states and counts")
        self._spans = [slice(start, min(start + length, positions)) for start in starts]
        both = self._layers(len(starts) + 1 + self._depth(length if is_small else 1), len(counts))
        self._ends, layers = both[: len(starts) + 1], both[len(starts) + 1 :]
        self._ends[-1] = np.inf
        ending = ((final >= 0) & (final < len(counts))).nonzero()[0]
        self._ends[-1, ending, padding + final[ending]] = 0
        for block in reversed(range(len(starts))):
            self._fill(block, layers, self._ends[block + 1], is_small)
            self._ends[block] = layers[1]
        self._whole = layers if is_small else None
        costs = self._ends[0, 0, padding : padding + len(counts)]
        attained = (counts & (costs != np.inf)).nonzero()[0]
        self.costs = dict(zip(attained.tolist(), costs[attained].tolist(), strict=True))

    def paths(self, counts: list[int]) -> Paths:
        """A cheapest sequence for each of these counts, which rise and are among `costs`."""
        sweeper = self._sweeper
        limits.MEMORY.check(12 * len(counts) * sweeper.positions, "a solution for every count")
        values = np.empty((sweeper.positions, len(counts)), np.int32)
        nodes, cells = np.zeros(len(counts), np.int64), np.array(counts, np.int64) + sweeper.padding
        if self._whole is not None:
            sweeper.walk(self._spans[0], self._whole, nodes, cells, values)
        elif counts:
            room = self._layers(self._depth(self._spans[0].stop), counts[-1] + 1).reshape(-1)
            for block, span in enumerate(self._spans):
                layers, skipped = self._band(block, nodes, cells, room)
                cells -= skipped
                sweeper.walk(span, layers, nodes, cells, values)
                cells += skipped
        return Paths(values, counts)

    def _band(self, block: int, nodes: Array, cells: Array, room: Array) -> tuple[Array, int]:
        """A block's layers without their lowest counts, and how many those are.

        Enough counts are kept once every path's cost to go is what it was in the whole table.
        """
        span, padding = self._spans[block], self._sweeper.padding
        top, wanted = int(cells.max()) + 1 - padding, self._ends[block, nodes, cells]
        share = _BAND * top * (span.stop - span.start) // (self._sweeper.positions - span.start)
        spread = int(cells.max() - cells.min()) + 1 + share
        width = self._width(spread if self._sweeper.is_sum else top)
        while True:
            skipped = max(0, top + padding - width)
            shape = (
                self._depth(span.stop - span.start),
                self._ends.shape[1],
                self._width(top - skipped),
            )
            layers = room[: math.prod(shape)].reshape(shape)
            self._fill(block, layers, self._ends[block + 1, :, skipped : skipped + shape[2]], True)
            if not skipped or (layers[1, nodes, cells - skipped] == wanted).all():
                return layers, skipped
            width *= 2

    def _fill(self, block: int, layers: Array, end: Array, to_walk: bool) -> None:
        span, padding = self._spans[block], self._sweeper.padding
        last = layers[1 + (span.stop - span.start) % (len(layers) - 1)]
        last[:] = end
        last[:, :padding] = layers[0, -1] = np.inf
        self._sweeper.sweep(span, layers, to_walk)

    def _depth(self, positions: int) -> int:
        """The layers that it takes to walk so many positions."""
        return 2 + (positions if self._sweeper.walks_layers else 0)

    def _width(self, counts: int) -> int:
        return -(-(self._sweeper.padding + counts) // LANES) * LANES

    def _layers(self, number: int, counts: int) -> Array:
        shape = number, len(self._sweeper.final), self._width(counts)
        return aligned(math.prod(shape), self._sweeper.dtype).reshape(shape)
