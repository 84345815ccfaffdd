"""CP-SAT on any ward, as the peer for `nchange roster`. Its rosters must pass the judge."""

import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

import numpy as np
from ward_cpsat_model import WardModel

from nchange.files import read_instance, read_roster
from nchange.roster import check
from nchange.roster._compile import Terms, compile_ward, decode


class Run(NamedTuple):
    """The judge's penalty for CP-SAT's roster, and the time and objective of each one before."""

    penalty: float
    is_open: bool
    seconds: float
    steps: list

    def __str__(self):
        return f"{self.penalty}" + ("" if self.is_open else f", proved in {self.seconds:.1f} s")


def solve(path, previous, limit, seconds, workers):
    from ortools.sat.python import cp_model

    steps = []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            steps.append((self.wall_time, round(self.objective_value)))

    instance = read_instance(path)
    terms = Terms(limit, previous=previous and read_roster(previous, instance, previous=True))
    ward, solver = WardModel(cp_model.CpModel(), compile_ward(instance, terms)), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    started = time.monotonic()
    status = solver.solve(ward.model, Recorder())
    taken = time.monotonic() - started
    assert status != cp_model.MODEL_INVALID, ward.model.validate()
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return None
    rows = [[max(cell, key=lambda v: solver.value(cell[v])) for cell in row] for row in ward.cells]
    roster = decode(instance, terms, np.array(rows))
    report = check(instance, roster, max_changes=limit, previous=terms.previous)
    assert report.valid, report.broken
    # Short of a proof, a slack may be larger than it has to be.
    assert solver.best_objective_bound - 1e-6 <= report.penalty <= solver.objective_value + 1e-6
    return Run(report.penalty, status != cp_model.OPTIMAL, taken, steps)


def runs(path, previous, limit, seconds, workers):
    """One for each number of workers, in a process of its own; None where it found no roster."""
    for each in workers:
        with ProcessPoolExecutor(1) as pool:
            yield pool.submit(solve, path, previous, limit, seconds, each).result()


def cpsat(path, previous, limit, seconds, workers):
    """A table's cell: the best of the numbers of workers."""
    found = filter(None, runs(path, previous, limit, seconds, workers))
    return min(found, default="no roster" if workers else "not run")
