"""All that Undo takes back, as one value."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from nchange._errors import InputError
from nchange._web.work.file import File
from nchange._web.work.settings import Settings
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._reports.view import View, view_of
from nchange.roster._instance import Instance, Row

Rows = Mapping[str, Row]
Spot = tuple[str, int]
"""A cell of the roster: a person and a day."""


@dataclass(frozen=True, eq=False)
class Document:
    """A ward and its roster.

    Attributes:
        roster: It may have rows, days and codes that the ward has lost, in case they come back.
        before: The roster before the last plan, until its moves are accepted or rejected.
        unread: A roster's table that has an error, or waits for the ward's to be mended.
        notices: What the readers said of the files when they were opened.
    """

    ward_file: File[tuple[Sheet, ...]]
    roster_file: File[Rows]
    tables: WardTables
    settings: Settings
    roster: Rows = field(default_factory=dict)
    pins: frozenset[Spot] = frozenset()
    before: Rows | None = None
    previous: Rows | None = None
    unread: Sheet | None = None
    notices: tuple[str, ...] = ()

    @property
    def ward(self) -> Instance:
        """Raises `InputError` while the tables have an error."""
        ward, error, _ = self.tables.reading
        if ward is None:
            raise InputError(f"mend the ward first: {error and error.message}")
        return ward

    @property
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
        return self.roster != self.roster_file.saved

    def view(self) -> View:
        """Judge the roster."""
        start = None if self.before is None else fitted(self.before, self.ward)
        return view_of(self.ward, self.rows, start=start, **self.terms)


def fitted(roster: Rows, ward: Instance) -> dict[str, Row]:
    """A row for each of the staff, as long as the period. What the ward does not know is off."""
    blank = (None,) * ward.days
    rows = {person.id: (*roster.get(person.id, ()), *blank)[: ward.days] for person in ward.staff}
    return _with_known_shifts(rows, ward)


def with_cells(roster: Rows, cells: Mapping[Spot, str | None], days: int) -> dict[str, Row]:
    """A copy, which shares the rows that stay as they are."""
    edited = {name: list(roster.get(name, ())) for name, _ in cells}
    for (name, day), cell in cells.items():
        edited[name] += [None] * (days - len(edited[name]))
        edited[name][day] = cell
    return {**roster, **{name: tuple(row) for name, row in edited.items()}}


def _with_known_shifts(roster: Rows, ward: Instance) -> dict[str, Row]:
    """A cell loses a role, or a shift, that the ward no longer has."""
    codes = {shift.id for shift in ward.shifts}

    def known(cell: str | None) -> str | None:
        shift, role = ward.split(cell)
        return None if shift not in codes else cell if role in ward.groups else shift

    cells = {cell: known(cell) for cell in set().union(*roster.values())}
    return {name: tuple(map(cells.__getitem__, row)) for name, row in roster.items()}
