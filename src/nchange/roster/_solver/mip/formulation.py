"""The compact MIP of a program: a binary column for each person, day and value."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter, Term
from nchange.roster._program import LinearRow, Program, Shares
from nchange.roster._solver.counters import counters_of, terms_of
from nchange.roster._solver.mip.bundles import bundles_of, tightened
from nchange.roster._solver.mip.flows import ABSENT, DatedSum, joined, post_flow
from nchange.roster._solver.mip.highs import ONE, Mip, Sum, sum_of, total


def counters_on(program: Program, person: int) -> list[Counter]:
    days = program.costs.shape[1]
    return [c for rule in program.rules[person] for c in counters_of(rule, program.values, days)]


def columns_per_day(program: Program, person: int) -> int:
    """About how many columns one day of this person's row takes."""
    counters = (tightened(each, program.costs.shape[1]) for each in counters_on(program, person))
    automata = dict.fromkeys(term.automaton for each in counters for term in each.terms)
    return len(program.values) + sum(bundle.arcs for bundle in bundles_of(tuple(automata)))


class Formulation:
    """The rosters within some domains."""

    def __init__(self, domains: Mask) -> None:
        self.mip = mip = Mip()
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
        people, days, _ = self._cells.shape
        for person in range(people):
            counters = (tightened(c, days) for each in programs for c in counters_on(each, person))
            self._post_flows(person, [term for each in counters for term in each.terms])
        return list(map(self._post, programs))

    def _post_flows(self, person: int, terms: Sequence[Term]) -> None:
        new = dict.fromkeys(a for a, _ in terms if (person, a) not in self._flows)
        for bundle in bundles_of(tuple(new)):
            added = post_flow(self.mip, bundle, self._cells[person])
            for automaton, amounts in zip(bundle.members, added, strict=True):
                self._flows[person, automaton] = amounts

    def _post(self, program: Program) -> Sum:
        present = self._cells != ABSENT
        costs = [sum_of(self._cells[present], program.costs[present]), sum_of(ONE, program.offset)]
        for person in range(len(program.rules)):
            for counter in counters_on(program, person):
                costs += self._post_counter(person, tightened(counter, self._cells.shape[1]))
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

    def _amounts(self, person: int, terms: tuple[Term, ...]) -> DatedSum:
        self._post_flows(person, terms)
        parts = []
        for automaton, lands in terms:
            amounts = self._flows[person, automaton]
            parts.append(amounts if lands is None else amounts.on(lands))
        return joined(parts)

    def _post_counter(self, person: int, counter: Counter) -> Iterator[Sum]:
        amounts, days = self._amounts(person, counter.terms), np.arange(self._cells.shape[1])
        for start, stop, least, most in counter.windows:
            count = amounts.on((start <= days) & (days < stop)).terms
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
        mip, unit, days = self.mip, shares.unit, self._cells.shape[1]
        counts = [
            total([self._amounts(p, terms_of(c, program.values, days)).terms, sum_of(ONE, before)])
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
        """No less than a share rounded down, and no more than it rounded up."""
        whole = sum(shares.parts) * shares.unit
        numerator, whole = (n // math.gcd(numerator, whole) for n in (numerator, whole))
        down, up = self.mip.columns(2, math.inf, integer=True)
        self.mip.require(sum_of([*steps, down], [numerator, -whole]), 0, whole - 1)
        self.mip.require(sum_of([*steps, up], [-numerator, whole]), 0, whole - 1)
        return sum_of(down, shares.unit), sum_of(up, shares.unit)

    def _at_most(self, count: Sum, most: int, weight: float | None, unit: int = 1) -> Sum:
        """Bound a whole-numbered sum, and give the cost of its miss."""
        if weight == 0:
            return sum_of([])
        if weight is not None and most == 0 and unit == 1 and (count.coefficients >= 0).all():
            return count.times(weight)
        miss = self.mip.columns(int(weight is not None), math.inf, integer=True)
        terms = total([count, sum_of(miss, -unit)])
        divisor = int(np.gcd.reduce(terms.coefficients.astype(int))) or 1
        self.mip.require(Sum(terms.columns, terms.coefficients // divisor), most=most // divisor)
        return sum_of(miss, weight or 0)
