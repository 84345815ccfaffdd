"""The compact MIP on circles: each automaton is one closed flow round all the rows of a circle."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter, Term, Window
from nchange.roster._program import Count, Program
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.mip.bundles import bundles_of
from nchange.roster._solver.mip.flows import post_flow
from nchange.roster._solver.mip.formulation import Formulation
from nchange.roster._solver.mip.highs import Sum, total
from nchange.roster._solver.params import SolveParams


class CircleFormulation(Formulation):
    """With a `hard_weight` it is elastic: a hard bound may be missed at that price."""

    def __init__(
        self,
        model: CircleModel,
        domains: Mask,
        params: SolveParams,
        hard_weight: float | None = None,
    ) -> None:
        super().__init__(domains, params)
        self._model, self._hard_weight = model, hard_weight
        self._is_posted = np.ones(model.people, bool)

    def post_part(self, free: Mask) -> Sum:
        """The objective but for a constant, without the circles that have no free cell."""
        model = self._model
        self._is_posted = np.isin(model.circle_of, model.circle_of[free.any(axis=1)])
        costs: Array = model.program.costs + (self._hard_weight or 0) * ~model.domains
        return self.post(replace(model.program, costs=costs))[0]

    def _counters(self, program: Program, person: int) -> list[Counter]:
        return self._model.counters[person] if self._is_posted[person] else []

    def _terms(self, program: Program, count: Count) -> tuple[Term, ...]:
        return self._model.terms(count)

    def _post_flows(self, person: int, terms: Sequence[Term]) -> None:
        """The flows are kept under the circle's index, and dated by its positions."""
        index = self._model.circle_of[person]
        new = dict.fromkeys(a for a, _ in terms if (index, a) not in self._flows)
        for bundle in bundles_of(tuple(new), self._params, closed=True):
            cells = np.vstack(self._cells[self._model.circles[index]])
            added = post_flow(self.mip, bundle, cells, closed=True)
            for automaton, amounts in zip(bundle.members, added, strict=True):
                self._flows[index, automaton] = amounts

    def _counts(self, person: int, terms: Sequence[Term], windows: Sequence[Window]) -> list[Sum]:
        self._post_flows(person, terms)
        return [total(self._added(person, term, window) for term in terms) for window in windows]

    def _added(self, person: int, term: Term, window: Window) -> Sum:
        """A window that is longer than the circle counts some positions more than once."""
        model, index = self._model, self._model.circle_of[person]
        positions = model.positions(person, window.start, window.stop)
        if term.lands is not None:
            positions = positions[term.lands[positions % model.days]]
        dates, (columns, amounts) = self._flows[index, term.automaton]
        times = np.bincount(positions, minlength=len(model.circles[index]) * model.days)[dates]
        return Sum(columns[times > 0], (amounts * times)[times > 0])

    def _at_most(self, count: Sum, most: int, weight: float | None, unit: int = 1) -> Sum:
        return super()._at_most(count, most, self._hard_weight if weight is None else weight, unit)
