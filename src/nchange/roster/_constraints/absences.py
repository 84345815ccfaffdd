"""The rows of Days off that take a whole day, with or without Hours."""

from collections.abc import Collection, Iterator

from nchange.roster._constraints.base import Clause, Finding, own_breach
from nchange.roster._constraints.draft import DAY_OFF, Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Rota
from nchange.roster._constraints.words import runs_of, span
from nchange.roster._program import Source


class Absences(Clause):
    """Holds if and only if nobody works on one of their days off, or of their leave."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        for line in rota.lines():
            for days, source in _absences(line):
                what = "a day of leave" if source.rule == "leave" else "a day off"
                for day in days:
                    if shift := line.shift(day):
                        text = f"works {shift} on {rota.ward.day_name(day)}, {what}"
                        yield own_breach(source, line, day, text)

    def _compile(self, draft: Draft) -> None:
        for line in draft.past.lines():
            for days, source in _absences(line):
                draft.restrict(line, days, draft.indices(DAY_OFF), source)


def _absences(line: Line) -> Iterator[tuple[range, Source]]:
    """Each run of days that one row of the ward gives."""
    person = line.person
    kinds: list[tuple[str, str, Collection[int]]]
    kinds = [("days_off", "Day off", person.days_off), ("leave", "Leave", person.leave)]
    for rule, heading, days in kinds:
        by_place: dict[str, list[int]] = {}
        for day in sorted(days):
            by_place.setdefault(person.day_places.get((rule, day), ""), []).append(day)
        for place, placed in by_place.items():
            for run in runs_of(placed):
                yield run, Source(rule, f"{heading}: {span(line.ward, run)}", place)
