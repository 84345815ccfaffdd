"""The frontier's table for the six comparisons, with no graph to build or read.

What the graph's hubs would hold, the least cost over the lower and over the higher values, stays in
registers. Node 0 is the start. Node v + 1 of a position has chosen v there, and has yet to pay.
"""

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.jit import loop
from nchange._engine.lanes import LANES, lesser, load, plus, spread, store
from nchange._engine.neighbours import Comparison, Description, Neighbours
from nchange._engine.prices import Prices
from nchange._engine.steps import layer_of, shared

_FEWEST_VALUES = 7  # Below this the graph is as quick, and breaks ties in the order of the values.
Adds = tuple[int, ...]


class ComparisonSweeper:
    padding, is_sum = 1, True

    @staticmethod
    def applies(rule: Description) -> bool:
        if not isinstance(rule, Neighbours) or not isinstance(rule.pairs, Comparison):
            return False
        return rule.pairs.size >= _FEWEST_VALUES and rule.pairs.allows_all()

    def __init__(self, rule: Description, domains: Bits, prices: Prices) -> None:
        assert isinstance(rule, Neighbours) and isinstance(rule.pairs, Comparison)
        self._domains, self._prices, self._adds = domains, prices, rule.pairs.adds
        self._entry = rule.entry() - rule.base
        self.positions, self.dtype = len(domains), prices.values.dtype
        self.final = np.full(rule.pairs.size + 1, rule.base)
        self._costs = slice(0), prices.values

    def sweep(self, span: slice, layers: Array) -> None:
        self._costs = span, self._prices.within(self._domains, span)
        last = self.positions - 1 - span.start
        self._prices.runner(_sweep)(self._adds, self._costs[1], last, layers)
        if span.start == 0:
            layers[1, 0] = np.inf
            layers[1, 0, 1:] = self._first_choices(layers).min(axis=0)

    def walk(self, span: slice, layers: Array, nodes: Array, cells: Array, values: Array) -> None:
        assert span == self._costs[0]
        if span.start == 0:
            chosen = self._first_choices(layers)[:, cells - 1].argmin(axis=0)
            nodes[:], cells[:] = chosen + 1, cells - self._entry[chosen]
        walk = self._prices.runner(_walk)
        walk(self._adds, self._costs[1], layers, nodes, cells, values, span.start)

    def _first_choices(self, layers: Array) -> Array:
        """For each first value, the start's row without its padding."""
        return np.where(self._entry[:, None], layers[1, 1:, :-1], layers[1, 1:, 1:])


@loop
def _sweep(adds: Adds, costs: Array, last: int, layers: Array) -> None:
    """Nothing follows the position `last`, so nothing is counted after it."""
    _, nodes, width = layers.shape
    for position in range(len(costs) - 1, -1, -1):
        fall, stay, rise = (0, 0, 0) if position == last else adds
        layer, next_layer = layer_of(layers, position), layer_of(layers, position + 1)
        for cell in range(0, width, LANES):
            here = (layer * nodes + 1) * width + cell
            after = (next_layer * nodes + 1) * width + cell
            lower = higher = spread(np.inf)
            for value in range(nodes - 1):
                row = value * width
                store(layers, here + row, lesser(load(layers, after + row - stay), lower))
                lower = lesser(load(layers, after + row - fall), lower)
            for value in range(nodes - 2, -1, -1):
                cost, row = spread(costs[position, np.uintp(value)]), value * width
                store(layers, here + row, plus(lesser(load(layers, here + row), higher), cost))
                higher = lesser(load(layers, after + row - rise), higher)
        for node in range(nodes):
            layers[layer, node, 0] = np.inf


@shared
def _add(adds: Adds, value: int, following: int) -> int:
    fall, stay, rise = adds
    return fall if following < value else stay if following == value else rise


@loop
def _walk(
    adds: Adds, costs: Array, layers: Array, nodes: Array, cells: Array, values: Array, start: int
) -> None:
    """Try to stay, then what the path before chose, and only then every value in turn."""
    for position in range(len(costs)):
        chosen = 0
        for path in range(len(nodes)):
            values[start + position, path] = value = nodes[path] - 1
            if start + position + 1 == len(values):
                continue
            cell, cost = np.uintp(cells[path]), costs[position, np.uintp(value)]
            wanted = layers[position + 1, np.uintp(value + 1), cell]
            following, attempt = value, -1
            while True:
                rest = cell - np.uintp(_add(adds, value, following))
                if layers[position + 2, np.uintp(following + 1), rest] + cost == wanted:
                    break
                following, attempt = (chosen if attempt < 0 else attempt), attempt + 1
            nodes[path], cells[path], chosen = following + 1, rest, following
