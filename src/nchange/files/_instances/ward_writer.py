"""Writing a ward as the tables that a planner edits."""

from collections.abc import Iterable, Mapping

from nchange._errors import InputError
from nchange.files._instances import headings
from nchange.files._instances.cover_writer import cover_rows
from nchange.files._instances.diary_writer import (
    calendar_rows,
    days_off_rows,
    fixed_shift_rows,
    request_rows,
)
from nchange.files._instances.hours import hours_cell
from nchange.files._instances.rules_reader import has_steps
from nchange.files._instances.spelling import Spelling
from nchange.roster._constraints import RULES
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.per import Per
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import HOUR, Person, Shift

Rows = list[list[object]]
_Fields = Mapping[str, object]


def ward_tables(instance: Instance) -> dict[headings.Schema, Rows]:
    """Each table's rows, with its headings first."""
    spelling, staff = Spelling(instance), instance.staff
    bodies: dict[headings.Schema, Iterable[_Fields]] = {
        headings.PERIOD: [_period(instance)],
        headings.SHIFTS: (_shift(shift, spelling) for shift in instance.shifts),
        headings.STAFF: (_person(person, instance, spelling) for person in staff),
        headings.COVER: cover_rows(instance, spelling),
        headings.RULES: (_rule(rule, instance, spelling) for rule in instance.rules),
        headings.DAYS_OFF: days_off_rows(instance, spelling),
        headings.FIXED_SHIFTS: fixed_shift_rows(instance, spelling),
        headings.REQUESTS: request_rows(instance, spelling),
        headings.CALENDAR: calendar_rows(instance, spelling),
    }
    # Limits that were given in minutes stay so, since reports speak in the ward's own headings.
    in_minutes = any((p.min_minutes or p.max_minutes) and not p.in_hours for p in staff)
    tables: dict[headings.Schema, Rows] = {}
    for schema, rows in bodies.items():
        twins = {f: f.replace("hours", "minutes") for f in schema.written if in_minutes}
        fields = [twins[f] if twins.get(f) in schema.headings else f for f in schema.written]
        tables[schema] = [[schema.headings[field] for field in fields]]
        tables[schema] += ([row.get(field) for field in fields] for row in rows)
    header, *people = tables[headings.STAFF]
    for code in (s.id for s in instance.shifts if any(s.id in p.max_shifts for p in staff)):
        header.append(headings.MAX_SHIFTS_HEADING.format(code))
        for row, person in zip(people, staff, strict=True):
            row.append(person.max_shifts.get(code))
    return tables


def _period(instance: Instance) -> _Fields:
    fields = {field: getattr(instance, field) for field in headings.PERIOD.headings}
    return fields | {"repeats": None if instance.repeats == "no" else instance.repeats}


def _shift(shift: Shift, spelling: Spelling) -> _Fields:
    times = (
        {end: f"{time:%H:%M}" for end, time in shift.times._asdict().items()} if shift.times else {}
    )
    by_the_clock = Shift(shift.id, start=shift.start, end=shift.end).minutes
    hours = None if shift.minutes == by_the_clock else hours_cell(shift.minutes)
    barred = spelling.codes(shift.not_followed_by)
    length = {"hours": hours, "minutes": shift.minutes}
    return {"id": shift.id, **times, **length, "not_followed_by": barred}


def _person(person: Person, instance: Instance, spelling: Spelling) -> _Fields:
    if person.rules:
        raise InputError(
            f"{quoted(person.id)} has a side rule from Python, {quoted(person.rules[0])}, "
            "which no table can hold"
        )
    fte = float(person.fte)
    post = {"first_day": person.first_day, "last_day": person.last_day}
    counts = {field: getattr(person, field) for field in headings.STAFF_COUNTS}
    return {
        "id": person.id,
        "groups": spelling.groups(person.groups),
        # A spreadsheet keeps 15 digits of a number.
        "fte": None if fte == 1 else fte if float(f"{fte:.15g}") == fte else repr(fte),
        "min_minutes": person.min_minutes or None,
        "max_minutes": person.max_minutes,
        "min_hours": hours_cell(person.min_minutes) or None,
        "max_hours": None if person.max_minutes is None else hours_cell(person.max_minutes),
        **{field: instance.date(day) or day for field, day in post.items() if day is not None},
        **{field: n for field, n in counts.items() if n or field.startswith("max")},
    }


def _has_readable_days(rule: WardRule, instance: Instance) -> bool:
    """The reader refuses a day's number below 0, and dates of which the rule can count none."""
    named, excepted = (
        [day for day in days if not isinstance(day, str)] for days in (rule.days, rule.except_days)
    )
    if not instance.start_date and min(named + excepted, default=0) < 0:
        return False
    spans = Per("year").windows(instance) if rule.per == Per("year") else [range(instance.days)]
    is_dated = named and len(named) == len(rule.days) and not rule.weekdays
    return not is_dated or any(day in span for day in named for span in spans)


def _rule(rule: WardRule, instance: Instance, spelling: Spelling) -> _Fields:
    if RULES.get(getattr(rule, "word", "")) is not type(rule):
        raise InputError(f"the Rules table has no word for {quoted(rule)}")
    if not _has_readable_days(rule, instance):
        raise InputError(f"a table cannot hold the days outside the period of {quoted(rule)}")
    bounds = {field: getattr(rule, field) for field in ("at_least", "at_most")}
    return {
        "word": rule.word,
        "who": spelling.who(rule.who),
        "shifts": spelling.steps(rule._shift_lists())
        if has_steps(type(rule))
        else spelling.shifts(rule.shifts),
        "days": spelling.rule_days(rule),
        "per": rule.per and str(rule.per),
        **{
            field: hours_cell(round(bound * HOUR)) if rule.in_hours else bound
            for field, bound in bounds.items()
            if bound is not None
        },
        "weight": rule.weight,
        "with_": spelling.who(rule.with_),
        "notes": " ".join("".join(c if c.isprintable() else " " for c in rule.notes).split())
        or None,
    }
