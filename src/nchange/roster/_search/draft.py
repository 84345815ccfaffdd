"""A roster in the making, with its sums kept up to date. It may break rules between people."""

import math

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.resources.network import Network
from nchange.roster._search import links
from nchange.roster._search.ward import Ward

_HARD_SHARE = 4  # A row pays so many times the largest weight for each unit outside a hard share.


class Draft:
    def __init__(self, ward: Ward, rows: Array) -> None:
        self.ward, self.rows = ward, np.array(rows, np.int16)
        self.activity = np.zeros(len(ward.links.days))
        self._row_costs = [0.0] * ward.people
        self._counts = [np.zeros(len(shares.people), np.int64) for shares in ward.program.shares]
        self._unfairness: tuple[float, bool] | None = None
        for person, row in enumerate(self.rows):
            self._enter(person, row)

    def put(self, person: int, row: Array) -> None:
        links.count(self.ward.links, person, self.rows[person], -1.0, self.activity)
        self.rows[person] = row
        self._enter(person, row)

    def _enter(self, person: int, row: Array) -> None:
        ward, pricer = self.ward, self.ward.pricer(person)
        links.count(ward.links, person, row, 1.0, self.activity)
        cost, totals = pricer.totals(row)
        self._row_costs[person] = cost + float(ward.costs[person, ward.days, row].sum())
        for (index, place), lane in zip(pricer.shares, pricer.share_lanes, strict=True):
            self._counts[index][place], self._unfairness = totals[-1, lane], None

    def fair_network(self, person: int) -> Network | None:
        """The person's network, with their shares of the totals as they stand."""
        ward, pricer, bounds = self.ward, self.ward.pricer(person), []
        for index, place in pricer.shares:
            least, most = ward.share_bounds(index, int(self._counts[index].sum()))[place].tolist()
            weight = ward.program.shares[index].weight
            bounds.append(
                (least, most, _HARD_SHARE * ward.largest_weight if weight is None else weight)
            )
        return pricer.within(bounds) if bounds else None

    def settle(self, prices: Array | None = None, step: float = 0.0) -> tuple[float, bool]:
        """The objective, with hard misses between people weighted; and whether there are none.

        Any `prices` are moved by a step towards the links that lack.
        """
        prices = np.zeros_like(self.activity) if prices is None else prices
        penalty, holds = links.settle(self.ward.links, self.activity, prices, step)
        self._unfairness = unfairness, is_fair = self._unfairness or self._judge_shares()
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
