"""`rest hours`: the time between one shift and the next."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import ClassVar

from nchange._rules.regular import Regular
from nchange.roster._constraints.base import PersonRule
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.not_followed_by import forbid
from nchange.roster._constraints.rota import Miss
from nchange.roster._constraints.words import figure, hours
from nchange.roster._model.faults import Address
from nchange.roster._model.parts import DAY, HOUR
from nchange.roster._model.ward import Ward
from nchange.roster._program import Source


class RestHours(PersonRule):
    """Holds if and only if at least Min hours lie between a shift's end and the next one's start.

    A rest is judged if it follows one of `shifts`, and the later shift is in the period.
    """

    word = "rest hours"
    columns = ("Who", "Shifts", "Min", "Weight")
    example: ClassVar = {"Min": "11", "Notes": "Eleven hours of rest between shifts"}
    in_hours = True

    def _validate(self, ward: Ward, at: Address) -> None:
        ward._require_times((*at, "word"), "'rest hours'")
        self._require_work(ward, at)

    def _step(self, ward: Ward) -> "_RestStep":
        return _RestStep(tuple(ward._spans.items()), ward.listed(self.shifts), self._least)

    def _misses_of(self, line: Line) -> Iterator[Miss]:
        spans, listed = line.ward._spans, line.ward.listed(self.shifts)
        for (last, before), (day, shift) in pairwise(line.worked):
            rest = (day - last) * DAY + spans[shift][0] - spans[before][1]
            if day >= 0 and before in listed and rest < self._least:
                gap = f"{hours(rest)} after" if rest >= 0 else f"{hours(-rest)} before"
                text = (
                    f"starts {shift} on {line.ward.day_name(day)}, {gap} the end of {before}; "
                    f"the minimum rest is {figure(self._least / HOUR)}"
                )
                missed = self._units(self._least - rest)
                yield Miss(line.person.id, day, missed, text, day < line.kept)

    def _describe(self, draft: Draft, source: Source) -> None:
        step = self._step(draft.ward)
        ready = {shift: step(step.earliest, shift)[0] for shift in step.spans}
        pairs = {(a, b) for a in ready for b in ready if step(ready[a], b)[1]}
        if self.weight is None and max(ready.values()) - DAY <= step.earliest:
            forbid(draft, draft.past.lines(self.who), pairs, source)  # A day off is rest enough.
        elif pairs:
            super()._describe(draft, source)

    def _describe_for(self, line: Line, draft: Draft, source: Source) -> None:
        step = self._step(draft.ward)
        ready = step.earliest
        for shift in line.shifts:
            ready, _ = step(ready, shift)
        draft.add_misses(line, [Regular(ready, step)], self.weight, source)


@dataclass(frozen=True)
class _RestStep:
    """A state is the minute of the coming day from which the person is rested."""

    shifts: tuple[tuple[str, tuple[int, int]], ...]
    listed: Listed
    least: int

    @cached_property
    def spans(self) -> dict[str, tuple[int, int]]:
        return dict(self.shifts)

    @cached_property
    def earliest(self) -> int:
        return min(start for start, _ in self.spans.values())

    def __call__(self, ready: int, shift: str | None) -> tuple[int, int]:
        if shift is None:
            return max(ready - DAY, self.earliest), 0
        start, end = self.spans[shift]
        rested = end + self.least - DAY if shift in self.listed else self.earliest
        return max(rested, self.earliest), max(0, -((start - ready) // HOUR))
