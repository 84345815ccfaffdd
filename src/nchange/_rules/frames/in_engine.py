"""`Change`, `Smooth` and `Variation` for each group, as one query in the frame's own engine."""

from typing import Any

import narwhals.stable.v2 as nw
from narwhals.dtypes import DType

from nchange._errors import InputError
from nchange._rules.base import CountingRule
from nchange._rules.change import Change
from nchange._rules.columns import Unusual
from nchange._rules.frames.expressions import is_comparable, is_idle, normalised, related
from nchange._rules.frames.log import COUNT, VALUE, Log
from nchange._rules.frames.pairing import ACTIVE, BEFORE, IS_PAIR, paired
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
    log = log.with_columns(**{VALUE: normalised(value, dtype)})
    if (idle_rows := is_idle(value, dtype, idle)) is not None:
        log = log.with_columns(**{ACTIVE: ~idle_rows})
    nulls = log.has_nulls(VALUE)
    has_none = nulls and None not in idle
    if refuses := has_none and relation.needs_order:
        log = _refusing(log, value.is_null(), "a null or NaN cannot be ordered; name None as idle")
    nulls_pair = has_none and not refuses
    log = paired(log, has_idle=idle_rows is not None, carries=rule._carries, nulls_pair=nulls_pair)
    holds = related(relation, nw.col(BEFORE), value, dtype, nulls=nulls_pair)
    return _summed(log, (nw.col(IS_PAIR) & holds).cast(nw.Int32), nw.Int64())


def _steps(rule: Smooth | Variation, log: Log) -> Any:
    dtype, value = log.dtype(VALUE), nw.col(VALUE)
    is_whole = dtype.is_integer() or dtype == nw.Boolean
    if not is_whole and (isinstance(rule, Smooth) or not dtype.is_numeric()):
        needed = "whole numbers" if isinstance(rule, Smooth) else "numbers"
        raise Unusual(f"it takes {needed}, not values of the type {dtype}")
    level = value.cast(_wide_enough(log, dtype)) if is_whole else normalised(value, dtype)
    log = log.with_columns(**{VALUE: level})
    is_refused = value.is_null() | ~value.is_finite() if dtype.is_float() else value.is_null()
    log = _refusing(log, is_refused, f"a value of {type(rule).__name__} must be a finite number")
    log = paired(log, has_idle=False, carries=False, nulls_pair=False)
    step, is_pair = (value - nw.col(BEFORE)).abs(), nw.col(IS_PAIR)
    if isinstance(rule, Smooth):
        is_jump = is_pair & (step > min(rule._tolerance, _LARGEST))
        return _summed(log, is_jump.cast(nw.Int32), nw.Int64())
    return _summed(log, nw.when(is_pair).then(step).otherwise(0), nw.Int64() if is_whole else None)


def _wide_enough(log: Log, dtype: DType) -> DType:
    """No step or sum may wrap round in silence. DuckDB and Spark raise an error of their own."""
    if dtype not in (nw.Int64, nw.UInt64, nw.Int128):
        return nw.Int64()
    if log.is_lazy:
        is_plain = dtype == nw.Int64 and not log.frame.implementation.is_polars()
        return nw.Int64() if is_plain else nw.Int128()
    if len(levels := log.frame[VALUE].drop_nulls()):
        low, high = int(levels.min()), int(levels.max())
        if max(high, (high - low) * len(levels)) > _LARGEST:
            raise Unusual
    return nw.Int64()


def _refusing(log: Log, is_refused: nw.Expr, reason: str) -> Log:
    """A lazy frame notes such rows, for its groups to have no count."""
    if log.is_lazy:
        return log.with_columns(**{_REFUSED: is_refused})
    if len(rows := log.frame.select(is_refused)[VALUE].arg_true()):
        raise InputError(f"the frame, row {rows[0]}: {reason}")
    return log


def _summed(log: Log, amount: nw.Expr, dtype: DType | None) -> Any:
    frame, count = log.frame, nw.col(COUNT)
    columns, sums = [amount.alias(COUNT)], [count.sum()]
    total = count if dtype is None else count.cast(dtype)
    if _REFUSED in frame.collect_schema():
        columns.append(nw.col(_REFUSED))
        sums.append(nw.col(_REFUSED).max())
        total = nw.when(~nw.col(_REFUSED)).then(total)
    groups = frame.select(*log.keys, *columns).group_by(*log.keys, drop_null_keys=False)
    return groups.agg(*sums).select(*log.keys, total.alias(COUNT))
