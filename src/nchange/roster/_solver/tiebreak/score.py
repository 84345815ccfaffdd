"""A program's objective on one roster, and what it would be after a change to a few rows."""

import math
from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter, Window
from nchange.roster._program import Program, Shares
from nchange.roster._solver.counters import terms_of
from nchange.roster._solver.mip.formulation import counters_on
from nchange.roster._solver.pricing.pricer import domains_of
from nchange.roster._solver.tiebreak.row_costs import RowCosts, row_costs
from nchange.roster._solver.tiebreak.row_sums import RowSums, charged

_NOISE = 1e-12  # Relative to the objective: more than floats lose in its sum.


class Score:
    """The roster must meet the program's hard rules."""

    def __init__(self, program: Program, schedules: Array) -> None:
        people, days, values = program.costs.shape
        self._offset, self._days = program.offset, np.arange(days)
        self._cell_costs = np.where(domains_of(program), program.costs, np.inf)
        self._rules = [row_costs(counters_on(program, p), days, values) for p in range(people)]
        self.own = np.array(
            [self._own(person, schedule[None])[0] for person, schedule in enumerate(schedules)]
        )
        """What each person's row costs by itself."""
        self._linear = RowSums(program, schedules) if program.rows else None
        self._shares = [_Shares(program, shares, schedules) for shares in program.shares]

    def value(self) -> float:
        parts = [*self.own, *(shares.cost for shares in self._shares), self._offset]
        return math.fsum([*parts, self._linear.cost() if self._linear else 0])

    def rises(self, people: Array, old: Array, other: Array, blocks: Mask) -> Array:
        """For each set of days, how much more it costs if the people take `other` on those."""
        rises, schedules = np.zeros(len(blocks)), np.where(blocks, other[:, None], old[:, None])
        size = self.own[people].sum()
        if self._linear:
            before, after = self._linear.costs_around(people, old, other, blocks)
            rises, size = after - before, size + before
        for person, own in zip(people, schedules, strict=True):
            is_open = rises < math.inf
            rises[is_open] += self._own(person, own[is_open]) - self.own[person]
        is_open = rises < math.inf
        for shares in self._shares:
            rises[is_open] += shares.costs_after(people, schedules[:, is_open])[1] - shares.cost
            size += shares.cost
        return np.where(abs(rises) <= _NOISE * size, 0, rises)

    def change(self, people: Array, old: Array, new: Array) -> None:
        for person, schedule in zip(people, new, strict=True):
            self.own[person] = self._own(person, schedule[None])[0]
        if self._linear:
            self._linear.change(people, old, new)
        for shares in self._shares:
            (shares.counts,), (shares.cost,) = shares.costs_after(people, new[:, None])

    def _own(self, person: int, schedules: Array) -> Array:
        cells: Array = self._cell_costs[person][self._days, schedules].sum(axis=1)
        return cells + self._rules[person].of(schedules)


def is_no_worse(value: float, other: float) -> bool:
    return value <= other * (1 + _NOISE)


def precedes(values: Sequence[float], others: Sequence[float]) -> bool:
    """Whether the first of these objectives that differs is lower, or none differs."""
    for value, other in zip(values, others, strict=True):
        if not (is_no_worse(value, other) and is_no_worse(other, value)):
            return value < other
    return True


class _Shares:
    def __init__(self, program: Program, shares: Shares, schedules: Array) -> None:
        self._shares, self._counters = shares, counters_of_shares(program, shares)
        self._places = {person: place for place, person in enumerate(shares.people)}
        self.counts = np.zeros(len(shares.people), int)
        people = np.array(shares.people, int)
        (self.counts,), (self.cost,) = self.costs_after(people, schedules[people, None])

    def costs_after(self, people: Array, schedules: Array) -> tuple[Array, Array]:
        """For each choice of the people's rows: everybody's count, and the cost."""
        shares, counts = self._shares, np.tile(self.counts, (schedules.shape[1], 1))
        for person, own in zip(people.tolist(), schedules, strict=True):
            if (place := self._places.get(person)) is not None:
                counts[:, place] = self._counters[place].of(own) + shares.already[place]
        totals, which = np.unique(counts.sum(axis=1), return_inverse=True)
        places = range(len(shares.people))
        bounds = [[shares.bounds(place, total) for place in places] for total in totals.tolist()]
        least, most = np.reshape(bounds, (len(totals), len(places), 2))[which].transpose(2, 0, 1)
        misses = -(-np.maximum(np.maximum(least - counts, counts - most), 0) // shares.unit)
        weight = math.inf if shares.weight is None else shares.weight
        return counts, charged(misses.sum(axis=1), weight)


def counters_of_shares(program: Program, shares: Shares) -> list[RowCosts]:
    """For each person of the shares, what charges a row its count."""
    _, days, values = program.costs.shape
    whole = (Window(0, days, most=0),)
    return [
        row_costs([Counter(terms_of(count, program.values, days), whole, 1)], days, values)
        for count in shares.counts
    ]
