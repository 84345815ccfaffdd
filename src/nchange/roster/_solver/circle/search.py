"""The search on circles: which of its methods run, in what order, and on which threads.

One thread works towards a bound and a proof, and the others improve the best roster. A rotation
whose rows are alike needs only its circulation. Otherwise a small ward is proved by the compact
MIP, and a large one is cut open for the search that plans any ward.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.roster._program import Program
from nchange.roster._solver.circle.cutting import Pinned, loosened
from nchange.roster._solver.circle.formulation import CircleFormulation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.neighbourhoods import NeighbourhoodSearch
from nchange.roster._solver.circle.refutation import refutes_on_circles
from nchange.roster._solver.circle.rotation import Rotation
from nchange.roster._solver.clock import Clock, work_until
from nchange.roster._solver.conflicts.quickxplain import hard_constraints
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.portfolio import run
from nchange.roster._solver.prover import solve_whole


@dataclass(frozen=True)
class CircleParams:
    small: float = 10_000
    """Columns. The compact MIP often proves a ward with no more, so it is tried at once."""
    largest_mip: float = 40_000
    """Columns. Of a ward with more, the MIP would hardly solve the first LP."""
    turn: float = 1 / 4
    """Of the time left, for a method that others follow."""
    lone_proof: float = 1 / 2
    """Of the time left, for the proof, where its thread must also improve the roster."""
    first_turn: float = 1
    """Seconds that such a thread first gives to each: many proofs are quick, or need a roster."""
    loose_seconds: float = 8
    """For the relaxation with loose ends. Its roster and bound gain little after that."""
    pinned_seconds: float = 3
    """For each cut. A new cut frees more than a longer search would find."""
    idle_cuts: int = 3
    """So many cuts in a row without a gain end the cutting."""


def run_on_circles(
    incumbent: CircleIncumbent,
    start: Array | None,
    threads: int,
    seed: int,
    tick: Callable[[], None],
    *,
    may_cut: bool = True,
) -> None:
    """Search until a proof or the deadline. Cutting needs the kernels, and some seconds."""

    def work(clock: Clock) -> None:
        incumbent.over = clock.over
        _Search(incumbent, threads, seed, may_cut).carry_out(start, clock)

    work_until(incumbent.deadline, work, tick)


class _Search:
    def __init__(self, incumbent: CircleIncumbent, threads: int, seed: int, may_cut: bool) -> None:
        self._incumbent, self._threads, self._rng = incumbent, threads, np.random.default_rng(seed)
        self._params, self._part = incumbent.params[CircleParams], incumbent.statistics.part
        with self._part("modelling"):
            circulation = incumbent.circulation
            self._rotation = circulation and Rotation(incumbent, circulation)
            self._columns = 0 if incumbent.is_circulation else incumbent.circles.columns
        self._cuts = may_cut and self._columns > self._params.small
        if circulation:
            incumbent.statistics.sized({"nodes": circulation.nodes, "arcs": len(circulation.tail)})

    def carry_out(self, start: Array | None, clock: Clock) -> None:
        incumbent, turn = self._incumbent, self._params.turn
        if start is not None:
            incumbent.offer(start)
        if start is not None and self._columns > self._params.small:
            with self._part("neighbourhoods"):
                NeighbourhoodSearch(incumbent, self._rng).mend(clock.share(turn))
        if self._rotation and incumbent.schedules is None:
            with self._part("first rotation"):
                self._rotation.find_first(
                    clock if incumbent.is_circulation else clock.share(turn), self._rng
                )
        if self._cuts and not self._rotation:
            self._relax(clock.share(turn), self._threads)
        with ThreadPoolExecutor(self._threads, "nchange") as pool:
            rngs = self._rng.spawn(self._threads)
            list(pool.map(self._work, range(self._threads), [clock] * self._threads, rngs))

    def _work(self, index: int, clock: Clock, rng: np.random.Generator) -> None:
        params = self._params
        try:
            if self._threads == 1:
                for work in self._prove, self._improve:
                    work(clock.share(params.turn).within(params.first_turn), rng)
                self._prove(clock.share(params.lone_proof), rng)
            elif index == 0:
                self._prove(clock, rng)
            self._improve(clock, rng)
        finally:
            clock.over.set()

    def _prove(self, clock: Clock, rng: np.random.Generator) -> None:
        incumbent, params = self._incumbent, self._params
        if self._rotation:
            with self._part("circulation"):
                self._rotation.prove(
                    clock if incumbent.is_circulation else clock.share(params.turn), rng
                )
        if self._cuts:
            self._replan_at_cuts(clock.share(params.lone_proof), rng)
        if incumbent.is_circulation or not clock.left():
            return
        if incumbent.schedules is None and self._columns > params.small:
            with self._part("refutation"):
                program, hard = incumbent.program, hard_constraints(incumbent.program)
                if refutes_on_circles(
                    program, hard, clock.share(params.lone_proof), incumbent.params
                ):
                    incumbent.raise_bound(math.inf)
        if self._columns <= params.largest_mip and clock.left():
            with self._part("compact MIP"):
                model = incumbent.circles
                solve_whole(
                    incumbent, CircleFormulation(model, model.domains, incumbent.params), clock
                )

    def _improve(self, clock: Clock, rng: np.random.Generator) -> None:
        with self._part("neighbourhoods"):
            if self._rotation and self._incumbent.is_circulation:
                self._rotation.improve(clock, rng)
            elif clock.left():
                NeighbourhoodSearch(self._incumbent, rng).improve(clock)

    def _relax(self, clock: Clock, threads: int) -> None:
        incumbent = self._incumbent
        with self._part("loose ends"):
            limit = clock.within(self._params.loose_seconds)
            loose = self._ordinary(loosened(incumbent.circles), None, limit, threads)
            incumbent.raise_bound(
                math.inf if loose.hopeless else min(loose.bound, incumbent.objective)
            )
            if loose.nearest is not None:
                incumbent.offer(loose.nearest)
                self._replan_at(loose.nearest, incumbent.circles.days // 2, clock, threads)

    def _replan_at_cuts(self, clock: Clock, rng: np.random.Generator) -> None:
        incumbent, idle = self._incumbent, 0
        while idle < self._params.idle_cuts and clock.left() and incumbent.nearest is not None:
            before = incumbent.evaluation(incumbent.nearest).objective
            cut = int(rng.integers(incumbent.circles.days))
            idle = 0 if self._replan_at(incumbent.nearest, cut, clock, 1) < before else idle + 1

    def _replan_at(self, schedules: Array, cut: int, clock: Clock, threads: int) -> float:
        """Gives the objective of the roster that it finds."""
        with self._part("pinned ends"):
            pinned = Pinned(self._incumbent.circles, schedules, cut)
            limit = clock.within(self._params.pinned_seconds)
            found = self._ordinary(pinned.program, pinned.start, limit, threads).nearest
            return math.inf if found is None else self._incumbent.offer(pinned.on_circles(found))

    def _ordinary(
        self, program: Program, start: Array | None, clock: Clock, threads: int
    ) -> Incumbent:
        inner = Incumbent(program, clock.deadline, self._incumbent.params)

        def tick() -> None:
            if not clock.left():
                inner.over.set()

        with suppress(InputError):  # Cut open, a schedule's rules may be too large to price.
            if clock.left():
                run(inner, start, threads, int(self._rng.integers(1 << 30)), tick)
        return inner
