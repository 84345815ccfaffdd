"""The compact MIP beside the search, which it outdoes on small wards with many kinds of rule."""

import math

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._program import LinearRow, Program, Shares
from nchange.roster._search.counters import counters_of
from nchange.roster._search.incumbent import Incumbent
from nchange.roster._search.pricer import domains_of
from nchange.roster._solve.clock import Clock
from nchange.roster._solve.formulation import Formulation, columns_per_day
from nchange.roster._solve.narrowing import Constraint, OwnRule, hard_constraints, with_only

_SMALL = 12_000  # Columns. With more, column generation is the quicker way to a proof.
_LARGEST = 150_000  # Columns. With more, HiGHS's presolve alone would overrun its time.
_TURN = 8.0  # Seconds, or a third of the time, after which the search has the thread back.
_GLANCE = 1.0  # Seconds for a relaxation of a large ward.
_TOLERANCE = 1e-6  # By which a bound of HiGHS may be too high; its own is the same.


def prove(incumbent: Incumbent) -> None:
    """Solve a small ward. Of a large one with no roster yet, ask only whether it has the staff."""
    program, clock = incumbent.program, Clock(incumbent.deadline, incumbent.over)
    if is_small(program):
        _solve(incumbent, clock.share(1 / 3).within(_TURN))
        if incumbent.rows is None:
            _solve(incumbent, clock.share(1 / 2))
    elif incumbent.rows is None:
        hard = hard_constraints(program)
        for level in (1, 2):
            relaxed = [each for each in hard if difficulty(program, each) <= level]
            if refutes(program, relaxed, clock.share(1 / 10).within(_GLANCE)):
                incumbent.raise_bound(math.inf)


def is_small(program: Program) -> bool:
    people, days, _ = program.costs.shape
    columns = (columns_per_day(program, person) for person in range(people))
    return program.costs.size <= _SMALL and days * sum(columns) <= _SMALL


def _solve(incumbent: Incumbent, clock: Clock) -> None:
    formulation = Formulation(domains_of(incumbent.program))

    def offer(solution: Array) -> None:
        incumbent.offer(formulation.rows(solution))

    def raise_bound(bound: float) -> None:
        if (floor := bound - _TOLERANCE * (1 + abs(bound) / 1000)) <= incumbent.objective:
            incumbent.raise_bound(floor)

    solution, bound = formulation.mip.minimise(
        formulation.post(incumbent.program)[0],
        clock,
        start=None if incumbent.rows is None else formulation.start(incumbent.rows),
        on_solution=offer,
        on_bound=raise_bound,
    )
    if solution is not None:
        offer(solution)
    if math.isclose(bound, incumbent.objective, rel_tol=1e-12, abs_tol=1e-9):
        incumbent.raise_bound(incumbent.objective)  # Both are infinite where there is no roster.
    raise_bound(bound)


def difficulty(program: Program, constraint: Constraint) -> int:
    """1 for a constraint on one day's cells, 2 for a plain sum over days, and 3 for a sequence."""
    if isinstance(constraint, OwnRule):
        counters = counters_of(constraint.rule, program.values, program.costs.shape[1])
        return 2 + any(len(a.final) > 1 for counter in counters for a, _ in counter.terms)
    return 2 if isinstance(constraint, Shares) else 1


def refutes(program: Program, constraints: list[Constraint], clock: Clock) -> bool:
    """Whether the MIP proves in the time that no roster meets these constraints."""
    if not clock.left():
        return False
    program = with_only(program, constraints)
    domains = domains_of(program)
    looked_at = np.zeros(domains.shape[:2], bool)
    looked_at[[person for person, rules in enumerate(program.rules) if rules]] = True
    for each in constraints:
        if isinstance(each, Shares):
            looked_at[list(each.people)] = True
        elif isinstance(each, LinearRow):
            for cells in each.terms:
                looked_at[list(cells.people), each.day - cells.lag] = True
    first_values = np.arange(domains.shape[2]) == domains.argmax(axis=2)[..., None]
    domains &= looked_at[..., None] | first_values
    days = looked_at.sum(axis=1).tolist()
    if sum(days[p] * columns_per_day(program, p) for p in range(len(days))) > _LARGEST:
        return False
    formulation = Formulation(domains)
    return formulation.mip.minimise(formulation.post(program)[0], clock).bound == math.inf
