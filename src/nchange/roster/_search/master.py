"""The master LP: each person takes a mix of the rows found so far, and the links' misses are paid.

A hard bound is only a steep slope here, so the LP always has a solution and is a relaxation.
"""

import highspy
import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.resources.network import Network
from nchange.roster._search import links
from nchange.roster._search.draft import Draft
from nchange.roster._search.incumbent import Incumbent

_PRIMAL, _DUAL = 4, 1
_SLICE = 0.1  # Seconds between looks at the clock, at first.
_LONGEST_SLICE = 1.0  # Each stop costs HiGHS a fresh factorisation.
_COLUMNS_PER_ROW = 3  # What is kept of the pool, once it has overgrown that by `_OVERGROWTH`.
_OVERGROWTH = 1.3


class Unsolved(Exception):
    """HiGHS gave up on the LP."""


class Master:
    """The LP for some people on some days; everything else stays as it is in `roster`.

    People are numbered here by their place in `people`. With `fair`, each is held to their shares
    of that roster's totals. Without, shares are left out, and the LP is a true relaxation.

    Attributes:
        costs: The ward's for these people, made infinite wherever the search rules a cell out.
        owner, rows, weights: For each column, whose it is, its row, and its share of the solution.
        prices, convexity: The duals of the links, and of each person's need for one row.
    """

    def __init__(
        self, incumbent: Incumbent, roster: Array, people: Array, days: Mask, *, fair: bool
    ) -> None:
        self.incumbent, self.people, self.start = incumbent, people, roster[people]
        ward, draft = incumbent.ward, Draft(incumbent.ward, roster)
        kept = self.start[:, :, None] == np.arange(ward.costs.shape[2])
        self.costs = np.where(kept | days[:, None], ward.costs[people], np.inf)
        self.networks: list[Network | None] = [
            draft.fair_network(person) if fair else None for person in people.tolist()
        ]
        first, last = ward.links.days.T
        self._links = free = np.flatnonzero(
            days[first] | (days.cumsum()[last] > days.cumsum()[first])
        )
        penalties = links.penalties(ward.links, draft.activity[:, None])
        self._constant = ward.program.offset + np.delete(penalties, free).sum()
        for person in people.tolist():
            links.count(ward.links, person, draft.rows[person], -1.0, draft.activity)
        self._room = ward.links.knots[free] - draft.activity[free, None]
        self._at_knots = links.penalties(ward.links, ward.links.knots)[free]

        self._lp = lp = highspy.Highs()
        lp.silent()
        for option, setting in {
            "presolve": "off",
            "simplex_scale_strategy": 0,
            "threads": 1,
        }.items():
            lp.setOptionValue(option, setting)
        sums = np.concatenate([self._room[:, 0], np.ones(len(people))])
        lp.addRows(len(sums), sums, sums, 0, [], [], [])
        lengths = np.diff(self._room, prepend=-np.inf, append=np.inf)
        row, piece = np.nonzero(lengths)
        signs, self._slacks = np.where(piece, -1.0, 1.0), len(row)
        costs = signs * ward.links.slopes[free[row], piece]
        self._add_columns(costs, lengths[row, piece], np.arange(len(row)), row, signs)

        self.owner, self.rows = np.zeros(0, int), self.start[:0]
        self.weights, self._reduced = np.zeros((2, 0))
        self.value, self.convexity = np.inf, np.zeros(len(people))
        self.prices, self._method = np.zeros(len(ward.links.days)), _PRIMAL
        self.add(np.arange(len(people)), self.start)

    def dual_value(self, prices: Array) -> float:
        """What the links add to the Lagrangian bound."""
        each = self._at_knots + prices[self._links, None] * self._room
        return float(self._constant + each.min(axis=1).sum())

    def add(self, owner: Array, rows: Array, below: float = np.inf) -> bool:
        """Add those of the rows whose reduced cost is below this. False if there are none."""
        ward, whole = self.incumbent.ward, np.zeros((len(rows), len(self.prices)))
        costs = np.zeros(len(rows))
        for index, (place, person) in enumerate(
            zip(owner, self.people[owner].tolist(), strict=True)
        ):
            links.count(ward.links, person, rows[index], 1.0, whole[index])
            costs[index] = ward.row_cost(person, rows[index], self.networks[place])
        wanted = costs - whole @ self.prices - self.convexity[owner] < below
        owner, rows = owner[wanted], rows[wanted]
        matrix = np.hstack(
            [whole[wanted][:, self._links], owner[:, None] == range(len(self.people))]
        )
        column, row = np.nonzero(matrix)
        starts = column.searchsorted(np.arange(len(rows)))
        self._add_columns(
            costs[wanted], np.full(len(rows), np.inf), starts, row, matrix[column, row]
        )
        self.owner, self.rows = np.concatenate([self.owner, owner]), np.vstack([self.rows, rows])
        self.weights, self._reduced = (
            np.concatenate([old, np.zeros(len(rows))]) for old in (self.weights, self._reduced)
        )
        return bool(len(rows))

    def _add_columns(
        self, costs: Array, most: Array, starts: Array, rows: Array, entries: Array
    ) -> None:
        places = starts.astype(np.int32), rows.astype(np.int32)
        self._lp.addCols(len(costs), costs, np.zeros(len(costs)), most, len(rows), *places, entries)

    def solve(self) -> None:
        lp, status = self._lp, highspy.HighsModelStatus
        lp.setOptionValue("simplex_strategy", self._method)
        seconds, self._method = _SLICE, _PRIMAL
        while True:
            seconds = min(seconds, self.incumbent.time_left())
            lp.setOptionValue("time_limit", lp.getRunTime() + seconds)
            lp.run()
            if lp.getModelStatus() != status.kTimeLimit:
                break
            seconds = min(2 * seconds, _LONGEST_SLICE)
        if lp.getModelStatus() != status.kOptimal:
            raise Unsolved
        solution, slopes = lp.getSolution(), self.incumbent.ward.links.slopes
        duals, prices = np.array(solution.row_dual), np.zeros_like(self.prices)
        prices[self._links], self.convexity = np.split(duals, [len(self._links)])
        self.prices = prices.clip(slopes[:, -1], slopes[:, 0])
        self.weights = np.array(solution.col_value)[self._slacks :]
        self._reduced = np.array(solution.col_dual)[self._slacks :]
        self.value = lp.getObjectiveValue() + self._constant + self._at_knots[:, 0].sum()
        most = _COLUMNS_PER_ROW * len(duals)
        if len(self.rows) > _OVERGROWTH * most:
            self._drop(self._reduced > np.partition(self._reduced, most)[most])

    def _drop(self, columns: Mask) -> None:
        """Only columns outside the basis go, so that the next solve starts warm."""
        columns = columns & (abs(self._reduced) > 1e-6) & (self.weights == 0)
        indices = self._slacks + np.flatnonzero(columns)
        self._lp.deleteCols(len(indices), indices.astype(np.int32))
        self.owner, self.rows = self.owner[~columns], self.rows[~columns]
        self.weights, self._reduced = self.weights[~columns], self._reduced[~columns]

    def _allowed(self) -> Mask:
        costs = self.costs[self.owner[:, None], self.incumbent.ward.days, self.rows]
        allowed: Mask = np.isfinite(costs.sum(axis=1))
        return allowed

    def restrict(self, *, for_good: bool) -> Array:
        """Apply a change to `costs`. Gives the people who are left without a column."""
        if for_good:
            self._drop(~self._allowed())
        allowed = self._allowed()
        indices = np.arange(len(allowed), dtype=np.int32) + self._slacks
        self._lp.changeColsBounds(
            len(allowed), indices, np.zeros(len(allowed)), np.where(allowed, np.inf, 0)
        )
        self._method = _DUAL
        return np.setdiff1d(np.arange(len(self.people)), self.owner[allowed])

    def heaviest(self) -> Array:
        """For each person, the column that has their greatest share."""
        order = np.lexsort((self.weights, self.owner))
        last: Array = np.searchsorted(self.owner[order], np.arange(len(self.people)), "right") - 1
        return order[last]
