"""Random wards with rules of every kind, small enough to search exhaustively.

Each rule's `kind`, in ward_meanings.py, says how to draw it and what it means.
"""

import datetime
import itertools
import math
import random
from dataclasses import replace

import numpy as np
import ward_meanings as meanings
from ward_meanings import KINDS

from nchange import Among, Change, Forbid, Limit, Matches, Pattern, Stretch, Total
from nchange.roster import (
    OFF,
    WORK,
    Cover,
    Instance,
    Person,
    Request,
    Shift,
    TimeRange,
    Unavailable,
)
from nchange.roster._constraints import RULES
from nchange.roster._constraints.clauses import clauses
from nchange.roster._constraints.cover import CoverNeeds
from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.requests import Requests
from nchange.roster._constraints.rota import Rota

CLOCK = {"E": ((7, 0), (15, 0)), "L": ((14, 0), (22, 30)), "N": ((21, 30), (7, 30))}
MOST_ROSTERS, MOST_ROWS = 70_000, 260
MOST_CIRCLES = 7_000
FIRST_DAYS = datetime.date(2027, 2, 24), datetime.date(2026, 12, 27)
"""Within a week of each, a month ends; after the second, a year does, among public holidays."""


class Draw(random.Random):
    """The random parts of one ward."""

    def __init__(self, seed, days=None, repeats="no"):
        super().__init__(seed)
        self.repeats, self.drawn = repeats, []
        self.ids = sorted(self.sample("ELN", self.choice([1, 2, 2, 3])))
        self.names = "ABC"[: self.choice([1, 2, 2, 2, 3, 3])]
        self.groups = {name: self.some(["Cook", "Lead"], 0.6) for name in self.names}
        if repeats == "rotating":
            self.groups = dict.fromkeys(self.names, self.groups["A"])
        words = sorted({group for groups in self.groups.values() for group in groups})
        self.words = [*self.names, *words]
        pairs = list(itertools.product(self.ids, words))
        self.roles = self.sample(pairs, min(len(pairs), self.choice([0, 0, 1, 2])))
        rows = min(MOST_ROWS, MOST_ROSTERS ** (1 / len(self.names)))
        longest = int(math.log(rows, 1 + len(self.ids) + len(self.roles)))
        self.days = days or max(1, longest - self.choice([0, 0, 0, 0, 1, 2]))
        first_day = self.choice(FIRST_DAYS) + datetime.timedelta(self.randint(0, 6))
        self.first_day = self.maybe(first_day, 0.85)
        self.holidays = self.first_day and self.maybe("DE-BY")
        labels = self.some(["Holidays", "Stocktake"], 0.5)
        self.calendar = {label: self.some(range(-9, self.days + 2), 0.3) for label in labels}

    def maybe(self, value, chance=0.4, otherwise=None):
        return value if self.random() < chance else otherwise

    def some(self, things, chance):
        return [thing for thing in things if self.random() < chance]

    def who(self):
        return self.maybe(self.some(self.words, 0.5), 0.4 * (self.repeats != "rotating"), ())

    def worked(self):
        return self.some(self.ids, 0.5)

    def times(self):
        return TimeRange(*(datetime.time(self.choice([0, 7, 12, 22])) for _ in range(2)))

    def shifts(self):
        return self.maybe(self.listed(), 0.6, ())

    def listed(self):
        return self.sample([*self.ids, *self.ids, OFF, WORK], self.choice([1, 1, 2]))

    def steps(self):
        return [self.listed() for _ in range(self.choice([1, 2, 2, 3]))]

    def on_days(self):
        words = [*self.calendar, "Sunday", *["Holidays"] * bool(self.holidays)]
        if self.first_day:
            date = self.first_day + datetime.timedelta(self.randrange(self.days))
            words += [f"{ordinal} {date:%A}" for ordinal in ("first", "fourth", "last")]
        cells = {
            "days": self.some([*range(-2, self.days), *words], 0.3),
            "weekdays": self.some(range(7), 0.4),
            "except_days": self.some([*range(-1, self.days), *words], 0.2),
        }
        return self.maybe(dict(self.some(cells.items(), 0.6)), 0.4, {})

    def bounds(self, top, step=1):
        low, high = sorted(self.randint(0, top) * step for _ in range(2))
        return self.choice(
            [{"at_least": low}, {"at_most": high}, {"at_least": low, "at_most": high}]
        )

    def count(self, top, step=1, **cells):
        pers = [None, None, "week", "any 1 day", "any 2 days", "any 4 days", "any 2 weeks"]
        pers += ["fortnight", "3 weeks", "any 9 days"] if self.days >= 7 else ["fortnight"]
        pers += ["month", "year"] if self.first_day and self.repeats == "no" else []
        return {"per": self.choice(pers), **self.on_days(), **self.bounds(top, step), **cells}

    def between(self, *maxima, **cells):
        most = self.choice([None, *maxima])
        return {"shifts": self.shifts(), "at_most": most, **self.on_days(), **cells}

    def fair(self, *maxima):
        yearly = {"per": "year", "weight": self.randint(1, 9)}
        is_yearly = self.first_day and self.repeats == "no" and self.random() < 0.4
        return self.between(*maxima, **yearly if is_yearly else {})

    def rule(self, word, kinds=RULES):
        weight = self.maybe(self.randint(0, 9), 0.55)
        cells = {"who": self.who(), "weight": weight, **KINDS[word][0](self)}
        self.drawn.append(word)
        return kinds[word](**cells)

    def side_rule(self):
        shift, weight = self.choice(self.ids), self.maybe(self.randint(1, 5))
        spans = self.choice([{}, {"window": 2}, {"window": 3}, {"period": 2}, {"period": 3}])
        counted = self.choice([Total({shift: 1}), Change("!="), Matches([{shift}, {None}])])
        return self.choice(
            [
                Forbid([(shift, None)]),
                Among({shift}, self.randint(0, 1), self.randint(1, 2)),
                Stretch({shift: (2, 3)}, self.random() < 0.5, weight=weight),
                Pattern([(None, shift), (shift, None)]),
                Limit(counted, self.choice([0, 0, 1]), 1, weight=weight, **spans),
                Limit(counted, 0, self.randint(0, 2), weight=weight, **spans),
            ]
        )

    def person(self, name, strictness):
        least = self.randint(0, self.days * 2 // 3) * 480
        limits = {
            "max_shifts": {shift: self.randint(0, 3) for shift in self.some(self.ids, 0.6)},
            "min_minutes": least,
            "max_minutes": least + self.choice([480, 700, 1500]),
            "max_consecutive_shifts": self.randint(0, 4),
            "min_consecutive_shifts": self.randint(0, 3),
            "min_consecutive_days_off": self.randint(0, 3),
            "max_weekends": self.randint(0, 1),
            "max_changes": self.randint(0, 3),
        }
        fixed = self.choice([*self.ids, self.listed(), *map("/".join, self.roles)])
        first, last = sorted(self.randint(-2, self.days) for _ in range(2))
        ends = {"rules": [self.side_rule()]}, {"first_day": first}, {"last_day": last}
        ends = self.choice([*ends, ends[0], ends[1] | ends[2]])
        barred = [self.choice([self.times(), self.choice(self.ids)]) for _ in range(2)]
        return Person(
            name,
            groups=self.groups[name],
            fte=self.choice([1, 1, 1, 0.5, 0.6, 0]),
            days_off=self.some(range(self.days), 0.07),
            leave={day: self.choice([0, 450]) for day in self.some(range(self.days), 0.07)},
            fixed_shifts=self.maybe({self.randrange(self.days): fixed}, 0.08, {}),
            unavailable=[Unavailable(self.randrange(self.days), b) for b in self.some(barred, 0.1)],
            **self.maybe(ends, 0.3 * (self.repeats == "no"), {}),
            **dict(self.some(limits.items(), strictness)),
        )

    def staff(self):
        """In a rotation the rows differ only in their own days."""
        strictness = self.choice([0, 0.1, 0.5])
        staff = [self.person(name, strictness) for name in self.names]
        if self.repeats != "rotating":
            return staff
        own = "id", "days_off", "leave", "fixed_shifts", "unavailable"
        return [replace(staff[0], **{field: getattr(p, field) for field in own}) for p in staff]

    def cover(self):
        kinds = [(shift, (), None) for shift in self.ids]
        kinds += [(shift, (), role) for shift, role in self.roles]
        extra = [(frozenset(self.listed()), self.who(), None), (self.times(), self.who(), None)]
        cover = {}
        for day, (shift, who, role) in itertools.product(
            range(self.days), kinds + self.some(extra, 0.3)
        ):
            numbers = self.randint(0, 2), self.choice([0, 7, 100]), self.choice([0, 1, 30])
            hard = self.maybe(self.choice([{"at_least": 1}, {"at_most": 1}, self.bounds(2)]), 0.08)
            numbers = self.maybe((), 0.3, numbers) if hard else numbers
            row = Cover(day, shift, *numbers, who=who, role=role, **(hard or {}))
            cover[day, row.shift, row.who, role] = row
        return [row for row in cover.values() if row.role or self.random() < 0.9]

    def requests(self):
        cells = self.some(itertools.product(self.names, range(self.days)), 0.2)
        shifts = (self.maybe(self.times(), 0.3, self.listed()) for _ in cells)
        return [Request(*cell, next(shifts), self.randint(0, 4)) for cell in cells]


def random_ward(seed, days=None, repeats="no"):
    """An instance, and options for `plan` and `check`. With `days`, it is too long to search.

    As many seeds in a row as there are kinds of rule have every kind.
    """
    draw = Draw(seed, days, repeats)
    words = [list(RULES)[seed % len(RULES)], *draw.choices(list(RULES), k=draw.randint(0, 2))]

    def shift(code):
        start, end = (datetime.time(*time) for time in CLOCK[code])
        minutes = draw.choice([480, 480, 480, 600, 455, 0])
        return Shift(code, minutes, draw.some(draw.ids, 0.12), start=start, end=end)

    instance = Instance(
        draw.days,
        [shift(code) for code in draw.ids],
        draw.staff(),
        cover=draw.cover(),
        on_requests=draw.requests(),
        off_requests=draw.requests(),
        start_date=draw.first_day,
        repeats=repeats,
        calendar=draw.calendar,
        holidays=draw.holidays,
        rules=[draw.rule(word) for word in words],
    )
    cells = [None, *cells_of(instance)]
    past = {n: draw.choices(cells, k=draw.randint(0, 8)) for n in draw.some(draw.names, 0.8)}
    return instance, {
        "max_changes": draw.maybe(draw.randint(0, 3), 0.5),
        "days_off": draw.choice(["carry", "reset", "count"]),
        "change_cost": draw.choice([0, 0, 2, 0.5, 1.1]),
        "previous": draw.maybe(past, 0.5 * (repeats == "no")),
    }


def random_circle(seed, repeats):
    """A week that repeats, with so many days fixed that `objectives` can search the rest.

    They are fixed as in the best of some random rosters, so that many such wards have a valid one.
    """
    instance, options = random_ward(seed, 7, repeats)
    rosters = [random_roster(instance, seed + turn) for turn in range(200)]
    rows = {name: np.array([each[name] for each in rosters], object) for name in rosters[0]}
    breaches = sum(verdicts(instance, options, rows)[0].values(), np.zeros(len(rosters)))
    best, cells = rosters[breaches.argmin()], list(itertools.product(rows, range(7)))
    free = int(math.log(MOST_CIRCLES, len(cells_of(instance)))) - 2 * any(instance.roles.values())
    fixed = random.Random(seed).sample(cells, max(0, len(cells) - free))
    staff = []
    for person in instance.staff:
        days = {day: best[name][day] for name, day in fixed if name == person.id}
        pinned = {day: cell or OFF for day, cell in days.items()}
        staff.append(replace(person, fixed_shifts=person.fixed_shifts | pinned))
    return replace(instance, staff=staff), options


def cells_of(instance):
    """Whatever anyone could have on a day."""
    roles = (f"{shift}/{role}" for shift, asked in instance.roles.items() for role in asked)
    return [None, *(shift.id for shift in instance.shifts), *roles]


def random_roster(instance, seed):
    """Any cells, with a leaning to runs. It seldom keeps the rules."""
    rng, cells = random.Random(seed), [None, *cells_of(instance)]

    def row():
        drawn = rng.choices(cells, k=instance.days)
        return tuple(itertools.accumulate(drawn, lambda a, b: a if rng.random() < 0.3 else b))

    return {person.id: row() for person in instance.staff}


def verdicts(instance, options, rows):
    """By the restated meanings: where each hard (person, rule) is broken, and the objective.

    `rows` has an array of cells for each person, with days last. The other axes broadcast.
    """
    broken, objective = {}, 0
    for person, rule, weight, miss in meanings.misses(instance, options, rows):
        if weight is None:
            broken[person, rule] = broken.get((person, rule), False) | (miss > 0)
        else:
            objective = objective + weight * miss
    return broken, objective


def optimum(instance, options, start=None, move_cost=0, from_day=0):
    """The least objective of any roster; infinite if there is none."""
    return float(objectives(instance, options, start, move_cost, from_day)[1].min(initial=math.inf))


def objectives(instance, options, start=None, move_cost=0, from_day=0):
    """Each person's possible rows, and the objective of each combination: infinite if invalid."""
    choices, rows, moves = [], {}, 0
    for axis, person in enumerate(instance.staff):
        name, days = person.id, range(from_day, instance.days)
        tails = list(itertools.product(*(_choices(instance, person, day) for day in days)))
        kept = tuple(start[name][:from_day]) if from_day else ()
        choices.append([kept + tail for tail in tails])
        shape = [len(tails) if each == axis else 1 for each in range(len(instance.staff))]
        rows[name] = np.array(choices[-1], object).reshape(*shape, instance.days)
        if move_cost:
            moves = moves + (rows[name] != np.array(start[name], object)).sum(-1)
    broken, objective = verdicts(instance, {**options, "from_day": from_day}, rows)
    if from_day:
        broken = _blamed(instance, options, start, from_day, rows, broken)
    total = np.zeros([len(each) for each in choices]) + objective + move_cost * moves
    for where in broken.values():
        total += np.where(where, math.inf, 0)
    return choices, total


def _choices(instance, person, day):
    """Every cell; but on a circle, which is too long for that, what a fixed shift allows."""
    cells, fixed = cells_of(instance), person.fixed_shifts.get(day)
    if instance.repeats == "no" or not (fixed is OFF or isinstance(fixed, str)):
        return cells
    return [cell for cell in cells if (cell or OFF) == fixed or instance.split(cell)[0] == fixed]


def _blamed(instance, options, start, from_day, rows, broken):
    """The judge says what the kept days excuse on a person's own row, and in fair shares."""
    shared = {word for word, kind in RULES.items() if not hasattr(kind, "_misses_of")}
    between = {"cover", *(word for word in shared if not issubclass(RULES[word], FairRule))}
    past = options["previous"], options["days_off"], from_day
    fair = [rule for rule in instance.rules if isinstance(rule, FairRule) and rule.weight is None]
    lines = Rota(instance, start, *past).lines
    fair = [rule for rule in fair if not rule._is_out_of_reach(lines(rule.who))]
    blamed, _ = verdicts(replace(instance, rules=fair), options, rows) if fair else ({}, 0)
    blamed = {key: where for key, where in blamed.items() if key[1].startswith("fair")}
    blamed |= {k: where for k, where in broken.items() if k[1] in between}
    for person in instance.staff:
        own = [
            r for r in instance.rules if r.word not in shared and person in instance.people(r.who)
        ]
        asked = clauses(instance, own, options["max_changes"])
        asked = [clause for clause in asked if not isinstance(clause, CoverNeeds | Requests)]
        asked = [clause for clause in asked if getattr(clause, "weight", None) is None]
        cells = rows[person.id]

        def is_blamed(row, name=person.id, asked=asked):
            rota = Rota(instance, {**start, name: row}, *past)
            findings = (finding for clause in asked for finding in clause._judge(rota))
            return any(w is None and m.person == name and not m.forced for _, w, m in findings)

        verdict = [is_blamed(row) for row in cells.reshape(-1, instance.days)]
        blamed[person.id, "own"] = np.reshape(verdict, cells.shape[:-1])
    return blamed


def ward_of(staff, days, seed=0):
    """A larger ward, with three shifts, tight contracts and random cover."""
    rng = random.Random(seed)
    shifts = Shift("E", 480), Shift("L", 480, {"E"}), Shift("N", 600, {"E", "L"})
    minutes = days * 4 // 7 * 480
    contract = {
        "max_shifts": {"N": days // 6, "L": days // 3},
        "min_minutes": minutes,
        "max_minutes": minutes + 960,
        "max_consecutive_shifts": 5,
        "min_consecutive_shifts": 2,
        "min_consecutive_days_off": 2,
        "max_weekends": days // 14,
    }
    people = [Person(f"P{k}", days_off={rng.randrange(days)}, **contract) for k in range(staff)]
    cover = [Cover(d, s, rng.randint(1, 1 + staff // 4)) for d in range(days) for s in "ELN"]
    wishes = [Request(p.id, d, rng.choice("ELN")) for p in people for d in range(0, days, 3)]
    return Instance(days, shifts, people, cover=cover, on_requests=wishes)
