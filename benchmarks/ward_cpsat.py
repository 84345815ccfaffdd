"""CP-SAT on any ward, as the peer for `nchange roster`. Its rosters must pass the judge."""

import time
from concurrent.futures import ProcessPoolExecutor

import numpy as np
from ward_cpsat_model import WardModel

from nchange.files import read_instance, read_roster
from nchange.roster import check
from nchange.roster._compile import Terms, compile_ward, decode


def solve(path, previous, limit, seconds, workers):
    """The judge's penalty for CP-SAT's roster, whether it is unproved, and the time taken."""
    from ortools.sat.python import cp_model

    instance = read_instance(path)
    terms = Terms(limit, previous=previous and read_roster(previous, instance, previous=True))
    ward, solver = WardModel(cp_model.CpModel(), compile_ward(instance, terms)), cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = seconds, workers
    started = time.monotonic()
    status = solver.solve(ward.model)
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
    return report.penalty, status != cp_model.OPTIMAL, taken


def cpsat(path, previous, limit, seconds, workers):
    """A table's cell: the best of the numbers of workers, each in a process of its own."""
    results = []
    for each in workers:
        with ProcessPoolExecutor(1) as pool:
            results.append(pool.submit(solve, path, previous, limit, seconds, each).result())
    if not any(results):
        return "no roster" if results else "not run"
    penalty, is_open, taken = min(filter(None, results))
    return penalty if is_open else f"{penalty}, proved in {taken:.1f} s"
