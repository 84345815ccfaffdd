"""Enumeration by reduced cost: every sequence whose cost can lie within a threshold of the bound.

A label is a prefix: its node, its total in each open window, and its cost. Its *excess* is the sum
of its reduced costs, by which anything that extends it is dearer than the bound. Of two labels with
the same node and totals, only the cheaper is kept.

Ties can leave millions of labels with no excess. So a pass may be a *restriction* to the totals
near a pace, and then finds sequences but proves nothing. Or it may tell totals apart only by their
remainders, as in Gomory's (1969) group relaxation, and then can prove that there is no sequence,
but finds none.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.dp.steps import edges_of
from nchange._engine.lagrangian.network import CounterNetwork, Windows, reduced_cost
from nchange._engine.runtime.jit import inline, loop

MOST_LABELS = 150_000_000
"""The labels of one pass. With 8 bytes each, they stay within the limit on memory."""
MOST_CELLS = 4_000_000
"""The nodes and totals that the labels of one position may hold in all."""

_COST, _EXCESS = range(2)
_MIXER = np.uint64(0x9E3779B97F4A7C15)  # Fibonacci hashing.


class Scope(NamedTuple):
    """Which labels a pass keeps.

    Attributes:
        widths: How far each counter may stray from `pace`.
        moduli: For each counter, what its totals are taken modulo; all 0 to keep them whole.
    """

    threshold: float
    pace: Array
    widths: Array
    moduli: Array


class Pass:
    """One forward pass of labels within a scope.

    Attributes:
        labels: How many were made.
        is_cut: The restriction left one out.
        overflows: There were too many, and the pass was given up.
        least_pruned: The least excess that was over the threshold.
        costs, counts: Those of the whole sequences.
    """

    def __init__(
        self, network: CounterNetwork, multipliers: Array, to_go: Array, scope: Scope
    ) -> None:
        columns = 1 + network.amounts.shape[1]
        room = max(2, MOST_CELLS // columns)
        keys, sums = np.empty((2, room, columns), np.int64), np.empty((2, room, 2))
        slots = np.empty(4 * room, np.int32)
        self._trail = np.empty((MOST_LABELS, 2), np.int32)  # Only what is written takes memory.
        self.labels, whole, self.is_cut, self.least_pruned = _extend(
            network, multipliers, to_go, scope, keys, sums, slots, self._trail
        )
        self.overflows, self._positions = whole < 0, len(network.costs)
        last, whole = self._positions % 2, max(whole, 0)
        self.costs, self.counts = sums[last, :whole, _COST].copy(), keys[last, :whole, 1].copy()

    def values(self, sequence: int) -> Array:
        values = np.empty(self._positions, np.int32)
        _trace(self._trail, self.labels - len(self.costs) + sequence, values)
        return values


@inline
def _slack(windows: Windows, window: int, multiplier: float, total: int, modulus: int) -> float:
    """What a window that closes adds to the excess, were a part of a unit missed paid in part."""
    least, most = windows.least[window], windows.most[window]
    bound, slope = most if multiplier > 0 else least, windows.weight[window] / windows.unit[window]
    below, slack = bound - (bound - total) % modulus if modulus else total, np.inf
    for each in (below, below + modulus):
        miss = max(least - each, each - most)
        slack = min(slack, (slope * miss if miss > 0 else 0) + multiplier * (bound - each))
    return slack


@inline
def _slot(keys: Array, layer: int, label: int, slots: Array, size: int) -> int:
    """The place in the hash table of the label with the same key, or else a free place."""
    mixed = np.uint64(0)
    for column in range(keys.shape[2]):
        mixed = (mixed + np.uint64(keys[layer, label, column])) * _MIXER
    slot = np.intp(mixed >> np.uint64(32)) & (size - 1)
    while slots[slot] >= 0:
        differs = False
        for column in range(keys.shape[2]):
            differs |= keys[layer, slots[slot], column] != keys[layer, label, column]
        if not differs:
            break
        slot = (slot + 1) & (size - 1)
    return int(slot)


@loop
def _extend(
    network: CounterNetwork,
    multipliers: Array,
    to_go: Array,
    scope: Scope,
    keys: Array,
    sums: Array,
    slots: Array,
    trail: Array,
) -> tuple[int, int, bool, float]:
    """A label's key is its node and totals; its trail is the label before it, and its value."""
    graph, costs, edge_costs, amounts, windows = network
    counters, room, outside = amounts.shape[1], keys.shape[1], len(multipliers) - 1
    for column in range(1 + counters):
        keys[0, 0, column] = 0
    sums[0, 0, _COST] = sums[0, 0, _EXCESS] = 0
    made, held, is_cut, least_pruned = 1, 1, False, np.inf
    ranked_by = _EXCESS if scope.moduli[0] else _COST
    for position in range(len(costs)):
        now, after, found, size = position & 1, ~position & 1, 0, 4
        while size < 2 * min(held * costs.shape[1], room):
            size *= 2
        for slot in range(size):
            slots[slot] = -1
        for label in range(held):
            node = keys[now, label, 0]
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop):
                target, value = graph.target[edge], graph.value[edge]
                cost = costs[position, value] + edge_costs[edge]
                reduced = reduced_cost(network, multipliers, to_go, position, node, edge)
                excess, strays = sums[now, label, _EXCESS] + reduced, False
                for counter in range(counters if excess <= scope.threshold else 0):
                    window, modulus = windows.at[position, counter], scope.moduli[counter]
                    total = keys[now, label, 1 + counter] + amounts[edge, counter]
                    if window == outside:
                        total = 0
                    elif modulus:
                        total %= modulus
                    elif total > windows.most[window] and windows.weight[window] == np.inf:
                        excess = np.inf
                    else:
                        strays |= abs(total - scope.pace[position, counter]) > scope.widths[counter]
                    if window != outside and window != windows.at[position + 1, counter]:
                        excess += _slack(windows, window, multipliers[window], total, modulus)
                        miss = max(windows.least[window] - total, total - windows.most[window])
                        if miss > 0:
                            cost += windows.weight[window] * -(-miss // windows.unit[window])
                        total *= counter == 0
                    keys[after, found, 1 + counter] = total
                if excess == np.inf or excess > scope.threshold:
                    least_pruned = min(least_pruned, excess)
                    continue
                if strays:
                    is_cut = True
                    continue
                keys[after, found, 0] = target
                slot, cost = _slot(keys, after, found, slots, size), cost + sums[now, label, _COST]
                if slots[slot] < 0:
                    if found + 1 == room or made + found == len(trail):
                        return made, -1, is_cut, least_pruned
                    slots[slot], found = found, found + 1
                elif sums[after, slots[slot], ranked_by] <= (excess if ranked_by else cost):
                    continue
                kept = slots[slot]
                sums[after, kept, _COST], sums[after, kept, _EXCESS] = cost, excess
                trail[made + kept, 0], trail[made + kept, 1] = made - held + label, value
        made, held = made + found, found
    return made, held, is_cut, least_pruned


@loop
def _trace(trail: Array, label: int, values: Array) -> None:
    for position in range(len(values) - 1, -1, -1):
        label, values[position] = trail[label, 0], trail[label, 1]
