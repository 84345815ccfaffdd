"""`nchange roster` on real hospitals' wards, beside CP-SAT on a Boolean model.

    python benchmarks/hospitals.py DATA_FOLDER [NAME ...] [--seeds 3] [--workers 8]

Each run is the command with its default settings, timed from outside, and judged by
`nchange check`. A figure is the median over the seeds. CP-SAT runs once, with the building of its
model left off the clock.
"""

import argparse
import math
from pathlib import Path
from statistics import median_high

from rosters import ours
from timing import heading, row
from ward_cpsat import runs

EARLY, LATE = 10, 60


def at(steps, seconds):
    """The least of the (time, penalty) pairs so far."""
    return min((penalty for time, penalty in steps if time <= seconds), default=math.inf)


def figures(found):
    """One run's penalty early and late, its bound, when it had each, and its time and memory."""
    start_up, steps = found["time"] - found["seconds"], found["statistics"]["improvements"]
    rosters, bounds = (
        [(start_up + step["seconds"], step[key]) for step in steps if key in step]
        for key in ("objective", "bound")
    )
    proved = bounds[-1][0] if found["status"] == "optimal" else math.inf
    times = rosters[-1][0], max(proved, rosters[-1][0]), found["time"]
    return at(rosters, EARLY), found["penalty"], found["bound"], found["memory"] / 1e6, *times


def peer(ward, workers):
    best = min(filter(None, runs(ward, None, None, LATE, workers)), default=None)
    if best is None:
        return ["no roster" if workers else "not run"] * 2
    early = max(at(best.steps, EARLY), best.penalty)
    return "no roster" if early == math.inf else early, best


def main(folder, names, seeds, workers):
    penalties = (f"{who}, {limit} s" for who in ("CP-SAT", "nchange") for limit in (EARLY, LATE))
    heading("Ward", *penalties, "Bound", "Found", "Proved", "Ended", "Memory")
    for name in names or sorted(path.name for path in folder.iterdir() if path.is_dir()):
        options = ([f"--seed={seed}"] for seed in range(seeds))
        each = [figures(ours(folder / name, None, "carry", LATE, more=more)) for more in options]
        early, late, bound, memory, *times = map(median_high, zip(*each, strict=True))
        times = ("no" if time == math.inf else f"{time:.1f} s" for time in times)
        row(name, *peer(folder / name, workers), early, late, bound, *times, f"{memory:.0f} MB")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder of CSV files for each ward")
    parser.add_argument("names", nargs="*", help="the wards to run, if not all")
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--workers", type=int, nargs="*", default=[8], help="for CP-SAT")
    main(**vars(parser.parse_args()))
