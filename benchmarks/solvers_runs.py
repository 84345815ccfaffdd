"""What the solver benchmarks share: a run of each solver, and how runs are compared."""

import math
import statistics
import time
from typing import NamedTuple

import highspy
from ortools.sat.python import cp_model
from timing import milliseconds

BY_HAND, CHANGES, LIMIT = "by hand", "changes", "limit"
GAP = 1e-3  # To which a unit commitment is usually solved.
REPEATED_FOR = 0.2  # Seconds. A quicker run is repeated, as one timing of it is mostly noise.


class Limits(NamedTuple):
    seconds: int
    workers: int = 1
    seed: int = 0


class Run(NamedTuple):
    seconds: float
    objective: float | None
    proved: bool


def new_cpsat(limits):
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limits.seconds
    solver.parameters.num_workers, solver.parameters.random_seed = limits.workers, limits.seed
    return solver


def solve_cpsat(model, limits):
    """The best objective, and whether it is proved."""
    status = (solver := new_cpsat(limits)).solve(model)
    solved = status in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    return round(solver.objective_value) if solved else None, status == cp_model.OPTIMAL


def new_highs():
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("threads", 1)
    return model


def solve_highs(model, objective, limits):
    model.setOptionValue("time_limit", float(limits.seconds))
    model.setOptionValue("random_seed", limits.seed)
    model.minimize(objective)
    return model.getObjectiveValue(), model.getModelStatus() == highspy.HighsModelStatus.kOptimal


def timed(solve, *arguments):
    times = []
    while sum(times) < REPEATED_FOR:
        start = time.process_time()
        outcome = solve(*arguments)
        times.append(time.process_time() - start)
    return Run(statistics.median(times), *outcome)


def compared(solve, instances, ways, limits):
    """For each way, a run on each instance. A way is given up after two that it did not prove."""
    table = {way: [] for way in ways}
    for instance in instances:
        going = [way for way in ways if sum(not run.proved for run in table[way]) < 2]
        runs = [timed(solve, instance, way, limits) for way in going]
        optima = [run.objective for run in runs if run.proved]
        assert all(math.isclose(each, optima[0], rel_tol=2 * GAP) for each in optima), optima
        for way, run in zip(going, runs, strict=True):
            table[way].append(run)
    return table


def mean(runs):
    return statistics.geometric_mean(run.seconds for run in runs)


def shown(runs):
    return ("" if all(run.proved for run in runs) else "> ") + milliseconds(mean(runs))


def ratio(ours, by_hand):
    """Our time over that by hand, on the instances that both ran."""
    ours, by_hand = ours[: len(by_hand)], by_hand[: len(ours)]
    stopped = [not all(run.proved for run in runs) for runs in (ours, by_hand)]
    if all(stopped):
        return "–"
    return f"{'> ' if stopped[0] else '< ' if stopped[1] else ''}{mean(ours) / mean(by_hand):.2f}×"
