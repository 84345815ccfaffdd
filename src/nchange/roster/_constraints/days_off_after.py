"""`days off after`: the rest that follows a run of some shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from nchange._rules.regular import Regular
from nchange.roster._constraints.base import PersonRule
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss
from nchange.roster._constraints.words import counted
from nchange.roster._model.faults import Address
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source


class DaysOffAfter(PersonRule):
    """Holds if and only if at least Min days off follow each run of `shifts`.

    A run is judged if the next worked day is in the period.
    """

    word = "days off after"
    columns = ("Who", "Shifts", "Min", "Weight")
    example: ClassVar = {"Shifts": "N", "Min": "2", "Notes": "Two days off after a run of nights"}

    def _validate(self, ward: Ward, at: Address) -> None:
        self._require_work(ward, at)

    def _misses_of(self, line: Line) -> Iterator[Miss]:
        listed = line.ward.listed(self.shifts)
        for (last, before), (day, shift) in pairwise(line.worked):
            off = day - last - 1
            ends_a_run = before in listed and (off or shift not in listed)
            if day >= 0 and ends_a_run and off < self._least:
                text = (
                    f"works {shift} on {line.ward.day_name(day)}, with {counted(off, 'day')} off "
                    f"after {before}; the minimum is {self._least}"
                )
                yield Miss(line.person.id, day, self._least - off, text, day < line.kept)

    def _describe(self, draft: Draft, source: Source) -> None:
        if self._least:
            super()._describe(draft, source)

    def _describe_for(self, line: Line, draft: Draft, source: Source) -> None:
        step, owed = _OwedDaysStep(line.ward.listed(self.shifts), self._least), 0
        for shift in line.shifts:
            owed, _ = step(owed, shift)
        draft.add_misses(line, [Regular(owed, step)], self.weight, source)


@dataclass(frozen=True)
class _OwedDaysStep:
    """A state is the number of days off that are owed, which is all of them during a run."""

    listed: Listed
    least: int

    def __call__(self, owed: int, shift: str | None) -> tuple[int, int]:
        if shift is None:
            return max(owed - 1, 0), 0
        if shift in self.listed:
            return self.least, 0 if owed == self.least else owed
        return 0, owed
