"""Instances of the Second International Nurse Rostering Competition, as ordinary ward tables.

    python benchmarks/inrc2_tables.py DATA_FOLDER OUT_FOLDER n030w4_1_6-2-9-1 ...

That name is the scenario Sc-n030w4, the history H0-n030w4-1 and the weeks WD-n030w4-6, -2, -9 and
-1, all in DATA_FOLDER/n030w4, planned as one period. It becomes the ward OUT_FOLDER/NAME and the
roster OUT_FOLDER/NAME.previous.csv. The rules and weights are those of Ceschia, Dang,
De Causmaecker, Haspeslagh and Schaerf (2015).
"""

import argparse
import csv
import datetime
import re
from collections import defaultdict
from pathlib import Path

FIRST_DAY = datetime.date(2027, 3, 1)  # Any Monday would do.
WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
SHIFT_HOURS = 8  # No rule of the competition looks at it.

# The competition's weights.
UNDER_COVER, SHIFT_RUN, RUN, REQUEST, ASSIGNMENTS, WEEKEND = 30, 15, 30, 10, 20, 30


def sections(path):
    """The lines under each heading, as lists of words. A pair `(2,5)` is two words."""
    found, lines = {}, None
    for line in path.read_text().splitlines():
        if heading := re.fullmatch(r"([A-Z_]{4,})\s*(=.*)?", line.strip()):
            lines = found[heading[1]] = []
        elif words := re.findall(r"[^\s(),]+", line):
            lines.append(words)
    return found


def date(day):
    return FIRST_DAY + datetime.timedelta(day)


def shifts_table(scenario):
    yield "Shift", "Hours", "Not followed by"
    barred = {shift: rest for shift, _, *rest in scenario["FORBIDDEN_SHIFT_TYPES_SUCCESSIONS"]}
    for shift, *_ in scenario["SHIFT_TYPES"]:
        yield shift, SHIFT_HOURS, ", ".join(barred[shift])


def staff_table(scenario):
    yield "Name", "Groups"
    for name, contract, _, *skills in scenario["NURSES"]:
        yield name, ", ".join([contract, *skills])


def rules_table(scenario):
    yield "Rule", "Who", "Shifts", "Min", "Max", "Weight"
    for shift, least, most in scenario["SHIFT_TYPES"]:
        yield "in a row", "", shift, least, most, SHIFT_RUN
    held = {contract for _, contract, *_ in scenario["NURSES"]}
    for contract, *limits, weekends, complete_weekends in scenario["CONTRACTS"]:
        if contract in held:
            yield "shifts", contract, "", *limits[0:2], ASSIGNMENTS
            yield "in a row", contract, "", *limits[2:4], RUN
            yield "in a row", contract, "off", *limits[4:6], RUN
            yield "weekends", contract, "", "", weekends, WEEKEND
            if int(complete_weekends):
                yield "split weekends", contract, "", "", 0, WEEKEND


def cover_table(weeks):
    """A row that asks for nobody is kept: it lets a nurse work in that role."""
    yield "Day", "Shift", "Role", "Min", "Required", "Under weight", "Over weight"
    for number, week in enumerate(weeks):
        for shift, skill, *needs in week["REQUIREMENTS"]:
            for day, need in enumerate(zip(needs[::2], needs[1::2], strict=True), 7 * number):
                yield date(day), shift, skill, *need, UNDER_COVER, 0


def requests_table(weeks):
    """One row for a person and day, since the competition charges them once."""
    yield "Name", "Day", "Shift", "Wish", "Weight"
    unwanted = defaultdict(set)
    for number, week in enumerate(weeks):
        for name, shift, weekday in week["SHIFT_OFF_REQUESTS"]:
            unwanted[name, 7 * number + WEEKDAYS.index(weekday)].add(shift)
    for (name, day), shifts in unwanted.items():
        yield name, date(day), "" if "Any" in shifts else ", ".join(sorted(shifts)), "off", REQUEST


def previous_roster(scenario, history):
    """Rows that end in the history's runs, after something else so that each has a known length.

    The history does not name the shift before a run of days off. The first shift stands in, which
    matters only to a count of changes.
    """
    shifts, rows = [shift for shift, *_ in scenario["SHIFT_TYPES"]], {}
    for name, assignments, weekends, last, *runs in history["NURSE_HISTORY"]:
        if int(assignments) or int(weekends):
            raise ValueError(f"{name} starts with totals, which a first week's history never has")
        same, worked, off = map(int, runs)
        other = next(shift for shift in shifts if shift != last)
        rows[name] = [other] + [""] * off if off else [other] * (worked - same) + [last] * same
    length = 1 + max(map(len, rows.values()))
    yield "Name", *map(date, range(-length, 0))
    for name, row in rows.items():
        yield name, *[""] * (length - len(row)), *row


def solution_roster(folder, ward):
    """A roster in the competition's files sol-week0.txt and so on, for a ward written here."""
    weeks = [sections(path) for path in sorted(folder.glob("sol-week*.txt"))]
    with (ward / "staff.csv").open() as file:
        rows = {person["Name"]: [""] * 7 * len(weeks) for person in csv.DictReader(file)}
    for number, week in enumerate(weeks):
        for name, weekday, shift, skill in week["ASSIGNMENTS"]:
            day = 7 * number + WEEKDAYS.index(weekday)
            if rows[name][day]:
                raise ValueError(f"{folder}: {name} has two shifts on day {day}")
            rows[name][day] = f"{shift}/{skill}"
    yield "Name", *map(date, range(7 * len(weeks)))
    yield from ((name, *row) for name, row in rows.items())


def write_csv(path, rows):
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(rows)
    return path


def convert(data, name, out):
    """Write an instance, and return the paths of its ward and its previous roster."""
    family, first, numbers = name.split("_")
    scenario = sections(data / family / f"Sc-{family}.txt")
    history = sections(data / family / f"H0-{family}-{first}.txt")
    weeks = [sections(data / family / f"WD-{family}-{week}.txt") for week in numbers.split("-")]
    tables = {
        "period": [("Days", "First day"), (7 * len(weeks), FIRST_DAY)],
        "shifts": shifts_table(scenario),
        "staff": staff_table(scenario),
        "rules": rules_table(scenario),
        "cover": cover_table(weeks),
        "requests": requests_table(weeks),
    }
    for table, rows in tables.items():
        write_csv(out / name / f"{table}.csv", rows)
    return out / name, write_csv(out / f"{name}.previous.csv", previous_roster(scenario, history))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of n030w4/ and its like")
    parser.add_argument("out", type=Path, help="the folder to write to")
    parser.add_argument("instances", nargs="+")
    arguments = parser.parse_args()
    for instance in arguments.instances:
        print(*convert(arguments.data, instance, arguments.out))
