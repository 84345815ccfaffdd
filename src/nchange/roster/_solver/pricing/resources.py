"""Pricing by resource-constrained shortest paths (Irnich and Desaulniers, 2005).

It serves the wards whose hard rules are too large for a decision diagram: those with a cap on each
of many shifts, and long ones. `_engine.rcsp` has the method.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.found import Found
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.pricing.base import Columns, Pricer, no_columns
from nchange.roster._solver.pricing.candidates import Candidates
from nchange.roster._solver.pricing.person_solver import PersonSolver, sparing


@dataclass(frozen=True)
class ResourceParams:
    short_lists: int = 6
    """How many short lists of candidate values are tried before the full one, which is slow."""
    bound_width: int = 32
    """The beam of a search for a bound alone."""
    bound_steps: int = 25
    """Subgradient steps, where every counter is priced out. Later calls go on from the last."""


class ResourcePricer(Pricer):
    def __init__(self, model: SearchModel, solvers: Sequence[PersonSolver], seed: int) -> None:
        self._model, self._params, self._solvers = model, model.params[ResourceParams], solvers
        self._candidates = [Candidates.of(solver, model.params) for solver in solvers]
        self._rng = np.random.default_rng(seed)
        self.sees_all = all(solver.exact for solver in solvers)

    def cheapest(
        self, people: Array, costs: Array, terms: Array, near: Array, cutoffs: Array, width: int
    ) -> Columns:
        columns = no_columns(len(people), near.shape[1], terms.shape[1])
        for row, person in enumerate(people.tolist()):
            solver, own = self._solvers[person], costs[row]
            network = solver.network_for(terms[row])
            if candidates := self._candidates[person]:
                own = candidates.narrowed(own, near[row], self._rng)
            allowed = np.isfinite(own)
            if np.count_nonzero(allowed) == len(own) and allowed.any(axis=1).all():
                path = allowed.argmax(axis=1).astype(np.int16)
                cost = own[allowed].sum() + solver.totals(path, network)[0]
                found = Found(path if cost < cutoffs[row] else None, cost, cost)
            else:
                found = solver.cheapest(own, near[row], cutoffs[row], width, network)
            columns.bounds[row] = -math.inf if candidates else found.bound
            if found.path is not None:
                columns.schedules[row] = found.path
                columns.penalties[row] = solver.measure(found.path, columns.counts[row])
        return columns

    def lower_bound(self, person: int, costs: Array, terms: Array, near: Array) -> float:
        """Where a schedule is too long to price exactly, its counters are priced out as well."""
        solver, params = self._solvers[person], self._params
        if solver.exact:
            return solver.cheapest(costs, near, math.inf, params.bound_width).bound
        return max(solver.lower_bound(costs) for _ in range(params.bound_steps))

    def some(self, person: int, costs: Array, terms: Array, effort: int) -> Found:
        solver, candidates = self._solvers[person], self._candidates[person]
        rng = np.random.default_rng([person, effort])
        for _ in range(self._params.short_lists if candidates else 0):
            assert candidates
            path = solver.steady(candidates.narrowed(costs, None, rng), effort).path
            if path is not None:
                return Found(path)
        # Cheap days can lure a schedule into a dead end, so every other try ignores them.
        scale = self._model.largest_weight
        return solver.some(sparing(solver) * scale if effort % 2 else costs, effort)

    def summary(self, person: int) -> Mapping[str, object]:
        return self._solvers[person].summary()
