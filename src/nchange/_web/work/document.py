"""All that Undo takes back, as one value."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from nchange._errors import InputError
from nchange._web.work.file import File
from nchange._web.work.settings import Settings
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._reports.view import View, view_of
from nchange.roster._instance import Instance, Roster, Row

Spot = tuple[str, int]
"""A cell of the roster: a person and a day."""


class SavedRoster(NamedTuple):
    """What a roster's file holds."""

    rows: Roster
    first_day: datetime.date | None = None


@dataclass(frozen=True, eq=False)
class Document:
    """A ward and its roster.

    Attributes:
        roster: It may have rows, days and codes that the ward has lost, in case they come back.
        before: The roster before the last plan, until its moves are accepted or rejected.
        as_opened: The roster that its file held when it was opened, which staff may already have.
        unread: A roster's table that has an error, or waits for the ward's to be mended.
        notices: What the readers said of the files when they were opened.
    """

    ward_file: File[tuple[Sheet, ...]]
    roster_file: File[SavedRoster]
    tables: WardTables
    settings: Settings
    roster: Roster = field(default_factory=dict)
    pins: frozenset[Spot] = frozenset()
    before: Roster | None = None
    as_opened: Roster | None = None
    previous: Roster | None = None
    unread: Sheet | None = None
    notices: tuple[str, ...] = ()

    @property
    def ward(self) -> Instance:
        """Raises `InputError` while the tables have an error."""
        ward, error, _ = self.tables.reading
        if ward is None:
            raise InputError(f"mend the ward first: {error and error.message}")
        return ward

    @cached_property
    def rows(self) -> dict[str, Row]:
        """The roster as it is shown, judged and saved."""
        return fitted(self.roster, self.ward)

    @property
    def terms(self) -> dict[str, Any]:
        """The keywords that `check`, `plan` and `stand_ins` share."""
        settings = self.settings
        return {
            "max_changes": settings.max_changes,
            "days_off": settings.days_off,
            "change_cost": settings.change_cost,
            "from_day": min(settings.from_day, self.ward.days - 1),
            "previous": self.previous and _with_known_shifts(self.previous, self.ward),
        }

    @property
    def ward_is_unsaved(self) -> bool:
        return self.tables.sheets != self.ward_file.saved

    @property
    def roster_is_unsaved(self) -> bool:
        saved = self.roster_file.saved
        if self.unread or self.tables.reading.ward is None:
            return self.roster != saved.rows
        if self.roster_file.stamp is None:
            return any(map(any, self.rows.values()))
        return saved != self.as_saved

    @property
    def as_saved(self) -> SavedRoster:
        return SavedRoster(self.rows, self.ward.start_date)

    def view(self) -> View:
        """Judge the roster."""
        start = None if self.before is None else fitted(self.before, self.ward)
        return view_of(self.ward, self.rows, start=start, memory=self.tables.judged, **self.terms)


def fitted(roster: Roster, ward: Instance) -> dict[str, Row]:
    """A row for each of the staff, as long as the period. What the ward does not know is off."""
    rows = {person.id: tuple(roster.get(person.id, ())) for person in ward.staff}
    rows = {name: row[: ward.days] + (None,) * (ward.days - len(row)) for name, row in rows.items()}
    return _with_known_shifts(rows, ward)


def with_cells(roster: Roster, cells: Mapping[Spot, str | None], days: int) -> Roster:
    """A copy, which shares the rows that stay as they are."""
    edited = {name: list(roster.get(name, ())) for name, _ in cells}
    for (name, day), cell in cells.items():
        edited[name] += [None] * (days - len(edited[name]))
        edited[name][day] = cell
    return {**roster, **{name: tuple(row) for name, row in edited.items()}}


def _with_known_shifts(roster: Roster, ward: Instance) -> dict[str, Row]:
    """A cell loses a role, or a shift, that the ward no longer has."""
    codes = {shift.id for shift in ward.shifts}

    def known(cell: str | None) -> str | None:
        shift, role = ward.split(cell)
        return None if shift not in codes else cell if role in ward.groups else shift

    lost = {cell for cell in set().union(*roster.values()) if known(cell) != cell}
    return {
        name: tuple(row if lost.isdisjoint(row) else map(known, row))
        for name, row in roster.items()
    }
