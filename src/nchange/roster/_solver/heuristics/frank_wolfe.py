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
from nchange.roster._solver import coupling
from nchange.roster._solver.heuristics.turns import (
    Mixes,
    Turn,
    TurnSetting,
    begin_turn,
    end_turn,
    roster_cost,
    take_turns,
)
from nchange.roster._solver.incumbent import FractionalRoster
from nchange.roster._solver.model import SearchModel, share_penalties
from nchange.roster._solver.pricing.base import Pricer, no_columns
from nchange.roster._solver.pricing.diagrams import DiagramPricer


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
    """Everybody's mix, and the multipliers.

    Threads may take turns at the same time, except on decision diagrams, where turns are too quick.
    """

    def __init__(self, model: SearchModel, schedules: Array, rng: np.random.Generator) -> None:
        self._model, self._params, self._lock = (
            model,
            model.params[FrankWolfeParams],
            threading.Lock(),
        )
        constraints = len(model.couplings.days)
        noise = rng.random((self._params.noise_tables, constraints)) - 0.5
        self._tables = coupling.coefficients(model.couplings), noise
        self._terms: tuple[list[int], Array] = [], model.share_terms()
        self._hold_alone(np.zeros(constraints), schedules)

    @property
    def schedules(self) -> Array:
        """Each person's latest cheapest schedule, which is all of their mix once it is hard."""
        return self._mixes.schedules

    @property
    def multipliers(self) -> Array:
        return self._mixes.multipliers

    def round_off(self) -> None:
        """Make each person's latest schedule the whole of their mix."""
        self._hold_alone(self.multipliers, self.schedules)

    def _hold_alone(self, prices: Array, schedules: Array) -> None:
        self.hold(
            FractionalRoster(prices, np.arange(len(schedules)), schedules, np.ones(len(schedules)))
        )

    def hold(self, relaxation: FractionalRoster) -> None:
        """Take these prices and mixes. Each person's weights must sum to 1."""
        model, (prices, owner, schedules, weights) = self._model, relaxation
        penalties, counts = model.penalties_of(owner, schedules)
        sums = np.hstack([np.zeros((len(owner), len(prices))), counts])
        coupling.count_each(model.couplings, owner, schedules, sums)
        parts = weights * (owner == np.arange(model.people)[:, None])
        mixed, heaviest = np.einsum("pc,cs->ps", parts, sums), parts.argmax(axis=1)
        totals = mixed.sum(axis=0)
        costs = model.costs[owner[:, None], model.days, schedules].sum(axis=1) + penalties
        costs += share_penalties(self.terms(totals)[owner], counts)
        latest = schedules[heaviest], penalties[heaviest], counts[heaviest]
        with self._lock:
            self._mixes = Mixes(mixed, parts @ costs, totals, prices.copy(), *latest)

    def objective(self) -> float:
        """That of the latest schedules as a roster, with any hard miss between people weighted."""
        model = self._model
        with self._lock:
            mixes, activity = self._mixes, np.zeros(len(self.multipliers))
            total = model.program.offset + roster_cost(
                model.couplings, model.costs, mixes, activity
            )
            for index, shares in enumerate(model.program.shares):
                missed = model.share_misses(index, mixes.counts[None, shares.people, index])[0]
                total += missed * (model.hard_weight if shares.weight is None else shares.weight)
        return total

    def copy(self) -> "Mixture":
        with self._lock:
            other = copy.copy(self)
            other._mixes = Mixes(*(array.copy() for array in self._mixes))
        return other

    def terms(self, totals: Array | None = None) -> Array:
        """Those of the fair shares, at the mixes' totals."""
        model, totals = self._model, self._mixes.totals if totals is None else totals
        rounded = [round(total) for total in totals[len(model.couplings.days) :].tolist()]
        if rounded != self._terms[0]:
            ranges = [(total, total) for total in rounded]
            self._terms = rounded, model.share_terms(ranges, model.unfair_weight)
        return self._terms[1]

    def take_turns(
        self, people: Array, sweep: Sweep, pricer: Pricer, rng: np.random.Generator
    ) -> None:
        model, params, mixes, terms = self._model, self._params, self._mixes, self.terms()
        least = params.least_gain * sweep.noise, sweep.concavity**params.least_step_power
        setting = TurnSetting(
            model.couplings, model.costs, terms, *self._tables, *map(float, (*sweep, *least))
        )
        found = no_columns(1, len(model.days), terms.shape[1])
        worth, sums = np.empty_like(mixes.multipliers), np.empty_like(mixes.totals)
        turn = Turn(worth, np.empty(model.costs.shape[1:]), sums, found)
        draws = rng.integers(params.noise_tables, size=len(people))
        if isinstance(pricer, DiagramPricer):
            take_turns(pricer.search, setting, mixes, people, draws, params.beam_width, turn)
            return
        for at, person in enumerate(people.tolist()):
            with self._lock:
                cutoff = np.array([begin_turn(setting, mixes, person, draws[at], turn)])
                near = mixes.schedules[person, None].copy()
            found = pricer.cheapest(
                people[at, None],
                turn.costs[None],
                terms[person, None],
                near,
                cutoff,
                params.beam_width,
            )
            with self._lock:
                end_turn(setting, mixes, person, found, turn)
