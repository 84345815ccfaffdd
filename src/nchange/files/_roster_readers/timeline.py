"""The days of a list, which may come in any order, as places in a period."""

import contextlib
import datetime
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nchange.files._roster_readers.calendar import require_labels
from nchange.files._roster_readers.label import DayLabel
from nchange.files._tables.dates import DateReading, Order
from nchange.files._tables.table import Cell
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted

_ORDERS: tuple[Order, ...] = ("day first", "month first")
_WEEK = 7
LONGEST_SILENCE = 6
"""So many days with no shifts may end a list. After more, a roster is taken to be missing."""


class WardPeriod(NamedTuple):
    """The ward that a roster is for, and whether it is the roster that came before.

    One of several previous rosters may end on any day.
    """

    instance: Instance
    previous: bool
    is_one_of_several: bool = False


class Timeline(NamedTuple):
    """The place of each text, the number of days, and the first and last of them in words."""

    places: dict[str, int]
    days: int
    span: str
    first_date: datetime.date | None


def timeline_of(cells: Sequence[Cell], period: WardPeriod | None) -> Timeline:
    """Without a ward, the days run from the first that is listed to the last."""
    cells = list({cell.text: cell for cell in cells}.values())
    labels = require_labels(cells)
    start = period.instance.start_date if period else None
    is_dated = all(label.dates for label in labels)
    numbers = _ordinals(cells, labels, start) if is_dated else _numbers(cells, labels, period)
    low, high = min(numbers), max(numbers)
    first, days = low, high - low + 1
    if period and is_dated and not period.is_one_of_several:
        # Where the ward has no dates its day 0 is a Monday, as is the ordinal 1.
        monday = high + 1 + -high % _WEEK if period.previous else low - (low - 1) % _WEEK
        first = start.toordinal() if start else monday
        if period.previous and first - high - 1 > LONGEST_SILENCE:
            cells[numbers.index(high)].fail("the previous roster ends here, long before the period")
        first, days = (low, first - low) if period.previous else (first, period.instance.days)
    elif period and not period.previous:
        days = period.instance.days
        first = 0 if labels[0].number is None else _first_number(cells[0], low, high, days)
    elif period and not is_dated and labels[0].number is None:
        first, days = 0, _WEEK
    for cell, number in zip(cells, numbers, strict=True):
        if not 0 <= number - first < days:
            where = "not before" if period and period.previous else "outside"
            cell.fail(f"{quoted(cell.text)} is {where} the ward's period")
    ends = (
        str(datetime.date.fromordinal(end)) if is_dated else cells[numbers.index(end)].text
        for end in (low, high)
    )
    places = {cell.text: number - first for cell, number in zip(cells, numbers, strict=True)}
    first_date = datetime.date.fromordinal(first) if is_dated else None
    return Timeline(places, days, " to ".join(ends), first_date)


def _ordinals(cells: list[Cell], labels: list[DayLabel], start: datetime.date | None) -> list[int]:
    """A roster's days lie close together and near the ward's, which shows the order in 01/07."""
    readings = set()
    for order in _ORDERS:
        dates = [[d for d in label.dates if d.order in (None, order)] for label in labels]
        if all(dates):
            readings.add(_in_years([choices[0] for choices in dates], start))
    if not readings:
        cells[0].fail("some of these dates have the day first, and some the month")
    anchor = [start.toordinal()] if start else []
    ranked = sorted((max(*r, *anchor, 0) - min([*r, *anchor]), r) for r in readings)
    if len(ranked) > 1 and ranked[0][0] == ranked[1][0] and len(cells) > 1:
        cells[0].fail("the day or the month may come first; write the year first, as in 2027-03-04")
    return list(ranked[0][1])


def _in_years(dates: list[DateReading], start: datetime.date | None) -> tuple[int, ...]:
    """Dates with no year lie in the twelve months that leave out the longest gap between them."""
    months = sorted({date.month for date in dates})
    first = max(pairwise([months[-1] - 12, *months]), key=lambda pair: pair[1] - pair[0])[1]
    near = start.year if start else min(max(date.year or 0 for date in dates) or 2001, 9000)
    options = []
    for year in (near, near - 1, *range(near + 1, near + 9)):
        with contextlib.suppress(ValueError):  # 29 February needs a leap year.
            options.append(tuple(d.in_year(year + (d.month < first)).toordinal() for d in dates))
    return min(options, key=lambda days: abs(min(days) - start.toordinal()) if start else 0)


def _numbers(cells: list[Cell], labels: list[DayLabel], period: WardPeriod | None) -> list[int]:
    """Day numbers, or the weekdays of a single week."""
    is_numbered = labels[0].number is not None
    for cell, label in zip(cells, labels, strict=True):
        if label.number is None if is_numbered else len(label.weekdays) != 1 or label.number:
            cell.fail(
                f"{quoted(cell.text)} does not say which day it is; write every day as a date"
            )
    if is_numbered:
        return [label.number or 0 for label in labels]
    weekdays = [min(label.weekdays) for label in labels]
    first = period.instance.weekday(0) if period else 6 * (weekdays[0] == 6)
    return [(weekday - first) % _WEEK for weekday in weekdays]


def _first_number(cell: Cell, low: int, high: int, days: int) -> int:
    if low > 0 and high < days:
        cell.fail("the days may be numbered from 0 or from 1; add a row for the first or last day")
    return min(low, 1)
