"""One search in one grid, as Python calls it."""

import math
import threading
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.dimensions import Grid
from nchange._engine.rcsp.network import ResourceNetwork
from nchange._engine.rcsp.search import search
from nchange._engine.rcsp.vectors import VECTOR

_MOST_LABELS = 4_000_000  # Over all the positions of a beam, to bound its memory.
_grids = threading.local()


class Found(NamedTuple):
    """`path` is None where none was found. No path at all costs less than `bound`."""

    path: Array | None = None
    cost: float = math.inf
    bound: float = -math.inf

    @property
    def is_answer(self) -> bool:
        """There is a path, or it is proved that there is none."""
        return self.path is not None or self.bound == math.inf

    def settles(self, cutoff: float) -> bool:
        """Whether it is proved that no cheaper path lies under the cutoff."""
        return self.bound >= min(self.cost, cutoff)


def find(
    network: ResourceNetwork,
    grid: Grid,
    costs: Array,
    cutoff: float,
    width: int,
    multipliers: Array,
) -> Found:
    """Run the kernel. Each thread keeps one table for all its searches, to save allocating."""
    shape = len(costs) + 1, len(network.target), len(grid[0].clamp)
    size = math.prod(shape)
    if len(getattr(_grids, "cells", ())) < size:
        cells = np.empty(size + VECTOR, np.int32)
        _grids.cells = cells[-cells.ctypes.data // cells.itemsize % VECTOR :]  # Aligned.
    table, path = _grids.cells[:size].reshape(shape), np.empty(len(costs), np.int16)
    width = min(width, _MOST_LABELS // max(costs.shape))
    cost, bound = search(network, *grid, costs, cutoff, width, multipliers, table, path)
    return Found(path if cost < math.inf else None, cost, bound)


def width_for(effort: int) -> int:
    """The width of a beam, which doubles with each step of effort."""
    return 8 << min(effort, 20)
