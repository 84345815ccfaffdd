"""`weekends`: how many weekends are worked."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from nchange._rules.base import CountingRule
from nchange._rules.matches import Matches
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.shifts import one_for_each
from nchange.roster._constraints.words import counted
from nchange.roster._model.lists import spelt
from nchange.roster._model.ward import SATURDAY, SUNDAY, Ward
from nchange.roster._program import Count


class Weekends(CountRule):
    """Counts the weekends with one of `shifts` on Saturday or Sunday, on the first such day."""

    word = "weekends"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {"Per": "any 2 weeks", "Max": "1", "Notes": "Never two weekends running"}

    def _has(self, line: Line, day: int) -> bool:
        """Whether the day is known to have one of the shifts."""
        return line.has(day, line.ward.listed(self.shifts))

    def _landings(self, line: Line) -> Mapping[int, int]:
        saturdays = line.ward.every(SATURDAY, range(line.first - 1, line.stop))
        found = ([d for d in (day, day + 1) if self._has(line, d)] for day in saturdays)
        return {days[0]: 1 for days in found if days}

    def _says(self, amount: int) -> str:
        if self.shifts:
            return f"has {counted(amount, 'weekend')} with {spelt(self.shifts, ' or ')}"
        return f"works {counted(amount, 'weekend')}"

    def _reach(self, line: Line, days: Sequence[int]) -> int:
        weekdays = ((day, line.ward.weekday(day)) for day in days)
        saturdays = {day - weekday + SATURDAY for day, weekday in weekdays if weekday >= SATURDAY}
        return sum(not (day < line.kept and self._has(line, day)) for day in saturdays)

    def _needs_work(self, ward: Ward) -> bool:
        return None not in ward.listed(self.shifts)

    def _count(self, line: Line, draft: Draft) -> Count:
        """A Sunday counts only after a Saturday that does not."""
        ward, listed = line.ward, line.ward.listed(self.shifts)
        openings = list(ward.every(SATURDAY, draft.free))
        if ward.weekday(line.stop) == SUNDAY and not (
            line.circle or self._has(line, line.stop - 1)
        ):
            openings.append(line.stop)
        terms: list[tuple[CountingRule, frozenset[int] | None]]
        terms = [(one_for_each(listed), self._lands(draft, openings))]
        if others := draft.everything - listed:
            sundays = ward.every(SUNDAY, draft.free)
            terms.append((Matches([others, listed]), self._lands(draft, sundays)))
        return Count(tuple(terms))
