"""The days and the people of a roster's grid, with all that is marked on each cell."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nchange.roster._arguments import validate_roster
from nchange.roster._instance import Instance
from nchange.roster._judge.check import change_days
from nchange.roster._judge.report import Report
from nchange.roster._model.ward import SATURDAY, WEEKDAYS, DaysOff, Roster, cell_of
from nchange.roster._result import Move


class Day(NamedTuple):
    """A column. `label` is the day of the month, or the day's number where there are no dates."""

    number: int
    weekday: str
    label: str
    weekend: bool


class Entry(NamedTuple):
    """A person's day, and whether a change lands on it, or a request for it is unmet.

    `broken` has a message for each rule that is broken here.
    """

    shift: str | None
    role: str | None
    leave: bool
    change: bool
    unmet: bool
    broken: Sequence[str]
    moved: Move | None

    @property
    def cell(self) -> str | None:
        return cell_of(self.shift, self.role)

    @property
    def in_words(self) -> str:
        return self.cell or ("leave" if self.leave else "day off")

    @property
    def remarks(self) -> list[str]:
        """What its marks stand for."""
        moved = [f"Was {self.moved.before or 'a day off'}"] if self.moved else []
        return [*self.broken, *moved]


class PersonRow(NamedTuple):
    """A person's days, their changes against their limit, and the rules broken on no one day."""

    name: str
    entries: list[Entry]
    changes: int
    limit: int | None
    broken: Sequence[str]

    @property
    def over_limit(self) -> bool:
        """Whether they have too many changes."""
        return self.limit is not None and self.changes > self.limit


def day_of(instance: Instance, day: int) -> Day:
    date, weekday = instance.date(day), instance.weekday(day)
    return Day(day, WEEKDAYS[weekday][:3], str(date.day if date else day), weekday >= SATURDAY)


def moves(instance: Instance, start: Roster, roster: Roster) -> list[Move]:
    validate_roster(instance, start)
    return [
        Move(person.id, day, *cells)
        for person in instance.staff
        for day, cells in enumerate(zip(start[person.id], roster[person.id], strict=True))
        if cells[0] != cells[1]
    ]


def person_rows(
    instance: Instance,
    roster: Roster,
    report: Report,
    days_off: DaysOff,
    previous: Roster,
    moved: Sequence[Move],
) -> Iterator[PersonRow]:
    unmet = {(r.person, r.day) for r in report.unmet_on_requests + report.unmet_off_requests}
    move_at = {(move.person, move.day): move for move in moved}
    broken: dict[tuple[str, int | None], list[str]] = {}
    for breach in report.broken + report.already_broken:
        for name in breach.people if breach.person is None else [breach.person]:
            broken.setdefault((name, breach.day), []).append(breach.message)
    for person in instance.staff:
        name, cells = person.id, list(map(instance.split, roster[person.id]))
        history = [instance.split(cell)[0] for cell in previous.get(name, ())]
        changes = set(change_days([shift for shift, _ in cells], days_off, history))
        entries = [
            Entry(
                shift=shift,
                role=role,
                leave=shift is None and day in person.leave,
                change=day in changes,
                unmet=(name, day) in unmet,
                broken=broken.get((name, day), ()),
                moved=move_at.get((name, day)),
            )
            for day, (shift, role) in enumerate(cells)
        ]
        limit = report.workloads[name].changes.at_most
        yield PersonRow(name, entries, len(changes), limit, broken.get((name, None), ()))
