"""Reading the text format of Curtois and Qu's shift scheduling benchmark."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NoReturn

from nchange._errors import InputError
from nchange.files._instances.builder import InstanceBuilder
from nchange.files._tables.table import MAX_ROWS, trimmed
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted

SECTIONS = (
    "SECTION_HORIZON",
    "SECTION_SHIFTS",
    "SECTION_STAFF",
    "SECTION_DAYS_OFF",
    "SECTION_SHIFT_ON_REQUESTS",
    "SECTION_SHIFT_OFF_REQUESTS",
    "SECTION_COVER",
)
STAFF_LIMITS = (
    "max_minutes",
    "min_minutes",
    "max_consecutive_shifts",
    "min_consecutive_shifts",
    "min_consecutive_days_off",
    "max_weekends",
)
_WHOLE_NUMBER = re.compile(r"[+-]?[0-9]{1,18}")


@dataclass(frozen=True)
class _SectionEntry:
    place: str
    cells: list[str]

    def __str__(self) -> str:
        return self.place

    @property
    def origin(self) -> str:
        return self.place.rpartition(", ")[2]

    def fail(self, cause: str) -> NoReturn:
        raise InputError(f"{self.place}: {cause}")

    def fields(self, *names: str) -> list[str]:
        if len(self.cells) < len(names) or any(self.cells[len(names) :]):
            self.fail(f"found {len(self.cells)} values, expected {len(names)}: {', '.join(names)}")
        return self.cells[: len(names)]

    def number(self, text: str) -> int:
        if not _WHOLE_NUMBER.fullmatch(text):
            self.fail(f"expected a whole number, not {quoted(text)}")
        return int(text)


def parse_benchmark(text: str, name: str) -> Instance:
    """The instance in the text of the file `name`."""
    horizon, shifts, staff, days_off, on_requests, off_requests, cover = _sections(text, name)
    builder = InstanceBuilder(name)
    if len(horizon) != 1:
        raise InputError(f"{horizon[1].place if horizon else name}: the horizon must be one number")
    builder.days = horizon[0].number(*horizon[0].fields("days"))
    builder.places["days",] = horizon[0].place
    for line in shifts:
        _read_shift(builder, line)
    for line in staff:
        _read_person(builder, line)
    _read_days_off(builder, days_off)
    for part, lines in (("on_requests", on_requests), ("off_requests", off_requests)):
        for line in lines:
            _read_request(builder, part, line)
    for line in cover:
        _read_cover(builder, line)
    instance = builder.finish()
    if looks_cut_short(instance):
        day, shift = instance.days - 1, instance.shifts[-1].id
        raise InputError(
            f"{cover[-1].place if cover else name}: the cover stops early; is the file cut short? "
            f"If nobody else is needed, end it with the line {day},{shift},0,0,0"
        )
    return instance


def looks_cut_short(instance: Instance) -> bool:
    """The format has no end mark. A cut shows as cover that runs in order and then just stops."""
    given = [(cover.day, cover.shift) for cover in instance.cover]
    days, shifts = range(instance.days), [shift.id for shift in instance.shifts]
    by_day = [(day, shift) for day in days for shift in shifts]
    by_shift = [(day, shift) for shift in shifts for day in days]
    return len(given) < len(by_day) and given in (by_day[: len(given)], by_shift[: len(given)])


def _sections(text: str, name: str) -> list[list[_SectionEntry]]:
    sections: dict[str, list[_SectionEntry]] = {}
    current = None
    for line in _lines(text, name):
        heading = line.cells[0].upper()
        if heading.startswith("SECTION_") and not any(line.cells[1:]):
            if heading not in SECTIONS or heading in sections:
                line.fail(f"{'repeated' if heading in sections else 'unknown'} {quoted(heading)}")
            current = sections[heading] = []
        elif current is None:
            line.fail("expected SECTION_HORIZON, with which a benchmark instance starts")
        else:
            current.append(line)
    # Once the last section is reached, the absence of days off or requests is no sign of a cut.
    reached_the_end = list(sections)[-1:] == [SECTIONS[-1]]
    for heading in SECTIONS[:3] if reached_the_end else SECTIONS:
        if heading not in sections:
            place = f"{name}, line {len(text.rstrip().splitlines())}"
            raise InputError(f"{place}: the file ends with no {heading}; is it cut short?")
    return [sections.get(heading, []) for heading in SECTIONS]


def _lines(text: str, name: str) -> Iterator[_SectionEntry]:
    for number, line in enumerate(text.split("\n"), start=1):
        if number > MAX_ROWS:
            raise InputError(f"{name}, line {number}: more lines than the limit of {MAX_ROWS:,}")
        cells = [trimmed(cell) for cell in line.partition("#")[0].split(",")]
        if any(cells):
            yield _SectionEntry(f"{name}, line {number}", cells)


def _read_shift(builder: InstanceBuilder, line: _SectionEntry) -> None:
    if len(line.cells) == 2:
        line.cells.append("")
    name, minutes, barred = line.fields("ID", "minutes", "shifts that may not follow")
    builder.add(
        "shifts", line, id=name, minutes=line.number(minutes), not_followed_by=_items(barred)
    )


def _read_person(builder: InstanceBuilder, line: _SectionEntry) -> None:
    name, shifts, *numbers = line.fields("id", "max_shifts", *STAFF_LIMITS)
    max_shifts = {}
    for item in _items(shifts):
        shift, equals, most = (part.strip() for part in item.rpartition("="))
        if not equals or shift in max_shifts:
            line.fail(f"expected one limit for each shift, such as E=14, not {quoted(item)}")
        max_shifts[shift] = line.number(most)
    limits = {
        key: line.number(text) for key, text in zip(STAFF_LIMITS, numbers, strict=True) if text
    }
    builder.add("staff", line, id=name, max_shifts=max_shifts, **limits)


def _read_days_off(builder: InstanceBuilder, lines: list[_SectionEntry]) -> None:
    staff = {person["id"]: index for index, person in enumerate(builder.parts["staff"])}
    for line in lines:
        name, *days = line.cells
        if name not in staff:
            line.fail(f"unknown person {quoted(name)}")
        for day in map(line.number, filter(None, days)):
            builder.add_day_off(staff[name], day, line.origin)
            builder.places["staff", staff[name], "days_off", day] = line


def _read_request(builder: InstanceBuilder, part: str, line: _SectionEntry) -> None:
    person, day, shift, weight = line.fields("person", "day", "shift", "weight")
    builder.add(
        part,
        line,
        person=person,
        day=line.number(day),
        shift=shift,
        weight=line.number(weight),
    )


def _read_cover(builder: InstanceBuilder, line: _SectionEntry) -> None:
    keys = ("day", "shift", "required", "under_weight", "over_weight")
    fields = zip(keys, line.fields(*keys), strict=True)
    builder.add("cover", line, **{k: v if k == "shift" else line.number(v) for k, v in fields})


def _items(text: str) -> list[str]:
    return [item.strip() for item in text.split("|") if item.strip()]
