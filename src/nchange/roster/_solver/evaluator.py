"""Incremental evaluation: a roster's objective, and what each of many moves would add to it.

All of the search costs rosters here. The judge, `check`, has the last word on what it finds.
"""

import math
from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver import coupling
from nchange.roster._solver.objective import Objective

_NOISE = 1e-12  # Relative to the objective: more than floats lose in its sum.


class Evaluator:
    """One roster, with its sums kept up to date.

    Attributes:
        own: What each person's schedule costs by itself.
        activity: Of each coupling constraint.
        counts: For each of the program's shares, what each of its people counts.
    """

    def __init__(self, objective: Objective, schedules: Array) -> None:
        self._objective, self._shares = objective, objective.program.shares
        self.schedules = np.array(schedules, np.int16)
        self.own, self.activity = np.zeros(len(schedules)), np.zeros(len(objective.couplings.days))
        self.counts = [np.zeros(len(shares.people), np.int64) for shares in self._shares]
        for person in range(len(schedules)):
            self._enter(person)

    def become(self, schedules: Array) -> None:
        """Only the schedules that differ are costed again."""
        couplings = self._objective.couplings
        for person in np.flatnonzero((schedules != self.schedules).any(axis=1)).tolist():
            coupling.count(couplings, person, self.schedules[person], -1.0, self.activity)
            self.schedules[person] = schedules[person]
            self._enter(person)

    def _enter(self, person: int) -> None:
        objective, schedule = self._objective, self.schedules[person]
        self.own[person] = objective.own_costs(person, schedule[None])[0]
        coupling.count(objective.couplings, person, schedule, 1.0, self.activity)
        for index, counts in enumerate(self.counts):
            self._recount(index, counts[None], person, schedule[None])

    def _recount(self, index: int, counts: Array, person: int, schedules: Array) -> None:
        if person in (people := self._shares[index].people):
            place = people.index(person)
            counts[:, place] = self._objective.share_counts(index, place, schedules)

    def weighted(self) -> tuple[float, bool]:
        """The objective, with hard misses between people weighted; and whether all rules hold."""
        objective = self._objective
        penalty, holds = coupling.total_penalty(objective.couplings, self.activity)
        for index, shares in enumerate(self._shares):
            missed = int(objective.share_misses(index, self.counts[index][None])[0])
            penalty += missed * (objective.hard_weight if shares.weight is None else shares.weight)
            holds &= shares.weight is not None or not missed
        total = objective.program.offset + penalty + math.fsum(self.own)
        return total, holds and total < math.inf

    def value(self) -> float:
        """The objective, which is infinite if a hard rule is broken."""
        total, holds = self.weighted()
        return total if holds else math.inf

    def rises(self, people: Array, new: Array) -> Array:
        """What each move would add to the value, which must be finite.

        `new` has the schedules that these people would take, by person, move and day.
        """
        objective, old = self._objective, self.schedules[people]
        new = np.ascontiguousarray(new, np.int16)
        before, after = coupling.compare(objective.couplings, self.activity, people, old, new)
        rises, size = after - before, before + self.own[people].sum()
        for person, own in zip(people.tolist(), new, strict=True):
            is_open = rises < math.inf
            rises[is_open] += objective.own_costs(person, own[is_open]) - self.own[person]
        is_open = rises < math.inf
        for index, shares in enumerate(self._shares):
            counts = np.tile(self.counts[index], (1 + is_open.sum(), 1))  # The first is today's.
            for person, own in zip(people.tolist(), new, strict=True):
                self._recount(index, counts[1:], person, own[is_open])
            missed = objective.share_misses(index, counts)
            costs = missed * np.where(missed, np.inf if shares.weight is None else shares.weight, 0)
            rises[is_open] += costs[1:] - costs[0]
            size += costs[0]
        return np.where(abs(rises) <= _NOISE * size, 0, rises)


def value_of(program: Program, schedules: Array) -> float:
    return Evaluator(Objective(program), schedules).value()


def is_no_worse(value: float, other: float) -> bool:
    return value <= other * (1 + _NOISE)


def precedes(values: Sequence[float], others: Sequence[float]) -> bool:
    """Whether the first of these objectives that differs is lower, or none differs."""
    for value, other in zip(values, others, strict=True):
        if not (is_no_worse(value, other) and is_no_worse(other, value)):
            return value < other
    return True
