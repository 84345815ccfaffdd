"""Column generation: ask each person for their best row at the LP's prices, until none helps.

At *any* prices within the links' slopes, their dual value plus each person's cheapest row is a
floor under every roster (the Lagrangian bound). It is taken from the pricers' own bounds, never
from the LP, so it holds even where pricing was cut short.
"""

import math
from collections.abc import Iterator

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.found import Found
from nchange.roster._solver import coupling as links
from nchange.roster._solver.colgen.master import Master

WIDTH = 32
_SMOOTHING = 0.6  # Pricing nearer the best prices so far damps the swings of the duals.


def cheapest_row(master: Master, place: int, prices: Array, width: int) -> Found:
    ward, person = master.incumbent.ward, int(master.people[place])
    pricer, network, costs = (
        ward.pricer(person),
        master.network(place, prices),
        master.costs[place].copy(),
    )
    links.priced(ward.links, person, prices, costs)
    allowed = np.isfinite(costs)
    if (allowed.sum(axis=1) == 1).all():
        row = allowed.argmax(axis=1).astype(np.int16)
        cost = costs[allowed].sum() + pricer.totals(row, network)[0]
        return Found(row if cost < math.inf else None, cost, cost)
    return pricer.cheapest(costs, master.start[place], math.inf, width, network)


def price(master: Master, prices: Array, width: int) -> tuple[Array, Array, float]:
    """The people who have a row at these prices, those rows, and the Lagrangian bound."""
    owners, rows, bounds = [], [], [master.dual_value(prices)]
    for place in range(len(master.people)):
        master.incumbent.time_left()
        found = cheapest_row(master, place, prices, width)
        bounds.append(found.bound)
        if found.path is not None:
            owners.append(place)
            rows.append(found.path)
    shaped = np.array(rows, np.int16).reshape(-1, master.start.shape[1])
    return np.array(owners, int), shaped, -math.inf if -math.inf in bounds else math.fsum(bounds)


def generate(master: Master, enough: float = -math.inf, widest: int = 0) -> Iterator[float]:
    """Improve the LP until no row helps, or its value is down to `enough`.

    Yields the best bound so far after each round. The LP is solved whenever it yields.
    With `widest`, a last search of that width is made for rows that the usual one may have missed.
    """
    ward, bound, centre = master.incumbent.ward, -math.inf, None
    tolerance = max(1e-4, min(ward.smallest_weight / 1000, ward.step / 10))
    while True:
        master.solve()
        tries = [(master.prices, width) for width in (WIDTH, widest) if width]
        if centre is not None:
            tries.insert(0, (master.prices + _SMOOTHING * (centre - master.prices), WIDTH))
        for prices, width in tries:
            if master.value <= max(bound, enough) + tolerance:
                return
            owners, rows, floor = price(master, prices, width)
            if floor > bound:
                bound, centre = floor, prices
            yield bound
            if master.add(owners, rows, below=-tolerance / 10):
                break
        else:
            return
