"""What the stored files hold. The code runs on release 0.1.0 and on every later version."""

import datetime

import nchange as nc
from nchange.roster import Cover, Instance, Person, Request, Shift

# Names and codes that later versions give a meaning: lists, groups, roles, leave and days off.
SHIFTS = ["E", "E/L", "off", "work", "not E", "leave", "7-3", "N then E", "any"]
STAFF = [
    "Smith, Jo",
    "Everyone",
    "Zoë O'Neill",
    "=1+1",
    "A/B",
    "007",
    "Name",
    "Unfilled",
    "Weekends",
]
DAYS = 10


def awkward_ward():
    everyday = range(DAYS)
    return Instance(
        DAYS,
        [
            Shift(code, 450 + 30 * (index % 3), {"E", "off", "not E"} if code == "work" else ())
            for index, code in enumerate(SHIFTS)
        ],
        [
            Person(STAFF[0], max_shifts={"E/L": 2, "off": 1}, max_minutes=3600, days_off={3, 4}),
            Person(STAFF[1], min_minutes=960, max_consecutive_shifts=4, days_off={0}),
            Person(STAFF[2], min_consecutive_shifts=2, min_consecutive_days_off=2, max_weekends=0),
            Person(STAFF[3], max_changes=1, fixed_shifts={2: "E/L", 5: "off", 6: "off"}),
            Person(STAFF[4], fixed_shifts={0: "not E", 8: "work"}, max_shifts={"any": 0}),
            *(Person(name, max_minutes=3000) for name in STAFF[5:]),
        ],
        cover=[
            Cover(day, code, (day + index) % 2, 100 - index, 1 + index % 2)
            for day in everyday
            for index, code in enumerate(SHIFTS)
        ],
        on_requests=[Request(name, i, SHIFTS[i], 2 + i) for i, name in enumerate(STAFF)],
        off_requests=[Request(name, i, SHIFTS[-i], 1 + i) for i, name in enumerate(STAFF)],
        start_date=datetime.date(2027, 3, 3),
    )


def awkward_roster():
    """Every code is worked, and some rules are broken."""
    codes = [*SHIFTS, None, None]
    return {
        name: tuple(codes[(2 * index + day // 2) % len(codes)] for day in range(DAYS))
        for index, name in enumerate(STAFF)
    }


def undated_ward():
    return Instance(
        7,
        [Shift("D", 480), Shift("N", 600, {"D"})],
        [
            Person(
                name,
                max_shifts={"D": 7, "N": 3},
                max_minutes=2640,
                min_minutes=960,
                max_consecutive_shifts=4,
                min_consecutive_shifts=2,
                min_consecutive_days_off=1,
                max_weekends=1,
                days_off={index},
            )
            for index, name in enumerate("ABC")
        ],
        cover=[Cover(day, code, 1) for day in range(7) for code in "DN"],
        on_requests=[Request("A", 2, "N", 3)],
        off_requests=[Request("B", 5, "D", 2)],
    )


def problems():
    """One for each rule, with every argument of `Problem` in use somewhere."""
    numbers, shifts, pairs = [range(4)] * 5, ["EL-", "ELN-", "N-", "EN", "EL-"], [[[0, 1]] * 2] * 3
    sides = [
        nc.Among({"-"}, at_least=1, at_most=2),
        nc.Forbid([("N", "L")]),
        nc.Stretch({"E": (2, 3)}, open_ends=True),
    ]
    return [
        nc.Problem(shifts, nc.Change("!=", idle={"-"}), at_most=2, subject_to=sides, history=["E"]),
        nc.Problem(shifts, nc.Change("!=", idle={"-"}, on_idle="reset"), {0, 2}).filter(),
        nc.Problem(numbers, nc.Change("<"), 2, subject_to=[nc.Pattern([(0, 1), (1, 2), (2, 0)])]),
        nc.Problem(numbers, nc.similarity("!="), 3),
        nc.Problem(numbers, nc.CircularChange("!="), 2),
        nc.Problem(numbers, nc.CyclicChange(4, "!="), 1),
        nc.Problem(numbers, nc.CyclicChangeJoker(3, "!="), 1),
        nc.Problem(numbers, nc.ChangePartition([{0, 1}, {3}]), 2),
        nc.Problem(numbers, nc.LongestChange("<"), 3),
        nc.Problem(numbers, nc.Smooth(1), 1),
        nc.Problem(numbers, nc.IncreasingNValue(), 3),
        nc.Problem(numbers, nc.SeqBin("=", "<="), 2),
        nc.Problem(pairs, nc.ChangePair("!=", "<"), 1),
        nc.Problem(pairs, nc.ChangeVectors(["!=", "!="]), 1),
        nc.Problem(pairs, nc.DistanceChange("!="), 1),
    ]


def answers(problem):
    return {
        "solutions": problem.count_solutions(),
        "first": repr(tuple(next(problem.solutions()))),
        "count of the first": problem.rule.count(next(problem.solutions()).values),
    }
