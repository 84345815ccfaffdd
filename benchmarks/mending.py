"""Mending after an absence: two seconds of search, beside a search that ends by itself.

    python benchmarks/mending.py tests/wards

`sick_day` comes with its published roster. `hospital` is first planned, and then each of the first
few people who work from the 17th day is given it off, or three days. The kernels are loaded before
the clock starts, as they are in the browser.
"""

import sys
from dataclasses import replace
from pathlib import Path

from timing import heading, row

from nchange.files import read_instance, read_roster
from nchange.roster import plan

FIRST_DAY, ABSENTEES, SHORT = 16, 3, 2
CASES = [(3, 2), (1, 0)]  # The days of an absence, and the cost of a move.


def mend(name, ward, start, cost):
    short, long = (plan(ward, start=start, move_cost=cost, time_limit=t) for t in (SHORT, None))
    over = f"{short.objective / long.objective - 1:.1%}" if long.objective else ""
    shown = (f"{each.objective} ({len(each.moved)})" for each in (short, long))
    row(name, cost, *shown, over, long.bound, f"{long.seconds:.1f} s")


def main(folder):
    ward, sick_day = (read_instance(folder / name) for name in ("hospital", "sick_day"))
    rows = plan(ward).roster
    heading("Ward", "Move cost", f"In {SHORT} s", "With no limit", "Over it by", "Bound", "Time")
    mend("sick_day", sick_day, read_roster(folder / "sick_day.published.csv", sick_day), 0)
    for length, cost in CASES:
        days = range(FIRST_DAY, FIRST_DAY + length)
        working = [person for person in ward.staff if all(rows[person.id][day] for day in days)]
        for absent in working[:ABSENTEES]:
            away = replace(absent, days_off={*absent.days_off, *days})
            sick = replace(ward, staff=[away if each is absent else each for each in ward.staff])
            mend(f"hospital, {absent.id} off for {length}", sick, rows, cost)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
