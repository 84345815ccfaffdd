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
from nchange.solvers._modelling.host import Host, merged, size_of, spans_of, values_in
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_parts
from nchange.solvers._modelling.number import WIDEST_LISTED, Number, sum_of
from nchange.solvers._modelling.one_hot import OneHot, Unknown

_MOST_BINARIES = 64  # For each value of an integer in a MILP. Past this, big-M is far smaller.


class _Other(Enum):
    """Stands for every value that a rule does not name. Two are enough to show where runs end."""

    ONE = 1
    ANOTHER = 2


@dataclass(eq=False)
class TermSequence:
    """A list of terms for each component, whose first `past` are the history's constants."""

    host: Host
    by_component: list[list[Unknown]]
    past: int
    tupled: bool

    @property
    def positions(self) -> int:
        return len(self.by_component[0]) - self.past

    @cached_property
    def is_wide(self) -> bool:
        return any(is_wide(term) for terms in self.by_component for term in terms)

    def in_one_form(self) -> "TermSequence":
        """Beside a wide number, the one-hot rows of whole numbers become numbers too."""
        if not self.is_wide:
            return self
        by_component = [
            list(map(as_number, terms)) if any(map(is_wide, terms)) else terms
            for terms in self.by_component
        ]
        return replace(self, by_component=by_component)

    def listed(self) -> "TermSequence":
        """In a MILP, with a binary for each value of its small numbers, as flows need."""
        if not self.host.is_linear:
            return self
        return replace(self, by_component=list(map(_listed, self.by_component)))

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

    @cached_property
    def most_values(self) -> int:
        """No fewer than there are distinct values, found without listing them."""
        return math.prod(map(_most_values, self.by_component))

    def has_common_value(self) -> bool:
        """Whether one value could be kept from the first position to the last."""
        return all(_have_common_value(terms[self.past :]) for terms in self.by_component)

    def landmarks(self) -> set[Value]:
        """Every label, and the ends of every interval: enough to see if a rule can take them."""
        found = [
            list({v for term in terms for v in _landmarks(term)}) for terms in self.by_component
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
        by_component = []
        for index, terms in enumerate(self.by_component):
            sets = _components(named, index, len(self.by_component)) if self.tupled else named
            by_component.append(_narrowed(terms, _alike(sets), keep_runs))
        return replace(self, by_component=by_component)

    def _parts(self, *, past: bool = False) -> list[tuple[Unknown, ...]]:
        whole = list(zip(*self.by_component, strict=True))
        return whole[: self.past] if past else whole[self.past :]

    def _item(self, parts: list[Any]) -> Any:
        return tuple(parts) if self.tupled else parts[0]


def is_wide(term: Unknown) -> bool:
    return isinstance(term, Number) and term.has_more_than(WIDEST_LISTED)


def labels(term: Unknown) -> list[Value]:
    return values_in(term.spans) if isinstance(term, Number) else list(term.truths)


def as_number(term: Unknown) -> Unknown:
    """A one-hot row as the sum of its labels, if they are whole numbers."""
    if isinstance(term, Number) or not all(isinstance(label, int) for label in term.truths):
        return term
    parts = (Number.of(term.host, truth) * label for label, truth in term.truths.items())
    number = sum_of(term.host, parts)
    return Number(term.host, number.weighted, number.offset, spans_of(term.truths))


def _listed(terms: list[Unknown]) -> list[Unknown]:
    if any(isinstance(term, Number) and term.has_more_than(_MOST_BINARIES) for term in terms):
        return terms
    return [OneHot(term.host, term.truths) for term in terms]


def _have_common_value(terms: list[Unknown]) -> bool:
    """The ends of the domains are tried first, as they are known without asking the solver."""
    return any(set.intersection(*(set(of(term)) for term in terms)) for of in (_landmarks, labels))


def _landmarks(term: Unknown) -> list[Value]:
    return [term.low, term.high] if isinstance(term, Number) else list(term.truths)


def _most_values(terms: list[Unknown]) -> int:
    spans = merged({span for term in terms if isinstance(term, Number) for span in term.spans})
    return size_of(spans) + len(
        {v for term in terms if isinstance(term, OneHot) for v in term.truths}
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
    terms: list[Unknown], classes: dict[Value, frozenset[Value]], keep_runs: bool
) -> list[Unknown]:
    named = frozenset[Value]().union(*classes.values())
    rows: list[Unknown] = []
    odd_run: Truth = False
    for position, term in enumerate(terms):
        if keep_runs and position:
            odd_run ^= terms[position - 1] != term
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
