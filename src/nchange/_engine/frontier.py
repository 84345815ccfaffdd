"""The cheapest sequence for each count up to k: O(n · edges · k).

A node's cell c is the least cost to go with a count of exactly c still to come.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array
from nchange._engine.cheapest import Path, Prices
from nchange._engine.graph import LINK, Graph
from nchange._engine.jit import kernel, loop
from nchange._engine.tables import Tables
from nchange._engine.task import Task


class Frontier:
    """`costs` maps each allowed count that can be attained to its least cost."""

    def __init__(self, task: Task, prices: Prices) -> None:
        self._task, self._prices = task, prices
        shape = task.nodes, len(task.counts)
        self._tables = Tables(task.positions, shape, prices.edges.dtype, self._finish, self._sweep)
        costs = self._tables.start()
        attained = np.flatnonzero(task.counts & (costs != np.inf))
        self.costs: dict[int, Any] = dict(zip(attained.tolist(), costs[attained], strict=True))

    def _finish(self, layer: Array) -> None:
        layer[:] = np.inf
        layer[self._task.graph.final[:, None] == np.arange(layer.shape[1])] = 0

    def _sweep(self, span: slice, layers: Array) -> None:
        task, prices = self._task, self._prices
        prices.runner(_backward)(task.graph, prices.within(task, span), prices.edges, layers)

    def paths(self, counts: list[int]) -> Iterator[Path]:
        task, prices = self._task, self._prices
        limits.MEMORY.check(12 * len(counts) * task.positions, "a solution for every count")
        values = np.empty((task.positions, len(counts)), np.int32)
        nodes, left = np.zeros(len(counts), np.int64), np.array(counts, np.int64)
        for span, to_go in self._tables:
            costs = prices.within(task, span)
            follow = prices.runner(_follow)
            follow(task.graph, costs, prices.edges, to_go, nodes, left, values[span])
        return (Path(row.tolist(), count) for row, count in zip(values.T, counts, strict=True))


@loop
def counts_after(count: int, add: int, maximum: bool) -> tuple[int, int]:
    """The range of counts to come after an edge that, with its own `add`, make `count`."""
    if add > count:
        return 0, 0
    if maximum:
        return (0 if add == count else count), count + 1
    return count - add, count - add + 1


@kernel
def _backward(graph: Graph, costs: Array, edge_costs: Array, to_go: Array) -> None:
    first, target, value, adds, final, maximum = graph
    counts = to_go.shape[2]
    for position in range(len(costs) - 1, -1, -1):
        to_go[position] = np.inf
        for node in range(len(final) - 1, -1, -1):
            for edge in range(first[node], first[node + 1]):
                reads = value[edge] != LINK
                own, add = costs[position, value[edge]] if reads else 0, adds[edge]
                if own == np.inf or add >= counts:
                    continue
                own += edge_costs[edge]
                here = to_go[position, node, add:]
                there = to_go[position + 1 if reads else position, target[edge]]
                if maximum:
                    for count in range(add):
                        here[0] = min(here[0], own + there[count])
                    there = there[add:]
                for count in range(counts - add):
                    here[count] = min(here[count], own + there[count])


@kernel
def _follow(
    graph: Graph,
    costs: Array,
    edge_costs: Array,
    to_go: Array,
    nodes: Array,
    left: Array,
    values: Array,
) -> None:
    """Advance each path, which stands at `nodes[path]` with a count of `left[path]` to come."""
    first, target, value, add, _, maximum = graph
    for position, path in np.ndindex(values.shape):
        values[position, path] = LINK
        while values[position, path] == LINK:
            node, count, least = nodes[path], int(left[path]), np.inf
            for edge in range(first[node], first[node + 1]):
                reads = value[edge] != LINK
                own = (costs[position, value[edge]] if reads else 0) + edge_costs[edge]
                low, high = counts_after(count, add[edge], maximum)
                for rest in range(low, high):
                    cost = own + to_go[position + 1 if reads else position, target[edge], rest]
                    if cost < least:
                        least, nodes[path], left[path] = cost, target[edge], rest
                        values[position, path] = value[edge]
