"""Large neighbourhood search (Shaw, 1998) on circles: the MIP plans a few stretches again.

Until there is a valid roster the MIP is elastic, so the search can begin from any roster at all.
"""

import math
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._solver.circle.evaluator import Evaluation
from nchange.roster._solver.circle.formulation import CircleFormulation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.clock import Clock


@dataclass(frozen=True)
class NeighbourhoodParams:
    first_columns: float = 2500
    """In the first neighbourhood. HiGHS settles so many in about a tenth of a second."""
    seconds: float = 0.5
    """For one neighbourhood. Many small steps gain more than a few large ones."""
    growth: float = 1.15
    """Of the next neighbourhood, if one was settled in time. Otherwise it shrinks faster."""
    fewest_days: int = 4
    """In a stretch. Rules on runs leave no freedom in fewer."""
    most_days: int = 21
    """In a stretch, unless a row is longer. More would leave room for too few stretches."""
    focus: float = 0.7
    """The chance that a neighbourhood is centred on a cell that costs something."""
    idle_steps: int = 25
    """So many in a row without a gain end the mending of a roster, as there may be none."""


class NeighbourhoodSearch:
    def __init__(self, incumbent: CircleIncumbent, rng: np.random.Generator) -> None:
        self._incumbent, self._model, self._rng = incumbent, incumbent.circles, rng
        self._params = incumbent.params[NeighbourhoodParams]
        self._cells = self._params.first_columns / self._model.columns_per_day(0)
        self._reach = self._params.fewest_days
        """The days on either side of a refused cell that are freed to mend it."""

    def mend(self, clock: Clock) -> None:
        """Make the nearest roster valid, or give up once it stops getting nearer."""
        incumbent, idle = self._incumbent, 0
        while clock.left() and incumbent.schedules is None and idle < self._params.idle_steps:
            before = incumbent.nearest
            self.step(clock)
            idle = idle + 1 if incumbent.nearest is before else 0

    def step(self, clock: Clock) -> bool:
        """Search one neighbourhood, and say whether another is worth a try, as it always is."""
        incumbent, params = self._incumbent, self._params
        if (schedules := incumbent.nearest) is None:
            incumbent.offer(np.zeros((self._model.people, self._model.days), np.int16))
            return True
        evaluation = incumbent.evaluation(schedules)
        if evaluation.refused.any():
            # The MIP must not be cut short here: the roster is no solution for it to fall back on.
            free = self._around_refusals(evaluation.refused)
            found, _ = self._replan(schedules, free, evaluation, clock)
            self._reach = params.fewest_days if found else min(2 * self._reach, schedules.size)
            return True
        free = self._stretches(evaluation)
        _, is_settled = self._replan(schedules, free, evaluation, clock.within(params.seconds))
        growth = params.growth if is_settled else params.growth**-2
        self._cells = float(np.clip(self._cells * growth, params.fewest_days, 2 * schedules.size))
        return True

    def _replan(
        self, schedules: Array, free: Mask, evaluation: Evaluation, clock: Clock
    ) -> tuple[bool, bool]:
        """Whether the MIP found a roster, and whether it searched the whole neighbourhood."""
        incumbent, model = self._incumbent, self._model
        kept = schedules[..., None] == np.arange(model.domains.shape[2])
        domains = (free[..., None] & model.domains) | kept
        hard_weight = None if evaluation.is_valid else incumbent.model.hard_weight
        formulation = CircleFormulation(model, domains, incumbent.params, hard_weight)
        is_mending = evaluation.refused.any()
        solution, _ = formulation.mip.minimise(
            formulation.post_part(free),
            clock,
            start=None if is_mending else formulation.start(schedules),
            enough=self._params.seconds if is_mending else math.inf,
        )
        if solution is not None:
            incumbent.offer(formulation.schedules(solution))
        return solution is not None, clock.left() > 0

    def _around_refusals(self, refused: Mask) -> Mask:
        """All those of one circle, since its flows cannot close while any is left."""
        model, free = self._model, np.zeros_like(refused)
        circle = model.circle_of[self._rng.choice(np.flatnonzero(refused.any(axis=1)))]
        for person, day in np.argwhere(refused & (model.circle_of == circle)[:, None]).tolist():
            free[model.cells(person, day - self._reach, day + self._reach + 1)] = True
        return free

    def _stretches(self, evaluation: Evaluation) -> Mask:
        """The same days of several rows, so that those rows can trade shifts."""
        model, rng, params = self._model, self._rng, self._params
        is_focused = rng.random() < params.focus or not evaluation.is_valid
        blame = evaluation.blame * is_focused + 1e-9
        person, day = divmod(rng.choice(blame.size, p=blame.ravel() / blame.sum()), model.days)
        circle = len(model.circles[model.circle_of[person]]) * model.days
        shortest = max(params.fewest_days, self._cells / model.people)
        longest = max(shortest, min(max(params.most_days, model.days), circle, self._cells / 2))
        length = math.ceil(shortest * (longest / shortest) ** rng.random())
        start, free = day - rng.integers(length), np.zeros(blame.shape, bool)
        for each in [person, *rng.permutation(model.people).tolist()]:
            if free.sum() < self._cells:
                free[model.cells(each, start, start + length)] = True
        return free
