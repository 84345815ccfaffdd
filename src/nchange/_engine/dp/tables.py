"""Backward tables that are read forwards, in about √n layers of memory when they are large.

This is checkpointing, as Grice, Hughey and Speck (1997) use it for sequence alignment.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import DTypeLike

from nchange._engine import limits
from nchange._engine.arrays import Array

BLOCK_BYTES = 32_000_000
"""A table up to this size is held whole, since blocks would fill it twice to save little."""


class Tables:
    """Layer i says, for each node, what the positions from i on can still do.

    Only one block of layers is held, with the last layer of every block to compute it again from.

    Args:
        finish: Fills the layer after the last position.
        sweep: Given a slice of positions and their layers plus the next, fills all but that next.
        cell_bytes: The size of a cell, where it is more than the array's own.
    """

    def __init__(
        self,
        positions: int,
        shape: tuple[int, ...],
        dtype: DTypeLike,
        finish: Callable[[Array], None],
        sweep: Callable[[slice, Array], None],
        cell_bytes: int = 0,
    ) -> None:
        layer_bytes = math.prod(shape) * (cell_bytes or np.dtype(dtype).itemsize)
        self._length = min(positions, max(math.isqrt(positions), BLOCK_BYTES // layer_bytes))
        starts = range(0, positions, self._length)
        limits.MEMORY.check(
            (self._length + 1 + len(starts)) * layer_bytes, "the tables of states and counts"
        )
        self._sweep = sweep
        self._spans = [slice(start, min(start + self._length, positions)) for start in starts]
        self._buffer = np.empty((self._length + 1, *shape), dtype)
        self._ends = np.empty((len(starts), *shape), dtype)
        self._held = -1
        finish(self._ends[-1])
        for block in reversed(range(1, len(starts))):
            self._ends[block - 1] = self._block(block)[0]

    def _block(self, block: int) -> Array:
        span = self._spans[block]
        layers = self._buffer[: span.stop - span.start + 1]
        if block != self._held:
            layers[-1] = self._ends[block]
            self._sweep(span, layers)
            self._held = block
        return layers

    def __iter__(self) -> Iterator[tuple[slice, Array]]:
        """Each block's positions and layers, which last until the next block is asked for."""
        return ((span, self._block(block)) for block, span in enumerate(self._spans))

    def start(self) -> Array:
        """The cell of the start state before the first position."""
        return np.array(self._block(0)[0, 0])

    def after(self, position: int) -> Array:
        block, row = divmod(position, self._length)
        layer: Array = self._block(block)[row + 1]
        return layer
