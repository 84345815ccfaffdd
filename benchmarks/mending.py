"""`nchange roster --start` after one absence: the cells that move, and the time from outside.

    python benchmarks/mending.py tests/wards

`sick_day` comes with its published roster. `hospital` is first planned for a minute, and then the
first person who works the 17th day is given it off.
"""

import json
import subprocess
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from rosters import NCHANGE
from timing import heading, row

from nchange.files import read_instance, read_roster, write_instance

ABSENT_DAY, FROM_DATE = 16, "2027-04-21"


def roster(ward, *options):
    started = time.monotonic()
    command = [*NCHANGE, "roster", ward, "--json", *options]
    result = json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))
    return result, time.monotonic() - started


def mend(name, ward, start, before, *options):
    found, taken = roster(ward, "--start", start, *options)
    shown = f"`{' '.join(options)}`" if options else ""
    row(name, shown, before, found["penalty"], len(found["moved"]), f"{taken:.1f} s")


def main(folder, scratch):
    heading("Ward", "Options", "Penalty before", "After", "Cells moved", "Time")
    for options in (), ("--from", FROM_DATE):
        mend("sick_day", folder / "sick_day", folder / "sick_day.published.csv", "", *options)

    published, sick = scratch / "published.csv", scratch / "sick"
    before = roster(folder / "hospital", "--out", published)[0]["penalty"]
    ward = read_instance(folder / "hospital")
    rows = read_roster(published, ward)
    absent = next(person for person in ward.staff if rows[person.id][ABSENT_DAY])
    away = replace(absent, days_off={*absent.days_off, ABSENT_DAY})
    write_instance(sick, replace(ward, staff=[away if p is absent else p for p in ward.staff]))
    for options in (), ("--from", FROM_DATE), ("--move-cost", "2"):
        mend("hospital", sick, published, before, "--time-limit", "9", *options)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(sys.argv[1]), Path(temporary))
