"""The days in a ward's tables: dates where the period has a first day, and otherwise numbers."""

import contextlib
import datetime
import re
from collections.abc import Iterable
from typing import NoReturn

from nchange._errors import InputError
from nchange.files._instances.dates import Dates, outside, period_of
from nchange.files._instances.day_lists import (
    BARE_NUMBER,
    WEEKDAY_GROUPS,
    DayList,
    is_date,
    items_of,
    sides_of,
)
from nchange.files._instances.headings import EVERY_DAY, EXCEPT
from nchange.files._instances.likeness import Vocabulary
from nchange.files._instances.notices import notify_at
from nchange.files._instances.selection import NamedDays, Selection
from nchange.files._tables.dates import readings_of, weekdays_of
from nchange.files._tables.numbers import is_number, may_be_grouped, to_decimal
from nchange.files._tables.table import Cell, Row, Table, heading_key
from nchange.roster._model.day_words import HOLIDAYS, MONTHLY, WEEKDAYS
from nchange.roster._model.faults import nearest, quoted, suggestion
from nchange.roster._model.ward import Ward

YEAR_BEFORE = -366
"""The day from which a label, or an exception, repeats what has no year of its own."""

_SLIP = 0.75
"""How like `except` a word must be to be taken for an attempt at it."""
_MONTH_NAME = re.compile(r"[^\W\d_]{3}")


class Days:
    """Reads the Day cells of a ward. Every part of a cell is read, or the cell is refused."""

    def __init__(self, dates: Dates, ward: Ward, labels: Iterable[str] = ()) -> None:
        self.ward, self._dates, self._start = ward, dates, ward.start_date
        self._labels = Vocabulary("label", sorted({*ward.labels, *labels}))
        self._known: dict[tuple[str, bool], Selection] = {}
        self._in_period: dict[Selection, list[int]] = {}

    def read(self, cell: Cell, *, yearly: bool = False) -> Selection:
        """What a cell names. If `yearly`, and always after `except`, `1 May` comes every year."""
        if (key := (cell.text, yearly)) not in self._known:
            first, *excepted = sides_of(cell, self._labels)
            if excepted and not (first.words or first.rest.text):
                first = first._replace(rest=cell._replace(text=EVERY_DAY))
            named = self._terms(first, yearly=yearly)
            self._known[key] = Selection(named, *(self._terms(s, yearly=True) for s in excepted))
        return self._known[key]

    def in_period(self, selection: Selection) -> list[int]:
        """Its days in the period, in order."""
        if selection not in self._in_period:
            self._in_period[selection] = selection.days(self.ward)
        return self._in_period[selection]

    def _terms(self, side: DayList, *, yearly: bool) -> NamedDays:
        cell, items = side.rest, self._items(side.rest, yearly=yearly)
        if not items and not side.words:
            cell.fail("the day is missing")
        if not self._start and (monthly := side.words - self._labels.ids.keys()):
            cell.fail(f"{quoted(min(monthly))} needs the period's First day")
        runs, weekdays = set[range](), set[int]()
        for place, item in enumerate(items):
            ends = [cell._replace(text=text) for text in item]
            if named := _weekdays(ends):
                weekdays |= named
            else:
                runs.update(self._runs(ends, _month_giver(items, place), yearly=yearly))
        return NamedDays(frozenset(runs), frozenset(weekdays), side.words)

    def _items(self, cell: Cell, *, yearly: bool) -> list[tuple[str, ...]]:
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
        date, _, last = map(str.strip, cell.text.rpartition(","))
        if yearly and date and weekdays_of(last) and is_date(cell.text):
            cell = cell._replace(text=f"{last}, {date}")  # The order makes no difference.
        weekdays = [word for word in re.findall(r"([^\W\d_]+)\.?,", cell.text) if weekdays_of(word)]
        weekday_and_comma = re.compile(rf"\b({'|'.join(set(weekdays))})\.?,")
        joined = items_of(weekday_and_comma.sub(r"\1 ", cell.text))
        ends = [end for item in joined for end in item]
        if weekdays and len(ends) == len(weekdays) and all(map(is_date, ends)):
            with contextlib.suppress(InputError):
                for end in ends:
                    self._runs([cell._replace(text=end)], None, yearly=False)
                if yearly and any(readings_of(end)[0].year is None for end in ends):
                    advice = "for every such weekday too, put a semicolon after it"
                    notify_at(cell, f"{quoted(ends[0])} is read as one day; {advice}")
                return joined
        if yearly and weekdays:  # `except Sunday, 25 December`
            return items_of(weekday_and_comma.sub(r"\1;", cell.text))
        items = items_of(cell.text)
        match items:
            case [(weekday,), (date,)] if weekdays and is_date(date) and not date[:4].isdigit():
                notify_at(cell, f"{quoted(cell.text)} is read as every {weekday}, and {date}")
        return items

    def _runs(self, ends: list[Cell], month_giver: str | None, *, yearly: bool) -> list[range]:
        """The days of a date, of a day's number, or of a range."""
        if (start := self._start) is None:
            first, last = self._number(ends[0]), self._number(ends[-1])
            if first > last:
                ends[0].fail(f"the range '{first} to {last}' ends before it starts")
            return [range(first, last + 1)]
        for end in ends:
            if not is_date(end.text) and not (month_giver and BARE_NUMBER.fullmatch(end.text)):
                self._refuse(end, "expected a date such as 2027-03-04, a range such as 20-27 March")
        period = period_of(start, self.ward.days)
        reach = start + datetime.timedelta(YEAR_BEFORE), period[1].replace(month=12, day=31)
        giver = ends[0]._replace(text=month_giver) if month_giver else None
        spans = self._dates.spans(ends, giver, period, yearly=reach if yearly else None)
        return [range((first - start).days, (last - start).days + 1) for first, last in spans]

    def _number(self, cell: Cell) -> int:
        number = BARE_NUMBER.fullmatch(cell.text)
        if not number and is_date(cell.text):
            cell.fail(f"{quoted(cell.text)} is a date, but the Period table has no first day")
        if not number:
            last = self.ward.days - 1
            self._refuse(cell, f"a day must be a whole number from 0 to {last:,}, a range")
        return int(number[1])

    def _refuse(self, cell: Cell, expected: str) -> NoReturn:
        if heading_key(cell.text) == heading_key(HOLIDAYS):
            cell.fail(f"{quoted(cell.text)} needs a region in Period's Holidays, or Calendar rows")
        known = [
            *self._labels.ids,
            HOLIDAYS,
            EVERY_DAY,
            "Weekdays",
            "Weekends",
            *WEEKDAYS,
            *MONTHLY,
        ]
        words = cell.text.casefold().split()
        if any(w in ("not", "but") or nearest(w, [EXCEPT, "excluding"], _SLIP) for w in words):
            hint = f"; to take days out, write {quoted(EXCEPT)}"
        elif ordinal := re.match(r"(?:fifth|5th) (?=\D+$)", cell.text, re.IGNORECASE):
            hint = suggestion(f"last {cell.text[ordinal.end() :]}", MONTHLY)
        else:
            hint = suggestion(cell.text, self._labels.ids if cell.text[0].isdigit() else known)
        cell.fail(f"{expected}, a weekday or a label, not {quoted(cell.text)}{hint}")


def day_of(text: str, instance: Ward, option: str) -> int:
    """The one day of the period that an option names, written as in a Day cell."""
    cell = _Option(Row(Table(option, option), 0, []), 0, text.strip())
    selection = Days(Dates([cell]), instance).read(cell)
    if selection.lies_outside(period := range(instance.days)):
        cell.fail(f"{quoted(text)} is {outside(instance)}")
    if len(days := selection.days(instance)) != 1 or selection.runs_past(period):
        cell.fail(f"expected one day of the period, not {quoted(text)}")
    return days[0]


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
