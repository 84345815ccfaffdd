"""A roster as the search judges it, with its sums kept up to date."""

import math

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.network import ResourceNetwork
from nchange.roster._solver import coupling
from nchange.roster._solver.model import SearchModel


class Evaluator:
    def __init__(self, model: SearchModel, schedules: Array) -> None:
        self.model, self.schedules = model, np.array(schedules, np.int16)
        self.activity = np.zeros(len(model.couplings.days))
        self._row_costs = [0.0] * model.people
        self._counts = [np.zeros(len(shares.people), np.int64) for shares in model.program.shares]
        for person, schedule in enumerate(self.schedules):
            self._enter(person, schedule)

    def become(self, schedules: Array) -> "Evaluator":
        for person in np.flatnonzero((schedules != self.schedules).any(axis=1)).tolist():
            coupling.count(
                self.model.couplings, person, self.schedules[person], -1.0, self.activity
            )
            self.schedules[person] = schedules[person]
            self._enter(person, self.schedules[person])
        return self

    def _enter(self, person: int, schedule: Array) -> None:
        self._row_costs[person], sums = self.model.column(person, schedule)
        self.activity += sums[: len(self.activity)]
        for index, place in self.model.pricer(person).shares:
            self._counts[index][place] = sums[len(self.activity) + index]

    def fair_network(self, person: int) -> ResourceNetwork | None:
        """The person's network, with their shares of the totals as they stand."""
        totals = [(int(counts.sum()),) * 2 for counts in self._counts]
        return self.model.fair_network(person, totals, self.model.unfair_weight)

    def judge(self) -> tuple[float, bool]:
        """The objective, with hard misses between people weighted; and whether there are none."""
        penalty, holds = coupling.judge(self.model.couplings, self.activity)
        unfairness, is_fair = self._judge_shares()
        objective = self.model.program.offset + penalty + unfairness + math.fsum(self._row_costs)
        return objective, holds and is_fair and objective < math.inf

    def _judge_shares(self) -> tuple[float, bool]:
        model, penalty, is_fair = self.model, 0.0, True
        for index, (shares, counts) in enumerate(
            zip(model.program.shares, self._counts, strict=True)
        ):
            least, most = model.share_bounds(index, int(counts.sum())).T
            missed = -int(
                (np.minimum(counts - least, most - counts).clip(max=0) // shares.unit).sum()
            )
            penalty += missed * (model.hard_weight if shares.weight is None else shares.weight)
            is_fair &= shares.weight is not None or not missed
        return penalty, is_fair
