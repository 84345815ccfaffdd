"""A graph whose edges add to counters, and the windows of those counters, as arrays."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter
from nchange._engine.automata.graph import Graph
from nchange._engine.automata.growth import Growth
from nchange._engine.runtime.jit import inline

_MOST_DIVISIONS = 10_000  # Tariffs with four decimals still have their common divisor found.
_ROUNDING = 2.0**-48  # A few units in the last place, which a decimal price may be off by.


class Windows(NamedTuple):
    """One more window, the last, takes what lands outside the others, and bounds nothing.

    Attributes:
        at: For each position, and one past the end, each counter's window.
        weight: The cost of each `unit` of a miss; infinite for a hard bound.
    """

    at: Array
    least: Array
    most: Array
    weight: Array
    unit: Array


class CounterNetwork(NamedTuple):
    """The graph has no links, and no final amounts. The first counter is the count.

    Attributes:
        costs: By position and value; infinite outside the domains.
        amounts: What each edge adds to each counter.
    """

    graph: Graph
    costs: Array
    edge_costs: Array
    amounts: Array
    windows: Windows

    def divisors(self) -> Array:
        divisors: Array = np.maximum(np.gcd.reduce(self.amounts, axis=0), 1)
        return divisors

    def reaches(self) -> Array:
        """For each window, what no total can pass."""
        at, steps = self.windows.at[:-1], self.amounts.max(axis=0, initial=0)
        return np.bincount(at.ravel(), np.tile(steps, len(at)), len(self.windows.least))

    def dearest(self) -> float:
        """Well above what any sequence costs, however its sum is rounded."""
        windows, soft = self.windows, np.isfinite(self.windows.weight)
        misses = np.maximum(self.reaches(), windows.least)[soft] @ windows.weight[soft]
        values = np.abs(self.costs).max(axis=1, where=np.isfinite(self.costs), initial=0).sum()
        return 2 * float(values + len(self.costs) * self.edge_costs.max(initial=0) + misses)

    def differences(self) -> Array:
        """The positive amounts, rising, of which any two sequences' costs differ by multiples."""
        values = self.costs - self.costs.min(axis=1, keepdims=True)
        all_of_them = values.ravel(), np.abs(self.edge_costs), self.windows.weight
        every = np.concatenate(all_of_them)
        return np.unique(every[(every > 0) & np.isfinite(every)])


@inline
def reduced_cost(
    network: CounterNetwork, multipliers: Array, to_go: Array, position: int, node: int, edge: int
) -> float:
    """How much dearer, at these multipliers, an edge is than the best out of its node."""
    graph, costs, edge_costs, amounts, windows = network
    cost = costs[position, graph.value[edge]] + edge_costs[edge]
    for counter in range(amounts.shape[1]):
        cost += multipliers[windows.at[position, counter]] * amounts[edge, counter]
    cost += to_go[position + 1, graph.target[edge]]
    return float(cost - to_go[position, node])


def windows_of(counters: Sequence[Counter], positions: int) -> Windows:
    """No counter's windows may overlap."""
    outside = sum(len(counter.windows) for counter in counters)
    at = np.full((positions + 1, len(counters)), outside, np.int32)
    rows: list[tuple[int, int, float, int]] = []
    for column, counter in zip(at.T, counters, strict=True):
        growth = Growth.of_counter(counter)
        for window in counter.windows:
            column[window.start : window.stop] = len(rows)
            least, most = growth.bounds(window)
            if counter.weight is None:
                least, most = least + -least % growth.divisor, most - most % growth.divisor
            weight = np.inf if counter.weight is None else float(counter.weight)
            rows.append((least, most, weight, counter.unit))
    return Windows(at, *map(np.array, zip(*rows, (0, 0, 0.0, 1), strict=True)))


def grain_of(differences: Array) -> float:
    """A number that all of these are whole multiples of, but for rounding; 0 if none is found."""
    if not len(differences):
        return 1.0
    if differences[-1] < 2**53 and (differences == np.rint(differences)).all():
        return float(np.gcd.reduce(differences.astype(np.int64)))
    typical, gaps = differences[(len(differences) - 1) // 2], np.diff(differences, prepend=0)
    smallest = gaps[gaps > typical * _ROUNDING].min(initial=typical)
    grains = typical / np.rint(typical / smallest * np.arange(1, _MOST_DIVISIONS + 1))

    def fits(numbers: Array, grain: Array) -> Array:
        off = np.abs(numbers - np.rint(numbers / grain) * grain)
        return np.asarray(off <= np.maximum(numbers, typical) * _ROUNDING)

    likely = grains[fits(differences[:8, None], grains).all(axis=0)][:8]
    return next((float(grain) for grain in likely if fits(differences, grain).all()), 0.0)
