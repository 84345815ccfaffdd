"""An automaton as one unit of flow through its unrolled graph (Côté, Gendron and Rousseau, 2011).

The LP of one such flow has integral vertices, so only the cells need be integer. On a circle the
flow is closed: what arrives after the last day leaves on the first.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange.roster._solver.mip.bundles import Bundle
from nchange.roster._solver.mip.highs import ONE, Mip, Sum, sum_of, total

ABSENT = -1
"""In place of a cell's column: the person may not take this value on this day."""


class DatedSum(NamedTuple):
    """A sum, with the day on which each of its terms lands."""

    days: Array
    terms: Sum

    def on(self, days: Mask) -> "DatedSum":
        kept = days[self.days]
        return DatedSum(
            self.days[kept], Sum(self.terms.columns[kept], self.terms.coefficients[kept])
        )


def joined(parts: list[DatedSum]) -> DatedSum:
    days = np.concatenate([np.zeros(0, int), *(part.days for part in parts)])
    return DatedSum(days, total(part.terms for part in parts))


def post_flow(mip: Mip, bundle: Bundle, cells: Array, *, closed: bool = False) -> list[DatedSum]:
    """Require that the bundle's members accept a schedule, and give what each of them adds.

    `cells` has the schedule's columns, by day and value.
    """
    (states, classes), days = bundle.target.shape, len(cells)
    cell_day, value = np.nonzero(cells != ABSENT)
    cell, cell_class = cells[cell_day, value], bundle.class_of[value]
    if bundle.is_plain_sum:
        mip.require(sum_of(cell[bundle.target[0, cell_class] == NEVER]), 0, 0)
        return [_amounts(cell_day, cell, add) for add in bundle.add[:, 0, cell_class]]

    allowed = np.zeros((len(cells), classes), bool)
    allowed[cell_day, cell_class] = True
    day, source, read = np.nonzero(_useful_arcs(bundle, allowed, closed))
    target, arc = bundle.target[source, read], np.full(len(day), ONE)
    is_open = np.bincount(day, minlength=len(cells))[day] > 1
    arc[is_open] = mip.columns(int(is_open.sum()))
    # The arcs that read a class carry as much as its cells.
    keys = np.concatenate([day * classes + read, cell_day * classes + cell_class])
    mip.require_zeros(keys, total([sum_of(arc), sum_of(cell, -1)]))
    # What arrives in a state leaves it on the next day.
    arrives, leaves = (day < days - 1) | closed, (day > 0) | closed
    heads, tails = (day + 1) % days * states + target, day * states + source
    keys = np.concatenate([heads[arrives], tails[leaves]])
    mip.require_zeros(keys, total([sum_of(arc[arrives]), sum_of(arc[leaves], -1)]))
    adds = bundle.add[:, source, read] + ~arrives * bundle.final[:, target]
    return [_amounts(day, arc, add) for add in adds]


def _amounts(days: Array, columns: Array, amounts: Array) -> DatedSum:
    adds = amounts != 0
    return DatedSum(days[adds], sum_of(columns[adds], amounts[adds]))


def _useful_arcs(bundle: Bundle, allowed: Mask, closed: bool) -> Mask:
    """By day, state and class: False where the step lies on no accepted walk."""
    target = bundle.target
    arcs: Mask = allowed[:, None] & (target != NEVER)
    laps = 2 if closed else 1  # The first lap finds the states in which the last day can end.
    reached = (np.arange(len(target)) == 0) | closed
    for layer in laps * list(arcs):
        layer &= reached[:, None]
        reached[:] = False
        reached[target[layer]] = True
    leads_on = np.all(bundle.final != NEVER, axis=0)
    for layer in laps * list(arcs[::-1]):
        layer &= leads_on[target]
        leads_on = np.any(layer, axis=1)
    return arcs
