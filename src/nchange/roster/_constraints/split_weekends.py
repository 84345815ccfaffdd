"""`split weekends`: how many weekends have just one day worked."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from nchange._rules.matches import Matches
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import counted
from nchange.roster._model.ward import SUNDAY
from nchange.roster._program import Count


class SplitWeekends(CountRule):
    """Counts, on the Sunday, the weekends with just one day worked, where both days are known."""

    word = "split weekends"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Max": "0",
        "Weight": "10",
        "Notes": "Working just one day of a weekend costs 10",
    }
    _shows_on_a_day = True

    def _landings(self, line: Line) -> Mapping[int, int]:
        sundays = line.ward.every(SUNDAY, range(line.first + 1, line.stop))
        return {day: 1 for day in sundays if bool(line.shift(day - 1)) != bool(line.shift(day))}

    def _says(self, amount: int) -> str:
        return f"has {counted(amount, 'split weekend')}"

    def _reach(self, line: Line, days: Sequence[int]) -> int:
        return sum(line.ward.weekday(day) == SUNDAY for day in days)

    def _count(self, line: Line, draft: Draft) -> Count:
        ward, work, off = line.ward, line.ward.listed(), {None}
        sundays = self._lands(draft, ward.every(SUNDAY, draft.free))
        saturday = line.shifts[-1:] if ward.weekday(line.stop) == SUNDAY else ()
        history = tuple(shift and ward.shifts[0].id for shift in saturday)
        return Count(((Matches([work, off]), sundays), (Matches([off, work]), sundays)), history)
