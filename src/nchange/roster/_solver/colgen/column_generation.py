"""Column generation: ask each person for their best schedule at the LP's prices, until none helps.

At *any* prices within the coupling constraints' slopes, their dual value plus each person's
cheapest schedule is a lower bound under every roster (the Lagrangian bound). It is taken from the
pricer's own bounds, never from the LP, so it holds even where pricing was cut short. The prices are
smoothed as in Wentges (1997).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.colgen.master import RestrictedMaster
from nchange.roster._solver.lagrangian_bound import lagrangian_sum
from nchange.roster._solver.pricing.base import Columns


@dataclass(frozen=True)
class GenerationParams:
    width: int = 32
    """The beam in pricing. It nearly always finds a schedule that helps, if there is one."""
    widest: int = 2048
    """The beam of a last search, where a bound rests on it."""
    smoothing: float = 0.6
    """Prices are drawn this far towards the best so far, which damps the swings of the duals."""
    tolerance: float = 1e-3
    """In smallest weights. An LP that is so near its bound counts as solved."""


def price(master: RestrictedMaster, places: Array, prices: Array, width: int) -> Columns:
    """The cheapest schedules of the people in these places."""
    incumbent, people = master.incumbent, master.people[places]
    incumbent.time_left()
    (costs, terms), cutoffs = master.priced(places, prices), np.full(len(people), math.inf)
    return incumbent.pricer.cheapest(people, costs, terms, master.start[places], cutoffs, width)


def generate(
    master: RestrictedMaster,
    enough: float = -math.inf,
    centre: Array | None = None,
    *,
    is_thorough: bool = False,
) -> Iterator[float]:
    """Improve the LP until no schedule helps, or its value is down to `enough`.

    Yields the best bound so far after each iteration. The LP is solved whenever it yields.
    `centre` is a guess at the best prices.
    """
    model, bound, everyone = master.incumbent.model, -math.inf, np.arange(len(master.people))
    params = model.params[GenerationParams]
    tolerance = max(1e-4, min(params.tolerance * model.smallest_weight, model.step / 10))
    while True:
        master.solve()
        tries = [(master.prices, params.width), (master.prices, params.widest)][: 1 + is_thorough]
        if centre is not None:
            pull = 1 if bound == -math.inf else params.smoothing
            tries.insert(0, (master.prices + pull * (centre - master.prices), params.width))
        for prices, width in tries:
            if master.value <= max(bound, enough) + tolerance:
                return
            schedules, penalties, counts, bounds = price(master, everyone, prices, width)
            lower_bound = lagrangian_sum(master.dual_value(prices), bounds)
            if lower_bound > bound:
                bound, centre = lower_bound, prices
            yield bound
            if master.add(everyone, schedules, penalties, counts, below=-tolerance / 10):
                break
        else:
            return
