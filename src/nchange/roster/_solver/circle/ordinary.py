"""The search that plans any ward, run on circles that are cut open."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.roster._program import Program
from nchange.roster._solver.circle.cutting import cut_open
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.pinning import Pinned
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.portfolio import run


@dataclass(frozen=True)
class CuttingParams:
    loose_seconds: float = 4
    """For the relaxation with loose ends. Its roster and bound gain little after that."""
    pinned_seconds: float = 3
    """For each cut. A new cut frees more than a longer search would find."""


class OrdinarySearch:
    def __init__(self, incumbent: CircleIncumbent, rng: np.random.Generator, threads: int) -> None:
        self._incumbent, self._rng, self._threads = incumbent, rng, threads
        self._params, self._part = incumbent.params[CuttingParams], incumbent.statistics.part

    def with_loose_ends(self, clock: Clock) -> None:
        """A quick bound, and a good roster but for its joins, which a cut halfway then mends."""
        model = self._incumbent.circles
        with self._part("loose ends"):
            limit = clock.share(1 / 2).within(self._params.loose_seconds)
            found = self._run(cut_open(model, closes=False), None, limit, self._learn)
        if found is not None:
            self._replan_at(found, model.days // 2, clock)

    def with_closed_walks(self, clock: Clock) -> None:
        """For rows that repeat by themselves. It can prove them, but prices far more states."""
        with self._part("closed walks"):
            program = cut_open(self._incumbent.circles, closes=True)
            self._run(program, self._incumbent.schedules, clock, self._learn)

    def with_pinned_ends(self, clock: Clock) -> None:
        """Plan the best roster again, cut open on a random day."""
        if (schedules := self._incumbent.nearest) is not None:
            self._replan_at(schedules, int(self._rng.integers(schedules.shape[1])), clock)

    def _replan_at(self, schedules: Array, cut: int, clock: Clock) -> None:
        with self._part("pinned ends"):
            pinned = Pinned(self._incumbent.circles, schedules, cut)

            def offer(inner: Incumbent) -> None:
                if inner.nearest is not None:
                    self._incumbent.offer(pinned.on_circles(inner.nearest))

            self._run(
                pinned.program, pinned.start, clock.within(self._params.pinned_seconds), offer
            )

    def _learn(self, relaxation: Incumbent) -> None:
        incumbent, is_proved = self._incumbent, relaxation.proved
        bound = relaxation.objective if is_proved else relaxation.bound
        if relaxation.nearest is not None:
            incumbent.offer(relaxation.nearest)
        incumbent.raise_bound(math.inf if relaxation.hopeless else min(bound, incumbent.objective))

    def _run(
        self,
        program: Program,
        start: Array | None,
        clock: Clock,
        learn: Callable[[Incumbent], None],
    ) -> Array | None:
        """Gives the nearest roster that it finds. `learn` is shown its progress, and its end."""
        inner = Incumbent(program, clock.deadline, self._incumbent.params)

        def tick() -> None:
            learn(inner)
            if not clock.left():
                inner.over.set()

        with suppress(InputError):  # Cut open, a schedule's rules may be too large to price.
            if clock.left():
                run(inner, start, self._threads, int(self._rng.integers(1 << 30)), tick)
        learn(inner)
        return inner.nearest
