"""Pairs each row with the one before it in its group, in the way that suits the engine."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from nchange._engine.arrays import Array
from nchange._rules.frames.expressions import Operand, with_nulls
from nchange._rules.frames.log import COUNT, VALUE, Log, shifted

ACTIVE = "active"
"""Where a frame has this column, a row in which it is false is in no pair."""

_EARLIER, _IS_PAIR = "earlier", "is_pair"

Add = Callable[[Operand, Operand], Operand]
_Lag = Callable[[nw.Expr], nw.Expr]


def with_amounts(log: Log, add: Add, *, nulls_pair: bool = False) -> Log:
    """Adds `COUNT`: what `add` gives on each row's pair, and a null or 0 where it has none.

    With `nulls_pair`, `add` is `=` or `!=`, and a null is a value like any other.
    """
    resets = ACTIVE in log.frame.collect_schema()
    tie_break = [ACTIVE, VALUE] if resets else [VALUE]
    if log.frame.implementation.is_pandas():
        return _in_pandas(log, add, tie_break, nulls_pair)

    def compared(name: str) -> list[nw.Expr]:
        """A pair with a null gives a null, and is then judged by which of its values are null.

        That stays an expression, since one more column would slow the engine's sort by a third.
        """
        both = [nw.col(name), nw.col(name).is_null()][: 1 + nulls_pair]
        return [nw.when(nw.col(ACTIVE)).then(each) for each in both] if resets else both

    earlier: list[nw.Expr]
    if log.frame.implementation.is_polars():
        log = _in_polars(log, tie_break)
        earlier = [nw.when(nw.col(_IS_PAIR)).then(each) for each in compared(_EARLIER)]
    else:
        is_arrow = log.frame.implementation.is_pyarrow()
        log, before = (_by_sorting if is_arrow else _by_window)(log, tie_break)
        earlier = list(map(before, compared(VALUE)))
    amounts = list(map(add, earlier, compared(VALUE)))
    return log.with_columns(**{COUNT: nw.coalesce(amounts) if nulls_pair else amounts[0]})


def _by_window(log: Log, tie_break: list[str]) -> tuple[Log, _Lag]:
    return log, lambda each: each.shift(1).over(*log.keys, order_by=[*log.order, *tie_break])


def _in_polars(log: Log, tie_break: list[str]) -> Log:
    """Adds `_EARLIER` and `_IS_PAIR`. A window would sort again for each expression in it.

    Narwhals cannot sort within a group, so that step is Polars' own.
    """
    import polars as pl

    rows = pl.col(tie_break).sort_by(*log.order, *tie_break) if log.order else pl.col(tie_break)
    together = log.frame.to_native().group_by(*log.keys).agg(rows).explode(tie_break)
    conditions = [pl.col(key).eq_missing(pl.col(key).shift()) for key in log.keys]
    conditions.append(pl.col(ACTIVE).shift() if ACTIVE in tie_break else pl.int_range(pl.len()) > 0)
    paired = {_EARLIER: pl.col(VALUE).shift(), _IS_PAIR: pl.all_horizontal(conditions)}
    return replace(log, frame=nw.from_native(together.with_columns(**paired)))


def _by_sorting(log: Log, tie_break: list[str]) -> tuple[Log, _Lag]:
    """Arrow has no windows. Its sort is stable."""
    order = [*log.order, *tie_break] if log.order else []
    log = replace(log, frame=log.frame.sort(*log.keys, *order))
    in_group = log.agrees(shifted(log.frame), log.keys)
    steps = min(1, len(log.frame))  # Narwhals 2.20 makes a row as it shifts an empty column.
    return log, lambda each: nw.when(in_group).then(each.shift(steps))


def _in_pandas(log: Log, add: Add, tie_break: list[str], nulls_pair: bool) -> Log:
    """Its NaN is no null, and it shifts whole numbers into floats: so row numbers are shifted.

    It sorts by one column several times sooner than by two, so ties are broken only if they occur.
    """
    log = replace(log, frame=_in_order(log)) if log.order else log
    rows, is_pair = _rows_before(log)
    if log.order and (log.agrees(_taken(log, log.order, rows), log.order) & is_pair).any():
        log = replace(log, frame=log.frame.sort(*log.order, *tie_break))
        rows, is_pair = _rows_before(log)
    earlier = _taken(log, tie_break, rows)
    if ACTIVE in tie_break:
        is_pair = is_pair & earlier[ACTIVE] & log.frame[ACTIVE]
    a, b = earlier[VALUE], log.frame[VALUE]
    amount = with_nulls(add, a, b) if nulls_pair else add(a, b)
    return log.with_columns(**{COUNT: is_pair & amount if amount.dtype == nw.Boolean else amount})


def _in_order(log: Log) -> Any:
    """Where there is no null to place, NumPy sorts one column without the copies pandas makes."""
    if len(log.order) == 1:
        if (column := log.native(*log.order)).is_monotonic_increasing:
            return log.frame
        if isinstance(column.dtype, np.dtype) and column.dtype != object and not column.hasnans:
            return log.frame[column.to_numpy().argsort()]
    return log.frame.sort(log.order)


def _rows_before(log: Log) -> tuple[Array, Any]:
    """The number of the row before each in its group, or else its own; and whether there is one."""
    keys = [log.native(name) for name in log.keys]
    numbers = _beside(keys[0], np.arange(len(log.frame)))
    before = numbers.groupby(keys, sort=False, dropna=False, observed=True).shift(fill_value=-1)
    is_pair = before.to_numpy() >= 0
    rows = np.where(is_pair, before, numbers)
    return rows, nw.from_native(_beside(keys[0], is_pair), series_only=True)


def _taken(log: Log, names: list[str], rows: Array) -> dict[str, Any]:
    columns = {name: log.native(name) for name in names}
    return {
        name: nw.from_native(_beside(column, column.array.take(rows)), series_only=True)
        for name, column in columns.items()
    }


def _beside(column: Any, values: Any) -> Any:
    """A pandas Series with the same index, so that nothing has to be aligned."""
    return type(column)(values, column.index, values.dtype, copy=False)
