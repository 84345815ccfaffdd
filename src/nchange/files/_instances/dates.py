"""Which date a text means, given the ward's other dates and its period."""

import contextlib
import datetime
from collections.abc import Iterable

from nchange.files._instances.day_lists import BARE_NUMBER, is_date, items_of
from nchange.files._tables.dates import (
    DateReading,
    Order,
    readings_of,
    weekdays_of,
    words_and_numbers,
)
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.ward import Ward

Span = tuple[datetime.date, datetime.date]
"""A first and a last date."""

_LONGEST_OVER_NEW_YEAR = datetime.timedelta(305)
"""A school year fits. A longer range with no years, as `5 April to 28 March`, is back to front."""
_LEAP_CYCLE = 4


class Dates:
    """Reads 03/04/2027 only where another date of the ward, such as 13/04/2027, shows the order."""

    def __init__(self, cells: Iterable[Cell]) -> None:
        self._evidence: dict[Order, Cell] = {}
        for text, cell in {cell.text: cell for cell in cells}.items():
            for end in (end for item in items_of(text) for end in item if is_date(end)):
                readings = readings_of(end)
                if len(readings) == 1 and (order := readings[0].order):
                    self._evidence.setdefault(order, cell._replace(text=end))
        if len(self._evidence) > 1:
            first, second = self._evidence["day first"], self._evidence["month first"]
            second.fail(
                f"{quoted(second.text)} has the month first, but {quoted(first.text)} at {first} "
                "has the day first"
            )

    def read(self, cell: Cell) -> datetime.date:
        """The date in a cell, which must have its year."""
        if (reading := self._reading(cell)).year is None:
            cell.fail(f"the date {quoted(cell.text)} has no year")
        return reading.in_year()

    def spans(
        self, ends: list[Cell], month_giver: Cell | None, period: Span, *, yearly: Span | None
    ) -> list[Span]:
        """What a date, or a range between two, stands for. A bare number takes the giver's month.

        With no year it is the one in the period, or else the nearest. Unless it names a weekday,
        it is also every one that touches `yearly`.
        """
        found = self._every_year(ends, month_giver, period)
        weekdays = [list(filter(None, map(weekdays_of, words_and_numbers(e.text)))) for e in ends]
        if yearly and not any(weekdays):
            return [span for span in found if not _distance(span, yearly)] or found[:1]
        inside = _inside(found, period)
        nearest, *others = sorted(inside or found, key=lambda span: _distance(span, period))
        if others and not _distance(others[0], period):
            ends[0].fail(f"the date {quoted(ends[0].text)} comes twice in the period; add its year")
        for end, date, named in zip(ends, nearest, weekdays, strict=False):
            if any(date.weekday() not in each for each in named):
                end.fail(f"{quoted(end.text)} has the wrong weekday for {date}")
        return [nearest]

    def _every_year(self, ends: list[Cell], month_giver: Cell | None, period: Span) -> list[Span]:
        """The span in its own year, or if it has none, in each year around the period."""
        first, last = (self._end(end, month_giver) for end in (ends[0], ends[-1]))
        is_whole = all(is_date(end.text) for end in ends)
        wraps = is_whole and (last.month, last.day) < (first.month, first.day)
        year = first.year or (last.year and last.year - wraps)
        around = range(period[0].year - _LEAP_CYCLE, period[1].year + _LEAP_CYCLE)
        found = []
        for each in [year] if year else around:
            with contextlib.suppress(ValueError):  # 29 February
                end = _last_date(last, each + wraps) if ends[1:] else last.in_year(each)
                found.append((first.in_year(each), end))
        text = quoted(" to ".join(end.text for end in ends))
        if not found:
            ends[0].fail(f"expected a date such as 2027-03-04, not {text}")
        start, end = found[0]
        is_guessed = wraps and not (first.year and last.year)
        fits = _inside(found, period)
        if start > end or (is_guessed and end - start > _LONGEST_OVER_NEW_YEAR and not fits):
            ends[0].fail(f"the range {text} ends before it starts")
        return found

    def _end(self, cell: Cell, month_giver: Cell | None) -> DateReading:
        number = BARE_NUMBER.fullmatch(cell.text)
        if number and month_giver and len(number[1]) <= 2:
            return self._reading(month_giver)._replace(day=int(number[1]))
        return self._reading(cell)

    def _reading(self, cell: Cell) -> DateReading:
        if not is_date(cell.text):
            cell.fail(f"expected a date such as 2027-03-04, not {quoted(cell.text)}")
        readings = readings_of(cell.text)
        if len(readings) > 1:
            readings = [r for r in readings if r.order in self._evidence] or readings
        if len(readings) > 1:
            cell.fail(
                f"{quoted(cell.text)} is ambiguous: the day or the month may come first; "
                "write the year first, as in 2027-03-04"
            )
        return readings[0]


def period_of(start: datetime.date, days: int) -> Span:
    """A period's first and last dates."""
    return start, start + datetime.timedelta(days - 1)


def outside(ward: Ward) -> str:
    """The words for a day that is not in the period."""
    first, last = (ward.date(day) or day for day in (0, ward.days - 1))
    return f"outside the period, {first} to {last}"


def _last_date(reading: DateReading, year: int) -> datetime.date:
    """A range up to 29 February runs to the end of that month in every year."""
    if reading == DateReading(None, 2, 29, reading.order):
        return datetime.date(year, 3, 1) - datetime.timedelta(1)
    return reading.in_year(year)


def _inside(spans: list[Span], period: Span) -> list[Span]:
    return [(first, last) for first, last in spans if period[0] <= first and last <= period[1]]


def _distance(span: Span, other: Span) -> int:
    """The days between two spans, or 0 if they overlap."""
    return max(0, (span[0] - other[1]).days, (other[0] - span[1]).days)
