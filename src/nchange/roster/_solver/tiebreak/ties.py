"""Choosing among rosters with the same objective. This is an effort, not a proof."""

from collections.abc import Callable, Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Program
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip.formulation import columns_per_day
from nchange.roster._solver.tiebreak.parts import replan
from nchange.roster._solver.tiebreak.repricing import reprice
from nchange.roster._solver.tiebreak.score import Score
from nchange.roster._solver.tiebreak.swaps import Swaps

Criterion = Callable[[Array], Program]
"""From the roster so far, a program on the same cells that has only whole-numbered costs."""

_STALL = 8  # Steps without a gain, for each pair of people, that end a turn of swaps.
_FIRST_PART = 1500  # Columns. HiGHS settles so many in about a tenth of a second.
_GROWTH = 1.5  # Of the next part, where one was settled; otherwise it shrinks as much.
_SWAP_SECONDS, _PART_SECONDS = 0.15, 0.4  # In one turn. After a slow part, swaps get more.
_FEWEST_DAYS = 5  # In a part. Rules on runs leave little freedom in fewer.
_FOR_REPRICING = 0.75  # Of a criterion's time.
_FOR_FIRST, _FOR_OTHERS = 0.75, 0.4  # Of the time left. The last criterion has it all.


class Ties:
    """Lowers each criterion in turn, and never raises the objective or an earlier criterion.

    Swaps are quick, and the MIP finds what takes several of them at once, so the two alternate.
    Where the search has proved its roster, it is the strongest of the three, and is tried first.
    """

    def __init__(
        self, incumbent: Incumbent, schedules: Array, start: Array | None, threads: int, seed: int
    ) -> None:
        self._program, self._start = incumbent.program, start
        self._step = incumbent.model.step if incumbent.proved else 0
        self._threads, self._seed, self._rng = threads, seed, np.random.default_rng(seed)
        self._swaps = Swaps(self._program.values, [], schedules, start, self._rng)

    @property
    def schedules(self) -> Array:
        """The best roster so far, at any moment."""
        return self._swaps.schedules

    def settle(self, criteria: Sequence[Criterion], clock: Clock) -> None:
        for index, criterion in enumerate(criteria):
            if not clock.left():
                return
            if Score(criterion(self.schedules), self.schedules).value() > 0:
                programs = [self._program, *(each(self.schedules) for each in criteria)]
                self._swaps = Swaps(
                    self._program.values, programs, self.schedules, self._start, self._rng
                )
                share = 1 if index == len(criteria) - 1 else _FOR_OTHERS if index else _FOR_FIRST
                self._lower(programs[: index + 2], clock.share(share))

    def _lower(self, programs: Sequence[Program], clock: Clock) -> None:
        score, size = self._swaps.scores[len(programs) - 1], float(_FIRST_PART)
        may_reprice, for_swaps = bool(self._step), _SWAP_SECONDS
        while clock.left() and score.value() > 0:
            self._swap(clock.share(1 / 2).within(for_swaps))
            if not (clock.left() and score.value() > 0):
                return
            free, left = self._part(programs[-1], score.own, size), clock.left()
            if may_reprice and not free.all():
                may_reprice = False
                if self._reprice(programs, clock.share(_FOR_REPRICING)):
                    return
            elif not self._replan(programs, free, clock.within(_PART_SECONDS)):
                size /= _GROWTH
            elif free.all():
                return
            else:
                size *= _GROWTH
            for_swaps = max(_SWAP_SECONDS, 2 * (left - clock.left()))

    def _swap(self, clock: Clock) -> None:
        people, stalled = len(self.schedules), 0
        while stalled < _STALL * people * (people - 1) // 2 and clock.left():
            stalled = 0 if self._swaps.step() else stalled + 1

    def _replan(self, programs: Sequence[Program], free: Mask, clock: Clock) -> bool:
        return self._take(*replan(programs, self.schedules, free, clock))

    def _reprice(self, programs: Sequence[Program], clock: Clock) -> bool:
        return self._take(
            *reprice(programs, self.schedules, self._step, self._threads, self._seed, clock)
        )

    def _take(self, schedules: Array, is_settled: bool) -> bool:
        people = np.flatnonzero((schedules != self.schedules).any(axis=1))
        self._swaps.change(people, schedules[people])
        return is_settled

    def _part(self, criterion: Program, blame: Array, size: float) -> Mask:
        """Some people on some days, mostly those on which the criterion has a cost."""
        rng, (people, days) = self._rng, self.schedules.shape
        order = np.argsort(rng.exponential(size=people) / (blame + blame.mean() / 2 + 1e-9))
        cells = size / columns_per_day(self._program, order[0])
        fewest = min(days, max(_FEWEST_DAYS, cells / people))
        length = int(fewest * (max(fewest, min(days, cells / 2)) / fewest) ** rng.random())
        chosen = order[: max(2, int(cells / length))]
        taken = np.take_along_axis(criterion.costs[chosen], self.schedules[chosen, :, None], axis=2)
        middle = np.argmin(rng.exponential(size=days) / (taken.sum(axis=(0, 2)) + 1e-9))
        first = np.clip(middle - length // 2, 0, days - length)
        free = np.zeros((people, days), bool)
        free[chosen, first : first + length] = True
        return free
