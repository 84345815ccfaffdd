"""A roster as the rules read it: each person's known days, the previous roster's included."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import compress
from typing import NamedTuple

from nchange.roster._model.lists import Who
from nchange.roster._model.parts import Person
from nchange.roster._model.ward import DaysOff, Roster, Row, Ward


class Miss(NamedTuple):
    """By how much a roster misses a rule in one place.

    Attributes:
        message: A sentence, which goes on from the person's name if there is one.
        forced: The days that are kept leave a plan no way to avoid it.
        people: With no one person, those whose shifts make it.
        is_run: It is about the run of days that begins on `day`.
    """

    person: str | None
    day: int | None
    amount: int
    message: str
    forced: bool = False
    people: tuple[str, ...] = ()
    is_run: bool = False


@dataclass(frozen=True)
class Line:
    """One person's days, from `first`, which is below 0 after a previous roster.

    Attributes:
        number: Their place in the staff.
        kept: The days before this one cannot be changed.
    """

    ward: Ward
    person: Person
    number: int
    first: int
    shifts: Row
    roles: Row
    kept: int
    days_off: DaysOff

    @property
    def stop(self) -> int:
        """The day after the last that is known."""
        return self.first + len(self.shifts)

    def shift(self, day: int) -> str | None:
        """The shift on a day; None if it is off, or not known."""
        return self.shifts[day - self.first] if self.first <= day < self.stop else None

    def role(self, day: int) -> str | None:
        return self.roles[day - self.first] if self.first <= day < self.stop else None

    def away(self, day: int) -> bool:
        """Whether the ward gives them the day off, or as leave."""
        return day in self.person.days_off or day in self.person.leave

    def settled_days(self) -> "Line":
        """The line up to `settled`, which is the same in every plan."""
        if self.stop == self.kept == self.settled:
            return self
        kept, off = self.kept - self.first, (None,) * (self.settled - self.kept)
        return replace(self, shifts=self.shifts[:kept] + off, roles=self.roles[:kept] + off)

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

    @cached_property
    def settled(self) -> int:
        """The first day with a choice: an absence that follows the kept days is as fixed."""
        day = self.kept
        while self.kept and self.away(day):
            day += 1
        return day


class Rota:
    """Everyone's lines. The rows of `roster` may end before the period does."""

    def __init__(
        self, ward: Ward, roster: Roster, previous: Roster | None, days_off: DaysOff, kept: int
    ) -> None:
        self.ward, self.kept = ward, kept
        self._at_work: dict[tuple[Who, str | None], Counter[tuple[int, str | None]]] = {}
        self.line: dict[str, Line] = {}
        for number, person in enumerate(ward.staff):
            history = tuple((previous or {}).get(person.id, ()))
            cells = history + tuple(roster.get(person.id, ()))
            split = {cell: ward.split(cell) for cell in set(cells)}
            shifts, roles = (tuple([split[cell][part] for cell in cells]) for part in (0, 1))
            line = Line(ward, person, number, -len(history), shifts, roles, kept, days_off)
            self.line[person.id] = line

    def lines(self, who: Who = ()) -> list[Line]:
        return [self.line[person.id] for person in self.ward.people(who)]

    def at_work(self, who: Who, role: str | None = None) -> Counter[tuple[int, str | None]]:
        """How many of them have each (day, shift), in this role if one is given."""
        if (who, role) not in self._at_work:
            found = self._at_work[who, role] = Counter()
            for line in self.lines(who):
                cells = enumerate(line.shifts, line.first)
                found.update(
                    compress(cells, (role == each for each in line.roles)) if role else cells
                )
        return self._at_work[who, role]
