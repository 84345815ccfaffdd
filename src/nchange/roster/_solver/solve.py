"""One plan from end to end: repairs, the portfolio, and then the tie-break or the conflicts."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from nchange._engine.arrays import Array
from nchange._engine.runtime import jit
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._instance import Instance, Roster
from nchange.roster._plan import USUAL_SECONDS
from nchange.roster._result import Conflict, Progress, Result
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.refutation import refutes_on_circles
from nchange.roster._solver.circle.search import run_on_circles
from nchange.roster._solver.circle.ties import CircleTies
from nchange.roster._solver.clock import Clock, work_until
from nchange.roster._solver.conflicts.between_people import conflict_in, shortages
from nchange.roster._solver.conflicts.reasons import Reasons, no_schedule
from nchange.roster._solver.conflicts.refutation import refutes
from nchange.roster._solver.evaluator import is_no_worse
from nchange.roster._solver.incumbent import Incumbent, plain
from nchange.roster._solver.params import DEFAULTS, SolveParams
from nchange.roster._solver.patience import Patience
from nchange.roster._solver.portfolio import load_kernels, run
from nchange.roster._solver.prover import is_small, prove
from nchange.roster._solver.repair import repairs
from nchange.roster._solver.statistics import Statistics
from nchange.roster._solver.tiebreak.criteria import criteria_of
from nchange.roster._solver.tiebreak.ties import Ties
from nchange.roster._solver.verdict import with_calmer, with_conflicts, with_nothing, with_roster


@dataclass(frozen=True)
class TimeParams:
    """How the time limit is divided. A phase has its fraction of it, up to its most in seconds."""

    for_judging: float = 0.02
    """Kept back, so that the result is checked and built within the limit."""
    for_ties: float = 0.04
    tie_seconds: float = 1.5
    """The tie-break seldom lowers the objective, so it gets little."""
    for_moves: float = 0.1
    move_seconds: float = 2.0
    """The tie-break gets more in a mending whose moves are free, as it decides how many move."""
    for_repairs: float = 0.45
    repair_seconds: float = 12.0
    """Repairs get under half, so that the free search can still find a better roster."""
    least_for_repairs: float = 4.0
    """In seconds, as far as there are so many. Within those the free search would not catch up."""
    for_one_repair: float = 1 / 3
    """The least part of the repairs' remaining time that one gets: the narrow ones matter most."""
    conflict_seconds: float = 8.0
    """For explaining why there is no roster, while the planner waits for that answer."""
    for_narrowing: float = 0.9
    """The part of those seconds in which a conflict is narrowed. HiGHS may overrun it."""


class Effort(NamedTuple):
    """The time limit runs from `started`. `care` scales the seconds for ties and conflicts.

    With no `seconds`, the limit is the usual one, and a mending ends once it has stopped gaining.
    """

    started: float
    seconds: float | None
    threads: int
    seed: int
    progress: Callable[[Progress], None] | None
    care: float = 1
    params: SolveParams = DEFAULTS


def solve(instance: Instance, terms: Terms, effort: Effort, hint: Roster | None = None) -> Result:
    """`hint` is a roster to begin with, from which moves are not counted."""
    search, interrupted = None, False
    try:
        search = _Planning(instance, terms, effort)
        search.carry_out(encode(instance, terms, hint) if hint else search.start)
    except KeyboardInterrupt:
        interrupted = True
    if search is None:
        result, statistics = with_nothing(terms, (), None), Statistics(effort.started)
    else:
        result, statistics = search.verdict(), search.statistics
    seconds = time.monotonic() - statistics.started
    return replace(result, seconds=seconds, interrupted=interrupted, statistics=statistics.close())


class _Planning:
    def __init__(self, instance: Instance, terms: Terms, effort: Effort) -> None:
        self._instance, self._terms, self._effort = instance, terms, effort
        self._times = effort.params[TimeParams]
        self.statistics = Statistics(effort.started, [person.id for person in instance.staff])
        with self.statistics.part("modelling"):
            self._program = compile_ward(instance, terms)
            self._repeats = self._program.successor is not None
            kind = CircleIncumbent if self._repeats else Incumbent
            self._incumbent = kind(self._program, math.inf, effort.params)
        self._incumbent.statistics = self.statistics
        self.statistics.sized(self._incumbent.model.sizes())
        self.start = encode(instance, terms, terms.start) if terms.start else None
        self._calm = [] if self.start is None else [self.start]
        """The rosters to prefer to the search's own if they are as good, as they move less."""
        self._ties: Ties | CircleTies | None = None
        self._conflicts: list[Conflict] = []

    def carry_out(self, begin: Array | None) -> None:
        clock, effort, times = Clock(self._deadline(), threading.Event()), self._effort, self._times
        are_moves_free = self.start is not None and not self._terms.move_cost
        share = times.for_moves if are_moves_free else times.for_ties
        most = effort.care * (times.move_seconds if are_moves_free else times.tie_seconds)
        self._incumbent.deadline = clock.deadline - min(share * clock.left(), most)
        self._search(begin, Clock(self._incumbent.deadline, clock.over))
        self._tick()
        if self._incumbent.schedules is not None:
            kind = CircleTies if self._repeats else Ties
            ties = kind(self._incumbent, self._best(), self.start, effort.threads, effort.seed)
            self._ties = ties
            with self.statistics.part("tie-break"):
                work_until(clock.within(most).deadline, partial(self._settle, ties), self._tick)
        elif self._is_infeasible:
            deadline = clock.within(times.conflict_seconds * effort.care).deadline
            with self.statistics.part("conflicts"):
                work_until(deadline, self._explain, self._tick)

    def _deadline(self) -> float:
        """Loading the kernels takes up to half of the limit. Compiling them does not count."""
        compiling, seconds = jit.seconds_compiling(), self._effort.seconds or USUAL_SECONDS
        is_circulation = (
            isinstance(self._incumbent, CircleIncumbent) and self._incumbent.is_circulation
        )
        if self.start is not None or not is_circulation:
            with self.statistics.part("loading kernels"):
                load_kernels()
        self.statistics.started += jit.seconds_compiling() - compiling
        end = self.statistics.started + (1 - self._times.for_judging) * seconds
        return max(end, time.monotonic() + seconds / 2)

    def _search(self, begin: Array | None, clock: Clock) -> None:
        incumbent, is_large = self._incumbent, not is_small(self._program)
        if is_large and shortages(self._instance, self._program):
            incumbent.raise_bound(math.inf)
            return
        try:
            if is_large and self.start is not None:
                times = self._times
                seconds = max(times.for_repairs * clock.left(), times.least_for_repairs)
                with self.statistics.part("repair"):
                    self._repair(self.start, clock.within(min(seconds, times.repair_seconds)))
            if incumbent.schedules is not None and begin is not None:
                incumbent.offer(begin)
            self._run(incumbent, begin if incumbent.schedules is None else incumbent.schedules)
        finally:
            if begin is not None and incumbent.schedules is None and not self._is_infeasible:
                incumbent.offer(begin)  # However short the time, a valid start is not lost.

    def _run(self, incumbent: Incumbent, begin: Array | None) -> None:
        """Search the ward itself, or a repair of it, whose rosters count for the ward as well."""
        effort, patience, is_repair = (
            self._effort,
            Patience(incumbent),
            incumbent is not self._incumbent,
        )

        def tick() -> None:
            if is_repair and incumbent.schedules is not None:
                self._incumbent.offer(incumbent.schedules)
            if is_repair or (self.start is not None and effort.seconds is None):
                patience.end_if_stalled()
            self._tick()

        if isinstance(incumbent, CircleIncumbent):
            run_on_circles(incumbent, begin, effort.threads, effort.seed, tick)
        else:
            run(incumbent, begin, effort.threads, effort.seed, tick, prove)

    def _repair(self, schedules: Array, clock: Clock) -> None:
        programs = list(repairs(self._instance, self._terms, self._incumbent.model, schedules))
        for index, program in enumerate(programs):
            share = max(self._times.for_one_repair, 1 / (len(programs) - index))
            best = type(self._incumbent)(program, clock.share(share).deadline, self._effort.params)
            best.model.take_scales(self._incumbent.model)
            try:
                self._run(best, schedules)
            finally:
                if best.schedules is not None:
                    self._calm.append(schedules := best.schedules)
                    self._incumbent.offer(schedules)
            if self._incumbent.proved or not clock.left():
                return

    def _settle(self, ties: Ties | CircleTies, clock: Clock) -> None:
        ties.settle(criteria_of(self._instance, self._terms, self._program), clock)

    @property
    def _is_infeasible(self) -> bool:
        return bool(self._incumbent.hopeless) or self._incumbent.bound == math.inf

    def _explain(self, clock: Clock) -> None:
        """Find why there is no roster. Each step leaves a true answer, should the time run out."""
        instance, hopeless = self._instance, sorted(self._incumbent.hopeless)
        names = [instance.staff[person].id for person in hopeless]
        found = [Conflict(no_schedule(name), person=name) for name in names]
        self._conflicts = found = found + shortages(instance, self._program)
        if not found:
            limit = clock.share(self._times.for_narrowing)
            refuter = refutes_on_circles if self._repeats else refutes
            found.append(conflict_in(instance, self._program, limit, self._effort.params, refuter))
        reasons = Reasons(instance, self._terms, self._program)
        for at, person in enumerate(hopeless):
            found[at] = replace(found[at], message=reasons.headline(person, clock))
        for at, person in enumerate(hopeless):
            causes = reasons.causes(person, clock)
            if clock.left():
                found[at] = replace(found[at], causes=causes)

    def _tick(self) -> None:
        if self._effort.progress:
            objective, bound = plain(self._incumbent.objective), self._incumbent.best_bound
            seconds = time.monotonic() - self.statistics.started
            self._effort.progress(Progress(seconds=seconds, objective=objective, bound=bound))

    def verdict(self) -> Result:
        instance, terms, incumbent = self._instance, self._terms, self._incumbent
        if self._ties:
            self._calm.insert(0, self._ties.schedules)
            with self.statistics.part("tie-break"):
                incumbent.offer(self._ties.schedules)
        # The claims are read before the roster, which a thread that is still running may improve.
        is_proved, bound = incumbent.proved, incumbent.best_bound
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
        """The incumbent, unless a roster that moves fewer cells is as good."""
        incumbent = self._incumbent
        assert incumbent.schedules is not None
        as_good = (r for r in self._calm if is_no_worse(incumbent.cost(r), incumbent.objective))
        return next(as_good, incumbent.schedules)
