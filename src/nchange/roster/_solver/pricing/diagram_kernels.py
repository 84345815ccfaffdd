"""Pricing on decision diagrams, as kernels that other kernels can call."""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.diagrams.forest import Forest
from nchange._engine.diagrams.shortest_path import Workspace, shortest_path
from nchange._engine.runtime.jit import loop
from nchange.roster._solver.pricing.base import Columns


class Search(NamedTuple):
    """The diagrams, which read letters; each value's letter; and room for the letters' prices."""

    forest: Forest
    work: Workspace
    letter: Array
    prices: Array


@loop
def price_one(
    search: Search,
    person: int,
    costs: Array,
    terms: Array,
    cutoff: float,
    width: int,
    tries: int,
    columns: Columns,
    row: int,
) -> None:
    """Set one row of `columns`. A letter stands for the cheapest of its values on each day."""
    (days, values), prices, work = costs.shape, search.prices, search.work
    for day in range(days):
        for letter in range(prices.shape[1]):
            prices[day, letter] = np.inf
        for value in range(values):
            letter = search.letter[value]
            prices[day, letter] = min(prices[day, letter], costs[day, value])
    _, penalty, bound = shortest_path(
        search.forest, person, prices, terms, cutoff, width, tries, work
    )
    columns.penalties[row], columns.bounds[row] = penalty, bound
    if penalty < np.inf:
        for day in range(days):
            letter, value = work.path[day], 0
            while search.letter[value] != letter or costs[day, value] != prices[day, letter]:
                value += 1
            columns.schedules[row, day] = value
        for share in range(len(terms)):
            columns.counts[row, share] = max(0, work.totals[0, share])


@loop
def price_each(
    search: Search,
    people: Array,
    costs: Array,
    terms: Array,
    cutoffs: Array,
    width: int,
    tries: int,
    columns: Columns,
) -> None:
    for row in range(len(people)):
        price_one(
            search, people[row], costs[row], terms[row], cutoffs[row], width, tries, columns, row
        )
