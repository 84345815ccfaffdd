"""The restricted master LP (Dantzig and Wolfe, 1960): each person takes a mix of known schedules.

The misses of the coupling constraints are paid for. A hard bound is only a steep slope here, so the
LP always has a solution and is a relaxation.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import highspy
import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.diagrams.to_go import PRICE
from nchange.roster._solver import coupling
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.model import Range, share_penalties

WHOLE = 1 - 1e-6
"""A weight above this is taken for 1."""

_PRIMAL, _DUAL = 4, 1  # HiGHS's numbers for its simplex methods.
_OPTIONS = {"presolve": "off", "simplex_scale_strategy": 0, "threads": 1}
_BY_COLUMN = "owner", "schedules", "counts", "_own", "weights", "_reduced"


@dataclass(frozen=True)
class MasterParams:
    first_slice: float = 0.1
    longest_slice: float = 1.0
    """Seconds that HiGHS runs between looks at the clock. They grow, as each stop costs it time."""
    columns_per_row: float = 3
    overgrowth: float = 1.3
    """The LP is cut back to so many columns for each row, once it has so many times more."""


class Unsolved(Exception):
    """HiGHS gave up on the LP."""


class RestrictedMaster:
    """The LP for some people on some days; everything else stays as it is in `roster`.

    People are numbered here by their *place* in `people`. The LP's rows are the coupling
    constraints on those days, the total of each fair share, and each person's need for one
    schedule. Until `hold` is called, everybody's shares are those of the totals in `roster`.

    Attributes:
        costs, terms: For these people. A cost is infinite wherever the search rules a cell out.
        owner, schedules, counts, weights: For each column: whose it is, its schedule, its count for
            each fair share, and its part in the solution.
        prices: The duals of all the ward's coupling constraints, and then of the totals.
    """

    def __init__(self, incumbent: Incumbent, roster: Array, people: Array, days: Mask) -> None:
        self.incumbent, self.people, self.start = incumbent, people, roster[people]
        model, evaluator = incumbent.model, Evaluator(incumbent.model, roster)
        couplings, activity, self._params = (
            model.couplings,
            evaluator.activity,
            model.params[MasterParams],
        )
        kept = self.start[:, :, None] == np.arange(model.costs.shape[2])
        self.costs = np.where(kept | days[:, None], model.costs[people], np.inf)
        totals = [(int(counts.sum()), int(counts.sum())) for counts in evaluator.counts]
        self.terms = model.share_terms(totals, model.unfair_weight)[people]
        first, last = couplings.days.T
        self._couplings = np.flatnonzero(days[first] | (days.cumsum()[last] > days.cumsum()[first]))
        penalties = coupling.penalties(couplings, activity[:, None])
        self._constant = model.program.offset + np.delete(penalties, self._couplings).sum()
        for person in people.tolist():
            coupling.count(couplings, person, evaluator.schedules[person], -1.0, activity)
        self._room = couplings.knots[self._couplings] - activity[self._couplings, None]
        self._at_knots = coupling.penalties(couplings, couplings.knots)[self._couplings]
        shares, self._first_total = len(totals), len(couplings.days)
        self._totals = np.tile([0.0, math.inf], (shares, 1))
        self._priced = np.append(self._couplings, self._first_total + np.arange(shares))
        steepest = np.tile([model.hard_weight, -model.hard_weight], (shares, 1))
        self._slopes = np.vstack([couplings.slopes[:, [0, -1]], steepest])
        self._set_up_lp()

        self.owner, self.schedules = np.zeros(0, int), self.start[:0]
        self.counts, (self.weights, self._reduced, self._own) = (
            np.zeros((0, shares)),
            np.zeros((3, 0)),
        )
        self.value, self._convexity = np.inf, np.zeros(len(people))
        self.prices, self._method = np.zeros(len(self._slopes)), _PRIMAL
        self.add(np.arange(len(people)), self.start, *model.penalties_of(people, self.start))

    def _set_up_lp(self) -> None:
        """Each straight piece of a penalty is a column, and so is a miss of a total's range."""
        model, shares = self.incumbent.model, len(self._totals)
        self._lp = lp = highspy.Highs()
        lp.silent()
        for option, setting in _OPTIONS.items():
            lp.setOptionValue(option, setting)
        least, most = (
            np.concatenate([self._room[:, 0], totals, np.ones(len(self.people))])
            for totals in self._totals.T
        )
        lp.addRows(len(least), least, most, 0, [], [], [])
        lengths = np.diff(self._room, prepend=-np.inf, append=np.inf)
        row, piece = np.nonzero(lengths)
        signs = np.where(piece, -1.0, 1.0)
        costs = signs * model.couplings.slopes[self._couplings[row], piece]
        self._add_columns(costs, lengths[row, piece], np.arange(len(row)), row, signs)
        for sign in 1.0, -1.0:
            each, ones = np.arange(shares), np.ones(shares)
            row = len(self._couplings) + each
            self._add_columns(model.hard_weight * ones, np.inf * ones, each, row, sign * ones)
        self._slacks = lp.getNumCol()

    def hold(self, totals: Sequence[Range]) -> None:
        """Keep each share's total within a range, and everyone to what that allows them.

        The LP of a whole ward is then a true relaxation. `restrict` must follow.
        """
        self.terms = self.incumbent.model.share_terms(totals)[self.people]
        self._totals[:] = np.reshape(totals, (-1, 2))
        for index, (least, most) in enumerate(totals, len(self._couplings)):
            self._lp.changeRowBounds(index, least, most)
        costs = np.nan_to_num(self._column_costs(), posinf=0)
        self._lp.changeColsCost(len(costs), self._indices(), costs)

    def _column_costs(self) -> Array:
        costs: Array = self._own + share_penalties(self.terms[self.owner], self.counts)
        return costs

    def _indices(self) -> Array:
        return np.arange(self._slacks, self._slacks + len(self.owner), dtype=np.int32)

    def priced(self, places: Array, prices: Array) -> tuple[Array, Array]:
        """The costs and the terms of the people in these places, at these prices."""
        costs, terms = self.costs[places], self.terms[places]
        coupling.priced_each(self.incumbent.model.couplings, self.people[places], prices, costs)
        terms[..., PRICE] = prices[self._first_total :]
        return costs, terms

    def dual_value(self, prices: Array) -> float:
        """What the coupling constraints and the totals add to the Lagrangian bound."""
        each = self._at_knots + prices[self._couplings, None] * self._room
        own = prices[self._first_total :]
        totals = own @ np.where(own < 0, self._totals[:, 1], self._totals[:, 0])
        return float(self._constant + each.min(axis=1).sum() + totals)

    def add(
        self, owner: Array, schedules: Array, penalties: Array, counts: Array, below: float = np.inf
    ) -> bool:
        """Add those of the columns whose reduced cost is below this. False if there are none."""
        model, people = self.incumbent.model, self.people[owner]
        own = penalties + model.costs[people[:, None], model.days, schedules].sum(axis=1)
        costs = own + share_penalties(self.terms[owner], counts)
        sums = np.hstack([np.zeros((len(owner), self._first_total)), counts])
        coupling.count_each(model.couplings, people, schedules, sums)
        wanted = costs - np.einsum("cs,s", sums, self.prices) - self._convexity[owner] < below
        matrix = np.hstack([sums[:, self._priced], owner[:, None] == np.arange(len(self.people))])[
            wanted
        ]
        (column, row), none = np.nonzero(matrix), np.zeros(len(owner))
        starts = column.searchsorted(np.arange(len(matrix)))
        self._add_columns(
            costs[wanted], np.full(len(matrix), np.inf), starts, row, matrix[column, row]
        )
        for name, more in zip(_BY_COLUMN, (owner, schedules, counts, own, none, none), strict=True):
            setattr(self, name, np.concatenate([getattr(self, name), more[wanted]]))
        return bool(len(matrix))

    def _add_columns(
        self, costs: Array, most: Array, starts: Array, rows: Array, entries: Array
    ) -> None:
        places = starts.astype(np.int32), rows.astype(np.int32)
        self._lp.addCols(len(costs), costs, np.zeros(len(costs)), most, len(rows), *places, entries)

    def solve(self) -> None:
        lp, status, params = self._lp, highspy.HighsModelStatus, self._params
        lp.setOptionValue("simplex_strategy", self._method)
        seconds, self._method = params.first_slice, _PRIMAL
        while True:
            seconds = min(seconds, self.incumbent.time_left())
            lp.setOptionValue("time_limit", lp.getRunTime() + seconds)
            lp.run()
            if lp.getModelStatus() != status.kTimeLimit:
                break
            seconds = min(2 * seconds, params.longest_slice)
        if lp.getModelStatus() != status.kOptimal:
            raise Unsolved
        solution, prices = lp.getSolution(), np.zeros_like(self.prices)
        duals = np.array(solution.row_dual)
        prices[self._priced], self._convexity = np.split(duals, [len(self._priced)])
        totals = prices[self._first_total :]
        totals[(self._totals[:, 1] == math.inf) & (totals < 0)] = 0  # Or the bound would be lost.
        self.prices = prices.clip(self._slopes[:, 1], self._slopes[:, 0])
        self.weights = np.array(solution.col_value)[self._slacks :]
        self._reduced = np.array(solution.col_dual)[self._slacks :]
        self.value = lp.getObjectiveValue() + self._constant + self._at_knots[:, 0].sum()
        most = int(params.columns_per_row * len(duals))
        if len(self.schedules) > params.overgrowth * most:
            self._drop(self._reduced > np.partition(self._reduced, most)[most])

    def _drop(self, columns: Mask) -> None:
        """Only columns outside the basis go, so that the next solve starts warm."""
        columns = columns & (abs(self._reduced) > 1 - WHOLE) & (self.weights == 0)
        self._lp.deleteCols(np.count_nonzero(columns), self._indices()[columns])
        for name in _BY_COLUMN:
            setattr(self, name, getattr(self, name)[~columns])

    def _allowed(self) -> Mask:
        costs = self.costs[self.owner[:, None], self.incumbent.model.days, self.schedules]
        allowed: Mask = np.isfinite(costs.sum(axis=1) + self._column_costs())
        return allowed

    def restrict(self, *, for_good: bool) -> Array:
        """Apply a change to `costs`. Gives the places that are left without a column."""
        if for_good:
            self._drop(~self._allowed())
        allowed = self._allowed()
        most = np.where(allowed, np.inf, 0)
        self._lp.changeColsBounds(len(most), self._indices(), np.zeros(len(most)), most)
        self._method = _DUAL
        return np.flatnonzero(np.bincount(self.owner[allowed], minlength=len(self.people)) == 0)

    def heaviest(self) -> Array:
        """For each place, the column that has its greatest weight."""
        order = np.lexsort((self.weights, self.owner))
        last: Array = np.searchsorted(self.owner[order], np.arange(len(self.people)), "right") - 1
        return order[last]
