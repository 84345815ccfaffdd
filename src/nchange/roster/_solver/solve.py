"""One search from end to end: the clock, the run, and then the ties or the reasons."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.runtime import jit
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._instance import Instance, Roster
from nchange.roster._result import Conflict, Progress, Result
from nchange.roster._solver.clock import Clock, work_until
from nchange.roster._solver.conflicts.between_people import conflict_in, shortages
from nchange.roster._solver.conflicts.reasons import Reasons, no_schedule
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.portfolio import load_kernels, run
from nchange.roster._solver.prover import is_small, prove
from nchange.roster._solver.repair import repairs
from nchange.roster._solver.tiebreak.criteria import criteria_of
from nchange.roster._solver.tiebreak.row_costs import row_costs
from nchange.roster._solver.tiebreak.score import is_no_worse
from nchange.roster._solver.tiebreak.ties import Ties
from nchange.roster._solver.verdict import (
    plain,
    with_calmer,
    with_conflicts,
    with_nothing,
    with_roster,
)

_FOR_JUDGING = 0.02  # Of the time limit, as are the next three.
_FOR_TIES = 0.04
_FOR_MOVES = 0.2  # The ties, where the first of them is the number of moved cells.
_FOR_REPAIRS = 0.45
_FOR_ONE_REPAIR = 1 / 3  # At least, of the time left for repairs.
_FOR_NARROWING = 0.9  # Of the time for reasons; HiGHS may overrun its part.
_TIE_SECONDS, _MOVE_SECONDS, _REPAIR_SECONDS, _REASON_SECONDS = 2.5, 3.0, 12.0, 8.0  # At most.


class Effort(NamedTuple):
    """The time limit runs from `started`. `care` scales the seconds for ties and for reasons."""

    started: float
    seconds: float
    threads: int
    seed: int
    progress: Callable[[Progress], None] | None
    care: float = 1


def solve(instance: Instance, terms: Terms, effort: Effort, hint: Roster | None = None) -> Result:
    """`hint` is a roster to begin with, from which moves are not counted."""
    search, interrupted = None, False
    try:
        search = _Planning(instance, terms, effort)
        search.carry_out(encode(instance, terms, hint) if hint else search.start)
    except KeyboardInterrupt:
        interrupted = True
    result = search.verdict() if search else with_nothing(terms, (), None)
    started = search.started if search else effort.started
    return replace(result, seconds=time.monotonic() - started, interrupted=interrupted)


class _Planning:
    def __init__(self, instance: Instance, terms: Terms, effort: Effort) -> None:
        self._instance, self._terms, self._effort = instance, terms, effort
        self._program = compile_ward(instance, terms)
        self._incumbent = Incumbent(self._program, math.inf)
        self.started = effort.started
        self.start = encode(instance, terms, terms.start) if terms.start else None
        self._calm = [] if self.start is None else [self.start]
        """The rosters to prefer to the search's own if they are as good, as they move less."""
        self._ties: Ties | None = None
        self._conflicts: list[Conflict] = []

    def carry_out(self, begin: Array | None) -> None:
        clock, effort = Clock(self._deadline(), threading.Event()), self._effort
        share, most = (
            (_FOR_TIES, _TIE_SECONDS) if self.start is None else (_FOR_MOVES, _MOVE_SECONDS)
        )
        self._incumbent.deadline = clock.deadline - min(share * clock.left(), most * effort.care)
        self._search(begin, clock)
        self._tick()
        if self._incumbent.schedules is not None:
            ties = Ties(self._incumbent, self._best(), self.start, effort.threads, effort.seed)
            self._ties = ties
            work_until(
                clock.within(most * effort.care).deadline, partial(self._settle, ties), self._tick
            )
        elif self._is_infeasible:
            work_until(
                clock.within(_REASON_SECONDS * effort.care).deadline, self._explain, self._tick
            )

    def _deadline(self) -> float:
        """Loading counts against the limit, but may not take more than half of it."""
        compiling, seconds = jit.seconds_compiling(), self._effort.seconds
        load_kernels()
        row_costs([], 1, 1).of(np.zeros((1, 1), int))
        self.started += jit.seconds_compiling() - compiling
        return max(self.started + (1 - _FOR_JUDGING) * seconds, time.monotonic() + seconds / 2)

    def _search(self, begin: Array | None, clock: Clock) -> None:
        incumbent, is_large = self._incumbent, not is_small(self._program)
        if is_large and shortages(self._instance, self._program):
            incumbent.raise_bound(math.inf)
            return
        try:
            if is_large and self.start is not None:
                self._repair(self.start, clock.share(_FOR_REPAIRS).within(_REPAIR_SECONDS))
            if incumbent.schedules is not None and begin is not None:
                incumbent.offer(begin)
            self._run(incumbent, begin if incumbent.schedules is None else incumbent.schedules)
        finally:
            if begin is not None and incumbent.schedules is None and not self._is_infeasible:
                incumbent.offer(begin)  # However short the time, a valid start is not lost.

    def _run(self, incumbent: Incumbent, begin: Array | None) -> None:
        run(incumbent, begin, self._effort.threads, self._effort.seed, self._tick, prove)

    def _repair(self, schedules: Array, clock: Clock) -> None:
        programs = list(repairs(self._instance, self._terms, self._incumbent.model, schedules))
        for index, program in enumerate(programs):
            share = max(_FOR_ONE_REPAIR, 1 / (len(programs) - index))
            best = Incumbent(program, clock.share(share).deadline)
            try:
                self._run(best, schedules)
            finally:
                if best.schedules is not None:
                    self._calm.append(schedules := best.schedules)
                    self._incumbent.offer(schedules)
            if self._incumbent.proved or not clock.left():
                return

    def _settle(self, ties: Ties, clock: Clock) -> None:
        ties.settle(criteria_of(self._instance, self._terms, self._program), clock)

    @property
    def _is_infeasible(self) -> bool:
        return bool(self._incumbent.hopeless) or self._incumbent.bound == math.inf

    def _explain(self, clock: Clock) -> None:
        """Each step leaves a true answer behind, in case the time runs out."""
        instance, hopeless = self._instance, sorted(self._incumbent.hopeless)
        names = [instance.staff[person].id for person in hopeless]
        found = [Conflict(no_schedule(name), person=name) for name in names]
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
        if self._effort.progress:
            seconds, objective = time.monotonic() - self.started, self._incumbent.objective
            self._effort.progress(
                Progress(seconds=seconds, objective=plain(objective), bound=self._bound)
            )

    @property
    def _bound(self) -> float | None:
        incumbent = self._incumbent
        is_proved = incumbent.proved
        return plain(
            incumbent.objective if is_proved else incumbent.model.round_up(incumbent.bound)
        )

    def verdict(self) -> Result:
        instance, terms, incumbent = self._instance, self._terms, self._incumbent
        if self._ties:
            self._calm.insert(0, self._ties.schedules)
            incumbent.offer(self._ties.schedules)
        is_proved, bound = incumbent.proved, self._bound  # First, should a thread still be running.
        if incumbent.schedules is not None:
            result = with_roster(instance, terms, self._program, self._best(), is_proved, bound)
            return with_calmer(result, instance, terms, self._calm)
        if self._is_infeasible:
            conflicts = self._conflicts or [Conflict("the hard rules cannot all be met")]
            return with_conflicts(terms, conflicts)
        return with_nothing(
            terms, [instance.staff[p].id for p in sorted(incumbent.unplaced)], bound
        )

    def _best(self) -> Array:
        """The search lets a roster give way to any that is as good, however much it moves."""
        incumbent = self._incumbent
        assert incumbent.schedules is not None
        as_good = (r for r in self._calm if is_no_worse(incumbent.cost(r), incumbent.objective))
        return next(as_good, incumbent.schedules)
