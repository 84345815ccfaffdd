"""Counting pairs with NumPy, in a list, an array, or a column of pandas, Polars or Arrow.

This only gives the plain checker's answer sooner. Whatever is unusual or wrong is left to it.
"""

import contextlib
import struct
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._rules.arguments import Value
from nchange._rules.columns import Column, Landings, Objects, Typed, Unusual, ranks_of
from nchange._rules.frames import series
from nchange._rules.frames.categories import Coded, coded, order_of
from nchange._rules.relation import Relation

SHORTEST = 64  # Below this, NumPy's calls take longer than the plain checker.
_PACKED_AT_ONCE = 4096  # As arguments of one call.
_EXACT_IN_A_FLOAT = 2**53
_NUMBER = int, float, np.integer, np.floating


def related(
    values: Any, relation: Relation, idle: frozenset[Value], carries: bool
) -> Iterator[Landings]:
    """The neighbours on which one of the six comparisons holds."""
    if (column := _column(values, idle, relation.needs_order)) is not None:
        return _landings(column, relation.test, carries)
    from nchange._rules.frames import comparing

    native = values if series.is_polars(values) else series.in_arrow(values)
    return comparing.landings(native, relation, idle, carries, reads_null=native is values)


def steps(values: Any, *, whole: bool) -> Iterator[Landings]:
    """The sizes of the steps between numbers: whole ones, or else any that are finite."""
    _check_length(values)
    if (found := coded(values)) is not None:
        if found.codes.min() < 0 or (numbers := _numbers(found.labels)) is None:
            raise Unusual
        values = numbers[found.codes]
    column = _column(values, frozenset(), ordered=True)
    if not isinstance(column, Typed) or column.values.dtype.kind not in (
        "biu" if whole else "biuf"
    ):
        raise Unusual
    return _landings(column, _step, carries=False)


def _step(a: Array, b: Array) -> Array:
    if a.dtype.kind == "b":
        return np.asarray(a != b).view(np.uint8)
    if a.dtype.kind == "f":
        with np.errstate(all="ignore"):
            size = np.subtract(a, b, dtype=float)
        if not np.isfinite(np.abs(size, out=size).max(initial=0)):
            raise Unusual
        return np.asarray(size)
    size = np.maximum(a, b)
    size -= np.minimum(a, b)  # It may wrap round, but without its sign it is right.
    return np.asarray(size.view(f"u{size.itemsize}"))


def _landings(column: Column, add: Callable[[Any, Any], Any], carries: bool) -> Iterator[Landings]:
    last = None
    for start, (keys, idle) in column.blocks():
        if idle is None:
            yield Landings(start, None, add(keys[:-1], keys[1:]))
            last = start + len(keys) - 1
        elif not carries:
            with np.errstate(invalid="ignore"):
                counted = add(keys[:-1], keys[1:]) > (idle[:-1] | idle[1:])
            yield Landings(start, None, counted)
        elif len(places := np.flatnonzero(~idle)):
            if places[0] and last is not None:  # A pair spans the blocks.
                a, b = (column.values[at : at + 1][0] for at in (last, start + places[0]))
                yield Landings(start, places[:1], np.array([add(a, b)], bool))
            active = keys.take(places, mode="clip")
            yield Landings(start, places[1:], add(active[:-1], active[1:]))
            last = start + places[-1]


def _check_length(values: Any) -> None:
    is_flat = type(values) in (list, tuple, str) or getattr(values, "ndim", None) == 1
    is_column = is_flat or series.is_polars(values) or series.is_arrow(values)
    if not is_column or len(values) < SHORTEST:
        raise Unusual


def _column(values: Any, idle: frozenset[Value], ordered: bool) -> Column | None:
    """None for a column that only Polars or Arrow can read in place."""
    _check_length(values)
    if type(values) in (list, tuple, str):
        numbers = _numbers(values)
        return Objects(values, idle, ordered) if numbers is None else Typed(numbers, idle)
    if (found := coded(values)) is not None:
        return _from_codes(values, found, idle, ordered)
    if (native := values if series.is_polars(values) else series.in_arrow(values)) is not None:
        if series.has_plain_numbers(native):
            return Typed(series.Slices(native), idle)
        with_gaps = series.numbers_and_gaps(native) if None in idle else None
        return with_gaps and Typed(with_gaps[0], idle, with_gaps[1])
    if hasattr(values, "isna"):
        return _from_pandas(getattr(values, "array", values), idle, ordered)
    if not isinstance(values, np.ndarray):
        raise Unusual
    array = np.asarray(values)
    if np.any(gaps := getattr(values, "mask", False)):
        return Typed(array, idle, np.asarray(gaps))
    return Objects(array, idle, ordered) if array.dtype == object else Typed(array, idle)


def _numbers(values: Any) -> Array | None:
    """A list of whole numbers, or of floats, as an array."""
    if not isinstance(values[0], _NUMBER):
        return None
    pack = _pack_floats if isinstance(values[0], float | np.floating) else _pack_ints
    parts = []
    with contextlib.suppress(TypeError, struct.error), np.errstate(all="ignore"):
        for start in range(0, len(values), _PACKED_AT_ONCE):
            part = values[start : start + _PACKED_AT_ONCE]
            if not isinstance(sum(part), _NUMBER):  # Packed, highspy's variable would be its index.
                raise Unusual
            parts.append(pack(part))
        return np.concatenate(parts)
    return None


def _pack_ints(part: Any) -> Array:
    try:
        return np.frombuffer(bytearray(part), np.uint8)
    except ValueError:
        return np.frombuffer(struct.Struct(f"{len(part)}q").pack(*part), np.int64)


def _pack_floats(part: Any) -> Array:
    floats = np.frombuffer(struct.Struct(f"{len(part)}d").pack(*part))
    if np.fmax.reduce(np.abs(floats)) >= _EXACT_IN_A_FLOAT:
        raise TypeError("an int among them may have been rounded")
    return floats


def _from_codes(column: Any, found: Coded, idle: frozenset[Value], ordered: bool) -> Column:
    """The codes themselves are the keys, unless they rank the labels wrongly."""
    codes, labels = found
    has_gaps = codes.min() < 0
    if has_gaps and None not in idle and not series.is_arrow(column):
        raise Unusual
    order = order_of([column]) if ordered else None
    ranks = np.array(ranks_of([*labels, None] if has_gaps else labels, idle, ordered, order), int)
    active = ranks[ranks >= 0]
    if (np.diff(active if ordered else np.sort(active)) <= 0).any():
        table = ranks.astype(np.min_scalar_type(-1 - len(ranks)))
        return Typed(table.take(codes), frozenset([-1] if len(active) < len(ranks) else []))
    idle_codes = np.flatnonzero(ranks < 0).tolist()
    return Typed(codes, frozenset(code if code < len(labels) else -1 for code in idle_codes))


def _from_pandas(array: Any, idle: frozenset[Value], ordered: bool) -> Column | None:
    kind = getattr(array.dtype, "numpy_dtype", None)
    if kind is None or kind.kind not in "biuf" or array.dtype.name == kind.name:
        return _column(np.asarray(array), idle, ordered)
    if (gaps := np.asarray(array.isna())).any():
        return Typed(array.to_numpy(kind, na_value=kind.type(0)), idle, gaps)
    return Typed(array.to_numpy(kind), idle)
