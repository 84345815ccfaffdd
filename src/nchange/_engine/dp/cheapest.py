"""The cheapest sequence whatever its count, with ties going to the lower count: O(n · edges).

It is a shortest path in the layered graph, as in the cost-regular constraint (Demassey, Pesant and
Rousseau, 2006).

A cell holds the least cost to go, the least count to go at that cost, and the edge to take.
"""

from typing import Any

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.dp.prices import Paths, Prices
from nchange._engine.dp.steps import edges_of
from nchange._engine.dp.tables import Tables
from nchange._engine.dp.task import Task
from nchange._engine.runtime.jit import kernel, loop

_COST, _COUNT, _EDGE = range(3)


def cheapest(graph: Graph, domains: Bits, prices: Prices, per_count: float = 0) -> Paths | None:
    """`per_count` is a cost for each unit of the count, which must then be a sum."""
    edges = prices.edges + graph.add.astype(prices.edges.dtype) * per_count
    tables = _tables(graph, domains, prices._replace(edges=edges), per_count)
    if tables.start()[_COST] == np.inf:
        return None
    values, state, count = np.empty(len(domains), np.int32), 0, 0
    for span, to_go in tables:
        state, count = prices.runner(_follow)(graph, to_go, state, count, values[span])
    return Paths(values[:, None], [int(count) + int(graph.final[state])])


def counts_so_far(task: Task) -> tuple[Array, Array]:
    """Over the sequences with the least count: the least and greatest count up to each position.

    There must be a sequence, and the counter must be a sum.
    """
    graph, domains = task.graph, task.domains
    prices = Prices(np.broadcast_to(0.0, (task.positions, task.size)), np.zeros(len(graph.add)))
    tables = _tables(graph, domains, prices)
    fewest = int(tables.start()[_COUNT])
    extremes = np.empty((task.positions, 2), np.int64)
    on_path = np.zeros((2, task.nodes), np.bool_)
    on_path[0, 0] = True
    for span, to_go in tables:
        costs = prices.within(domains, span)
        _trace(graph.over(span), costs, to_go, on_path, span.start, extremes[span])
    return fewest - extremes[:, 1], fewest - extremes[:, 0]


def _tables(graph: Graph, domains: Bits, prices: Prices, per_count: float = 0) -> Tables:
    backward = prices.runner(_backward)

    def finish(layer: Array) -> None:
        final = graph.final.astype(layer.dtype)
        layer[:] = final[:, None]
        layer[:, _COST] = np.where(final >= 0, final * per_count, np.inf)

    def sweep(span: slice, layers: Array) -> None:
        backward(graph.over(span), prices.within(domains, span), prices.edges, layers)

    return Tables(len(domains), (len(graph.final), 3), prices.edges.dtype, finish, sweep)


@loop
def _backward(graph: Graph, costs: Array, edge_costs: Array, to_go: Array) -> None:
    for position in range(len(costs) - 1, -1, -1):
        here, after = np.uintp(position), np.uintp(position + 1)
        for node in range(len(graph.final) - 1, -1, -1):
            least: Any = np.inf
            fewest, choice = 0.0, np.uintp(0)
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop):
                value, target = graph.value[edge], np.uintp(graph.target[edge])
                cost, layer = edge_costs[edge], here
                if value != LINK:
                    cost, layer = cost + costs[here, np.uintp(value)], after
                cost += to_go[layer, target, _COST]
                if cost <= least and cost != np.inf:
                    count, add = to_go[layer, target, _COUNT], int(graph.add[edge])
                    count = max(count, add) if graph.maximum else count + add
                    if cost < least or count < fewest:
                        least, fewest, choice = cost, count, np.uintp(edge)
            cell = to_go[here, np.uintp(node)]
            cell[_COST], cell[_COUNT], cell[_EDGE] = least, fewest, choice


@loop
def _follow(graph: Graph, to_go: Array, node: int, count: int, values: Array) -> tuple[int, int]:
    for position in range(len(values)):
        values[position] = LINK
        while values[position] == LINK:
            edge = int(to_go[position, node, _EDGE])
            node, values[position], add = graph.target[edge], graph.value[edge], graph.add[edge]
            count = max(count, int(add)) if graph.maximum else count + int(add)
    return node, count


@kernel
def _trace(
    graph: Graph, costs: Array, to_go: Array, on_path: Array, start: int, extremes: Array
) -> None:
    """Follow every edge that keeps the count least; note the range of counts to go after each."""
    _, target, value, add, final, _, _ = graph
    for position in range(len(costs)):
        now = (start + position) & 1
        on_path[1 - now] = False
        least, most = np.inf, 0.0
        for node in range(len(final)):
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop if on_path[now, node] else first):
                reads = value[edge] != LINK
                cost, rest, _ = to_go[position + reads, target[edge]]
                if cost == np.inf or (reads and costs[position, value[edge]] == np.inf):
                    continue
                if rest + add[edge] == to_go[position, node, _COUNT]:
                    on_path[now ^ reads, target[edge]] = True
                    if reads:
                        least, most = min(least, rest), max(most, rest)
        extremes[position, 0], extremes[position, 1] = least, most
