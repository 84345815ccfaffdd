"""Lengths of time and times of day, as planners and spreadsheets write them."""

import datetime
import re
from decimal import Decimal

from nchange.files._notice import notify
from nchange.files._tables.numbers import is_number, may_be_grouped, read_whole_number, to_decimal
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

_DURATION = re.compile(r"([0-9]{1,9})[:h]([0-5][0-9])(?::00(?:\.0+)?)?", re.IGNORECASE)
_UNIT = re.compile(r" ?(h|hrs?|hours?)$", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?P<hour>[0-9]{1,2})(?:h|[:h.]?(?P<minute>[0-5][0-9])(?::00)?)? ?(?:(?P<half>[ap])\.?m?\.?)?",
    re.IGNORECASE,
)
_TIME_RANGE = re.compile(r"(.{1,12}?) ?(?:[-–—]|\bto\b) ?(.{1,12})", re.IGNORECASE)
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
        notify(f"{cell}: {text} hours is read as {hours_cell(round(minutes))}, a decimal fraction")
    return round(minutes)


def read_minutes(cell: Cell) -> int:
    """The minutes in a cell of minutes, which may also hold a duration such as `7:30`."""
    return read_hours(cell) if _DURATION.fullmatch(cell.text) else read_whole_number(cell)


def read_clock(cell: Cell) -> datetime.time:
    """The time of day in a cell."""
    if (time := _clock(cell.text)) is None:
        cell.fail(f"expected a time of day such as 07:30, not {quoted(cell.text)}")
    return time


def time_range(text: str) -> tuple[datetime.time, datetime.time] | None:
    """The two ends of a text such as `08:00-12:00`. `9-5` and `1-5pm` leave too much unsaid."""
    match = _TIME_RANGE.fullmatch(text)
    start, end = map(_clock, match.groups()) if match else (None, None)
    if start is None or end is None or len(re.findall("[ap]", text.lower())) == 1:
        return None
    return (
        None
        if end <= start and len(re.findall("[0-9]", text)) <= 4 and "m" not in text.lower()
        else (start, end)
    )


def hours_cell(minutes: int) -> int | float | str:
    """Hours as a cell shows them best.

    >>> hours_cell(480), hours_cell(450), hours_cell(440)
    (8, 7.5, '7:20')
    """
    hours, rest = divmod(minutes, 60)
    return hours if not rest else minutes / 60 if rest % 15 == 0 else f"{hours}:{rest:02}"


def _clock(text: str) -> datetime.time | None:
    # 0.25 is what a spreadsheet shows for 06:00 in a cell that has lost its format.
    if text.startswith("0.") or not (match := _CLOCK.fullmatch(text)):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    if match["half"]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if match["half"].lower() == "p" else 0)
    return datetime.time(hour % 24, minute) if (hour, minute) <= (24, 0) else None
