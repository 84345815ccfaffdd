"""`apart`: people who are not to work the same shift."""

from collections.abc import Iterator
from typing import ClassVar

from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.lists import spelt
from nchange.roster._program import Source


class Apart(WardRule):
    """Holds if and only if at most Max of `who`, or one, have the same one of `shifts` on a day."""

    word = "apart"
    columns = ("Who", "Shifts", "Days", "Max", "Weight")
    example: ClassVar = {"Who": "Ann, Ben", "Notes": "Ann and Ben never work the same shift"}
    blank_max = 1

    @property
    def _together(self) -> int:
        return self._most or 0

    def _misses(self, rota: Rota) -> Iterator[Miss]:
        ward, lines, listed = rota.ward, rota.lines(self.who), rota.ward.listed(self.shifts)
        for day in self._within(ward, range(ward.days)):
            on_shift: dict[str | None, list[str]] = {}
            for line in lines:
                if line.has(day, listed):
                    on_shift.setdefault(line.shift(day), []).append(line.person.id)
            for shift, names in on_shift.items():
                if (over := len(names) - self._together) > 0:
                    text = (
                        f"{spelt(names, ' and ')} {'are' if len(names) > 1 else 'is'} "
                        f"{f'on {shift}' if shift else 'off'} on {ward.day_name(day)}; "
                        f"at most {self._together} of them may be"
                    )
                    yield Miss(None, day, over, text, day < rota.kept, tuple(names))

    def _describe(self, draft: Draft, source: Source) -> None:
        if len(draft.ward.people(self.who)) > self._together:
            for shift in sorted(draft.ward.listed(self.shifts), key=str):
                for day in self._within(draft.ward, draft.free):
                    terms = (draft.cells(self.who, day, frozenset([shift])),)
                    draft.add_ceiling(day, terms, self._together, self.weight, source)
