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

LINK, GROUP, COEFFICIENT = range(3)
"""The columns of `Links.entries`."""

_Hinge = tuple[int, float | None, float | None]
"""An activity, and the weight of each unit under it and over it."""


class Links(NamedTuple):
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


def links_of(program: Program, hard_weight: float) -> Links:
    people, days, values = program.costs.shape
    hinges: dict[tuple[int, tuple[Cells, ...]], list[_Hinge]] = {}
    for row in program.rows:
        for hinge in _hinges(row):
            hinges.setdefault((row.day, row.terms), []).append(hinge)

    groups: dict[frozenset[int], int] = {}
    found = [
        ((day - lag) * values + value, link, groups.setdefault(group, len(groups)), coefficient)
        for link, (day, terms) in enumerate(hinges)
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
    for link, own in enumerate(hinges.values()):
        places = sorted({knot for knot, *_ in own})
        knots[link] = places + places[-1:] * (width - len(places))
        for knot, below, above in own:
            under[link, places.index(knot)] += hard_weight if below is None else below
            over[link, places.index(knot)] += hard_weight if above is None else above
            if below is None:
                hard[link, 0] = max(hard[link, 0], knot)
            if above is None:
                hard[link, 1] = min(hard[link, 1], knot)
    slopes = np.zeros((len(hinges), width + 1))
    slopes[:, :-1] += under[:, ::-1].cumsum(axis=1)[:, ::-1]
    slopes[:, 1:] -= over.cumsum(axis=1)
    starts = table[:, 0].searchsorted(np.arange(days * values + 1))
    spans = [(day - max((t.lag for t in terms), default=0), day) for day, terms in hinges]
    read = np.array(spans, int).reshape(-1, 2)
    return Links(starts, table[:, 1:].copy(), members, read, knots, under, over, slopes, hard)


def _hinges(row: LinearRow) -> Iterator[_Hinge]:
    may_be_negative = any(term.coefficient < 0 for term in row.terms)
    if row.least is not None and row.under != 0 and (row.least > 0 or may_be_negative):
        yield row.least, row.under, 0
    if row.most is not None and row.over != 0:
        yield row.most, 0, row.over


@loop
def count(links: Links, person: int, row: Array, times: float, activity: Array) -> None:
    """Add a person's row to the activities, so many times."""
    values = (len(links.starts) - 1) // len(row)
    for day in range(len(row)):
        cell = day * values + row[day]
        for entry in range(links.starts[cell], links.starts[cell + 1]):
            if links.members[person, links.entries[entry, GROUP]]:
                activity[links.entries[entry, LINK]] += times * links.entries[entry, COEFFICIENT]


@loop
def priced(links: Links, person: int, prices: Array, costs: Array) -> None:
    """Lower a person's costs by what each cell earns at these prices."""
    days, values = costs.shape
    for day in range(days):
        for value in range(values):
            cell = day * values + value
            for entry in range(links.starts[cell], links.starts[cell + 1]):
                if links.members[person, links.entries[entry, GROUP]]:
                    link, times = links.entries[entry, LINK], links.entries[entry, COEFFICIENT]
                    costs[day, value] -= times * prices[link]


@inline
def price_at(links: Links, link: int, price: float, rho: float, activity: float) -> float:
    """The price, moved by `rho` for each unit that is lacking, as far as the slopes allow."""
    moved = float(links.slopes[link, 0])
    for knot in range(links.knots.shape[1]):
        pulled = price + rho * (links.knots[link, knot] - activity)
        moved = min(moved, max(pulled, links.slopes[link, knot + 1]))
    return moved


@loop
def move_prices(links: Links, activity: Array, prices: Array, step: float) -> None:
    for link in range(len(prices)):
        prices[link] = price_at(links, link, prices[link], step, activity[link])


@loop
def judge(links: Links, activity: Array) -> tuple[float, bool]:
    """The penalty, and whether every hard bound holds."""
    penalty, holds = 0.0, True
    for link, own in enumerate(activity):
        holds &= links.hard[link, 0] <= own <= links.hard[link, 1]
        for knot in range(links.knots.shape[1]):
            lack = links.knots[link, knot] - own
            penalty += max(lack * links.under[link, knot], -lack * links.over[link, knot])
    return penalty, holds


def coefficients(links: Links) -> Array:
    """For each person and link, what one of their cells adds to it."""
    table = np.zeros((len(links.members), len(links.days)), np.int8)
    for own, groups in zip(table, links.members, strict=True):
        entries = links.entries[groups[links.entries[:, GROUP]]]
        own[entries[:, LINK]] = entries[:, COEFFICIENT]
    return table


def penalties(links: Links, activities: Array) -> Array:
    """For each link, at each of its row of activities."""
    lack = links.knots[:, None] - activities[..., None]
    each: Array = np.maximum(lack * links.under[:, None], -lack * links.over[:, None]).sum(axis=2)
    return each
