"""Lengths of time and times of day, as planners and spreadsheets write them."""

import re
from decimal import Decimal

from nchange.files._instances.notices import notify_at
from nchange.files._tables.clock import ClockTime, clock_of
from nchange.files._tables.numbers import is_number, may_be_grouped, read_whole_number, to_decimal
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_SHIFT_MINUTES

_DURATION = re.compile(r"([0-9]{1,9})[:h]([0-5][0-9])(?::00(?:\.0+)?)?", re.IGNORECASE)
_UNIT = re.compile(r" ?(h|hrs?|hours?)$", re.IGNORECASE)
# 7.33 stands for 7:20, which no decimal fraction gives exactly.
_ROUNDING_MINUTES = Decimal("0.3")


def read_hours(cell: Cell) -> int:
    """The minutes in a cell of hours: `7.5`, `7,5` or `7:30`."""
    if duration := _DURATION.fullmatch(cell.text):
        return 60 * int(duration[1]) + int(duration[2])
    if not is_number(text := _UNIT.sub("", cell.text)) or to_decimal(text) < 0:
        cell.fail(f"expected hours such as 7.5 or 7:30, not {quoted(cell.text)}")
    if may_be_grouped(text):
        cell.fail(f"{quoted(cell.text)} may be thousands or a fraction; write it as 1720 or 1:45")
    minutes = 60 * to_decimal(text)
    if abs(minutes - round(minutes)) > _ROUNDING_MINUTES:
        cell.fail(f"{quoted(cell.text)} hours is no whole number of minutes; write it like 7:20")
    if re.search("[.,](15|30|45)$", text):
        notify_at(cell, f"{text} hours is read as {hours_cell(round(minutes))}, a decimal fraction")
    return round(minutes)


def read_daily_hours(cell: Cell) -> int:
    """The minutes that a shift, or a day of leave, counts for."""
    if (minutes := read_hours(cell)) > MAX_SHIFT_MINUTES:
        cell.fail(
            f"a shift's minutes must be at most {MAX_SHIFT_MINUTES:,}, and so must a day's leave; "
            f"this is {cell.text} hours, so if it is minutes, write {hours_cell(minutes // 60)}"
        )
    return minutes


def read_minutes(cell: Cell) -> int:
    """The minutes in a cell of minutes, which may also hold a duration such as `7:30`."""
    return read_hours(cell) if _DURATION.fullmatch(cell.text) else read_whole_number(cell)


def read_clock(cell: Cell) -> ClockTime:
    """The time of day in a cell."""
    # 0.25 is what a spreadsheet shows for 06:00 in a cell that has lost its format.
    if cell.text.startswith("0.") or (clock := clock_of(cell.text)) is None:
        cell.fail(f"expected a time of day such as 07:30, not {quoted(cell.text)}")
    return clock


def hours_cell(minutes: int) -> int | float | str:
    """Hours as a cell shows them best.

    >>> hours_cell(480), hours_cell(450), hours_cell(440)
    (8, 7.5, '7:20')
    """
    hours, rest = divmod(minutes, 60)
    return hours if not rest else minutes / 60 if rest % 15 == 0 else f"{hours}:{rest:02}"
