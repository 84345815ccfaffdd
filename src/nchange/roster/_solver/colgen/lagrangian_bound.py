"""A bound without the LP: the Lagrangian at the mixture's multipliers.

Where a row is too long to price exactly, its counters are priced out as well. What is left is a
plain cheapest path, so any multipliers give a true floor, and each person's best one is kept.
"""

import math
from collections.abc import Iterator

from nchange._engine.arrays import Array
from nchange.roster._solver import coupling as links
from nchange.roster._solver.colgen.column_generation import WIDTH
from nchange.roster._solver.incumbent import Incumbent

_ASCENT = 25  # Steps for a person's own multipliers, which go on from where they were.


def raise_floor(incumbent: Incumbent, prices: Array) -> Iterator[None]:
    ward, knots = incumbent.ward, incumbent.ward.links.knots
    dual_values = links.penalties(ward.links, knots) + prices[:, None] * knots
    floors = [ward.program.offset, dual_values.min(axis=1).sum()]
    for person in range(ward.people):
        pricer, costs = ward.pricer(person), ward.costs[person].copy()
        links.priced(ward.links, person, prices, costs)
        if pricer.exact:
            assert incumbent.nearest is not None
            floors.append(pricer.cheapest(costs, incumbent.nearest[person], math.inf, WIDTH).bound)
        else:
            floors.append(max(pricer.floor(costs) for _ in range(_ASCENT)))
        yield None
    incumbent.raise_bound(min(math.fsum(floors), incumbent.objective))
