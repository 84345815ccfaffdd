"""The frontier's table for the six comparisons, with no graph to build or read.

What the graph's hubs would hold, the least cost over the lower and over the higher values, stays in
registers. Node 0 is the start. Node v + 1 of a position has chosen v there, and has yet to pay.
The walk needs only four bits of each cell, which stay in the cache where the cells would not.
"""

import numpy as np

from nchange._engine.arrays import Array, Bits
from nchange._engine.automata.graph import FEWEST_VALUES_FOR_HUBS
from nchange._engine.automata.neighbours import Comparison, Description, Neighbours
from nchange._engine.dp.prices import Prices, for_kernels
from nchange._engine.dp.steps import restrict
from nchange._engine.runtime.jit import loop
from nchange._engine.runtime.simd import LANES, aligned, below, lesser, load, plus, spread, store

Adds = tuple[int, ...]
_FALLS, _RISES, _BEATS_LOWER, _BEATS_HIGHER = range(_CHOICES := 4)


class ComparisonSweeper:
    padding, is_sum, walks_layers, cell_bytes = 1, True, False, _CHOICES / 8

    @staticmethod
    def applies(rule: Description) -> bool:
        if not isinstance(rule, Neighbours) or not isinstance(rule.pairs, Comparison):
            return False
        return rule.pairs.size >= FEWEST_VALUES_FOR_HUBS and rule.pairs.allows_all()

    def __init__(self, rule: Description, domains: Bits, prices: Prices) -> None:
        assert isinstance(rule, Neighbours) and isinstance(rule.pairs, Comparison)
        self._domains, self._prices, self._adds = domains, prices, rule.pairs.adds
        self._before = -1 if rule.before is None else rule.before
        self.positions, self.dtype = len(domains), prices.values.dtype
        self._spare = aligned(rule.pairs.size * (LANES + 1), self.dtype)
        self.final = np.full(rule.pairs.size + 1, rule.base)

    def sweep(self, span: slice, layers: Array, to_walk: bool) -> None:
        costs, last = for_kernels(self._prices.values[span]), self.positions - 1 - span.start
        shape = len(costs) * to_walk, layers.shape[2] // LANES, costs.shape[1], _CHOICES
        self._choices = np.empty(shape, np.uint16)
        sweep = self._prices.runner(_sweep)
        sweep(
            self._adds,
            self._domains[span],
            costs,
            last,
            layers[1],
            self._choices.ravel(),
            self._spare,
        )
        if span.start == 0:
            self._firsts = np.empty((layers.shape[2], 2), np.int64)
            self._prices.runner(_enter)(self._adds, self._before, layers[1], self._firsts)

    def walk(self, span: slice, layers: Array, nodes: Array, cells: Array, values: Array) -> None:
        if span.start == 0:
            nodes[:], cells[:] = self._firsts.take(cells, axis=0).T
        _walk(self._adds, self._choices, nodes, cells, values[span.start :])


@loop
def _enter(adds: Adds, before: int, layer: Array, firsts: Array) -> None:
    """Fill the start's row, and note the node and cell that each of its cells leads to."""
    fall, stay, rise = (0, 0, 0) if before < 0 else adds
    for cell in range(1, layer.shape[1]):
        layer[0, cell] = np.inf
        for value in range(len(layer) - 1):
            rest = cell - (fall if value < before else stay if value == before else rise)
            if layer[value + 1, rest] < layer[0, cell]:
                layer[0, cell], firsts[cell, 0], firsts[cell, 1] = (
                    layer[value + 1, rest],
                    value + 1,
                    rest,
                )


@loop
def _sweep(
    adds: Adds, domains: Bits, costs: Array, last: int, layer: Array, choices: Array, spare: Array
) -> None:
    """In place, the higher counts first. Nothing follows the position `last` to be counted."""
    size, width, is_walked = len(layer) - 1, layer.shape[1], len(choices) > 0
    open_costs = spare[size * LANES :]
    for position in range(len(costs) - 1, -1, -1):
        fall, stay, rise = (0, 0, 0) if position == last else adds
        restrict(domains, costs, position, open_costs)
        for cell in range(width - LANES, -1, -LANES):
            lower = higher = spread(np.inf)
            first = (position * width + cell) // LANES * size
            for value in range(size):
                row, at = (value + 1) * width + cell, (first + value) * _CHOICES
                staying, fallen = load(layer, row - stay), load(layer, row - fall)
                store(spare, value * LANES, lesser(lower, staying))
                if is_walked:
                    choices[np.uintp(at + _FALLS)] = below(lower, staying)
                    choices[np.uintp(at + _BEATS_LOWER)] = below(fallen, lower)
                lower = lesser(fallen, lower)
            for value in range(size - 1, -1, -1):
                row, at = (value + 1) * width + cell, (first + value) * _CHOICES
                so_far, risen = load(spare, value * LANES), load(layer, row - rise)
                store(layer, row, plus(lesser(higher, so_far), spread(open_costs[np.uintp(value)])))
                if is_walked:
                    choices[np.uintp(at + _RISES)] = below(higher, so_far)
                    choices[np.uintp(at + _BEATS_HIGHER)] = below(risen, higher)
                higher = lesser(risen, higher)
        for node in range(size + 1):
            layer[node, 0] = np.inf


@loop
def _walk(adds: Adds, choices: Array, nodes: Array, cells: Array, values: Array) -> None:
    """The best lower value is the nearest one that beats all below it; likewise above."""
    fall, stay, rise = adds
    for position in range(len(choices)):
        for path in range(len(nodes)):
            values[position, path] = value = nodes[path] - 1
            cell = np.uintp(cells[path])
            own, bit = choices[position, cell // np.uintp(LANES)], 1 << cell % np.uintp(LANES)
            step, beats, add = 0, 0, stay
            if own[np.uintp(value), _RISES] & bit:
                step, beats, add = 1, _BEATS_HIGHER, rise
            elif own[np.uintp(value), _FALLS] & bit:
                step, beats, add = -1, _BEATS_LOWER, fall
            value += step
            while step and not own[np.uintp(value), beats] & bit:
                value += step
            nodes[path], cells[path] = value + 1, cells[path] - add
