"""A relation on two values: one of the six comparisons, or any predicate."""

import operator
import reprlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from nchange._engine.automata.automaton import check_size
from nchange._engine.automata.neighbours import Comparison, Matrix, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import Value, check_ordered
from nchange._rules.frames.categories import Order
from nchange._rules.terms import SolverTerm

Predicate = Callable[[Value, Value], Any]

SPELLINGS: dict[Predicate, tuple[str, ...]] = {
    operator.eq: ("=", "==", "eq"),
    operator.ne: ("!=", "≠", "<>", "ne"),
    operator.lt: ("<", "lt"),
    operator.le: ("<=", "≤", "le"),
    operator.gt: (">", "gt"),
    operator.ge: (">=", "≥", "ge"),
}


@dataclass(frozen=True, repr=False)
class Relation:
    """`symbol` is the comparison's usual spelling, or None for a predicate."""

    test: Predicate
    symbol: str | None

    @staticmethod
    def of(ctr: str | Predicate) -> "Relation":
        if isinstance(ctr, Relation):
            return ctr
        if isinstance(ctr, str) and ctr in _BY_SPELLING:
            return _BY_SPELLING[ctr]
        if callable(ctr):
            return Relation(ctr, None)
        raise InputError(f"unknown relation {ctr!r}: use one of {' '.join(_BY_SPELLING)}")

    def __call__(self, a: Value, b: Value) -> Any:
        """A bool for plain values; a comparison of a solver's terms gives that solver's own."""
        if self.symbol:
            return self.test(a, b)
        return a.related(self.test, b) if isinstance(a, SolverTerm) else bool(self.test(a, b))

    def __repr__(self) -> str:
        return repr(self.symbol or self.test)

    @cached_property
    def needs_order(self) -> bool:
        return self.symbol is not None and self.test(0, 1) != self.test(1, 0)

    @cached_property
    def on_fall_stay_rise(self) -> tuple[int, ...]:
        """Whether a comparison holds as the value falls, stays and rises."""
        return int(self.test(1, 0)), int(self.test(0, 0)), int(self.test(0, 1))

    def following(self, order: Order) -> "Relation":
        """The same comparison, of the labels' places in this order."""
        return Relation(_ByRank(self, order), None) if self.needs_order else self

    def pairs(self, values: Sequence[Value]) -> Pairs:
        """1 where the relation holds on a pair of these values, which `in_order` has arranged."""
        if self.symbol:
            if self.needs_order:
                check_ordered(values)
            return Comparison(len(values), self.on_fall_stay_rise)
        size = len(values)
        check_size(size, size, "the predicate's table of all pairs of values")
        holds = np.fromiter((bool(self.test(a, b)) for a in values for b in values), bool, size**2)
        return Matrix(holds.reshape(size, size))


@dataclass(frozen=True)
class _ByRank:
    comparison: Relation
    order: Order

    def __repr__(self) -> str:
        return f"<{self.comparison!r} in the order {list(self.order)}>"

    @cached_property
    def _rank(self) -> dict[Value, int]:
        return {label: rank for rank, label in enumerate(self.order)}

    def __call__(self, a: Value, b: Value) -> Any:
        try:
            return self.comparison.test(self._rank[a], self._rank[b])
        except KeyError as error:
            raise InputError(
                f"the value {error.args[0]!r} cannot be ordered: it is not among the categories "
                f"{reprlib.repr(list(self.order))}"
            ) from None


_BY_SPELLING = {
    name: Relation(test, names[0]) for test, names in SPELLINGS.items() for name in names
}
