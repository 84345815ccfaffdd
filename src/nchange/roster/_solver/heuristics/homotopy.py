"""Rosters from the mixture, round after round: relax it, then harden a copy (a homotopy).

The first rounds are short, so that a good roster comes early, and the last ends with the clock.
"""

import itertools
import math
import threading
import time
from collections.abc import Iterator

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.heuristics.frank_wolfe import Mixture, Pace
from nchange.roster._solver.incumbent import Incumbent

# These three values of rho are parts of the geometric mean of the smallest and largest weights.
_FIRST_RHO = 2.5  # The multipliers have far to go at first, and their steps grow with rho.
_LAST_RHO = 0.3  # The smaller it is, the nearer the relaxation comes to the LP's optimum.
_LEAST_RHO = 0.1
_RELAXING = 100  # Sweeps from the first to the last, and the most before any one round.
_RELAXING_PART = 0.6  # The most sweeps of relaxing for each one of hardening.

_FIRST_CONCAVITY = 0.15  # Below this, nothing hardens yet.
_DOUBLINGS = 4  # Of concavity times rho, by which most rounds have settled.
_FIRST_DOUBLINGS, _FIRST_PART = 3.3, 0.75  # Against the clock: so many, in this part of the time.
_FIRST_PACE, _SLOW_PACE, _SLOWING = 2, 54, 3  # Sweeps for each doubling, and its growth.
_STILL = 0.25  # With no change in the objective for this part of a doubling, people have settled.
_STEP_SIZE = 0.7  # While hardening. Relaxing begins at 1.
_LEAST_STEP_PART = 1 / 3  # Slow rounds try steps down to this part of it. Longer ones oscillate.
_NOISE = 0.05  # As a part of concavity times rho. It breaks ties, and makes rounds differ.
_LAST_SWEEPS = 2  # At the true penalty, after which nobody can do better alone.
_STEEP, _FAINT = 4, 1e-3  # Their rho, past every slope, and their noise, which only breaks ties.
_LONGEST_QUICK_ROW = 100  # Days. A longer row follows the prices slowly, so they must wait for it.
_THINNING = 1.5  # It also spreads a shortage over more links, so rho starts higher by this power.
_LATENESS = 3  # While relaxing, they begin to wait only once rho is small, and would oscillate.
_SPARE = 0.04  # The part of the time that a round leaves for its last sweeps.

_Turns = Iterator[tuple[Mixture, int, Pace]]


class Homotopy:
    """Threads may take turns in the same round.

    Attributes:
        prices: The multipliers at the end of the latest relaxing. They are replaced, never changed.
    """

    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._rng, self._lock = incumbent, rng, threading.Lock()
        model = incumbent.model
        self._scale = math.sqrt(model.smallest_weight * model.largest_weight)
        self._agility = min(1.0, _LONGEST_QUICK_ROW / len(model.days))
        self._relaxed = Mixture(model, incumbent.nearest, rng)
        self._relaxing, self._sweeps, self._started = 0.0, 0, time.monotonic()
        self._lowest = math.inf  # The round's best objective.
        self.prices: Array | None = None
        self._turns = self._iterations()

    def take_turns(self, rng: np.random.Generator) -> Iterator[None]:
        while True:
            with self._lock:
                mixture, person, pace = next(self._turns)
            mixture.take_turn(person, pace, rng)
            yield None

    def _iterations(self) -> _Turns:
        """Once rounds are slow, each tries a rho near the one that has given the best roster."""
        incumbent, rng = self._incumbent, self._rng
        yield from self._finish(self._relaxed.copy())  # It mends most hard links at once.
        pace, fruitful, record, solved = float(_FIRST_PACE), _LAST_RHO * self._scale, math.inf, None
        while True:
            seconds = (1 - _SPARE) * (incumbent.deadline - time.monotonic())
            sweeps = seconds * self._sweeps / max(1e-6, time.monotonic() - self._started)
            affordable = max(_FIRST_PACE, sweeps / _DOUBLINGS / (1 + _RELAXING_PART))
            rho, step_size, own_pace = fruitful, _STEP_SIZE * self._agility, pace
            if affordable < min(_SLOWING**2 * pace, 2 * _SLOW_PACE):
                own_pace = affordable  # One long round is better than two short ones.
            elif pace == _SLOW_PACE:
                rho, own_pace = (rho, pace) * 2 ** rng.uniform(-1, 1, 2)
                step_size *= _LEAST_STEP_PART ** rng.random()
            if incumbent.relaxation and not solved:
                solved = incumbent.relaxation
                self._relaxed.mix(*solved)
            elif solved is None:
                yield from self._relax(own_pace, affordable)
            self._lowest, mixture = math.inf, self._relaxed.copy()
            yield from self._harden(mixture, rho, step_size, own_pace)
            yield from self._finish(mixture)
            if self._lowest <= record:
                record = self._lowest
                fruitful = min(max(rho, _LEAST_RHO * self._scale), _FIRST_RHO * self._scale)
            pace = min(_SLOW_PACE, _SLOWING * pace)

    def _relax(self, pace: float, affordable: float) -> _Turns:
        """Where time is short, rho falls in fewer sweeps."""
        sweeps, in_all = (
            min(_RELAXING, _RELAXING_PART * _DOUBLINGS * p) for p in (pace, affordable)
        )
        first = _FIRST_RHO / self._agility**_THINNING
        for _ in range(math.ceil(sweeps)):
            done = min(1, self._relaxing)
            rho = self._scale * first * (_LAST_RHO / first) ** done
            step_size = self._agility ** (done**_LATENESS)
            yield from self._sweep(self._relaxed, Pace(rho, 0.0, step_size, 0.0))
            self._relaxing += 1 / in_all
        self.prices = self._relaxed.prices.copy()

    def _harden(self, mixture: Mixture, rho: float, step_size: float, pace: float) -> _Turns:
        """Raise the concavity to 1, and then rho, until people settle.

        Where the clock sets the pace, most of the time goes to the first doublings.
        """
        incumbent, started = self._incumbent, time.monotonic()
        seconds = max(1e-3, (1 - _SPARE) * (incumbent.deadline - started))
        most = math.log2(2 * incumbent.model.largest_weight / rho / _FIRST_CONCAVITY)
        last, still = math.inf, 0
        for sweep in itertools.count():
            spent = (time.monotonic() - started) / seconds
            hurry = np.interp(spent, [0, _FIRST_PART, 1], [0, min(most, _FIRST_DOUBLINGS), most])
            doublings = max(sweep / pace, float(hurry))
            if doublings >= most or still > 1 + _STILL * pace:
                return
            penalty_factor = _FIRST_CONCAVITY * 2**doublings
            concavity = min(1.0, penalty_factor)
            noise = _NOISE * rho * concavity
            yield from self._sweep(
                mixture, Pace(rho * max(1, penalty_factor), concavity, step_size, noise)
            )
            objective = self._offer(mixture)
            last, still = objective, still + 1 if objective == last else 0

    def _finish(self, mixture: Mixture) -> _Turns:
        model = self._incumbent.model
        pace = Pace(_STEEP * model.hard_weight, 1.0, 0.0, _FAINT * model.smallest_weight)
        mixture.round_off()
        for _ in range(_LAST_SWEEPS):
            yield from self._sweep(mixture, pace)
            self._offer(mixture)

    def _offer(self, mixture: Mixture) -> float:
        objective = self._incumbent.offer(mixture.schedules)
        self._lowest = min(self._lowest, objective)
        return objective

    def _sweep(self, mixture: Mixture, pace: Pace) -> _Turns:
        for person in self._rng.permutation(len(mixture.schedules)).tolist():
            yield mixture, person, pace
        self._sweeps += 1
