"""Pricing on resources, beside a label search that prunes by no bound.

    python benchmarks/pricing.py INSTANCE_FILE LIMIT DAYS_OFF

Both price at the duals of each round of column generation, and every bound is checked.
"""

import functools
import math
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
from timing import heading, milliseconds, row

from nchange._engine.rcsp.network import LEAST, MOST
from nchange.files import read_instance
from nchange.roster._compile import Terms, compile_ward
from nchange.roster._solver.colgen.column_generation import GenerationParams, generate
from nchange.roster._solver.colgen.master import RestrictedMaster
from nchange.roster._solver.coupling import priced
from nchange.roster._solver.heuristics.construction import FirstRoster
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.pricing.person_solver import solver_of
from nchange.roster._solver.pricing.resources import ResourcePricer


@numba.njit
def unpruned_labels(letter, target, kind, use, least, most, costs):
    """A label is a state and its counters, 8 bits each. Equal labels merge; none is dropped."""
    days, values = costs.shape
    labels, totals = [np.zeros(1, np.int64)], np.zeros(1)
    came_from = []
    for day in range(days):
        keys, sums = np.empty(len(totals) * values, np.int64), np.empty(len(totals) * values)
        steps, slots, kept = np.empty_like(keys), np.full(2 * len(keys) + 1, -1, np.int32), 0
        for label, key in enumerate(labels[-1]):
            state = key & 255
            for value in range(values):
                arc = kind[int(day == days - 1), state, letter[value]]
                if costs[day, value] == np.inf or arc < 0:
                    continue
                new, fits = key - state + target[state, letter[value]], True
                for counter in range(len(most)):
                    new += use[day, arc, counter] << 8 * (counter + 1)
                    total = new >> 8 * (counter + 1) & 255
                    fits &= total <= most[counter] and (day < days - 1 or total >= least[counter])
                if not fits:
                    continue
                slot = np.int64(np.uint64(new * 0x2545F4914F6CDD1D) >> np.uint64(33)) % len(slots)
                while slots[slot] >= 0 and keys[slots[slot]] != new:
                    slot = (slot + 1) % len(slots)
                if slots[slot] < 0:
                    slots[slot], keys[kept], sums[kept] = kept, new, np.inf
                    kept += 1
                if totals[label] + costs[day, value] < sums[slots[slot]]:
                    sums[slots[slot]] = totals[label] + costs[day, value]
                    steps[slots[slot]] = label * values + value
        labels.append(keys[:kept])
        came_from.append(steps)
        totals = sums[:kept]
    path, label = np.empty(days, np.int64), totals.argmin()
    for day in range(days - 1, -1, -1):
        label, path[day] = divmod(came_from[day][label], values)
    return totals.min(), path


@functools.cache
def counters(pricer):
    """By day, kind of arc and counter, what is added; and each counter's bounds."""
    network, grain = pricer.network, pricer.resources.grain
    assert len(network.windows) == len(grain) and not network.cost.any()
    use = (network.use // grain[:, None])[network.phase].transpose(0, 2, 1)
    return use, network.windows[:, LEAST] // grain, network.windows[:, MOST] // grain


@functools.cache
def watching(pricer, watched):
    return [np.ascontiguousarray(table[..., watched]) for table in counters(pricer)]


def unpruned(pricer, costs):
    """A cap on a shift gets a counter only once the best row has broken it."""
    network, (_, least, most) = pricer.network, counters(pricer)
    watched = tuple(np.flatnonzero(~pricer.resources.plain | (least > 0)))
    while True:
        tables = watching(pricer, watched)
        cost, path = unpruned_labels(network.letter, network.target, network.kind, *tables, costs)
        excess = pricer.totals(path.astype(np.int16))[1][-1] // pricer.resources.grain - most
        if excess.max() <= 0:
            return cost, cost
        watched += (excess.argmax(),)


def bounded(pricer, costs):
    found = pricer.cheapest(costs, None, math.inf, GenerationParams.width)
    return found.bound, found.cost


def main(path, limit, days_off):
    terms = Terms(None if limit == "none" else int(limit), days_off)
    incumbent = Incumbent(compile_ward(read_instance(path), terms), math.inf)
    model, jobs = incumbent.model, []
    solvers = [solver_of(model.program, person) for person in range(model.people)]
    incumbent.pricer = ResourcePricer(model, solvers, seed=0)
    FirstRoster(incumbent).work()
    master = RestrictedMaster(
        incumbent, incumbent.schedules, np.arange(model.people), model.days >= 0
    )
    for _ in generate(master):
        for person, costs in enumerate(model.costs.copy()):
            priced(model.couplings, person, master.prices, costs)
            jobs.append((solvers[person], costs))
    unpruned(*jobs[0])

    heading("Pricer", "Threads", "Time for a row", "Faster by", "Cheapest row found")
    results = []
    for name, method, threads in [
        ("unpruned labels", unpruned, 1),
        ("nchange", bounded, 1),
        ("nchange", bounded, 2),
    ]:
        started = time.perf_counter()
        with ThreadPoolExecutor(threads) as pool:
            shares = [jobs[thread::threads] for thread in range(threads)]
            found = list(pool.map(lambda share, f=method: [f(*job) for job in share], shares))
        each = (time.perf_counter() - started) / len(jobs)
        results.append((each, found[0]))
        (bounds, costs), least = np.transpose(found[0]), np.array(results[0][1])[::threads, 0]
        assert (bounds <= least + 1e-6).all() and (costs >= least - 0.01).all()
        row(
            name,
            threads,
            milliseconds(each),
            f"{results[0][0] / each:.1f}×",
            f"{np.mean(costs < least + 0.01):.1%}",
        )


if __name__ == "__main__":
    main(*sys.argv[1:])
