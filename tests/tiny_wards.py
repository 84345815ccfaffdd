"""Random wards with rules of every kind, small enough to search exhaustively.

A new ward rule needs one entry in `KINDS`: how to draw it, and what it means.
"""

import datetime
import itertools
import math
import random
from dataclasses import replace

import numpy as np
import ward_meanings as meanings

from nchange import Among, Change, Forbid, Limit, Matches, Pattern, Stretch, Total
from nchange.roster import OFF, WORK, Cover, Instance, Person, Request, Shift, TimeRange
from nchange.roster._constraints import RULES
from nchange.roster._constraints.clauses import clauses
from nchange.roster._constraints.cover import CoverNeeds
from nchange.roster._constraints.fair import FairRule
from nchange.roster._constraints.requests import Requests
from nchange.roster._constraints.rota import Rota

KINDS = {
    "shifts": (lambda draw: draw.count(3, shifts=draw.shifts()), meanings.shifts),
    "hours": (lambda draw: draw.count(4, step=7.75, shifts=draw.shifts()), meanings.hours),
    "changes": (lambda draw: draw.count(2), meanings.changes),
    "role changes": (lambda draw: draw.count(1), meanings.role_changes),
    "weekends": (lambda draw: draw.count(1, shifts=draw.shifts()), meanings.weekends),
    "split weekends": (lambda draw: draw.count(1), meanings.split_weekends),
    "sequence": (lambda draw: draw.count(1, steps=draw.steps()), meanings.sequence),
    "in a row": (lambda draw: {"shifts": draw.shifts(), **draw.bounds(4)}, meanings.in_a_row),
    "days off after": (
        lambda draw: {"shifts": draw.some(draw.ids, 0.5), "at_least": draw.randint(0, 3)},
        meanings.days_off_after,
    ),
    "rest hours": (
        lambda draw: {"at_least": draw.choice([0, 11, 11, 16.5, 35, 60])},
        meanings.rest_hours,
    ),
    "fair shifts": (lambda draw: draw.between(0, 1), meanings.fair(meanings.days_with)),
    "fair hours": (lambda draw: draw.between(0, 2.5, 8), meanings.fair(meanings.minutes_of, 60)),
    "fair weekends": (lambda draw: draw.between(0, 1), meanings.fair(meanings.weekends_with)),
    "apart": (lambda draw: draw.between(0, 1, 2), meanings.apart),
    "only with": (lambda draw: draw.between(with_=draw.who()), meanings.only_with),
}
CLOCK = {"E": ((7, 0), (15, 0)), "L": ((14, 0), (22, 30)), "N": ((21, 30), (7, 30))}
MOST_ROSTERS, MOST_ROWS = 70_000, 260


class Draw(random.Random):
    """The random parts of one ward."""

    def __init__(self, seed, days=None):
        super().__init__(seed)
        self.ids = sorted(self.sample("ELN", self.choice([1, 2, 2, 3])))
        self.names = "ABC"[: self.choice([1, 2, 2, 2, 3, 3])]
        self.groups = {name: self.some(["Cook", "Lead"], 0.6) for name in self.names}
        words = sorted({group for groups in self.groups.values() for group in groups})
        self.words = [*self.names, *words]
        pairs = list(itertools.product(self.ids, words))
        self.roles = self.sample(pairs, min(len(pairs), self.choice([0, 0, 1, 2])))
        rows = min(MOST_ROWS, MOST_ROSTERS ** (1 / len(self.names)))
        longest = int(math.log(rows, 1 + len(self.ids) + len(self.roles)))
        self.days = days or max(1, longest - self.choice([0, 0, 0, 0, 1, 2]))

    def maybe(self, value, chance=0.4, otherwise=None):
        return value if self.random() < chance else otherwise

    def some(self, things, chance):
        return [thing for thing in things if self.random() < chance]

    def who(self):
        return self.maybe(self.some(self.words, 0.5), 0.4, ())

    def shifts(self):
        return self.maybe(self.listed(), 0.6, ())

    def listed(self):
        return self.sample([*self.ids, *self.ids, OFF, WORK], self.choice([1, 1, 2]))

    def steps(self):
        return [self.listed() for _ in range(self.choice([1, 2, 2, 3]))]

    def on_days(self):
        days, weekdays = self.some(range(-2, self.days), 0.4), self.some(range(7), 0.4)
        return self.maybe({"days": days, "weekdays": weekdays}, 0.3, {})

    def bounds(self, top, step=1):
        low, high = sorted(self.randint(0, top) * step for _ in range(2))
        return self.choice(
            [{"at_least": low}, {"at_most": high}, {"at_least": low, "at_most": high}]
        )

    def count(self, top, step=1, **cells):
        pers = [None, None, "week", "month", "any 1 day", "any 2 days", "any 4 days", "any 2 weeks"]
        return {"per": self.choice(pers), **self.on_days(), **self.bounds(top, step), **cells}

    def between(self, *maxima, **cells):
        most = self.choice([None, *maxima])
        return {"shifts": self.shifts(), "at_most": most, **self.on_days(), **cells}

    def rule(self, word, dated):
        cells = KINDS[word][0](self)
        if cells.get("per") == "month" and not dated:
            cells["per"] = "week"
        return RULES[word](who=self.who(), weight=self.maybe(self.randint(0, 9), 0.55), **cells)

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
        return Person(
            name,
            groups=self.groups[name],
            fte=self.choice([1, 1, 1, 0.5, 0.6, 0]),
            days_off=self.some(range(self.days), 0.07),
            leave={day: self.choice([0, 450]) for day in self.some(range(self.days), 0.07)},
            fixed_shifts=self.maybe({self.randrange(self.days): fixed}, 0.08, {}),
            rules=self.maybe([self.side_rule()], 0.12, []),
            **dict(self.some(limits.items(), strictness)),
        )

    def cover(self):
        times = TimeRange(*(datetime.time(self.choice([0, 7, 12, 22])) for _ in range(2)))
        kinds = [(shift, (), None) for shift in self.ids]
        kinds += [(shift, (), role) for shift, role in self.roles]
        extra = [(frozenset(self.listed()), self.who(), None), (times, self.who(), None)]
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
        return [Request(name, day, self.listed(), self.randint(0, 4)) for name, day in cells]


def random_ward(seed, days=None):
    """An instance, and options for `plan` and `check`. With `days`, it is too long to search.

    Any 15 seeds in a row have every kind of rule.
    """
    draw = Draw(seed, days)
    first_day = draw.maybe(
        datetime.date(2027, 2, 24) + datetime.timedelta(draw.randint(0, 6)), 0.85
    )
    words = [list(KINDS)[seed % len(KINDS)], *draw.choices(list(KINDS), k=draw.randint(0, 2))]
    strictness = draw.choice([0, 0.1, 0.5])

    def shift(code):
        start, end = (datetime.time(*time) for time in CLOCK[code])
        minutes = draw.choice([480, 480, 480, 600, 455, 0])
        return Shift(code, minutes, draw.some(draw.ids, 0.12), start=start, end=end)

    instance = Instance(
        draw.days,
        [shift(code) for code in draw.ids],
        [draw.person(name, strictness) for name in draw.names],
        cover=draw.cover(),
        on_requests=draw.requests(),
        off_requests=draw.requests(),
        start_date=first_day,
        rules=[draw.rule(word, dated=bool(first_day)) for word in words],
    )
    cells = [None, *cells_of(instance)]
    past = {n: draw.choices(cells, k=draw.randint(0, 8)) for n in draw.some(draw.names, 0.8)}
    return instance, {
        "max_changes": draw.maybe(draw.randint(0, 3), 0.5),
        "days_off": draw.choice(["carry", "reset", "count"]),
        "change_cost": draw.choice([0, 0, 2, 0.5, 1.1]),
        "previous": draw.maybe(past, 0.5),
    }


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
    meaning_of = {word: meaning for word, (_, meaning) in KINDS.items()}
    broken, objective = {}, 0
    for person, rule, weight, miss in meanings.misses(instance, options, rows, meaning_of):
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
    tails = list(itertools.product(cells_of(instance), repeat=instance.days - from_day))
    choices, rows, moves = [], {}, 0
    for axis, name in enumerate(person.id for person in instance.staff):
        kept = tuple(start[name][:from_day]) if from_day else ()
        choices.append([kept + tail for tail in tails])
        shape = [len(tails) if each == axis else 1 for each in range(len(instance.staff))]
        rows[name] = np.array(choices[-1], object).reshape(*shape, instance.days)
        if move_cost:
            moves = moves + (rows[name] != np.array(start[name], object)).sum(-1)
    broken, objective = verdicts(instance, {**options, "from_day": from_day}, rows)
    if from_day:
        broken = _blamed(instance, options, start, from_day, rows, broken)
    total = np.zeros([len(tails)] * len(rows)) + objective + move_cost * moves
    for where in broken.values():
        total += np.where(where, math.inf, 0)
    return choices, total


def _blamed(instance, options, start, from_day, rows, broken):
    """The judge says what the kept days excuse on a person's own row, and in fair shares."""
    shared = {word for word, kind in RULES.items() if not hasattr(kind, "_misses_of")}
    past = options["previous"], options["days_off"], from_day
    fair = [rule for rule in instance.rules if isinstance(rule, FairRule) and rule.weight is None]
    lines = Rota(instance, start, *past).lines
    fair = [rule for rule in fair if not rule._is_out_of_reach(lines(rule.who))]
    blamed, _ = verdicts(replace(instance, rules=fair), options, rows) if fair else ({}, 0)
    blamed = {key: where for key, where in blamed.items() if key[1].startswith("fair")}
    blamed |= {k: where for k, where in broken.items() if k[1] in ("cover", "apart", "only with")}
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
