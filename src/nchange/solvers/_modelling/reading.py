"""Reads the user's `xs`: integer terms, constants, one-hot rows, and tuples of them."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from nchange._errors import InputError
from nchange._rules.arguments import Value, check_label, items, plain
from nchange._rules.base import Rule, Values
from nchange.solvers._modelling.host import Host, Raw, spans_of
from nchange.solvers._modelling.logic import Literal, Truth
from nchange.solvers._modelling.number import Given, Number, sum_of
from nchange.solvers._modelling.one_hot import OneHot, Unknown
from nchange.solvers._modelling.sequence import TermSequence, is_wide

_MOST_BINARIES = 64  # For each value of an integer in a MILP. Past this, big-M is far smaller.


def positions_of(xs: Any) -> tuple[Any, ...]:
    if isinstance(xs, Mapping | set | frozenset):
        raise InputError(f"xs must list the positions in order, not be a {type(xs).__name__}")
    found = items(xs, "xs")
    if not found:
        raise InputError("xs has no positions")
    return found


def history_of(host: Host, history: Any) -> tuple[Any, ...]:
    """A variable would be taken for a label that no position can have."""

    def check(item: Any, where: str) -> None:
        if host.owns(item):
            raise InputError(
                f"{where}: a history holds known values, not the solver's variables or "
                "expressions; put those at the front of xs"
            )
        for part in (as_mapping(item) or {}).values():
            check(part, where)

    if host.owns(history):
        check(history, "the history")
    found = items(history, "the history")
    for position, item in enumerate(found):
        check(item, f"the history, position {position}")
    return found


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
    except InputError as error:
        raise InputError(f"xs, position {len(rows) - len(history)}: {error}") from None
    columns = [_alike(host, list(column)) for column in zip(*rows, strict=True)]
    return TermSequence(host, columns, len(history), tupled=bool(components))


def as_mapping(item: Any) -> Mapping[Value, Any] | None:
    """A one-hot row by label; a list's labels are 0, 1, 2 and so on."""
    if isinstance(item, list | tuple | np.ndarray):
        return dict(enumerate(item))
    return item if isinstance(item, Mapping) else None


def _tuple(host: Host, item: Any, components: int) -> list[Unknown]:
    if isinstance(item, Mapping) and not host.owns(item):
        if not all(isinstance(label, tuple) and len(label) == components for label in item):
            raise InputError(f"each label should be a tuple of {components} components")
        return [_component(_row(host, item), index) for index in range(components)]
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
        return _row(host, row)
    if isinstance(item, Iterable) and not isinstance(item, str):
        raise InputError(f"a one-hot row is a list or a mapping, not {item!r}")
    if not isinstance(plain(item), int | str | None):
        raise InputError(
            f"{item!r} is not an integer term of this solver, a whole number, a string "
            "or a one-hot row; for any other constant, write {label: True}"
        )
    return _constant(host, plain(item))


def _number(host: Host, term: Raw) -> Number:
    low, high = host.bounds(term)
    return Given(host, term, low, high) if low < high else Number.of(host, low)


def _constant(host: Host, value: Value) -> Unknown:
    """A solver hands back its answers as floats, and they become the next history."""
    is_whole = isinstance(value, int) or (isinstance(value, float) and value.is_integer())
    return Number.of(host, int(value)) if is_whole else OneHot(host, {value: True})


def _row(host: Host, literals: Mapping[Value, Any]) -> OneHot:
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
        return bool(item) if isinstance(plain(item), int) and item in (0, 1) else None
    low, high = host.bounds(term := host.term(item))
    if (low < 0 or high > 1) and not host.hold_to_zero_or_one(term):
        return None
    if low < high and host.is_literal(term):
        return Literal(host, term)
    truth: Truth = _number(host, term) == 1
    return truth


def _alike(host: Host, column: list[Unknown]) -> list[Unknown]:
    """Beside a wide number the rows become numbers. In a MILP, small numbers become rows."""

    def as_number(term: Unknown) -> Unknown:
        if isinstance(term, Number) or not all(isinstance(label, int) for label in term.truths):
            return term
        parts = (Number.of(host, truth) * label for label, truth in term.truths.items())
        number = sum_of(host, parts)
        return Number(host, number.weighted, number.offset, spans_of(term.truths))

    if any(map(is_wide, column)):
        return list(map(as_number, column))
    numbers = (term for term in column if isinstance(term, Number))
    if host.is_linear and not any(term.has_more_than(_MOST_BINARIES) for term in numbers):
        return [OneHot(host, term.truths) for term in column]
    return column
