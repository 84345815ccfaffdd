"""Reads the user's `xs`: integer terms, constants, one-hot rows, and tuples of them."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import numpy as np

from nchange._errors import InputError
from nchange._rules.arguments import Value, check_label, items, plain
from nchange._rules.base import Rule, Values
from nchange.solvers._modelling.host import Host, Raw
from nchange.solvers._modelling.known import as_mapping, rounded
from nchange.solvers._modelling.logic import Literal, Truth
from nchange.solvers._modelling.number import Given, Number
from nchange.solvers._modelling.one_hot import OneHot, Unknown
from nchange.solvers._modelling.sequence import TermSequence


def positions_of(xs: Any) -> tuple[Any, ...]:
    if isinstance(xs, Mapping | set | frozenset):
        raise InputError(f"xs must list the positions in order, not be a {type(xs).__name__}")
    found = items(xs, "xs")
    if not found:
        raise InputError("xs has no positions")
    return found


@contextmanager
def at_position(position: int) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"xs, position {position}: {error}") from None


def components_of(host: Host, rule: Rule, positions: tuple[Any, ...]) -> int | None:
    """A position that is a sequence is a one-hot row, unless the rule names tuples."""
    named = (value for values in rule._named() or () for value in values)
    longest = max((len(value) for value in named if isinstance(value, tuple)), default=None)
    if longest and any(isinstance(item, Mapping) and not host.owns(item) for item in positions):
        return None
    return longest


def read(
    host: Host, positions: tuple[Any, ...], components: int | None, history: Values
) -> TermSequence:
    """`components` is the length of the tuples, or None where the values are not tuples."""
    for value in history if components else ():
        if not isinstance(value, tuple) or len(value) != components:
            raise InputError(f"the history: {value!r} should have {components} components")
    rows = [
        [_constant(host, part) for part in (value if components else [value])] for value in history
    ]
    host.positions = len(positions)
    try:
        for item in positions:
            rows.append(_tuple(host, item, components) if components else [_one(host, item)])
    except InputError:
        with at_position(len(rows) - len(history)):  # Entered for each position, it would be slow.
            raise
    by_component = [list(terms) for terms in zip(*rows, strict=True)]
    if not components:
        _check_kinds(history, by_component[0][len(history) :])
    return TermSequence(host, by_component, len(history), tupled=bool(components)).in_one_form()


def _check_kinds(history: Values, terms: list[Unknown]) -> None:
    """Beside numbers, digits or a one-hot row's values would pass for a label of their own."""
    for position, value in enumerate(history):
        is_digits = isinstance(value, str) and value.isdecimal()
        is_row = isinstance(value, tuple) and value.count(1) == 1 == len(value) - value.count(0)
        labels = (label for term in terms if isinstance(term, OneHot) for label in term.truths)
        if (is_digits or is_row) and all(isinstance(label, int) for label in labels):
            meant = int(value) if is_digits else value.index(1)
            raise InputError(
                f"the history, position {position}: xs holds numbers, and {value!r} would count as "
                f"a value of its own: write {meant}"
            )


def _tuple(host: Host, item: Any, components: int) -> list[Unknown]:
    if isinstance(item, Mapping) and not host.owns(item):
        if not all(isinstance(label, tuple) and len(label) == components for label in item):
            raise InputError(f"each label should be a tuple of {components} components")
        return [_component(one_hot(host, item), index) for index in range(components)]
    if not isinstance(item, list | tuple | np.ndarray) or len(item) != components:
        raise InputError(f"{item!r} should have {components} components")
    return [_one(host, part) for part in item]


def _component(row: OneHot, index: int) -> OneHot:
    labels: dict[Value, list[Value]] = {}
    for label in row.truths:
        labels.setdefault(label[index], []).append(label)
    return OneHot(row.host, {part: row.among(frozenset(each)) for part, each in labels.items()})


def _one(host: Host, item: Any) -> Unknown:
    if host.owns(item):
        return _number(host, host.term(item))
    if (row := as_mapping(item)) is not None:
        return one_hot(host, row)
    if isinstance(item, Iterable) and not isinstance(item, str):
        raise InputError(f"a one-hot row is a list or a mapping, not {item!r}")
    if not isinstance(value := rounded(plain(item)), int | str | None):
        raise InputError(
            f"{item!r} is not an integer term of this solver, a whole number, a string "
            "or a one-hot row; for any other constant, write {label: True}"
        )
    return _constant(host, value)


def _number(host: Host, term: Raw) -> Number:
    low, high = host.bounds(term)
    return Given(host, term, low, high) if low < high else Number.of(host, low)


def _constant(host: Host, value: Value) -> Unknown:
    return Number.of(host, value) if isinstance(value, int) else OneHot(host, {value: True})


def one_hot(host: Host, literals: Mapping[Value, Any]) -> OneHot:
    if not literals:
        raise InputError("the one-hot row is empty")
    truths = {}
    for label, literal in literals.items():
        check_label(label, "a label")
        if (truth := _truth(host, literal)) is None:
            raise InputError(f"a one-hot row holds literals, not {literal!r}")
        truths[plain(label)] = truth
    return OneHot.posted(host, truths)


def _truth(host: Host, item: Any) -> Truth | None:
    if not host.owns(item):
        value = rounded(plain(item))
        return bool(value) if isinstance(value, int) and value in (0, 1) else None
    low, high = host.bounds(term := host.term(item))
    if (low < 0 or high > 1) and not host.hold_to_zero_or_one(term):
        return None
    if low < high and host.is_literal(term):
        return Literal(host, term)
    truth: Truth = _number(host, term) == 1
    return truth
