"""`nchange roster` on INRC-II, beside the published values and CP-SAT on a Boolean model.

    python benchmarks/inrc2.py DATA_FOLDER [judge] [free] [limited] [--only NAME ...] [--workers 8]

`judge` scores the published rosters in DATA_FOLDER/solutions. In the other tables each run is the
command with its default settings, judged by `nchange check`. CP-SAT runs only with `--workers`,
for the same time, with the building of its model left off the clock.
"""

import argparse
import json
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from inrc2_tables import convert, solution_roster, write_csv
from rosters import NCHANGE, ours
from timing import heading, row
from ward_cpsat import cpsat

# The best known value, and what Legrain, Omer and Rosat's branch and price reached (2017).
PUBLISHED = {
    "n030w4_1_6-2-9-1": (1670, 1695),
    "n030w4_1_6-7-5-3": (1820, 1890),
    "n035w4_0_1-7-1-8": (1360, 1425),
    "n035w4_2_8-8-7-5": (1080, 1155),
    "n070w4_0_3-6-5-1": (2380, 2435),
    "n070w4_0_4-9-6-7": (2115, 2175),
    "n110w4_0_1-4-2-8": (2330, 2440),
    "n110w4_0_1-9-3-5": (2455, 2560),
    "n035w8_0_6-2-9-8-7-7-9-8": (2445, 2555),
    "n110w8_0_2-1-1-7-2-6-4-7": (3990, 4010),
}
# Sugawara's rosters, and their value under the competition's rules. None: it breaks minimum cover.
SOLUTIONS = {
    "n030w4_1_6-2-9-1": 1670,
    "n035w4_0_1-7-1-8": 1360,
    "n070w4_0_4-9-6-7": 2115,
    "n035w8_0_6-2-9-8-7-7-9-8": 2445,
    "n035w4_2_9-7-2-2": None,
}
LIMITED, LIMITS = ("n030w4_1_6-2-9-1", "n035w4_0_1-7-1-8"), (4, 3, 2)
SECONDS_A_WEEK = 15


def instances(options, names):
    """Each chosen instance, with its ward and previous roster."""
    for name in names:
        if not options.only or name in options.only:
            yield name, *convert(options.data, name, options.scratch)


def weeks(name):
    return name.count("-") + 1


def run(options, name, ward, previous, limit=None):
    seconds = options.seconds or SECONDS_A_WEEK * weeks(name)
    found = ours(ward, limit, "carry", seconds, previous)
    return found, cpsat(ward, previous, limit, seconds, options.workers)


def judge(options):
    heading("Instance", "Published", "nchange check", "Broken rules")
    wrong = []
    for name, ward, previous in instances(options, SOLUTIONS):
        rows = solution_roster(options.data / "solutions" / name, ward)
        roster = write_csv(options.scratch / f"{name}.csv", rows)
        command = [*NCHANGE, "check", ward, roster, "--previous", previous, "--json"]
        report = json.loads(subprocess.run(command, stdout=subprocess.PIPE).stdout)
        value = report["penalty"] if report["valid"] else None
        broken = ", ".join(sorted({each["rule"] for each in report["broken"]}))
        row(name, SOLUTIONS[name] or "invalid", value or "invalid", broken or "none")
        if value != SOLUTIONS[name]:
            wrong.append(name)
    if wrong:
        sys.exit(f"judged differently: {', '.join(wrong)}")


def free(options):
    heading(
        "Instance", "Best known", "Branch and price", "CP-SAT", "nchange", "Gap", "Bound", "Time"
    )
    gaps = {}
    for name, *job in instances(options, PUBLISHED):
        found, peer = run(options, name, *job)
        gap = (
            float("inf") if found["penalty"] is None else found["penalty"] / PUBLISHED[name][0] - 1
        )
        gaps.setdefault(weeks(name), []).append(gap)
        figures = (
            found["penalty"] or "no roster",
            f"{gap:.1%}",
            found["bound"],
            f"{found['time']:.0f} s",
        )
        row(name, *PUBLISHED[name], peer, *figures)
    for length, each in gaps.items():
        print(f"\n{length} weeks: mean gap {statistics.mean(each):.1%}, worst {max(each):.1%}")


def limited(options):
    heading("Instance", "Limit", "CP-SAT", "nchange", "Over best known", "Bound", "Time")
    for name, *job in instances(options, options.only or LIMITED):
        for limit in options.limits:
            found, peer = run(options, name, *job, limit)
            penalty = found["penalty"]
            price = "" if penalty is None else f"{penalty / PUBLISHED[name][0] - 1:.1%}"
            figures = price, found["bound"], f"{found['time']:.0f} s"
            row(name, limit, peer, penalty or found["status"], *figures)


if __name__ == "__main__":
    tables = {table.__name__: table for table in (judge, free, limited)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of n030w4/ and its like")
    parser.add_argument("tables", nargs="*", default=list(tables), help=", ".join(tables))
    parser.add_argument("--only", nargs="+", choices=PUBLISHED | SOLUTIONS, metavar="NAME")
    parser.add_argument("--limits", type=int, nargs="+", default=LIMITS, help="on changes")
    parser.add_argument(
        "--seconds", type=float, help="in place of 60 for four weeks, 120 for eight"
    )
    parser.add_argument("--workers", type=int, nargs="*", default=[], help="for CP-SAT")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        arguments.scratch = Path(scratch)
        for table in arguments.tables:
            tables[table](arguments)
