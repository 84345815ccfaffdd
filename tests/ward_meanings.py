"""What a ward's tables mean, said again with no code of the judge's, for many rosters at once.

A day's cells are an array, and different people's arrays broadcast. The meaning of a rule takes
the rule and everyone's `Days`, and yields each person with a miss. A new rule needs one `kind`.
"""

import datetime
import math
from fractions import Fraction
from functools import cache
from itertools import pairwise
from types import SimpleNamespace

import holidays
import numpy as np

from nchange import Stretch
from nchange.roster import OFF, WORK, TimeRange

KINDS = {}
"""For each rule's word: how a `tiny_wards.Draw` fills its cells at random, and its meaning."""


def kind(word, cells):
    def enter(meaning):
        KINDS[word] = cells, meaning
        return meaning

    return enter


class Days:
    """One person's shift and role on each known day; "" is off, or no role.

    If the roster repeats, every day is known: it is read from whichever row it falls in.
    """

    def __init__(self, ward, person, rows, options):
        self.ward, self.person, self.name, self.options = ward, person, person.id, options
        self.history = [cell or "" for cell in (options.get("previous") or {}).get(person.id, ())]
        self.circle = {"no": [], "yes": [person], "rotating": ward.staff}[ward.repeats]
        self.lap = len(self.circle) * ward.days
        first = -math.inf if person.first_day is None else person.first_day
        last = math.inf if person.last_day is None else person.last_day
        self.in_post = lambda day: first <= day <= last
        self.known = range(max(-len(self.history), first), min(ward.days, last + 1))
        if self.lap:
            self.known = range(-self.lap - 35, ward.days + self.lap + 1)
        self.rows, self.cells = rows, rows[person.id].cells
        columns = {day: self._column(day) for day in self.known}
        self.shift = {day: column[0] for day, column in columns.items()}
        self.role = {day: column[1] for day, column in columns.items()}

    def holder(self, day):
        """Whose row a day of theirs is written in."""
        if not self.lap:
            return self.person
        rows_on = self.circle.index(self.person) + day // self.ward.days
        return self.circle[rows_on % len(self.circle)]

    def _column(self, day):
        if day < 0 and not self.lap:
            return np.char.partition(np.array(self.history[day]), "/")[::2]
        row, day = self.rows[self.holder(day).id], day % self.ward.days
        return row.shifts[..., day], row.roles[..., day]

    def has(self, day, shifts=()):
        return self.has_code(day, *codes(self.ward, shifts))

    def has_code(self, day, *wanted):
        if day not in self.known or not wanted:
            return np.False_
        return sum(self.shift[day] == code for code in wanted) > 0

    def per_shift(self, day, amounts):
        return sum(self.has_code(day, code) * amount for code, amount in amounts.items())

    def is_previous(self, day):
        return day < 0 and not self.lap


def _split_cells(cells):
    cells = np.where(cells == None, "", cells).astype(str)  # noqa: E711
    parts = np.char.partition(cells, "/")
    return SimpleNamespace(cells=cells, shifts=parts[..., 0], roles=parts[..., 2])


def codes(ward, shifts):
    words = [shifts] if isinstance(shifts, str | type(OFF)) else shifts or [WORK]
    everything = {shift.id for shift in ward.shifts} if WORK in words else set()
    return everything | {"" if word is OFF else word for word in words if word is not WORK}


def chosen(everyone, who):
    return [p for p in everyone if not who or set(who) & {p.name, *p.person.groups}]


def in_days(rule, ward, day):
    day = day if ward.repeats == "no" else day % ward.days
    named = any(_names(item, ward, day) for item in rule.days) or ward.weekday(day) in rule.weekdays
    excepted = any(_names(item, ward, day) for item in rule.except_days)
    return (named or not rule.days | rule.weekdays) and not excepted


_holidays = cache(lambda region: holidays.country_holidays(*region.split("-")))


def _names(item, ward, day):
    date = (ward.start_date or datetime.date(2001, 1, 1)) + datetime.timedelta(day)
    if not isinstance(item, str):
        return item == day
    if item == "Holidays" and ward.holidays and date in _holidays(ward.holidays):
        return True
    if item in ("Holidays", *ward.calendar):
        return day in ward.calendar.get(item, ())
    weekly = [date + datetime.timedelta(weeks=weeks) for weeks in range(-5, 6)]
    alike = [each for each in weekly if each.month == date.month]
    places = zip(
        ["first", "second", "third", "fourth", "last"], [*alike[:4], alike[-1]], strict=True
    )
    return item in [f"{date:%A}", *(f"{word} {date:%A}" for word, each in places if each == date)]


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


def differs(p, values, day, days_off):
    last = np.array("?")
    for earlier in range(day - p.lap if p.lap else p.known.start, day):
        last = np.where((values[earlier] == "") & (days_off == "carry"), last, values[earlier])
    both_worked = (last != "") & (values[day] != "")
    return 1 * ((last != "?") & (last != values[day]) & (both_worked | (days_off == "count")))


def windows(per, ward):
    return _windows(per, ward.days, ward.weekday(0), ward.start_date, ward.repeats != "no")


@cache
def _windows(per, days, first_weekday, first_date, repeats):
    """If the roster repeats, each window of the endless roster, in the period where it ends."""
    if per is None:
        return [range(days)]
    span = days * (per.length + 1) if repeats else days
    around = range(-400, span + 400)
    if per.unit == "day":
        label = {day: day for day in around}
    elif per.unit == "week":
        weeks = per.length if per.in_blocks else 1
        label = {day: (day + first_weekday) // 7 // weeks for day in around}
    else:
        dates = {day: first_date + datetime.timedelta(day) for day in around}
        label = {
            d: date.year * 12 + date.month * (per.unit == "month") for d, date in dates.items()
        }
    labels = 1 if per.in_blocks else per.length
    lasts = {label[day] for day in range(span)}
    found = [[d for d in around if last - labels < label[d] <= last] for last in lasts]
    if repeats:
        found = {tuple(day - each[-1] // days * days for day in each) for each in found}
    return found


def counting(lands, unit=1, credit=lambda rule, p, day: 0, starts=lambda rule: 0):
    @each_person
    def miss_of(rule, p):
        ward, miss = p.ward, 0
        judged = {day for window in windows(rule.per, ward) for day in window if day in p.known}
        counted = [day for day in judged if in_days(rule, ward, day - starts(rule))]
        amounts = {day: lands(rule, p, day) + credit(rule, p, day) for day in counted}
        for window in windows(rule.per, ward):
            total = sum(amounts.get(day, 0) for day in window)
            if rule.at_most is not None:
                before = sum(amounts.get(day, 0) for day in window if p.is_previous(day))
                allowed = np.maximum(round(rule.at_most * unit), before)
                miss = miss + np.ceil(positive(total - allowed) / unit)
            if rule.at_least is not None and all(day in p.known for day in window):
                miss = miss + np.ceil(positive(round(rule.at_least * unit) - total) / unit)
        return miss

    return miss_of


def _leave(rule, p, day):
    if rule.shifts or p.is_previous(day):
        return 0
    return p.holder(day).leave.get(day % p.ward.days, 0)


def _split(rule, p, day):
    return (p.ward.weekday(day) == 6 and day - 1 in p.known) * 1 * (p.has(day - 1) != p.has(day))


def _matches(rule, p, day):
    return math.prod(p.has(day - back, step) * 1 for back, step in enumerate(rule.steps[::-1]))


shifts = kind("shifts", lambda draw: draw.count(3, shifts=draw.shifts()))(counting(days_with))
hours = kind("hours", lambda draw: draw.count(4, step=7.75, shifts=draw.shifts()))(
    counting(minutes_of, 60, _leave)
)
changes = kind("changes", lambda draw: draw.count(2))(
    counting(lambda rule, p, day: differs(p, p.shift, day, p.options["days_off"]))
)
kind("role changes", lambda draw: draw.count(1))(
    counting(lambda rule, p, day: differs(p, p.role, day, "carry"))
)
kind("weekends", lambda draw: draw.count(1, shifts=draw.shifts()))(counting(weekends_with))
kind("split weekends", lambda draw: draw.count(1))(counting(_split))
kind("sequence", lambda draw: draw.count(1, steps=draw.steps()))(
    counting(_matches, starts=lambda rule: len(rule.steps) - 1)
)


@kind("in a row", lambda draw: {"shifts": draw.shifts(), **draw.bounds(4)})
@each_person
def in_a_row(rule, p):
    if p.lap:
        return _runs_round(rule, p)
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


def _runs_round(rule, p):
    """A run is charged to the row that it starts in, and an endless one to the first row."""
    inside, miss = {day: p.has(day, rule.shifts) for day in range(-1, p.ward.days + p.lap)}, 0
    most = math.inf if rule.at_most is None else rule.at_most
    for start in range(p.ward.days):
        going, length = inside[start] & ~inside[start - 1], 0
        for day in range(start, start + p.lap):
            going = going & inside[day]
            length = length + going
        miss = miss + (length > 0) * positive(
            np.maximum(length - most, (rule.at_least or 0) - length)
        )
    if rule.at_most is not None and p.person == p.circle[0]:
        miss = miss + p.lap * (sum(inside[day] for day in range(p.lap)) == p.lap)
    return miss


def _successive(p):
    """Each two days, the later in the period, and where they are worked with none between."""
    for later in range(p.ward.days):
        clear = p.has(later)
        for earlier in range(later - 1, later - p.lap - 1 if p.lap else p.known.start - 1, -1):
            yield earlier, later, clear & p.has(earlier)
            clear = clear & ~p.has(earlier)


@kind("days off after", lambda draw: {"shifts": draw.worked(), "at_least": draw.randint(0, 3)})
@each_person
def days_off_after(rule, p):
    return sum(
        (pair & p.has(a, rule.shifts) & ~p.has(a + 1, rule.shifts))
        * positive(rule.at_least - (b - a - 1))
        for a, b, pair in _successive(p)
    )


@kind(
    "rest hours",
    lambda draw: {"shifts": draw.worked(), "at_least": draw.choice([0, 11, 11, 16.5, 35, 60])},
)
@each_person
def rest_hours(rule, p):
    starts, ends = ({s.id: clock((s.start, s.end))[at] for s in p.ward.shifts} for at in (0, 1))
    rests = (
        (
            pair & p.has(a, rule.shifts),
            (b - a) * 1440 + p.per_shift(b, starts) - p.per_shift(a, ends),
        )
        for a, b, pair in _successive(p)
    )
    return sum(pair * np.ceil(positive(rule.at_least * 60 - rest) / 60) for pair, rest in rests)


def fair(lands, unit=1):
    def misses_of(rule, everyone):
        people, ward = chosen(everyone, rule.who), everyone[0].ward
        for window in windows(rule.per, ward):
            known = {p: [day for day in window if day in p.known] for p in people}
            counts = [
                sum(lands(rule, p, day) for day in known[p] if in_days(rule, ward, day))
                for p in people
            ]
            parts = [
                Fraction(str(p.person.fte)) * len({*known[p]} - {*p.person.leave}) for p in people
            ]
            for p, count, part in zip(people, counts, parts, strict=True) if any(parts) else ():
                ratio = part / sum(parts) / unit
                scaled = sum(counts) * ratio.numerator
                down, up = scaled // ratio.denominator, -(-scaled // ratio.denominator)
                outside = np.maximum(down * unit - count, count - up * unit)
                yield p.name, np.ceil(positive(outside - (rule.at_most or 0) * unit) / unit)

    return misses_of


kind("fair shifts", lambda draw: draw.fair(0, 1))(fair(days_with))
kind("fair hours", lambda draw: draw.fair(0, 2.5, 8))(fair(minutes_of, 60))
kind("fair weekends", lambda draw: draw.fair(0, 1))(fair(weekends_with))


def _shifts_and_days(rule, everyone):
    """A hard rule between people says nothing of the kept days."""
    ward, kept = everyone[0].ward, everyone[0].options.get("from_day", 0)
    days = range(kept if rule.weight is None else 0, ward.days)
    return [(d, code) for d in days if in_days(rule, ward, d) for code in codes(ward, rule.shifts)]


@kind("apart", lambda draw: draw.between(0, 1, 2))
def apart(rule, everyone):
    for day, code in _shifts_and_days(rule, everyone):
        together = sum(p.has_code(day, code) for p in chosen(everyone, rule.who))
        yield None, positive(together - (1 if rule.at_most is None else rule.at_most))


@kind("only with", lambda draw: draw.between(with_=draw.who()))
def only_with(rule, everyone):
    for day, code in _shifts_and_days(rule, everyone):
        for p in chosen(everyone, rule.who):
            company = sum(q.has_code(day, code) for q in chosen(everyone, rule.with_) if q is not p)
            yield p.name, 1 * (p.has_code(day, code) & (company == 0))


def _people_cells(draw):
    """Several with long rolling windows would be refused as too large, so only the first has."""
    cells = draw.count(2, shifts=draw.shifts())
    if "people" in draw.drawn and cells["per"] in ("any 4 days", "any 9 days"):
        cells["per"] = "week" if draw.drawn.count("people") > 1 else "any 2 days"
    return cells


@kind("people", _people_cells)
def people(rule, everyone):
    ward, team = everyone[0].ward, chosen(everyone, rule.who)
    kept = everyone[0].options.get("from_day", 0) if rule.weight is None else 0

    def drawn_on(days):
        days = [day for day in days if day < ward.days and in_days(rule, ward, day)]
        return sum(sum(p.has(day, rule.shifts) for day in days) > 0 for p in team)

    for window in windows(rule.per, ward):
        count = drawn_on(window)
        if rule.at_most is not None:
            before = drawn_on(day for day in window if day < kept and ward.repeats == "no")
            yield None, positive(count - np.maximum(rule.at_most, before))
        is_known = all(day in p.known for p in team for day in window if p.in_post(day))
        if rule.at_least and is_known and window[-1] >= kept:
            yield None, positive(rule.at_least - count)


def _asked_about(p, day, when, covering=False):
    """Each day near this one with the codes that a list or a time range is about."""
    if not isinstance(when, TimeRange):
        return [(day, codes(p.ward, when))]
    minutes = range(*clock(when), 30)

    def fits(shift, lag):
        start, end = clock((shift.start, shift.end))
        return (all if covering else any)(start <= m - lag * 1440 < end for m in minutes)

    return [(day + lag, [s.id for s in p.ward.shifts if fits(s, lag)]) for lag in (-1, 0, 1)]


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
        if not (inside := [day for day in days if day in range(ward.days) or ward.repeats != "no"]):
            continue
        cells = [
            (day, (p.shift[day] == code) & ((p.role[day] == cover.role) | (cover.role is None)))
            for p in chosen(everyone, cover.who)
            for day, (_, code) in zip(days, piece, strict=False)
            if day in p.known
        ]
        ends = (math.inf, 0, kept) if ward.repeats == "no" else (math.inf, -math.inf, -math.inf)
        count, earlier, fixed = (sum(n for d, n in cells if d < end) for end in ends)
        if cover.required is not None:
            yield cover.under_weight, positive(cover.required - count)
            yield cover.over_weight, positive(count - np.maximum(cover.required, earlier))
        if cover.at_least is not None and (max(inside) >= kept or not kept):
            yield None, positive(cover.at_least - count)
        if cover.at_most is not None:
            yield None, positive(count - np.maximum(cover.at_most, fixed))


def _columns(p):
    """The Staff columns and the options, each with its meaning, its weight and its cells."""
    person, options = p.person, p.options
    minutes = counting(minutes_of, 1, _leave)
    afresh = counting(
        lambda r, p, d: weekends_with(r, p, d) if d or p.lap else p.has(0) * (p.ward.weekday(0) > 4)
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
    blank = dict.fromkeys(["who", "shifts", "days", "weekdays", "except_days"], frozenset())
    blank |= dict.fromkeys(["per", "at_least", "at_most"])
    for rule, meaning, weight, cells in _columns(p):
        if cells.get("at_least") or cells.get("at_most") is not None:
            yield rule, weight, next(meaning(SimpleNamespace(**blank | cells), [p]))[1]
    for rule in ("days_off", "leave"):
        yield rule, None, sum(p.has(day) for day in getattr(person, rule))
    outside = [day for day in range(ward.days) if not p.in_post(day)]
    for day in outside:
        is_early = person.first_day is not None and day < person.first_day
        yield "first_day" if is_early else "last_day", None, p.cells[..., day] != ""
    for day, fixed in person.fixed_shifts.items():
        if day in outside:
            continue
        with_role = isinstance(fixed, str) and "/" in fixed
        yield "fixed_shifts", None, p.cells[..., day] != fixed if with_role else ~p.has(day, fixed)
    for day in (day for day in range(ward.days) if day not in outside):
        yield "role", None, ~np.isin(p.role[day], ["", *person.groups])
        for shift in (shift for shift in ward.shifts if shift.not_followed_by):
            barred = p.has(day - 1, shift.id) & p.has(day, shift.not_followed_by)
            yield "not_followed_by", None, barred
    for wishes, wanted in ((ward.on_requests, True), (ward.off_requests, False)):
        for wish in (wish for wish in wishes if wish.person == p.name and wish.day not in outside):
            about = _asked_about(p, wish.day, wish.shift, covering=wanted)
            is_worked = sum(p.has_code(day, *listed) for day, listed in about) > 0
            yield "requests", wish.weight, is_worked != wanted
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


def _barred(p):
    """The breach is of the row that holds the shift."""
    for each in p.person.unavailable:
        for day, listed in _asked_about(p, each.day, each.shift):
            if not p.is_previous(day):
                yield p.holder(day).id, "unavailable", None, 1 * p.has_code(day, *listed)


def misses(ward, options, rows):
    """Every (person, rule, weight, miss). A weight of None is hard."""
    rows = {name: _split_cells(cells) for name, cells in rows.items()}
    everyone = [Days(ward, person, rows, options) for person in ward.staff]
    for p in everyone:
        yield from ((p.name, *found) for found in _own(p))
        yield from _barred(p)
    for rule in ward.rules:
        for person, miss in KINDS[rule.word][1](rule, everyone):
            yield person, rule.word, rule.weight, miss
    for cover in ward.cover:
        yield from ((None, "cover", *found) for found in _cover(cover, everyone))
