"""Doubts about the limits in the Staff table, which hold for the whole period."""

from collections.abc import Iterator

from nchange.files._instances.doubts.doubt import LONGEST_DAY, LONGEST_WEEK, MONTH, Doubt, hours
from nchange.files._instances.headings import MAX_SHIFTS_HEADING, STAFF, STAFF_COUNTS
from nchange.files._instances.hours import hours_cell
from nchange.roster._constraints.hours import Hours
from nchange.roster._instance import Instance
from nchange.roster._model.faults import Address, quoted
from nchange.roster._model.parts import HOUR

_PAIRS = {"min_minutes": "max_minutes", "min_consecutive_shifts": "max_consecutive_shifts"}


def out_of_order(ward: Instance) -> Iterator[Doubt]:
    for index, person in enumerate(ward.staff):
        for least, most in _PAIRS.items():
            if (limit := getattr(person, most)) and getattr(person, least) > limit:
                text = f"the Min of {quoted(person.id)} is above their Max; are the two swapped?"
                yield Doubt(("staff", index, least), text)


def zero_for_none(ward: Instance) -> Iterator[Doubt]:
    for index, person in enumerate(ward.staff):
        for field in _PAIRS.values():
            if getattr(person, field) == 0:
                text = f"a Max of 0 keeps {quoted(person.id)} from all work; a blank is no limit"
                yield Doubt(("staff", index, field), text)


def beyond_the_period(ward: Instance) -> Iterator[Doubt]:
    period, longest = f"in {ward.days} days", max(shift.minutes for shift in ward.shifts)
    shortest = min(shift.minutes for shift in ward.shifts)
    for index, person in enumerate(ward.staff):
        at: Address = ("staff", index)
        counts: dict[Address, tuple[str, int | None]] = {
            (field,): (STAFF.headings[field], getattr(person, field)) for field in STAFF_COUNTS
        }
        for code, allowed in person.max_shifts.items():
            counts["max_shifts", code] = MAX_SHIFTS_HEADING.format(code), allowed
        for address, (heading, limit) in counts.items():
            if limit and limit > max(ward.days, MONTH):
                fate = "can never bind" if heading.startswith("Max") else "cannot be reached"
                yield Doubt((*at, *address), f"{heading} {limit:,} {fate} {period}; is it hours?")
        if person.min_minutes > ward.days * longest + sum(person.leave.values()):
            text = f"{hours(person.min_minutes)} cannot be worked {period}"
            yield Doubt((*at, "min_minutes"), text + as_minutes(person.min_minutes, longest))
        most = person.max_minutes or 0
        if most > max(ward.days, MONTH) * max(LONGEST_DAY, longest):
            text = f"{hours(most)} can never bind {period}"
            yield Doubt((*at, "max_minutes"), text + as_minutes(most, longest))
        elif 0 < most < shortest and person.in_hours:
            text = f"a Max of {hours(most)} is less than any shift; it is for the whole period"
            yield Doubt((*at, "max_minutes"), text)


def weekly_hours_for_the_period(ward: Instance) -> Iterator[Doubt]:
    """Everyone's limit for several weeks would suit one week, and the cover needs much more."""
    limits: dict[str, tuple[float, Address]] = {}
    for index, rule in enumerate(ward.rules):
        if (
            isinstance(rule, Hours)
            and rule.at_most
            and not (rule.per or rule.shifts or rule._has_days)
        ):
            limit = rule.at_most * HOUR, ("rules", index, "at_most")
            limits |= {person.id: limit for person in ward.people(rule.who)}
    for index, person in enumerate(ward.staff):
        if person.max_minutes and person.in_hours:
            limits[person.id] = person.max_minutes, ("staff", index, "max_minutes")
    weekly = [limit for limit in limits.values() if limit[0] <= LONGEST_WEEK]
    if ward.days < 14 or len(weekly) < len(ward.staff):
        return
    if sum(most for most, _ in weekly) < _minutes_wanted(ward):
        most, at = max(weekly)
        yield Doubt(
            at,
            f"{hours(most)} is the limit for all {ward.days} days, which leaves too little for the "
            "cover; for a weekly limit, use the rule 'hours' with Per 'week'",
        )


def as_minutes(minutes: float, longest_shift: int) -> str:
    """The end of a message that asks whether minutes were typed for hours."""
    meant = round(minutes / HOUR)
    return f"; is it minutes, and so {hours_cell(meant)}?" if meant >= longest_shift else ""


def _minutes_wanted(ward: Instance) -> int:
    """By the rows of cover for one shift that anybody may work."""
    lengths = {shift.id: shift.minutes for shift in ward.shifts}
    return sum(
        lengths[cover.shift] * max(cover.required or 0, cover.at_least or 0)
        for cover in ward.cover
        if isinstance(cover.shift, str) and not cover.who
    )
