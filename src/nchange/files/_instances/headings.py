"""The tables of a ward and their headings, for the reader and the writer alike."""

import re
from dataclasses import dataclass, field

from nchange.roster._constraints.base import HEADINGS


@dataclass(frozen=True, eq=False)
class Schema:
    """A table's name, and the heading of each field.

    Attributes:
        required: For each of these, one of its fields must have a column.
        added: The fields that a basic ward lacks. It may use their headings for its own remarks.
        recent: The fields that came after those. Any ward may have remarks under their headings.
        unwritten: The fields that say in other words what another field says.
    """

    name: str
    headings: dict[str, str]
    required: tuple[str, ...]
    added: frozenset[str] = field(default_factory=frozenset)
    recent: frozenset[str] = field(default_factory=frozenset)
    unwritten: frozenset[str] = field(default_factory=frozenset)

    @property
    def file_name(self) -> str:
        """The name of its file in a folder."""
        return f"{self.name.lower().replace(' ', '_')}.csv"

    def holds_days(self, field: str) -> bool:
        """Whether the field's cells name days. Period's Days is a count."""
        is_count = field == "days" and self is PERIOD
        return field in ("day", "days", "start_date", "first_day", "last_day") and not is_count

    @property
    def written(self) -> dict[str, str]:
        """The headings that a written table has."""
        return {f: heading for f, heading in self.headings.items() if f not in self.unwritten}


PERIOD = Schema(
    "Period",
    {
        "days": "Days",
        "start_date": "First day",
        "repeats": "Repeats",
        "holidays": "Holidays",
        "time_zone": "Time zone",
    },
    required=("days",),
    recent=frozenset({"repeats", "holidays", "time_zone"}),
)
CALENDAR = Schema("Calendar", {"label": "Label", "day": "Day"}, required=("label", "day"))
SHIFTS = Schema(
    "Shifts",
    {
        "id": "Shift",
        "start": "Start",
        "end": "End",
        "hours": "Hours",
        "minutes": "Minutes",
        "not_followed_by": "Not followed by",
    },
    required=("id", "minutes hours start"),
    added=frozenset({"start", "end", "hours"}),
    unwritten=frozenset({"minutes"}),
)
STAFF = Schema(
    "Staff",
    {
        "id": "Name",
        "groups": "Groups",
        "skills": "Skills",
        "fte": "FTE",
        "max_changes": "Max changes",
        "min_hours": "Min hours",
        "max_hours": "Max hours",
        "min_minutes": "Min minutes",
        "max_minutes": "Max minutes",
        "min_consecutive_shifts": "Min days in a row",
        "max_consecutive_shifts": "Max days in a row",
        "min_consecutive_days_off": "Min days off in a row",
        "max_weekends": "Max weekends",
        "first_day": "From",
        "last_day": "Until",
    },
    required=("id",),
    added=frozenset({"groups", "skills", "fte", "min_hours", "max_hours"}),
    recent=frozenset({"first_day", "last_day"}),
    unwritten=frozenset({"skills", "min_minutes", "max_minutes"}),
)
DAYS_OFF = Schema(
    "Days off",
    {"person": "Name", "day": "Day", "hours": "Hours", "shift": "Shift"},
    required=("person", "day"),
    added=frozenset({"hours"}),
    recent=frozenset({"shift"}),
)
FIXED_SHIFTS = Schema(
    "Fixed shifts",
    {"person": "Name", "day": "Day", "shift": "Shift"},
    required=("person", "day", "shift"),
)
REQUESTS = Schema(
    "Requests",
    {"person": "Name", "day": "Day", "shift": "Shift", "wish": "Wish", "weight": "Weight"},
    required=("person", "day", "shift", "wish"),
)
COVER = Schema(
    "Cover",
    {
        "day": "Day",
        "shift": "Shift",
        "who": "Who",
        "role": "Role",
        "required": "Required",
        "at_least": "Min",
        "at_most": "Max",
        "under_weight": "Under weight",
        "over_weight": "Over weight",
    },
    required=("day", "shift", "required at_least at_most"),
    added=frozenset({"who", "role", "at_least", "at_most"}),
)
RULES = Schema(
    "Rules",
    {"word": "Rule", **{f: h for f, h in HEADINGS.items() if f != "weekdays"}, "notes": "Notes"},
    required=("word",),
)

SCHEMAS = (PERIOD, SHIFTS, STAFF, COVER, RULES, DAYS_OFF, FIXED_SHIFTS, REQUESTS, CALENDAR)
OPTIONAL_SCHEMAS = (RULES, DAYS_OFF, FIXED_SHIFTS, REQUESTS, CALENDAR)
SHARED_NAMES = (RULES, CALENDAR)
"""A planner's own sheet may have one of these names. It is a table only if it has the headings."""
HELP_SHEET = "Help"

STAFF_COUNTS = (
    "max_changes",
    "min_consecutive_shifts",
    "max_consecutive_shifts",
    "min_consecutive_days_off",
    "max_weekends",
)
COVER_NUMBERS = ("required", "at_least", "at_most", "under_weight", "over_weight")
MAX_SHIFTS_HEADING = "Max {} shifts"
MAX_SHIFTS_PATTERN = re.compile(r"max[\s_](.{1,200})[\s_]shifts", re.IGNORECASE)
WISHES = {"on": "on_requests", "off": "off_requests"}
EVERY_DAY, EVERYONE, EXCEPT = "Every day", "Everyone", "except"
LIST_SEPARATOR = re.compile("[,;|\n]")
