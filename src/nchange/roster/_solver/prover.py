"""The compact MIP as a part of the search.

It proves small wards with many kinds of rule sooner than branch and price does, and it can prove
that hard coupling constraints conflict, which the rest of the search only penalises.
"""

import math
from dataclasses import dataclass
from itertools import accumulate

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
from nchange.roster._solver.counters import domains_of
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip.formulation import Formulation, columns_per_day
from nchange.roster._solver.mip.highs import safe_bound
from nchange.roster._solver.params import DEFAULTS, SolveParams


@dataclass(frozen=True)
class ProverParams:
    small: float = 7_500
    """Columns. With more, column generation is the quicker way to a proof."""
    turn: float = 6
    """Seconds for one attempt. A proof that takes longer seldom comes, so the search goes on."""
    first_attempt: float = 1 / 3
    """Of the time left, at most, so that under a short limit the search keeps most of it."""
    second_attempt: float = 1 / 2
    """Of the time left, where there is still no roster: the MIP is then the best hope."""
    easy_refutation: float = 1 / 5
    """Of the time left, for the easier constraints alone. They refute at once or not at all."""


def prove(incumbent: Incumbent) -> None:
    """Solve a small ward. Of a large one with no roster yet, ask only whether it has any."""
    program, clock = incumbent.program, Clock(incumbent.deadline, incumbent.over)
    own = incumbent.params[ProverParams]
    if is_small(program, incumbent.params):
        _solve(incumbent, clock.share(own.first_attempt).within(own.turn))
        if incumbent.schedules is None:
            _solve(incumbent, clock.share(own.second_attempt))
    elif incumbent.schedules is None:
        _seek_refutation(incumbent, clock)


def _seek_refutation(incumbent: Incumbent, clock: Clock) -> None:
    """Try the easier hard constraints alone, and then minimise the misses of them all."""
    program, params = incumbent.program, incumbent.params
    hard, own = hard_constraints(program), params[ProverParams]

    def has_roster() -> bool:
        return incumbent.schedules is not None

    for level in ONE_DAY, SUM:
        easier = [each for each in hard if difficulty(program, each) <= level]
        turn = clock.share(own.easy_refutation).within(own.turn)
        if not has_roster() and refutes(program, easier, turn, params):
            incumbent.raise_bound(math.inf)
    misses = fewest_misses(program, hard, clock.share(own.first_attempt), has_roster, params)
    if misses.schedules is not None and misses.objective == 0:
        incumbent.offer(misses.schedules)
    elif is_refuted(misses):
        incumbent.raise_bound(math.inf)


def is_small(program: Program, params: SolveParams = DEFAULTS) -> bool:
    small = params[ProverParams].small
    people, days, _ = program.costs.shape
    so_far = accumulate(columns_per_day(program, person) for person in range(people))
    return program.costs.size <= small and all(days * columns <= small for columns in so_far)


def _solve(incumbent: Incumbent, clock: Clock) -> None:
    formulation = Formulation(domains_of(incumbent.program), incumbent.params)
    solve_whole(incumbent, formulation, clock)


def solve_whole(incumbent: Incumbent, formulation: Formulation, clock: Clock) -> None:
    """Give the incumbent each roster and bound that HiGHS finds for its program."""

    def offer(solution: Array) -> None:
        incumbent.offer(formulation.schedules(solution))

    def raise_bound(bound: float) -> None:
        if (lower_bound := safe_bound(bound)) <= incumbent.objective:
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
