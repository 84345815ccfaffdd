"""The shape of a grid: which lanes are its sides, and which totals of each it holds.

Each state has a flat row of cells, one for each combination of totals within a *box* that slides
along with the position. The box's sides are padded with unreachable cells, so an arc is the same
shift for every cell, and relaxing it is one vector loop.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, number_rows
from nchange._engine.rcsp.network import Lanes, Network
from nchange._engine.rcsp.vectors import VECTOR

FAR = 1 << 30
"""The cost of what cannot be reached. Real sums stay within a quarter of it, either way."""

SIDE_LANE, STRIDE, SIZE, GRAIN = range(4)
"""The columns of `Layout.sides`. A side's size includes its padding."""


class Layout(NamedTuple):
    """What boxes with the same sides and widths share. With no sides, a row is one bare cell.

    Attributes:
        tracked: The other lanes, which are left to the labels.
        floor: For each cell, −FAR, or FAR in the padding and in the margin at each end.
        shift: For each phase and kind, by how many cells an arc moves.
        alike: For each kind, the first that joins the same states with the same shifts.
        starts, arcs: The target and kind of such first arcs, by state, and then by state again
            for the last position.
    """

    sides: Array
    tracked: Array
    floor: Array
    shift: Array
    alike: Array
    starts: Array
    arcs: Array


class Box(NamedTuple):
    """Where a layout lies at each position.

    Attributes:
        lowest: For each position and side, the least total that the box holds after it, in grains.
        slide: For each position, by how many cells the box moves.
        extent: For each position, the cell at which those that can be reached before it end.
    """

    lowest: Array
    slide: Array
    extent: Array


def layout_of(
    network: Network, lanes: Lanes, usable: Mask, sides: list[tuple[int, int, int]]
) -> Layout:
    """`sides` has the lane, width and padding of each. Only the usable kinds get arcs."""
    sides = sorted(sides, key=lambda side: side[2] / side[1])  # The last side needs no padding.
    table, inside = [], np.ones(1, bool)
    for lane, width, padding in sides:
        size = width + padding * (lane != sides[-1][0])
        table.append([lane, len(inside), size, lanes.grain[lane]])
        inside = ((np.arange(size) < width)[:, None] & inside).ravel()
    floor = np.full(len(inside) + -len(inside) % VECTOR + 2 * VECTOR if sides else 1, FAR, np.int32)
    floor[VECTOR * bool(sides) :][: len(inside)][inside] = -FAR

    columns = np.array(table, np.int64).reshape(-1, GRAIN + 1)
    grains = network.use[:, columns[:, SIDE_LANE]] // columns[:, GRAIN, None]
    shift = (grains * columns[:, STRIDE, None]).sum(axis=1)
    group, firsts = number_rows(np.vstack([shift, lanes.shape, usable]).T)
    is_first = np.append((firsts[group] == np.arange(len(group))) & usable, False)
    kept = is_first[network.kind]
    arcs = np.column_stack([np.stack([network.target] * 2)[kept], network.kind[kept]])
    starts = np.append(0, kept.sum(axis=2).cumsum())
    tracked = np.setdiff1d(np.arange(len(lanes.grain)), columns[:, SIDE_LANE])
    return Layout(columns, tracked, floor, shift, firsts[group], starts, arcs)


def carries(network: Network) -> Mask:
    """For each position and lane, whether the total goes on from the position before."""
    goes_on: Mask = (np.diff(network.window, axis=0, prepend=NEVER) == 0) & (network.window >= 0)
    return goes_on


def slides_of(lowest: Array, goes_on: Mask) -> Array:
    slides = lowest.copy()
    slides[1:] -= lowest[:-1] * goes_on[1:]
    return slides


def box_of(layout: Layout, lowest: Array, highest: Array, goes_on: Mask) -> Box:
    """All three are by position and lane. No path's total passes `highest`."""
    lanes, strides, sizes, _ = layout.sides.T
    lowest, extent = np.ascontiguousarray(lowest[:, lanes]), np.zeros(len(lowest), np.int64)
    if len(lanes):
        spread = (highest[:-1, lanes[-1]] - lowest[:-1, -1]) * goes_on[1:, lanes[-1]]
        extent[1:] = spread.clip(0, sizes[-1] - 1)
        extent = VECTOR + (extent + 1) * strides[-1]
    return Box(lowest, slides_of(lowest, goes_on[:, lanes]) @ strides, extent)
