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
    samples: int = 3
    widths: tuple[float, ...] = tuple(1.4**power for power in range(24))
    """In mean multipliers. Each is tried on so many people, until their diagrams are that large."""
    uses: int = 4
    """Hardenings on one core, which takes about as long to find as one of them."""
    growth: float = 1.3
    """Each core is so many times larger than the last, in case the best roster lies outside."""
    leap: float = 2
    """And so many times larger at once, if it gives a worse roster than was had without any."""


class Cores:
    def __init__(self, incumbent: Incumbent) -> None:
        self._incumbent, self._params = incumbent, incumbent.params[CoreParams]
        self._nodes, self._uses = float(self._params.nodes), 0
        self._to_beat = math.inf
        self._core: DiagramPricer | None = None

    @property
    def is_fresh(self) -> bool:
        """There is a core with uses left."""
        return self._uses > 0

    def judge(self, objective: float) -> None:
        """Hear what hardening has reached on the latest core."""
        if objective > self._to_beat:
            self._nodes *= self._params.leap
            self.forget()

    def forget(self) -> None:
        """The multipliers have changed."""
        self._uses = 0

    def around(self, mixture: Mixture, unit: float) -> Generator[None, None, DiagramPricer | None]:
        """None where the pricer itself is nearly as quick. `unit` is the mean multiplier."""
        model, params, pricer = self._incumbent.model, self._params, self._incumbent.pricer
        if not isinstance(pricer, DiagramPricer) or pricer.nodes < 2 * self._nodes * model.people:
            self.forget()
            return None
        if not self._uses:
            costs, terms, everyone = model.costs.copy(), mixture.terms(), np.arange(model.people)
            coupling.priced_each(model.couplings, everyone, mixture.multipliers, costs)
            cutoffs, beam = (
                np.full(model.people, math.inf),
                model.params[FrankWolfeParams].beam_width,
            )
            least = pricer.cheapest(everyone, costs, terms, mixture.schedules, cutoffs, beam).bounds
            sample = everyone[:: math.ceil(model.people / params.samples)].tolist()
            for width in params.widths:
                ceilings = least + width * unit
                sizes = [pricer.nodes_under(p, costs[p], terms[p], ceilings[p]) for p in sample]
                if np.mean(sizes) >= self._nodes:
                    break
            if self._core is None:
                self._to_beat = self._incumbent.objective
            self._core = yield from pricer.pruned(costs, terms, ceilings)
            self._nodes *= params.growth
        self._uses = (self._uses + 1) % params.uses
        return self._core
