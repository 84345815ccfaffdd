"""A beam search by labels, which enforces the resources that the grid leaves out.

A *label* is a prefix: its state, its cell, and its tracked totals. As in A* (Hart, Nilsson and
Raphael, 1968) it is ranked by an estimate, which is the sum of its cost, the grid's cost to go, and
its *slack*: the least by which its open windows will cost more than their multipliers charge. Only
the `width` labels with the best estimates go on, so the least estimate that was dropped bounds what
the search may have missed. All costs here include the multipliers times the bounds that they price.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.box import FAR, Box, Layout
from nchange._engine.rcsp.grid import HARD, close, first_cell
from nchange._engine.rcsp.network import LEAST, MOST, STOP, UNIT, ResourceNetwork
from nchange._engine.runtime.jit import inline, part

NOTHING = 1 << 60
_STATE, _CELL, _COST, _SLACK, _NEXT_ALIKE, _TOTALS = range(6)  # The fields of a label.
_BUCKETS = 2  # For each label, in the table that finds those with the same state and cell.
_STEP_BITS = 28  # A candidate is its estimate, then its label times `letters` plus its letter.


class Scaled(NamedTuple):
    """As ints: each position's kinds, with the multipliers; each window's weight and multiplier."""

    costs: Array
    weights: Array
    multipliers: Array


@part
def beam(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    scaled: Scaled,
    grid: Array,
    limit: int,
    width: int,
    path: Array,
) -> tuple[int, int]:
    """The best cost under `limit`, with its letters in `path`; and the least estimate dropped."""
    labels = np.zeros((2, width + 1, _TOTALS + len(layout.tracked)), np.int64)
    came_from = np.empty((len(path), width), np.int64)
    heap = np.empty(width * network.target.shape[1], np.int64)
    space = labels, came_from, heap, np.empty(_BUCKETS * width + 1, np.int64)
    return _beam(network, layout, box, scaled, grid, limit, space, path)


@inline
def _beam(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    scaled: Scaled,
    grid: Array,
    limit: int,
    space: tuple[Array, Array, Array, Array],
    path: Array,
) -> tuple[int, int]:
    """The search itself. Its work space is made by `beam`, so that this counts no references."""
    labels, came_from, heap, buckets = space
    (positions, width), letters, cells = came_from.shape, network.target.shape[1], grid.shape[2]
    labels[0, 0, _CELL] = first_cell(layout)
    kept, dropped = 1, NOTHING

    for position in range(positions):
        old, new = labels[position & 1, :kept], labels[1 - (position & 1)]
        size = _candidates(network, layout, box, scaled.costs, grid, position, old, limit, heap)
        kept = 0
        for bucket in range(len(buckets)):
            buckets[bucket] = NEVER
        while size:
            estimate, step = heap[0] >> _STEP_BITS, heap[0] & (1 << _STEP_BITS) - 1
            parent, label = old[step // letters], new[kept]
            _extend(network, layout, box, scaled, position, parent, step % letters, label)
            own = label[_COST] + label[_SLACK] + grid[position + 1, label[_STATE], label[_CELL]]
            if estimate < own < limit:  # The slack has grown, so it waits for its turn.
                heap[0] = own << _STEP_BITS | step
                _sift(heap, 0, size)
                continue
            size -= 1
            heap[0] = heap[size]
            _sift(heap, 0, size)
            if own >= limit:
                continue
            penalty, label[_CELL] = close(
                network, layout, box, scaled.weights, position, label[_CELL]
            )
            label[_COST] += penalty
            bucket = (label[_STATE] * cells + label[_CELL]) % len(buckets)
            if _dominated(network, layout.tracked, scaled, position, new, kept, buckets[bucket]):
                continue
            if kept == width:
                dropped = min(dropped, estimate)
                break
            label[_NEXT_ALIKE], buckets[bucket] = buckets[bucket], kept
            came_from[position, kept] = step
            kept += 1

    if not kept:
        return NOTHING, dropped
    winner = 0
    for position in range(positions - 1, -1, -1):
        winner, path[position] = divmod(came_from[position, winner], letters)
    return labels[positions & 1, 0, _COST], dropped


@inline
def _candidates(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    costs: Array,
    grid: Array,
    position: int,
    labels: Array,
    limit: int,
    heap: Array,
) -> int:
    """Make a heap of the steps whose estimates are under the limit, and give its size."""
    letters, last, size = network.target.shape[1], int(position == len(costs) - 1), 0
    for label in range(len(labels)):
        state, so_far = labels[label, _STATE], labels[label, _COST] + labels[label, _SLACK]
        for letter in range(letters):
            kind = network.kind[last, state, letter]
            if kind == NEVER or costs[position, kind] == FAR:
                continue
            shift = layout.shift[network.phase[position], kind] - box.slide[position]
            cell, to = labels[label, _CELL] + shift, network.target[state, letter]
            to_go = grid[position + 1, to, cell] if 0 <= cell < grid.shape[2] else FAR
            estimate = so_far + costs[position, kind] + to_go
            if to_go < FAR // 2 and estimate < limit:
                heap[size] = estimate << _STEP_BITS | label * letters + letter
                size += 1
    for parent in range(size // 2 - 1, -1, -1):
        _sift(heap, parent, size)
    return size


@inline
def _extend(
    network: ResourceNetwork,
    layout: Layout,
    box: Box,
    scaled: Scaled,
    position: int,
    old: Array,
    letter: int,
    new: Array,
) -> None:
    """Make `new` the label after a letter. Its slack is NOTHING if a hard window must fail."""
    phase, windows = network.phase[position], network.windows
    kind = network.kind[int(position == len(scaled.costs) - 1), old[_STATE], letter]
    new[_STATE] = network.target[old[_STATE], letter]
    new[_CELL] = old[_CELL] + layout.shift[phase, kind] - box.slide[position]
    new[_COST], new[_SLACK] = old[_COST] + scaled.costs[position, kind], 0
    for index, resource in enumerate(layout.tracked):
        total = old[_TOTALS + index] + network.use[phase, resource, kind]
        new[_TOTALS + index], window = total, network.window[position, resource]
        if window == NEVER:
            continue
        least, most = windows[window, LEAST], windows[window, MOST]
        multiplier, weight = scaled.multipliers[window], scaled.weights[window]
        aim = most if multiplier > 0 else least
        nearest = min(max(aim, total), total + network.remaining[position, resource])
        miss, unit = max(least - nearest, 0) + max(nearest - most, 0), windows[window, UNIT]
        if miss and weight == HARD:
            new[_SLACK] = NOTHING
            break
        slack = multiplier * (aim - nearest)
        if windows[window, STOP] == position + 1:
            new[_COST] += slack + (weight * -(-miss // unit) if miss else 0)
            new[_TOTALS + index] = 0
        else:
            new[_SLACK] += slack + (weight * miss // unit if miss else 0)


@inline
def _sift(heap: Array, parent: int, size: int) -> None:
    while 2 * parent + 1 < size:
        child = 2 * parent + 1
        if child + 1 < size and heap[child + 1] < heap[child]:
            child += 1
        if heap[parent] <= heap[child]:
            return
        heap[parent], heap[child], parent = heap[child], heap[parent], child


@inline
def _dominated(
    network: ResourceNetwork,
    tracked: Array,
    scaled: Scaled,
    position: int,
    labels: Array,
    label: int,
    other: int,
) -> bool:
    """Whether a label in the chain from `other` is no dearer, however the two go on."""
    windows = network.windows
    while other != NEVER:
        saving = labels[label, _COST] - labels[other, _COST]
        is_alike = labels[other, _STATE] == labels[label, _STATE]
        is_alike &= labels[other, _CELL] == labels[label, _CELL]
        for index in range(len(tracked) * is_alike):
            theirs, resource = labels[other, _TOTALS + index], tracked[index]
            extra = theirs - labels[label, _TOTALS + index]
            if extra:
                window = network.window[position, resource]
                saving += extra * scaled.multipliers[window]
                may_pass = theirs + network.remaining[position, resource] > windows[window, MOST]
                if may_pass if extra > 0 else theirs < windows[window, LEAST]:
                    if scaled.weights[window] == HARD:
                        is_alike = False
                        break
                    saving -= scaled.weights[window] * -(-abs(extra) // windows[window, UNIT])
        if is_alike and saving >= 0:
            return True
        other = labels[other, _NEXT_ALIKE]
    return False
