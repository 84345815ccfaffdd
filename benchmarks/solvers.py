"""The adapters beside the model that a competent modeller would write, in one solver and one run.

    python benchmarks/solvers.py FOLDER_OF_INSTANCES
    python benchmarks/solvers.py --only small lots

A time is processor time over all threads, from building the model to the proof, and the geometric
mean over the instances. Processor time stays comparable on a busy machine.
"""

import argparse
import random
import statistics
import time
from pathlib import Path

from ortools.sat.python import cp_model
from solvers_commitment import BIG_M, commitment, grid
from solvers_levels import TRACKINGS, forms_by_hand, track
from solvers_lot_sizing import lot_sizing_in_cpsat, lot_sizing_in_highs, plant
from solvers_models import MODELS, priced, solve_with_choco, solve_with_cpsat
from solvers_roster_choco import roster_in_choco
from solvers_roster_model import roster_model, roster_of
from solvers_runs import (
    BY_HAND,
    CHANGES,
    LIMIT,
    Limits,
    compared,
    mean,
    new_cpsat,
    ratio,
    shown,
    timed,
)
from timing import heading, milliseconds, row

from nchange import Change, Limit
from nchange.files import read_instance
from nchange.roster import check
from nchange.solvers import cpsat

ROSTERS = (1, 4, "count"), (2, 4, "count"), (7, 1, "carry")
PLANTS = (5, 15), (8, 20), (10, 30)
GRIDS = (12, 24), (12, 48)
SEEDS_IF_PROVED, SEEDS_IF_NOT = 14, 4  # One seed's time can be three times another's.
CHOCO_NODES = 5_000
CHOCO_ROUNDS = 7  # The two ways take turns, as a machine's speed drifts.


def seeded(make, count, *arguments):
    return [make(random.Random(seed), *arguments) for seed in range(count)]


def small(_folder):
    solvers = [
        ("CP-SAT, 1 worker", solve_with_cpsat, Limits(4)),
        ("CP-SAT, 8 workers", solve_with_cpsat, Limits(4, workers=8)),
        ("Choco", solve_with_choco, Limits(4)),
    ]
    solve_with_choco(priced(random.Random(0)), CHANGES, Limits(1))  # Loads the kernels.
    heading("Solver", "Model", "By hand", "`changes`", "Ratio", "`require(Limit)`", "Ratio")
    for name, solve, limits in solvers:
        for model in MODELS:
            tasks = seeded(model, 3 if limits.workers == 1 else 10)  # Threads add chance.
            ways = [BY_HAND, CHANGES, LIMIT][: 2 if tasks[0].at_most is None else 3]
            by_hand, *ours = compared(solve, tasks, ways, limits).values()
            cells = [cell for runs in ours for cell in (shown(runs), ratio(runs, by_hand))]
            row(name, f"`{model.__name__}`", shown(by_hand), *[*cells, "", ""][:4])


def levels(_folder):
    heading(
        *("Model", "Best by hand", "`require(Limit)`", "Ratio"),
        *("Exact by hand", "`changes`", "Ratio to the exact", "Ratio to the best"),
    )
    for model in TRACKINGS:
        tasks = seeded(model, 10)
        ways = [CHANGES, LIMIT, *forms_by_hand(tasks[0])]
        changes, limit, *forms = compared(track, tasks, ways, Limits(300)).values()
        exact, best = forms[0], min(forms, key=mean)
        row(
            *(f"`{model.__name__}`", shown(best), shown(limit), ratio(limit, best)),
            *(shown(exact), shown(changes), ratio(changes, exact), ratio(changes, best)),
        )


def cpsat_progress(instance, limit, days_off, way, limits):
    """Each better penalty with the time that it took, and whether the last is proved."""
    start, found = time.process_time(), []

    class Recorder(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self):
            found.append((time.process_time() - start, round(self.objective_value)))

    model, rows = roster_model(instance, limit, days_off, way)
    proved = (solver := new_cpsat(limits)).solve(model, Recorder()) == cp_model.OPTIMAL
    if found:
        report = check(instance, roster_of(solver, rows), max_changes=limit, days_off=days_off)
        assert report.valid and report.penalty <= found[-1][1], report.broken
    return [(time.process_time() - start, found[-1][1])] if proved else found, proved


def roster_in_cpsat(*roster):
    """The time to the proof, or else to the best penalty that every run reached."""
    runs = {BY_HAND: [], LIMIT: []}
    for seed in range(SEEDS_IF_PROVED):
        for way, each in runs.items():
            each.append(cpsat_progress(*roster, way, Limits(5, workers=8, seed=seed)))
        every = [run for each in runs.values() for run in each]
        if seed + 1 >= SEEDS_IF_NOT and not all(proved for _, proved in every):
            break
    if not all(found for found, _ in every):
        return "a run found no roster", None, None
    goal = max(found[-1][1] for found, _ in every)
    times = [
        statistics.geometric_mean(next(t for t, at in found if at <= goal) for found, _ in each)
        for each in runs.values()
    ]
    return "the proof" if all(proved for _, proved in every) else f"penalty {goal:,}", *times


def roster_nodes_in_choco(*roster):
    """Choco proves none, so both take the same order of cells for the same number of nodes."""

    def search(way):
        model, rows, penalty = roster_in_choco(*roster, way)
        solver = model.get_solver()
        solver.set_input_order_ub_search(*(day for days in rows.values() for day in days))
        solver.find_optimal_solution(penalty, False, node_limit=CHOCO_NODES)
        return None, False

    rounds = [[timed(search, way).seconds for way in (BY_HAND, LIMIT)] for _ in range(CHOCO_ROUNDS)]
    return f"{CHOCO_NODES:,} nodes", *map(statistics.median, zip(*rounds, strict=True))


def rosters(folder):
    heading(
        "Solver", "Instance", "Limit", "Days off", "Time to", "By hand", "`require(Limit)`", "Ratio"
    )
    for name, solve in ("CP-SAT, 8 workers", roster_in_cpsat), ("Choco", roster_nodes_in_choco):
        for number, limit, days_off in ROSTERS:
            instance = read_instance(folder / f"Instance{number}.txt")
            goal, by_hand, ours = solve(instance, limit, days_off)
            cells = (
                [*map(milliseconds, (by_hand, ours)), f"{ours / by_hand:.2f}×"] if ours else "–––"
            )
            row(name, number, limit, days_off, goal, *cells)


def lots(_folder):
    heading("Solver", "Products", "Slots", "Set-up flow by hand", "`Changeover`", "Ratio")
    solvers = ("CP-SAT, 8 workers", lot_sizing_in_cpsat), ("HiGHS", lot_sizing_in_highs)
    for name, solve in solvers:
        for size in PLANTS:
            table = compared(solve, seeded(plant, 4, *size), [BY_HAND, CHANGES], Limits(12, 8))
            row(name, *size, *map(shown, table.values()), ratio(table[CHANGES], table[BY_HAND]))


def units(_folder):
    heading("Units", "Hours", "Tight model by hand", "`require`", "Ratio", "Big-M by hand", "Ratio")
    for size in GRIDS:
        table = compared(commitment, seeded(grid, 6, *size), [BY_HAND, LIMIT, BIG_M], Limits(30))
        tight, *others = table.values()
        cells = (cell for runs in others for cell in (shown(runs), ratio(runs, tight)))
        row(*size, shown(tight), *cells)


def window(_folder):
    """By hand, a rolling limit takes a literal for each slot and one for each start."""
    heading("Slots", "Window", "CP-SAT variables by hand", "With `require(Limit)`")
    for slots, length in (1440, 60), (1440, 720):
        model = cp_model.CpModel()
        on = [model.new_bool_var("") for _ in range(slots)]
        cpsat.require(model, on, Limit(Change("<"), at_most=2, window=length), history=[0])
        row(f"{slots:,}", length, f"{2 * slots:,}", f"{len(model.proto.variables):,}")


def main():
    tables = {table.__name__: table for table in (small, levels, rosters, lots, units, window)}
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, nargs="?", help="holds Instance1.txt and so on")
    parser.add_argument("--only", nargs="+", choices=tables, default=list(tables))
    options = parser.parse_args()
    if "rosters" in options.only and options.folder is None:
        parser.error("the rosters need the folder of instances")
    for name in options.only:
        tables[name](options.folder)


if __name__ == "__main__":
    main()
