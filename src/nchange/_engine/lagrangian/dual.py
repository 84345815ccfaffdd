"""The Lagrangian dual: the multipliers that give the best lower bound.

They are found by column generation, with the smoothing of Wentges (1997).
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array
from nchange._engine.automata.graph import Graph
from nchange._engine.dp.steps import edges_of
from nchange._engine.lagrangian.master import DenseMaster
from nchange._engine.lagrangian.network import CounterNetwork
from nchange._engine.runtime.jit import loop

ROUNDING = 2.0**-42  # Relative to a sum's terms: well above what thousands of additions lose.


@dataclass(frozen=True)
class DualParams:
    smoothing: float = 0.7
    """The weight of the best multipliers so far against the master's, which swing widely."""
    iterations: int = 300
    iterations_per_row: int = 40
    """After so many the bound is left a little short, since the last digits come slowly."""
    price_growth: float = 8
    """The price of missing a hard bound starts low, for stability, and grows by this factor."""
    highest_price: float = 2.0**40
    """That price at most, in typical costs. Beyond it, floats would lose the costs themselves."""


PARAMS = DualParams()


class Bound(NamedTuple):
    """No sequence that meets the windows costs less than `value`, but for `tolerance`.

    Attributes:
        multipliers: What a unit costs in each window; negative where more is wanted.
    """

    value: float
    tolerance: float
    multipliers: Array


class Dual:
    """`tilt` is a further cost for a unit of each counter at each position."""

    def __init__(self, network: CounterNetwork, scale: float, tilt: Array | float = 0.0) -> None:
        self._network, self._scale, self._tilt = network, scale, tilt
        windows, shape = network.windows, (len(network.costs) + 1, len(network.graph.final))
        limits.MEMORY.check(8 * shape[0] * shape[1], "the table of costs to go")
        self.to_go = np.empty(shape)
        self.to_go[-1] = np.where(network.graph.final >= 0, 0, np.inf)
        upper = np.flatnonzero((windows.most < network.reaches()) & (windows.weight > 0))
        lower = np.flatnonzero((windows.least > 0) & (windows.weight > 0))
        self._window = np.append(upper, lower)
        self._sign = np.repeat([1.0, -1.0], [len(upper), len(lower)])
        self._bound = np.append(windows.most[upper], windows.least[lower])
        self._queries: list[Array] = []

    def maximise(self, ceiling: float) -> Bound:
        """The best bound, or the first that is over the ceiling."""
        windows, centre = self._network.windows, np.zeros(len(self._window))
        best, cost, overs = self._column(centre)
        if best.value == np.inf:
            return best
        slopes = (windows.weight / windows.unit)[self._window]
        self._master = master = DenseMaster(np.minimum(slopes, self._scale), cost, overs)
        smoothing = PARAMS.smoothing
        for _ in range(PARAMS.iterations + PARAMS.iterations_per_row * len(centre)):
            if best.value - best.tolerance > ceiling:
                break
            least, duals = master.solve(best.tolerance / 4)
            if least - best.value <= best.tolerance:
                capped = np.minimum(slopes, self._scale * PARAMS.highest_price) > master.prices
                if not (missed := capped & (master.mixture()[0] > 0)).any():
                    break
                higher = np.minimum(master.prices * PARAMS.price_growth, slopes)
                master.prices[missed] = higher[missed]
                continue
            query = smoothing * centre + (1 - smoothing) * duals
            bound, cost, overs = self._column(query)
            master.add(cost, overs)
            if bound.value > best.value:
                best, centre = bound, query
            cuts = cost + duals @ overs < least - best.tolerance / 2
            smoothing = PARAMS.smoothing if cuts else 0
        return best

    def pace(self) -> Array:
        """After each position, each counter's total in its window, in the master's mixture."""
        shares, at = self._master.mixture()[1], self._network.windows.at[:-1]
        used = np.flatnonzero(shares)
        landed = sum(shares[path] * self.price(self._queries[path])[1] for path in used)
        totals = np.cumsum(landed, axis=0)
        opens = np.diff(at, axis=0, prepend=-1) != 0
        before = np.maximum.accumulate(np.where(opens, totals - landed, 0), axis=0)
        pace: Array = totals - before
        return pace

    def price(self, multipliers: Array) -> tuple[Array, Array]:
        """Fill `to_go`. Give the cheapest path's costs and amounts, position by position."""
        graph, costs, edge_costs, amounts, windows = self._network
        rates = multipliers[windows.at[:-1]] + self._tilt
        edges = np.zeros(len(costs), np.intp)
        _cheapest(graph, costs, edge_costs, amounts, rates, self.to_go, edges)
        if self.to_go[0, 0] == np.inf:
            return np.full(1, np.inf), np.zeros(rates.shape)
        landed = amounts.take(edges, axis=0)
        return costs[np.arange(len(costs)), graph.value[edges]] + edge_costs[edges], landed

    def _column(self, duals: Array) -> tuple[Bound, float, Array]:
        """The bound at these multipliers of the rows, and their cheapest path for the master."""
        windows = self._network.windows
        multipliers = np.bincount(self._window, duals * self._sign, len(windows.least)) * 1.0
        self._queries.append(multipliers)
        costs, landed = self.price(multipliers)
        totals = np.bincount(windows.at[:-1].ravel(), landed.ravel(), len(multipliers))
        cost = float(costs.sum() + (landed * self._tilt).sum())
        bounds = np.where(multipliers > 0, windows.most, windows.least)
        size = np.abs(costs).sum() + np.abs(multipliers) @ (totals + bounds) + self._scale
        value = cost + float(multipliers @ (totals - bounds))
        bound = Bound(value, ROUNDING * size if value < np.inf else 0, multipliers)
        return bound, cost, self._sign * (totals[self._window] - self._bound)


@loop
def _cheapest(
    graph: Graph,
    costs: Array,
    edge_costs: Array,
    amounts: Array,
    rates: Array,
    to_go: Array,
    edges: Array,
) -> None:
    """Backwards over every node, and then forwards over those of one cheapest path."""
    positions, on_path = len(costs), 0
    for turn in range(2 * positions):
        is_back = turn < positions
        position = np.uintp(positions - 1 - turn if is_back else turn - positions)
        for node in range(0 if is_back else on_path, len(graph.final) if is_back else on_path + 1):
            least, choice = np.inf, np.uintp(0)
            first, stop = edges_of(graph, int(position), node)
            for edge in range(first, stop):
                cost = costs[position, np.uintp(graph.value[edge])] + edge_costs[edge]
                for counter in range(amounts.shape[1]):
                    cost += rates[position, counter] * amounts[edge, counter]
                cost += to_go[position + np.uintp(1), np.uintp(graph.target[edge])]
                least, choice = min(least, cost), np.uintp(edge) if cost < least else choice
            to_go[position, node], edges[position] = least, choice
        if not is_back:
            if to_go[0, 0] == np.inf:
                return
            on_path = graph.target[edges[position]]
