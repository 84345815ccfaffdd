"""The judge: each rule read straight off the roster, with no code from the search or the rules."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from nchange.roster._model import DaysOff, Instance, Person, Roster, Row
from nchange.roster._report import BrokenRule, Report
from nchange.roster._validate import validate_options, validate_previous, validate_roster

_Breach = tuple[str, int | None, str]
_SATURDAY = 5


def check(
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    change_cost: float = 0,
    previous: Roster | None = None,
) -> Report:
    """Judge a roster, which may follow on from a `previous` one that ends the day before day 0.

    >>> from nchange.roster import Shift
    >>> ward = Instance(4, (Shift("E", 480), Shift("L", 480)), (Person("Ada"),))
    >>> report = check(ward, {"Ada": ["E", None, "L", "E"]}, max_changes=1)
    >>> report.valid, report.broken[0].message
    (False, 'Ada has 2 changes; the limit is 1')
    """
    validate_options(max_changes, days_off, change_cost)
    validate_roster(instance, roster)
    validate_previous(instance, previous)
    broken, changes = [], {}
    for person in instance.staff:
        row, history = tuple(roster[person.id]), tuple((previous or {}).get(person.id, ()))
        changes[person.id] = len(change_days(row, days_off, history))
        breaches = (
            *_daily_breaches(instance, person, row, history),
            *_run_breaches(instance, person, row, history),
            *_total_breaches(instance, person, row),
            *_change_breaches(changes[person.id], change_limit(person, max_changes)),
        )
        broken += [
            BrokenRule(person.id, r, day, f"{person.id} {text}") for r, day, text in breaches
        ]
    unmet_on = tuple(r for r in instance.on_requests if roster[r.person][r.day] != r.shift)
    unmet_off = tuple(r for r in instance.off_requests if roster[r.person][r.day] == r.shift)
    penalty = int(sum(r.weight for r in unmet_on + unmet_off) + _cover_penalty(instance, roster))
    return Report(
        broken=tuple(broken),
        penalty=penalty,
        objective=penalty + change_cost * sum(changes.values()),
        changes=changes,
        unmet_on_requests=unmet_on,
        unmet_off_requests=unmet_off,
    )


def change_days(
    row: Sequence[str | None], days_off: DaysOff, history: Sequence[str | None] = ()
) -> list[int]:
    """The days of the row on which a change lands."""
    days = list(enumerate([*history, *row], start=-len(history)))
    if days_off == "carry":
        days = [(day, shift) for day, shift in days if shift is not None]
    return [
        day
        for (_, before), (day, shift) in pairwise(days)
        if day >= 0 and before != shift and (days_off == "count" or None not in (before, shift))
    ]


def change_limit(person: Person, max_changes: int | None) -> int | None:
    """The tighter of a person's own limit and the general one."""
    return min(
        (limit for limit in (person.max_changes, max_changes) if limit is not None), default=None
    )


def staffing(roster: Roster) -> Counter[tuple[int, str | None]]:
    """How many people work each (day, shift)."""
    return Counter(cell for row in roster.values() for cell in enumerate(row))


def _cover_penalty(instance: Instance, roster: Roster) -> int:
    working = staffing(roster)
    penalty = 0
    for cover in instance.cover:
        surplus = working[cover.day, cover.shift] - int(cover.required)
        penalty += abs(surplus) * int(cover.over_weight if surplus > 0 else cover.under_weight)
    return penalty


def _daily_breaches(
    instance: Instance, person: Person, row: Row, history: Row
) -> Iterator[_Breach]:
    barred_after = {shift.id: shift.not_followed_by for shift in instance.shifts}
    before = history[-1] if history else None
    for day, shift in enumerate(row):
        if shift is not None and day in person.days_off:
            yield "days_off", day, f"works {shift} on {instance.day_name(day)}, a day off"
        if (fixed := person.fixed_shifts.get(day, shift)) != shift:
            yield (
                "fixed_shifts",
                day,
                f"does not work the {fixed} fixed for {instance.day_name(day)}",
            )
        if before is not None and shift in barred_after[before]:
            text = f"works {shift} on {instance.day_name(day)}, which may not follow {before}"
            yield "not_followed_by", day, text
        before = shift


def _run_breaches(instance: Instance, person: Person, row: Row, history: Row) -> Iterator[_Breach]:
    end = -len(history)
    for works, run in groupby(shift is not None for shift in history + row):
        length = len(list(run))
        start, end = end, end + length
        if end < 0:
            continue
        day = max(start, 0)
        since = f"from {instance.day_name(day)}" if start >= 0 else "from the previous roster"
        text = f"{'works' if works else 'is off'} a run of {counted(length, 'day')} {since}"
        longest = person.max_consecutive_shifts
        if works and end > 0 and longest is not None and length > longest:
            yield "max_consecutive_shifts", day, f"{text}; the limit is {longest}"
        # A run at either edge of what is known may be longer than it looks.
        at_edge = start == -len(history) or end == len(row)
        rule = "min_consecutive_shifts" if works else "min_consecutive_days_off"
        if not at_edge and length < getattr(person, rule):
            yield rule, day, f"{text}; the minimum is {getattr(person, rule)}"


def _total_breaches(instance: Instance, person: Person, row: Row) -> Iterator[_Breach]:
    worked = Counter(row)
    for shift, most in person.max_shifts.items():
        if worked[shift] > most:
            text = f"works {shift} on {counted(worked[shift], 'day')}; the limit is {most}"
            yield "max_shifts", None, text
    minutes = sum(int(shift.minutes) * worked[shift.id] for shift in instance.shifts)
    if person.max_minutes is not None and minutes > person.max_minutes:
        yield "max_minutes", None, f"works {minutes} minutes; the limit is {person.max_minutes}"
    if minutes < person.min_minutes:
        yield "min_minutes", None, f"works {minutes} minutes; the minimum is {person.min_minutes}"
    weekends = {
        day - instance.weekday(day)
        for day, shift in enumerate(row)
        if shift is not None and instance.weekday(day) >= _SATURDAY
    }
    if person.max_weekends is not None and len(weekends) > person.max_weekends:
        text = f"works {counted(len(weekends), 'weekend')}; the limit is {person.max_weekends}"
        yield "max_weekends", None, text


def _change_breaches(changes: int, limit: int | None) -> Iterator[_Breach]:
    if limit is not None and changes > limit:
        yield "max_changes", None, f"has {counted(changes, 'change')}; the limit is {limit}"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
