"""Which date a text means, given the ward's other dates and its period."""

import contextlib
import datetime
from collections.abc import Iterable

from nchange.files._instances.day_lists import is_date, items_of
from nchange.files._tables.dates import Order, Reading, readings_of, weekdays_of, words_and_numbers
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted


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

    def read_within(self, cell: Cell, first: datetime.date, last: datetime.date) -> datetime.date:
        """The date in a cell. The period settles a year that is left out."""
        reading, dates = self._reading(cell), set()
        for year in range(first.year, last.year + 1):
            with contextlib.suppress(ValueError):  # 29 February
                dates.add(reading.in_year(year))
        inside = [date for date in dates if first <= date <= last]
        if not inside:
            cell.fail(f"{quoted(cell.text)} is outside the period, {first} to {last}")
        if len(inside) > 1:
            cell.fail(f"the date {quoted(cell.text)} comes twice in the period; add its year")
        for weekdays in filter(None, map(weekdays_of, words_and_numbers(cell.text))):
            if inside[0].weekday() not in weekdays:
                cell.fail(f"{quoted(cell.text)} has the wrong weekday for {inside[0]}")
        return inside[0]

    def _reading(self, cell: Cell) -> Reading:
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
