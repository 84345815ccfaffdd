"""`hours`: the time worked, and credited for leave."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from nchange._rules.total import Total
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import hours
from nchange.roster._model.lists import spelt
from nchange.roster._model.ward import Ward
from nchange.roster._program import Count


class Hours(CountRule):
    """Counts the hours of `shifts`. If that is blank, leave is credited too."""

    word = "hours"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Per": "week",
        "Min": "30",
        "Max": "40",
        "Notes": "From 30 to 40 hours in each week",
    }
    in_hours = True

    def _minutes(self, ward: Ward) -> dict[str, int]:
        listed = ward.listed(self.shifts)
        return {shift.id: int(shift.minutes) for shift in ward.shifts if shift.id in listed}

    def _landings(self, line: Line) -> Mapping[int, int]:
        minutes = self._minutes(line.ward)
        return {day: minutes[shift] for day, shift in line.worked if shift in minutes}

    def _credit(self, line: Line, start: int) -> Mapping[int, int]:
        return {} if self.shifts else line.leave(start)

    def _says(self, amount: int) -> str:
        return f"works {hours(amount)}" + (f" of {spelt(self.shifts)}" if self.shifts else "")

    def _reach(self, line: Line, days: Sequence[int]) -> int:
        return len(days) * max(self._minutes(line.ward).values(), default=0)

    def _needs_work(self, ward: Ward) -> bool:
        return True

    def _count(self, line: Line, draft: Draft) -> Count:
        return Count(((Total(self._minutes(line.ward)), self._lands(draft)),))
