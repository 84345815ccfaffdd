"""The LP relaxation of a MIP, solved again and again by the dual simplex method as a tree grows."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from nchange._engine.arrays import Array
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.mip.highs import Mip, Outcome, Sum

_OPTIONS = {
    "presolve": "off",  # It would throw the last basis away.
    "simplex_dual_edge_weight_strategy": 1,  # Devex: each new row resets the steepest-edge weights.
}
_SLICE = 0.1  # Seconds of simplex between looks at the clock, so that Ctrl-C is heeded.


class Branch(NamedTuple):
    """A row that a tree adds to the LP: bounds on the sum of some columns."""

    columns: Array
    least: float
    most: float


class Lp:
    def __init__(self, mip: Mip, objective: Sum) -> None:
        self._highs = mip.relaxed(objective, _OPTIONS)
        self._height, self._added = self._highs.getNumRow(), list[Branch]()

    def bound(self, columns: Array, least: ArrayLike, most: ArrayLike) -> None:
        sides = (np.zeros(len(columns)) + np.asarray(side) for side in (least, most))
        self._highs.changeColsBounds(len(columns), columns.astype(np.int32), *sides)

    def minimise(self, rows: Sequence[Branch], cutoff: float, clock: Clock) -> Outcome:
        """With these rows added. The bound is infinite if nothing is within the cutoff."""
        highs = self._highs
        self._replace_rows(rows)
        highs.setOptionValue("objective_bound", cutoff)
        status = self._run(clock)
        if status not in ("kOptimal", "kInfeasible", "kObjectiveBound"):
            highs.clearSolver()  # A bad basis can defeat HiGHS where a fresh start does not.
            status = self._run(clock)
        if status == "kOptimal":
            return Outcome(np.array(highs.getSolution().col_value), highs.getObjectiveValue())
        return Outcome(
            bound=math.inf if status in ("kInfeasible", "kObjectiveBound") else -math.inf
        )

    def _run(self, clock: Clock) -> str:
        status = "kTimeLimit"
        while status == "kTimeLimit" and (left := clock.left()):
            self._highs.setOptionValue("time_limit", self._highs.getRunTime() + min(left, _SLICE))
            self._highs.run()
            status = self._highs.getModelStatus().name
        return status

    def _replace_rows(self, rows: Sequence[Branch]) -> None:
        """The rows that this LP shares with the last one stay, and so does most of its basis."""
        shared = 0
        while shared < min(len(rows), len(self._added)) and rows[shared] is self._added[shared]:
            shared += 1
        stale = self._height + np.arange(shared, len(self._added), dtype=np.int32)
        self._highs.deleteRows(len(stale), stale)
        for columns, least, most in rows[shared:]:
            ones = np.ones(len(columns))
            self._highs.addRow(least, most, len(columns), columns.astype(np.int32), ones)
        self._added = list(rows)
