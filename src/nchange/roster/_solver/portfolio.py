"""An algorithm portfolio (Gomes and Selman, 2001): the parts of a search, sharing its threads.

After the first roster, four parts run side by side. The homotopy makes whole rosters, and large
neighbourhood search plans pieces of the best one again. Branch and price solves the LP and seeks a
proof. The Lagrangian bound needs no LP, and prunes the pricer's diagrams. Each part is a generator
that yields after every small step, so any number of threads can share them.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from itertools import islice

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Window
from nchange._rules.change import Change
from nchange.roster._program import Assignment, Count, CountLimit, Program, Source
from nchange.roster._solver.clock import TICK
from nchange.roster._solver.colgen.branch_and_price import Tree
from nchange.roster._solver.colgen.diving import large_neighbourhood_search
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.heuristics.construction import FirstRoster
from nchange.roster._solver.heuristics.homotopy import Homotopy
from nchange.roster._solver.incumbent import Incumbent, Stop
from nchange.roster._solver.lagrangian_bound import bound_and_prune
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.pricing.choice import PricerParams, pricer_for

Prover = Callable[[Incumbent], None]


@dataclass(frozen=True)
class PortfolioParams:
    """A part's *share* of the time is relative to the homotopy's on one thread, which is 1."""

    turn_seconds: float = 0.05
    """A part runs so long before another may have its thread. It bounds the delay in stopping."""
    neighbourhood_share: float = 0.15
    """For large neighbourhood search, on each thread. It only polishes what the homotopy finds."""
    bound_share: float = 0.3
    """For the Lagrangian bound, which has work only after new multipliers or a better roster."""
    tree_share: float = 1.5
    """For branch and price, at most. It falls with the square of the LP's number of rows."""
    credit: float = 1.5
    """Seconds that count for nothing, for a small LP and for the first homotopy of a mending. They
    find the multipliers, which the other parts need."""
    root_rows: int = 350
    """With so many rows, solving the root LP has a share of 1."""
    branching_rows: int = 130
    """With so many rows, branching has a share of 1. It pays only where the LP is small."""
    largest_lp: int = 800
    """With more rows the LP of the whole ward takes minutes, and is left out."""
    head_start: float = 1.0
    """Seconds before the prover takes a thread. Most small wards are proved by then."""


@cache
def load_kernels() -> None:
    """Plan one day for one person, so that no kernel compiles while the clock runs."""
    values = Assignment(None), Assignment("D")
    rule = CountLimit(Count(((Change("!="), None),)), (Window(0, 1),), source=Source("", ""))
    program = Program(values, np.zeros((1, 1, len(values))), (), ((rule,),), (), ())
    for longest_diagram in 1, 0:
        params = SolveParams(PricerParams(longest_diagram))
        incumbent, rng = Incumbent(program, math.inf, params), np.random.default_rng(0)
        incumbent.pricer = pricer_for(incumbent.model, 1, 0, lambda: None)
        with suppress(Stop):  # Nothing costs anything, so the first roster is proved.
            FirstRoster(incumbent).work()
        list(islice(Homotopy(incumbent, rng).take_turns(rng), 2))
        incumbent.objective = 1  # It leaves a gap, so the diagrams are pruned.
        list(islice(bound_and_prune(incumbent), 3))
    Evaluator(incumbent.model, np.zeros((1, 1))).rises(np.arange(1), np.zeros((1, 1, 1)))


def run(
    incumbent: Incumbent,
    start: Array | None,
    threads: int,
    seed: int,
    tick: Callable[[], None],
    prover: Prover | None = None,
) -> None:
    """Search until a proof or the deadline. A prover has one of the threads until it returns.

    The caller's thread only waits and ticks, and so is free to take Ctrl-C.
    """
    incumbent.has_start = start is not None
    _Run(incumbent, FirstRoster(incumbent, start), threads, seed, prover).until_done(tick)


@dataclass
class _Part:
    """A step gives True where the part has nothing to do for now.

    Its `debt` is its time ÷ its share, but for the first `credit` seconds. One that has
    nothing to do rests until the clock passes `wakes`.
    """

    name: str
    steps: Iterator[bool | None]
    share: Callable[[], float]
    credit: float = 0.0
    debt: float = 0.0
    wakes: float = 0.0

    def charge(self, seconds: float) -> None:
        free = min(seconds, self.credit)
        self.credit, self.debt = self.credit - free, self.debt + (seconds - free) / self.share()


class _Run:
    def __init__(
        self,
        incumbent: Incumbent,
        first: FirstRoster,
        threads: int,
        seed: int,
        prover: Prover | None,
    ) -> None:
        self._incumbent, self._first, self._rng = incumbent, first, np.random.default_rng(seed)
        self._params = incumbent.params[PortfolioParams]
        self._threads = [
            threading.Thread(target=self._work, args=[None if index else prover], name="nchange")
            for index in range(threads)
        ]
        self._built = threading.Barrier(threads, partial(self._build_pricer, seed))
        self._barrier = threading.Barrier(threads, self._set_up)
        self._idle: list[_Part] = []
        self._latest_debt = 0.0  # That of the part that began last.
        self._lock = threading.Lock()
        self._errors: list[BaseException] = []

    def until_done(self, tick: Callable[[], None]) -> None:
        incumbent = self._incumbent
        try:
            for thread in self._threads:
                thread.start()
            while not incumbent.over.wait(min(TICK, incumbent.time_left())):
                tick()
        except Stop:
            pass
        finally:
            incumbent.over.set()
            self._barrier.abort()
            for thread in filter(threading.Thread.is_alive, self._threads):
                thread.join(self._params.turn_seconds)
        if self._errors:
            raise self._errors[0]

    def _work(self, prover: Prover | None) -> None:
        incumbent = self._incumbent
        try:
            with incumbent.statistics.part("building the pricer"):
                self._built.wait()
            with incumbent.statistics.part("construction"):
                self._first.work()
                self._barrier.wait()
            if prover:
                turn = time.monotonic() + min(self._params.head_start, incumbent.time_left() / 4)
                while time.monotonic() < turn:
                    self._advance()
                with incumbent.statistics.part("MIP"):
                    prover(incumbent)
            while incumbent.time_left():
                self._advance()
        except (Stop, threading.BrokenBarrierError):
            pass
        except BaseException as error:
            self._errors.append(error)
        finally:
            incumbent.over.set()

    def _build_pricer(self, seed: int) -> None:
        incumbent = self._incumbent
        incumbent.pricer = pricer_for(
            incumbent.model, len(self._threads), seed, incumbent.time_left
        )

    def _set_up(self) -> None:
        """Choose the parts, once everybody has a schedule or is proved to have none."""
        incumbent, model, params = self._incumbent, self._incumbent.model, self._params
        if incumbent.hopeless:
            incumbent.raise_bound(math.inf)
        incumbent.time_left()
        add, sees_all = self._idle.append, incumbent.pricer.sees_all
        lp_rows = len(model.couplings.days) + model.people
        if sees_all and lp_rows <= params.largest_lp:
            sizes, tree = (params.root_rows, params.branching_rows), Tree(incumbent)
            root, later = (min(params.tree_share, (size / lp_rows) ** 2) for size in sizes)
            share, credit = (
                (lambda: later if tree.is_branching else root),
                min(1, root) * params.credit,
            )
            add(_Part("branch and price", tree.search(), share, credit))
        add(_Part("Lagrangian bound", bound_and_prune(incumbent), lambda: params.bound_share))
        leader = Homotopy(incumbent, self._rng.spawn(1)[0])
        for index, rng in enumerate(self._rng.spawn(len(self._threads))):
            own = Homotopy(incumbent, rng, leader) if index and not leader.is_shared else leader
            credit = params.credit if incumbent.has_start and not index else 0
            add(_Part("homotopy", own.take_turns(rng), lambda: 1, credit))
            if sees_all:
                steps = large_neighbourhood_search(incumbent, *rng.spawn(1))
                add(_Part("large neighbourhood search", steps, lambda: params.neighbourhood_share))

    def _advance(self) -> None:
        """Run the idle part that is furthest behind its share, for a moment."""
        started, turn = time.monotonic(), self._params.turn_seconds
        with self._lock:
            part = min(self._idle, key=lambda part: (part.wakes > started, part.debt))
            self._idle.remove(part)
            if part.wakes and not part.credit:  # It may not make up for the time that it rested.
                part.debt = max(part.debt, self._latest_debt)
            self._latest_debt, part.wakes = part.debt, 0
        with self._incumbent.statistics.part(part.name):
            for rests in part.steps:
                self._incumbent.time_left()
                if (spent := time.monotonic() - started) > turn or rests:
                    part.charge(spent)
                    part.wakes = started + spent + turn if rests else 0
                    with self._lock:
                        self._idle.append(part)
                    return
