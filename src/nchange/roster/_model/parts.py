"""The parts of a ward. Days are numbered from 0.

A part's `place` is the row of the table that it was read from, for reports to cite.
"""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple, cast

from nchange._rules.base import SideRule
from nchange.roster._model.lists import ShiftList, Who, keep, members, one_or_set

HOUR, DAY = 60, 24 * 60
"""In minutes."""

_BY_THE_CLOCK = cast(int, None)


class TimeRange(NamedTuple):
    """Clock times. An end at or before the start is on the next day."""

    start: datetime.time
    end: datetime.time

    def __str__(self) -> str:
        return f"{self.start:%H:%M}-{self.end:%H:%M}"

    @property
    def span(self) -> tuple[int, int]:
        """The start and the end, in minutes from the midnight before the start."""
        start, end = (time.hour * HOUR + time.minute for time in self)
        return start, end if end > start else end + DAY


@dataclass(frozen=True)
class Shift:
    """A type of shift, and the types that may not be worked on the day after it.

    Attributes:
        minutes: The time that counts, breaks left out. If not given, from `start` to `end`.
        start, end: Clock times, which rest and cover go by. A shift belongs to the day it starts.
    """

    id: str
    minutes: int = _BY_THE_CLOCK
    not_followed_by: frozenset[str] = frozenset()
    _: KW_ONLY
    start: datetime.time | None = None
    end: datetime.time | None = None
    place: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        keep(self, "not_followed_by", frozenset, "a set of shift IDs")
        if self.minutes is _BY_THE_CLOCK and self.times:
            start, end = self.times.span
            object.__setattr__(self, "minutes", end - start)

    @property
    def times(self) -> TimeRange | None:
        """The clock times, if it has both."""
        if isinstance(self.start, datetime.time) and isinstance(self.end, datetime.time):
            return TimeRange(self.start, self.end)
        return None


@dataclass(frozen=True)
class Unavailable:
    """A day off that bars only some shifts, or those that overlap a time range by the clock."""

    day: int
    shift: ShiftList | TimeRange
    place: str = field(default="", compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        _keep_shift(self, self.shift)


@dataclass(frozen=True)
class Person:
    """A member of staff and their hard rules. `None`, or no entry in `max_shifts`, is no limit.

    Attributes:
        fixed_shifts: For a day, a shift, a shift with its role (`E/Cook`), or a choice of shifts.
        groups: Their skills, team and contract, which rules and cover can name.
        fte: Their part of a full post, for fair shares.
        leave: Days off that are credited, each with so many minutes.
        rules: Side rules of the library on their row of shift IDs, where a day off is None.
        unavailable: The days on which only some shifts are barred.
        first_day, last_day: The first and last day in post, which may lie outside the period.
            Beyond them they do not work and earn no share, and no rule judges their days.
        in_hours: Messages give their limits on minutes in hours.
        day_places: The place of a day of theirs, under a key such as `("leave", 12)`.
    """

    id: str
    _: KW_ONLY
    max_shifts: Mapping[str, int] = field(default_factory=dict)
    max_minutes: int | None = None
    min_minutes: int = 0
    max_consecutive_shifts: int | None = None
    min_consecutive_shifts: int = 0
    min_consecutive_days_off: int = 0
    max_weekends: int | None = None
    max_changes: int | None = None
    days_off: frozenset[int] = frozenset()
    fixed_shifts: Mapping[int, ShiftList] = field(default_factory=dict)
    groups: Collection[str] = frozenset()
    fte: float = 1
    leave: Mapping[int, int] = field(default_factory=dict)
    rules: Sequence[SideRule] = ()
    unavailable: Sequence[Unavailable] = ()
    first_day: int | None = None
    last_day: int | None = None
    in_hours: bool = field(default=False, compare=False, repr=False)
    place: str = field(default="", compare=False, repr=False)
    day_places: Mapping[tuple[str, int], str] = field(
        default_factory=dict, compare=False, repr=False
    )

    def __post_init__(self) -> None:
        keep(self, "max_shifts", dict, "a mapping from shift IDs to numbers")
        keep(self, "days_off", frozenset, "a set of days")
        keep(self, "fixed_shifts", dict, "a mapping from days to shift IDs")
        keep(self, "fixed_shifts", _fixed, "a mapping from days to shift IDs")
        keep(self, "groups", members, "a set of words")
        keep(self, "leave", dict, "a mapping from days to minutes")
        keep(self, "rules", tuple, "a sequence of side rules")
        keep(self, "unavailable", tuple, "a sequence of Unavailable")

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle may lack the fields that have no default on the class."""
        self.__dict__.update({"leave": {}, "day_places": {}, **state})


def _keep_shift(part: object, shift: ShiftList | TimeRange) -> None:
    if not isinstance(shift, str | TimeRange):
        keep(part, "shift", one_or_set, "a shift ID, a set of them, or a TimeRange")


def _fixed(shifts: Mapping[int, ShiftList]) -> dict[int, ShiftList]:
    return {day: one_or_set(listed) for day, listed in shifts.items()}


@dataclass(frozen=True)
class Request:
    """A wish to work one of some shifts on a day, or none; `weight` is the penalty if unmet.

    With a time range, a wish to work is met by a shift that covers it, and a wish not to is unmet
    by any that overlaps it. Both go by the clock, so last night's shift counts.
    """

    person: str
    day: int
    shift: ShiftList | TimeRange
    weight: int = 1
    place: str = field(default="", compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        _keep_shift(self, self.shift)


@dataclass(frozen=True)
class Cover:
    """How many people a shift needs on a day, and the penalty for each one too few or too many.

    Attributes:
        shift: Several shifts count together. A time range is cut at every shift's start and end,
            and the numbers hold for each piece.
        who: Only these people count.
        role: Only those who work as this count. It is one of their groups.
        at_least, at_most: Hard limits on the number. With either, `required` may be None.
    """

    day: int
    shift: ShiftList | TimeRange
    required: int | None = None
    under_weight: int = 100
    over_weight: int = 1
    _: KW_ONLY
    who: Who = frozenset()
    role: str | None = None
    at_least: int | None = None
    at_most: int | None = None
    place: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        _keep_shift(self, self.shift)
        keep(self, "who", members, "a set of names and groups")
