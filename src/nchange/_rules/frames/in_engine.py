"""`Change`, `Smooth` and `Variation` for each group, as one query in the frame's own engine."""

from dataclasses import replace
from functools import partial
from typing import Any

import narwhals.stable.v2 as nw
from narwhals.dtypes import DType

from nchange._errors import InputError
from nchange._rules.base import CountingRule
from nchange._rules.change import Change
from nchange._rules.columns import Unusual
from nchange._rules.frames.expressions import Operand, is_comparable, is_idle, normalised
from nchange._rules.frames.log import COUNT, VALUE, Log
from nchange._rules.frames.pairing import ACTIVE, with_amounts
from nchange._rules.smooth import Smooth
from nchange._rules.variation import Variation

_REFUSED = "refused"
_LARGEST = 2**63 - 1


def counts(rule: CountingRule, log: Log) -> Any:
    """A frame with the keys and `COUNT`. Where it raises `Unusual`, that says why."""
    if isinstance(rule, Change) and rule._relation.symbol:
        return _changes(rule, log)
    if isinstance(rule, Smooth | Variation):
        return _steps(rule, log)
    raise Unusual(
        "only Change with one of the six comparisons, Smooth and Variation can. "
        "Collect the frame first"
    )


def _changes(rule: Change, log: Log) -> Any:
    relation, idle, value = rule._relation, rule._idle, nw.col(VALUE)
    if ranked := log.ranked(VALUE, idle, relation.needs_order):
        log, idle = ranked, frozenset([-1] if idle else [])
    dtype = log.dtype(VALUE)
    is_opaque = dtype == nw.Object or (dtype == nw.Unknown and log.is_lazy)
    if not (is_comparable(dtype) or is_opaque):
        raise Unusual(f"its engine does not compare values of the type {dtype} as Python does")
    # Not every engine can order bools.
    level = value.cast(nw.Int8) if dtype == nw.Boolean else normalised(value, dtype)
    if (idle_rows := is_idle(normalised(value, dtype), dtype, idle)) is not None:
        log = log.with_columns(**{ACTIVE: ~idle_rows})
    log = log.with_columns(**{VALUE: level})
    has_none, refused = None not in idle and log.has_nulls(VALUE), None
    if has_none and relation.needs_order:
        refused = _refused(log, value.is_null(), "a null cannot be ordered; name None as idle")
    count = partial(
        with_amounts, add=relation.test, nulls_pair=has_none and not relation.needs_order
    )
    if idle_rows is None or not rule._carries:
        return _counts(count(log), refused)
    active = count(replace(log, frame=log.frame.filter(nw.col(ACTIVE)).drop(ACTIVE)))
    # A group that has only idle rows is still a group. Their ACTIVE is false, and so sums to 0.
    left_out = log.frame.select(*log.keys, nw.col(ACTIVE).alias(COUNT)).filter(~nw.col(COUNT))
    nothing = None if refused is None else nw.lit(False)
    parts = _sums(active, refused), _sums(replace(log, frame=left_out), nothing)
    return _counts(
        replace(log, frame=nw.concat(parts)), None if refused is None else nw.col(_REFUSED)
    )


def _steps(rule: Smooth | Variation, log: Log) -> Any:
    dtype, value = log.dtype(VALUE), nw.col(VALUE)
    is_whole = dtype.is_integer() or dtype == nw.Boolean
    if not is_whole and (isinstance(rule, Smooth) or not dtype.is_numeric()):
        needed = "whole numbers" if isinstance(rule, Smooth) else "numbers"
        raise Unusual(f"it takes {needed}, not values of the type {dtype}")
    log = log.with_columns(**{VALUE: normalised(value, dtype)})
    is_refused = value.is_null() | ~value.is_finite() if dtype.is_float() else value.is_null()
    refused = _refused(log, is_refused, f"a value of {type(rule).__name__} must be a finite number")

    wide = _wide_enough(log, dtype)

    def add(a: Operand, b: Operand) -> Operand:
        step = (a.cast(wide) - b.cast(wide) if is_whole else a - b).abs()
        return step > min(rule._tolerance, _LARGEST) if isinstance(rule, Smooth) else step

    return _counts(with_amounts(log, add), refused, is_whole=is_whole)


def _wide_enough(log: Log, dtype: DType) -> DType:
    """A type in which no step or sum of whole numbers wraps round in silence."""
    if dtype not in (nw.Int64, nw.UInt64, nw.Int128):
        return nw.Int64()
    if log.is_lazy:  # DuckDB and Spark raise an error of their own on an overflow.
        is_checked = dtype == nw.Int64 and not log.frame.implementation.is_polars()
        return nw.Int64() if is_checked else nw.Int128()
    if rows := len(log.frame):
        low, high = int(log.frame[VALUE].min()), int(log.frame[VALUE].max())
        if max(high, (high - low) * rows) > _LARGEST:
            raise Unusual
    return nw.Int64()


def _refused(log: Log, is_refused: nw.Expr, reason: str) -> nw.Expr | None:
    """A frame in memory is refused now. Of a lazy one, these rows' groups are to have no count."""
    if log.is_lazy:
        return is_refused
    if len(rows := log.frame.select(is_refused)[VALUE].arg_true()):
        raise InputError(f"the frame, row {rows[0]}: {reason}")
    return None


def _counts(log: Log, refused: nw.Expr | None, *, is_whole: bool = True) -> Any:
    sums = _sums(log, refused, is_whole=is_whole)
    if refused is None:
        return sums
    return sums.select(*log.keys, nw.when(~nw.col(_REFUSED)).then(nw.col(COUNT)).alias(COUNT))


def _sums(log: Log, refused: nw.Expr | None, *, is_whole: bool = True) -> Any:
    """Each group's amounts added up, and whether any of its rows is refused."""
    frame, count = log.frame, nw.col(COUNT)
    sums_bools = not log.is_lazy or frame.implementation.is_polars()
    if not sums_bools and frame.collect_schema()[COUNT] == nw.Boolean:
        frame = frame.with_columns(count.cast(nw.Int32))
    sums = [count.sum()]
    if refused is not None:
        frame = frame.with_columns(refused.alias(_REFUSED))
        sums.append(nw.col(_REFUSED).max())
    frame = frame.group_by(*log.keys, drop_null_keys=False).agg(sums)
    return frame.with_columns(count.cast(nw.Int64)) if is_whole else frame
