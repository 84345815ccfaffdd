"""`role changes`: how often a person's role differs from the last that they had."""

from collections.abc import Mapping
from typing import ClassVar

from nchange._rules.change import Change
from nchange.roster._constraints.changes import change_days
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import counted
from nchange.roster._program import Count, role_of


class RoleChanges(CountRule):
    """Counts the changes of role, each on the later day, passing over days with no role."""

    word = "role changes"
    columns = ("Who", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {"Max": "1", "Notes": "Nobody changes role more than once"}
    _most_a_day = 1

    def _landings(self, line: Line) -> Mapping[int, int]:
        return {line.first + at: 1 for at in change_days(line.roles, "carry")}

    def _says(self, amount: int) -> str:
        return f"has {counted(amount, 'change')} of role"

    def _count(self, line: Line, draft: Draft) -> Count:
        last = tuple(filter(None, line.roles))[-1:]
        return Count(((Change("!=", idle={None}), self._lands(draft)),), last, role_of)
