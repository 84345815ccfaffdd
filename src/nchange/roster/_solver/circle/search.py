"""The search on circles: which of its methods run, in what order, and on which threads.

It is an algorithm portfolio (Gomes and Selman, 2001). One thread works towards a bound and a proof,
and the others improve the best roster. A rotation of like rows needs only its circulation, and a
small ward only the compact MIP. Any other is also cut open for the search that plans ordinary
wards.
"""

import math
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.circle.dynamic_program import prove_by_tallies
from nchange.roster._solver.circle.formulation import CircleFormulation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.neighbourhoods import NeighbourhoodSearch
from nchange.roster._solver.circle.ordinary import OrdinarySearch
from nchange.roster._solver.circle.refutation import refutes_on_circles
from nchange.roster._solver.circle.rotation import FlowSearch, find_rotation, prove_rotation
from nchange.roster._solver.clock import Clock, work_until
from nchange.roster._solver.conflicts.quickxplain import hard_constraints
from nchange.roster._solver.prover import solve_whole


@dataclass(frozen=True)
class CircleParams:
    small: float = 10_000
    """Columns. The compact MIP often proves a ward with no more, so it is tried at once."""
    largest_mip: float = 40_000
    """Columns. Of a ward with more, the MIP would hardly solve the first LP."""
    few_rows: int = 9
    """The dynamic program is tried on a rotation with no more. Its states multiply with each."""
    turn: float = 1 / 4
    """Of the time left, for a method that others follow."""
    long_turn: float = 2 / 3
    """Of the time left, for a method that is the best hope of a proof, but not the last."""
    seconds: float = 1
    """For a first try at a proof, as most are quick; and for each turn of a neighbourhood."""
    idle_cuts: int = 3
    """After so many cuts in a row without a gain, there is none until another method gains."""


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
        _CircleSearch(incumbent, threads, seed, may_cut).carry_out(start, clock)

    work_until(incumbent.deadline, work, tick)


class _CircleSearch:
    def __init__(self, incumbent: CircleIncumbent, threads: int, seed: int, may_cut: bool) -> None:
        self._incumbent, self._threads, self._rng = incumbent, threads, np.random.default_rng(seed)
        self._params, self._part = incumbent.params[CircleParams], incumbent.statistics.part
        with self._part("modelling"):
            self._circulation = circulation = incumbent.circulation
            self._columns = 0 if incumbent.is_circulation else incumbent.circles.columns
        self._cuts = may_cut and not incumbent.is_circulation
        if circulation:
            incumbent.statistics.sized({"nodes": circulation.nodes, "arcs": len(circulation.tail)})

    def carry_out(self, start: Array | None, clock: Clock) -> None:
        self._begin(start, clock)
        with ThreadPoolExecutor(self._threads, "nchange") as pool:
            rngs = self._rng.spawn(self._threads)
            list(pool.map(self._work, range(self._threads), [clock] * self._threads, rngs))

    def _begin(self, start: Array | None, clock: Clock) -> None:
        """Find a first roster."""
        incumbent, params, rng = self._incumbent, self._params, self._rng
        is_small = self._columns <= params.small
        if start is not None:
            incumbent.offer(start)
            if not is_small:
                with self._part("neighbourhoods"):
                    NeighbourhoodSearch(incumbent, rng).mend(clock.share(params.turn))
        if self._circulation and incumbent.schedules is None:
            with self._part("first rotation"):
                limit = clock if incumbent.is_circulation else clock.share(params.turn)
                find_rotation(incumbent, limit, rng)
        if self._cuts and is_small:
            self._solve_whole(self._first_try(clock))
        if self._cuts and clock.left() and (incumbent.schedules is None or not self._circulation):
            OrdinarySearch(incumbent, rng, self._threads).with_loose_ends(clock.share(1 / 2))

    def _first_try(self, clock: Clock) -> Clock:
        return clock.share(self._params.turn).within(self._params.seconds)

    def _work(self, index: int, clock: Clock, rng: np.random.Generator) -> None:
        try:
            if self._threads == 1:
                for work in self._prove, self._improve:
                    work(self._first_try(clock), rng)
                self._prove(clock.share(1 / 2), rng)
            elif index == 0:
                self._prove(clock, rng)
            self._improve(clock, rng)
        finally:
            clock.over.set()

    def _prove(self, clock: Clock, rng: np.random.Generator) -> None:
        incumbent, params, circulation = self._incumbent, self._params, self._circulation
        if circulation and circulation.is_exact and incumbent.circles.people <= params.few_rows:
            with self._part("circulation"):
                prove_rotation(incumbent, circulation, self._first_try(clock), rng)
            with self._part("dynamic program"):
                prove_by_tallies(incumbent, circulation, clock.share(params.long_turn))
        if circulation and clock.left():
            with self._part("circulation"):
                limit = clock if circulation.is_exact else clock.share(params.turn)
                prove_rotation(incumbent, circulation, limit, rng)
        if incumbent.schedules is None and self._columns > params.small:
            with self._part("refutation"):
                hard, limit = hard_constraints(incumbent.program), clock.share(params.turn)
                if refutes_on_circles(incumbent.program, hard, limit, incumbent.params):
                    incumbent.raise_bound(math.inf)
        if self._cuts and incumbent.circles.repeats_alone and clock.left():
            OrdinarySearch(incumbent, rng, 1).with_closed_walks(clock.share(params.long_turn))
        if self._columns <= params.largest_mip:
            self._solve_whole(clock)

    def _solve_whole(self, clock: Clock) -> None:
        incumbent, model = self._incumbent, self._incumbent.circles
        if clock.left():
            with self._part("compact MIP"):
                formulation = CircleFormulation(model, model.domains, incumbent.params)
                solve_whole(incumbent, formulation, clock)

    def _improve(self, clock: Clock, rng: np.random.Generator) -> None:
        """The kinds of neighbourhood take turns, since each escapes where another is stuck."""
        if not clock.left():
            return
        incumbent, params, circulation = self._incumbent, self._params, self._circulation
        searches: list[FlowSearch | NeighbourhoodSearch] = []
        if circulation:
            searches.append(FlowSearch(incumbent, circulation, rng))
        if not incumbent.is_circulation:
            searches.append(NeighbourhoodSearch(incumbent, rng))
        cutter, idle = OrdinarySearch(incumbent, rng, 1), 0
        while clock.left():
            before = incumbent.objective
            if self._cuts and idle < params.idle_cuts:
                cutter.with_pinned_ends(clock)
            with self._part("neighbourhoods"):
                for search in searches:
                    turn = clock.within(params.seconds)
                    while turn.left() and search.step(clock):
                        pass
            idle = 0 if incumbent.objective < before else idle + 1
