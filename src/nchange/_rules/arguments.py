"""The argument checks that the rules share."""

import math
import numbers
import operator
from collections.abc import Iterable, Sequence
from itertools import islice, pairwise
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._errors import InputError

Value = Any
"""An int or any other hashable label."""

MOST_AMOUNT = 1_000_000_000  # An automaton holds its amounts in 32 bits.


def whole_number(number: Any, what: str, least: int | None = 0) -> int:
    try:
        whole = operator.index(number)
    except TypeError:
        raise InputError(f"{what} must be a whole number, not {number!r}") from None
    if least is not None and whole < least:
        raise InputError(f"{what} must be at least {least}, not {whole}")
    return whole


def amount(number: Any, what: str) -> int:
    """What lands on one position."""
    if (whole := whole_number(number, what)) > MOST_AMOUNT:
        raise InputError(f"{what} must be at most {MOST_AMOUNT:,}, not {whole:,}")
    return whole


def optional_weight(weight: Any, what: str) -> float | None:
    """A whole weight stays an int, so that costs stay exact."""
    if weight is None:
        return None
    if isinstance(weight, numbers.Real) and not isinstance(weight, bool):
        number = int(weight) if isinstance(weight, numbers.Integral) else float(weight)
        if 0 <= number < math.inf:
            return number
    raise InputError(f"{what} must be a finite number from 0 up, or None, not {weight!r}")


def plain(value: Value) -> Value:
    """NumPy's scalars as Python's, whose arithmetic does not wrap round."""
    return value.item() if isinstance(value, np.number | np.bool_ | np.str_) else value


def items(iterable: Any, what: str, limit: limits.Limit = limits.POSITIONS) -> tuple[Any, ...]:
    """The items of an iterable, which is not read past the limit."""
    if type(iterable) in (list, tuple) and len(iterable) <= limit.most:
        return tuple(iterable)
    if isinstance(iterable, range):
        limit.check(len(iterable[: limit.most + 1]), what)
    if isinstance(iterable, np.ndarray):
        limit.check(len(iterable) if iterable.ndim else 0, what)
        iterable = iterable.tolist()
    if not isinstance(iterable, Iterable):
        raise InputError(f"{what} must be a collection, not {iterable!r}")
    found = tuple(islice(iterable, limit.most + 1))
    limit.check(len(found), what)
    return found


def sequence(values: Any, what: str) -> tuple[Value, ...]:
    found = tuple(map(plain, items(values, what)))
    for position, value in enumerate(found):
        check_label(value, f"{what}, position {position}")
    return found


def check_label(value: Value, where: str) -> None:
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{where}: {value!r} is not hashable, so it cannot be a value") from None
    if isinstance(value, float) and value != value:
        raise InputError(f"{where}: NaN equals nothing, so it cannot be a value")


def value_set(values: Any, what: str) -> frozenset[Value]:
    """A collection of values, or a single one."""
    if type(values) is tuple and not values:
        return frozenset()
    if isinstance(values, str) and len(values) > 1:
        raise InputError(f"{what}: write {{{values!r}}} for one label, set({values!r}) for letters")
    collection = values if isinstance(values, Iterable) else [values]
    return frozenset(sequence(items(collection, what, limits.VALUES), what))


def in_order(values: Iterable[Value]) -> list[Value]:
    """Sorted where that is possible, and otherwise in an order that is the same in every run."""
    try:
        return sorted(values)
    except TypeError:
        return sorted(values, key=lambda value: (type(value).__name__, repr(value)))


def check_ordered(values: Sequence[Value]) -> None:
    """The values, as `in_order` left them, must rise strictly."""
    for low, high in pairwise(() if isinstance(values, range) else values):
        try:
            rises = low < high
        except TypeError:
            rises = False
        if not rises:
            raise InputError(f"the values {low!r} and {high!r} cannot be ordered")
