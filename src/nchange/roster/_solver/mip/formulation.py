"""The compact MIP of a program: a binary column for each person, day and value.

Each rule on a schedule is a flow through its automaton (Côté, Gendron and Rousseau, 2011), and each
soft bound has a column for its miss.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange.roster._program import Count, LinearRow, Program, Shares
from nchange.roster._solver.counters import counters_on, terms_of
from nchange.roster._solver.mip.bundles import bundles_of, tightened
from nchange.roster._solver.mip.flows import ABSENT, DatedSum, joined, post_flow
from nchange.roster._solver.mip.highs import ONE, Mip, Sum, sum_of, total
from nchange.roster._solver.params import DEFAULTS, SolveParams


def columns_per_day(program: Program, person: int) -> int:
    """About how many columns one day of this person's schedule takes."""
    counters = (tightened(each, program.costs.shape[1]) for each in counters_on(program, person))
    automata = dict.fromkeys(term.automaton for each in counters for term in each.terms)
    return len(program.values) + sum(bundle.arcs for bundle in bundles_of(tuple(automata)))


class Formulation:
    """The rosters within some domains, which are by person, day and value."""

    def __init__(self, domains: Mask, params: SolveParams = DEFAULTS) -> None:
        self.mip = mip = Mip(params)
        self._params = params
        self._cells = np.where(domains, ONE, ABSENT)
        choices = domains.sum(axis=2, keepdims=True)
        self._is_open = domains & (choices > 1)
        self._cells[self._is_open] = mip.columns(int(self._is_open.sum()), integer=True)
        self._flows: dict[tuple[int, Automaton], DatedSum] = {}
        # Each person takes one value a day.
        undecided = np.flatnonzero(choices != 1)
        keys = np.concatenate([np.flatnonzero(self._is_open) // domains.shape[2], undecided])
        ones = sum_of(np.full(len(undecided), ONE), -1)
        mip.require_zeros(keys, total([sum_of(self._cells[self._is_open]), ones]))

    def post(self, *programs: Program) -> list[Sum]:
        """Require the programs' hard rules, but for their restrictions; give their objectives."""
        for person in range(len(self._cells)):
            counters = (c for each in programs for c in self._counters(each, person))
            self._post_flows(person, [term for each in counters for term in each.terms])
        return list(map(self._post, programs))

    def _post_flows(self, person: int, terms: Sequence[Term]) -> None:
        new = dict.fromkeys(a for a, _ in terms if (person, a) not in self._flows)
        for bundle in bundles_of(tuple(new), self._params):
            added = post_flow(self.mip, bundle, self._cells[person])
            for automaton, amounts in zip(bundle.members, added, strict=True):
                self._flows[person, automaton] = amounts

    def _post(self, program: Program) -> Sum:
        present = self._cells != ABSENT
        costs = [sum_of(self._cells[present], program.costs[present]), sum_of(ONE, program.offset)]
        for person in range(len(program.rules)):
            for counter in self._counters(program, person):
                costs += self._post_counter(person, counter)
        for row in program.rows:
            costs += self._post_row(row)
        for shares in program.shares:
            costs += self._post_shares(program, shares)
        return total(costs)

    def schedules(self, solution: Array) -> Array:
        schedules: Array = np.where(self._cells == ABSENT, -1, solution[self._cells]).argmax(axis=2)
        return schedules

    def start(self, schedules: Array) -> tuple[Array, Array]:
        taken = schedules[..., None] == np.arange(self._cells.shape[2])
        return self._cells[self._is_open], taken[self._is_open]

    def _counters(self, program: Program, person: int) -> list[Counter]:
        return [tightened(each, self._cells.shape[1]) for each in counters_on(program, person)]

    def _terms(self, program: Program, count: Count) -> tuple[Term, ...]:
        return terms_of(count, program.values, self._cells.shape[1])

    def _counts(self, person: int, terms: Sequence[Term], windows: Sequence[Window]) -> list[Sum]:
        """What the terms add in each window of a person's schedule."""
        self._post_flows(person, terms)
        parts = []
        for automaton, lands in terms:
            amounts = self._flows[person, automaton]
            parts.append(amounts if lands is None else amounts.on(lands))
        amounts, days = joined(parts), np.arange(self._cells.shape[1])
        return [amounts.on((start <= days) & (days < stop)).terms for start, stop, _, _ in windows]

    def _post_counter(self, person: int, counter: Counter) -> Iterator[Sum]:
        counts = self._counts(person, counter.terms, counter.windows)
        for count, (_, _, least, most) in zip(counts, counter.windows, strict=True):
            if least > 0:
                yield self._at_most(count.times(-1), -least, counter.weight, counter.unit)
            if most is not None:
                yield self._at_most(count, most, counter.weight, counter.unit)

    def _post_row(self, row: LinearRow) -> Iterator[Sum]:
        parts = []
        for people, values, coefficient, lag in row.terms:
            cells = self._cells[list(people), row.day - lag][:, list(values)]
            parts.append(sum_of(cells[cells != ABSENT], coefficient))
        if row.least is not None:
            yield self._at_most(total(parts).times(-1), -row.least, row.under)
        if row.most is not None:
            yield self._at_most(total(parts), row.most, row.over)

    def _post_shares(self, program: Program, shares: Shares) -> Iterator[Sum]:
        mip, unit, period = self.mip, shares.unit, [Window(0, self._cells.shape[1])]
        counts = [
            total([*self._counts(p, self._terms(program, c), period), sum_of(ONE, before)])
            for p, c, before in zip(shares.people, shares.counts, shares.already, strict=True)
        ]
        # The total is counted in steps of what divides every amount, to keep the numbers small.
        everyone = total(counts)
        step = int(np.gcd.reduce(everyone.coefficients.astype(int))) or 1
        steps = mip.columns(1, math.inf, integer=True)
        mip.require(total([everyone, sum_of(steps, -step)]), 0, 0)
        rounded = {part: self._rounded(steps, part * step, shares) for part in set(shares.parts)}
        for count, part in zip(counts, shares.parts, strict=True):
            down, up = rounded[part]
            for miss in total([down, count.times(-1)]), total([count, up.times(-1)]):
                yield self._at_most(miss, round(shares.tolerance * unit), shares.weight, unit)

    def _rounded(self, steps: Array, numerator: int, shares: Shares) -> tuple[Sum, Sum]:
        """A share of the total, which is `numerator` × `steps`, rounded down and up to a unit."""
        whole = sum(shares.parts) * shares.unit
        numerator, whole = (n // math.gcd(numerator, whole) for n in (numerator, whole))
        down, up = self.mip.columns(2, math.inf, integer=True)
        self.mip.require(sum_of([*steps, down], [numerator, -whole]), 0, whole - 1)
        self.mip.require(sum_of([*steps, up], [-numerator, whole]), 0, whole - 1)
        return sum_of(down, shares.unit), sum_of(up, shares.unit)

    def _at_most(self, count: Sum, most: int, weight: float | None, unit: int = 1) -> Sum:
        return self.mip.at_most(count, most, weight, unit)
