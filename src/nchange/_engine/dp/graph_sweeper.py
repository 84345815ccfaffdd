"""The frontier's table for any graph whose links cost nothing."""

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.dp.prices import Prices
from nchange._engine.dp.steps import counts_after, edges_of, layer_of
from nchange._engine.runtime.jit import loop
from nchange._engine.runtime.simd import LANES, greater, lesser, load, plus, spread, store

_FEWEST_TO_SKIP = 32  # Among fewer arcs, testing for a barred one costs more than following it.


class GraphSweeper:
    walks_layers, cell_bytes = True, 8.0

    def __init__(self, graph: Graph, domains: Bits, prices: Prices) -> None:
        self._graph, self._domains, self._prices = graph, domains, prices
        self.positions, self.dtype = len(domains), prices.values.dtype
        self.final, self.is_sum = graph.final, not graph.maximum
        self.padding = min(int(graph.add.max(initial=0)), LANES) if self.is_sum else 0

    def sweep(self, span: slice, layers: Array, to_walk: bool) -> None:
        graph, prices = self._graph.over(span), self._prices
        costs = prices.within(self._domains, span)
        if self.is_sum:
            clamp = np.where(np.arange(layers.shape[2]) < self.padding, np.inf, -np.inf)
            prices.runner(_sweep)(graph, costs, prices.edges, layers, clamp)
        else:
            prices.runner(_sweep_maximum)(graph, costs, prices.edges, layers)

    def walk(self, span: slice, layers: Array, nodes: Array, cells: Array, values: Array) -> None:
        graph, prices = self._graph.over(span), self._prices
        costs = prices.within(self._domains, span)
        prices.runner(_walk)(graph, costs, prices.edges, layers, nodes, cells, values, span.start)


@loop
def _sweep(graph: Graph, costs: Array, edge_costs: Array, layers: Array, clamp: Array) -> None:
    """No cell is set below `clamp`, which keeps the padding infinite."""
    _, nodes, width = layers.shape
    lowest = 0 if clamp[LANES - 1] == np.inf else -LANES  # A large add reads only the padding.
    for position in range(len(costs) - 1, -1, -1):
        here, after = layer_of(layers, position) * nodes, layer_of(layers, position + 1) * nodes
        for cell in range(0, width, LANES):
            bottom = load(clamp, cell)
            for node in range(nodes - 1, -1, -1):
                (edge, stop), least = edges_of(graph, position, node), spread(np.inf)
                is_wide = stop - edge > _FEWEST_TO_SKIP
                while edge < stop:
                    value, target = graph.value[edge], int(graph.target[edge])
                    source = max(cell - int(graph.add[edge]), lowest)
                    if value == LINK:
                        least = lesser(load(layers, (here + target) * width + source), least)
                    else:
                        cost = edge_costs[edge] + costs[np.uintp(position), np.uintp(value)]
                        if not is_wide or cost != np.inf:
                            rest = load(layers, (after + target) * width + source)
                            least = lesser(plus(rest, spread(cost)), least)
                    edge += np.uintp(1)
                store(layers, (here + node) * width + cell, greater(least, bottom))


@loop
def _sweep_maximum(graph: Graph, costs: Array, edge_costs: Array, layers: Array) -> None:
    _, nodes, width = layers.shape
    for position in range(len(costs) - 1, -1, -1):
        here, after = layer_of(layers, position), layer_of(layers, position + 1)
        for node in range(nodes - 1, -1, -1):
            for count in range(width):
                layers[here, node, count] = np.inf
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop):
                value, cost, layer = graph.value[edge], edge_costs[edge], here
                if value != LINK:
                    cost, layer = cost + costs[position, value], after
                add, target = graph.add[edge], graph.target[edge]
                for rest in range(width if cost != np.inf and add < width else 0):
                    count, total = max(rest, add), layers[layer, target, rest] + cost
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
