"""The dynamic program: the least cost to go from each position, state and cell.

A *cell* is one combination of the dimensions' totals, as in Trick's (2003) table for a knapsack.
Layer p + 1 is for the totals just after position p, before the windows that end there are closed.
"""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.box import FAR, GRAIN, SIZE, STRIDE, WHICH, Box, Layout
from nchange._engine.rcsp.measure import units_missed
from nchange._engine.rcsp.network import STOP, ResourceNetwork
from nchange._engine.rcsp.vectors import VECTOR, relax
from nchange._engine.runtime.jit import inline

HARD = -1
"""In place of a scaled weight."""


@inline
def first_cell(layout: Layout) -> int:
    return VECTOR if len(layout.dimensions) else 0


@inline
def closing_window(network: ResourceNetwork, position: int, resource: int) -> int:
    """The resource's window that ends with this position, or NEVER."""
    window = int(network.window[position, resource])
    return window if window != NEVER and network.windows[window, STOP] == position + 1 else NEVER


@inline
def _penalty(network: ResourceNetwork, weights: Array, window: int, total: int) -> int:
    missed = units_missed(network.windows, window, total)
    return FAR if missed and weights[window] == HARD else min(FAR, missed * int(weights[window]))


@inline
def close(
    network: ResourceNetwork, layout: Layout, box: Box, weights: Array, position: int, cell: int
) -> tuple[int, int]:
    """What the grid's windows that end here cost in this cell, and the cell once they are reset."""
    cost, dimensions = 0, layout.dimensions
    for dimension in range(len(dimensions)):
        window = closing_window(network, position, dimensions[dimension, WHICH])
        if window != NEVER:
            offset = (cell - VECTOR) // dimensions[dimension, STRIDE] % dimensions[dimension, SIZE]
            total = (box.lowest[position, dimension] + offset) * dimensions[dimension, GRAIN]
            cost += _penalty(network, weights, window, total)
            cell -= offset * dimensions[dimension, STRIDE]
    return cost, cell


@inline
def fill(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    costs: Array,
    weights: Array,
    least: Array,
    live: Array,
    grid: Array,
    flat: Array,
) -> None:
    """Fill the rows of the states that can be reached. `flat` is the grid in one dimension.

    `least` and `live`, which comes clear, are work space.
    """
    (positions, kinds), (_, states, cells) = costs.shape, grid.shape
    live[0, 0] = True
    for position in range(positions):
        for kind in range(kinds):
            least[position, kind] = FAR
            first = layout.alike[kind]
            least[position, first] = min(least[position, first], costs[position, kind])
        for state in range(states):
            row = state + states * (position == positions - 1)
            for arc in range(layout.starts[row], layout.starts[row + 1] * live[position, state]):
                live[position + 1, layout.arcs[arc, 0]] |= (
                    least[position, layout.arcs[arc, 1]] < FAR
                )
    for state in range(states):
        for cell in range(cells if live[positions, state] else 0):
            grid[positions, state, cell] = max(0, layout.clamp[cell])
    for position in range(positions - 1, -1, -1):
        for dimension in range(len(layout.dimensions)):
            window = closing_window(network, position, layout.dimensions[dimension, WHICH])
            if window != NEVER:
                _close_dimension(network, layout, box, weights, position, dimension, live, grid)
        _relax_layer(network, layout, box, least, position, live, flat)


@inline
def _close_dimension(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    weights: Array,
    position: int,
    dimension: int,
    live: Array,
    grid: Array,
) -> None:
    """Each cell of the next layer becomes its penalty, plus the cell with this total at 0."""
    own, last = layout.dimensions[dimension], layout.dimensions[-1]
    stride, size, end = own[STRIDE], own[SIZE], last[STRIDE] * last[SIZE]
    window = network.window[position, own[WHICH]]
    for offset in range(size - 1, -1, -1):
        total = (box.lowest[position, dimension] + offset) * own[GRAIN]
        penalty, moved = _penalty(network, weights, window, total), offset * stride
        for state in range(grid.shape[1]):
            row = grid[position + 1, state]
            for block in range(VECTOR, VECTOR + end * live[position + 1, state], stride * size):
                for cell in range(block, block + stride):
                    here, there = np.uint64(cell + moved), np.uint64(cell)
                    cost = min(FAR, row[there] + penalty) if penalty < FAR else FAR
                    row[here] = max(cost, layout.clamp[here])


@inline
def _relax_layer(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    least: Array,
    position: int,
    live: Array,
    flat: Array,
) -> None:
    states, cells, phase = live.shape[1], len(layout.clamp), network.phase[position]
    vectors, clamp = (box.extent[position] + VECTOR - 1) // VECTOR, layout.clamp
    for state in range(states):
        if not live[position, state]:
            continue
        here = (position * states + state) * cells
        row = state + states * (position == len(least) - 1)
        for cell in range(here, here + cells):
            flat[np.uint64(cell)] = FAR
        for arc in range(layout.starts[row], layout.starts[row + 1]):
            kind = layout.arcs[arc, 1]
            cost = least[position, kind]
            if cost == FAR:
                continue
            there = ((position + 1) * states + layout.arcs[arc, 0]) * cells
            if cells == 1:
                flat[here] = min(flat[here], flat[there] + cost)
                continue
            shift = layout.shift[phase, kind] - box.slide[position]
            # The margins let a vector hang over either end of the row that it reads.
            first = max(1, (VECTOR - 1 - shift) // VECTOR)
            for vector in range(first, min(vectors, (cells - max(VECTOR, shift)) // VECTOR)):
                relax(flat, here + vector * VECTOR, there + shift + vector * VECTOR, cost)
        for cell in range(VECTOR, vectors * VECTOR):
            flat[np.uint64(here + cell)] = max(flat[np.uint64(here + cell)], clamp[np.uint64(cell)])
