"""Lagrangian relaxation of the tracked resources (Handler and Zang, 1980).

Each window has a multiplier. Any values give a true bound, and good ones a tight one. One above 0
prices the window's total against its most, and one below 0 against its least. They move by the sign
of the subgradient, each with its own step, as in Rprop (Riedmiller and Braun, 1993).

An array of them has a column for each window: its price, its signed step, and its smallest step.
"""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.box import FAR, Box, Layout
from nchange._engine.rcsp.grid import close, first_cell
from nchange._engine.rcsp.network import (
    LEAST,
    MOST,
    PLENTY,
    RESOURCE,
    UNIT,
    ResourceNetwork,
    Resources,
)
from nchange._engine.runtime.jit import inline

PRICE, _STEP, _SMALLEST_STEP = range(3)
_GROWTH = 1.5  # A step that keeps its direction grows, since the best price is further on.
_SHRINKAGE = 0.5  # A step that turns has passed the best price, and so bisects.
_LEAST_PART = 0.02  # A step is at least this part of its multiplier, so that it can follow a drift.
_FINEST = 0.05  # The smallest step, as a cost on the resource's largest amount.
_LARGEST = 1e9  # The multiplier of a hard window that no path meets would grow without end.


def no_multipliers(network: ResourceNetwork, resources: Resources) -> Array:
    step = 1 / (resources.longest * resources.grain).clip(1)[network.windows[:, RESOURCE]]
    return np.array([0 * step, step, _FINEST * step])


@inline
def admissible(network: ResourceNetwork, window: int, multiplier: float) -> float:
    """The nearest multiplier that has a bound to price against, and is no dearer than a miss."""
    windows = network.windows
    slope = min(_LARGEST, network.weights[window] / windows[window, UNIT])
    low, high = -slope * (windows[window, LEAST] > 0), slope * (windows[window, MOST] < PLENTY)
    return float(min(max(multiplier, low), high))


@inline
def grid_path(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    costs: Array,
    weights: Array,
    grid: Array,
    kinds: Array,
) -> None:
    """The kind of each arc on the grid's own cheapest path."""
    state, cell, to_go = 0, first_cell(layout), int(grid[0, 0, first_cell(layout)])
    for position in range(len(costs)):
        for letter in range(network.target.shape[1]):
            kind = network.kind[int(position == len(costs) - 1), state, letter]
            if kind == NEVER or costs[position, kind] == FAR:
                continue
            moved = cell + layout.shift[network.phase[position], kind] - box.slide[position]
            to = network.target[state, letter]
            if not 0 <= moved < grid.shape[2]:
                continue
            if costs[position, kind] + grid[position + 1, to, moved] == to_go:
                penalty, cell = close(network, layout, box, weights, position, moved)
                state, kinds[position] = to, kind
                to_go -= costs[position, kind] + penalty
                break


@inline
def move_multipliers(
    network: ResourceNetwork, tracked: Array, kinds: Array, multipliers: Array
) -> None:
    """Raise the multiplier of a window in which a path counts too much; lower it if too little."""
    for resource in tracked:
        total = 0
        for position in range(len(kinds)):
            total += network.use[network.phase[position], resource, kinds[position]]
            window = network.window[position, resource]
            is_last = position + 1 == len(kinds) or network.window[position + 1, resource] != window
            if is_last and window != NEVER:
                _move(network, window, total, multipliers)
                total = 0


@inline
def _move(network: ResourceNetwork, window: int, total: int, multipliers: Array) -> None:
    least, most = network.windows[window, LEAST], network.windows[window, MOST]
    price, step = (
        admissible(network, window, multipliers[PRICE, window]),
        multipliers[_STEP, window],
    )
    aim = most if price > 0 else least if price < 0 else min(max(total, least), most)
    direction = np.sign(total - aim)
    if direction:
        length = abs(step) * (_GROWTH if step * direction > 0 else _SHRINKAGE)
        length = max(length, _LEAST_PART * abs(price), multipliers[_SMALLEST_STEP, window])
        moved = admissible(network, window, price + direction * length)
        if moved != price:
            multipliers[_STEP, window] = direction * length
        price = 0.0 if moved * price < 0 else moved
    multipliers[PRICE, window] = price
