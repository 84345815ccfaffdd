"""Column generation: ask each person for their best schedule at the LP's prices, until none helps.

At *any* prices within the coupling constraints' slopes, their dual value plus each person's
cheapest schedule is a lower bound under every roster (the Lagrangian bound). It is taken from the
pricers' own bounds, never from the LP, so it holds even where pricing was cut short.
"""

import math
from collections.abc import Iterator

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.found import Found
from nchange.roster._solver import coupling
from nchange.roster._solver.colgen.master import RestrictedMaster

WIDTH = 32
_SMOOTHING = 0.6  # Pricing nearer the best prices so far damps the swings of the duals.


def cheapest_schedule(master: RestrictedMaster, place: int, prices: Array, width: int) -> Found:
    model, person = master.incumbent.model, int(master.people[place])
    pricer, network, costs = (
        model.pricer(person),
        master.network(place, prices),
        master.costs[place].copy(),
    )
    coupling.priced(model.couplings, person, prices, costs)
    allowed = np.isfinite(costs)
    if (allowed.sum(axis=1) == 1).all():
        schedule = allowed.argmax(axis=1).astype(np.int16)
        cost = costs[allowed].sum() + pricer.totals(schedule, network)[0]
        return Found(schedule if cost < math.inf else None, cost, cost)
    return pricer.cheapest(costs, master.start[place], math.inf, width, network)


def price(master: RestrictedMaster, prices: Array, width: int) -> tuple[Array, Array, float]:
    """The people who have a schedule at these prices, those schedules, and the Lagrangian bound."""
    owners, schedules, bounds = [], [], [master.dual_value(prices)]
    for place in range(len(master.people)):
        master.incumbent.time_left()
        found = cheapest_schedule(master, place, prices, width)
        bounds.append(found.bound)
        if found.path is not None:
            owners.append(place)
            schedules.append(found.path)
    shaped = np.array(schedules, np.int16).reshape(-1, master.start.shape[1])
    return np.array(owners, int), shaped, -math.inf if -math.inf in bounds else math.fsum(bounds)


def generate(
    master: RestrictedMaster, enough: float = -math.inf, widest: int = 0
) -> Iterator[float]:
    """Improve the LP until no schedule helps, or its value is down to `enough`.

    Yields the best bound so far after each iteration. The LP is solved whenever it yields. With
    `widest`, a last search of that width is made for schedules that the usual one may have missed.
    """
    model, bound, centre = master.incumbent.model, -math.inf, None
    tolerance = max(1e-4, min(model.smallest_weight / 1000, model.step / 10))
    while True:
        master.solve()
        tries = [(master.prices, width) for width in (WIDTH, widest) if width]
        if centre is not None:
            tries.insert(0, (master.prices + _SMOOTHING * (centre - master.prices), WIDTH))
        for prices, width in tries:
            if master.value <= max(bound, enough) + tolerance:
                return
            owners, schedules, lower_bound = price(master, prices, width)
            if lower_bound > bound:
                bound, centre = lower_bound, prices
            yield bound
            if master.add(owners, schedules, below=-tolerance / 10):
                break
        else:
            return
