"""A rotation as an integer circulation in the cyclic graph of its rules.

Each arc's flow is the number of rows that take it, so the model does not grow with the people. A
circulation that is connected has an Euler circuit, which is the rotation. Becker, Schiffer and
Walther (2022) also plan rotating rosters as an Euler cycle of flows.
"""

import collections
import functools
import operator
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, number_rows
from nchange._engine.automata.counter import Counter
from nchange.roster._solver.circle.graph import CyclicGraph, folded, free_graph
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.mip.highs import ONE, Mip, Sum, sum_of, total
from nchange.roster._solver.params import SolveParams


@dataclass(frozen=True)
class CirculationParams:
    most_arcs: int = 12_000
    """A rule that would take the graph past this is left out: each LP would take seconds."""
    quick_arcs: int = 2500
    """With no more, the circulation finds rotations faster than any other model does."""
    most_states: int = 20_000
    """On one day of a product, before it is minimised. It bounds the time and memory of a try."""


class Circulation:
    """The rules that every row of a model's one circle has, as far as they fit the graph.

    Attributes:
        is_exact: Nothing is left out. Otherwise it is a relaxation, whose rotations may break
            what some rows have alone, or cost more than their flows do.
        tail, head, value, day, cost, columns: For each arc.
        arc: By node and value, the arc that reads it, or NEVER.
    """

    def __init__(self, model: CircleModel, params: SolveParams) -> None:
        self.model, program = model, model.program
        costs = np.where(model.domains, program.costs, np.inf)
        self.is_exact = bool((costs == costs[0]).all()) and not program.shares
        graph = self._product(free_graph(costs.min(axis=0)), params[CirculationParams])
        self.tail, self.value = np.nonzero(graph.target != NEVER)
        self.head, self.day = graph.target[self.tail, self.value], graph.day[self.tail]
        self.cost, self.arc = graph.cost[self.tail, self.value], np.full_like(graph.target, NEVER)
        self.arc[self.tail, self.value] = np.arange(len(self.tail))
        self.nodes, self.mip = len(graph.day), Mip(params)
        self.columns = arcs = self.mip.columns(len(self.tail), model.people, integer=True)
        ends = np.concatenate([self.head, self.tail])
        self.mip.require_zeros(ends, total([sum_of(arcs), sum_of(arcs, -1)]))
        self.mip.require(sum_of(arcs[self.day == 0]), model.people, model.people)
        parts = [sum_of(arcs, self.cost), sum_of(ONE, program.offset)]
        self.objective = total([*parts, *self._post_rows()])

    def _product(self, graph: CyclicGraph, params: CirculationParams) -> CyclicGraph:
        everyone = [collections.Counter(own) for own in self.model.counters]
        common = functools.reduce(operator.and_, everyone)
        self.is_exact &= all(own == common for own in everyone)
        for counter in sorted(common.elements(), key=_priority):
            product = folded(graph, counter, params.most_states) if graph.arcs else graph
            if product is not None and product.arcs <= max(params.most_arcs, graph.arcs):
                graph = product
            else:
                self.is_exact = False
        return graph

    def _post_rows(self) -> list[Sum]:
        """Post the linear rows that count all people alike, and give the costs of their misses."""
        costs = []
        for row in self.model.program.rows:
            if any(len(cells.people) < self.model.people for cells in row.terms):
                self.is_exact = False
                continue
            count = total(
                sum_of(self.columns[self._reading(row.day - lag, values)], coefficient)
                for _, values, coefficient, lag in row.terms
            )
            if row.under is None and row.over is None:  # One equation is quicker than two bounds.
                least = -np.inf if row.least is None else row.least
                self.mip.require(count, least, np.inf if row.most is None else row.most)
                continue
            if row.least is not None:
                costs.append(self.mip.at_most(count.times(-1), -row.least, row.under))
            if row.most is not None:
                costs.append(self.mip.at_most(count, row.most, row.over))
        return costs

    def _reading(self, day: int, values: frozenset[int]) -> Mask:
        reading: Mask = (self.day == day) & np.isin(self.value, list(values))
        return reading

    def circuit_of(self, schedules: Array) -> Array | None:
        """A rotation's arcs in order, if it has a closed walk. A first lap finds its first node."""
        values = schedules[self.model.circles[0]].ravel()
        nodes, walk = np.unique(self.tail[self.day == 0]), []
        for value in 2 * values.tolist():
            arcs = self.arc[nodes, value]
            if not len(arcs := arcs[arcs != NEVER]):
                return None
            walk.append(arcs[0])
            nodes = self.head[arcs]
        circuit = np.array(walk[len(values) :])
        return circuit if (self.head[circuit] == np.roll(self.tail[circuit], -1)).all() else None

    def schedules_of(self, circuit: Array) -> Array:
        schedules = np.zeros((self.model.people, self.model.days), np.int16)
        schedules[self.model.circles[0]] = self.value[circuit].reshape(schedules.shape)
        return schedules

    def closed_walks(self, node: int, values: Array) -> Array:
        """The arcs of those rows of `values` that lead from this node back to it."""
        walks, alive = np.zeros_like(values), np.arange(len(values))
        nodes = np.full(len(values), node)
        for position in range(values.shape[1]):
            walks[alive, position] = arcs = self.arc[nodes, values[alive, position]]
            alive, nodes = alive[arcs != NEVER], self.head[arcs[arcs != NEVER]]
        closed: Array = walks[alive[nodes == node]]
        return closed

    @functools.cached_property
    def _shift(self) -> Array:
        """For each arc, a number for its shift, which is 0 for a day off."""
        shifts = [value.shift or "" for value in self.model.program.values]
        numbers: Array = np.unique(shifts, return_inverse=True)[1][self.value]
        return numbers

    @functools.cached_property
    def after_shift(self) -> list[Mask]:
        """For each shift, the nodes at which it can be the last one worked.

        Where changes cost something, the cheapest flow never leaves these sets.
        """
        sets, is_off = [], self._shift == 0
        for shift in np.unique(self._shift[~is_off]):
            nodes, fresh = np.zeros(self.nodes, bool), self.head[self._shift == shift]
            while len(fresh := fresh[~nodes[fresh]]):
                nodes[fresh] = True
                fresh = self.head[is_off & nodes[self.tail]]
            sets.append(nodes)
        return sets

    @functools.cached_property
    def totals(self) -> list[Array]:
        """Ways to label the arcs, from coarse to fine. Each label's total flow must be whole.

        The coarsest count each shift's days, its runs, the days off after them, and the changes to
        it from each other shift.
        """
        entered_by = np.zeros((self.nodes, self._shift.max(initial=0) + 1), bool)
        entered_by[self.head, self._shift] = True
        starts_run = (self._shift > 0) & ~entered_by[self.tail, self._shift]
        last = [nodes[self.tail] & starts_run for nodes in self.after_shift]
        kinds = [self._shift, starts_run, *last]
        rests = [nodes[self.tail] & (self._shift == 0) for nodes in self.after_shift]
        labels = [*kinds, *rests], [self.day, self.value], [self.day, *kinds]
        coarse = [number_rows(np.column_stack(each))[0] for each in labels]
        return [*coarse, np.arange(len(self.tail))]


def _priority(counter: Counter) -> tuple[int, bool]:
    """Counters that remember no sum come first, as they are small and prune the others."""
    summed = (w.stop - w.start for w in counter.windows if w.least or w.most)
    return sum(summed), counter.weight is not None
