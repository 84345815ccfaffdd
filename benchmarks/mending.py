"""`nchange roster --start` after an absence: a short search beside a long one.

    python benchmarks/mending.py tests/wards

`sick_day` comes with its published roster. `hospital` is first planned, and then each of the first
few people who work from the 17th day is given it off, or three days. The short search has a limit
of 3 s, of which starting takes about one. The long one has none, and ends by itself.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from rosters import ours
from timing import heading, row

from nchange.files import read_instance, read_roster, write_instance

FIRST_DAY, ABSENTEES, SHORT = 16, 3, 3
CASES = [(3, 2), (1, 0)]  # The days of an absence, and the cost of a move.


def mend(name, ward, start, move_cost):
    more = ["--start", start, f"--move-cost={move_cost}"]
    short, long = (ours(ward, None, "carry", seconds, more=more) for seconds in (SHORT, None))
    over = f"{short['objective'] / long['objective'] - 1:.1%}" if long["objective"] else ""
    shown = (f"{each['objective']} ({len(each['moved'])})" for each in (short, long))
    row(name, move_cost, *shown, over, long["bound"], f"{long['time']:.1f} s")


def main(folder, scratch):
    heading(
        "Ward", "Move cost", "Short (moves)", "Long (moves)", "Short over long", "Bound", "Time"
    )
    mend("sick_day", folder / "sick_day", folder / "sick_day.published.csv", 0)

    published, sick = scratch / "published.csv", scratch / "sick"
    ours(folder / "hospital", None, "carry", None, more=["--out", published])
    ward = read_instance(folder / "hospital")
    rows = read_roster(published, ward)
    for length, move_cost in CASES:
        days = range(FIRST_DAY, FIRST_DAY + length)
        working = [person for person in ward.staff if all(rows[person.id][day] for day in days)]
        for absent in working[:ABSENTEES]:
            away = replace(absent, days_off={*absent.days_off, *days})
            staff = [away if person is absent else person for person in ward.staff]
            write_instance(sick, replace(ward, staff=staff))
            mend(f"hospital, {absent.id} off for {length}", sick, published, move_cost)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
