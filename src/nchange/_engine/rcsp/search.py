"""The kernel of one search: fill the grid, then widen the beam until the answer is proved.

Costs are scaled and rounded down to ints, which keeps every bound true.
"""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.beam_search import NOTHING, Scaled, beam
from nchange._engine.rcsp.box import FAR, Box, Layout
from nchange._engine.rcsp.grid import HARD, fill, first_cell
from nchange._engine.rcsp.multipliers import PRICE, admissible, grid_path, move_multipliers
from nchange._engine.rcsp.network import CAPACITY, LEAST, MOST, RESOURCE, UNIT, ResourceNetwork
from nchange._engine.runtime.jit import inline, kernel, part

_WIDENING = 8  # Each beam is so many times wider than the last, so the failed ones cost little.


@kernel
def search(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    costs: Array,
    cutoff: float,
    widest: int,
    multipliers: Array,
    grid: Array,
    path: Array,
) -> tuple[float, float]:
    """The cost of a path under `cutoff`, put in `path`, or infinity; and a bound on all paths.

    `multipliers` are moved towards those with which the grid's own cheapest path keeps the tracked
    resources. With a width of 0, that and the bound are all.
    """
    scale, scaled = _scaled(network, layout, costs, multipliers)
    least, live = np.empty_like(scaled.costs), np.zeros(grid.shape[:2], np.bool_)
    fill(network, layout, box, scaled.costs, scaled.weights, least, live, grid, grid.reshape(-1))
    if grid[0, 0, first_cell(layout)] >= FAR // 2:
        return np.inf, np.inf

    refund = 0
    for window, multiplier in enumerate(scaled.multipliers):
        refund += multiplier * network.windows[window, MOST if multiplier > 0 else LEAST]
    limit = int(np.ceil(cutoff * scale)) if abs(cutoff * scale) < FAR else NOTHING // 2
    best, bound, width = limit, grid[0, 0, first_cell(layout)] - refund, min(1, widest)
    while width and bound < best:
        found, dropped = beam(network, layout, box, scaled, grid, best + refund, width, path)
        best = found - refund if found < NOTHING else best
        bound = max(bound, dropped - refund)
        width = min(widest, _WIDENING * width) * (width < widest)
    if len(layout.tracked):
        kinds = np.zeros(len(path), np.int32)
        grid_path(network, layout, box, scaled.costs, scaled.weights, grid, kinds)
        move_multipliers(network, layout.tracked, kinds, multipliers)
    if best < limit:
        _spell(network, costs, path)
    bound = min(bound, best)
    return best / scale if best < limit else np.inf, bound / scale if bound < 4 * FAR else np.inf


@inline
def _spell(network: ResourceNetwork, costs: Array, path: Array) -> None:
    """Each letter becomes the cheapest of its values."""
    for position in range(len(path)):
        letter, least = path[position], np.inf
        for value in range(len(network.letter)):
            if network.letter[value] == letter and costs[position, value] < least:
                path[position], least = value, costs[position, value]


@part
def _scaled(
    network: ResourceNetwork, layout: Layout, costs: Array, multipliers: Array
) -> tuple[float, Scaled]:
    """A power of two to scale by, such that no sum leaves the range of the grid."""
    (positions, kinds), windows = network.cost.shape, network.windows
    by_letter, by_kind = np.empty(network.target.shape[1]), np.empty((positions, kinds))
    reach = 1.0
    for position in range(positions):
        for letter in range(len(by_letter)):
            by_letter[letter] = np.inf
        for value, letter in enumerate(network.letter):
            by_letter[letter] = min(by_letter[letter], costs[position, value])
        largest = 0.0
        for kind in range(kinds):
            cost = by_letter[network.letter_of[kind]] + network.cost[position, kind]
            by_kind[position, kind], largest = cost, max(largest, abs(cost) if cost < np.inf else 0)
        reach += largest

    prices = np.zeros(len(windows))
    for window in range(len(windows)):
        for resource in layout.tracked:
            if resource == windows[window, RESOURCE]:
                prices[window] = admissible(network, window, multipliers[PRICE, window])
        least, most = windows[window, LEAST], windows[window, MOST]
        farthest = max(least, windows[window, CAPACITY] - min(most, 0))
        reach += abs(prices[window]) * max(farthest, most * (prices[window] > 0))
        if network.weights[window] < np.inf:
            reach += network.weights[window] * (farthest / windows[window, UNIT] + 1)
    scale = 2.0 ** np.floor(np.log2(FAR // 8 / reach))

    weights, whole = np.empty(len(windows), np.int64), np.empty(len(windows), np.int64)
    for window, weight in enumerate(network.weights):
        weights[window] = weight * scale if weight < np.inf else HARD
        steepest = weights[window] // windows[window, UNIT] if weight < np.inf else FAR
        whole[window] = min(max(int(prices[window] * scale), -steepest), steepest)
    scaled = np.empty((positions, kinds), np.int32)
    for position in range(positions):
        for kind in range(kinds):
            scaled[position, kind] = min(np.floor(by_kind[position, kind] * scale), FAR)
        for resource in layout.tracked:
            window, phase = network.window[position, resource], network.phase[position]
            multiplier = 0 if window == NEVER else whole[window]
            for kind in range(kinds if multiplier else 0):
                charge = multiplier * network.use[phase, resource, kind]
                scaled[position, kind] += charge if scaled[position, kind] < FAR else 0
    return scale, Scaled(scaled, weights, whole)
