"""A sequence of unknowns, after its history."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property
from itertools import product
from typing import Any

from nchange._engine import limits
from nchange._rules.arguments import Value, in_order
from nchange._rules.base import Values
from nchange.solvers._modelling.host import Host, merged, size_of, values_in
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_parts
from nchange.solvers._modelling.number import WIDEST_LISTED, Number
from nchange.solvers._modelling.one_hot import OneHot, Unknown


class _Other(Enum):
    """Stands for every value that a rule does not name. Two are enough to show where runs end."""

    ONE = 1
    ANOTHER = 2


@dataclass(eq=False)
class TermSequence:
    """A column for each component, whose first `past` terms are the history's constants."""

    host: Host
    by_component: list[list[Unknown]]
    past: int
    tupled: bool

    @property
    def positions(self) -> int:
        return len(self.by_component[0]) - self.past

    @cached_property
    def is_wide(self) -> bool:
        return any(is_wide(term) for column in self.by_component for term in column)

    def terms(self) -> Values:
        """The history's terms and then the positions'."""
        return (
            tuple(zip(*self.by_component, strict=True))
            if self.tupled
            else tuple(self.by_component[0])
        )

    def history(self) -> Values:
        return tuple(
            self._item([labels(term)[0] for term in parts]) for parts in self._parts(past=True)
        )

    def domains(self) -> list[list[Value]]:
        """Each position's values, which are tuples where the sequence's are."""
        if not self.tupled:
            return [labels(term) for (term,) in self._parts()]
        listed = [list(map(labels, parts)) for parts in self._parts()]
        limits.TUPLES.check(max(math.prod(map(len, each)) for each in listed), "a position of xs")
        return [list(product(*each)) for each in listed]

    def most_values(self) -> int:
        """No fewer than there are distinct values, found without listing them."""
        return math.prod(map(_most_values, self.by_component))

    def has_common_value(self) -> bool:
        """Whether one value could be kept from the first position to the last."""
        return all(_have_common_value(column[self.past :]) for column in self.by_component)

    def landmarks(self) -> set[Value]:
        """Every label, and the ends of every interval: enough to see if a rule can take them."""
        found = [
            list({v for term in column for v in _landmarks(term)}) for column in self.by_component
        ]
        count = max(map(len, found))
        return {self._item([each[k % len(each)] for each in found]) for k in range(count)}

    def rows(self) -> list[OneHot]:
        """Each position as one row, whose labels are tuples where the values are."""
        if not self.tupled:
            return [OneHot(self.host, term.truths) for (term,) in self._parts()]
        return [_joined(self.host, parts) for parts in self._parts()]

    def unknowns(self, named: Sequence[frozenset[Value]]) -> Sequence[Unknown]:
        """Each position as one unknown, to be asked only which of these sets it is in."""
        return self.narrowed(named).rows() if self.tupled else self.by_component[0][self.past :]

    def narrowed(
        self, named: Sequence[frozenset[Value]], *, keep_runs: bool = False
    ) -> "TermSequence":
        """With one stand-in for all the values that lie in the same named sets."""
        columns = []
        for index, column in enumerate(self.by_component):
            sets = _components(named, index, len(self.by_component)) if self.tupled else named
            columns.append(_narrowed(column, _alike(sets), keep_runs))
        return replace(self, by_component=columns)

    def _parts(self, *, past: bool = False) -> list[tuple[Unknown, ...]]:
        whole = list(zip(*self.by_component, strict=True))
        return whole[: self.past] if past else whole[self.past :]

    def _item(self, parts: list[Any]) -> Any:
        return tuple(parts) if self.tupled else parts[0]


def is_wide(term: Unknown) -> bool:
    return isinstance(term, Number) and term.has_more_than(WIDEST_LISTED)


def labels(term: Unknown) -> list[Value]:
    return values_in(term.spans) if isinstance(term, Number) else list(term.truths)


def _have_common_value(terms: list[Unknown]) -> bool:
    """The ends of the domains are tried first, as they are known without asking the solver."""
    return any(set.intersection(*(set(of(term)) for term in terms)) for of in (_landmarks, labels))


def _landmarks(term: Unknown) -> list[Value]:
    return [term.low, term.high] if isinstance(term, Number) else list(term.truths)


def _most_values(column: list[Unknown]) -> int:
    spans = merged(span for term in column if isinstance(term, Number) for span in term.spans)
    return size_of(spans) + len(
        {v for term in column if isinstance(term, OneHot) for v in term.truths}
    )


def _components(named: Sequence[frozenset[Value]], index: int, size: int) -> list[frozenset[Value]]:
    tuples = (v for values in named for v in values if isinstance(v, tuple) and len(v) == size)
    return [frozenset([value[index]]) for value in tuples]


def _alike(named: Sequence[frozenset[Value]]) -> dict[Value, frozenset[Value]]:
    """The classes of values that lie in the same sets, each under its first value."""
    lies_in: dict[Value, list[int]] = {}
    for number, values in enumerate(named):
        for value in values:
            lies_in.setdefault(value, []).append(number)
    classes: dict[tuple[int, ...], list[Value]] = {}
    for value in in_order(lies_in):
        classes.setdefault(tuple(lies_in[value]), []).append(value)
    return {values[0]: frozenset(values) for values in classes.values()}


def _narrowed(
    column: list[Unknown], classes: dict[Value, frozenset[Value]], keep_runs: bool
) -> list[Unknown]:
    named = frozenset[Value]().union(*classes.values())
    rows: list[Unknown] = []
    odd_run: Truth = False
    for position, term in enumerate(column):
        if keep_runs and position:
            odd_run ^= column[position - 1] != term
        truths = {first: term.among(values) for first, values in classes.items()}
        other = negated(term.among(named))
        truths |= {_Other.ONE: other & negated(odd_run), _Other.ANOTHER: other & odd_run}
        rows.append(OneHot.posted(term.host, truths))
    return rows


def _joined(host: Host, parts: tuple[Unknown, ...]) -> OneHot:
    limits.TUPLES.check(math.prod(len(part.truths) for part in parts), "a position of xs")
    tuples = {label: Literal(host) for label in product(*(part.truths for part in parts))}
    for index, part in enumerate(parts):
        for value, truth in part.truths.items():
            post_parts(host, truth, [each for key, each in tuples.items() if key[index] == value])
    return OneHot.posted(host, tuples)
