"""The main heuristic: a concave homotopy on the Frank-Wolfe mixture, from the LP to a roster.

Like the convex-to-concave path of Zaslavskiy, Bach and Vert (2009), it deforms a relaxation until
its optimum is whole. `frank_wolfe` explains the words. Each iteration has three phases:

1. *Relax*: with no concavity and a falling rho, the mixture nears the LP's optimum.
2. *Harden*: in a copy, concavity × rho is doubled again and again, until people settle.
3. *Finish*: at the true penalties, each person takes their best reply to the others.

On large diagrams, hardening is confined to the nearly cheapest schedules: see `cores`.

The first iterations are short, so that a good roster comes early. Later ones vary the settings
that have done well on this ward. The last ends with the clock.
"""

import itertools
import math
import threading
import time
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.heuristics.cores import Cores
from nchange.roster._solver.heuristics.frank_wolfe import Mixture, Sweep
from nchange.roster._solver.incumbent import FractionalRoster, Incumbent
from nchange.roster._solver.pricing.base import Pricer
from nchange.roster._solver.pricing.diagrams import DiagramPricer

_Turns = Iterator[tuple[Mixture, Array, Sweep, Pricer] | bool | None]
"""Turns to take; or None after other work; or True while there is nothing to do."""


@dataclass(frozen=True)
class HomotopyParams:
    """A *pace* is the number of sweeps in one doubling."""

    first_rho: float = 2.5
    """Where relaxing starts, in √(smallest weight × largest). The multipliers have far to go."""
    rescaling: float = 6
    """Relaxing begins anew once the incumbent shows that unit to be so many times too large."""
    last_rho: float = 0.3
    """Where relaxing ends, in mean multipliers. With less, the mixture comes nearer to the LP."""
    last_step_size: float = 0.2
    """Of the multipliers in relaxing, down from 1. With longer steps they circle their optimum.
    A ward of more than `quick_days` has too few sweeps for that, and ends at its own step size."""
    mending_rho: float = 0.6
    """In place of `last_rho` in a *mending*, which starts from a given roster. That has few sweeps
    in which to move the multipliers, so its step size also stays at 1."""
    lateness: float = 3
    """The step size falls with the progress of relaxing to this power: late, when rho is small."""
    relaxing_sweeps: int = 100
    """The sweeps in which rho falls from first to last, and the most in one iteration."""
    relaxing_part: float = 0.6
    """Relaxing gets at most this many sweeps per sweep of hardening, which alone gives rosters."""
    remembered: int = 12
    """The schedules of so many last sweeps of relaxing are the LP's first columns."""
    first_estimate: int = 5
    """The LP starts from the mixture after so many sweeps, which is sooner than from nothing."""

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
    longest_part: float = 0.1
    """Later ones may be slower still, as long as one takes no more than this part of all so far."""
    steps: int = 10
    """In a doubling. The sweeps of one step share their settings, and one call of the kernel."""
    still: float = 0.25
    """People have settled once the objective has not changed for this part of a doubling."""
    step_size: float = 0.7
    least_step_size: float = 0.2
    """The range of the multipliers' steps in hardening. Longer ones make them oscillate."""
    noise: float = 0.05
    """As a part of concavity × rho. It breaks ties, and makes the iterations differ."""
    tournament: int = 6
    mutation: float = 3
    """Rho is that of the best of so many earlier iterations, times or over up to this factor."""
    least_rho: float = 0.1
    """In mean multipliers. With less, the multipliers would stall."""

    last_sweeps: int = 2
    """In finishing. After so many, hardly anybody can do better alone."""
    finishing_rho: float = 4
    """In hard weights. It exceeds every penalty's slope, so the prices are the true penalties."""
    finishing_noise: float = 1e-3
    """In smallest weights. It only breaks ties."""
    spare: float = 0.04
    """The part of the time that hardening leaves for finishing."""

    quick_days: int = 100
    """A longer schedule follows the prices slowly, so the multipliers' steps shrink to match."""
    thinning: float = 1.5
    """Over many days a mixture lacks only a little on each, which hardly moves the multipliers. So
    `first_rho` grows with the days, to this power."""


class _Trial(NamedTuple):
    """The settings of one hardening, and the best objective that it reached."""

    objective: float
    rho: float
    step_size: float
    pace: float


class Homotopy:
    """One that has a `leader` does not relax, but hardens copies of the leader's mixture.

    Attributes:
        is_shared: Threads take turns in the same iteration, since without diagrams turns are slow.
    """

    def __init__(
        self, incumbent: Incumbent, rng: np.random.Generator, leader: "Homotopy | None" = None
    ) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._rng, self._lock = incumbent, rng, threading.Lock()
        model, self._params = incumbent.model, incumbent.params[HomotopyParams]
        self._scale = math.sqrt(model.smallest_weight * model.largest_weight)
        self._agility = min(1.0, self._params.quick_days / len(model.days))
        self._relaxed, self._cores = Mixture(model, incumbent.nearest, rng), Cores(incumbent)
        self._progress = 0.0  # Of relaxing. At 1, rho has come all the way down.
        self._latest: tuple[Mixture, float] | None = None  # Mixture and progress, for followers.
        self._held: object = None  # What was last taken over from the LP or the leader.
        self._sweeps, self._started = 0, time.monotonic()
        self._lowest = math.inf  # This iteration's best objective.
        self.is_shared = not isinstance(incumbent.pricer, DiagramPricer)
        self._is_mending = incumbent.has_start and not self.is_shared
        self._last_rho = self._params.mending_rho if self._is_mending else self._params.last_rho
        self._leader, self._turns = leader, self._iterations()

    def take_turns(self, rng: np.random.Generator) -> Iterator[bool | None]:
        while True:
            with self._lock:
                turns = next(self._turns)
            if isinstance(turns, tuple):
                Mixture.take_turns(*turns, rng)
            yield turns is True

    def _iterations(self) -> _Turns:
        params, trials = self._params, list[_Trial]()
        pace = params.slow_pace / params.slowing if self._is_mending else params.first_pace
        if not self._leader:
            yield from self._finish(self._relaxed.copy())  # This meets most hard rules at once.
        while True:
            slowest = self._slowest_pace()
            # Where iterations are few, one long one is better than two short ones.
            is_last = self.is_shared and slowest < min(
                params.slowing**2 * pace, 2 * params.slow_pace
            )
            while not self._take_over() and self._leader:
                yield True
            if not (self._held or self._cores.is_fresh):
                yield from self._relax(slowest if is_last else pace, slowest)
            trial = self._varied(trials) if trials else self._usual(pace)
            if is_last:
                trial = min(trials, default=trial)._replace(pace=slowest)
            self._lowest, mixture, core = math.inf, self._relaxed.copy(), None
            if self._progress >= 1:
                core = yield from self._cores.around(mixture, self._unit)
            yield from self._harden(mixture, trial, core)
            yield from self._finish(mixture)
            if core:
                self._cores.judge(self._lowest)
            if pace == params.slow_pace:
                trials.append(trial._replace(objective=self._lowest))
            pace = min(params.slow_pace, params.slowing * pace)

    def _slowest_pace(self) -> float:
        """The pace at which one iteration would use all the time that is left."""
        params, now = self._params, time.monotonic()
        seconds = (1 - params.spare) * (self._incumbent.deadline - now)
        sweeps = seconds * self._sweeps / max(1e-6, now - self._started)
        return max(params.first_pace, sweeps / params.doublings / (1 + params.relaxing_part))

    def _take_over(self) -> bool:
        """The solved LP takes the place of relaxing, and until then the leader's mixture does."""
        solved, latest = self._incumbent.relaxation, self._leader and self._leader._latest
        if (given := solved or latest) is not self._held:
            if solved:
                self._relaxed.hold(solved)
                self._progress = 1
            elif latest:
                self._relaxed, self._progress = latest[0].copy(), latest[1]
            self._held = given
            self._cores.forget()
        return given is not None

    @property
    def _unit(self) -> float:
        """What a unit of activity is worth in this ward, going by the multipliers.

        Steep weights say little about that, as a good roster pays none of them.
        """
        mean = abs(self._relaxed.multipliers).sum() / max(1, len(self._relaxed.multipliers))
        return float(min(self._scale, max(self._incumbent.model.least_weight, mean)))

    def _usual(self, pace: float) -> _Trial:
        params = self._params
        return _Trial(math.inf, self._last_rho * self._unit, params.step_size, pace)

    def _varied(self, trials: list[_Trial]) -> _Trial:
        """Tournament selection and mutation, as in an evolution strategy."""
        params, rng = self._params, self._rng
        drawn = rng.integers(len(trials), size=params.tournament)
        parent = min((trials[index] for index in drawn), key=lambda trial: trial.objective)
        rho = parent.rho * params.mutation ** rng.uniform(-1, 1)
        rho = min(max(rho, params.least_rho * self._unit), params.first_rho * self._scale)
        slowest = max(2 * params.slow_pace, params.longest_part * self._sweeps / params.doublings)
        ranges = np.log(
            [[params.least_step_size, params.slow_pace / 2], [params.step_size, slowest]]
        )
        step_size, pace = np.exp(rng.uniform(*ranges))
        return _Trial(math.inf, rho, step_size, pace)

    def _rescale(self) -> None:
        """Weights above the incumbent are hard rules, and say nothing of the multipliers' size.

        Multipliers that have grown on their scale stay needlessly large, so relaxing begins anew.
        """
        model = self._incumbent.model  # Its least weight is one weight, its smallest a median.
        most = max(model.least_weight, self._incumbent.objective - model.program.offset)
        scale = math.sqrt(min(model.smallest_weight, most) * most)
        if scale * self._params.rescaling < self._scale:
            self._scale, self._progress = scale, 0
            self._relaxed.multipliers[:] = 0

    def _relax(self, pace: float, slowest: float) -> _Turns:
        """`slowest` is the pace that would use all the time. The quicker, the faster rho falls."""
        self._rescale()
        params, mixture = self._params, self._relaxed
        per_pace = params.relaxing_part * params.doublings
        last_step = (
            self._agility if self._agility < 1 or self._is_mending else params.last_step_size
        )
        if self._is_mending:
            slowest = min(pace, slowest)  # The mixes have less far to go.
        sweeps, in_all = (min(params.relaxing_sweeps, per_pace * p) for p in (pace, slowest))
        first = self._scale * params.first_rho / self._agility**params.thinning
        latest = deque[Array](maxlen=params.remembered)
        for sweep in range(1, math.ceil(sweeps) + 1):
            done = min(1, self._progress)
            rho = first * (self._last_rho * self._unit / first) ** done
            yield from self._sweep(
                mixture, Sweep(rho, 0.0, last_step ** (done**params.lateness), 0.0)
            )
            latest.append(mixture.schedules.copy())
            self._progress += 1 / in_all
            if sweep >= sweeps or (sweep == params.first_estimate and not self._incumbent.estimate):
                owner = np.tile(np.arange(len(mixture.schedules)), len(latest))
                columns = owner, np.vstack(latest), np.full(len(owner), 1 / len(latest))
                self._incumbent.estimate = FractionalRoster(mixture.multipliers.copy(), *columns)
        self._latest = mixture.copy(), self._progress
        self._cores.forget()

    def _harden(self, mixture: Mixture, trial: _Trial, core: Pricer | None) -> _Turns:
        """Raise the concavity to 1, and then rho: at this pace, or faster if the clock demands."""
        incumbent, params, started = self._incumbent, self._params, time.monotonic()
        (_, rho, step_size, pace), last, still = trial, math.inf, 0
        seconds = max(1e-3, (1 - params.spare) * (incumbent.deadline - started))
        most = math.log2(2 * incumbent.model.largest_weight / rho / params.first_concavity)
        timetable = [0, params.first_part, 1], [0, min(most, params.first_doublings), most]
        stride = 1 if self.is_shared else max(1, int(pace / params.steps))
        for sweeps in itertools.count(0, stride):
            due = float(np.interp((time.monotonic() - started) / seconds, *timetable))
            doublings = max(sweeps / pace, due)
            if doublings >= most or still > 1 + params.still * pace:
                return
            hardness = params.first_concavity * 2**doublings
            concavity = min(1.0, hardness)
            noise = params.noise * rho * concavity
            sweep = Sweep(rho * max(1, hardness), concavity, step_size * self._agility, noise)
            yield from self._sweep(mixture, sweep, stride, core)
            objective = self._offer(mixture)
            last, still = objective, still + stride if objective == last else 0

    def _finish(self, mixture: Mixture) -> _Turns:
        model, params = self._incumbent.model, self._params
        noise = params.finishing_noise * model.smallest_weight
        sweep = Sweep(params.finishing_rho * model.hard_weight, 1.0, 0.0, noise)
        mixture.round_off()
        for _ in range(params.last_sweeps):
            yield from self._sweep(mixture, sweep)
            self._offer(mixture)

    def _offer(self, mixture: Mixture) -> float:
        objective = mixture.objective()
        if objective <= self._incumbent.objective + self._incumbent.model.margin(objective):
            self._incumbent.offer(mixture.schedules)
        self._lowest = min(self._lowest, objective)
        return objective

    def _sweep(
        self, mixture: Mixture, sweep: Sweep, times: int = 1, core: Pricer | None = None
    ) -> _Turns:
        everyone = np.tile(np.arange(len(mixture.schedules)), (times, 1))
        people = self._rng.permuted(everyone, axis=1).ravel()
        for some in people[:, None] if self.is_shared else [people]:
            yield mixture, some, sweep, core or self._incumbent.pricer
        self._sweeps += times
