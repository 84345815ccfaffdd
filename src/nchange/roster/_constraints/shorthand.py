"""The Staff columns and the options on changes, as the rules that they are short for."""

from collections.abc import Iterator
from typing import Any

from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.changes import Changes
from nchange.roster._constraints.hours import Hours
from nchange.roster._constraints.in_a_row import InARow
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.shifts import Shifts
from nchange.roster._constraints.weekends import Weekends
from nchange.roster._constraints.words import counted, figure
from nchange.roster._model.lists import OFF
from nchange.roster._model.parts import HOUR, Person
from nchange.roster._program import Source

STAFF_LIMITS = (
    "max_consecutive_shifts",
    "min_consecutive_shifts",
    "min_consecutive_days_off",
    "max_shifts",
    "max_minutes",
    "min_minutes",
    "max_weekends",
    "max_changes",
)
"""The fields of a person that stand for rules."""


class _Minutes(Hours):
    in_hours = False

    def _says(self, amount: int) -> str:
        return f"works {counted(amount, 'minute')}"


class OwnWeekends(Weekends):
    """Max weekends starts afresh: a first Sunday counts whatever the previous roster has."""

    def _has(self, line: Line, day: int) -> bool:
        return day >= line.origin and super()._has(line, day)


def staff_rules(person: Person) -> Iterator[WardRule]:
    """The rules for a person's Staff columns. Each is reported under its field's name."""

    def column(
        kind: type[WardRule], field: str, heading: str, number: float | None, **cells: Any
    ) -> Iterator[WardRule]:
        bound = "at_least" if heading.startswith("Min") else "at_most"
        if number or (number is not None and bound == "at_most"):
            source = Source(field, f"{heading} {figure(number)}", person.place)
            cells[bound] = number
            yield kind(who=person.id, _shorthand=source, **cells)

    for field, heading, shifts in (
        ("max_consecutive_shifts", "Max days in a row", ()),
        ("min_consecutive_shifts", "Min days in a row", ()),
        ("min_consecutive_days_off", "Min days off in a row", OFF),
    ):
        yield from column(InARow, field, heading, getattr(person, field), shifts=shifts)
    for shift, most in person.max_shifts.items():
        yield from column(Shifts, "max_shifts", f"Max {shift} shifts", most, shifts=shift)
    for field, bound in (("max_minutes", "Max"), ("min_minutes", "Min")):
        minutes = getattr(person, field)
        if person.in_hours:
            yield from column(Hours, field, f"{bound} hours", minutes and minutes / HOUR)
        else:
            yield from column(_Minutes, field, f"{bound} minutes", minutes)
    yield from column(OwnWeekends, "max_weekends", "Max weekends", person.max_weekends)


def change_limit(person: Person, max_changes: int | None) -> Iterator[WardRule]:
    """The tighter of a person's own limit and the general one, if there is either."""
    own = person.max_changes
    if own is not None and (max_changes is None or own <= max_changes):
        source = Source("max_changes", f"Max changes {own}", person.place)
        yield Changes(who=person.id, at_most=own, _shorthand=source)
    elif max_changes is not None:
        source = Source("max_changes", f"the limit of {max_changes} on changes")
        yield Changes(who=person.id, at_most=max_changes, _shorthand=source)


def change_price(change_cost: float) -> WardRule:
    """The cost of a change, as a weighted rule for which every change is a miss."""
    source = Source("change_cost", "the cost of a change")
    return Changes(at_most=0, weight=change_cost, _shorthand=source)
