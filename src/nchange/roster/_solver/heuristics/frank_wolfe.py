"""Block-coordinate Frank-Wolfe on an augmented Lagrangian: a fractional roster, person by person.

The method is that of Lacoste-Julien, Jaggi, Schmidt and Pletscher (2013), with a person as a block.
The coupling constraints are priced by the method of multipliers (Hestenes, 1969).

Each person holds a *mix*, a convex combination of schedules, of which only the sums and the cost
are kept. A unit of activity on a constraint is worth its multiplier, plus the penalty parameter rho
for each unit that the constraint lacks, within the slopes of its true penalty. In their *turn* a
person finds their cheapest schedule at those prices, and moves their mix towards it as far as pays.
The multipliers then take a small step. In a *sweep*, everybody has one turn.

The *concavity*, from 0 to 1, weights a concave term that rewards a person for the cells that they
already hold. At 0 the mixes tend to the LP's optimum. As it grows they *harden*, and at 1 each
person holds a single schedule: their best reply to everyone else's.
"""

import copy
import threading
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.runtime.jit import loop
from nchange.roster._solver import coupling
from nchange.roster._solver.coupling import Couplings, price_at
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.pricing.candidates import Candidates


@dataclass(frozen=True)
class FrankWolfeParams:
    beam_width: int = 8
    """Labels in pricing. A good schedule soon is worth more here than the best one late."""
    noise_tables: int = 31
    """Tables of random numbers, drawn once so that a turn need only pick one."""
    least_gain: float = 0.01
    """A new schedule must gain this part of the noise's width, since less may be rounding."""
    least_step_power: int = 4
    """A step is at least the concavity to this power, so that a hard mix moves all the way."""


class Sweep(NamedTuple):
    """The settings of one sweep.

    Attributes:
        step_size: How far a multiplier moves in a sweep for each unit lacking, as a part of rho.
        noise: The width of what is added at random to each price.
    """

    rho: float
    concavity: float
    step_size: float
    noise: float


class Mixture:
    """Everybody's mix, and the multipliers. Threads may take turns at the same time.

    Attributes:
        schedules: Each person's latest cheapest schedule, which is all of their mix once it is
            hard.
    """

    def __init__(self, model: SearchModel, schedules: Array, rng: np.random.Generator) -> None:
        self._model, self._params = model, model.params[FrankWolfeParams]
        self._constraints, self._lock = len(model.couplings.days), threading.Lock()
        self._candidates = [Candidates.of(model.pricer(person)) for person in range(model.people)]
        self._noise = rng.random((self._params.noise_tables, self._constraints)) - 0.5
        self._coefficients = coupling.coefficients(model.couplings)
        self.schedules, self.prices = schedules, np.zeros(self._constraints)
        self.round_off()

    def round_off(self) -> None:
        """Make each person's latest schedule the whole of their mix."""
        self.mix(
            self.prices,
            np.arange(len(self.schedules)),
            self.schedules,
            np.ones(len(self.schedules)),
        )

    def mix(self, prices: Array, owner: Array, schedules: Array, weights: Array) -> None:
        """Make the mixes of these schedules, whose weights sum to 1 for each owner."""
        model = self._model
        with self._lock:
            self.prices, self.schedules = prices.copy(), np.zeros(model.costs.shape[:2], np.int16)
            self._sums = np.zeros((model.people, self._constraints + len(model.program.shares)))
            self._costs = np.zeros(model.people)
            for column in np.argsort(weights).tolist():
                person = int(owner[column])
                cost, sums = model.column(person, schedules[column])
                self.schedules[person] = schedules[column]
                self._sums[person] += weights[column] * sums
                self._costs[person] += weights[column] * cost
            self._totals = self._sums.sum(axis=0)

    def copy(self) -> "Mixture":
        with self._lock:
            other = copy.copy(self)
            for name in "schedules", "_sums", "_costs", "_totals", "prices":
                setattr(other, name, getattr(self, name).copy())
        return other

    def take_turn(self, person: int, sweep: Sweep, rng: np.random.Generator) -> None:
        model, params, rho, concavity = self._model, self._params, sweep.rho, sweep.concavity
        pricer, costs = model.pricer(person), model.costs[person].copy()
        worth = sweep.noise * self._noise[rng.integers(params.noise_tables)]
        with self._lock:
            schedule = self.schedules[person].copy()
            held = self._sums[person], self._coefficients[person]
            _add_worth(model.couplings, self.prices, self._totals, *held, rho, concavity, worth)
        coupling.priced(model.couplings, person, worth, costs)
        totals = [(round(total),) * 2 for total in self._totals[self._constraints :].tolist()]
        network = model.fair_network(person, totals, model.unfair_weight)
        current = costs[model.days, schedule].sum() + pricer.totals(schedule, network)[0]
        if candidates := self._candidates[person]:
            costs = candidates.narrowed(costs, schedule, rng)
        cutoff = current - params.least_gain * sweep.noise
        better = pricer.cheapest(costs, schedule, cutoff, params.beam_width, network).path
        cost, sums = model.column(person, schedule if better is None else better)
        with self._lock:
            own, saving = self._sums[person], self._costs[person] - cost
            convexity, least = (1 - concavity) * rho, concavity**params.least_step_power
            step = _step(own, sums, self._totals, worth, saving, convexity, least)
            self._costs[person] -= step * saving
            if better is not None:
                self.schedules[person] = better
            move = sweep.step_size * rho / model.people
            coupling.move_prices(model.couplings, self._totals, self.prices, move)


@loop
def _add_worth(
    couplings: Couplings,
    prices: Array,
    totals: Array,
    own: Array,
    coefficients: Array,
    rho: float,
    concavity: float,
    worth: Array,
) -> None:
    """Add to `worth` what a unit on each constraint is worth to the person who holds `own`."""
    for at in range(len(prices)):
        discount = own[at] - coefficients[at] / 2
        if concavity < 1:
            worth[at] += price_at(couplings, at, prices[at], rho, totals[at])
            worth[at] += concavity * rho * discount
        else:  # This form agrees between the slopes, and tends to the true penalty as rho grows.
            worth[at] += price_at(couplings, at, prices[at], rho, totals[at] - discount)


@loop
def _step(
    own: Array,
    sums: Array,
    totals: Array,
    worth: Array,
    saving: float,
    convexity: float,
    least: float,
) -> float:
    """Move a mix, `own`, towards a schedule's sums, and give the length of the step.

    An exact line search finds it: on the way the augmented Lagrangian is taken as a parabola.
    """
    gain, curvature = saving, 1e-9
    for at in range(len(worth)):
        gain += worth[at] * (sums[at] - own[at])
        curvature += convexity * (sums[at] - own[at]) ** 2
    step = min(1.0, max(gain / curvature, least))
    for index in range(len(own)):
        moved = step * (sums[index] - own[index])
        own[index] += moved
        totals[index] += moved
    return step
