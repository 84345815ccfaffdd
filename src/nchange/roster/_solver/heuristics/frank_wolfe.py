"""A fractional roster, improved one person at a time on an augmented Lagrangian.

Each person holds a mix of rows, of which only its sums and its cost are kept. A link is worth its
multiplier, plus the penalty parameter rho for each unit that it lacks, within its own slopes. In
their turn a person finds their cheapest row at those prices, and moves towards it as far as pays
(a Frank-Wolfe step); the multipliers then step towards the links that stay short.

The *concavity*, from 0 to 1, is the part of their own activity that a person does not count against
themselves. At 0 the mix tends to the LP's optimum. As it grows, what they already hold looks better
to them, and mixes harden. At 1 each holds a single row, their best reply to everyone else's.
"""

import copy
import threading
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.runtime.jit import loop
from nchange.roster._solver import coupling
from nchange.roster._solver.coupling import Couplings, price_at
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.pricing.candidates import Candidates

_WIDTH = 8  # Labels. A good row soon is worth more here than the best one late.
_NOISES = 31  # Tables of noise, drawn once.
_LEAST_GAIN = 0.01  # As a part of the noise; less is rounding.
_LEAST_STEP = 4  # This power of the concavity: a hard mix follows its cheapest row all the way.


class Pace(NamedTuple):
    """The settings of a sweep.

    Attributes:
        step_size: How far a multiplier moves in a sweep for each unit short, as a part of rho.
        noise: The width of what is added at random to a link's price.
    """

    rho: float
    concavity: float
    step_size: float
    noise: float


class Mixture:
    """Threads may take turns at the same time.

    Attributes:
        rows: Each person's latest cheapest row, which is all of their mix once that is hard.
    """

    def __init__(self, model: SearchModel, schedules: Array, rng: np.random.Generator) -> None:
        self._model, self._couplings, self._lock = (
            model,
            len(model.couplings.days),
            threading.Lock(),
        )
        self._candidates = [Candidates.of(model.pricer(person)) for person in range(model.people)]
        self._noise = rng.random((_NOISES, self._couplings)) - 0.5
        self._coefficients = coupling.coefficients(model.couplings)
        self.schedules, self.prices = schedules, np.zeros(self._couplings)
        self.round_off()

    def round_off(self) -> None:
        """Everyone keeps their latest row alone."""
        self.mix(
            self.prices,
            np.arange(len(self.schedules)),
            self.schedules,
            np.ones(len(self.schedules)),
        )

    def mix(self, prices: Array, owner: Array, schedules: Array, weights: Array) -> None:
        """Give everyone these rows, with weights that sum to 1 for each."""
        model = self._model
        with self._lock:
            self.prices, self.schedules = prices.copy(), np.zeros(model.costs.shape[:2], np.int16)
            self._sums = np.zeros((model.people, self._couplings + len(model.program.shares)))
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

    def take_turn(self, person: int, pace: Pace, rng: np.random.Generator) -> None:
        model, pricer, costs = (
            self._model,
            self._model.pricer(person),
            self._model.costs[person].copy(),
        )
        worth = pace.noise * self._noise[rng.integers(_NOISES)]
        with self._lock:
            schedule, held = (
                self.schedules[person].copy(),
                (self._sums[person], self._coefficients[person]),
            )
            _add_worth(
                model.couplings, self.prices, self._totals, *held, pace.rho, pace.concavity, worth
            )
        coupling.priced(model.couplings, person, worth, costs)
        totals = [(round(total),) * 2 for total in self._totals[self._couplings :].tolist()]
        network = model.fair_network(person, totals, model.unfair_weight)
        cutoff = (
            costs[model.days, schedule].sum()
            + pricer.totals(schedule, network)[0]
            - _LEAST_GAIN * pace.noise
        )
        if candidates := self._candidates[person]:
            costs = candidates.narrowed(costs, schedule, rng)
        better = pricer.cheapest(costs, schedule, cutoff, _WIDTH, network).path
        cost, sums = model.column(person, schedule if better is None else better)
        with self._lock:
            own, saving = self._sums[person], self._costs[person] - cost
            step = _step(own, sums, self._totals, worth, saving, pace.rho, pace.concavity)
            self._costs[person] -= step * saving
            if better is not None:
                self.schedules[person] = better
            move = pace.step_size * pace.rho / model.people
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
    for constraint in range(len(prices)):
        discount = own[constraint] - coefficients[constraint] / 2
        if concavity < 1:
            worth[constraint] += price_at(
                couplings, constraint, prices[constraint], rho, totals[constraint]
            )
            worth[constraint] += concavity * rho * discount
        else:  # The same between the slopes, but a large rho now gives the true penalty.
            worth[constraint] += price_at(
                couplings, constraint, prices[constraint], rho, totals[constraint] - discount
            )


@loop
def _step(
    own: Array,
    sums: Array,
    totals: Array,
    worth: Array,
    saving: float,
    rho: float,
    concavity: float,
) -> float:
    """Move a mix towards a row, to the least of the augmented Lagrangian on the way."""
    gain, curvature = saving, 1e-9
    for constraint in range(len(worth)):
        gain += worth[constraint] * (sums[constraint] - own[constraint])
        curvature += (1 - concavity) * rho * (sums[constraint] - own[constraint]) ** 2
    step = min(1.0, max(gain / curvature, concavity**_LEAST_STEP))
    for index in range(len(own)):
        moved = step * (sums[index] - own[index])
        own[index] += moved
        totals[index] += moved
    return step
