"""One person's days as the rules read them, with all that is known about their edges."""

from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from nchange.roster._model.limits import MAX_STEPS
from nchange.roster._model.parts import Person
from nchange.roster._model.ward import DaysOff, Row, Ward


class Circle(NamedTuple):
    """Rows that follow each other for ever, end to end. Before planning, they have no days."""

    people: tuple[Person, ...]
    shifts: Row
    roles: Row


@dataclass(frozen=True)
class Line:
    """One person's known days, from `first`. Days outside their time in post are not known.

    After a previous roster, `first` is below 0. So it is on a circle, where the days below 0 are
    those of the rows before.

    Attributes:
        number: Their place in the staff.
        end: The day after the last that a whole roster makes known.
        kept: The days before this one cannot be changed.
        circle, offset: If the roster repeats, the row's circle and the place of day 0 in it.
    """

    ward: Ward
    person: Person
    number: int
    first: int
    end: int
    shifts: Row
    roles: Row
    kept: int
    days_off: DaysOff
    circle: Circle | None = None
    offset: int = 0

    @property
    def stop(self) -> int:
        """The day after the last that is known so far."""
        return self.first + len(self.shifts)

    @property
    def days(self) -> range:
        """The known days of the period."""
        return range(max(self.first, 0), self.stop)

    @property
    def free(self) -> range:
        """The days of the row that a plan decides."""
        return range(min(max(self.kept, self.first), self.end), self.end)

    @property
    def origin(self) -> int:
        """What lies before this day was done in a previous roster, and is not charged again."""
        return self.first if self.circle else 0

    @property
    def lap(self) -> int:
        """The days once round its circle, or 0 if it is on none."""
        return len(self.circle.people) * self.ward.days if self.circle else 0

    def shift(self, day: int) -> str | None:
        """The shift on a day; None if it is off, or not known."""
        return self.shifts[day - self.first] if self.first <= day < self.stop else None

    def role(self, day: int) -> str | None:
        return self.roles[day - self.first] if self.first <= day < self.stop else None

    def has(self, day: int, listed: Container[str | None]) -> bool:
        """Whether the day is known to have one of these shifts, where None is a day off."""
        return self.first <= day < self.stop and self.shifts[day - self.first] in listed

    def knows(self, window: range) -> bool:
        """Whether a whole roster makes all these days known. A circle has no unknown days."""
        return bool(self.circle) or (self.first <= window.start and window.stop <= self.end)

    def to_plan(self, window: range) -> range:
        """The days of a window that a plan still has a choice on, in this row or those before."""
        if self.circle:
            return window
        return range(max(window.start, self.stop), min(window.stop, self.end))

    def since(self, day: int) -> "Line":
        """On a circle, the line extended back far enough to judge what lands from this day on.

        It goes back by the longest `sequence` allowed, and then to a day with a shift and to one
        with a role, since changes are carried over any number of days off.
        """
        if not self.circle or not self.circle.shifts or self.first <= day - MAX_STEPS:
            return self
        first, length = day - MAX_STEPS, len(self.circle.shifts)
        for cells in filter(any, self.circle[1:]):
            while not cells[(self.offset + first) % length]:
                first -= 1
        places = [(self.offset + each) % length for each in range(first, self.end)]
        shifts, roles = (tuple(cells[at] for at in places) for cells in self.circle[1:])
        return replace(self, first=first, shifts=shifts, roles=roles)

    def runs(self, listed: Container[str | None]) -> Iterator[tuple[int, int | None]]:
        """The first day of each maximal run of some shifts, and the day after its last.

        On a circle, a run belongs to the row in which it starts, and may go on past the period.
        One that never ends belongs to the first row, and has None for its end.
        """
        stop = self.first
        for is_listed, days in groupby(self.shifts, listed.__contains__):
            start, stop = stop, stop + len(list(days))
            if not is_listed:
                continue
            if not self.circle:
                yield start, stop
            elif start >= 0:
                yield start, self._end_of_run(self.circle.shifts, listed, stop)
            elif self.offset == 0 and self._end_of_run(self.circle.shifts, listed, stop) is None:
                yield 0, None

    def _end_of_run(self, circle: Row, listed: Container[str | None], day: int) -> int | None:
        lap = range(day, day + len(circle))
        return next((d for d in lap if circle[(self.offset + d) % len(circle)] not in listed), None)

    def leave(self, start: int = 0) -> Mapping[int, int]:
        """The minutes of each day's leave in post; on a circle, in earlier rows from this day."""
        days, people = self.ward.days, self.circle.people if self.circle else ()
        found = {day: n for day, n in self.person.leave.items() if self.first <= day < self.end}
        for back in range(start // days, 0) if people else ():
            before = people[(self.offset // days + back) % len(people)]
            found |= {day + back * days: minutes for day, minutes in before.leave.items()}
        return found

    def away(self, day: int) -> bool:
        """Whether the ward gives them the day off, or as leave."""
        return day in self.person.days_off or day in self.person.leave

    def settled_days(self) -> "Line":
        """The line up to the day `settled`: the part that is the same in every plan."""
        if self.stop == self.settled == self.free.start:
            return self
        kept, off = self.free.start - self.first, (None,) * (self.settled - self.free.start)
        return replace(self, shifts=self.shifts[:kept] + off, roles=self.roles[:kept] + off)

    @cached_property
    def settled(self) -> int:
        """The first day with a choice. Days off straight after the kept days count as kept."""
        day = self.free.start
        while self.kept and day < self.end and self.away(day):
            day += 1
        return day

    @cached_property
    def worked(self) -> list[tuple[int, str]]:
        """Each day with a shift, and the shift."""
        return [(day, shift) for day, shift in enumerate(self.shifts, self.first) if shift]

    @cached_property
    def days_by_shift(self) -> dict[str | None, list[int]]:
        days: dict[str | None, list[int]] = {}
        for day, shift in enumerate(self.shifts, self.first):
            days.setdefault(shift, []).append(day)
        return days
