"""The time to build a linopy model with nchange, beside the same constraints written by hand.

python benchmarks/linopy_building.py     # half a minute
"""

import argparse
import time

import linopy
import numpy as np
import pandas as pd
import xarray as xr
from timing import heading, milliseconds, row

from nchange import Change, Limit, Stretch, Variation
from nchange.solvers.linopy import changes, require, signature

STARTS, MOVES, DAY, UP, DOWN, STEP = Change("<"), Change("!="), 24, 4, 3, 5


class Fleet:
    """Each unit has its own capacity, and its own state before the first hour."""

    def __init__(self, units, hours):
        rng, self.model = np.random.default_rng(0), linopy.Model()
        self.coords = [pd.RangeIndex(hours, name="snapshot"), pd.RangeIndex(units, name="unit")]
        self.capacity = xr.DataArray(rng.uniform(50, 900, units), self.coords[1:])
        self.was_on = xr.DataArray(rng.integers(2, size=units), self.coords[1:])
        self.on = self.binaries()
        self.output = self.model.add_variables(0, self.capacity, self.coords)
        self.add = self.model.add_constraints

    def binaries(self):
        return self.model.add_variables(coords=self.coords, binary=True)

    def step(self, variable):
        """From the hour before. The first hour is left with the variable itself."""
        return variable - variable.shift(snapshot=1).fillna(0)

    def seam(self):
        return self.was_on * (xr.DataArray(self.coords[0]) == 0)

    def starts(self):
        self.add((starts := self.binaries()) - self.step(self.on) >= -self.seam())
        return starts

    def exact_starts(self):
        self.add((starts := self.starts()) - self.on <= 0)
        self.add(starts + self.on.shift(snapshot=1).fillna(0) <= 1 - self.seam())
        return starts


def recent(variable, hours):
    return variable.rolling(snapshot=hours).sum()


def starts_in_all(fleet):
    fleet.add(fleet.starts().sum("snapshot") <= 300)


def starts_in_a_window(fleet):
    fleet.add(recent(fleet.starts(), DAY) <= 2)


def switches_in_a_window(fleet):
    switches, step = fleet.binaries(), fleet.step(fleet.on)
    fleet.add(switches - step >= -fleet.seam())
    fleet.add(switches + step >= fleet.seam())
    fleet.add(recent(switches, DAY) <= 4)


def count_of_starts(fleet):
    return fleet.exact_starts().sum("snapshot")


def minimum_times(fleet):
    starts, stops = fleet.starts(), fleet.binaries()
    fleet.add(stops + fleet.step(fleet.on) >= fleet.seam())
    fleet.add(recent(starts, UP) - fleet.on <= 0)
    fleet.add(recent(stops, DOWN) + fleet.on <= 1)


def moves_in_a_window(fleet):
    moves, step = fleet.binaries(), fleet.step(fleet.output)
    room = fleet.capacity * moves
    fleet.add(step - room <= 0)
    fleet.add(step + room >= 0)
    fleet.add(recent(moves, DAY) <= 3)


def count_of_moves(fleet):
    rises, falls, step = fleet.binaries(), fleet.binaries(), fleet.step(fleet.output)
    fleet.add(rises + falls <= 1)
    fleet.add(step - fleet.capacity * rises + STEP * falls <= 0)
    fleet.add(step + fleet.capacity * falls - STEP * rises >= 0)
    return (rises + falls).sum("snapshot")


def variation_in_all(fleet):
    sizes, step = fleet.model.add_variables(0, coords=fleet.coords), fleet.step(fleet.output)
    fleet.add(sizes - step >= 0)
    fleet.add(sizes + step >= 0)
    fleet.add(sizes.sum("snapshot") <= 50_000)


RUNS = Stretch({1: (UP, None), 0: (DOWN, None)}, open_ends=True)
CASES = [
    (starts_in_all, require, "on", Limit(STARTS, at_most=300), None),
    (starts_in_a_window, require, "on", Limit(STARTS, at_most=2, window=DAY), None),
    (switches_in_a_window, require, "on", Limit(MOVES, at_most=4, window=DAY), None),
    (minimum_times, require, "on", RUNS, None),
    (count_of_starts, changes, "on", STARTS, None),
    (Fleet.exact_starts, signature, "on", STARTS, None),
    (moves_in_a_window, require, "output", Limit(MOVES, at_most=3, window=DAY), None),
    (variation_in_all, require, "output", Limit(Variation(), at_most=50_000), None),
    (count_of_moves, changes, "output", MOVES, STEP),
]


def timed(build, size, clock):
    fleet = Fleet(*size)
    start = clock()
    build(fleet)
    return clock() - start


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, nargs=2, default=[100, 8760], help="units and hours")
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--processor-time", action="store_true")
    options = parser.parse_args()
    clock = time.process_time if options.processor_time else time.perf_counter
    heading("Variable", "Call", "Rule", "By hand", "nchange", "Ratio")
    for by_hand, call, name, rule, min_step in CASES:

        def ours(fleet, call=call, name=name, rule=rule, min_step=min_step):
            history = fleet.was_on if name == "on" else [0]
            xs = getattr(fleet, name)
            call(fleet.model, xs, rule, dim="snapshot", history=history, min_step=min_step)

        turns = [
            [timed(build, options.size, clock) for build in (by_hand, ours)]
            for _ in range(options.repeats)
        ]
        theirs, own = np.min(turns, axis=0)
        times = milliseconds(theirs), milliseconds(own), f"{own / theirs:.2f}"
        row(name, f"`{call.__name__}`", f"`{rule!r}`", *times)


if __name__ == "__main__":
    main()
