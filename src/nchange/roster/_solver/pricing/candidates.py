"""A short list of candidate values for each day, for long schedules whose changes are counted.

Counting changes gives each shift its own states, so a year with every shift on every day is slow
to price. It also defeats the multipliers: with few changes to spare, a schedule that runs into a
shift's cap has nowhere to turn. So a shift is offered only on about as many days as its cap allows.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._rules.change import Change
from nchange._rules.changeover import Changeover
from nchange.roster._program import CountLimit, RowRule
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.pricing.person_solver import PersonSolver


@dataclass(frozen=True)
class CandidateParams:
    new_shifts: int = 3
    """How many shifts a schedule is offered beyond its own. Each one multiplies the states."""
    border: int = 10
    """The most days by which the border between two blocks of shifts may move in one search."""
    usual_load: float = 0.7
    """The part of the days that is taken to be worked, until there is a schedule to go by."""
    shortest_block: int = 3
    """A shift is judged by its cost over at least so many days, as a change must pay for itself."""


class Candidates(NamedTuple):
    """A person's shifts, the cap on each value, and how many changes they may have in all."""

    shifts: Array
    caps: Array
    changes: int
    params: CandidateParams

    @staticmethod
    def of(solver: PersonSolver, params: SolveParams) -> "Candidates | None":
        """None where the full list can be priced."""
        limits = [] if solver.exact else [*map(_changes_allowed, solver.rules)]
        if not (known := [limit for limit in limits if limit is not None]):
            return None
        shifts = np.flatnonzero(solver.domains[:, 1:].any(axis=0)) + 1
        return Candidates(shifts, solver.caps(), min(known), params[CandidateParams])

    def narrowed(self, costs: Array, schedule: Array | None, rng: np.random.Generator) -> Array:
        """The costs, made infinite but for the schedule's own blocks and a few other shifts."""
        days, shifts, params = len(costs), self.shifts, self.params
        blocks, load = np.zeros(days, int), params.usual_load
        if schedule is not None and schedule.any():
            worked = np.flatnonzero(schedule)
            blocks = schedule[
                worked[np.maximum(0, worked.searchsorted(np.arange(days), "right") - 1)]
            ]
            load = len(worked) / days
        room = np.minimum(days, self.caps / load).astype(int)
        lengths = np.minimum(room, max(params.shortest_block, days // (1 + self.changes)))
        appeal = -_smoothed(np.where(np.isfinite(costs), costs, 0), lengths)

        # The best of a random half, so that the same favourites do not crowd out the rest.
        drawn = rng.permutation(shifts)[: max(params.new_shifts, len(shifts) // 2)]
        new = drawn[np.argsort(-appeal[:, drawn].max(axis=0))[: params.new_shifts]].tolist()
        if schedule is None and len(shifts):
            new.append(max(rng.permutation(shifts), key=room.__getitem__))
        listed = np.isfinite(costs).sum(axis=1, keepdims=True) == np.ones(costs.shape)  # Fixed.
        listed[:, 0] = True
        for shift in {*new, *blocks.tolist()} - {0}:
            own = blocks == shift
            borders = np.convolve(own, np.ones(2 * rng.integers(1, params.border) + 1))
            beside = borders[(len(borders) - days) // 2 :][:days] > 0
            order = np.lexsort((-appeal[:, shift], ~beside, ~own))
            offered = days if shift in new else beside.sum()
            listed[order[: max(own.sum(), min(offered, room[shift]))], shift] = True
        return np.where(listed, costs, np.inf)


def _changes_allowed(rule: RowRule | None) -> int | None:
    if not isinstance(rule, CountLimit) or rule.weight is not None:
        return None
    if not isinstance(rule.count.terms[0][0], Change | Changeover):
        return None
    mosts = [window.most for window in rule.windows if window.most is not None]
    return sum(mosts) if mosts else None


def _smoothed(costs: Array, lengths: Array) -> Array:
    """The mean cost of a block of each value's length, centred on each day as far as it fits."""
    days, values = costs.shape
    lengths = np.clip(lengths, 1, days)
    sums = np.vstack([np.zeros(values), costs.cumsum(axis=0)])
    starts = np.clip(np.arange(days)[:, None] - lengths // 2, 0, days - lengths)
    columns = np.arange(values)
    means: Array = (sums[starts + lengths, columns] - sums[starts, columns]) / lengths
    return means
