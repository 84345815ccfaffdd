"""Doubts about leave, fixed shifts and requests."""

from collections import Counter
from collections.abc import Iterator

from nchange.files._instances.doubts.doubt import Doubt, hours
from nchange.files._instances.headings import WISHES
from nchange.files._instances.hours import hours_cell
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import HOUR, Request, TimeRange

_LONGEST_DAY = 12 * HOUR + 30
"""What a day of leave may count for, unless some shift is longer."""
_LONGEST_WEEK_OF_LEAVE = 48 * HOUR


def unlikely_leave(ward: Instance) -> Iterator[Doubt]:
    """Hours that are for a whole row, for a week, or in days."""
    lengths = [shift.minutes for shift in ward.shifts]
    longest, shortest = max(_LONGEST_DAY, *lengths), min(lengths)
    for index, person in enumerate(ward.staff):
        rows = {day: person.day_places["leave", day] for day in person.leave}
        sizes = Counter(rows.values())
        for day, minutes in person.leave.items():
            at, each = ("staff", index, "leave", day), f"each day of leave counts {hours(minutes)}"
            if minutes > longest:
                days = sizes[rows[day]]
                share = days if days > 1 and days != 7 and minutes / days >= shortest / 2 else 5
                yield Doubt(at, f"{each}; is it {hours_cell(round(minutes / share))} a day?")
            elif 0 < minutes <= HOUR < shortest:
                yield Doubt(at, f"{each}; for a whole day, is it {hours_cell(shortest)}?")


def leave_over_weekends(ward: Instance) -> Iterator[Doubt]:
    """A week of leave that credits all seven days, where some limit counts those hours."""
    limited = {p.id for rule in ward.rules if rule.word == "hours" for p in ward.people(rule.who)}
    for index, person in enumerate(ward.staff):
        if not (person.id in limited or person.min_minutes or person.max_minutes):
            continue
        for day in person.leave:
            week = [person.leave.get(each, 0) for each in range(day, day + 7)]
            if all(week) and sum(week) > _LONGEST_WEEK_OF_LEAVE and max(week) <= _LONGEST_DAY:
                yield Doubt(
                    ("staff", index, "leave", day),
                    f"seven days of this leave count {hours(sum(week))}; to credit five, add "
                    "'except Weekends' to its Day, and give the weekends a row with no Hours",
                )


def fixed_outside_the_post(ward: Instance) -> Iterator[Doubt]:
    """Rows with no day in post. A weekly row may well outlast it."""
    for index, person in enumerate(ward.staff):
        rows = {day: person.day_places["fixed_shifts", day] for day in person.fixed_shifts}
        kept = {row for day, row in rows.items() if day in ward.in_post(person)}
        for day in (day for day, row in rows.items() if row not in kept):
            text = f"{quoted(person.id)} is not in post on {ward.day_name(day)}"
            yield Doubt(("staff", index, "fixed_shifts", day), f"{text}, so this is passed over")


def weightless_requests(ward: Instance) -> Iterator[Doubt]:
    for part in WISHES.values():
        for index, request in enumerate(getattr(ward, part)):
            if not request.weight:
                text = "the request does nothing: its Weight is 0. A blank is 1"
                yield Doubt((part, index, "weight"), text)


def times_that_no_shift_covers(ward: Instance) -> Iterator[Doubt]:
    for index, request in enumerate(ward.on_requests):
        if isinstance(times := request.shift, TimeRange) and not ward._about(times, covering=True):
            text = f"this can never be met, since no one shift covers all of {times}"
            yield Doubt(("on_requests", index, "shift"), text)


def requests_twice(ward: Instance) -> Iterator[Doubt]:
    """Rows that differ at most in their Wish. Rows that only overlap may well be meant."""
    first: dict[frozenset[Request], tuple[str, Request]] = {}
    for part in WISHES.values():
        rows: dict[str, list[tuple[int, Request]]] = {}
        for index, request in enumerate(getattr(ward, part)):
            rows.setdefault(request.place, []).append((index, request))
        for row in rows.values():
            (index, request), key = row[0], frozenset(each for _, each in row)
            other_part, other = first.setdefault(key, (part, request))
            if other is not request:
                fate = "repeats" if other_part == part else "asks for the opposite of"
                text = f"this request of {quoted(request.person)} {fate} {other.place}; both count"
                yield Doubt((part, index), text)
