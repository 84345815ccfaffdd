"""Puts beside each row's value the one before it in its group, as each engine does that best."""

from dataclasses import replace
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from nchange._rules.frames.log import ROW, VALUE, Log

ACTIVE, BEFORE, IS_PAIR = "active", "before", "is_pair"


def paired(log: Log, *, has_idle: bool, carries: bool, nulls_pair: bool) -> Log:
    """Adds `BEFORE`, and `IS_PAIR`: whether there is a row before, and neither row is idle.

    Args:
        has_idle: The column `ACTIVE` says which rows are not idle.
        nulls_pair: A row that is not idle may hold a null.
    """
    # Idle rows are set apart and not dropped, or a group that has no others would vanish.
    partition = [*log.keys, ACTIVE] if has_idle and carries else [*log.keys]
    resets = has_idle and not carries
    tie_break = [ACTIVE, VALUE] if resets else [VALUE]
    engine = log.frame.implementation
    if engine.is_pandas():
        log = _by_row_numbers(log, partition, tie_break)
    elif engine.is_pyarrow():
        log = _by_sorting(log, partition, tie_break)
    else:
        log = _by_window(log, partition, tie_break, marks=resets or nulls_pair)
    return log.with_columns(**{IS_PAIR: nw.col(IS_PAIR) & nw.col(ACTIVE)}) if has_idle else log


def _by_window(log: Log, partition: list[str], tie_break: list[str], *, marks: bool) -> Log:
    """A null in `BEFORE` shows where there is no pair, unless a second column `marks` that."""
    frame, order = log.frame, [*log.order, *tie_break] if log.order else None
    if order is None and log.is_lazy:
        frame, order = nw.from_native(frame.to_native().with_row_index(ROW)), [ROW]

    def before(name: str) -> nw.Expr:
        return nw.col(name).shift(1).over(partition, order_by=order)

    if not marks:
        frame = frame.with_columns(before(VALUE).alias(BEFORE))
        return replace(log, frame=frame).with_columns(**{IS_PAIR: ~nw.col(BEFORE).is_null()})
    frame = frame.with_columns(**{IS_PAIR: nw.col(ACTIVE) if ACTIVE in tie_break else nw.lit(True)})
    frame = frame.with_columns(before(VALUE).alias(BEFORE), before(IS_PAIR))
    return replace(log, frame=frame.with_columns(nw.col(IS_PAIR).fill_null(False)))


def _by_row_numbers(log: Log, partition: list[str], tie_break: list[str]) -> Log:
    """pandas would shift whole numbers into floats, so what is shifted is each row's number.

    It sorts by one column several times sooner than by two, so ties are broken only if they occur.
    """
    frame = log.frame.sort(log.order) if log.order else log.frame
    numbers = frame.with_row_index(ROW).select(nw.col(ROW).shift(1).over(partition))[ROW].to_numpy()
    is_first = np.isnan(numbers)
    numbers = np.nan_to_num(numbers, copy=True).astype(np.intp)
    numbers[is_first] = np.flatnonzero(is_first)
    log, earlier = replace(log, frame=frame), frame.select(*tie_break, *log.order)[numbers]
    if log.order and (log.agrees(earlier, log.order).to_numpy() > is_first).any():
        settled = replace(log, frame=frame.sort(*log.order, *tie_break), order=[])
        return _by_row_numbers(settled, partition, tie_break)
    return _beside(log.with_array(IS_PAIR, ~is_first), earlier, tie_break)


def _by_sorting(log: Log, partition: list[str], tie_break: list[str]) -> Log:
    """Arrow has no windows. Its sort is stable."""
    log = replace(log, frame=log.frame.sort(partition + (log.order and log.order + tie_break)))
    earlier = shifted(log.frame)
    is_pair = log.agrees(earlier, partition).to_numpy() & (np.arange(len(earlier)) > 0)
    return _beside(log.with_array(IS_PAIR, is_pair), earlier, tie_break)


def shifted(frame: Any) -> Any:
    """In memory, the row before each. The first has itself, so that no null comes in."""
    return nw.concat([frame[:1], frame[:-1]])


def _beside(log: Log, earlier: Any, columns: list[str]) -> Log:
    is_pair = nw.col(IS_PAIR) & earlier[ACTIVE] if ACTIVE in columns else nw.col(IS_PAIR)
    return log.with_columns(**{BEFORE: earlier[VALUE], IS_PAIR: is_pair})
