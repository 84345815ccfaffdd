"""Logic as linear rows. A literal is any linear expression that is 0 or 1 in every solution."""

import operator
from collections.abc import Sequence

from nchange._rules.relation import Predicate
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow, combined
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted, spans_of

_LARGEST_M = 10_000  # Times a tolerance on integrality of 1e-5, this is well below 1.
_DIGIT = 1_000


class MilpHost(Host):
    """Gathers columns and rows. The user's own columns are among them, as they are read."""

    is_linear = True

    def __init__(self) -> None:
        super().__init__()
        self.columns: list[MilpColumn] = []
        self.rows: list[MilpRow] = []
        self._posted: set[object] = set()

    def bounds(self, term: Raw) -> tuple[int, int]:
        low = high = term.constant
        for column, weight in term.weights.items():
            least, most, _ = self.columns[column]
            low += weight * (least if weight > 0 else most)
            high += weight * (most if weight > 0 else least)
        return low, high

    def is_literal(self, term: Raw) -> bool:
        return True

    def hold_to_zero_or_one(self, term: Raw) -> bool:
        """`1 - sum(products)` is how an idle slot is written. The row's own sum caps it."""
        if is_sum := len(term.weights) > 1:
            self._post(term, operator.ge)
        return is_sum

    def new_literal(self) -> Raw:
        """Its rows make it whole wherever the user's variables are, so it needs no branching."""
        return self.new_column(MilpColumn(0, 1, is_integer=False))

    def new_integer(self, spans: Spans) -> Raw:
        return self.new_column(MilpColumn(spans[0][0], spans[-1][1], is_integer=True))

    def new_column(self, column: MilpColumn) -> Linear:
        self.columns.append(column)
        return Linear({len(self.columns) - 1: 1})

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
            self._post(combined([(steps[0][0], 1), (steps[1][0], -1)]), operator.ge)
        return combined(steps, below)

    def _at_least(self, term: Linear, least: int) -> Linear:
        """Big-M, on the leading digit where M would be so large that a tolerance hides a unit."""
        gap = Linear(term.weights, term.constant - least)
        low, high = self.bounds(gap)
        if low >= 0 or high < 0:
            return Linear({}, int(low >= 0))
        if high - low == 1:
            return Linear(gap.weights, gap.constant + 1)
        if high - low > _LARGEST_M:
            leading = self.new_integer([(low // _DIGIT, high // _DIGIT)])
            self._post(combined([(gap, 1), (leading, -_DIGIT)]), operator.ge)
            self._post(combined([(gap, 1), (leading, -_DIGIT)], -_DIGIT), operator.lt)
            return self._at_least(leading, 0)
        holds: Linear = self.new_integer([(0, 1)])
        self._post(combined([(gap, 1), (holds, low)], -low), operator.ge)
        self._post(combined([(gap, 1), (holds, -high - 1)]), operator.lt)
        return holds

    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        return combined(
            (self._at_least(variable, end), sign)
            for low, high in spans_of(values)
            for end, sign in [(low, 1), (high + 1, -1)]
        )

    def post_clause(self, literals: Sequence[Raw]) -> None:
        self._post(self.union(literals), operator.gt)

    def post_exactly_one(self, literals: Sequence[Raw]) -> None:
        self._post(combined(((literal, 1) for literal in literals), -1), operator.eq)

    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None:
        self._post(combined(weighted, -constant), test)

    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None:
        gaps = [combined([(variable, 1), (maximum, -1)]) for variable in variables]
        for gap in gaps:
            self._post(gap, operator.le)
        self.post_clause([self._at_least(gap, 0) for gap in gaps])

    def _post(self, gap: Linear, test: Predicate) -> None:
        """Require `test(gap, 0)`, for any comparison but `!=`."""
        weights, constant = gap
        if not weights and not test(constant, 0):
            # Not every tool takes a row with no column.
            return self.rows.append(MilpRow(self.new_literal().weights, 2, None))
        if not weights or (test is not operator.eq and all(test(e, 0) for e in self.bounds(gap))):
            return None
        low = None if test(-1, 0) else int(not test(0, 0)) - constant
        high = None if test(1, 0) else -int(not test(0, 0)) - constant
        if (key := (frozenset(weights.items()), low, high)) not in self._posted:
            self._posted.add(key)
            self.rows.append(MilpRow(weights, low, high))
        return None
