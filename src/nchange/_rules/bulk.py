"""Counting pairs with NumPy, in a list, an array or a pandas Series.

This only gives the plain checker's answer sooner. Whatever is unusual or wrong is left to it.
"""

import contextlib
import struct
from collections.abc import Callable
from typing import Any

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._rules.arguments import Value
from nchange._rules.columns import Column, Objects, Typed, Unusual, ranks_of
from nchange._rules.relation import Relation

SHORTEST = 64  # Below this, NumPy's calls take longer than the plain checker.
_PACKED_AT_ONCE = 4096  # As arguments of one call.
_EXACT_IN_A_FLOAT = 2**53
_NUMBER = int, float, np.integer, np.floating

# Beside our own signal, what values raise when they cannot be joined, added or compared.
_UNUSUAL = Unusual, TypeError, ArithmeticError, NotImplementedError


def count_related(
    values: Any, relation: Relation, idle: frozenset[Value], carries: bool
) -> int | None:
    """The neighbours on which one of the six comparisons holds."""
    try:
        return _count(_column(values, idle, relation.needs_order), relation.test, carries)
    except _UNUSUAL:
        return None


def count_jumps(values: Any, tolerance: int) -> int | None:
    """The neighbours, both whole numbers, that differ by more than the tolerance."""

    def is_jump(a: Array, b: Array) -> Mask:
        gap = np.maximum(a, b)
        gap -= np.minimum(a, b)  # It may wrap round, but without its sign it is right.
        return np.asarray(gap.view(f"u{gap.itemsize}") > tolerance)

    is_coded = hasattr(getattr(values, "dtype", None), "categories")
    with contextlib.suppress(*_UNUSUAL):
        column = _column(np.asarray(values) if is_coded else values, frozenset(), ordered=True)
        if isinstance(column, Typed) and column.values.dtype.kind in "iu":
            return _count(column, is_jump, carries=False)
    return None


def _count(column: Column, test: Callable[[Any, Any], Any], carries: bool) -> int:
    count: int | np.intp = 0
    last = None
    for start, (keys, idle) in column.blocks():
        if idle is None:
            count += np.count_nonzero(test(keys[:-1], keys[1:]))
            last = start + len(keys) - 1
        elif not carries:
            with np.errstate(invalid="ignore"):
                count += np.count_nonzero(test(keys[:-1], keys[1:]) > (idle[:-1] | idle[1:]))
        elif len(places := np.flatnonzero(~idle)):
            active = keys.take(places, mode="clip")
            count += np.count_nonzero(test(active[:-1], active[1:]))
            if places[0] and last is not None:  # A pair spans the blocks.
                count += bool(test(column.values[last], column.values[start + places[0]]))
            last = start + places[-1]
    return int(count)


def _column(values: Any, idle: frozenset[Value], ordered: bool) -> Column:
    is_list = type(values) in (list, tuple, str)
    if not (is_list or getattr(values, "ndim", None) == 1) or len(values) < SHORTEST:
        raise Unusual
    if is_list:
        numbers = _numbers(values)
        return Objects(values, idle, ordered) if numbers is None else Typed(numbers, idle)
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


def _from_pandas(array: Any, idle: frozenset[Value], ordered: bool) -> Column:
    if hasattr(array, "categories"):
        ranks = np.array(ranks_of(array.categories.tolist(), idle, ordered), int)
        has_gaps = array.codes.min() < 0
        if has_gaps and None not in idle:
            raise Unusual
        if ordered and (np.diff(ranks[ranks >= 0]) < 0).any():
            table = np.append(ranks, -1).astype(array.codes.dtype)
            return Typed(table.take(array.codes), frozenset([-1]))
        return Typed(
            array.codes, frozenset(np.flatnonzero(ranks < 0).tolist() + [-1] * int(has_gaps))
        )
    kind = getattr(array.dtype, "numpy_dtype", None)
    if kind is None or kind.kind not in "biuf" or array.dtype.name == kind.name:
        return _column(np.asarray(array), idle, ordered)
    if (gaps := np.asarray(array.isna())).any():
        return Typed(array.to_numpy(kind, na_value=kind.type(0)), idle, gaps)
    return Typed(array.to_numpy(kind), idle)
