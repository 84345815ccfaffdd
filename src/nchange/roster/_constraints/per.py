"""The Per column: the windows of days in which a count is bounded."""

import calendar
import re
from dataclasses import dataclass
from typing import Literal

from nchange._errors import InputError
from nchange.roster._model.faults import number_fault, quoted, suggestion
from nchange.roster._model.limits import MAX_DAYS
from nchange.roster._model.ward import Ward

EXAMPLES = ("week", "month", "any 7 days", "any 2 weeks")
_ROLLING = re.compile(r"any ([0-9]{1,9}) ?(day|week)s?")


@dataclass(frozen=True)
class Per:
    """Every `length` consecutive days or calendar weeks, or each calendar month.

    >>> Per.parse("Any 5 days"), str(Per("week"))
    (Per(unit='day', length=5), 'week')
    """

    unit: Literal["day", "week", "month"]
    length: int = 1

    def __post_init__(self) -> None:
        if self.unit not in ("day", "week", "month"):
            raise InputError(f"Per counts in 'day', 'week' or 'month', not {quoted(self.unit)}")
        if fault := number_fault(self.length, 1 if self.unit == "month" else MAX_DAYS, least=1):
            raise InputError(f"the number of {self.unit}s in Per {fault}")

    def __str__(self) -> str:
        if self.length > 1:
            return f"any {self.length} {self.unit}s"
        return "any 1 day" if self.unit == "day" else self.unit

    def windows(self, ward: Ward) -> list[range]:
        """Those whose last day, week or month touches the period. They may reach past its ends."""
        if self.unit == "month":
            dates = ((day, date) for day in range(ward.days) if (date := ward.date(day)))
            lengths = {
                day - date.day + 1: calendar.monthrange(date.year, date.month)[1]
                for day, date in dates
            }
            return [range(start, start + length) for start, length in lengths.items()]
        step, first = (7, -ward.weekday(0)) if self.unit == "week" else (1, 0)
        lasts = range(first, ward.days, step)
        return [range(last - (self.length - 1) * step, last + step) for last in lasts]

    @staticmethod
    def parse(text: str) -> "Per":
        """The words of the Rules table: `week`, `month`, `any 5 days` or `any 2 weeks`."""
        words = " ".join(text.casefold().split())
        if words in ("week", "month"):
            return Per("week" if words == "week" else "month")
        if rolling := _ROLLING.fullmatch(words):
            return Per("day" if rolling[2] == "day" else "week", int(rolling[1]))
        number = next(iter(re.findall("[0-9]{1,9}", words)), None)
        near = [f"any {number} days", f"any {number} weeks"] if number else EXAMPLES
        hint = suggestion(words, near) or f"; write {', '.join(map(repr, EXAMPLES))} or the like"
        raise InputError(f"unknown Per {quoted(text)}{hint}")
