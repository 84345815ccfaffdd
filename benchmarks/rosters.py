"""`nchange roster` on Curtois and Qu's instances, beside CP-SAT on a plain Boolean model.

    python benchmarks/rosters.py DATA_FOLDER [free] [limited] [long]

Each run is the command with its default settings, timed from outside, and judged by
`nchange check`. CP-SAT gets the same time, with the building of its model left off the clock.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from timing import heading, row

PUBLISHED = {1: 607, 2: 828, 3: 1001, 4: 1716, 5: 1143, 6: 1950, 7: 1056, 8: 1300, 10: 4631}
PUBLISHED |= {12: 4040, 14: 1278, 15: 3828, 16: 3225, 18: 4459, 20: 4769, 22: 30241, 24: 40439}
LIMITED = [(2, 4, "count"), (7, 9, "count"), (8, 10, "count"), (12, 10, "count"), (7, 1, "carry")]
LIMITED += [(8, 2, "carry"), (10, 2, "carry"), (14, 2, "carry"), (16, 3, "carry")]
LONG = [(20, None), (22, None), (24, None), (20, 12), (22, 24), (24, 24)]
NCHANGE = [sys.executable, "-m", "nchange"]


def ours(path, limit, days_off, seconds, previous=None, more=()):
    """The command's JSON, with its time, memory and first roster. `more` are further options."""
    rules = ["--json", "--days-off", days_off]
    rules += [] if limit is None else [f"--max-changes={limit}"]
    rules += [] if previous is None else ["--previous", previous]
    with tempfile.TemporaryDirectory() as folder:
        out, printed = Path(folder, "roster.csv"), Path(folder, "printed")
        started = time.monotonic()
        command = [*NCHANGE, "roster", path, *rules, *more, "--out", out]
        command += [] if seconds is None else [f"--time-limit={seconds}"]
        with printed.open("w") as stdout:
            process = subprocess.Popen(command, stdout=stdout, stderr=subprocess.DEVNULL)
            *_, usage = os.wait4(process.pid, 0)
        result = json.loads(printed.read_text())
        result["time"], result["memory"] = time.monotonic() - started, usage.ru_maxrss * 1024
        if result["penalty"] is None:
            return result | {"first": None}
        steps = result["statistics"]["improvements"]
        result["first"] = round(next(step["seconds"] for step in steps if "objective" in step), 1)
        judged = subprocess.check_output([*NCHANGE, "check", path, out, *rules])
    assert json.loads(judged)["penalty"] == result["penalty"]
    return result


def solve_with_cpsat(path, limit, days_off, seconds, workers):
    from ortools.sat.python import cp_model
    from solvers_roster_model import roster_model, roster_of

    from nchange.files import read_instance
    from nchange.roster import check

    instance, solver = read_instance(path), cp_model.CpSolver()
    model, rows = roster_model(instance, limit, days_off)
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    report = check(instance, roster_of(solver, rows), max_changes=limit, days_off=days_off)
    assert report.valid
    return report.penalty


def cpsat(options, *job):
    """The better of the numbers of workers, each in a process that gives its memory back."""
    penalties = []
    for workers in options.workers:
        with ProcessPoolExecutor(1) as pool:
            penalties.append(pool.submit(solve_with_cpsat, *job, workers).result())
    return min(set(penalties) - {None}, default="no roster" if penalties else "not run")


def gap(number, result):
    return f"{result['penalty'] / PUBLISHED[number] - 1:.1%}"


def free(options):
    heading("Instance", "Published", "nchange", "Gap", "Bound", "Time")
    for number in (number for number in PUBLISHED if number < 20):
        found = ours(options.data / f"Instance{number}.txt", None, "carry", options.seconds)
        figures = found["penalty"], gap(number, found), found["bound"], f"{found['time']:.0f} s"
        row(number, PUBLISHED[number], *figures)


def limited(options):
    heading("Instance", "Limit", "Days off", "CP-SAT", "nchange", "Bound", "Time")
    for number, limit, days_off in LIMITED:
        job = options.data / f"Instance{number}.txt", limit, days_off, options.seconds
        found = ours(*job)
        figures = found["penalty"], found["bound"], f"{found['time']:.0f} s"
        row(number, limit, days_off, cpsat(options, *job), *figures)


def long(options):
    names = "Published", "CP-SAT", "nchange", "Gap", "Bound", "First roster", "Memory"
    heading("Instance", "Limit", *names)
    for number, limit in LONG:
        job = options.data / f"Instance{number}.txt", limit, "carry", 2 * options.seconds
        found, published = ours(*job), "" if limit else PUBLISHED[number]
        figures = found["penalty"], "" if limit else gap(number, found), found["bound"] or "none"
        costs = f"{found['first']} s", f"{found['memory'] / 1e6:.0f} MB"
        row(number, limit or "none", published, cpsat(options, *job), *figures, *costs)


if __name__ == "__main__":
    tables = {table.__name__: table for table in (free, limited, long)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of InstanceN.txt files")
    parser.add_argument("tables", nargs="*", default=list(tables), help=", ".join(tables))
    parser.add_argument("--workers", type=int, nargs="*", default=[2, 8], help="for CP-SAT")
    parser.add_argument("--seconds", type=float, default=60, help="the long wards get twice that")
    arguments = parser.parse_args()
    for name in arguments.tables:
        tables[name](arguments)
