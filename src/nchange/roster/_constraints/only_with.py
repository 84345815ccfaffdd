"""`only with`: people who work only beside certain others."""

from collections.abc import Iterator
from functools import cache
from typing import ClassVar

from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.lists import spelt
from nchange.roster._program import Cells, Source


class OnlyWith(WardRule):
    """Holds if and only if, when one of `who` has one of `shifts`, so has another of `with_`."""

    word = "only with"
    columns = ("Who", "Shifts", "Days", "Weight", "With")
    example: ClassVar = {
        "Who": "Trainee",
        "With": "Senior",
        "Notes": "A trainee works only beside a senior",
    }

    def _misses(self, rota: Rota) -> Iterator[Miss]:
        ward, listed, present = rota.ward, rota.ward.listed(self.shifts), rota.at_work(self.with_)
        companions = {line.number for line in rota.lines(self.with_)}
        whom = f"nobody else of {spelt(self.with_)}" if self.with_ else "nobody else"
        for line in rota.lines(self.who):
            for day in self._within(ward, line.days):
                shift = line.shift(day)
                if shift in listed and present[day, shift] == (line.number in companions):
                    does = f"works {shift}" if shift else "is off"
                    text = f"{does} on {ward.day_name(day)} with {whom}"
                    yield Miss(line.person.id, day, 1, text, day < rota.kept)

    def _describe(self, draft: Draft, source: Source) -> None:
        """The person's cell, less their companions', is at most 0."""
        without = cache(frozenset[int].difference)  # So that a person's rows share one set.
        for line in draft.past.lines(self.who):
            person = frozenset([line.number])
            for shift in sorted(draft.ward.listed(self.shifts), key=str):
                for day in self._within(draft.ward, line.free):
                    people, values, *_ = draft.cells(self.with_, day, frozenset([shift]))
                    terms = Cells(person, values), Cells(without(people, person), values, -1)
                    draft.add_ceiling(day, terms, 0, self.weight, source)
