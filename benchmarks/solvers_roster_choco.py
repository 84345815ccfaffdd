"""A roster in Choco: an integer for each person and day, in which 0 is a day off."""

from collections import defaultdict
from itertools import pairwise

import pychoco
from solvers_runs import BY_HAND

from nchange import Change, Limit, Stretch
from nchange.solvers import choco

RULES = {"count": Change("!="), "carry": Change("!=", idle={0})}


def roster_in_choco(instance, max_changes, days_off, way):
    """The model, each person's row, and the penalty. Only the limit on changes differs by way."""
    model, rows = pychoco.Model(), {}
    codes = {shift.id: code for code, shift in enumerate(instance.shifts, 1)}
    for person in instance.staff:
        days = rows[person.id] = _row(model, instance, person, codes)
        if way == BY_HAND:
            _limit_by_hand(model, days, len(codes), max_changes, days_off)
        else:
            choco.require(model, days, Limit(RULES[days_off], at_most=max_changes))
    return model, rows, _penalty(model, instance, rows, codes)


def _limit_by_hand(model, days, shifts, most, days_off):
    """With days off that carry, a variable holds the last shift worked, or 0 before the first."""
    if days_off == "count":
        changed = [model.arithm(a, "!=", b).reify() for a, b in pairwise(days)]
    else:
        last, changed, values = days[0], [], range(shifts + 1)
        steps = [[a, b, b or a, int(0 != a != b != 0)] for a in values for b in values]
        for day in days[1:]:
            following, change = model.intvar(0, shifts), model.boolvar()
            model.table([last, day, following, change], steps).post()
            last = following
            changed.append(change)
    model.sum(changed, "<=", most).post()


def _row(model, instance, person, codes):
    allowed = [0, *(code for shift, code in codes.items() if person.max_shifts.get(shift) != 0)]
    days = [
        model.intvar([0] if day in person.days_off else allowed) for day in range(instance.days)
    ]
    barred = [[codes[s.id], codes[each]] for s in instance.shifts for each in s.not_followed_by]
    successions = [[a, b] for a in allowed for b in allowed if [a, b] not in barred]
    for pair in pairwise(days if barred else []):
        model.table(list(pair), successions).post()
    counts = [model.intvar(0, person.max_shifts.get(shift, len(days))) for shift in codes]
    for code, count in zip(codes.values(), counts, strict=True):
        model.count(code, days, count).post()
    minutes = model.intvar(person.min_minutes, person.max_minutes)
    model.scalar(counts, [shift.minutes for shift in instance.shifts], "=", minutes).post()
    working = person.min_consecutive_shifts, person.max_consecutive_shifts
    runs = {frozenset(codes.values()): working, 0: (person.min_consecutive_days_off, None)}
    choco.require(model, days, Stretch(runs, open_ends=True))
    weekends = defaultdict(list)
    for number, day in enumerate(days):
        if instance.weekday(number) >= 5:
            weekends[number - instance.weekday(number)].append(day)
    worked = [model.sum(each, ">", 0).reify() for each in weekends.values()]
    model.sum(worked, "<=", person.max_weekends).post()
    return days


def _penalty(model, instance, rows, codes):
    terms = []
    for requests, missed in (instance.on_requests, "!="), (instance.off_requests, "="):
        for each in requests:
            miss = model.arithm(rows[each.person][each.day], missed, codes[each.shift]).reify()
            terms.append((miss, each.weight))
    for cover in instance.cover:
        working = model.intvar(0, len(rows))
        model.count(codes[cover.shift], [row[cover.day] for row in rows.values()], working).post()
        gaps = (number - cover.required for number in range(len(rows) + 1))
        prices = [max(gap * cover.over_weight, -gap * cover.under_weight) for gap in gaps]
        model.element(price := model.intvar(sorted(set(prices))), prices, working).post()
        terms.append((price, 1))
    penalty = model.intvar(0, sum(term.get_ub() * weight for term, weight in terms))
    model.scalar(*map(list, zip(*terms, strict=True)), "=", penalty).post()
    return penalty
