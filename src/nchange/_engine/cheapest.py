"""The cheapest sequence whatever its count, with ties going to the lower count: O(n · edges).

A cell holds the least cost to go, the least count to go at that cost, and the edge to take.
"""

from typing import Any, NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.graph import LINK, Graph
from nchange._engine.jit import Function, interpreted, kernel
from nchange._engine.tables import Tables
from nchange._engine.task import Task

_COST, _COUNT, _EDGE = range(3)


class Prices(NamedTuple):
    """The cost of each value at each position, and of each edge; both float64 or both object."""

    values: Array
    edges: Array

    @classmethod
    def none(cls, task: Task) -> "Prices":
        values = np.broadcast_to(0.0, (task.positions, task.size))
        return cls(values, np.zeros(len(task.graph.add)))

    def within(self, task: Task, span: slice) -> Array:
        """The values' costs, infinite outside the domains."""
        return np.ascontiguousarray(np.where(task.mask(span), self.values[span], np.inf))

    def runner(self, function: Function) -> Function:
        return interpreted(function) if self.edges.dtype == object else function


class Path(NamedTuple):
    values: list[int]
    total: int
    """Its count."""


def cheapest(task: Task, prices: Prices, per_count: float = 0) -> Path | None:
    """`per_count` is a cost for each unit of the count, which must then be a sum."""
    edges = prices.edges + task.graph.add.astype(prices.edges.dtype) * per_count
    tables = _tables(task, prices._replace(edges=edges), per_count)
    cost, count, _ = tables.start()
    if cost == np.inf:
        return None
    values, state = np.empty(task.positions, np.int32), 0
    for span, to_go in tables:
        state = prices.runner(_follow)(task.graph, to_go, state, values[span])
    return Path(values.tolist(), int(count))


def counts_so_far(task: Task) -> tuple[Array, Array]:
    """Over the sequences with the least count: the least and greatest count up to each position.

    There must be a sequence, and the counter must be a sum.
    """
    prices = Prices.none(task)
    tables = _tables(task, prices)
    fewest = int(tables.start()[_COUNT])
    extremes = np.empty((task.positions, 2), np.int64)
    on_path = np.zeros((2, task.nodes), np.bool_)
    on_path[0, 0] = True
    for span, to_go in tables:
        _trace(task.graph, prices.within(task, span), to_go, on_path, span.start, extremes[span])
    return fewest - extremes[:, 1], fewest - extremes[:, 0]


def _tables(task: Task, prices: Prices, per_count: float = 0) -> Tables:
    backward = prices.runner(_backward)

    def finish(layer: Array) -> None:
        final = task.graph.final.astype(layer.dtype)
        layer[:] = final[:, None]
        layer[:, _COST] = np.where(final >= 0, final * per_count, np.inf)

    def sweep(span: slice, layers: Array) -> None:
        backward(task.graph, prices.within(task, span), prices.edges, layers)

    return Tables(task.positions, (task.nodes, 3), prices.edges.dtype, finish, sweep)


@kernel
def _backward(graph: Graph, costs: Array, edge_costs: Array, to_go: Array) -> None:
    first, target, value, add, final, maximum = graph
    for position in range(len(costs) - 1, -1, -1):
        for node in range(len(final) - 1, -1, -1):
            least: Any = np.inf
            fewest, choice = 0.0, 0
            for edge in range(first[node], first[node + 1]):
                reads = value[edge] != LINK
                layer, to = position + 1 if reads else position, target[edge]
                own, rest = costs[position, value[edge]] if reads else 0, to_go[layer, to, _COST]
                if own == np.inf or rest == np.inf:
                    continue
                cost, count = own + edge_costs[edge] + rest, to_go[layer, to, _COUNT]
                count = max(count, add[edge]) if maximum else count + add[edge]
                if cost < least or (cost == least and count < fewest):
                    least, fewest, choice = cost, count, edge
            to_go[position, node, _COST] = least
            to_go[position, node, _COUNT] = fewest
            to_go[position, node, _EDGE] = choice


@kernel
def _follow(graph: Graph, to_go: Array, node: int, values: Array) -> int:
    for position in range(len(values)):
        values[position] = LINK
        while values[position] == LINK:
            edge = int(to_go[position, node, _EDGE])
            node, values[position] = graph.target[edge], graph.value[edge]
    return int(node)


@kernel
def _trace(
    graph: Graph, costs: Array, to_go: Array, on_path: Array, start: int, extremes: Array
) -> None:
    """Follow every edge that keeps the count least; note the range of counts to go after each."""
    first, target, value, add, final, _ = graph
    for position in range(len(costs)):
        now = (start + position) & 1
        on_path[1 - now] = False
        least, most = np.inf, 0.0
        for node in range(len(final)):
            for edge in range(first[node], first[node + 1] if on_path[now, node] else 0):
                reads = value[edge] != LINK
                cost, rest, _ = to_go[position + reads, target[edge]]
                if cost == np.inf or (reads and costs[position, value[edge]] == np.inf):
                    continue
                if rest + add[edge] == to_go[position, node, _COUNT]:
                    on_path[now ^ reads, target[edge]] = True
                    if reads:
                        least, most = min(least, rest), max(most, rest)
        extremes[position, 0], extremes[position, 1] = least, most
