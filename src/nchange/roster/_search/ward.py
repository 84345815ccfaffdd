"""A program as the search reads it, and the scales of its weights."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.resources.network import Network
from nchange.roster._program import CountLimit, Program
from nchange.roster._search.counters import counters_of
from nchange.roster._search.links import links_of
from nchange.roster._search.pricer import Pricer, domains_of

_HARD = 50  # A hard bound between people is priced as so many times the largest weight.
_WIDEST_RATIO = 10_000  # Of the largest weight to the smallest that the search attends to.
_FINEST_STEP = 1_000_000  # Weights are read as fractions with no larger denominator.


class Ward:
    """Attributes:

    costs: By person, day and value; infinite where the person may not take it.
    step: Every objective is the offset plus a multiple of this; 0 if none is known.
    largest_weight, smallest_weight: The typical weights of the dearest and the cheapest kind of
        miss. They scale the search's settings, so that the unit of the weights does not matter.
    hard_weight: What stands for a hard bound between people, where the search may break it.
    """

    def __init__(self, program: Program) -> None:
        self.program, self._domains = program, domains_of(program)
        self.costs = np.where(self._domains, program.costs, np.inf)
        self.people, self.days = len(self.costs), np.arange(self.costs.shape[1])
        kinds = [kind[kind > 0] for kind in map(np.asarray, _weights(program))]
        weights = np.unique(np.concatenate(kinds)).tolist()
        self.step = _common_divisor(weights)
        typical = [float(np.median(kind)) for kind in kinds if len(kind)] or [1.0]
        self.largest_weight = max(typical)
        self.smallest_weight = max(min(typical), self.largest_weight / _WIDEST_RATIO)
        self.hard_weight = _HARD * max(weights, default=1.0)
        self.links = links_of(program, self.hard_weight)
        self._pricers: dict[int, Pricer] = {}
        self.share_bounds = lru_cache(1024)(self._share_bounds)

    def pricer(self, person: int) -> Pricer:
        if person not in self._pricers:
            self._pricers[person] = Pricer(self.program, person, self._domains[person])
        return self._pricers[person]

    def row_cost(self, person: int, row: Array, network: Network | None = None) -> float:
        """Its cells and its own misses; infinite if it breaks a rule of its own."""
        cells = float(self.costs[person, self.days, row].sum())
        return cells + self.pricer(person).totals(row, network)[0]

    def _share_bounds(self, index: int, total: int) -> Array:
        """For each place in a program's shares, the least and most that are left to count."""
        shares = self.program.shares[index]
        whole = total + sum(shares.already)
        bounds = [shares.bounds(place, whole) for place in range(len(shares.people))]
        return np.array(bounds, np.int64) - np.array(shares.already, np.int64)[:, None]

    def margin(self, objective: float) -> float:
        """More than floats can have lost in a sum of this size."""
        return 1e-7 + 1e-12 * abs(objective)

    def round_up(self, bound: float) -> float:
        """The least objective that a floor allows."""
        if not math.isfinite(bound):
            return bound
        above = max(0.0, bound - self.margin(bound) - self.program.offset)
        return self.program.offset + (
            math.ceil(above / self.step) * self.step if self.step else above
        )


def _weights(program: Program) -> Iterator[Array | list[float]]:
    """By kind: the cells, too few, too many, and each kind of rule."""
    yield program.costs.ravel()
    yield [row.under or 0 for row in program.rows if row.least is not None]
    yield [row.over or 0 for row in program.rows if row.most is not None]
    kinds: dict[str, list[float]] = {}
    for rule in (rule for own in program.rules for rule in own):
        limits = (
            [rule]
            if isinstance(rule, CountLimit)
            else counters_of(rule, program.values, program.costs.shape[1])
        )
        kinds.setdefault(rule.source.rule, []).extend(limit.weight or 0 for limit in limits)
    for shares in program.shares:
        kinds.setdefault(shares.source.rule, []).append(shares.weight or 0)
    yield from kinds.values()


def _common_divisor(weights: list[float]) -> float:
    fractions = [Fraction(weight).limit_denominator(_FINEST_STEP) for weight in weights]
    if not all(math.isclose(f, w, rel_tol=1e-14) for f, w in zip(fractions, weights, strict=True)):
        return 0.0
    denominator = math.lcm(*(fraction.denominator for fraction in fractions))
    return (math.gcd(*(int(f * denominator) for f in fractions)) or 1) / denominator
