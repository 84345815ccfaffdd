"""`plan` on a folder of rotations, beside CP-SAT on a Boolean model.

    python benchmarks/rotations.py FOLDER [NAME ...] [--seconds 10] [--workers 8]

Each ward is planned twice: for any valid rotation, and for the fewest changes. It must have only
hard cover, `in a row` and `sequence`, as Musliu's instances do. nchange's times include building
its model, and CP-SAT's do not. Every rotation must pass the judge.
"""

import argparse
import math
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from timing import heading, row

from nchange.files import read_instance
from nchange.roster import OFF, WORK, InARow, ShiftSequence, check, plan


def ours(ward, change_cost, seconds):
    """The objective, the bound, and the seconds until the first rotation or until the end."""
    result = plan(ward, change_cost=change_cost, time_limit=seconds)
    if result.roster is None:
        return None
    assert check(ward, result.roster).valid
    found = (each for each in result.statistics["improvements"] if "objective" in each)
    return result.objective, result.bound, result.seconds if change_cost else next(found)["seconds"]


class CircleModel:
    """`cells[at][shift]` is a literal, where `at` counts days through all the rows. None is off."""

    def __init__(self, model, ward):
        self.model, self.shifts = model, [shift.id for shift in ward.shifts]
        self.size = len(ward.staff) * ward.days
        self.cells = [self.one_of([None, *self.shifts]) for _ in range(self.size)]
        for day in range(ward.days):
            self.cover([c for c in ward.cover if c.day == day], self.cells[day :: ward.days])
        for rule in ward.rules:
            assert rule.weight is None, rule
            {InARow: self.runs, ShiftSequence: self.sequence}[type(rule)](rule)

    def one_of(self, values):
        literals = {value: self.model.new_bool_var("") for value in values}
        self.model.add_exactly_one(literals.values())
        return literals

    def takes(self, at, shifts):
        (shift,), cell = shifts or [WORK], self.cells[at % self.size]
        return ~cell[None] if shift is WORK else cell[None if shift is OFF else shift]

    def cover(self, needs, cells):
        """The number who are off follows from the rest, but stating it helps CP-SAT."""
        assert sorted(need.shift for need in needs) == sorted(self.shifts)
        for need in needs:
            assert need.at_least == need.at_most, need
            self.model.add(sum(cell[need.shift] for cell in cells) == need.at_least)
        off = len(cells) - sum(need.at_least for need in needs)
        self.model.add(sum(cell[None] for cell in cells) == off)

    def runs(self, rule):
        for start in range(self.size):
            run = [self.takes(start + at, rule.shifts) for at in range(int(rule.at_most) + 1)]
            self.model.add_bool_or([~literal for literal in run])
            for later in run[1 : int(rule.at_least)]:
                self.model.add_bool_or([self.takes(start - 1, rule.shifts), ~run[0], later])

    def sequence(self, rule):
        assert rule.at_most == 0, rule
        for start in range(self.size):
            self.model.add_bool_or(~self.takes(*each) for each in enumerate(rule.steps, start))

    def minimise_changes(self):
        """The last shift worked carries over days off. Each shift is changed to at least once."""
        model, last, changes = self.model, [self.one_of(self.shifts) for _ in self.cells], []
        for shift in self.shifts:
            entries = [model.new_bool_var("") for _ in self.cells]
            for at, (cell, entry) in enumerate(zip(self.cells, entries, strict=True)):
                now, before = last[at][shift], last[at - 1][shift]
                model.add_implication(cell[shift], now)
                model.add_bool_or([~cell[None], ~before, now])
                model.add_bool_or([~now, before, entry])
                model.add_bool_and([cell[shift], ~before]).only_enforce_if(entry)
            if len(self.shifts) > 1:
                model.add_bool_or(entries)
            changes += entries
        model.minimize(sum(changes))


def cpsat(path, change_cost, seconds, workers):
    from ortools.sat.python import cp_model

    ward, solver = read_instance(path), cp_model.CpSolver()
    circle = CircleModel(cp_model.CpModel(), ward)
    if change_cost:
        circle.minimise_changes()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    started = time.monotonic()
    status, taken = solver.solve(circle.model), time.monotonic() - started
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    line = (max(cell, key=lambda shift: solver.value(cell[shift])) for cell in circle.cells)
    roster = {person.id: [next(line) for _ in range(ward.days)] for person in ward.staff}
    report = check(ward, roster, change_cost=change_cost)
    assert report.valid, report.broken
    assert report.objective == round(solver.objective_value)
    return report.objective, math.ceil(solver.best_objective_bound - 1e-6), taken


def peer(*job):
    """In a process of its own, as some versions of OR-Tools and HiGHS cannot share one."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        return pool.submit(cpsat, *job).result()


def first(outcome):
    return f"{outcome[2]:.2f} s" if outcome else "none"


def fewest(outcome):
    if outcome is None:
        return "none"
    objective, bound, taken = outcome
    proof = f"proved in {taken:.1f} s" if bound == objective else f"bound {bound:g}"
    return f"{objective:g}, {proof}"


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds a folder of CSV files for each ward")
    parser.add_argument("names", nargs="*", help="the wards to run, if not all")
    parser.add_argument("--seconds", type=float, default=10)
    parser.add_argument("--workers", type=int, default=8, help="for CP-SAT")
    options = parser.parse_args()
    found = [path.name for path in options.folder.iterdir() if path.is_dir()]
    names = options.names or sorted(found, key=lambda name: (len(name), name))
    ours(read_instance(options.folder / names[0]), 0, 1)  # The search is imported on first use.
    heading("Ward", "People", "Valid: CP-SAT", "nchange", "Ratio", "Changes: CP-SAT", "nchange")
    for name in names:
        ward = read_instance(path := options.folder / name)
        theirs = [peer(path, cost, options.seconds, options.workers) for cost in (0, 1)]
        own = [ours(ward, cost, options.seconds) for cost in (0, 1)]
        ratio = f"{theirs[0][2] / own[0][2]:.1f}×" if theirs[0] and own[0] else ""
        valid = first(theirs[0]), first(own[0]), ratio
        row(name, len(ward.staff), *valid, fewest(theirs[1]), fewest(own[1]))
