"""A program as the search reads it: its objective, and the scales of its weights."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.diagrams.to_go import LEAST, MOST, PRICE, UNIT, WEIGHT
from nchange.roster._program import CountLimit, Program
from nchange.roster._solver.objective import Objective
from nchange.roster._solver.params import DEFAULTS, SolveParams

_FINEST_STEP = 1_000_000  # Weights are read as fractions with no larger denominator.

Range = tuple[float, float]
"""The least and the most that the total of a fair share can be."""


@dataclass(frozen=True)
class WeightParams:
    hard: float = 50
    """A hard coupling constraint costs so many times the largest weight, so no trade pays."""
    unfair: float = 4
    """A hard fair share costs so many times `largest_weight`. It has no multiplier to rise."""
    widest_ratio: float = 10_000
    """A weight so many times below the largest is too faint to set the search's scale."""


class SearchModel(Objective):
    """It depends on no roster, so any number of threads can share it.

    Attributes:
        step: Every objective is the offset plus a multiple of this; 0 if none is known.
        largest_weight, smallest_weight: The typical weights of the dearest and the cheapest kind of
            miss. They scale the search's settings, so that the weights' unit does not matter.
        least_weight: The least of all, as far as it is not too faint.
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
        self.least_weight = max(min(weights, default=1.0), self.largest_weight / own.widest_ratio)
        super().__init__(program, own.hard * max(weights, default=1.0))

    def take_scales(self, other: "SearchModel") -> None:
        """For a program that only adds faint prices to the other, which should set no scale."""
        self.smallest_weight, self.least_weight = other.smallest_weight, other.least_weight

    def sizes(self) -> dict[str, int]:
        return dict(zip(("people", "days", "values"), self.costs.shape, strict=True)) | {
            "personal rules": sum(map(len, self.program.rules)),
            "coupling constraints": len(self.couplings.days),
            "fair shares": len(self.program.shares),
        }

    def share_terms(self, totals: Sequence[Range] = (), hard_weight: float = math.inf) -> Array:
        """For each person, the terms of their fair shares, if each total lies within its range.

        `diagrams.to_go` has the columns. With no totals, nobody's count costs anything.
        """
        terms = np.zeros((self.people, len(self.program.shares), PRICE + 1))
        terms[..., MOST], terms[..., UNIT] = math.inf, 1
        for index, (least, most) in enumerate(totals):
            shares = self.program.shares[index]
            people = list(shares.people)
            terms[people, index, LEAST] = self.share_bounds(index, int(least))[:, 0]
            if most < math.inf:
                terms[people, index, MOST] = self.share_bounds(index, int(most))[:, 1]
            weight = hard_weight if shares.weight is None else shares.weight
            terms[people, index, UNIT], terms[people, index, WEIGHT] = shares.unit, weight
        return terms

    def penalties_of(self, people: Array, schedules: Array) -> tuple[Array, Array]:
        """What each person's own rules charge for their schedule, and its count for each share."""
        penalties = np.zeros(len(people))
        counts = np.zeros((len(people), len(self.program.shares)), np.int64)
        for row, person in enumerate(people.tolist()):
            penalties[row] = self.rule_costs(person).of(schedules[row, None])[0]
            for index, shares in enumerate(self.program.shares):
                if person in shares.people:
                    place = shares.people.index(person)
                    counts[row, index] = self.share_counts(index, place, schedules[row, None])[0]
        return penalties, counts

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


def share_penalties(terms: Array, counts: Array) -> Array:
    """What each row of counts pays for missing the fair shares in its row of terms."""
    miss = np.maximum(terms[..., LEAST] - counts, counts - terms[..., MOST]).clip(0)
    units = np.ceil(miss / terms[..., UNIT])
    return np.asarray((units * np.where(units, terms[..., WEIGHT], 0)).sum(axis=-1))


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
