"""Logic as linear rows. A literal is any linear expression that is 0 or 1 in every solution."""

import math
import operator
from collections.abc import Sequence

from nchange._rules.relation import Predicate
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, combined, difference
from nchange.solvers._backends.milp.matrix import MilpMatrix
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted, spans_of


class MilpHost(MilpMatrix, Host):
    """The user's own variables are among its columns, as they are read."""

    is_linear = True

    def __init__(self) -> None:
        MilpMatrix.__init__(self)
        Host.__init__(self)

    def bounds(self, term: Raw) -> tuple[int, int]:
        low, high = self.span(term)
        return math.floor(low), math.ceil(high)

    def is_literal(self, term: Raw) -> bool:
        return True

    def hold_to_zero_or_one(self, term: Raw) -> bool:
        """`1 - sum(products)` is how an idle slot is written. Its one-hot row caps it at 1."""
        if is_sum := self.is_sum(term):
            self.post_nonnegative(term)
        return is_sum

    def is_sum(self, term: Linear) -> bool:
        return len(term.weights) > 1

    def new_literal(self) -> Raw:
        """Its rows make it whole wherever the user's variables are, so it needs no branching."""
        return self.new_column(MilpColumn(0, 1, is_integer=False))

    def new_integer(self, spans: Spans) -> Raw:
        return self.new_column(MilpColumn(spans[0][0], spans[-1][1], is_integer=True))

    def new_total(self, weighted: Weighted, spans: Spans) -> Raw:
        is_real = any(self.is_real(term) for term, _ in weighted)
        return self.new_column(MilpColumn(spans[0][0], spans[-1][1], not is_real, is_real))

    def negation(self, literal: Raw) -> Raw:
        return Linear({k: -weight for k, weight in literal.weights.items()}, 1 - literal.constant)

    def union(self, exclusive: Sequence[Raw]) -> Raw:
        return combined((literal, 1) for literal in exclusive)

    def comparison(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        gap = combined(weighted, -constant)
        below, equal, above = (int(test(sign, 0)) for sign in (-1, 0, 1))
        changes = [(least, k) for least, k in [(0, equal - below), (1, above - equal)] if k]
        steps = [(self._at_least(gap, least), k) for least, k in changes]
        if len(steps) == 2:
            self.post_nonnegative(difference(steps[0][0], steps[1][0]))
        return combined(steps, below)

    def _at_least(self, term: Linear, least: int) -> Linear:
        """A literal for `term >= least`, by big-M."""
        gap = Linear(term.weights, term.constant - least)
        low, high = self.bounds(gap)
        if low >= 0 or high < 0:
            return Linear({}, int(low >= 0))
        if high - low == 1:
            return Linear(gap.weights, gap.constant + 1)
        holds = self.new_binary()
        self.post_nonnegative(combined([(gap, 1), (holds, low)], -low))
        self.post_nonnegative(combined([(holds, high + 1), (gap, -1)], -1))
        return holds

    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        return combined(
            (self._at_least(variable, end), sign)
            for low, high in spans_of(values)
            for end, sign in [(low, 1), (high + 1, -1)]
        )

    def distance(self, a: Raw, b: Raw, spans: Spans) -> Raw:
        return self.exact_distance(a, b)

    def at_least_distance(self, a: Linear, b: Linear) -> Linear:
        """A term that is `abs(a - b)` or more, which is all that an upper limit needs."""
        return combined((part, 1) for part in self._fall_and_rise(difference(b, a)))

    def exact_distance(self, a: Linear, b: Linear, rises: Linear | None = None) -> Linear:
        """A term for `abs(a - b)`. `rises` is a literal that is 1 if `b > a` and 0 if `b < a`."""
        low, high = self.span(gap := difference(b, a))
        fall, rise = self._fall_and_rise(gap)
        size = combined([(fall, 1), (rise, 1)])
        if low < 0 < high:
            rises = rises or self.new_binary()
            self.post_nonnegative(combined([(rises, high), (rise, -1)]))
            self.post_nonnegative(combined([(self.negation(rises), -low), (fall, -1)]))
            # Implied, but without them the LP leaves both at one bound, and yet counts a step.
            ends = *self.span(a), *self.span(b)
            self.post_nonnegative(combined([(a, 1), (b, 1), (size, -1)], -2 * min(ends)))
            self.post_nonnegative(combined([(a, -1), (b, -1), (size, -1)], 2 * max(ends)))
        return size

    def _fall_and_rise(self, gap: Linear) -> tuple[Linear, Linear]:
        """Two terms from 0 up, of which the second exceeds the first by the gap."""
        low, high = self.span(gap)
        if low >= 0 or high <= 0:
            return (Linear({}), gap) if low >= 0 else (combined([(gap, -1)]), Linear({}))
        fall, rise = (
            self.new_column(MilpColumn(0, most, is_integer=False, is_real=True))
            for most in (-low, high)
        )
        self.post_zero(combined([(rise, 1), (fall, -1), (gap, -1)]))
        return fall, rise

    def post_clause(self, literals: Sequence[Raw]) -> None:
        self.post_nonnegative(combined(((literal, 1) for literal in literals), -1))

    def post_exactly_one(self, literals: Sequence[Raw]) -> None:
        self.post_zero(combined(((literal, 1) for literal in literals), -1))

    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None:
        """Any comparison but `!=`. A strict one is for whole terms."""
        gap = combined(weighted, -constant)
        if test is operator.eq:
            self.post_zero(gap)
        else:
            self.post_nonnegative(combined([(gap, 1 if test(1, 0) else -1)], test(0, 0) - 1))

    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None:
        for variable in variables:
            self.post_nonnegative(difference(maximum, variable))
        self.post_clause([self._at_least(difference(each, maximum), 0) for each in variables])
