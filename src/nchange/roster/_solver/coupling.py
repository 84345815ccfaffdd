"""The coupling constraints: the linear rows that span several people, as arrays for the kernels.

Without them each person could be planned alone (Dantzig and Wolfe, 1960). Rows on the same sum
become one constraint, whose *activity* is that sum. Its penalty is convex and piecewise linear,
with a steep slope in place of each hard bound. Its *price*, or multiplier, is what one more unit of
activity is worth.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.runtime.jit import inline, kernel, loop
from nchange.roster._program import Cells, LinearRow, Program

CONSTRAINT, GROUP, COEFFICIENT = range(3)
"""The columns of `Couplings.entries`."""

_Hinge = tuple[int, float | None, float | None]
"""An activity, and the weight of each unit under it and over it."""


class Couplings(NamedTuple):
    """All the coupling constraints of a program.

    Attributes:
        starts, entries: By cell, which is day × values + value: the constraints that count it, and
            for which group of people.
        members: For each person and group, whether they are in it.
        days: For each constraint, the first day that it reads and the last.
        knots: For each constraint, the activities at which its slope changes, in order.
        under, over: For each constraint and knot, the weight of each unit on either side.
        slopes: For each constraint, the price below its first knot, and then above each knot.
        hard: For each constraint, its least and its most.
    """

    starts: Array
    entries: Array
    members: Array
    days: Array
    knots: Array
    under: Array
    over: Array
    slopes: Array
    hard: Array


def couplings_of(program: Program, hard_weight: float) -> Couplings:
    people, days, values = program.costs.shape
    hinges: dict[tuple[int, tuple[Cells, ...]], list[_Hinge]] = {}
    for row in program.rows:
        for hinge in _hinges(row):
            hinges.setdefault((row.day, row.terms), []).append(hinge)

    groups: dict[frozenset[int], int] = {}
    found = [
        ((day - lag) * values + value, at, groups.setdefault(group, len(groups)), coefficient)
        for at, (day, terms) in enumerate(hinges)
        for group, listed, coefficient, lag in terms
        for value in listed
    ]
    table = np.array(sorted(found), np.int64).reshape(-1, 4)
    members = np.zeros((people, len(groups)), bool)
    for group, index in groups.items():
        members[list(group), index] = True

    width = max((len({knot for knot, *_ in own}) for own in hinges.values()), default=1)
    knots, under, over = np.zeros((3, len(hinges), width))
    hard = np.tile([-np.inf, np.inf], (len(hinges), 1))
    for at, own in enumerate(hinges.values()):
        places = sorted({knot for knot, *_ in own})
        knots[at] = places + places[-1:] * (width - len(places))
        for knot, below, above in own:
            under[at, places.index(knot)] += hard_weight if below is None else below
            over[at, places.index(knot)] += hard_weight if above is None else above
            if below is None:
                hard[at, 0] = max(hard[at, 0], knot)
            if above is None:
                hard[at, 1] = min(hard[at, 1], knot)
    slopes = np.zeros((len(hinges), width + 1))
    slopes[:, :-1] += under[:, ::-1].cumsum(axis=1)[:, ::-1]
    slopes[:, 1:] -= over.cumsum(axis=1)
    starts = table[:, 0].searchsorted(np.arange(days * values + 1))
    spans = [(day - max((t.lag for t in terms), default=0), day) for day, terms in hinges]
    read = np.array(spans, int).reshape(-1, 2)
    return Couplings(starts, table[:, 1:].copy(), members, read, knots, under, over, slopes, hard)


def _hinges(row: LinearRow) -> Iterator[_Hinge]:
    may_be_negative = any(term.coefficient < 0 for term in row.terms)
    if row.least is not None and row.under != 0 and (row.least > 0 or may_be_negative):
        yield row.least, row.under, 0
    if row.most is not None and row.over != 0:
        yield row.most, 0, row.over


@inline
def _count_cell(couplings: Couplings, person: int, cell: int, times: float, sums: Array) -> None:
    entries = couplings.entries
    for entry in range(couplings.starts[cell], couplings.starts[cell + 1]):
        if couplings.members[person, entries[entry, GROUP]]:
            sums[entries[entry, CONSTRAINT]] += times * entries[entry, COEFFICIENT]


@loop
def count(couplings: Couplings, person: int, schedule: Array, times: float, sums: Array) -> None:
    """Add a person's schedule, so many times, to each constraint's activity in `sums`."""
    values = (len(couplings.starts) - 1) // len(schedule)
    for day in range(len(schedule)):
        _count_cell(couplings, person, day * values + schedule[day], times, sums)


@loop
def priced(couplings: Couplings, person: int, prices: Array, costs: Array) -> None:
    """Lower a person's costs by what each cell earns at these prices."""
    (days, values), entries = costs.shape, couplings.entries
    for day in range(days):
        for value in range(values):
            cell = day * values + value
            for at in range(couplings.starts[cell], couplings.starts[cell + 1]):
                if couplings.members[person, entries[at, GROUP]]:
                    costs[day, value] -= entries[at, COEFFICIENT] * prices[entries[at, CONSTRAINT]]


@loop
def count_each(couplings: Couplings, people: Array, schedules: Array, sums: Array) -> None:
    for row in range(len(people)):
        count(couplings, people[row], schedules[row], 1.0, sums[row])


@loop
def priced_each(couplings: Couplings, people: Array, prices: Array, costs: Array) -> None:
    for row in range(len(people)):
        priced(couplings, people[row], prices, costs[row])


@inline
def price_at(couplings: Couplings, at: int, price: float, rho: float, activity: float) -> float:
    """Constraint `at`'s price, moved by `rho` for each unit lacking, as far as its slopes allow."""
    moved = float(couplings.slopes[at, 0])
    for knot in range(couplings.knots.shape[1]):
        pulled = price + rho * (couplings.knots[at, knot] - activity)
        moved = min(moved, max(pulled, couplings.slopes[at, knot + 1]))
    return moved


@loop
def move_prices(couplings: Couplings, activity: Array, prices: Array, step: float) -> None:
    for at in range(len(prices)):
        prices[at] = price_at(couplings, at, prices[at], step, activity[at])


@inline
def _penalty(couplings: Couplings, at: int, activity: float) -> tuple[float, bool]:
    """One constraint's penalty, and whether its hard bounds hold."""
    penalty = 0.0
    for knot in range(couplings.knots.shape[1]):
        lack = couplings.knots[at, knot] - activity
        penalty += max(lack * couplings.under[at, knot], -lack * couplings.over[at, knot])
    return penalty, couplings.hard[at, 0] <= activity <= couplings.hard[at, 1]


@loop
def total_penalty(couplings: Couplings, activity: Array) -> tuple[float, bool]:
    """The penalty of all the constraints, and whether every hard bound holds."""
    total, all_hold = 0.0, True
    for at in range(len(activity)):
        penalty, holds = _penalty(couplings, at, activity[at])
        total, all_hold = total + penalty, all_hold and holds
    return total, all_hold


@kernel
def compare(couplings: Couplings, activity: Array, people: Array, old: Array, new: Array) -> Array:
    """For each of many moves, what the constraints that it touches cost before it, and after.

    `old` is by person and day, and `new` by person, move and day. A move that breaks a hard bound
    costs infinity.
    """
    starts, values = couplings.starts, (len(couplings.starts) - 1) // old.shape[1]
    costs, shift = np.zeros((2, new.shape[1])), np.zeros(len(activity))
    cells = np.empty(2 * old.size, np.int64)
    for move in range(new.shape[1] if len(activity) else 0):
        changed = 0
        for place, person in enumerate(people):
            for day in range(old.shape[1]):
                left, taken = day * values + old[place, day], day * values + new[place, move, day]
                if left != taken:
                    _count_cell(couplings, person, left, -1.0, shift)
                    _count_cell(couplings, person, taken, 1.0, shift)
                    cells[changed], cells[changed + 1], changed = left, taken, changed + 2
        for index in range(changed):
            for entry in range(starts[cells[index]], starts[cells[index] + 1]):
                at = couplings.entries[entry, CONSTRAINT]
                if shift[at]:
                    penalty, holds = _penalty(couplings, at, activity[at] + shift[at])
                    costs[0, move] += _penalty(couplings, at, activity[at])[0]
                    costs[1, move] += penalty if holds else np.inf
                    shift[at] = 0
    return costs


def coefficients(couplings: Couplings) -> Array:
    """For each person and constraint, what one of their cells adds to it."""
    table = np.zeros((len(couplings.members), len(couplings.days)), np.int8)
    for own, groups in zip(table, couplings.members, strict=True):
        entries = couplings.entries[groups[couplings.entries[:, GROUP]]]
        own[entries[:, CONSTRAINT]] = entries[:, COEFFICIENT]
    return table


def penalties(couplings: Couplings, activities: Array) -> Array:
    """Each constraint's penalty at each of several activities, both by constraint."""
    lack = couplings.knots[:, None] - activities[..., None]
    each = np.maximum(lack * couplings.under[:, None], -lack * couplings.over[:, None])
    return np.asarray(each.sum(axis=2))
