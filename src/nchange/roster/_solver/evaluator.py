"""A roster as the search judges it, with its sums kept up to date."""

import math

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.network import Network
from nchange.roster._solver import coupling as links
from nchange.roster._solver.model import Ward


class Draft:
    def __init__(self, ward: Ward, rows: Array) -> None:
        self.ward, self.rows = ward, np.array(rows, np.int16)
        self.activity = np.zeros(len(ward.links.days))
        self._row_costs = [0.0] * ward.people
        self._counts = [np.zeros(len(shares.people), np.int64) for shares in ward.program.shares]
        for person, row in enumerate(self.rows):
            self._enter(person, row)

    def become(self, rows: Array) -> "Draft":
        for person in np.flatnonzero((rows != self.rows).any(axis=1)).tolist():
            links.count(self.ward.links, person, self.rows[person], -1.0, self.activity)
            self.rows[person] = rows[person]
            self._enter(person, self.rows[person])
        return self

    def _enter(self, person: int, row: Array) -> None:
        self._row_costs[person], sums = self.ward.column(person, row)
        self.activity += sums[: len(self.activity)]
        for index, place in self.ward.pricer(person).shares:
            self._counts[index][place] = sums[len(self.activity) + index]

    def fair_network(self, person: int) -> Network | None:
        """The person's network, with their shares of the totals as they stand."""
        totals = [(int(counts.sum()),) * 2 for counts in self._counts]
        return self.ward.fair_network(person, totals, self.ward.unfair_weight)

    def judge(self) -> tuple[float, bool]:
        """The objective, with hard misses between people weighted; and whether there are none."""
        penalty, holds = links.judge(self.ward.links, self.activity)
        unfairness, is_fair = self._judge_shares()
        objective = self.ward.program.offset + penalty + unfairness + math.fsum(self._row_costs)
        return objective, holds and is_fair and objective < math.inf

    def _judge_shares(self) -> tuple[float, bool]:
        ward, penalty, is_fair = self.ward, 0.0, True
        for index, (shares, counts) in enumerate(
            zip(ward.program.shares, self._counts, strict=True)
        ):
            least, most = ward.share_bounds(index, int(counts.sum())).T
            missed = -int(
                (np.minimum(counts - least, most - counts).clip(max=0) // shares.unit).sum()
            )
            penalty += missed * (ward.hard_weight if shares.weight is None else shares.weight)
            is_fair &= shares.weight is not None or not missed
        return penalty, is_fair
