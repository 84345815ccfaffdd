"""The frontier's table for any graph."""

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.graph import LINK, Graph
from nchange._engine.jit import loop
from nchange._engine.lanes import LANES, greater, lesser, load, plus, spread, store
from nchange._engine.prices import Prices
from nchange._engine.steps import counts_after, edges_of, layer_of


class GraphSweeper:
    def __init__(self, graph: Graph, domains: Bits, prices: Prices) -> None:
        self._graph, self._domains, self._prices = graph, domains, prices
        self.positions, self.dtype = len(domains), prices.values.dtype
        self.final, self.is_sum = graph.final, not graph.maximum
        self.padding = min(int(graph.add.max(initial=0)), LANES) if self.is_sum else 0

    def sweep(self, span: slice, layers: Array) -> None:
        graph, prices = self._graph.over(span), self._prices
        costs = prices.within(self._domains, span)
        if self.is_sum:
            floor = np.where(np.arange(layers.shape[2]) < self.padding, np.inf, -np.inf)
            prices.runner(_sweep)(graph, costs, prices.edges, layers, floor, self.padding)
        else:
            prices.runner(_sweep_maximum)(graph, costs, prices.edges, layers)

    def walk(self, span: slice, layers: Array, nodes: Array, cells: Array, values: Array) -> None:
        graph, prices = self._graph.over(span), self._prices
        costs = prices.within(self._domains, span)
        prices.runner(_walk)(graph, costs, prices.edges, layers, nodes, cells, values, span.start)


@loop
def _sweep(
    graph: Graph, costs: Array, edge_costs: Array, layers: Array, floor: Array, padding: int
) -> None:
    _, nodes, width = layers.shape
    for position in range(len(costs) - 1, -1, -1):
        here, after = layer_of(layers, position) * nodes, layer_of(layers, position + 1) * nodes
        for node in range(nodes - 1, -1, -1):
            first, stop = edges_of(graph, position, node)
            for cell in range(0, width, LANES):
                least = spread(np.inf)
                for edge in range(first, stop):
                    value, cost, row = graph.value[edge], edge_costs[edge], here
                    if value != LINK:
                        cost, row = cost + costs[position, np.uintp(value)], after
                    source = cell - int(graph.add[edge])
                    if cost != np.inf and source + LANES > padding:
                        rest = load(layers, (row + int(graph.target[edge])) * width + source)
                        least = lesser(plus(rest, spread(cost)), least)
                store(layers, (here + node) * width + cell, greater(least, load(floor, cell)))


@loop
def _sweep_maximum(graph: Graph, costs: Array, edge_costs: Array, layers: Array) -> None:
    _, nodes, width = layers.shape
    for position in range(len(costs) - 1, -1, -1):
        here, after = layer_of(layers, position), layer_of(layers, position + 1)
        for node in range(nodes):
            for count in range(width):
                layers[here, node, count] = np.inf
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop):
                cost = edge_costs[edge] + costs[position, graph.value[edge]]
                add, target = graph.add[edge], graph.target[edge]
                for rest in range(width if cost != np.inf and add < width else 0):
                    count, total = max(rest, add), layers[after, target, rest] + cost
                    layers[here, node, count] = min(layers[here, node, count], total)


@loop
def _walk(
    graph: Graph,
    costs: Array,
    edge_costs: Array,
    layers: Array,
    nodes: Array,
    cells: Array,
    values: Array,
    start: int,
) -> None:
    """Take the first edge that gives a cell its cost, added in the order that the sweep used."""
    for position in range(len(costs)):
        for path in range(len(nodes)):
            node, cell, read = nodes[path], cells[path], LINK
            while read == LINK:
                wanted, found = layers[position + 1, node, cell], False
                first, stop = edges_of(graph, position, node)
                for edge in range(first, stop):
                    read, cost, layer = graph.value[edge], edge_costs[edge], position + 1
                    if read != LINK:
                        cost, layer = cost + costs[position, read], position + 2
                    low, high = counts_after(cell, graph.add[edge], graph.maximum)
                    for rest in range(low, high):
                        found = layers[layer, graph.target[edge], rest] + cost == wanted
                        if found:
                            node, cell = graph.target[edge], rest
                            break
                    if found:
                        break
            nodes[path], cells[path], values[start + position, path] = node, cell, read
