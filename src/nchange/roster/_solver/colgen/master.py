"""The restricted master LP: each person takes a mix of the schedules found so far.

The misses of the coupling constraints are paid for. A hard bound is only a steep slope here, so the
LP always has a solution and is a relaxation.
"""

from collections.abc import Sequence

import highspy
import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.rcsp.network import PLENTY, ResourceNetwork
from nchange.roster._solver import coupling
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.incumbent import Incumbent

_PRIMAL, _DUAL = 4, 1
_SLICE = 0.1  # Seconds between looks at the clock, at first.
_LONGEST_SLICE = 1.0  # Each stop costs HiGHS a fresh factorisation.
_COLUMNS_PER_ROW = 3  # What is kept of the pool, once it has overgrown that by `_OVERGROWTH`.
_OVERGROWTH = 1.3
_OPTIONS = {"presolve": "off", "simplex_scale_strategy": 0, "threads": 1}
_BY_COLUMN = "owner", "schedules", "counts", "_own", "weights", "_reduced"


class Unsolved(Exception):
    """HiGHS gave up on the LP."""


class RestrictedMaster:
    """The LP for some people on some days; everything else stays as it is in `roster`.

    People are numbered here by their place in `people`. Its rows are the coupling constraints on
    those days, the total of each share, and each person's need for one schedule. The totals are
    free until `hold` bounds them, and each person is held to their shares of that roster's.

    Attributes:
        costs: The ward's for these people, made infinite wherever the search rules a cell out.
        owner, schedules, weights: For each column, whose it is, its schedule, and its part in the
            solution.
        counts: For each column and share, what it counts.
        prices: The duals of all the ward's coupling constraints, and then of the totals.
    """

    def __init__(self, incumbent: Incumbent, roster: Array, people: Array, days: Mask) -> None:
        self.incumbent, self.people, self.start = incumbent, people, roster[people]
        model, evaluator = incumbent.model, Evaluator(incumbent.model, roster)
        kept = self.start[:, :, None] == np.arange(model.costs.shape[2])
        self.costs = np.where(kept | days[:, None], model.costs[people], np.inf)
        totals = [(int(counts.sum()),) * 2 for counts in evaluator.counts]
        unfair = model.unfair_weight
        self._networks = [model.fair_network(person, totals, unfair) for person in people.tolist()]
        first, last = model.couplings.days.T
        self._couplings = np.flatnonzero(days[first] | (days.cumsum()[last] > days.cumsum()[first]))
        penalties = coupling.penalties(model.couplings, evaluator.activity[:, None])
        self._constant = model.program.offset + np.delete(penalties, self._couplings).sum()
        for person in people.tolist():
            coupling.count(
                model.couplings, person, evaluator.schedules[person], -1.0, evaluator.activity
            )
        self._room = (
            model.couplings.knots[self._couplings] - evaluator.activity[self._couplings, None]
        )
        self._at_knots = coupling.penalties(model.couplings, model.couplings.knots)[self._couplings]
        shares, self._first_total = len(model.program.shares), len(model.couplings.days)
        self._totals = np.tile([0.0, PLENTY], (shares, 1))
        self._priced = np.append(self._couplings, self._first_total + np.arange(shares))
        steepest = np.tile([model.hard_weight, -model.hard_weight], (shares, 1))
        self._slopes = np.vstack([model.couplings.slopes[:, [0, -1]], steepest])
        self._set_up_lp()

        self.owner, self.schedules, self.counts = (
            np.zeros(0, int),
            self.start[:0],
            np.zeros((0, shares)),
        )
        self.weights, self._reduced, self._own = np.zeros((3, 0))
        self.value, self._convexity = np.inf, np.zeros(len(people))
        self.prices, self._method = np.zeros(len(self._slopes)), _PRIMAL
        self.add(np.arange(len(people)), self.start)

    def _set_up_lp(self) -> None:
        """Each straight piece of a penalty is a column."""
        model, shares = self.incumbent.model, len(self._totals)
        self._lp = lp = highspy.Highs()
        lp.silent()
        for option, setting in _OPTIONS.items():
            lp.setOptionValue(option, setting)
        least = np.concatenate([self._room[:, 0], np.zeros(shares), np.ones(len(self.people))])
        most = least.copy()
        most[len(self._couplings) :][:shares] = np.inf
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

    def hold(self, totals: Sequence[tuple[int, int]]) -> None:
        """Keep each share's total within a range, and everyone to what that allows them.

        The LP of a whole ward is then a true relaxation. `restrict` must follow.
        """
        model, people = self.incumbent.model, self.people.tolist()
        self._networks = [model.fair_network(person, totals, np.inf) for person in people]
        self._totals[:] = np.reshape(totals, (-1, 2))
        for index, (least, most) in enumerate(totals, len(self._couplings)):
            self._lp.changeRowBounds(index, least, most if most < PLENTY else np.inf)
        for column, (place, schedule) in enumerate(
            zip(self.owner.tolist(), self.schedules, strict=True)
        ):
            self._own[column] = model.schedule_cost(people[place], schedule, self._networks[place])
        indices = np.arange(len(self._own), dtype=np.int32) + self._slacks
        self._lp.changeColsCost(len(indices), indices, np.nan_to_num(self._own, posinf=0))

    def network(self, place: int, prices: Array) -> ResourceNetwork | None:
        """What a person's schedule costs, beyond its cells, at these prices."""
        network, pricer = self._networks[place], self.incumbent.model.pricer(self.people[place])
        return network and pricer.paid(network, prices[self._first_total :])

    def dual_value(self, prices: Array) -> float:
        """What the coupling constraints and the totals add to the Lagrangian bound."""
        each = self._at_knots + prices[self._couplings, None] * self._room
        totals = prices[self._first_total :, None] * self._totals
        return float(self._constant + each.min(axis=1).sum() + totals.min(axis=1).sum())

    def add(self, owner: Array, schedules: Array, below: float = np.inf) -> bool:
        """Add those of the schedules whose reduced cost is below this. False if there are none."""
        model, costs = self.incumbent.model, np.zeros(len(schedules))
        sums = np.zeros((len(schedules), len(self.prices)))
        for index, place in enumerate(owner.tolist()):
            person, network = int(self.people[place]), self._networks[place]
            costs[index], sums[index] = model.column(person, schedules[index], network)
        wanted = costs - sums @ self.prices - self._convexity[owner] < below
        owner, schedules, sums, costs = (
            owner[wanted],
            schedules[wanted],
            sums[wanted],
            costs[wanted],
        )
        matrix = np.hstack([sums[:, self._priced], owner[:, None] == np.arange(len(self.people))])
        column, row = np.nonzero(matrix)
        starts, none = column.searchsorted(np.arange(len(schedules))), np.zeros(len(schedules))
        self._add_columns(costs, none + np.inf, starts, row, matrix[column, row])
        new = owner, schedules, sums[:, self._first_total :], costs, none, none
        for name, more in zip(_BY_COLUMN, new, strict=True):
            setattr(self, name, np.concatenate([getattr(self, name), more]))
        return bool(len(schedules))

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
        solution, prices = lp.getSolution(), np.zeros_like(self.prices)
        duals = np.array(solution.row_dual)
        prices[self._priced], self._convexity = np.split(duals, [len(self._priced)])
        totals = prices[self._first_total :]
        totals[(self._totals[:, 1] >= PLENTY) & (totals < 0)] = 0
        self.prices = prices.clip(self._slopes[:, 1], self._slopes[:, 0])
        self.weights = np.array(solution.col_value)[self._slacks :]
        self._reduced = np.array(solution.col_dual)[self._slacks :]
        self.value = lp.getObjectiveValue() + self._constant + self._at_knots[:, 0].sum()
        most = _COLUMNS_PER_ROW * len(duals)
        if len(self.schedules) > _OVERGROWTH * most:
            self._drop(self._reduced > np.partition(self._reduced, most)[most])

    def _drop(self, columns: Mask) -> None:
        """Only columns outside the basis go, so that the next solve starts warm."""
        columns = columns & (abs(self._reduced) > 1e-6) & (self.weights == 0)
        indices = self._slacks + np.flatnonzero(columns)
        self._lp.deleteCols(len(indices), indices.astype(np.int32))
        for name in _BY_COLUMN:
            setattr(self, name, getattr(self, name)[~columns])

    def _allowed(self) -> Mask:
        costs = self.costs[self.owner[:, None], self.incumbent.model.days, self.schedules]
        allowed: Mask = np.isfinite(costs.sum(axis=1) + self._own)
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
        """For each person, the column that has their greatest weight."""
        order = np.lexsort((self.weights, self.owner))
        last: Array = np.searchsorted(self.owner[order], np.arange(len(self.people)), "right") - 1
        return order[last]
