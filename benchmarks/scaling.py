"""How time and memory grow: long sequences, the family of rules, `best`, and compilation."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import numpy as np
from timing import heading, milliseconds, random_mask, row, seconds

import nchange as nc

PEAK = """
import re, nchange as nc, timing
mask, rule = timing.random_mask(10**6, 64), nc.Change({ctr!r})
kept = nc.Problem.from_mask(mask, rule, {count}).filter().mask
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""

EVERY_KERNEL = """
import nchange as nc, pump
from nchange.roster import Cover, Instance, Person, Shift, plan
for rule in nc.Change("!="), nc.IncreasingNValue(), nc.LongestChange("<"):
    p = nc.Problem([range(9)] * 4, rule, 2)
    p.filter(), p.best(), p.frontier(), next(p.solutions()), p.sample()
pump.nchange(pump.prices()["a daily wave, with noise"])
try:
    nc.Problem("AB", nc.Change("!=", idle="B"), 0, history="C").filter()
except nc.Infeasible:
    plan(Instance(7, (Shift("D", 480),), (Person("A"),), cover=(Cover(0, "D", 1),)))
"""


def python(code, **environment):
    run = {"cwd": Path(__file__).parent, "env": os.environ | environment, "check": True}
    return subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, **run
    ).stdout


def least_count(mask, rule):
    return min(nc.Problem.from_mask(mask, rule).filter().nchange)


def filter_time(rule, positions, values):
    """From mask to mask, with the count at its least."""
    mask = random_mask(positions, values)
    if isinstance(rule, nc.IncreasingNValue):  # A random mask would have no rising sequence.
        mask[np.arange(positions), np.arange(positions) * values // positions] = True
    count = least_count(mask, rule)
    return seconds(lambda: nc.Problem.from_mask(mask, rule, count).filter().mask)


def long_sequences():
    heading("Rule", "100,000 × 64", "1,000,000 × 64", "Ratio", "Peak memory of the process")
    for ctr in ("!=", "<"):
        rule = nc.Change(ctr)
        short, long = filter_time(rule, 10**5, 64), filter_time(rule, 10**6, 64)
        peak = int(python(PEAK.format(ctr=ctr, count=least_count(random_mask(10**6, 64), rule))))
        times = milliseconds(short), milliseconds(long)
        row(f"`{rule}`", *times, f"{long / short:.1f}×", f"{peak * 1024 / 1e6:.0f} MB")


def family():
    heading("Rule", "1,000 × 50", "Against the first", "10× the length", "500 → 5,000 values")
    reference = None
    for name, make in {
        'Change("!=")': lambda d: nc.Change("!="),
        "Smooth(5)": lambda d: nc.Smooth(5),
        'CyclicChange(d, "!=")': lambda d: nc.CyclicChange(d, "!="),
        'CyclicChangeJoker(d - 10, "!=")': lambda d: nc.CyclicChangeJoker(d - 10, "!="),
        "ChangePartition(five groups)": lambda d: nc.ChangePartition(
            range(k, d, 5) for k in range(5)
        ),
        "IncreasingNValue()": lambda d: nc.IncreasingNValue(),
    }.items():
        time = filter_time(make(50), 1000, 50)
        reference = reference or time
        longer = filter_time(make(50), 10_000, 50) / time
        wider = filter_time(make(5000), 1000, 5000) / filter_time(make(500), 1000, 500)
        ratios = (f"{ratio:.1f}×" for ratio in (time / reference, longer, wider))
        row(f"`{name}`", milliseconds(time), *ratios)


def best_time(ctr, positions, values, most):
    costs = np.random.default_rng(0).random((positions, values))
    costs[np.arange(positions), np.arange(positions) // 2 % 3] = -1  # So that the limit binds.
    problem = nc.Problem.from_mask(np.ones(costs.shape, bool), nc.Change(ctr), at_most=most)
    return seconds(lambda: problem.best(costs))


def best():
    heading("`best`", "n = 1,000, d = 50, k = 10", "10× n", "10× d", "10× k")
    for ctr in ("!=", "<", "="):
        time = best_time(ctr, 1000, 50, 10)
        larger = (10_000, 50, 10), (1000, 500, 10), (1000, 50, 100)
        row(f"`{ctr}`", milliseconds(time), *(f"{best_time(ctr, *s) / time:.1f}×" for s in larger))


def compilation():
    heading("A process that uses every kernel", "Time")
    with tempfile.TemporaryDirectory() as folder:
        source, kernels = Path(nc.__file__).parent, shutil.ignore_patterns("*.nb[ci]")
        shutil.copytree(source, Path(folder, "nchange"), ignore=kernels)
        begun = perf_counter()
        python(EVERY_KERNEL, PYTHONPATH=folder)
        row("first run", f"{perf_counter() - begun:.1f} s")
        row("later runs", f"{seconds(lambda: python(EVERY_KERNEL, PYTHONPATH=folder)):.1f} s")


if __name__ == "__main__":
    for part in (long_sequences, family, best, compilation):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
