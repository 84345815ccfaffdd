"""What the files of release 8b34181 hold. The code runs on that release and on every later one."""

import datetime
import operator
from datetime import time

import released_samples as first

import nchange as nc
from nchange import catalog
from nchange import roster as r
from nchange.roster import OFF, WORK, Cover, Instance, Person, Request, Shift, TimeRange

# Names, groups and codes that later versions read as labels, windows, time ranges or marks.
STAFF = ["Ann", "Ann*", "Ann (PT)", "Holidays", "except", "first Monday", "Until", "../Zoë"]
SHIFTS = [
    Shift("E", start=time(7), end=time(15)),
    Shift("L", 450, start=time(14), end=time(22)),
    Shift("N", start=time(21, 30), end=time(7, 30), not_followed_by={"E"}),
    Shift("09:00-12:00", start=time(13), end=time(16)),
    Shift("9-5", start=time(9), end=time(13)),
    Shift("Holidays", start=time(10), end=time(18)),
    Shift("except", start=time(8), end=time(12)),
]
DAYS = 14


def ruled_ward():
    """Every kind of rule, cover and request, in a period that crosses the end of a month."""
    groups = [{"Cook", "year"}, {"Cook"}, {"fortnight", "Senior"}, {"people"}, {"Senior"}]
    extras = [
        {"leave": {3: 450, 4: 450}, "max_minutes": 4800},
        {"fte": 0.5, "days_off": {0, 13}},
        {"fixed_shifts": {1: "L", 2: {"E", "Holidays"}}, "max_changes": 3},
        {"leave": {12: 0}, "max_shifts": {"except": 2}},
    ]
    staff = [
        Person(name, groups=groups[at % len(groups)], **extras[at % len(extras)])
        for at, name in enumerate(STAFF)
    ]
    daily = [
        ("E", {"required": 1, "role": "Cook"}),
        ("N", {"required": 1, "who": "Senior", "under_weight": 30}),
        ("09:00-12:00", {"required": 1}),
        (TimeRange(time(10), time(14)), {"required": 2, "over_weight": 0}),
        ({"L", "N"}, {"at_least": 1, "at_most": 3}),
    ]
    rules = [
        r.Shifts(who="year", shifts={"N", "Holidays"}, per="month", at_most=2),
        r.Shifts(who={"except", "Holidays"}, weekdays={5, 6}, at_most=1, weight=3),
        r.Hours(who="fortnight", per="week", at_least=7.5, at_most=30, weight=2),
        r.Hours(per="any 2 weeks", at_most=70, notes="From 1 March until further notice"),
        r.Changes(per="any 5 days", at_most=2, weight=4),
        r.RoleChanges(who="Cook", at_most=0, weight=1),
        r.Weekends(who="people", at_most=1),
        r.SplitWeekends(at_most=0, weight=5),
        r.ShiftSequence(steps=["N", OFF, WORK], at_most=0, weight=7),
        r.InARow(shifts=OFF, at_least=2, weight=1),
        r.InARow(at_most=5),
        r.DaysOffAfter(shifts="N", at_least=1),
        r.RestHours(at_least=11),
        r.FairShifts(shifts="N", at_most=1, weight=6),
        r.FairHours(at_most=8, weight=1),
        r.FairWeekends(weight=2),
        r.Apart(who={"Ann", "Ann*"}, days={1, 2, 9}),
        r.OnlyWith(who="first Monday", with_="Senior", weight=9),
    ]
    return Instance(
        DAYS,
        SHIFTS,
        staff,
        cover=[Cover(day, shift, **rest) for day in range(DAYS) for shift, rest in daily],
        on_requests=[Request("Until", 1, "09:00-12:00", 4), Request("Ann*", 5, {"E", "9-5"})],
        off_requests=[Request("except", 6, WORK, 2), Request("Ann (PT)", 8, "09:00-12:00", 3)],
        rules=rules,
        start_date=datetime.date(2027, 3, 24),
    )


def ruled_roster():
    """Every code and a role are worked, leave is taken, and some rules are broken."""
    cells = [*(shift.id for shift in SHIFTS), None, None, "E/Cook"]
    return {
        person.id: tuple(
            None if day in person.leave else cells[(3 * at + day // 2) % (10 if at < 2 else 9)]
            for day in range(DAYS)
        )
        for at, person in enumerate(ruled_ward().staff)
    }


def small_ward(needed=1):
    """It is planned at once. If three people are needed, there is no roster."""
    own = [nc.Stretch({"D": (2, 3)}), nc.Limit(nc.Total({"D": 1}), at_most=2, weight=1.5)]
    return Instance(
        4,
        [Shift("D", 480)],
        [Person("A", rules=own), Person("B", days_off={3})],
        cover=[Cover(day, "D", 1, at_least=needed) for day in range(4)],
        rules=[r.InARow(at_most=2)],
    )


def step(state, value):
    return value, int(value > state)


def problems():
    """The rules and arguments that came after the first release."""
    numbers, paints = [range(3)] * 6, ["ab-"] * 5
    setups = nc.Changeover({("a", "b"): 7, ("b", "a"): 2}, idle={"-"})
    limits = [
        nc.Limit(nc.Change("<"), at_most=1, window=3),
        nc.Limit(nc.Total({2: 1}), at_least=1, period=3),
        nc.Limit(nc.Matches([{0}, {1}]), at_least=2, weight=2.5),
        nc.Stretch({frozenset({1, 2}): (2, None)}, weight=1),
    ]
    return [
        *first.problems(),
        nc.Problem(numbers, nc.Total({1: 8, 2: 10}), {26, 28}),
        nc.Problem(numbers, nc.Matches([{2}, {0}, {1, 2}]), 1, history=[2]),
        nc.Problem(paints, setups, at_most=8),
        nc.Problem(numbers, nc.Regular(0, step), 2),
        nc.Problem(numbers, nc.Change(operator.lt), at_most=2, subject_to=limits).filter(),
    ]


def objects():
    """Everything else that a user might pickle, and that compares equal to its copy."""
    report = r.check(ruled_ward(), ruled_roster(), max_changes=3, change_cost=0.5, from_day=2)
    return {
        "ward": ruled_ward(),
        "small ward": small_ward(),
        "report": report,
        "parts of a report": (report.penalty_by_rule, report.staffing, report.workloads),
        "words": (OFF, WORK, r.Per("week", 2), r.Progress(seconds=1.0, objective=3, bound=None)),
        "solution": nc.Problem([range(2)] * 3, nc.Change("<"), 1).best([[0, 2]] * 3),
        "graph": catalog.GraphModel([4, 4, 3, 4, 1], "!="),
        "automaton": catalog.counter_free_automaton([{0, 1}] * 3, "!=", 1),
    }


def errors():
    """One of each class that reaches a user."""
    failures = [
        lambda: nc.Change("?"),
        lambda: nc.Problem([{0}, {1}], nc.Change("!="), 0).filter(),
        lambda: Instance(3, [Shift("D", 480)], [Person("A", days_off={9})]),
    ]
    caught = []
    for fail in failures:
        try:
            fail()
        except nc.NChangeError as error:
            caught.append(error)
    return caught
