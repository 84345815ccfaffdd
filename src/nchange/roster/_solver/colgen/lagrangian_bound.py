"""A bound without the LP: the Lagrangian at the mixture's multipliers.

Where a schedule is too long to price exactly, its counters are priced out as well. What is left is
a plain cheapest path, so any multipliers give a true lower bound, and each person's best one is
kept.
"""

import math
from collections.abc import Iterator

from nchange._engine.arrays import Array
from nchange.roster._solver import coupling
from nchange.roster._solver.colgen.column_generation import WIDTH
from nchange.roster._solver.incumbent import Incumbent

_ASCENT = 25  # Steps for a person's own multipliers, which go on from where they were.


def raise_lower_bound(incumbent: Incumbent, prices: Array) -> Iterator[None]:
    model, knots = incumbent.model, incumbent.model.couplings.knots
    dual_values = coupling.penalties(model.couplings, knots) + prices[:, None] * knots
    lower_bounds = [model.program.offset, dual_values.min(axis=1).sum()]
    for person in range(model.people):
        pricer, costs = model.pricer(person), model.costs[person].copy()
        coupling.priced(model.couplings, person, prices, costs)
        if pricer.exact:
            assert incumbent.nearest is not None
            lower_bounds.append(
                pricer.cheapest(costs, incumbent.nearest[person], math.inf, WIDTH).bound
            )
        else:
            lower_bounds.append(max(pricer.lower_bound(costs) for _ in range(_ASCENT)))
        yield None
    incumbent.raise_bound(min(math.fsum(lower_bounds), incumbent.objective))
