"""The Per column: the windows of days in which a count is bounded."""

import calendar
import datetime
import math
import re
from dataclasses import dataclass, field
from typing import Literal, get_args

from nchange._errors import InputError
from nchange.roster._model.faults import number_fault, quoted, suggestion
from nchange.roster._model.limits import MAX_DAYS
from nchange.roster._model.ward import Ward

Unit = Literal["day", "week", "month", "year"]

EXAMPLES = ("week", "2 weeks", "4 weeks", "month", "year", "any 7 days", "any 2 weeks")
_UNITS: dict[str, Unit] = {unit: unit for unit in get_args(Unit)}
_SEVERAL = re.compile(r"(any )?([0-9]{1,9}) ?(day|week)s?")


@dataclass(frozen=True)
class Per:
    """Every `length` consecutive days or calendar weeks, or each calendar month or year.

    >>> Per.parse("Any 5 days"), str(Per("week")), Per.parse("fortnight")
    (Per(unit='day', length=5), 'week', Per(unit='week', length=2, in_blocks=True))

    Attributes:
        in_blocks: The weeks are taken in blocks that do not overlap, counted from the week in
            which the period starts.
    """

    unit: Unit
    length: int = 1
    in_blocks: bool = field(default=False, kw_only=True)

    def __post_init__(self) -> None:
        if self.unit not in get_args(Unit):
            raise InputError(
                f"Per counts in 'day', 'week', 'month' or 'year', not {quoted(self.unit)}"
            )
        longest = MAX_DAYS if self.unit in ("day", "week") else 1
        if fault := number_fault(self.length, longest, least=1):
            raise InputError(f"the number of {self.unit}s in Per {fault}")
        if self.in_blocks and self.unit != "week":
            raise InputError(f"Per takes only weeks in blocks, not {self.unit}s")
        object.__setattr__(self, "in_blocks", bool(self.in_blocks and self.length > 1))

    def __repr__(self) -> str:
        in_blocks = ", in_blocks=True" if self.in_blocks else ""
        return f"Per(unit={self.unit!r}, length={self.length!r}{in_blocks})"

    def __str__(self) -> str:
        if self.length > 1:
            return f"{'' if self.in_blocks else 'any '}{self.length} {self.unit}s"
        return "any 1 day" if self.unit == "day" else self.unit

    def windows(self, ward: Ward) -> list[range]:
        """Those whose last day, week, block, month or year touches the period.

        They may reach past its ends. If the roster repeats, they are those that end in the period,
        and its blocks start wherever they will in some later period.
        """
        if self.unit in ("month", "year"):
            found, day = [], 0
            while day < ward.days and (date := ward.date(day)):
                found.append(self._around(day, date))
                day = found[-1].stop
            return found
        step, first = (7, -ward.weekday(0)) if self.unit == "week" else (1, 0)
        size = self.length * step
        if self.in_blocks:
            step = size if ward.repeats == "no" else math.gcd(size, ward.days)
        last_stop = ward.days + step - 1 if ward.repeats == "no" else ward.days
        return [range(stop - size, stop) for stop in range(first + step, last_stop + 1, step)]

    def _around(self, day: int, date: datetime.date) -> range:
        """The month or year of a day."""
        if self.unit == "month":
            before, length = date.day - 1, calendar.monthrange(date.year, date.month)[1]
        else:
            before, length = (
                (date - date.replace(month=1, day=1)).days,
                365 + calendar.isleap(date.year),
            )
        return range(day - before, day - before + length)

    @staticmethod
    def parse(text: str) -> "Per":
        """The words of the Rules table: `week`, `fortnight`, `4 weeks`, `any 5 days` and so on."""
        words = " ".join(text.casefold().split())
        if words in ("week", "month", "year"):
            return Per(_UNITS[words])
        several = _SEVERAL.fullmatch("2 weeks" if words == "fortnight" else words)
        if several and (several[1] or several[3] == "week"):
            return Per(_UNITS[several[3]], int(several[2]), in_blocks=not several[1])
        number = next(iter(re.findall("[0-9]{1,9}", words)), None)
        with_number = [f"any {number} days", f"any {number} weeks", f"{number} weeks"]
        near = with_number if number else ["fortnight", *EXAMPLES]
        hint = suggestion(words, near) or f"; write {', '.join(map(repr, EXAMPLES))} or the like"
        raise InputError(f"unknown Per {quoted(text)}{hint}")
