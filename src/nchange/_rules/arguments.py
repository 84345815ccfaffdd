"""The argument checks that the rules share."""

import math
import numbers
import operator
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice, pairwise, starmap
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._rules.frames import series
from nchange._rules.labels import PLAIN, is_missing, is_of_a_solver, unknown
from nchange._rules.labels import check_label as check_label

Value = Any
"""An int or any other hashable label."""

MOST_AMOUNT = 1_000_000_000  # An automaton holds its amounts in 32 bits.


def whole_number(number: Any, what: str, least: int | None = 0) -> int:
    if type(number) is not int and is_of_a_solver(number):
        raise InputError(f"{what} must be a whole number, not a solver's {type(number).__name__}")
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
    is_scalar = isinstance(value, np.number | np.bool_ | np.str_)
    return value.item() if is_scalar and value == value else value  # NaT would become None.


def items(iterable: Any, what: str, limit: limits.SizeLimit = limits.POSITIONS) -> tuple[Any, ...]:
    """The items of an iterable, which is not read past the limit."""
    if type(iterable) in (list, tuple) and len(iterable) <= limit.most:
        return tuple(iterable)
    iterable = series.unwrapped(iterable)
    if series.is_polars(iterable) or series.is_arrow(iterable):
        limit.check(len(iterable), what)
        return tuple(series.listed(iterable))
    if isinstance(iterable, range):
        limit.check(len(iterable[: limit.most + 1]), what)
    if isinstance(iterable, np.ndarray):
        limit.check(len(iterable) if iterable.ndim else 0, what)
        iterable = _listed(iterable)
    if hasattr(type(iterable), "columns"):
        raise InputError(
            f"{what}: a {type(iterable).__name__} is a table, and would be read by its columns. "
            "Pass one column, as in table[name], or its rows, as in table.to_numpy()"
        )
    if not isinstance(iterable, Iterable):
        raise InputError(f"{what} must be a collection, not {iterable!r}")
    found = tuple(islice(iterable, limit.most + 1))
    limit.check(len(found), what)
    return found


def _listed(array: Array) -> Any:
    """`tolist` alone would turn a gap into None, which is a value."""
    if array.ndim > 1 and (hasattr(array, "mask") or array.dtype.kind in "mM"):
        return list(map(_listed, array))
    gaps = np.isnat(np.asarray(array)) if array.dtype.kind in "mM" else False
    if array.dtype.names is None:
        gaps = gaps | getattr(array, "mask", False)
    listed = array.tolist()
    for position in np.flatnonzero(gaps) if array.ndim else ():
        listed[position] = array[position]
    return listed


def in_sequence(iterable: Any, what: str) -> tuple[Any, ...]:
    """The items of a collection that has an order, and gives its items, not their keys."""
    if (kind := type(iterable)) not in (list, tuple, str):
        # Pyomo's indexed variables give their indices. Its sets, which say `isordered`, are values.
        if is_of_a_solver(iterable) and hasattr(kind, "keys") and not hasattr(kind, "isordered"):
            raise unknown(iterable, what)
        if isinstance(iterable, Mapping):
            raise InputError(
                f"{what}: a {kind.__name__} would be read by its keys; pass its .values()"
            )
        if isinstance(iterable, set | frozenset) and len(iterable) > 1:
            raise InputError(f"{what}: a {kind.__name__} has no order; pass a list")
    return items(iterable, what)


def sequence(values: Any, what: str, *, gaps: bool = False) -> tuple[Value, ...]:
    """Values in their order. With `gaps`, a missing one is read as None."""
    found = in_sequence(values, what)
    if PLAIN.issuperset(map(type, found)):
        return found

    def read(position: int, value: Value) -> Value:
        if type(value) in PLAIN or (type(value) is float and value == value):
            return value
        if series.library(value) == "pyarrow" and hasattr(value, "as_py"):
            value = value.as_py()
        if gaps and is_missing(value):
            return None
        check_label(value, f"{what}, position {position}")
        return plain(value)

    return tuple(starmap(read, enumerate(found)))


def value_set(values: Any, what: str, *, gaps: bool = False) -> frozenset[Value]:
    """A collection of values, or a single one."""
    if type(values) is tuple and not values:
        return frozenset()
    if isinstance(values, str) and len(values) > 1:
        raise InputError(f"{what}: write {{{values!r}}} for one label, set({values!r}) for letters")
    is_one = not isinstance(values, Iterable) or (
        getattr(values, "ndim", None) == 0 and is_missing(values)
    )
    found = items([values] if is_one else values, what, limits.VALUES)
    return frozenset(sequence(found, what, gaps=gaps))


def in_order(values: Iterable[Value]) -> list[Value]:
    """Sorted where that is possible, and otherwise in an order that is the same in every run."""
    try:
        return sorted(values)
    except TypeError:
        return sorted(values, key=lambda value: (type(value).__name__, repr(value)))


def is_rising(values: Iterable[Value]) -> bool:
    try:
        return all(starmap(operator.lt, pairwise(values)))
    except TypeError:
        return False


def check_ordered(values: Sequence[Value]) -> None:
    """The values, as `in_order` left them, must rise strictly."""
    if not isinstance(values, range) and not is_rising(values):
        low, high = next(pair for pair in pairwise(values) if not is_rising(pair))
        raise InputError(f"the values {low!r} and {high!r} cannot be ordered")
