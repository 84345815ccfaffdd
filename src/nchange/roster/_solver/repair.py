"""Mending near the trouble first. No tie-break could undo the moves of a free search."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._compile import Terms, decode
from nchange.roster._instance import Instance
from nchange.roster._judge.report import Report
from nchange.roster._program import Program, Restriction, Source
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.tiebreak.criteria import moved
from nchange.roster._solver.tiebreak.parts import rows_touched
from nchange.roster._solver.verdict import judged

_FIRST_REACH = 3  # Days on either side of the trouble: enough to move a run and its rest.
_WIDEST = 3 / 4  # Of the cells. A larger part is hardly quicker than the whole.
_PRICES = 1, 1 / 4
"""Of a move, against the smallest weight. The first keeps the LP near a roster, and so quick."""

_KEPT = Source("start", "as it was")


def repairs(
    instance: Instance, terms: Terms, model: SearchModel, start: Array
) -> Iterator[Program]:
    """Programs to search in turn, each freer than the last, and none as free as the ward's own.

    Where moves cost nothing, they have a small price.
    """
    program, report = model.program, judged(instance, terms, decode(instance, terms, start))[0]
    prices = () if terms.move_cost else [price * model.smallest_weight for price in _PRICES]
    priced = [replace(program, costs=program.costs + p * moved(program, start)) for p in prices]
    for free in _around_trouble(instance, report, start.shape[1], model.largest_weight):
        yield _within(priced[0] if priced else program, start, free)
    yield from priced


def _around_trouble(instance: Instance, report: Report, days: int, dear: float) -> Iterator[Mask]:
    """Ever wider parts of the last so many days, around what is broken, or else what is dear."""
    number = {person.id: at for at, person in enumerate(instance.staff)}
    kept, broken = instance.days - days, report.broken
    trouble = [each.day for each in broken] or [c.day for c in report.charges if c.penalty >= dear]
    centres = np.unique([day - kept for day in trouble if day is not None and day >= kept])
    distance = abs(np.arange(days)[:, None] - centres).min(axis=1, initial=days)
    whole_schedules = np.zeros((len(number), 1), bool)
    whole_schedules[
        [number[each.person] for each in broken if each.person and each.day is None]
    ] = True
    reach = _FIRST_REACH
    while len(centres) and (free := whole_schedules | (distance <= reach)).mean() < _WIDEST:
        yield free
        reach *= 2


def _within(program: Program, start: Array, free: Mask) -> Program:
    kept = (
        Restriction(person, frozenset(days.tolist()), frozenset([value]), _KEPT)
        for person, schedule in enumerate(start)
        for value in set(schedule.tolist())
        if len(days := np.flatnonzero((schedule == value) & ~free[person]))
    )
    restrictions = (*program.restrictions, *kept)
    return replace(program, restrictions=restrictions, rows=rows_touched(program, free))
