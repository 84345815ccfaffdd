"""The main heuristic: a concave homotopy on the Frank-Wolfe mixture, from the LP to a roster.

Like the convex-to-concave path of Zaslavskiy, Bach and Vert (2009), it deforms a relaxation until
its optimum is whole. `frank_wolfe` explains the words. Each iteration has three phases:

1. *Relax*: with no concavity and a falling rho, the mixture nears the LP's optimum.
2. *Harden*: in a copy, concavity × rho is doubled again and again, until people settle.
3. *Finish*: at the true penalties, each person takes their best reply to the others.

The first iterations are short, so that a good roster comes early. The last ends with the clock.
"""

import itertools
import math
import threading
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.heuristics.frank_wolfe import Mixture, Sweep
from nchange.roster._solver.incumbent import Incumbent

_Turns = Iterator[tuple[Mixture, int, Sweep]]


@dataclass(frozen=True)
class HomotopyParams:
    """Rho is in units of √(smallest weight × largest). A *pace* is the sweeps in one doubling."""

    first_rho: float = 2.5
    """Where relaxing starts. The multipliers have far to go, and their steps grow with rho."""
    last_rho: float = 0.3
    """Where relaxing ends. The smaller rho is, the nearer the mixture comes to the LP's optimum."""
    least_rho: float = 0.1
    """The trials of rho for hardening stay about this high, or the multipliers would stall."""
    relaxing_sweeps: int = 100
    """The sweeps in which rho falls from first to last, and the most in one iteration."""
    relaxing_part: float = 0.6
    """The most sweeps of relaxing for each of hardening, which alone gives rosters."""

    first_concavity: float = 0.15
    """Where hardening starts. Below this, no mix hardens yet."""
    doublings: float = 4
    """Most iterations have settled after so many, so their length is estimated from it."""
    first_doublings: float = 3.3
    first_part: float = 0.75
    """Short of time, the first doublings get this part of it, since they decide the roster."""
    first_pace: float = 2
    slowing: float = 3
    slow_pace: float = 54
    """Each iteration is `slowing` times slower, up to this pace. Slow ones give better rosters."""
    still: float = 0.25
    """People have settled once the objective has not changed for this part of a doubling."""
    step_size: float = 0.7
    """Of the multipliers in hardening. Longer steps make them oscillate."""
    least_step_part: float = 1 / 3
    """Slow iterations try step sizes down to this part of the usual one, to suit the ward."""
    noise: float = 0.05
    """As a part of concavity × rho. It breaks ties, and makes the iterations differ."""

    last_sweeps: int = 2
    """In finishing. After so many, hardly anybody can do better alone."""
    finishing_rho: float = 4
    """In hard weights. It passes every slope, so that the prices are the true penalties."""
    finishing_noise: float = 1e-3
    """In smallest weights. It only breaks ties."""
    spare: float = 0.04
    """The part of the time that hardening leaves for finishing."""

    quick_days: int = 100
    """A longer schedule follows the prices slowly, so the multipliers' steps shrink to match."""
    thinning: float = 1.5
    """A long ward spreads a shortage thinly, so `first_rho` grows with its length to this power."""
    lateness: float = 3
    """In relaxing, those steps shrink with its progress to this power: late, when rho is small."""


class Homotopy:
    """Threads may take turns in the same iteration.

    Attributes:
        prices: The multipliers at the end of the latest relaxing. They are replaced, never changed.
    """

    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._rng, self._lock = incumbent, rng, threading.Lock()
        model, self._params = incumbent.model, incumbent.params[HomotopyParams]
        self._scale = math.sqrt(model.smallest_weight * model.largest_weight)
        self._agility = min(1.0, self._params.quick_days / len(model.days))
        self._relaxed = Mixture(model, incumbent.nearest, rng)
        self._relaxing, self._sweeps, self._started = 0.0, 0, time.monotonic()
        self._lowest = math.inf  # This iteration's best objective.
        self.prices: Array | None = None
        self._turns = self._iterations()

    def take_turns(self, rng: np.random.Generator) -> Iterator[None]:
        while True:
            with self._lock:
                mixture, person, sweep = next(self._turns)
            mixture.take_turn(person, sweep, rng)
            yield None

    def _iterations(self) -> _Turns:
        """Once the pace is slow, each tries a rho near the one that has given the best roster."""
        incumbent, rng, params, scale = self._incumbent, self._rng, self._params, self._scale
        yield from self._finish(self._relaxed.copy())  # This mends most hard constraints at once.
        pace, best_rho, record, solved = params.first_pace, params.last_rho * scale, math.inf, None
        while True:
            seconds = (1 - params.spare) * (incumbent.deadline - time.monotonic())
            sweeps = seconds * self._sweeps / max(1e-6, time.monotonic() - self._started)
            slowest = max(params.first_pace, sweeps / params.doublings / (1 + params.relaxing_part))
            rho, step_size, own_pace = best_rho, params.step_size * self._agility, pace
            if slowest < min(params.slowing**2 * pace, 2 * params.slow_pace):
                own_pace = slowest  # One long iteration is better than two short ones.
            elif pace == params.slow_pace:
                rho, own_pace = (rho, pace) * 2 ** rng.uniform(-1, 1, 2)
                step_size *= params.least_step_part ** rng.random()
            if incumbent.relaxation and not solved:  # The solved LP takes the place of relaxing.
                solved = incumbent.relaxation
                self._relaxed.mix(*solved)
            elif solved is None:
                yield from self._relax(own_pace, slowest)
            self._lowest, mixture = math.inf, self._relaxed.copy()
            yield from self._harden(mixture, rho, step_size, own_pace)
            yield from self._finish(mixture)
            if self._lowest <= record:
                record = self._lowest
                best_rho = min(max(rho, params.least_rho * scale), params.first_rho * scale)
            pace = min(params.slow_pace, params.slowing * pace)

    def _relax(self, pace: float, slowest: float) -> _Turns:
        """`slowest` is the pace that would use all the time. The quicker, the faster rho falls."""
        params = self._params
        per_pace = params.relaxing_part * params.doublings
        sweeps, in_all = (min(params.relaxing_sweeps, per_pace * p) for p in (pace, slowest))
        first = params.first_rho / self._agility**params.thinning
        for _ in range(math.ceil(sweeps)):
            done = min(1, self._relaxing)
            rho = self._scale * first * (params.last_rho / first) ** done
            step_size = self._agility ** (done**params.lateness)
            yield from self._sweep(self._relaxed, Sweep(rho, 0.0, step_size, 0.0))
            self._relaxing += 1 / in_all
        self.prices = self._relaxed.prices.copy()

    def _harden(self, mixture: Mixture, rho: float, step_size: float, pace: float) -> _Turns:
        """Raise the concavity to 1, and then rho: at this pace, or faster if the clock demands."""
        incumbent, params, started = self._incumbent, self._params, time.monotonic()
        seconds = max(1e-3, (1 - params.spare) * (incumbent.deadline - started))
        most = math.log2(2 * incumbent.model.largest_weight / rho / params.first_concavity)
        timetable = [0, params.first_part, 1], [0, min(most, params.first_doublings), most]
        last, still = math.inf, 0
        for sweeps in itertools.count():
            due = float(np.interp((time.monotonic() - started) / seconds, *timetable))
            doublings = max(sweeps / pace, due)
            if doublings >= most or still > 1 + params.still * pace:
                return
            hardness = params.first_concavity * 2**doublings
            concavity = min(1.0, hardness)
            noise = params.noise * rho * concavity
            sweep = Sweep(rho * max(1, hardness), concavity, step_size, noise)
            yield from self._sweep(mixture, sweep)
            objective = self._offer(mixture)
            last, still = objective, still + 1 if objective == last else 0

    def _finish(self, mixture: Mixture) -> _Turns:
        model, params = self._incumbent.model, self._params
        noise = params.finishing_noise * model.smallest_weight
        sweep = Sweep(params.finishing_rho * model.hard_weight, 1.0, 0.0, noise)
        mixture.round_off()
        for _ in range(params.last_sweeps):
            yield from self._sweep(mixture, sweep)
            self._offer(mixture)

    def _offer(self, mixture: Mixture) -> float:
        objective = self._incumbent.offer(mixture.schedules)
        self._lowest = min(self._lowest, objective)
        return objective

    def _sweep(self, mixture: Mixture, sweep: Sweep) -> _Turns:
        for person in self._rng.permutation(len(mixture.schedules)).tolist():
            yield mixture, person, sweep
        self._sweeps += 1
