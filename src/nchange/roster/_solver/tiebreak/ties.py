"""Lexicographic optimisation among rosters with the same objective: an effort, not a proof."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Program
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.evaluator import value_of
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip.formulation import columns_per_day
from nchange.roster._solver.tiebreak.fix_and_optimise import replan
from nchange.roster._solver.tiebreak.repricing import reprice
from nchange.roster._solver.tiebreak.swaps import Swaps

Criterion = Callable[[Array], Program]
"""From the roster so far, a program on the same cells that has only whole-numbered costs."""


@dataclass(frozen=True)
class TieParams:
    for_first: float = 0.75
    for_others: float = 0.4
    """The part of the time left that a criterion gets: most for the first, and all for the last."""
    for_repricing: float = 0.75
    """The part of a criterion's time for the portfolio, which is its strongest method."""
    stall: int = 8
    """A turn of swaps ends after so many steps without a gain, for each pair of people."""
    swap_seconds: float = 0.15
    mip_seconds: float = 0.4
    """Each method's turn is short, so that both get several. A slow MIP lengthens the swaps'."""
    first_columns: float = 1500
    """The size of the first MIP. HiGHS settles one so large in about a tenth of a second."""
    growth: float = 1.5
    """The next MIP is so many times larger if this one was settled, and otherwise smaller."""
    fewest_days: int = 5
    """That a MIP frees. Rules on runs leave little freedom in fewer."""


class Ties:
    """Lowers each criterion in turn, and never raises the objective or an earlier criterion.

    Swaps are quick, and the MIP finds what takes several of them at once, so the two alternate.
    Where the portfolio proved its roster, it is stronger than both, and is tried once, repriced.
    """

    def __init__(
        self, incumbent: Incumbent, schedules: Array, start: Array | None, threads: int, seed: int
    ) -> None:
        self._model, self._params, self._start = incumbent.model, incumbent.params[TieParams], start
        self._may_reprice = incumbent.proved and incumbent.model.step > 0
        self._threads, self._seed, self._rng = threads, seed, np.random.default_rng(seed)
        self._swaps = Swaps(self._model, [], schedules, start, self._rng)

    @property
    def schedules(self) -> Array:
        """The best roster so far, at any moment."""
        return self._swaps.schedules

    def settle(self, criteria: Sequence[Criterion], clock: Clock) -> None:
        for index, criterion in enumerate(criteria):
            if not clock.left():
                return
            if value_of(criterion(self.schedules), self.schedules) > 0:
                programs = [self._model.program, *(each(self.schedules) for each in criteria)]
                self._swaps = Swaps(self._model, programs, self.schedules, self._start, self._rng)
                share = self._params.for_others if index else self._params.for_first
                is_last = index == len(criteria) - 1
                self._lower(programs[: index + 2], clock if is_last else clock.share(share))

    def _lower(self, programs: Sequence[Program], clock: Clock) -> None:
        """Lower the last program's objective, until it is 0 or proved least, or time runs out."""
        params, last = self._params, self._swaps.evaluators[len(programs) - 1]
        size, may_reprice, for_swaps = params.first_columns, self._may_reprice, params.swap_seconds
        while clock.left() and last.value() > 0:
            self._swap(clock.share(1 / 2).within(for_swaps))
            if not (clock.left() and last.value() > 0):
                return
            free, left = self._part(programs[-1], last.own, size), clock.left()
            if may_reprice and not free.all():
                may_reprice = False
                if self._reprice(programs, clock.share(params.for_repricing)):
                    return
            elif not self._replan(programs, free, clock.within(params.mip_seconds)):
                size /= params.growth
            elif free.all():
                return
            else:
                size *= params.growth
            for_swaps = max(params.swap_seconds, 2 * (left - clock.left()))

    def _swap(self, clock: Clock) -> None:
        people, stalled = len(self.schedules), 0
        while stalled < self._params.stall * people * (people - 1) // 2 and clock.left():
            stalled = 0 if self._swaps.step() else stalled + 1

    def _replan(self, programs: Sequence[Program], free: Mask, clock: Clock) -> bool:
        found = replan(programs, self.schedules, free, clock)
        self._swaps.become(found.schedules)
        return found.is_settled

    def _reprice(self, programs: Sequence[Program], clock: Clock) -> bool:
        found = reprice(programs, self.schedules, self._model, self._threads, self._seed, clock)
        self._swaps.become(found.schedules)
        return found.is_settled

    def _part(self, criterion: Program, blame: Array, size: float) -> Mask:
        """The cells to free: about `size` columns, mostly where the criterion has a cost."""
        rng, (people, days) = self._rng, self.schedules.shape
        order = np.argsort(rng.exponential(size=people) / (blame + blame.mean() / 2 + 1e-9))
        cells = size / columns_per_day(self._model.program, order[0])
        fewest = min(days, max(self._params.fewest_days, cells / people))
        length = int(fewest * (max(fewest, min(days, cells / 2)) / fewest) ** rng.random())
        chosen = order[: max(2, int(cells / length))]
        taken = np.take_along_axis(criterion.costs[chosen], self.schedules[chosen, :, None], axis=2)
        middle = np.argmin(rng.exponential(size=days) / (taken.sum(axis=(0, 2)) + 1e-9))
        first = np.clip(middle - length // 2, 0, days - length)
        free = np.zeros((people, days), bool)
        free[chosen, first : first + length] = True
        return free
