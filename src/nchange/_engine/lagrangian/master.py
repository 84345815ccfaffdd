"""The master problem: the cheapest mixture of the paths found so far that meets the bounds.

It is small and dense, so the revised simplex method takes a few lines. HiGHS is not used, as its
first run fixes the number of threads for the rest of the user's process. Any multipliers give a
true bound, so rounding here can cost time, but not exactness.
"""

from contextlib import suppress

import numpy as np

from nchange._engine.arrays import Array

_PIVOT = 1e-9  # A smaller entry is rounding.
_PIVOTS_PER_ROW = 20  # More in one solve is taken for cycling.
_PIVOTS_PER_INVERSE = 50  # Rounding builds up in the inverse as it is updated.


class DenseMaster:
    """A path is given by its cost, and by how far it is over the bound of each row.

    The columns are each row's slack, each row's excess at a price, and then the paths.
    """

    def __init__(self, prices: Array, cost: float, overs: Array) -> None:
        self._rows = rows = len(prices)
        self._columns = np.vstack([np.eye(rows, rows + 1), -np.eye(rows, rows + 1)])
        self._costs, self._size = np.append(np.zeros(rows), prices), 2 * rows
        self._offset, self._pivots = cost, 0
        self.add(cost, overs)
        self._basis = np.append(np.arange(rows) + rows * (overs > 0), 2 * rows)
        self._inverse = np.linalg.inv(self._columns[self._basis].T)

    @property
    def prices(self) -> Array:
        """What a unit over each row's bound costs, which caps its multiplier. May be changed."""
        return self._costs[self._rows : 2 * self._rows]

    def add(self, cost: float, overs: Array) -> None:
        if self._size == len(self._costs):
            self._columns = np.resize(self._columns, (2 * self._size + 1, self._rows + 1))
            self._costs = np.resize(self._costs, 2 * self._size + 1)
        self._columns[self._size] = np.append(overs, 1)
        self._costs[self._size] = cost - self._offset
        self._size += 1

    def solve(self, tolerance: float) -> tuple[float, Array]:
        """The least cost, and each row's multiplier."""
        for _ in range(_PIVOTS_PER_ROW * (self._rows + 1)):
            duals = self._costs[self._basis] @ self._inverse
            reduced = self._costs[: self._size] - self._columns[: self._size] @ duals
            reduced[self._basis] = 0
            reduced[: 2 * self._rows] /= _PIVOT**0.5  # A row's unit is small beside a path's.
            entering = int(reduced.argmin())
            if reduced[entering] >= -tolerance or not self._pivot(entering):
                break
        return self._offset + duals[-1], np.clip(-duals[:-1], 0, self.prices)

    def mixture(self) -> tuple[Array, Array]:
        """Each row's excess, and each path's share."""
        levels = np.zeros(self._size)
        levels[self._basis] = np.where(self._inverse[:, -1] > _PIVOT, self._inverse[:, -1], 0)
        return levels[self._rows : 2 * self._rows], levels[2 * self._rows :]

    def _pivot(self, entering: int) -> bool:
        direction = self._inverse @ self._columns[entering]
        rising = np.flatnonzero(direction > _PIVOT * max(1, np.abs(direction).max()))
        if not len(rising):
            return False
        ratios = (np.maximum(self._inverse[rising, -1], 0) + _PIVOT**2) / direction[rising]
        leaving = rising[ratios.argmin()]
        row = self._inverse[leaving] / direction[leaving]
        self._inverse -= np.outer(direction, row)
        self._inverse[leaving], self._basis[leaving] = row, entering
        self._pivots += 1
        if self._pivots % _PIVOTS_PER_INVERSE == 0:
            with suppress(np.linalg.LinAlgError):
                self._inverse = np.linalg.inv(self._columns[self._basis].T)
        return True
