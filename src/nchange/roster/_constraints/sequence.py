"""`sequence`: how often some shifts come on consecutive days."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import ClassVar

from nchange._rules.matches import Matches
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft, Listed, too_large
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import counted
from nchange.roster._model.faults import Address, InstanceError
from nchange.roster._model.limits import MAX_PARTIAL_MATCHES, MAX_STEPS
from nchange.roster._model.lists import ShiftList, keep, members, spelt
from nchange.roster._model.ward import Row, Ward
from nchange.roster._program import Count, Source


@dataclass(frozen=True, kw_only=True, repr=False)
class ShiftSequence(CountRule):
    """Counts the matches of `steps` on consecutive days, each on its last. They may overlap.

    Attributes:
        steps: In place of `shifts`, a list of them for each day. `{WORK, OFF}` is any.
        days, weekdays: Where a match may start.
    """

    word = "sequence"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Shifts": "N then off then work",
        "Max": "0",
        "Notes": "Never just one day off after a night",
    }
    _shows_on_a_day = True
    _most_a_day = 1

    steps: Sequence[ShiftList] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        keep(self, "steps", tuple, "a sequence of lists of shifts")
        keep(self, "steps", _each_as_a_set, "a sequence of lists of shifts")

    def _shift_lists(self) -> tuple[ShiftList, ...]:
        return tuple(self.steps)

    def _validate(self, ward: Ward, at: Address) -> None:
        if self.shifts or not 1 <= len(self.steps) <= MAX_STEPS or not all(self.steps):
            cause = f"'sequence' needs from 1 to {MAX_STEPS} steps, such as 'N then off then work'"
            raise InstanceError((*at, "shifts"), cause)

    def _looks_at(self, ward: Ward, day: int) -> bool:
        return super()._looks_at(ward, day - len(self.steps) + 1)

    def _landings(self, line: Line) -> Mapping[int, int]:
        steps = [line.ward.listed(step) for step in self.steps]
        return {
            line.first + stop - 1: 1
            for stop in range(len(steps), len(line.shifts) + 1)
            if _begins(steps, line.shifts[stop - len(steps) : stop])
        }

    def _says(self, amount: int) -> str:
        steps = " then ".join(spelt(step, " or ") for step in self.steps)
        return f"has {counted(amount, 'sequence')} of {steps}"

    def _describe(self, draft: Draft, source: Source) -> None:
        if _has_too_many_states([draft.ward.listed(step) for step in self.steps], draft.everything):
            raise too_large(source, f"its matches overlap in over {MAX_PARTIAL_MATCHES:,} ways")
        super()._describe(draft, source)

    def _count(self, line: Line, draft: Draft) -> Count:
        steps = [line.ward.listed(step) for step in self.steps]
        history = line.shifts[max(0, len(line.shifts) - len(steps) + 1) :]
        while not _begins(steps, history):
            history = history[1:]
        return Count(((Matches(steps), self._lands(draft)),), history)


def _each_as_a_set(steps: Sequence[ShiftList]) -> tuple[ShiftList, ...]:
    return tuple(members([step] if step is None else step) for step in steps)


def _begins(steps: Sequence[Listed], shifts: Row) -> bool:
    return all(shift in step for shift, step in zip(shifts, steps, strict=False))


def _has_too_many_states(steps: Sequence[Listed], values: Listed) -> bool:
    """A state is the set of steps that partial matches have reached, as bits."""
    fits = {sum(1 << at for at, step in enumerate(steps[:-1]) if v in step) for v in values}
    seen, newest = {0}, {0}
    while newest and len(seen) <= MAX_PARTIAL_MATCHES:
        newest = {(state << 1 | 1) & fit for state in newest for fit in fits} - seen
        seen |= newest
    return len(seen) > MAX_PARTIAL_MATCHES
