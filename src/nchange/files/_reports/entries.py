"""The days and the people of a roster's grid, with all that is marked on each cell."""

import datetime
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from nchange.roster._arguments import validate_roster
from nchange.roster._instance import Instance
from nchange.roster._judge.check import changes_by_person
from nchange.roster._judge.report import Report
from nchange.roster._model.regions import holidays_in
from nchange.roster._model.ward import SATURDAY, WEEKDAYS, DaysOff, Roster, cell_of
from nchange.roster._result import Move


class Day(NamedTuple):
    """A column of the grid.

    Attributes:
        figure: The day of the month, or the day's number where there are no dates.
        holiday: The name of its public holiday, if it is one.
        labels: The planner's own names for it.
    """

    number: int
    weekday: str
    figure: str
    weekend: bool
    holiday: str | None
    labels: Sequence[str]

    @property
    def names(self) -> list[str]:
        """All that it is called, beside its date."""
        return [*filter(None, [self.holiday]), *self.labels]


class Entry(NamedTuple):
    """A person's day, and whether a change lands on it, or a request for it is unmet.

    `broken` has a message for each rule that is broken here.
    """

    shift: str | None
    role: str | None
    leave: bool
    out_of_post: bool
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


def days_of(instance: Instance, count: int) -> list[Day]:
    """The first so many days, which may run past the period."""
    dates = [instance.date(day) for day in range(count)]
    holidays: Mapping[datetime.date, str] = {}
    if instance.holidays and dates[0] and dates[-1]:
        holidays = holidays_in(instance.holidays, range(dates[0].year, dates[-1].year + 1))
    return [
        Day(
            number=day,
            weekday=WEEKDAYS[instance.weekday(day)][:3],
            figure=str(date.day if date else day),
            weekend=instance.weekday(day) >= SATURDAY,
            holiday=holidays.get(date) if date else None,
            labels=[label for label, days in instance.calendar.items() if day in days],
        )
        for day, date in enumerate(dates)
    ]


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
    changed = changes_by_person(instance, roster, days_off, previous)
    for person in instance.staff:
        name, cells = person.id, list(map(instance.split, roster[person.id]))
        changes, post = set(changed[name]), instance.in_post(person)
        entries = [
            Entry(
                shift=shift,
                role=role,
                leave=shift is None and day in person.leave and day in post,
                out_of_post=day not in post,
                change=day in changes,
                unmet=(name, day) in unmet,
                broken=broken.get((name, day), ()),
                moved=move_at.get((name, day)),
            )
            for day, (shift, role) in enumerate(cells)
        ]
        limit = report.workloads[name].changes.at_most
        yield PersonRow(name, entries, len(changes), limit, broken.get((name, None), ()))
