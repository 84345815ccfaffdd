"""Choosing among rosters with the same objective. This is an effort, not a proof."""

from collections.abc import Callable, Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Program
from nchange.roster._solve.clock import Clock
from nchange.roster._solve.formulation import columns_per_day
from nchange.roster._solve.parts import replan
from nchange.roster._solve.swaps import Swaps

Criterion = Callable[[Array], Program]
"""From the roster so far, a program on the same cells that has only whole-numbered costs."""

_STALL = 8  # Steps without a gain, for each pair of people, that end a turn of swaps.
_FIRST_PART = 1500  # Columns. HiGHS settles so many in about a tenth of a second.
_GROWTH = 1.5  # Of the next part, where one was settled; otherwise it shrinks as much.
_PART_SECONDS = 0.4
_FEWEST_DAYS = 5  # In a part. Rules on runs leave little freedom in fewer.


class Ties:
    """Lowers each criterion in turn, and never raises the objective or an earlier criterion.

    Swaps are quick, and the MIP finds what takes several of them at once, so the two alternate.
    """

    def __init__(self, program: Program, rows: Array, start: Array | None, seed: int) -> None:
        self._program, self._start, self._rng = program, start, np.random.default_rng(seed)
        self._swaps = Swaps([], rows, start, self._rng)

    @property
    def rows(self) -> Array:
        """The best roster so far, at any moment."""
        return self._swaps.rows

    def settle(self, criteria: Sequence[Criterion], clock: Clock) -> None:
        for index in range(len(criteria)):
            if not clock.left():
                return
            programs = [self._program, *(criterion(self.rows) for criterion in criteria)]
            self._swaps = Swaps(programs, self.rows, self._start, self._rng)
            is_last = index == len(criteria) - 1
            self._lower(programs[: index + 2], clock if is_last else clock.share(1 / 2))

    def _lower(self, programs: Sequence[Program], clock: Clock) -> None:
        swaps, size = self._swaps, float(_FIRST_PART)
        score = swaps.scores[len(programs) - 1]
        while clock.left() and score.value() > 0:
            self._swap(clock.within(_PART_SECONDS))
            if not (clock.left() and score.value() > 0):
                return
            free = self._part(programs[-1], score.own, size)
            rows, is_settled = replan(programs, swaps.rows, free, clock.within(_PART_SECONDS))
            people = np.flatnonzero(free.any(axis=1))
            swaps.change(people, rows[people])
            if is_settled and free.all():
                return
            size *= _GROWTH if is_settled else 1 / _GROWTH

    def _swap(self, clock: Clock) -> None:
        people, stalled = len(self.rows), 0
        while stalled < _STALL * people * (people - 1) // 2 and clock.left():
            stalled = 0 if self._swaps.step() else stalled + 1

    def _part(self, criterion: Program, blame: Array, size: float) -> Mask:
        """Some people on some days, mostly those on which the criterion has a cost."""
        rng, (people, days) = self._rng, self.rows.shape
        order = np.argsort(rng.exponential(size=people) / (blame + blame.mean() / 2 + 1e-9))
        cells = size / columns_per_day(self._program, order[0])
        fewest = min(days, max(_FEWEST_DAYS, cells / people))
        length = int(fewest * (max(fewest, min(days, cells / 2)) / fewest) ** rng.random())
        chosen = order[: max(2, int(cells / length))]
        taken = np.take_along_axis(criterion.costs[chosen], self.rows[chosen, :, None], axis=2)
        middle = np.argmin(rng.exponential(size=days) / (taken.sum(axis=(0, 2)) + 1e-9))
        first = np.clip(middle - length // 2, 0, days - length)
        free = np.zeros((people, days), bool)
        free[chosen, first : first + length] = True
        return free
