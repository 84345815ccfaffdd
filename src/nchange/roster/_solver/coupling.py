"""The linear rows that link people, as arrays. Rows on the same sum become one link.

A link's *activity* is that sum. Its penalty is convex and piecewise linear, with a steep slope in
place of each hard bound, and its *price* is what one more unit of activity is worth.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.runtime.jit import inline, loop
from nchange.roster._program import Cells, LinearRow, Program

CONSTRAINT, GROUP, COEFFICIENT = range(3)
"""The columns of `Links.entries`."""

_Hinge = tuple[int, float | None, float | None]
"""An activity, and the weight of each unit under it and over it."""


class Couplings(NamedTuple):
    """All the links of a program.

    Attributes:
        starts, entries: By cell, which is day × values + value: the links that count it, and for
            which group of people.
        members: For each person and group, whether they are in it.
        days: For each link, the first day that it reads and the last.
        knots: For each link, the activities at which its slope changes, in order.
        under, over: For each link and knot, the weight of each unit on either side.
        slopes: For each link, the price below its first knot, and then above each knot.
        hard: For each link, its least and its most.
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
        (
            (day - lag) * values + value,
            constraint,
            groups.setdefault(group, len(groups)),
            coefficient,
        )
        for constraint, (day, terms) in enumerate(hinges)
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
    for constraint, own in enumerate(hinges.values()):
        places = sorted({knot for knot, *_ in own})
        knots[constraint] = places + places[-1:] * (width - len(places))
        for knot, below, above in own:
            under[constraint, places.index(knot)] += hard_weight if below is None else below
            over[constraint, places.index(knot)] += hard_weight if above is None else above
            if below is None:
                hard[constraint, 0] = max(hard[constraint, 0], knot)
            if above is None:
                hard[constraint, 1] = min(hard[constraint, 1], knot)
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


@loop
def count(
    couplings: Couplings, person: int, schedule: Array, times: float, activity: Array
) -> None:
    """Add a person's row to the activities, so many times."""
    values = (len(couplings.starts) - 1) // len(schedule)
    for day in range(len(schedule)):
        cell = day * values + schedule[day]
        for entry in range(couplings.starts[cell], couplings.starts[cell + 1]):
            if couplings.members[person, couplings.entries[entry, GROUP]]:
                activity[couplings.entries[entry, CONSTRAINT]] += (
                    times * couplings.entries[entry, COEFFICIENT]
                )


@loop
def priced(couplings: Couplings, person: int, prices: Array, costs: Array) -> None:
    """Lower a person's costs by what each cell earns at these prices."""
    days, values = costs.shape
    for day in range(days):
        for value in range(values):
            cell = day * values + value
            for entry in range(couplings.starts[cell], couplings.starts[cell + 1]):
                if couplings.members[person, couplings.entries[entry, GROUP]]:
                    constraint, times = (
                        couplings.entries[entry, CONSTRAINT],
                        couplings.entries[entry, COEFFICIENT],
                    )
                    costs[day, value] -= times * prices[constraint]


@inline
def price_at(
    couplings: Couplings, constraint: int, price: float, rho: float, activity: float
) -> float:
    """The price, moved by `rho` for each unit that is lacking, as far as the slopes allow."""
    moved = float(couplings.slopes[constraint, 0])
    for knot in range(couplings.knots.shape[1]):
        pulled = price + rho * (couplings.knots[constraint, knot] - activity)
        moved = min(moved, max(pulled, couplings.slopes[constraint, knot + 1]))
    return moved


@loop
def move_prices(couplings: Couplings, activity: Array, prices: Array, step: float) -> None:
    for constraint in range(len(prices)):
        prices[constraint] = price_at(
            couplings, constraint, prices[constraint], step, activity[constraint]
        )


@loop
def judge(couplings: Couplings, activity: Array) -> tuple[float, bool]:
    """The penalty, and whether every hard bound holds."""
    penalty, holds = 0.0, True
    for constraint, own in enumerate(activity):
        holds &= couplings.hard[constraint, 0] <= own <= couplings.hard[constraint, 1]
        for knot in range(couplings.knots.shape[1]):
            lack = couplings.knots[constraint, knot] - own
            penalty += max(
                lack * couplings.under[constraint, knot], -lack * couplings.over[constraint, knot]
            )
    return penalty, holds


def coefficients(couplings: Couplings) -> Array:
    """For each person and link, what one of their cells adds to it."""
    table = np.zeros((len(couplings.members), len(couplings.days)), np.int8)
    for own, groups in zip(table, couplings.members, strict=True):
        entries = couplings.entries[groups[couplings.entries[:, GROUP]]]
        own[entries[:, CONSTRAINT]] = entries[:, COEFFICIENT]
    return table


def penalties(couplings: Couplings, activities: Array) -> Array:
    """For each link, at each of its row of activities."""
    lack = couplings.knots[:, None] - activities[..., None]
    each: Array = np.maximum(lack * couplings.under[:, None], -lack * couplings.over[:, None]).sum(
        axis=2
    )
    return each
