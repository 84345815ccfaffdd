"""The compact MIP beside the search, which it outdoes on small wards with many kinds of rule."""

import math

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import hard_constraints
from nchange.roster._solver.conflicts.refutation import (
    ONE_DAY,
    SUM,
    difficulty,
    fewest_misses,
    is_refuted,
    refutes,
)
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip.formulation import Formulation, columns_per_day
from nchange.roster._solver.pricing.pricer import domains_of

_SMALL = 7_500  # Columns. With more, column generation is the quicker way to a proof.
_TURN = 6.0  # Seconds, or a third of the time, after which the search has the thread back.
_TOLERANCE = 1e-6  # By which a bound of HiGHS may be too high; its own is the same.


def prove(incumbent: Incumbent) -> None:
    """Solve a small ward. Of a large one with no roster yet, ask only whether it has any."""
    program, clock = incumbent.program, Clock(incumbent.deadline, incumbent.over)
    if is_small(program):
        _solve(incumbent, clock.share(1 / 3).within(_TURN))
        if incumbent.schedules is None:
            _solve(incumbent, clock.share(1 / 2))
    elif incumbent.schedules is None:
        _seek_refutation(incumbent, clock)


def _seek_refutation(incumbent: Incumbent, clock: Clock) -> None:
    """The search weights the hard rules between people, so it cannot prove that they conflict."""
    program, hard = incumbent.program, hard_constraints(incumbent.program)
    for level in ONE_DAY, SUM:
        easier = [each for each in hard if difficulty(program, each) <= level]
        if incumbent.schedules is None and refutes(
            program, easier, clock.share(1 / 5).within(_TURN)
        ):
            incumbent.raise_bound(math.inf)
    misses = fewest_misses(
        program, hard, clock.share(1 / 3), lambda: incumbent.schedules is not None
    )
    if misses.schedules is not None and misses.objective == 0:
        incumbent.offer(misses.schedules)
    elif is_refuted(misses):
        incumbent.raise_bound(math.inf)


def is_small(program: Program) -> bool:
    people, days, _ = program.costs.shape
    columns = (columns_per_day(program, person) for person in range(people))
    return program.costs.size <= _SMALL and days * sum(columns) <= _SMALL


def _solve(incumbent: Incumbent, clock: Clock) -> None:
    formulation = Formulation(domains_of(incumbent.program))

    def offer(solution: Array) -> None:
        incumbent.offer(formulation.schedules(solution))

    def raise_bound(bound: float) -> None:
        if (lower_bound := bound - _TOLERANCE * (1 + abs(bound) / 1000)) <= incumbent.objective:
            incumbent.raise_bound(lower_bound)

    solution, bound = formulation.mip.minimise(
        formulation.post(incumbent.program)[0],
        clock,
        start=None if incumbent.schedules is None else formulation.start(incumbent.schedules),
        on_solution=offer,
        on_bound=raise_bound,
    )
    if solution is not None:
        offer(solution)
    if math.isclose(bound, incumbent.objective, rel_tol=1e-12, abs_tol=1e-9):
        incumbent.raise_bound(incumbent.objective)  # Both are infinite where there is no roster.
    raise_bound(bound)
