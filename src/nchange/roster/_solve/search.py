"""One search from end to end: the clock, the run, and then the ties or the reasons."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from nchange._engine import jit
from nchange._engine.arrays import Array
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._model import Instance, Roster
from nchange.roster._result import Conflict, Progress, Result
from nchange.roster._search.incumbent import Incumbent
from nchange.roster._search.run import load_kernels, run
from nchange.roster._solve.clock import Clock, work_until
from nchange.roster._solve.conflicts import conflict_in, shortages
from nchange.roster._solve.criteria import criteria_of
from nchange.roster._solve.prover import is_small, prove
from nchange.roster._solve.reasons import Reasons, no_row
from nchange.roster._solve.repair import repairs
from nchange.roster._solve.row_costs import row_costs
from nchange.roster._solve.score import is_no_worse
from nchange.roster._solve.ties import Ties
from nchange.roster._solve.verdict import plain, with_conflicts, with_nothing, with_roster

_FOR_JUDGING = 0.02  # Of the time limit, as are the next three.
_FOR_TIES = 0.04
_FOR_MOVES = 0.2  # The ties, where the first of them is the number of moved cells.
_FOR_REPAIR = 0.45
_FOR_ONE_REPAIR = 1 / 3  # At least, of the time left for repairs.
_FOR_NARROWING = 0.9  # Of the time for reasons; HiGHS may overrun its part.
_TIE_SECONDS, _MOVE_SECONDS, _REASON_SECONDS = 2.5, 3.0, 8.0  # At most.


class Search:
    """`hint` is a roster to begin with, from which moves are not counted."""

    def __init__(
        self,
        instance: Instance,
        terms: Terms,
        hint: Roster | None = None,
        progress: Callable[[Progress], None] | None = None,
    ) -> None:
        self._instance, self._terms, self._report = instance, terms, progress
        self._started = time.monotonic()
        self._program = compile_ward(instance, terms)
        self._incumbent = Incumbent(self._program, math.inf)
        self._start, self._hint = (
            encode(instance, terms, roster) if roster else None for roster in (terms.start, hint)
        )
        self._kept = [] if self._start is None else [self._start]
        """The rosters to prefer to the search's own, if they are as good."""
        self._ties: Ties | None = None
        self._conflicts: list[Conflict] = []

    def result(self, started: float, seconds: float, threads: int, seed: int) -> Result:
        """`started` is when the time limit began to run."""
        self._started, interrupted = started, False
        try:
            deadline = self._deadline(seconds)
            self._search(deadline, threads, seed)
            self._tick()
            if self._incumbent.rows is not None:
                self._break_ties(self._best(), deadline, threads, seed)
            elif self._is_infeasible:
                ends = min(deadline, time.monotonic() + _REASON_SECONDS)
                work_until(ends, self._explain, self._tick)
        except KeyboardInterrupt:
            interrupted = True
        return replace(
            self._verdict(), seconds=time.monotonic() - self._started, interrupted=interrupted
        )

    def _deadline(self, seconds: float) -> float:
        """Loading counts against the limit, but may not take more than half of it."""
        compiling = jit.seconds_compiling()
        load_kernels()
        row_costs([], 1, 1).of(np.zeros((1, 1), int))
        self._started += jit.seconds_compiling() - compiling
        return max(self._started + (1 - _FOR_JUDGING) * seconds, time.monotonic() + seconds / 2)

    def _search(self, deadline: float, threads: int, seed: int) -> None:
        incumbent, seconds = self._incumbent, deadline - time.monotonic()
        is_large = not is_small(self._program)
        if is_large and shortages(self._instance, self._program):
            incumbent.raise_bound(math.inf)
            return
        for_ties = _FOR_TIES if self._start is None else _FOR_MOVES
        incumbent.deadline = deadline - min(for_ties * seconds, self._tie_seconds)
        begin = self._start if self._hint is None else self._hint
        if self._start is not None and is_large:
            clock = Clock(deadline, threading.Event()).share(_FOR_REPAIR)
            self._repair(self._start, clock, threads, seed)
            if incumbent.rows is not None and begin is not None:
                incumbent.offer(begin)
                begin = incumbent.rows
        run(incumbent, begin, threads, seed, self._tick, prove)

    def _repair(self, start: Array, clock: Clock, threads: int, seed: int) -> None:
        incumbent, rows = self._incumbent, start
        programs = list(repairs(self._instance, self._terms, incumbent.ward, start))
        for index, program in enumerate(programs):
            share = max(_FOR_ONE_REPAIR, 1 / (len(programs) - index))
            best = Incumbent(program, clock.share(share).deadline)
            try:
                run(best, rows, threads, seed, self._tick, prove)
            finally:
                if best.rows is not None:
                    self._kept.append(rows := best.rows)
                    incumbent.offer(rows)
            if not clock.left():
                return

    @property
    def _tie_seconds(self) -> float:
        return _TIE_SECONDS if self._start is None else _MOVE_SECONDS

    def _break_ties(self, rows: Array, deadline: float, threads: int, seed: int) -> None:
        self._ties = ties = Ties(self._incumbent, rows, self._start, threads, seed)

        def settle(clock: Clock) -> None:
            ties.settle(criteria_of(self._instance, self._terms, self._program), clock)

        work_until(min(deadline, time.monotonic() + self._tie_seconds), settle, self._tick)

    @property
    def _is_infeasible(self) -> bool:
        return bool(self._incumbent.hopeless) or self._incumbent.bound == math.inf

    def _explain(self, clock: Clock) -> None:
        """Each step leaves a true answer behind, in case the time runs out."""
        instance, hopeless = self._instance, sorted(self._incumbent.hopeless)
        names = [instance.staff[person].id for person in hopeless]
        found = [Conflict(no_row(name), person=name) for name in names]
        self._conflicts = found = found + shortages(instance, self._program)
        if not found:
            found.append(conflict_in(instance, self._program, clock.share(_FOR_NARROWING)))
        reasons = Reasons(instance, self._terms, self._program)
        for at, person in enumerate(hopeless):
            found[at] = replace(found[at], message=reasons.headline(person, clock))
        for at, person in enumerate(hopeless):
            causes = reasons.causes(person, clock)
            if clock.left():
                found[at] = replace(found[at], causes=causes)

    def _tick(self) -> None:
        if self._report:
            seconds, objective = time.monotonic() - self._started, self._incumbent.objective
            self._report(Progress(seconds=seconds, objective=plain(objective), bound=self._bound))

    @property
    def _bound(self) -> float | None:
        incumbent = self._incumbent
        is_proved = incumbent.proved
        return plain(incumbent.objective if is_proved else incumbent.ward.round_up(incumbent.bound))

    def _verdict(self) -> Result:
        instance, terms, incumbent = self._instance, self._terms, self._incumbent
        if self._ties:
            self._kept.insert(0, self._ties.rows)
            incumbent.offer(self._ties.rows)
        is_proved, bound = incumbent.proved, self._bound  # First, should a thread still be running.
        if incumbent.rows is not None:
            return with_roster(instance, terms, self._program, self._best(), is_proved, bound)
        if self._is_infeasible:
            conflicts = self._conflicts or [Conflict("the hard rules cannot all be met")]
            return with_conflicts(terms, conflicts)
        return with_nothing(
            terms, [instance.staff[p].id for p in sorted(incumbent.unplaced)], bound
        )

    def _best(self) -> Array:
        """The search lets a roster give way to any that is as good, however much it moves."""
        incumbent = self._incumbent
        assert incumbent.rows is not None
        as_good = (r for r in self._kept if is_no_worse(incumbent.cost(r), incumbent.objective))
        return next(as_good, incumbent.rows)
