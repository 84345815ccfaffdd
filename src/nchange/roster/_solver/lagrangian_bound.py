"""The Lagrangian bound at given multipliers (Geoffrion, 1974), and the pruning that it allows.

It needs no LP, so it serves the wards that are too large for one, and the others until theirs is
solved. It leaves out the rules that share a total fairly among people.

A roster costs at least the bound, plus what each person's schedule costs above their
cheapest. So a schedule that is dearer by more than the gap is of no use, and leaves the diagrams.
"""

import math
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver import coupling
from nchange.roster._solver.incumbent import FractionalRoster, Incumbent
from nchange.roster._solver.pricing.diagrams import DiagramPricer

_ROUNDING = 1e-12  # As a part of all the costs: more than floats lose in summing some of them.
_REMEMBERED = 16  # Relaxations. Branch and price goes back and forth between a few.


@dataclass(frozen=True)
class PruningParams:
    narrowing: float = 0.5
    """The diagrams are pruned again once the gap is down to this part, since each time is slow."""


class DualBound(NamedTuple):
    """A Lagrangian bound.

    Attributes:
        costs, terms: For each person, what their cells and their fair shares cost at its prices.
        cheapest: For each person, a lower bound on their schedules at those costs and terms.
    """

    bound: float
    costs: Array
    terms: Array
    cheapest: Array

    def pruned(
        self, pricer: DiagramPricer, objective: float
    ) -> Generator[None, None, DiagramPricer]:
        """The pricer without schedules that no roster of at most this objective can have."""
        rounding = _ROUNDING * (1 + abs(self.costs[np.isfinite(self.costs)]).sum())
        gap = objective - self.bound + rounding
        # A bound of +∞ has settled the matter already, and one of −∞ rules nothing out.
        ceilings = self.cheapest + gap if math.isfinite(gap) else np.full(len(self.costs), math.inf)
        return pricer.pruned(self.costs, self.terms, ceilings)


def bound_and_prune(incumbent: Incumbent) -> Iterator[bool | None]:
    """Follow each new relaxation and each better roster. Yields True while it waits for one."""
    model, narrowing = incumbent.model, incumbent.params[PruningParams].narrowing
    used, pruned_at = deque[FractionalRoster](maxlen=_REMEMBERED), math.inf
    best = DualBound(-math.inf, model.costs, model.share_terms(), np.zeros(0))
    if isinstance(incumbent.pricer, DiagramPricer):
        # With no multipliers, pruning makes a hard rule of each weight above the incumbent.
        best = yield from dual_at(incumbent, np.zeros(len(model.couplings.days)))
    while True:
        latest, pricer = incumbent.relaxation or incumbent.estimate, incumbent.pricer
        if latest is not None and not any(latest is each for each in used):
            used.append(latest)
            dual = yield from dual_at(incumbent, latest.prices)
            best = dual if dual.bound > best.bound else best
        cutoff = incumbent.cutoff
        if isinstance(pricer, DiagramPricer) and 0 <= cutoff - best.bound < narrowing * pruned_at:
            pruned_at = cutoff - best.bound
            incumbent.pricer = smaller = yield from best.pruned(pricer, cutoff)
            incumbent.statistics.sized(smaller.sizes())
        yield True


def dual_at(incumbent: Incumbent, prices: Array) -> Generator[None, None, DualBound]:
    """It also raises the incumbent's bound, which after pruning holds for better rosters only.

    No price may exceed what a miss of its coupling constraint costs.
    """
    model, knots = incumbent.model, incumbent.model.couplings.knots
    costs, terms, cheapest = model.costs.copy(), model.share_terms(), np.zeros(model.people)
    coupling.priced_each(model.couplings, np.arange(model.people), prices, costs)
    for person in range(model.people):
        assert incumbent.nearest is not None
        near = incumbent.nearest[person]
        cheapest[person] = incumbent.pricer.lower_bound(person, costs[person], terms[person], near)
        yield None
    dual_values = coupling.penalties(model.couplings, knots) + prices[:, None] * knots
    bound = lagrangian_sum(model.program.offset + dual_values.min(axis=1).sum(), cheapest)
    incumbent.raise_bound(bound)
    return DualBound(bound, costs, terms, cheapest)


def lagrangian_sum(dual_value: float, bounds: Array) -> float:
    """Infinite if anybody is proved to have no schedule, whatever is unknown of the others."""
    return math.inf if bounds.max(initial=0) == math.inf else math.fsum([dual_value, *bounds])
