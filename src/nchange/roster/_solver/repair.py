"""Mending: searches that keep near a given roster.

They come before the free search, which moves more cells than any tie-break could move back. Each
move has a small price. In a large ward, only the days around the trouble are freed at first, in
ever wider windows (fix and optimise: Helber and Sahling, 2010).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._compile import Terms, decode
from nchange.roster._instance import Instance
from nchange.roster._judge.report import Report
from nchange.roster._program import Program, Restriction, Source
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.tiebreak.criteria import moved
from nchange.roster._solver.tiebreak.fix_and_optimise import rows_touched
from nchange.roster._solver.verdict import judged

_KEPT = Source("start", "as it was")


@dataclass(frozen=True)
class RepairParams:
    first_reach: float = 3
    """The days freed on either side of the trouble: enough to move a run and its rest."""
    widest: float = 3 / 4
    """The most that is freed, as a part of all cells. More is hardly quicker than the whole."""
    whole_cells: int = 1600
    """A ward with no more is mended sooner as a whole than window by window, unless it repeats."""
    move_price: float = 1 / 32
    """In smallest weights. It is low enough to leave nearly the best penalty."""
    window_move_price: float = 1
    """In a window. The higher price keeps the LP near a roster, and so quick."""


def repairs(
    instance: Instance, terms: Terms, model: SearchModel, start: Array
) -> Iterator[Program]:
    """Programs to search in turn, each freer than the last, and none as free as the ward's own."""
    program, params = model.program, model.params[RepairParams]

    def priced(part: float) -> Program:
        price = 0 if terms.move_cost else part * model.smallest_weight
        return replace(program, costs=program.costs + price * moved(program, start))

    if start.size > params.whole_cells or program.successor is not None:
        report = judged(instance, terms, decode(instance, terms, start))[0]
        for free in _around_trouble(instance, report, model):
            yield _within(priced(params.window_move_price), start, free)
    if not terms.move_cost:
        yield priced(params.move_price)


def _around_trouble(instance: Instance, report: Report, model: SearchModel) -> Iterator[Mask]:
    """Ever more cells to free, around the broken hard rules, or else around the dear misses."""
    params, days, dear = model.params[RepairParams], len(model.days), model.largest_weight
    number = {person.id: at for at, person in enumerate(instance.staff)}
    kept, broken = instance.days - days, report.broken
    trouble = [each.day for each in broken] or [c.day for c in report.charges if c.penalty >= dear]
    centres = np.unique([day - kept for day in trouble if day is not None and day >= kept])
    distance = abs(np.arange(days)[:, None] - centres).min(axis=1, initial=days)
    whole_schedules = np.zeros((len(number), 1), bool)
    whole_schedules[
        [number[each.person] for each in broken if each.person and each.day is None]
    ] = True
    reach = params.first_reach
    while len(centres) and (free := whole_schedules | (distance <= reach)).mean() < params.widest:
        yield free
        reach *= 2


def _within(program: Program, start: Array, free: Mask) -> Program:
    """The program with every cell that is not free fixed as it is in `start`."""
    kept = (
        Restriction(person, frozenset(days.tolist()), frozenset([value]), _KEPT)
        for person, schedule in enumerate(start)
        for value in set(schedule.tolist())
        if len(days := np.flatnonzero((schedule == value) & ~free[person]))
    )
    restrictions = (*program.restrictions, *kept)
    return replace(program, restrictions=restrictions, rows=rows_touched(program, free))
