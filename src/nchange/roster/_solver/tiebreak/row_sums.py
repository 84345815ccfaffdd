"""The sums of a program's linear rows on one roster, and after changes to blocks of days."""

from collections import Counter, defaultdict
from functools import cache

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Program


class RowSums:
    """The rows are laid out by day, and by their place among that day's rows."""

    def __init__(self, program: Program, rows: Array) -> None:
        people, days, values = program.costs.shape
        shape = days, max(Counter(row.day for row in program.rows).values())
        lags = 1 + max((cells.lag for row in program.rows for cells in row.terms), default=0)
        self._bounds = np.full((4, *shape), np.inf)
        """Least, most, and the weights under and over them."""
        self._bounds[0] = -np.inf
        entries, places = defaultdict[frozenset[int], list[tuple[int, ...]]](list), [0] * days
        for day, terms, *bounds, _ in program.rows:
            for table, number in zip(self._bounds, bounds, strict=True):
                if number is not None:
                    table[day, places[day]] = number
            for group, counted, coefficient, lag in terms:
                entries[group] += [(lag, day, v, places[day], coefficient) for v in counted]
            places[day] += 1

        @cache
        def coefficients(groups: tuple[frozenset[int], ...]) -> Array:
            table = np.zeros((lags, days, values, shape[1]), np.int16)
            found = np.array([entry for group in groups for entry in entries[group]], int)
            *index, coefficient = found.reshape(-1, 5).T
            np.add.at(table, tuple(index), coefficient)
            return table

        self._coefficients = [
            coefficients(tuple(group for group in entries if person in group))
            for person in range(people)
        ]
        self._lags, self._days = np.arange(lags)[:, None], np.arange(days)
        self._sums = self._counted(np.arange(people), rows).sum(axis=0)

    def cost(self) -> float:
        return float(_costs(self._sums, *self._bounds).sum())

    def costs_around(
        self, people: Array, old: Array, other: Array, blocks: Mask
    ) -> tuple[float, Array]:
        """What the rows that could change cost now, and with `other` on each set of days."""
        shifts = self._counted(people, other) - self._counted(people, old)
        day, place = np.nonzero(shifts.any(axis=0))
        sums, bounds = self._sums[day, place], self._bounds[:, day, place]
        after = sums + (blocks[:, day - self._lags] * shifts[:, day, place]).sum(axis=1)
        return _costs(sums, *bounds).sum(), _costs(after, *bounds).sum(axis=1)

    def change(self, people: Array, old: Array, new: Array) -> None:
        self._sums += (self._counted(people, new) - self._counted(people, old)).sum(axis=0)

    def _counted(self, people: Array, rows: Array) -> Array:
        """By lag, day and place, what these people's rows add."""
        counted = np.zeros((len(self._lags), *self._bounds.shape[1:]), int)
        for person, row in zip(people, rows, strict=True):
            taken = row[self._days - self._lags]
            counted += self._coefficients[person][self._lags, self._days, taken]
        return counted


def _costs(sums: Array, least: Array, most: Array, under: Array, over: Array) -> Array:
    return charged(np.maximum(least - sums, 0), under) + charged(np.maximum(sums - most, 0), over)


def charged(misses: Array, weights: Array | float) -> Array:
    """No miss costs nothing, even where the weight is infinite."""
    costs: Array = misses * np.where(misses > 0, weights, 0)
    return costs
