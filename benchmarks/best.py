"""`best` and `frontier` under a limit, beside what a user would write for `≠`.

Every time is processor time, from the mask and the array of costs to the sequence.
"""

import argparse
import json
import os
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import numba
import numpy as np
from timing import heading, milliseconds, random_mask, row, seconds

import nchange as nc

SIZES = (1000, 50, 10), (10_000, 50, 30), (100_000, 64, 100)
SIZES_WITH_RULES = (1000, 50, 10), (1000, 20, 100), (365, 5, 20)

PEAK = """
import re, best, nchange as nc
mask, costs = best.inputs(100_000, 64, 100)
kept = nc.Problem.from_mask(mask, nc.Change("!="), at_most=100).{method}(costs)
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@numba.njit
def plain_loop(mask, costs, most):
    """The count is the inner axis, and only each position's minima are kept for the walk back."""
    positions, size = costs.shape
    least = np.full((positions + 1, most + 2), np.inf)  # Column c + 1 is for at most c changes.
    least[0] = 0
    cells = np.zeros((size, most + 1))
    for position in range(positions):
        before, now = least[position], least[position + 1, 1:]
        for value in range(size):
            cost, own = costs[position, value] if mask[position, value] else np.inf, cells[value]
            for count in range(most + 1):
                own[count] = cell = min(own[count], before[count]) + cost
                now[count] = min(now[count], cell)
    values, stop = np.empty(positions, np.int64), positions
    for count in range(most, -1, -1):
        sums, start, slack = np.zeros(size), stop, np.inf
        while start > 0 and slack > 1e-7:
            start -= 1
            for value in range(size):
                sums[value] += costs[start, value] if mask[start, value] else np.inf
            slack = least[start, count] + sums.min() - least[stop, count + 1]
        values[start:stop], stop = sums.argmin(), start
    return values


def plain_numpy(mask, costs, most):
    """The least cost alone, without its sequence."""
    cells = np.zeros((most + 1, costs.shape[1]))
    for own in np.where(mask, costs, np.inf):
        np.minimum(cells[1:], cells[:-1].min(axis=1, keepdims=True), out=cells[1:])
        cells += own
    return cells[most].min()


def inputs(positions, values, most, ctr="!="):
    """Random costs, on which the limit binds. One sequence with no count stays within the mask."""
    mask = random_mask(positions, values) | random_mask(positions, values, seed=1)
    if ctr in ("<=", ">="):  # No sequence is uncounted for more positions than there are values.
        mask[:] = True
    mask[:, :2] = True
    return mask, np.random.default_rng(0).random((positions, values))


def timed(call):
    return seconds(call, 0.5, clock=time.process_time)


def solve(method, rule, mask, costs, most, sides=()):
    problem = nc.Problem.from_mask(mask, rule, at_most=most, subject_to=sides)
    return problem.frontier(costs) if method == "frontier" else problem.best(costs)


def peers():
    heading("n × d, k", "Compiled loop", "NumPy", "`best`", "Against the loop", "Same cost")
    for positions, values, most in SIZES:
        given = _, costs, most = *inputs(positions, values, most), most
        best = partial(solve, "best", nc.Change("!="), *given)
        calls = partial(plain_loop, *given), partial(plain_numpy, *given), best
        times = [timed(call) for call in calls]
        found = costs[np.arange(positions), calls[0]()].sum(), calls[1]()
        same = "yes" if np.allclose(found, best().cost, rtol=1e-10) else "no"
        name = f"{positions:,} × {values}, {most}"
        row(name, *map(milliseconds, times), f"{times[2] / times[0]:.2f}×", same)


def relations():
    """`≤` and `≥` count at least once in every d positions, so they get a size that allows that."""
    heading("Against `best` for `≠`: n × d, k", "`=`", "`<`", "`>`", "`≤`", "`≥`", "`frontier`")
    for positions, values, most in SIZES[0], (1000, 50, 30), (5000, 64, 100), SIZES[-1]:

        def time_of(method, ctr, size=(positions, values, most)):
            return timed(partial(solve, method, nc.Change(ctr), *inputs(*size, ctr), size[2]))

        reference, is_possible = time_of("best", "!="), positions <= values * (most + 1)
        times = [time_of("best", ctr) for ctr in ("=", "<", ">")]
        times += [time_of("best", ctr) if is_possible else None for ctr in ("<=", ">=")]
        times.append(time_of("frontier", "!="))
        ratios = (f"{each / reference:.2f}×" if each else "no solution" for each in times)
        row(f"{positions:,} × {values}, {most}", *ratios)


def memory():
    heading("100,000 × 64, 100", "Peak memory of the process")
    for method in ("best", "frontier"):
        row(f"`{method}`", f"{int(python('-c', PEAK.format(method=method))) * 1024 / 1e6:.0f} MB")


def times_with_rules():
    unequal, found = nc.Change("!="), {}
    for positions, values, most in SIZES_WITH_RULES:
        for name, (rule, *sides) in {
            "an idle value that carries": [nc.Change("!=", idle={0})],
            "an idle value that resets": [nc.Change("!=", idle={0}, on_idle="reset")],
            "`Forbid`": [unequal, nc.Forbid([(v, v - 1) for v in range(1, values)])],
            "`Stretch`": [unequal, nc.Stretch(dict.fromkeys(range(5), (3, None)))],
            "`Among`": [unequal, nc.Among({0}, 2, 5)],
        }.items():
            call = partial(solve, "best", rule, *inputs(positions, values, most), most, sides)
            found[f"{positions:,} × {values}, {most} | {name}"] = timed(call), call().cost
    return found


def against(checkout):
    source = {"PYTHONPATH": str(checkout.resolve() / "src")}
    theirs = json.loads(
        python("-c", "import best, json; print(json.dumps(best.times_with_rules()))", **source)
    )
    heading("n × d, k", "With", "The other checkout", "`best`", "Faster by", "Same cost")
    for name, (ours, cost) in times_with_rules().items():
        other, other_cost = theirs[name]
        same = "yes" if np.isclose(cost, other_cost, rtol=1e-10) else "no"
        row(name, milliseconds(other), milliseconds(ours), f"{other / ours:.1f}×", same)


def python(*arguments, **environment):
    run = {"cwd": Path(__file__).parent, "env": os.environ | environment, "check": True}
    return subprocess.run([sys.executable, *arguments], stdout=subprocess.PIPE, **run).stdout


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--against", type=Path, help="another checkout of nchange, to compare with")
    other = parser.parse_args().against
    peers(), relations(), memory()
    if other:
        against(other)
