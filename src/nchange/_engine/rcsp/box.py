"""The shape of a grid: which resources are its dimensions, and which totals of each it holds.

Each state has a flat row of cells, one for each combination of totals within a *box* that slides
along with the position. The box's dimensions are padded with unreachable cells, so an arc is the
same shift for every cell, and relaxing it is one vector loop.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, number_rows
from nchange._engine.rcsp.network import ResourceNetwork, Resources
from nchange._engine.rcsp.vectors import VECTOR

FAR = 1 << 30
"""The cost of what cannot be reached. Real sums stay within a quarter of it, either way."""

WHICH, STRIDE, SIZE, GRAIN = range(4)
"""The columns of `Layout.dimensions`. WHICH is the resource, and the size includes padding."""


class Layout(NamedTuple):
    """What boxes of the same dimensions and widths share. With none, a row is one bare cell.

    Attributes:
        tracked: The other resources, which are left to the labels.
        clamp: For each cell, −FAR, or FAR in the padding and in the margin at each end.
        shift: For each phase and kind, by how many cells an arc moves.
        alike: For each kind, the first that joins the same states with the same shifts.
        starts, arcs: The target and kind of such first arcs, by state, and then by state again
            for the last position.
    """

    dimensions: Array
    tracked: Array
    clamp: Array
    shift: Array
    alike: Array
    starts: Array
    arcs: Array


class Box(NamedTuple):
    """Where a layout lies at each position.

    Attributes:
        lowest: For each position and dimension, the least total that the box holds after it, in
            grains.
        slide: For each position, by how many cells the box moves.
        extent: For each position, the cell at which those that can be reached before it end.
    """

    lowest: Array
    slide: Array
    extent: Array


def layout_of(
    network: ResourceNetwork,
    resources: Resources,
    usable: Mask,
    dimensions: list[tuple[int, int, int]],
) -> Layout:
    """`dimensions` has the resource, width and padding of each. Only the usable kinds get arcs."""
    dimensions = sorted(dimensions, key=lambda each: each[2] / each[1])  # The last is not padded.
    table, inside = [], np.ones(1, bool)
    for resource, width, padding in dimensions:
        size = width + padding * (resource != dimensions[-1][0])
        table.append([resource, len(inside), size, resources.grain[resource]])
        inside = ((np.arange(size) < width)[:, None] & inside).ravel()
    cells = len(inside) + -len(inside) % VECTOR + 2 * VECTOR if dimensions else 1
    clamp = np.full(cells, FAR, np.int32)
    clamp[VECTOR * bool(dimensions) :][: len(inside)][inside] = -FAR

    columns = np.array(table, np.int64).reshape(-1, GRAIN + 1)
    grains = network.use[:, columns[:, WHICH]] // columns[:, GRAIN, None]
    shift = (grains * columns[:, STRIDE, None]).sum(axis=1)
    group, firsts = number_rows(np.vstack([shift, resources.shape, usable]).T)
    is_first = np.append((firsts[group] == np.arange(len(group))) & usable, False)
    kept = is_first[network.kind]
    arcs = np.column_stack([np.stack([network.target] * 2)[kept], network.kind[kept]])
    starts = np.append(0, kept.sum(axis=2).cumsum())
    tracked = np.setdiff1d(np.arange(len(resources.grain)), columns[:, WHICH])
    return Layout(columns, tracked, clamp, shift, firsts[group], starts, arcs)


def carries(network: ResourceNetwork) -> Mask:
    """For each position and resource, whether the total goes on from the position before."""
    goes_on: Mask = (np.diff(network.window, axis=0, prepend=NEVER) == 0) & (network.window >= 0)
    return goes_on


def slides_of(lowest: Array, goes_on: Mask) -> Array:
    slides = lowest.copy()
    slides[1:] -= lowest[:-1] * goes_on[1:]
    return slides


def box_of(layout: Layout, lowest: Array, highest: Array, goes_on: Mask) -> Box:
    """All three are by position and resource. No path's total passes `highest`."""
    resources, strides, sizes, _ = layout.dimensions.T
    lowest, extent = np.ascontiguousarray(lowest[:, resources]), np.zeros(len(lowest), np.int64)
    if len(resources):
        spread = (highest[:-1, resources[-1]] - lowest[:-1, -1]) * goes_on[1:, resources[-1]]
        extent[1:] = spread.clip(0, sizes[-1] - 1)
        extent = VECTOR + (extent + 1) * strides[-1]
    return Box(lowest, slides_of(lowest, goes_on[:, resources]) @ strides, extent)
