"""Writing a ward as the tables that a planner edits."""

from collections.abc import Iterable, Mapping

from nchange._errors import InputError
from nchange.files._instances import headings
from nchange.files._instances.cover_writer import cover_rows
from nchange.files._instances.diary_writer import days_off_rows, fixed_shift_rows, request_rows
from nchange.files._instances.hours import hours_cell
from nchange.files._instances.rules_reader import has_steps
from nchange.files._instances.spelling import Spelling, weekdays_text
from nchange.roster._constraints import RULES
from nchange.roster._constraints.base import WardRule
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import HOUR, Person, Shift

Rows = list[list[object]]
_Fields = Mapping[str, object]


def ward_tables(instance: Instance) -> dict[headings.Schema, Rows]:
    """Each table's rows, with its headings first."""
    spelling, staff = Spelling(instance), instance.staff
    bodies: dict[headings.Schema, Iterable[_Fields]] = {
        headings.PERIOD: [{"days": instance.days, "start_date": instance.start_date}],
        headings.SHIFTS: (_shift(shift, spelling) for shift in instance.shifts),
        headings.STAFF: (_person(person, spelling) for person in staff),
        headings.COVER: cover_rows(instance, spelling),
        headings.RULES: (_rule(rule, instance, spelling) for rule in instance.rules),
        headings.DAYS_OFF: days_off_rows(instance, spelling),
        headings.FIXED_SHIFTS: fixed_shift_rows(instance, spelling),
        headings.REQUESTS: request_rows(instance, spelling),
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


def _shift(shift: Shift, spelling: Spelling) -> _Fields:
    times = (
        {end: f"{time:%H:%M}" for end, time in shift.times._asdict().items()} if shift.times else {}
    )
    by_the_clock = Shift(shift.id, start=shift.start, end=shift.end).minutes
    hours = None if shift.minutes == by_the_clock else hours_cell(shift.minutes)
    barred = spelling.codes(shift.not_followed_by)
    length = {"hours": hours, "minutes": shift.minutes}
    return {"id": shift.id, **times, **length, "not_followed_by": barred}


def _person(person: Person, spelling: Spelling) -> _Fields:
    if person.rules:
        raise InputError(
            f"{quoted(person.id)} has a side rule from Python, {quoted(person.rules[0])}, "
            "which no table can hold"
        )
    fte = float(person.fte)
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
        **{field: n for field, n in counts.items() if n or field.startswith("max")},
    }


def _rule(rule: WardRule, instance: Instance, spelling: Spelling) -> _Fields:
    if RULES.get(getattr(rule, "word", "")) is not type(rule):
        raise InputError(f"the Rules table has no word for {quoted(rule)}")
    if not all(0 <= day < instance.days for day in rule.days):
        raise InputError(f"a table cannot hold the days outside the period of {quoted(rule)}")
    days = [*([weekdays_text(rule.weekdays)] if rule.weekdays else []), *spelling.runs(rule.days)]
    bounds = {field: getattr(rule, field) for field in ("at_least", "at_most")}
    return {
        "word": rule.word,
        "who": spelling.who(rule.who),
        "shifts": spelling.steps(rule._shift_lists())
        if has_steps(type(rule))
        else spelling.shifts(rule.shifts),
        "days": days[0] if len(days) == 1 else "; ".join(map(str, days)) or None,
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
