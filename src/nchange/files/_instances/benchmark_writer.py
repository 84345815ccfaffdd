"""Writing the benchmark's text format, which has room for less than an instance can hold."""

import re
from collections.abc import Iterable, Iterator
from operator import attrgetter

from nchange._errors import InputError
from nchange.files._instances.benchmark_reader import SECTIONS, STAFF_LIMITS, looks_cut_short
from nchange.files._notice import notify
from nchange.roster._instance import Instance, Person
from nchange.roster._model.faults import quoted

_COMMENTS = (
    "Days, from a Monday",
    "ID, minutes, shifts that may not follow",
    f"ID, max shifts, {', '.join(STAFF_LIMITS).replace('_', ' ')}",
    "Person, days (from 0)",
    "Person, day, shift, weight",
    "Person, day, shift, weight",
    "Day, shift, required, under weight, over weight",
)
_REQUEST = attrgetter("person", "day", "shift", "weight")
_COVER = attrgetter("day", "shift", "required", "under_weight", "over_weight")


def render_benchmark(instance: Instance, name: str) -> bytes:
    """The text of the file `name`, unless a rule would be lost."""
    if losses := list(dict.fromkeys(_losses(instance))):
        raise InputError(
            f"cannot write {name}: benchmark text has no room for {', or '.join(losses[:4])}; "
            "write a workbook or a folder instead"
        )
    if instance.start_date:
        notify(f"{name} has day numbers in place of dates: day 0 is {instance.start_date}")
    sections = (
        "\n".join([heading, f"# {comment}", *(",".join(map(str, line)) for line in lines), ""])
        for heading, comment, lines in zip(SECTIONS, _COMMENTS, _lines(instance), strict=True)
    )
    return "\n".join(sections).encode()


def _losses(instance: Instance) -> Iterator[str]:
    staff, cover = instance.staff, instance.cover
    requests = instance.on_requests + instance.off_requests
    wanted = [request.shift for request in requests] + [each.shift for each in cover]
    beyond = {
        "a first day that is not a Monday": instance.weekday(0) != 0,
        "a roster that repeats": instance.repeats != "no",
        "labels and holidays": instance.labels,
        "a time zone": instance.time_zone,
        "From and Until": any((p.first_day, p.last_day) != (None, None) for p in staff),
        "days off from only some shifts": any(person.unavailable for person in staff),
        "the Rules table": instance.rules,
        "fixed shifts": any(person.fixed_shifts for person in staff),
        "a person's own limit on changes": any(p.max_changes is not None for p in staff),
        "side rules": any(person.rules for person in staff),
        "leave": any(person.leave for person in staff),
        "groups": instance.groups,
        "FTE": any(person.fte != 1 for person in staff),
        "clock times": any(shift.times for shift in instance.shifts),
        "cover by Who or Role": any(c.who or c.role for c in cover),
        "Min and Max in Cover": any((c.at_least, c.at_most) != (None, None) for c in cover),
        "cover or a request that is not for one shift": any(
            not isinstance(shift, str) for shift in wanted
        ),
    }
    yield from (loss for loss, is_there in beyond.items() if is_there)
    for named, marks in ((staff, "[,#]"), (instance.shifts, "[,#|]")):
        for each in named:
            if re.search(f"{marks}|^SECTION_", each.id, re.IGNORECASE):
                yield f"the ID {quoted(each.id)}"


def _lines(instance: Instance) -> tuple[Iterable[Iterable[object]], ...]:
    shifts = [shift.id for shift in instance.shifts]
    closing = [(instance.days - 1, shifts[-1], 0, 0, 0)] if looks_cut_short(instance) else []
    return (
        [[instance.days]],
        (
            (shift.id, shift.minutes, "|".join(s for s in shifts if s in shift.not_followed_by))
            for shift in instance.shifts
        ),
        (_person(instance, person) for person in instance.staff),
        ((person.id, *sorted(person.days_off)) for person in instance.staff if person.days_off),
        map(_REQUEST, instance.on_requests),
        map(_REQUEST, instance.off_requests),
        [*map(_COVER, instance.cover), *closing],
    )


def _person(instance: Instance, person: Person) -> Iterator[object]:
    """Other programs expect every limit, so no limit is written as one that cannot be reached."""
    days, longest = instance.days, max(shift.minutes for shift in instance.shifts)
    yield person.id
    yield "|".join(f"{s.id}={person.max_shifts.get(s.id, days)}" for s in instance.shifts)
    for field in STAFF_LIMITS:
        unreachable = days * longest if field == "max_minutes" else days
        yield unreachable if (limit := getattr(person, field)) is None else limit
