"""A roster as a plain Boolean CP-SAT model: the peer for the adapters and for `nchange roster`."""

from collections import defaultdict
from itertools import pairwise

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import LinearExpr

from nchange import Change, Limit
from nchange.solvers import cpsat

OFF = None
RULES = {
    "count": Change("!="),
    "carry": Change("!=", idle={OFF}),
    "reset": Change("!=", idle={OFF}, on_idle="reset"),
}


def roster_model(instance, max_changes=None, days_off="carry", way="by hand"):
    """The model, and for each person's ID a one-hot row a day: `{shift ID or None: literal}`.

    A shift that the person cannot work that day has no literal. `way` is "by hand", for
    clauses that use nothing of nchange, or "limit", for `cpsat.require`.
    """
    model, rows = cp_model.CpModel(), {}
    for person in instance.staff:
        days = rows[person.id] = [_day(model, instance, person, d) for d in range(instance.days)]
        _successions(model, instance, days)
        _totals(model, instance, person, days)
        _runs(model, person, [day[OFF] for day in days])
        _weekends(model, instance, person, days)
        if limits := [most for most in (max_changes, person.max_changes) if most is not None]:
            if way == "by hand":
                model.add(_changes_by_hand(model, days, days_off) <= min(limits))
            else:
                cpsat.require(model, days, Limit(RULES[days_off], at_most=min(limits)))
    model.minimize(_request_penalty(instance, rows) + _cover_penalty(model, instance, rows))
    return model, rows


def roster_of(solver, rows):
    """The solver's answer, in the form that `nchange.roster.check` takes."""
    return {
        person: [next(shift for shift in day if solver.boolean_value(day[shift])) for day in days]
        for person, days in rows.items()
    }


def _day(model, instance, person, day):
    shifts = [shift.id for shift in instance.shifts if person.max_shifts.get(shift.id) != 0]
    labels = [OFF] if day in person.days_off else [OFF, *shifts]
    row = {label: model.new_bool_var("") for label in labels}
    model.add_exactly_one(row.values())
    if day in person.fixed_shifts:
        model.add_bool_or([row.get(person.fixed_shifts[day], False)])
    return row


def _successions(model, instance, days):
    """Shifts that bar the same successors share one at-most-one with them."""
    barring = defaultdict(list)
    for shift in instance.shifts:
        if shift.not_followed_by:
            barring[tuple(sorted(shift.not_followed_by))].append(shift.id)
    for today, tomorrow in pairwise(days):
        for barred, shifts in barring.items():
            firsts = [today[shift] for shift in shifts if shift in today]
            if firsts and (seconds := [tomorrow[shift] for shift in barred if shift in tomorrow]):
                model.add_at_most_one(firsts + seconds)


def _totals(model, instance, person, days):
    literals, minutes = [], []
    for shift in instance.shifts:
        worked = [day[shift.id] for day in days if shift.id in day]
        if len(worked) > person.max_shifts.get(shift.id, len(worked)):
            model.add(LinearExpr.sum(worked) <= person.max_shifts[shift.id])
        literals += worked
        minutes += [shift.minutes] * len(worked)
    most = sum(minutes) if person.max_minutes is None else person.max_minutes
    model.add_linear_constraint(
        LinearExpr.weighted_sum(literals, minutes), person.min_minutes, most
    )


def _runs(model, person, off):
    if (longest := person.max_consecutive_shifts) is not None:
        for start in range(len(off) - longest):
            model.add_bool_or(off[start : start + longest + 1])
    _shortest_run(model, [~each for each in off], person.min_consecutive_shifts)
    _shortest_run(model, off, person.min_consecutive_days_off)


def _shortest_run(model, inside, shortest):
    """A run that starts after the first day goes on for `shortest` days, or to the last."""
    for start in range(1, len(inside)):
        for later in inside[start + 1 : start + shortest]:
            model.add_bool_or([inside[start - 1], ~inside[start], later])


def _weekends(model, instance, person, days):
    weekends = defaultdict(list)
    for number, day in enumerate(days):
        if instance.weekday(number) >= 5:
            weekends[number - instance.weekday(number)].append(day[OFF])
    if person.max_weekends is not None and person.max_weekends < len(weekends):
        worked = [model.new_bool_var("") for _ in weekends]
        for works, off in zip(worked, weekends.values(), strict=True):
            model.add_bool_and(off).only_enforce_if(~works)
        model.add(LinearExpr.sum(worked) <= person.max_weekends)


def _changes_by_hand(model, days, days_off):
    """A literal that each change forces, which is all that an upper limit needs."""
    if days_off == "carry":
        days = _current_shifts(model, days)
    changed = [model.new_bool_var("") for _ in days[1:]]
    for change, (today, tomorrow) in zip(changed, pairwise(days), strict=True):
        excused = [tomorrow[OFF]] if days_off == "reset" else []
        for shift, literal in today.items():
            if shift is not OFF or days_off == "count":
                model.add_bool_or([~literal, tomorrow.get(shift, False), change, *excused])
    return LinearExpr.sum(changed)


def _current_shifts(model, days):
    """The shift that the person is on each day, a day off included."""
    shifts = dict.fromkeys(shift for day in days for shift in day if shift is not OFF)
    current = [{shift: model.new_bool_var("") for shift in shifts} for _ in days if shifts]
    for day, row in zip(days, current, strict=False):
        model.add_exactly_one(row.values())
        for shift in shifts:
            if shift in day:
                model.add_bool_or([~day[shift], row[shift]])
    return current


def _request_penalty(instance, rows):
    def granted(requests):
        literals = [rows[each.person][each.day].get(each.shift, 0) for each in requests]
        return LinearExpr.weighted_sum(literals, [each.weight for each in requests])

    wished = sum(request.weight for request in instance.on_requests)
    return wished - granted(instance.on_requests) + granted(instance.off_requests)


def _cover_penalty(model, instance, rows):
    gaps, weights = [], []
    for cover in instance.cover:
        days = (row[cover.day] for row in rows.values())
        working = [day[cover.shift] for day in days if cover.shift in day]
        under = model.new_int_var(0, cover.required, "")
        over = model.new_int_var(0, max(0, len(working) - cover.required), "")
        model.add(LinearExpr.sum(working) + under - over == cover.required)
        gaps += [under, over]
        weights += [cover.under_weight, cover.over_weight]
    return LinearExpr.weighted_sum(gaps, weights)
