"""Idle values and nulls, in Narwhals. An operand is an expression or a Series, in any engine."""

import datetime
import operator
from collections.abc import Callable, Iterator
from functools import reduce
from numbers import Real
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np
from narwhals.dtypes import DType

from nchange._rules.arguments import Value, in_order

Operand = Any

_FEW = 8  # Up to here, a comparison with each value is quicker than a look-up in a set.
_PYTHON_TYPES: dict[type[DType], type] = {
    nw.String: str,
    nw.Categorical: str,
    nw.Binary: bytes,
    nw.Date: datetime.date,
    nw.Time: datetime.time,
    nw.Duration: datetime.timedelta,
}


def is_comparable(dtype: DType) -> bool:
    """Whether an engine compares such values as Python does."""
    return dtype.is_numeric() or type(dtype) in {*_PYTHON_TYPES, nw.Boolean, nw.Enum, nw.Datetime}


def normalised(value: Operand, dtype: DType) -> Operand:
    """NaN as null, since engines differ on what NaN equals; and floats as wide as Python's."""
    return value.cast(nw.Float64).fill_nan(None) if dtype.is_float() else value


def is_idle(value: Operand, dtype: DType, idle: frozenset[Value]) -> Operand | None:
    """True or false on every row, nulls too; None where no row can be idle."""
    named = list(_of_type(in_order(idle - {None}), dtype))
    tests = [value.is_in(named)] if len(named) > _FEW else [value == each for each in named]
    if not tests:
        return value.is_null() if None in idle else None
    is_named = reduce(operator.or_, tests)
    return value.is_null() | is_named if None in idle else ~value.is_null() & is_named


def _of_type(values: list[Value], dtype: DType) -> Iterator[Value]:
    """Those that such a column can hold. An engine would convert the others, or fail on them."""
    for value in values:
        if isinstance(dtype, nw.Object | nw.Unknown):
            yield value
        elif isinstance(dtype, nw.Enum):
            yield from [value] * (value in dtype.categories)
        elif isinstance(dtype, nw.Boolean):
            yield from [bool(value)] * (value in (0, 1))
        elif isinstance(dtype, nw.Datetime):
            if isinstance(value, datetime.datetime) and bool(value.tzinfo) == bool(dtype.time_zone):
                yield value
        elif dtype.is_numeric():
            yield from _numbers(value, dtype)
        elif isinstance(value, _PYTHON_TYPES[type(dtype)]):
            yield from [value] * (not isinstance(value, datetime.datetime))


def _numbers(value: Value, dtype: DType) -> list[Value]:
    if not (isinstance(value, Real) or hasattr(value, "as_integer_ratio")):
        return []
    if dtype.is_float():
        return [float(value)] * (float(value) == value)
    if dtype.is_decimal():
        return [value]
    ends = np.iinfo(str(dtype).lower().replace("128", "64"))
    return [int(value)] if ends.min <= value <= ends.max and value == int(value) else []


def with_nulls(test: Callable[[Any, Any], Any], a: Operand, b: Operand) -> Operand:
    """`=` or `!=`, where a null equals a null and nothing else."""
    no_a, no_b = a.is_null(), b.is_null()
    either = no_a | no_b
    return (~either & test(a, b)) | (either & test(no_a, no_b))
