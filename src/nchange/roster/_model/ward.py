"""A ward without its Rules table: what the rules themselves can ask about it."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import Literal

from nchange.roster._model.faults import Address, InstanceError, quoted
from nchange.roster._model.lists import OFF, WORK, ShiftList, Who, members
from nchange.roster._model.parts import DAY, Cover, Person, Request, Shift, TimeRange

Row = tuple[str | None, ...]
"""One person's cell on each day: a shift such as `E`, with a role `E/Cook`, or None for off."""

Roster = Mapping[str, Sequence[str | None]]
"""A row for each person, by ID."""

DaysOff = Literal["carry", "reset", "count"]
"""Whether the last shift carries over days off, is forgotten, or a day off is a value itself."""

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SATURDAY, SUNDAY = 5, 6


def cell_of(shift: str | None, role: str | None = None) -> str | None:
    """A roster's cell."""
    return shift if role is None else f"{shift}/{role}"


@dataclass(frozen=True)
class Ward:
    days: int
    shifts: tuple[Shift, ...]
    staff: tuple[Person, ...]
    _: KW_ONLY
    cover: tuple[Cover, ...] = ()
    on_requests: tuple[Request, ...] = ()
    off_requests: tuple[Request, ...] = ()
    start_date: datetime.date | None = None

    def weekday(self, day: int) -> int:
        """The day of the week, from 0 for Monday to 6 for Sunday."""
        return (day + (self.start_date.weekday() if self.start_date else 0)) % 7

    def date(self, day: int) -> datetime.date | None:
        """The date of a day, where the instance has dates."""
        return self.start_date + datetime.timedelta(int(day)) if self.start_date else None

    def day_name(self, day: int) -> str:
        """A day as messages name it: `Tue 2027-03-02`, or `day 1` where there are no dates."""
        date = self.date(day)
        return f"{WEEKDAYS[date.weekday()][:3]} {date}" if date else f"day {day}"

    def every(self, weekday: int, days: range) -> range:
        """Those of the days that fall on this day of the week."""
        return days[(weekday - self.weekday(days.start)) % 7 :: 7]

    def people(self, who: Who = ()) -> tuple[Person, ...]:
        """Those whom some names and groups stand for. A person's name comes before a group's."""
        words = members(who)
        if words not in self._people:
            groups = words - self._names
            self._people[words] = tuple(
                person
                for person in self.staff
                if not words or person.id in words or not groups.isdisjoint(person.groups)
            )
        return self._people[words]

    def listed(self, shifts: ShiftList = ()) -> frozenset[str | None]:
        """The shift IDs that a list stands for, with None for a day off. Blank is `WORK`."""
        key = shifts if isinstance(shifts, str | frozenset) else members(shifts)
        if key not in self._listed:
            words = members(shifts) or frozenset([WORK])
            named = frozenset(None if word is OFF else word for word in words - {WORK})
            self._listed[key] = named | self._work if WORK in words else named
        return self._listed[key]

    def split(self, cell: str | None) -> tuple[str | None, str | None]:
        """A cell's shift and role. The ward's own codes come first, even with a slash in them.

        A cell that starts with no shift of the ward comes back whole.
        """
        if cell is None or cell in self._work:
            return cell, None
        cuts = [(cell[:at], cell[at + 1 :]) for at, char in enumerate(cell[:-1]) if char == "/"]
        fitting = [(shift, role) for shift, role in reversed(cuts) if shift in self._work]
        return min(fitting, key=lambda cut: cut[1] not in self.groups, default=(cell, None))

    @cached_property
    def groups(self) -> frozenset[str]:
        """Every group that somebody is in."""
        return frozenset().union(*(person.groups for person in self.staff))

    @cached_property
    def roles(self) -> Mapping[str, tuple[str, ...]]:
        """For each shift, the roles that the cover asks for on it."""
        asked = {(cover.shift, cover.role) for cover in self.cover if cover.role is not None}
        found: dict[str | None, set[str]] = {}
        for when, role in asked:
            for shift in self._during(when) if isinstance(when, TimeRange) else self.listed(when):
                found.setdefault(shift, set()).add(role)
        return {shift.id: tuple(sorted(found.get(shift.id, ()))) for shift in self.shifts}

    @cached_property
    def _listed(self) -> dict[ShiftList, frozenset[str | None]]:
        return {}

    @cached_property
    def _people(self) -> dict[frozenset[str], tuple[Person, ...]]:
        return {}

    @cached_property
    def _spans(self) -> Mapping[str, tuple[int, int]]:
        return {shift.id: shift.times.span for shift in self.shifts if shift.times}

    @cached_property
    def _work(self) -> frozenset[str]:
        return frozenset(shift.id for shift in self.shifts)

    @cached_property
    def _names(self) -> frozenset[str]:
        return frozenset(person.id for person in self.staff)

    def _require_times(self, at: Address, what: str) -> None:
        for shift in self.shifts:
            if not shift.times:
                cause = f"{what} needs the Start and End of every shift"
                raise InstanceError(at, f"{cause}, and {quoted(shift.id)} has none")

    def _during(self, times: TimeRange) -> frozenset[str | None]:
        opens, closes = times.span
        return frozenset(
            shift
            for shift, (start, end) in self._spans.items()
            if any(start + day < closes and opens < end + day for day in (-DAY, 0, DAY))
        )
