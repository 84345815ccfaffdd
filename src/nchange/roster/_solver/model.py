"""A program as the search reads it: its objective, the scales of its weights, and its pricers."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.network import PLENTY, ResourceNetwork
from nchange.roster._program import CountLimit, Program
from nchange.roster._solver.coupling import count
from nchange.roster._solver.objective import Objective
from nchange.roster._solver.params import DEFAULTS, SolveParams
from nchange.roster._solver.pricing.pricer import Pricer

_FINEST_STEP = 1_000_000  # Weights are read as fractions with no larger denominator.


@dataclass(frozen=True)
class WeightParams:
    hard: float = 50
    """A hard coupling constraint costs so many times the largest weight, so no trade pays."""
    unfair: float = 4
    """A hard fair share costs so many times `largest_weight`. It has no multiplier to rise."""
    widest_ratio: float = 10_000
    """A weight so many times below the largest is too faint to set the search's scale."""


class SearchModel(Objective):
    """A person's pricer is built when it is first asked for.

    Attributes:
        step: Every objective is the offset plus a multiple of this; 0 if none is known.
        largest_weight, smallest_weight: The typical weights of the dearest and the cheapest kind of
            miss. They scale the search's settings, so that the weights' unit does not matter.
        unfair_weight: What a miss of a hard fair share costs in pricing.
    """

    def __init__(self, program: Program, params: SolveParams = DEFAULTS) -> None:
        self.params, own = params, params[WeightParams]
        kinds = [kind[kind > 0] for kind in map(np.asarray, _weights(program))]
        weights = np.unique(np.concatenate(kinds)).tolist()
        self.step = _common_divisor(weights)
        typical = [float(np.median(kind)) for kind in kinds if len(kind)] or [1.0]
        self.largest_weight = max(typical)
        self.smallest_weight = max(min(typical), self.largest_weight / own.widest_ratio)
        self.unfair_weight = own.unfair * self.largest_weight
        self._pricers: dict[int, Pricer] = {}
        super().__init__(program, own.hard * max(weights, default=1.0))

    def sizes(self) -> dict[str, int]:
        return dict(zip(("people", "days", "values"), self.costs.shape, strict=True)) | {
            "personal rules": sum(map(len, self.program.rules)),
            "coupling constraints": len(self.couplings.days),
            "fair shares": len(self.program.shares),
        }

    def pricer(self, person: int) -> Pricer:
        if person not in self._pricers:
            self._pricers[person] = Pricer(self.program, person, self.domains[person])
        return self._pricers[person]

    def schedule_cost(
        self, person: int, schedule: Array, network: ResourceNetwork | None = None
    ) -> float:
        """The cost of `column` alone."""
        return self.column(person, schedule, network)[0]

    def column(
        self, person: int, schedule: Array, network: ResourceNetwork | None = None
    ) -> tuple[float, Array]:
        """A schedule as a column of the LP: its cost in the pricer's network, and its entries.

        These are its activity on each coupling constraint, and then its count for each share.
        """
        pricer, first = self.pricer(person), len(self.couplings.days)
        sums = np.zeros(first + len(self.program.shares))
        cost, totals = pricer.totals(schedule, network)
        count(self.couplings, person, schedule, 1.0, sums)
        for (index, _), resource in zip(pricer.shares, pricer.share_resources, strict=True):
            sums[first + index] = totals[-1, resource]
        return cost + float(self.costs[person, self.days, schedule].sum()), sums

    def fair_network(
        self, person: int, totals: Sequence[tuple[int, int]], hard_weight: float
    ) -> ResourceNetwork | None:
        """The person's network, held to their fair shares of totals within these ranges."""
        pricer, bounds = self.pricer(person), []
        for index, place in pricer.shares:
            (low, high), weight = totals[index], self.program.shares[index].weight
            least = self.share_bounds(index, low)[place, 0]
            most = self.share_bounds(index, high)[place, 1] if high < PLENTY else PLENTY
            bounds.append((least, most, hard_weight if weight is None else weight))
        return pricer.within(bounds) if bounds else None

    def margin(self, objective: float) -> float:
        """More than floats can have lost in a sum of this size."""
        return 1e-7 + 1e-12 * abs(objective)

    def round_up(self, bound: float) -> float:
        """The least objective that a lower bound allows."""
        if not math.isfinite(bound):
            return bound
        above = max(0.0, bound - self.margin(bound) - self.program.offset)
        return self.program.offset + (
            math.ceil(above / self.step) * self.step if self.step else above
        )


def _weights(program: Program) -> Iterator[Array | list[float]]:
    """The weights by kind: of the cells, of too few, of too many, and of each kind of rule."""
    yield program.costs.ravel()
    yield [row.under or 0 for row in program.rows if row.least is not None]
    yield [row.over or 0 for row in program.rows if row.most is not None]
    kinds: dict[str, list[float]] = {}
    for rule in (rule for own in program.rules for rule in own):
        weight = rule.weight if isinstance(rule, CountLimit) else rule.rule._weight
        kinds.setdefault(rule.source.rule, []).append(weight or 0)
    for shares in program.shares:
        kinds.setdefault(shares.source.rule, []).append(shares.weight or 0)
    yield from kinds.values()


def _common_divisor(weights: list[float]) -> float:
    fractions = [Fraction(weight).limit_denominator(_FINEST_STEP) for weight in weights]
    if not all(math.isclose(f, w, rel_tol=1e-14) for f, w in zip(fractions, weights, strict=True)):
        return 0.0
    denominator = math.lcm(*(fraction.denominator for fraction in fractions))
    return (math.gcd(*(int(f * denominator) for f in fractions)) or 1) / denominator
