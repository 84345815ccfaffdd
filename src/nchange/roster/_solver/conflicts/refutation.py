"""Proofs that no roster meets some hard constraints.

The compact MIP gives them where it is small. Otherwise the search minimises the misses of the
coupling constraints, as in the first phase of the simplex method, and a bound above 0 is a proof.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from nchange.roster._program import LinearRow, Program, Shares
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import Constraint, OwnRule, with_only
from nchange.roster._solver.counters import counters_of, domains_of
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip.formulation import Formulation, columns_per_day
from nchange.roster._solver.params import DEFAULTS, SolveParams
from nchange.roster._solver.portfolio import run

ONE_DAY, SUM, SEQUENCE = range(3)
"""What a constraint is about, from the easiest for the MIP to the hardest."""


@dataclass(frozen=True)
class RefutationParams:
    largest_mip: float = 30_000
    """Columns. With more, column generation is done before HiGHS's presolve is."""
    patience: float = 1 / 6
    """Of the time left, for one refutation while a conflict is narrowed. Dozens are needed."""


def difficulty(program: Program, constraint: Constraint) -> int:
    if isinstance(constraint, OwnRule):
        counters = counters_of(constraint.rule, program.values, program.costs.shape[1])
        return SEQUENCE if any(len(a.final) > 1 for c in counters for a, _ in c.terms) else SUM
    return SUM if isinstance(constraint, Shares) else ONE_DAY


def refutes(
    program: Program, constraints: list[Constraint], clock: Clock, params: SolveParams = DEFAULTS
) -> bool:
    """Whether it is proved in the time that no roster meets these constraints."""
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
    # A cell that no constraint reads is fixed, and so takes no column.
    first_values = np.arange(domains.shape[2]) == domains.argmax(axis=2)[..., None]
    domains &= looked_at[..., None] | first_values
    days = looked_at.sum(axis=1).tolist()
    columns = sum(days[p] * columns_per_day(program, p) for p in range(len(days)))
    if columns > params[RefutationParams].largest_mip:
        return is_refuted(fewest_misses(program, constraints, clock, params=params))
    formulation = Formulation(domains, params)
    return formulation.mip.minimise(formulation.post(program)[0], clock).bound == math.inf


def fewest_misses(
    program: Program,
    constraints: list[Constraint],
    clock: Clock,
    is_needless: Callable[[], bool] = lambda: False,
    params: SolveParams = DEFAULTS,
) -> Incumbent:
    """The search, with a cost of 1 for each miss of a constraint between people, and no other."""
    program = with_only(program, constraints)
    rows = tuple(row._replace(under=1, over=1) for row in program.rows)
    shares = tuple(replace(each, weight=1) for each in program.shares)
    misses = Incumbent(replace(program, rows=rows, shares=shares), clock.deadline, params)

    def tick() -> None:
        if is_needless() or is_refuted(misses) or not clock.left():
            misses.over.set()

    if clock.left() and not is_needless():
        run(misses, None, 1, 0, tick)
    return misses


def is_refuted(misses: Incumbent) -> bool:
    return misses.model.round_up(misses.bound) > 0
