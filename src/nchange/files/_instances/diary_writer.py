"""Writing the tables of given days, with runs of days and whole groups in one row."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from nchange.files._instances import headings
from nchange.files._instances.hours import hours_cell
from nchange.files._instances.spelling import Spelling
from nchange.roster._instance import Instance

_T = TypeVar("_T")
_Fields = dict[str, object]


def days_off_rows(instance: Instance, spelling: Spelling) -> Iterator[_Fields]:
    entries = (
        (person.id, day, minutes)
        for person in instance.staff
        for day, minutes in (*dict.fromkeys(person.days_off).items(), *person.leave.items())
    )
    for who, day, minutes in _gathered(entries, spelling):
        yield {"person": who, "day": day, "hours": None if minutes is None else hours_cell(minutes)}
    for person in instance.staff:
        for run in _stretches(person.unavailable, lambda each: (each.shift, each.day)):
            fields = {"person": person.id, "shift": spelling.duty(run[0].shift)}
            yield from ({"day": item, **fields} for item in spelling.days(each.day for each in run))


def calendar_rows(instance: Instance, spelling: Spelling) -> Iterator[_Fields]:
    """A row for each run of a label's days. A label with none gets a row that names none."""
    every_day = spelling.weekdays(range(7))
    for label, days in instance.calendar.items():
        if not instance.start_date:
            days = [day for day in days if day >= 0]
        items = spelling.runs(days) or [f"{every_day} {headings.EXCEPT} {every_day}"]
        yield from ({"label": label, "day": item} for item in items)


def fixed_shift_rows(instance: Instance, spelling: Spelling) -> Iterator[_Fields]:
    entries = ((p.id, day, shift) for p in instance.staff for day, shift in p.fixed_shifts.items())
    for who, day, shift in _gathered(entries, spelling):
        yield {"person": who, "day": day, "shift": spelling.duty(shift)}


def _gathered(
    entries: Iterable[tuple[str, int, _T]], spelling: Spelling
) -> Iterator[tuple[str, object, _T]]:
    """A row for each run of days with one value, which a whole group shares if it can."""
    days: dict[tuple[str, _T], list[int]] = defaultdict(list)
    for name, day, value in entries:
        days[name, value].append(day)
    people: dict[tuple[object, _T], list[str]] = defaultdict(list)
    for (name, value), each in days.items():
        for item in spelling.days(each):
            people[item, value].append(name)
    for (item, value), names in people.items():
        yield from ((who, item, value) for who in spelling.people(names))


def request_rows(instance: Instance, spelling: Spelling) -> Iterator[_Fields]:
    """Only neighbours share a row, so that the requests keep their order."""
    rank = {person.id: index for index, person in enumerate(instance.staff)}
    for wish, part in headings.WISHES.items():
        rows = [
            (item, run[0].shift, run[0].weight, run[0].person)
            for run in _stretches(
                getattr(instance, part), lambda r: ((r.person, r.shift, r.weight), r.day)
            )
            for item in spelling.days(request.day for request in run)
        ]
        for alike in _stretches(rows, lambda row: (row[:3], rank[row[3]])):
            day, shift, weight, _ = alike[0]
            fields = {"day": day, "shift": spelling.duty(shift), "wish": wish, "weight": weight}
            yield from ({"person": who, **fields} for who in spelling.people([r[3] for r in alike]))


def _stretches(items: Iterable[_T], key: Callable[[_T], tuple[object, int]]) -> list[list[_T]]:
    """Neighbours that agree in the key's first part, and rise in its second."""
    found: list[list[_T]] = []
    for item in items:
        if found and key(found[-1][-1])[0] == key(item)[0] and key(found[-1][-1])[1] < key(item)[1]:
            found[-1].append(item)
        else:
            found.append([item])
    return found
