"""What a ward needs: its shifts, staff, requests, cover and rules. Days are numbered from 0."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from nchange._errors import InputError
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.repeats import validate_repeats
from nchange.roster._constraints.validation import validate_rules
from nchange.roster._model.faults import quoted
from nchange.roster._model.lists import keep
from nchange.roster._model.parts import Cover, Person, Request, Shift
from nchange.roster._model.validation import validate_ward
from nchange.roster._model.ward import WEEKDAYS, DaysOff, Roster, Row, Ward

__all__ = [
    "WEEKDAYS",
    "Cover",
    "DaysOff",
    "Instance",
    "Person",
    "Request",
    "Roster",
    "Row",
    "Shift",
]

_PARTS = {
    "shifts": Shift,
    "staff": Person,
    "cover": Cover,
    "on_requests": Request,
    "off_requests": Request,
    "rules": WardRule,
}


@dataclass(frozen=True)
class Instance(Ward):
    """A ward to plan. Day 0 is `start_date`, or a Monday where there is none.

    Attributes:
        repeats: What follows a row's last day: nothing known ("no"), its own first day ("yes"),
            or the first day of the next row, and after the last row the first ("rotating").
        calendar: The days of each of the planner's labels. They may lie outside the period.
        holidays: A country or region, such as "DE-BY", whose public holidays join the label
            "Holidays".
        time_zone: Such as "Europe/London". It places the times in calendars that are handed out.

    Raises:
        InputError: For an unknown or repeated ID, a day outside the horizon, cover given twice,
            a rule that makes no sense, a number that is negative or not whole, or a size past
            the limits.
    """

    rules: tuple[WardRule, ...] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        for part, kind in _PARTS.items():
            keep(self, part, tuple, f"a sequence of {kind.__name__}")
            for item in getattr(self, part):
                if not isinstance(item, kind):
                    raise InputError(f"{part} holds {quoted(item)}, not a {kind.__name__}")
        keep(self, "calendar", _labelled, "a mapping from labels to sets of days")
        validate_ward(self)
        validate_rules(self, self.rules)
        validate_repeats(self, self.rules)


def _labelled(calendar: Mapping[str, Collection[int]]) -> dict[str, frozenset[int]]:
    return {label: frozenset(days) for label, days in dict(calendar).items()}
