"""Fix and optimise (Helber and Sahling, 2010): the MIP plans some cells again, for a tie-break."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import LinearRow, Program
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.counters import domains_of
from nchange.roster._solver.evaluator import precedes, value_of
from nchange.roster._solver.mip.formulation import Formulation

_SLACK = 1e-7  # HiGHS may let an earlier objective rise by this. Its roster is checked afterwards.


class Replanned(NamedTuple):
    """A roster, and whether it is proved that the cells that were free allow nothing better."""

    schedules: Array
    is_settled: bool


def replan(programs: Sequence[Program], schedules: Array, free: Mask, clock: Clock) -> Replanned:
    """Lower the last program's objective, and raise no earlier one. Only the `free` cells change.

    The first program has all the hard rules.
    """
    programs = [_touching(program, free) for program in programs]
    levels = [value_of(program, schedules) for program in programs]
    kept = schedules[..., None] == np.arange(len(programs[0].values))
    formulation = Formulation(np.where(free[..., None], domains_of(programs[0]), kept))
    objectives = formulation.post(*programs)
    for objective, level in zip(objectives[:-1], levels, strict=False):
        formulation.mip.require(objective, most=level + _SLACK)
    solution, bound = formulation.mip.minimise(
        objectives[-1], clock, start=formulation.start(schedules)
    )
    if solution is not None:
        found = formulation.schedules(solution)
        values = [value_of(program, found) for program in programs]
        if precedes(values, levels):
            schedules, levels = found.astype(schedules.dtype), values
    return Replanned(schedules, bound > levels[-1] - 0.5)


def _touching(program: Program, free: Mask) -> Program:
    """Without the rules whose cost the free cells cannot change."""
    rules = tuple(
        own if cells.any() else () for own, cells in zip(program.rules, free, strict=True)
    )
    return replace(program, rules=rules, rows=rows_touched(program, free))


def rows_touched(program: Program, free: Mask) -> tuple[LinearRow, ...]:
    days = set(np.nonzero(free)[1].tolist())
    return tuple(row for row in program.rows if any(row.day - t.lag in days for t in row.terms))
