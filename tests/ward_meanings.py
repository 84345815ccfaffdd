"""What a ward's tables mean, said again with no code of the judge's, for many rosters at once.

A day's cells are an array, and different people's arrays broadcast. The meaning of a rule takes
the rule and everyone's `Days`, and yields each person with a miss.
"""

import math
from fractions import Fraction
from functools import cache
from itertools import pairwise
from types import SimpleNamespace

import numpy as np

from nchange import Stretch
from nchange.roster import OFF, WORK, TimeRange


class Days:
    """One person's shift and role on each known day; "" is off, or no role."""

    def __init__(self, ward, person, cells, options):
        self.ward, self.person, self.name, self.options = ward, person, person.id, options
        self.history = [cell or "" for cell in (options.get("previous") or {}).get(person.id, ())]
        self.known = range(-len(self.history), ward.days)
        self.cells = np.where(cells == None, "", cells).astype(str)  # noqa: E711
        columns = [*map(np.array, self.history), *np.moveaxis(self.cells, -1, 0)]
        parts = [np.char.partition(column, "/") for column in columns]
        self.shift = {day: part[..., 0] for day, part in zip(self.known, parts, strict=True)}
        self.role = {day: part[..., 2] for day, part in zip(self.known, parts, strict=True)}

    def has(self, day, shifts=()):
        if day not in self.known:
            return np.False_
        return sum(self.shift[day] == code for code in codes(self.ward, shifts)) > 0

    def per_shift(self, day, amounts):
        return sum((self.shift[day] == code) * amount for code, amount in amounts.items())


def codes(ward, shifts):
    words = [shifts] if isinstance(shifts, str | type(OFF)) else shifts or [WORK]
    everything = {shift.id for shift in ward.shifts} if WORK in words else set()
    return everything | {"" if word is OFF else word for word in words if word is not WORK}


def chosen(everyone, who):
    return [p for p in everyone if not who or set(who) & {p.name, *p.person.groups}]


def in_days(rule, ward, day):
    return day in rule.days or ward.weekday(day) in rule.weekdays or not rule.days | rule.weekdays


def clock(times):
    start, end = (time.hour * 60 + time.minute for time in times)
    return start, start + ((end - start) % 1440 or 1440)


def positive(amount):
    return np.maximum(amount, 0)


def each_person(miss_of):
    return lambda rule, everyone: ((p.name, miss_of(rule, p)) for p in chosen(everyone, rule.who))


def days_with(rule, p, day):
    return p.has(day, rule.shifts) * 1


def minutes_of(rule, p, day):
    listed = codes(p.ward, rule.shifts)
    return p.per_shift(day, {s.id: s.minutes * (s.id in listed) for s in p.ward.shifts})


def weekends_with(rule, p, day):
    weekday, has = p.ward.weekday(day), p.has(day, rule.shifts)
    return 1 * (has & ~p.has(day - 1, rule.shifts) if weekday == 6 else has & (weekday == 5))


def differs(values, day, days_off):
    last = np.array("?")
    for earlier in range(min(values), day):
        last = np.where((values[earlier] == "") & (days_off == "carry"), last, values[earlier])
    both_worked = (last != "") & (values[day] != "")
    return 1 * ((last != "?") & (last != values[day]) & (both_worked | (days_off == "count")))


@cache
def windows(per, days, first_weekday, first_date):
    if per is None:
        return [range(days)]
    if per.unit == "day":
        return [range(last - per.length + 1, last + 1) for last in range(days)]
    around = range(-40, days + 40)
    if per.unit == "week":
        label = {day: (day + first_weekday) // 7 for day in around}
    else:
        label = {day: first_date.fromordinal(first_date.toordinal() + day).month for day in around}
    lasts = {label[day] for day in range(days)}
    return [[d for d in around if last - per.length < label[d] <= last] for last in lasts]


def counting(lands, unit=1, credit=lambda rule, p: {}, starts=lambda rule: 0):
    @each_person
    def miss_of(rule, p):
        ward, miss = p.ward, 0
        counted = [day for day in p.known if in_days(rule, ward, day - starts(rule))]
        amounts = {day: lands(rule, p, day) + credit(rule, p).get(day, 0) for day in counted}
        for window in windows(rule.per, ward.days, ward.weekday(0), ward.start_date):
            total = sum(amounts.get(day, 0) for day in window)
            if rule.at_most is not None:
                before = sum(amounts.get(day, 0) for day in window if day < 0)
                allowed = np.maximum(round(rule.at_most * unit), before)
                miss = miss + np.ceil(positive(total - allowed) / unit)
            if rule.at_least is not None and all(day in p.known for day in window):
                miss = miss + np.ceil(positive(round(rule.at_least * unit) - total) / unit)
        return miss

    return miss_of


def _leave(rule, p):
    return {} if rule.shifts else p.person.leave


def _split(rule, p, day):
    return (p.ward.weekday(day) == 6 and day - 1 in p.known) * 1 * (p.has(day - 1) != p.has(day))


def _matches(rule, p, day):
    return math.prod(p.has(day - back, step) * 1 for back, step in enumerate(rule.steps[::-1]))


shifts = counting(days_with)
hours = counting(minutes_of, 60, _leave)
changes = counting(lambda rule, p, day: differs(p.shift, day, p.options["days_off"]))
role_changes = counting(lambda rule, p, day: differs(p.role, day, "carry"))
weekends = counting(weekends_with)
split_weekends = counting(_split)
sequence = counting(_matches, starts=lambda rule: len(rule.steps) - 1)


@each_person
def in_a_row(rule, p):
    miss = length = 0
    for seen, day in enumerate(p.known):
        inside, before = p.has(day, rule.shifts), length
        length = (length + 1) * inside
        if day >= 0 and rule.at_most is not None:
            miss = miss + (length > rule.at_most)
        if day >= 0 and rule.at_least:
            miss = miss + (~inside & (before > 0) & (before < seen)) * positive(
                rule.at_least - before
            )
    return miss


def _successive(p):
    """Each two days, the later in the period, and where they are worked with none between."""
    for later in range(p.ward.days):
        clear = p.has(later)
        for earlier in range(later - 1, p.known.start - 1, -1):
            yield earlier, later, clear & p.has(earlier)
            clear = clear & ~p.has(earlier)


@each_person
def days_off_after(rule, p):
    return sum(
        (pair & p.has(a, rule.shifts) & ~p.has(a + 1, rule.shifts))
        * positive(rule.at_least - (b - a - 1))
        for a, b, pair in _successive(p)
    )


@each_person
def rest_hours(rule, p):
    starts, ends = ({s.id: clock((s.start, s.end))[at] for s in p.ward.shifts} for at in (0, 1))
    rests = (
        (pair, (b - a) * 1440 + p.per_shift(b, starts) - p.per_shift(a, ends))
        for a, b, pair in _successive(p)
    )
    return sum(pair * np.ceil(positive(rule.at_least * 60 - rest) / 60) for pair, rest in rests)


def fair(lands, unit=1):
    def misses_of(rule, everyone):
        people, ward = chosen(everyone, rule.who), everyone[0].ward
        days = [day for day in range(ward.days) if in_days(rule, ward, day)]
        counts = [sum(lands(rule, p, day) for day in days) for p in people]
        parts = [Fraction(str(p.person.fte)) * (ward.days - len(p.person.leave)) for p in people]
        for p, count, part in zip(people, counts, parts, strict=True) if any(parts) else ():
            ratio = part / sum(parts) / unit
            scaled = sum(counts) * ratio.numerator
            down, up = scaled // ratio.denominator, -(-scaled // ratio.denominator)
            outside = np.maximum(down * unit - count, count - up * unit)
            yield p.name, np.ceil(positive(outside - (rule.at_most or 0) * unit) / unit)

    return misses_of


def _shifts_and_days(rule, everyone):
    """A hard rule between people says nothing of the kept days."""
    ward, kept = everyone[0].ward, everyone[0].options.get("from_day", 0)
    days = range(kept if rule.weight is None else 0, ward.days)
    return [(d, code) for d in days if in_days(rule, ward, d) for code in codes(ward, rule.shifts)]


def apart(rule, everyone):
    for day, code in _shifts_and_days(rule, everyone):
        together = sum(p.shift[day] == code for p in chosen(everyone, rule.who))
        yield None, positive(together - (1 if rule.at_most is None else rule.at_most))


def only_with(rule, everyone):
    for day, code in _shifts_and_days(rule, everyone):
        for p in chosen(everyone, rule.who):
            company = sum(q.shift[day] == code for q in chosen(everyone, rule.with_) if q is not p)
            yield p.name, 1 * ((p.shift[day] == code) & (company == 0))


@cache
def _pieces(times, shifts):
    """Half-hour by half-hour, the shifts at work; a piece lasts while they are the same."""
    spans = {(day, s.id): clock((s.start, s.end)) for day in (-1, 0, 1) for s in shifts}
    at_work = [
        [(day, code) for (day, code), (a, b) in spans.items() if a <= minute - day * 1440 < b]
        for minute in range(*clock(times), 30)
    ]
    return [now for before, now in pairwise([None, *at_work]) if now != before]


def _cover(cover, everyone):
    ward, kept = everyone[0].ward, everyone[0].options.get("from_day", 0)
    if isinstance(cover.shift, TimeRange):
        pieces = _pieces(cover.shift, ward.shifts)
    else:
        pieces = [[(0, code) for code in codes(ward, cover.shift)]]
    for piece in pieces:
        days = [cover.day + lag for lag, _ in piece] or [cover.day]
        if not (inside := [day for day in days if day in range(ward.days)]):
            continue
        cells = [
            (day, (p.shift[day] == code) & ((p.role[day] == cover.role) | (cover.role is None)))
            for p in chosen(everyone, cover.who)
            for day, (_, code) in zip(days, piece, strict=False)
            if day in p.known
        ]
        count, earlier, fixed = (sum(n for d, n in cells if d < end) for end in (math.inf, 0, kept))
        if cover.required is not None:
            yield cover.under_weight, positive(cover.required - count)
            yield cover.over_weight, positive(count - np.maximum(cover.required, earlier))
        if cover.at_least is not None and max(inside) >= kept:
            yield None, positive(cover.at_least - count)
        if cover.at_most is not None:
            yield None, positive(count - np.maximum(cover.at_most, fixed))


def _columns(p):
    """The Staff columns and the options, each with its meaning, its weight and its cells."""
    person, options = p.person, p.options
    minutes = counting(minutes_of, 1, _leave)
    afresh = counting(
        lambda r, p, d: weekends_with(r, p, d) if d else p.has(0) * (p.ward.weekday(0) > 4)
    )
    for shift, most in person.max_shifts.items():
        yield "max_shifts", shifts, None, {"shifts": shift, "at_most": most}
    yield "max_minutes", minutes, None, {"at_most": person.max_minutes}
    yield "min_minutes", minutes, None, {"at_least": person.min_minutes}
    yield "max_consecutive_shifts", in_a_row, None, {"at_most": person.max_consecutive_shifts}
    yield "min_consecutive_shifts", in_a_row, None, {"at_least": person.min_consecutive_shifts}
    off = {"shifts": OFF, "at_least": person.min_consecutive_days_off}
    yield "min_consecutive_days_off", in_a_row, None, off
    yield "max_weekends", afresh, None, {"at_most": person.max_weekends}
    yield "max_changes", changes, None, {"at_most": person.max_changes}
    yield "max_changes", changes, None, {"at_most": options["max_changes"]}
    yield "change_cost", changes, options["change_cost"], {"at_most": 0}


def _own(p):
    ward, person = p.ward, p.person
    blank = dict.fromkeys(["who", "shifts", "days", "weekdays"], frozenset())
    blank |= dict.fromkeys(["per", "at_least", "at_most"])
    for rule, meaning, weight, cells in _columns(p):
        if cells.get("at_least") or cells.get("at_most") is not None:
            yield rule, weight, next(meaning(SimpleNamespace(**blank | cells), [p]))[1]
    for rule in ("days_off", "leave"):
        yield rule, None, sum(p.has(day) for day in getattr(person, rule))
    for day, fixed in person.fixed_shifts.items():
        with_role = isinstance(fixed, str) and "/" in fixed
        yield "fixed_shifts", None, p.cells[..., day] != fixed if with_role else ~p.has(day, fixed)
    for day in range(ward.days):
        yield "role", None, ~np.isin(p.role[day], ["", *person.groups])
        for shift in (shift for shift in ward.shifts if shift.not_followed_by):
            barred = p.has(day - 1, shift.id) & p.has(day, shift.not_followed_by)
            yield "not_followed_by", None, barred
    for wishes, wanted in ((ward.on_requests, True), (ward.off_requests, False)):
        for wish in (wish for wish in wishes if wish.person == p.name):
            yield "requests", wish.weight, p.has(wish.day, wish.shift) != wanted
    for side in person.rules:
        yield "rules", side._weight, _side_misses(side, p)


def _side_misses(side, p):
    """The library's own tests vouch for its plain checkers."""
    history = tuple(cell.partition("/")[0] or None for cell in p.history)
    rows = np.char.partition(p.cells, "/")[..., 0].reshape(-1, p.ward.days).tolist()
    if isinstance(side, Stretch):  # A run that the previous roster took too far just has to end.
        bounds = {listed: lengths for listed, *lengths in side._entries}
        side = Stretch(bounds, side._open_ends, side._weight or 1)
    rows = [tuple(cell or None for cell in row) for row in rows]
    if side._weight:
        found = [side._penalty(row, history) / side._weight for row in rows]
    else:
        found = [not side._holds(row, history) for row in rows]
    return np.reshape(found, p.cells.shape[:-1])


def misses(ward, options, rows, meaning_of):
    """Every (person, rule, weight, miss). A weight of None is hard."""
    everyone = [Days(ward, person, rows[person.id], options) for person in ward.staff]
    for p in everyone:
        yield from ((p.name, *found) for found in _own(p))
    for rule in ward.rules:
        for person, miss in meaning_of[rule.word](rule, everyone):
            yield person, rule.word, rule.weight, miss
    for cover in ward.cover:
        yield from ((None, "cover", *found) for found in _cover(cover, everyone))
