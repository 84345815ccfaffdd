"""A ward without its Rules table: what the rules themselves can ask about it."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import product
from typing import Literal

from nchange.roster._model.day_words import HOLIDAYS, MONTHLY, SATURDAY, SUNDAY, WEEKDAYS, falls_on
from nchange.roster._model.faults import Address, InstanceError, quoted, require_known
from nchange.roster._model.limits import MAX_DAYS, MAX_DISTANCE
from nchange.roster._model.lists import OFF, WORK, ShiftList, Who, members
from nchange.roster._model.parts import DAY, Cover, Person, Request, Shift, TimeRange
from nchange.roster._model.regions import holidays_in

__all__ = ["SATURDAY", "SUNDAY", "WEEKDAYS", "DaysOff", "Roster", "Row", "Ward", "cell_of"]

Row = tuple[str | None, ...]
"""One person's cell on each day: a shift such as `E`, with a role `E/Cook`, or None for off."""

Roster = Mapping[str, Sequence[str | None]]
"""A row for each person, by ID."""

DaysOff = Literal["carry", "reset", "count"]
"""Whether the last shift carries over days off, is forgotten, or a day off is a value itself."""

Repeats = Literal["no", "yes", "rotating"]
"""What follows a row's last day: nothing known, its own first day, or the next row's."""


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
    repeats: Repeats = "no"
    calendar: Mapping[str, Collection[int]] = field(default_factory=dict)
    holidays: str | None = None
    time_zone: str | None = None

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle may lack the field that has no default on the class."""
        self.__dict__.update({"calendar": {}, **state})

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

    def days_named(self, word: str) -> frozenset[int]:
        """The days of a label, of a weekday, or of a word such as `first Monday` or `last Friday`.

        They reach back 2,000 days before the period, for the sake of earlier rosters.

        Raises:
            InputError: If the word is unknown.
        """
        self._require_day_word(("calendar",), word)
        return self._days_of(frozenset([word]))

    def in_post(self, person: Person) -> range:
        """The days from their first to their last, which may reach far outside the period."""
        first = -MAX_DISTANCE if person.first_day is None else person.first_day
        return range(first, (MAX_DISTANCE if person.last_day is None else person.last_day) + 1)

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
    def labels(self) -> frozenset[str]:
        """The names that the ward has for days: its calendar's, and with a region, `Holidays`."""
        return frozenset([*self.calendar, *([HOLIDAYS] if self.holidays else [])])

    @cached_property
    def public_holidays(self) -> Mapping[int, str]:
        """The name of each of the region's holidays in the period, in order of their days."""
        return {day: name for day, name in self._holidays.items() if 0 <= day < self.days}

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
            for shift in frozenset().union(*self._about(when).values()):
                found.setdefault(shift, set()).add(role)
        return {shift.id: tuple(sorted(found.get(shift.id, ()))) for shift in self.shifts}

    @cached_property
    def _holidays(self) -> Mapping[int, str]:
        if not self.holidays or not (start := self.start_date):
            return {}
        first, last = (start + datetime.timedelta(day) for day in (-MAX_DAYS, self.days - 1))
        found = holidays_in(self.holidays, range(first.year, last.year + 1))
        return {(date - start).days: name for date, name in sorted(found.items())}

    @cached_property
    def _named_days(self) -> dict[frozenset[int | str], frozenset[int]]:
        return {}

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

    def _wrapped(self, day: int) -> int:
        """If the roster repeats, the day of the period that this one is a repeat of."""
        return day if self.repeats == "no" else day % self.days

    def _days_of(self, items: frozenset[int | str]) -> frozenset[int]:
        """All the days that some numbers and words stand for."""
        if items not in self._named_days:
            found = (self._find_days(item) if isinstance(item, str) else [item] for item in items)
            self._named_days[items] = frozenset().union(*found)
        return self._named_days[items]

    def _find_days(self, word: str) -> Collection[int]:
        days = range(-MAX_DAYS, self.days)
        if word in self.labels:
            public = self._holidays if word == HOLIDAYS else ()
            return [day for day in (*self.calendar.get(word, ()), *public) if day in days]
        if word in WEEKDAYS:
            return self.every(WEEKDAYS.index(word), days)
        return [day for day in days if (date := self.date(day)) and falls_on(word, date)]

    def _require_day_word(self, at: Address, word: str) -> None:
        if word in self.labels:
            return
        if word == HOLIDAYS:
            cause = "needs a country or region in the period's Holidays, or rows in Calendar"
            raise InstanceError(at, f"{quoted(word)} {cause}")
        require_known(at, "label", word, {*self.labels, *WEEKDAYS, *MONTHLY})
        if word in MONTHLY and not self.start_date:
            raise InstanceError(at, f"{quoted(word)} needs the period's First day")

    def _require_times(self, at: Address, what: str) -> None:
        for shift in self.shifts:
            if not shift.times:
                cause = f"{what} needs the Start and End of every shift"
                raise InstanceError(at, f"{cause}, and {quoted(shift.id)} has none")

    def _about(
        self, when: ShiftList | TimeRange, covering: bool = False
    ) -> Mapping[int, frozenset[str | None]]:
        """The shifts of a list, or those that overlap or cover a time range by the clock.

        They are keyed by the day on which they start: the day before (-1), the day (0) or the next.
        """
        if not isinstance(when, TimeRange):
            return {0: self.listed(when)}
        opens, closes = when.span
        starts_by, ends_from = (opens, closes) if covering else (closes - 1, opens + 1)
        found: dict[int, frozenset[str | None]] = {}
        for day, (shift, (start, end)) in product((-1, 0, 1), self._spans.items()):
            if start + day * DAY <= starts_by and ends_from <= end + day * DAY:
                found[day] = found.get(day, frozenset()) | {shift}
        return found
