"""The second form of an unknown value: a number, as a weighted sum of the solver's terms."""

import operator
from bisect import bisect_right
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

from nchange._errors import InputError
from nchange._rules.arguments import Value
from nchange._rules.relation import SPELLINGS, Predicate
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted, size_of, values_in
from nchange.solvers._modelling.logic import Literal, Truth, negated
from nchange.solvers._modelling.one_hot import OneHot, Unknown

WIDEST_LISTED = 4_096
"""A domain with more values than this is *wide*, and is never enumerated."""

_COMPARISONS = frozenset(map(id, SPELLINGS))  # A user's predicate may have no hash.


class Number(Unknown):
    """A weighted sum plus an offset, with no value outside `spans`."""

    def __init__(self, host: Host, weighted: Weighted, offset: int, spans: Spans) -> None:
        self.host, self.weighted, self.offset, self._spans = host, weighted, offset, spans
        self.low, self.high = spans[0][0], spans[-1][1]

    @classmethod
    def of(cls, host: Host, value: "Number | Truth | int") -> "Number":
        if isinstance(value, Literal):
            return cls(host, [(value.raw, 1)], 0, [(0, 1)])
        return cls(host, [], int(value), [(int(value),) * 2]) if isinstance(value, int) else value

    @classmethod
    def new(cls, host: Host, spans: Spans) -> "Number":
        return cls(host, [(host.new_integer(spans), 1)], 0, spans)

    @property
    def spans(self) -> Spans:
        return self._spans

    def has_more_than(self, values: int) -> bool:
        return self.high - self.low >= values and size_of(self.spans) > values

    @cached_property
    def variable(self) -> Raw:
        if len(self.weighted) == 1 and self.weighted[0][1] == 1 and not self.offset:
            return self.weighted[0][0]
        return self.as_new_variable().variable

    def as_new_variable(self) -> "Number":
        total = self.host.new_total(self.weighted, self.spans)
        same = Number(self.host, [(total, 1)], 0, self.spans)
        same.post(operator.eq, self)
        return same

    @cached_property
    def truths(self) -> Mapping[Value, Truth]:
        if self.has_more_than(WIDEST_LISTED):
            raise InputError(
                f"a domain of more than {WIDEST_LISTED:,} values can be compared with numbers only"
            )
        values = values_in(self.spans)
        host = self.host
        if len(values) == 2:
            return {self.high: (high := self == self.high), self.low: negated(high)}
        if len(values) == 1 or not host.is_linear:
            return OneHot.posted(host, {value: self == value for value in values}).truths
        row = OneHot.posted(host, {v: Literal(host, host.new_integer([(0, 1)])) for v in values})
        above_low = [Number.of(host, truth) * (v - self.low) for v, truth in row.truths.items()]
        self.post(operator.eq, sum_of(host, [self.low, *above_low]))
        return row.truths

    def _among(self, values: frozenset[Value]) -> Truth:
        inside = sorted(int(value) for value in values if self._may_take(value))
        if len(inside) in (0, size_of(self.spans)):
            return bool(inside)
        if len(inside) == 1:
            return self.related(operator.eq, inside[0])
        return Literal(self.host, self.host.membership(self.variable, inside))

    def _may_take(self, value: Value) -> bool:
        if not isinstance(value, int | float) or not self.low <= value <= self.high or value % 1:
            return False
        return value <= self.spans[bisect_right(self.spans, value, key=min) - 1][1]

    def related(self, test: Predicate, other: Any) -> Truth:
        other = Number.of(self.host, other) if isinstance(other, int) else other
        if not isinstance(other, Number) or id(test) not in _COMPARISONS:
            return super().related(test, other)
        low, high = self.low - other.high, self.high - other.low
        outcome = test(low, 0)
        if outcome == test(high, 0) and not (low < 0 < high and outcome != test(0, 0)):
            return bool(outcome)
        gap = list(self.weighted)
        for raw, weight in other.weighted:
            gap.append((raw, -weight))
        return Literal(self.host, self.host.comparison(gap, test, other.offset - self.offset))

    def post(self, test: Predicate, other: "Number | int") -> None:
        gap = self - other
        if gap.weighted:
            self.host.post_linear(gap.weighted, test, -gap.offset)
        elif not test(gap.offset, 0):
            self.host.post_clause([])

    def __add__(self, other: "Number | int") -> "Number":
        return sum_of(self.host, [self, other])

    __radd__ = __add__

    def __sub__(self, other: "Number | int") -> "Number":
        return self + other * -1

    def __mul__(self, factor: int) -> "Number":
        low, high = sorted([self.low * factor, self.high * factor])
        weighted = [(raw, weight * factor) for raw, weight in self.weighted if factor]
        return Number(self.host, weighted, self.offset * factor, [(low, high)])

    def __mod__(self, modulus: int) -> "Number":
        least, most = self.low // modulus, self.high // modulus
        if least == most:
            return self - least * modulus
        quotient = Number.new(self.host, [(least, most)])
        remainder = Number.new(self.host, [(0, modulus - 1)])
        self.post(operator.eq, quotient * modulus + remainder)
        return remainder

    def distance(self, other: "Number") -> "Number":
        """`abs(self - other)`."""
        gap = self - other
        if gap.low >= 0 or gap.high <= 0:
            return gap if gap.low >= 0 else gap * -1
        spans = [(0, max(gap.high, -gap.low))]
        size = self.host.distance(self.variable, other.variable, spans)
        return Number(self.host, [(size, 1)], 0, spans)


class Given(Number):
    """One of the user's terms. Its holes are slow to read, and are often not needed."""

    def __init__(self, host: Host, term: Raw, low: int, high: int) -> None:
        self.host, self.weighted, self.offset = host, [(term, 1)], 0
        self.low, self.high, self.variable = low, high, term

    @cached_property
    def spans(self) -> Spans:
        return self.host.spans(self.variable)

    def related(self, test: Predicate, other: Any) -> Truth:
        """A literal that is compared with a constant needs no second one."""
        is_bit = test is operator.eq and (self.low, self.high) == (0, 1) and isinstance(other, int)
        if is_bit and other in (0, 1) and self.host.is_literal(self.variable):
            return Literal(self.host, self.variable) ^ (not other)
        return Number.related(self, test, other)


def sum_of(host: Host, numbers: Iterable[Number | Truth | int]) -> Number:
    weighted: list[tuple[Raw, int]] = []
    offset = low = high = 0
    for each in numbers:
        if isinstance(each, Literal):
            weighted.append((each.raw, 1))
            high += 1
        elif isinstance(each, Number):
            weighted += each.weighted
            offset, low, high = offset + each.offset, low + each.low, high + each.high
        else:
            offset, low, high = offset + each, low + each, high + each
    return Number(host, weighted, offset, [(low, high)])
