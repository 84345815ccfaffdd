"""The days in a ward's tables: dates where the period has a first day, and otherwise numbers."""

import contextlib
import datetime
import re
from typing import NamedTuple

from nchange._errors import InputError
from nchange.files._instances.dates import Dates
from nchange.files._instances.day_lists import BARE_NUMBER, WEEKDAY_GROUPS, is_date, items_of
from nchange.files._instances.notices import notify_at
from nchange.files._tables.dates import readings_of, weekdays_of
from nchange.files._tables.numbers import is_number, may_be_grouped, to_decimal
from nchange.files._tables.table import Cell, Row, Table, heading_key
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted

_MONTH_NAME = re.compile(r"[^\W\d_]{3}")


class Selection(NamedTuple):
    """What a cell names: single days and weekdays, and all the period's days that these give."""

    single: frozenset[int]
    weekdays: frozenset[int]
    days: tuple[int, ...]


class Days:
    """Turns cells into days of the period. Every part of a cell is read, or the cell is refused."""

    def __init__(self, dates: Dates, start: datetime.date | None, length: int) -> None:
        self._dates, self._start, self._length = dates, start, length
        self._known: dict[str, Selection] = {}

    def read(self, cell: Cell) -> Selection:
        """The days in a cell."""
        if cell.text not in self._known:
            self._known[cell.text] = self._selection(cell)
        return self._known[cell.text]

    def _selection(self, cell: Cell) -> Selection:
        if not (items := self._items(cell)):
            cell.fail("the day is missing")
        single, weekdays = set[int](), set[int]()
        for place, item in enumerate(items):
            ends = [cell._replace(text=text) for text in item]
            if named := _weekdays(ends):
                weekdays |= named
                continue
            days = [self._day(end, _month_giver(items, place)) for end in ends]
            if days[0] > days[-1]:
                cell.fail(f"the range {quoted(' to '.join(item))} ends before it starts")
            single.update(range(days[0], days[-1] + 1))
        first = self._start.weekday() if self._start else 0
        weekly = (day for each in weekdays for day in range((each - first) % 7, self._length, 7))
        return Selection(frozenset(single), frozenset(weekdays), tuple(sorted({*single, *weekly})))

    def _items(self, cell: Cell) -> list[tuple[str, ...]]:
        """A comma parts two items, except in `3,0` and in `Thu, 4 March`."""
        if self._start is None:
            if (
                is_number(cell.text)
                and not may_be_grouped(cell.text)
                and (number := to_decimal(cell.text)) == int(number)
            ):
                return [(str(int(number)),)]
            return [item for part in cell.text.split(",") for item in items_of(part.strip())]
        year = f"{self._start.year % 100:02}"
        if re.fullmatch(rf"[^\W\d_]+\.? ?\d\d?(st|nd|rd|th)?, ?{year}", cell.text):
            cell.fail(f"in {quoted(cell.text)}, {year} may be a day or the year; write it in full")
        weekdays = [word for word in re.findall(r"([^\W\d_]+)\.?,", cell.text) if weekdays_of(word)]
        joined = items_of(re.sub(rf"\b({'|'.join(set(weekdays))})\.?,", r"\1 ", cell.text))
        ends = [end for item in joined for end in item]
        if weekdays and len(ends) == len(weekdays) and all(map(is_date, ends)):
            with contextlib.suppress(InputError):
                for end in ends:
                    self._day(cell._replace(text=end), None)
                return joined
        items = items_of(cell.text)
        match items:
            case [(weekday,), (date,)] if weekdays and is_date(date) and not date[:4].isdigit():
                notify_at(cell, f"{quoted(cell.text)} is read as every {weekday}, and {date}")
        return items

    def _day(self, cell: Cell, month_giver: str | None) -> int:
        number = BARE_NUMBER.fullmatch(cell.text)
        if self._start is None:
            if not number and is_date(cell.text):
                cell.fail(f"{quoted(cell.text)} is a date, but the Period table has no first day")
            if not number or int(number[1]) >= self._length:
                cell.fail(
                    f"a day must be a whole number from 0 to {self._length - 1:,}, a range or a "
                    f"weekday, not {quoted(cell.text)}"
                )
            return int(number[1])
        period = self._start, self._start + datetime.timedelta(self._length - 1)
        if number and month_giver and len(number[1]) <= 2:
            date = self._dates.read_within(cell._replace(text=month_giver), *period)
            cell = cell._replace(text=f"{date:%Y-%m}-{int(number[1]):02}")
        elif not is_date(cell.text):
            cell.fail(
                "expected a date such as 2027-03-04, a range such as 20-27 March, or a weekday, "
                f"not {quoted(cell.text)}"
            )
        return (self._dates.read_within(cell, *period) - self._start).days


def day_of(text: str, instance: Instance, option: str) -> int:
    """The one day of the period that an option names, written as in a Day cell."""
    cell = _Option(Row(Table(option, option), 0, []), 0, text.strip())
    selection = Days(Dates([cell]), instance.start_date, instance.days).read(cell)
    if len(selection.days) != 1:
        cell.fail(f"expected one day of the period, not {quoted(text)}")
    return selection.days[0]


class _Option(Cell):
    def __str__(self) -> str:
        return self.row.table.place


def _month_giver(items: list[tuple[str, ...]], place: int) -> str | None:
    """The date that gives its month to the bare numbers of an item: `3, 8-9 May`, `May 3, 8-9`."""
    if own := next(filter(is_date, items[place]), None):
        return own
    later, earlier = (
        next((end for item in side for end in item if not BARE_NUMBER.fullmatch(end)), "")
        for side in (items[place + 1 : place + 32], items[max(0, place - 31) : place][::-1])
    )
    if not (number := BARE_NUMBER.fullmatch(items[place][0])):
        return None
    # In `30, 1 April`, the 30th is not April's.
    if is_date(later) and later[0].isdigit() and _MONTH_NAME.search(later):
        return later if int(number[1]) < readings_of(later)[0].day else None
    follows = is_date(earlier) and earlier[0].isalpha()
    return earlier if follows and int(number[1]) > readings_of(earlier)[0].day else None


def _weekdays(ends: list[Cell]) -> frozenset[int]:
    """The weekdays that an item names, if it names any. A range may run over the weekend."""
    if len(ends) == 1 and (group := WEEKDAY_GROUPS.get(heading_key(ends[0].text))):
        return group
    named = [weekdays_of(end.text) for end in ends]
    if not any(named):
        return frozenset()
    for end, weekdays in zip(ends, named, strict=True):
        if not weekdays:
            end.fail("a range runs from a date to a date, or from a weekday to a weekday")
        if len(weekdays) > 1:
            end.fail(f"{quoted(end.text)} may be either of two weekdays; spell it out")
    first, last = min(named[0]), min(named[-1])
    return frozenset((first + step) % 7 for step in range((last - first) % 7 + 1))
