"""`changes`: how often a person's shift differs from the one before."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import ClassVar

from nchange._rules.change import Change
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import counted
from nchange.roster._model.ward import DaysOff
from nchange.roster._program import Count


def change_days(
    row: Sequence[str | None], days_off: DaysOff, history: Sequence[str | None] = ()
) -> list[int]:
    """The days of a row of shifts, or of roles, on which a change lands."""
    days = list(enumerate([*history, *row], start=-len(history)))
    if days_off == "carry":
        days = [(day, shift) for day, shift in days if shift is not None]
    return [
        day
        for (_, before), (day, shift) in pairwise(days)
        if day >= 0 and before != shift and (days_off == "count" or None not in (before, shift))
    ]


class Changes(CountRule):
    """Counts the changes of shift, each on the later day, as `days_off` says. Roles are ignored."""

    word = "changes"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Per": "week",
        "Max": "1",
        "Weight": "5",
        "Notes": "Each change of shift after the first in a week costs 5",
    }
    _most_a_day = 1

    def _landings(self, line: Line) -> Mapping[int, int]:
        return {line.first + at: 1 for at in change_days(line.shifts, line.days_off)}

    def _says(self, amount: int) -> str:
        return f"has {counted(amount, 'change')}"

    def _count(self, line: Line, draft: Draft) -> Count:
        if line.days_off == "count":
            return Count(((Change("!="), self._lands(draft)),), line.shifts[-1:])
        change = Change("!=", idle={None}, on_idle=line.days_off)
        remembered = line.shifts if line.days_off == "carry" else line.shifts[-1:]
        return Count(((change, self._lands(draft)),), tuple(filter(None, remembered))[-1:])
