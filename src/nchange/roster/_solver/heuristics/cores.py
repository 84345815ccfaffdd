"""Cores (Balas and Zemel, 1980): the few schedules that are nearly cheapest at good multipliers.

Good rosters seldom use any other. Their diagrams are a small part of the whole, so hardening on
them is many times quicker. They serve no bound, and no search for the multipliers themselves.
"""

import math
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from nchange.roster._solver import coupling
from nchange.roster._solver.heuristics.frank_wolfe import FrankWolfeParams, Mixture
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.pricing.diagrams import DiagramPricer


@dataclass(frozen=True)
class CoreParams:
    """The *width* of a core is how much dearer than the cheapest its schedules may be."""

    nodes: int = 2500
    """For each person. A turn on so many takes about as long as its own bookkeeping."""
    first_width: float = 15
    """In mean multipliers. Later widths are steered towards that size."""
    steering: float = 0.25
    """The size grows steeply with the width, so a width is corrected by this power of its miss."""
    widening: float = 1.15
    """The size that is aimed at grows so much each time, in case the best roster lies outside."""
    uses: int = 3
    """Hardenings on one core, which takes about as long to find as one of them."""


class Cores:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._params = incumbent, incumbent.params[CoreParams]
        self._size, self._width = float(self._params.nodes * incumbent.model.people), math.nan
        self._core: DiagramPricer | None = None
        self._uses = 0

    def around(self, mixture: Mixture, unit: float) -> Generator[None, None, DiagramPricer | None]:
        """None where the pricer itself is nearly as quick. `unit` is the mean multiplier."""
        model, params, pricer = self._incumbent.model, self._params, self._incumbent.pricer
        if not isinstance(pricer, DiagramPricer) or pricer.nodes < 2 * self._size:
            return None
        if self._uses % params.uses == 0:
            costs, terms, everyone = model.costs.copy(), mixture.terms(), np.arange(model.people)
            coupling.priced_each(model.couplings, everyone, mixture.multipliers, costs)
            cutoffs, beam = (
                np.full(model.people, math.inf),
                model.params[FrankWolfeParams].beam_width,
            )
            cheapest = pricer.cheapest(everyone, costs, terms, mixture.schedules, cutoffs, beam)
            width = params.first_width * unit if math.isnan(self._width) else self._width
            self._core = yield from pricer.pruned(costs, terms, cheapest.bounds + width)
            self._size *= params.widening
            self._width = width * (self._size / self._core.nodes) ** params.steering
        self._uses += 1
        return self._core
