"""The threads of a search, and how its parts share their time.

After the first roster, four parts run side by side: `rounds` makes whole rosters, `dive` plans
parts of the best one again, `tree` solves the LP and branches for a proof, and `lower bound` gives
a bound until it has. Each is a generator that yields after every small step, so any number of
threads can share them.
"""

import math
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._program import Assignment, Program
from nchange.roster._solver.colgen.branch_and_price import Tree
from nchange.roster._solver.colgen.diving import large_neighbourhood_search
from nchange.roster._solver.colgen.lagrangian_bound import raise_lower_bound
from nchange.roster._solver.heuristics.construction import FirstRoster
from nchange.roster._solver.heuristics.homotopy import Homotopy
from nchange.roster._solver.incumbent import Incumbent, Stop

Prover = Callable[[Incumbent], None]

_TICK = 0.2
_SLICE = 0.05
_REDIVE_SHARE = 0.15  # Of a thread's time, against 1 for the rounds.
_FLOOR_SHARE = 0.3  # It rests whenever the multipliers do.
_TREE_SHARE = 1.5  # At most. It falls with the square of the LP's rows, once they are more than:
_QUICK_LP = 350, 130  # for the root, and for branching, which pays only where the LP is small.
_LARGEST_LP = 800  # Rows. With more, the LP of the whole ward takes minutes.
_HEAD_START = 1.0  # Seconds before a prover takes a thread. Most small wards are proved by then.


@cache
def load_kernels() -> None:
    """Plan one day for one person, so that no kernel compiles while the clock runs."""
    values = Assignment(None), Assignment("D")
    program = Program(values, np.zeros((1, 1, len(values))), (), ((),), (), ())
    incumbent, rng = Incumbent(program, math.inf), np.random.default_rng(0)
    with suppress(Stop):  # Nothing costs anything, so the first roster is proved.
        FirstRoster(incumbent).work()
    next(Homotopy(incumbent, rng).take_turns(rng))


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
    _Run(incumbent, FirstRoster(incumbent, start), threads, seed, prover).until_done(tick)


@dataclass
class _Part:
    """Its steps give True where it has nothing to do for now."""

    steps: Iterator[bool | None]
    share: Callable[[], float]
    debt: float = 0.0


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
        self._threads = [
            threading.Thread(target=self._work, args=[None if index else prover], name="nchange")
            for index in range(threads)
        ]
        self._barrier = threading.Barrier(threads, self._set_up)
        self._idle: list[_Part] = []
        self._lock = threading.Lock()
        self._errors: list[BaseException] = []

    def until_done(self, tick: Callable[[], None]) -> None:
        incumbent = self._incumbent
        try:
            for thread in self._threads:
                thread.start()
            while not incumbent.over.wait(min(_TICK, incumbent.time_left())):
                tick()
        except Stop:
            pass
        finally:
            incumbent.over.set()
            self._barrier.abort()
            for thread in filter(threading.Thread.is_alive, self._threads):
                thread.join(_SLICE)
        if self._errors:
            raise self._errors[0]

    def _work(self, prover: Prover | None) -> None:
        incumbent = self._incumbent
        try:
            self._first.work()
            self._barrier.wait()
            if prover:
                turn = time.monotonic() + min(_HEAD_START, incumbent.time_left() / 4)
                while time.monotonic() < turn:
                    self._advance()
                prover(incumbent)
            while incumbent.time_left():
                self._advance()
        except (Stop, threading.BrokenBarrierError):
            pass
        except BaseException as error:
            self._errors.append(error)
        finally:
            incumbent.over.set()

    def _set_up(self) -> None:
        incumbent, model = self._incumbent, self._incumbent.model
        if incumbent.hopeless:
            incumbent.raise_bound(math.inf)
        incumbent.time_left()
        homotopy = Homotopy(incumbent, *self._rng.spawn(1))
        exact = all(model.pricer(person).exact for person in range(model.people))
        lp_rows = len(model.couplings.days) + model.people
        if exact and lp_rows <= _LARGEST_LP:
            root, branching = (min(_TREE_SHARE, (size / lp_rows) ** 2) for size in _QUICK_LP)
            search = Tree(incumbent).search()
            self._idle.append(_Part(search, lambda: branching if incumbent.relaxation else root))
        self._idle.append(_Part(_lagrangian_bounds(incumbent, homotopy), lambda: _FLOOR_SHARE))
        for rng in self._rng.spawn(len(self._threads)):
            self._idle.append(_Part(homotopy.take_turns(rng), lambda: 1))
            if exact:
                self._idle.append(
                    _Part(
                        large_neighbourhood_search(incumbent, *rng.spawn(1)), lambda: _REDIVE_SHARE
                    )
                )

    def _advance(self) -> None:
        """Run the idle part that is furthest behind its share, for a moment."""
        with self._lock:
            part = min(self._idle, key=lambda part: part.debt)
            self._idle.remove(part)
        started = time.monotonic()
        for rests in part.steps:
            self._incumbent.time_left()
            if (spent := time.monotonic() - started) > _SLICE or rests:
                part.debt += max(spent, _SLICE) / part.share()
                with self._lock:
                    self._idle.append(part)
                return


def _lagrangian_bounds(incumbent: Incumbent, homotopy: Homotopy) -> Iterator[bool | None]:
    """Until the LP gives a better one, a bound from each new set of multipliers."""
    used = None
    while incumbent.relaxation is None:
        if (prices := homotopy.prices) is not used and prices is not None:
            yield from raise_lower_bound(incumbent, used := prices)
        yield True
