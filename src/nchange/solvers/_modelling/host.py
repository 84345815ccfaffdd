"""The few things that the encodings ask of a solver."""

import operator
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar

from nchange._rules.relation import Predicate

Raw = Any
"""One of the solver's own variables, literals or expressions."""

Spans = Sequence[tuple[int, int]]
"""A set of integers as rising intervals, both ends included."""

Weighted = Sequence[tuple[Raw, int]]
"""A sum of terms, each with its coefficient."""


class Host(ABC):
    """One model in one solver.

    Each variable that an encoding adds is fixed by the user's variables. So no solution is found
    twice, and a count can be used under negation. The exception is a count that only meets an upper
    limit, which may be left free to exceed its true value.
    """

    is_linear: ClassVar[bool] = False
    """It solves by LP relaxations, so a tight relaxation matters more than propagation does."""

    def __init__(self) -> None:
        self.tables: dict[Any, Any] = {}
        """The relations written out so far, which most positions share."""
        self.positions = 1
        """The length of the sequence that was read, by which a size can be foreseen."""

    def learns_clauses(self) -> bool:
        """Whether its search learns from each dead end."""
        return True

    @abstractmethod
    def owns(self, item: object) -> bool:
        """Whether it is one of the solver's variables or expressions."""

    def known(self, item: Any) -> Any:
        """The number that one of the solver's constants stands for, or else the item itself."""
        return item

    def term(self, item: Any) -> Raw:
        """An item that the solver owns, as the other methods take it. It may be refused."""
        return item

    @abstractmethod
    def bounds(self, term: Raw) -> tuple[int, int]: ...

    def spans(self, term: Raw) -> Spans:
        """The values that a term may take."""
        return [self.bounds(term)]

    @abstractmethod
    def is_literal(self, term: Raw) -> bool:
        """Whether a term with the values 0 and 1 can stand in a clause as it is."""

    def hold_to_zero_or_one(self, term: Raw) -> bool:
        """Post this of a term whose bounds are wider, if the solver's users write literals so."""
        return False

    @abstractmethod
    def new_literal(self) -> Raw: ...

    @abstractmethod
    def new_integer(self, spans: Spans) -> Raw: ...

    def new_total(self, weighted: Weighted, spans: Spans) -> Raw:
        """A variable of the kind that can equal this sum, for the caller to tie to it."""
        return self.new_integer(spans)

    def negation(self, literal: Raw) -> Raw:
        return ~literal

    def union(self, exclusive: Sequence[Raw]) -> Raw:
        """A literal for the sum of literals of which no two hold together."""
        some = self.new_literal()
        self.post_exactly_one([*exclusive, self.negation(some)])
        return some

    def rise(self, before: Raw, after: Raw) -> Raw:
        """A literal that holds where `after` does and `before` does not, and may hold elsewhere."""
        rise = self.new_literal()
        self.post_clause([before, self.negation(after), rise])
        return rise

    @abstractmethod
    def comparison(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        """A literal that is true exactly where the sum compares so with the constant."""

    @abstractmethod
    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        """A literal that is true exactly where the variable takes one of the values."""

    @abstractmethod
    def distance(self, a: Raw, b: Raw, spans: Spans) -> Raw:
        """A term that equals `abs(a - b)`, which lies in these spans."""

    @abstractmethod
    def post_clause(self, literals: Sequence[Raw]) -> None:
        """With no literal, the model has no solution."""

    @abstractmethod
    def post_exactly_one(self, literals: Sequence[Raw]) -> None: ...

    @abstractmethod
    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None: ...

    def post_choice(self, chosen: Raw, literal: Raw, if_true: Raw, if_false: Raw) -> None:
        """The first variable equals one of the last two, as the literal says."""
        for unless, variable in (self.negation(literal), if_true), (literal, if_false):
            same = self.comparison([(chosen, 1), (variable, -1)], operator.eq, 0)
            self.post_clause([unless, same])

    @abstractmethod
    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None: ...


def spans_of(values: Iterable[int]) -> Spans:
    """
    >>> spans_of([4, 0, 2, 3])
    [(0, 0), (2, 4)]
    """
    return merged((value, value) for value in values)


def merged(intervals: Iterable[tuple[int, int]]) -> Spans:
    spans: list[tuple[int, int]] = []
    for low, high in sorted(intervals):
        if spans and low <= spans[-1][1] + 1:
            spans[-1] = spans[-1][0], max(high, spans[-1][1])
        else:
            spans.append((low, high))
    return spans


def values_in(spans: Spans) -> list[int]:
    return [value for low, high in spans for value in range(low, high + 1)]


def size_of(spans: Spans) -> int:
    return sum(high - low + 1 for low, high in spans)
