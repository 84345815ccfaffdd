"""The boxes that one network can have within its domains, and what each would cost to fill."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.box import Box, Layout, box_of, carries, layout_of, slides_of
from nchange._engine.rcsp.measure import extremes
from nchange._engine.rcsp.network import LANE, LEAST, MOST, PLENTY, Lanes, Network
from nchange._engine.rcsp.vectors import VECTOR

_LARGEST_GRID = 100_000_000
Grid = tuple[Layout, Box]


class Sides:
    """A lane's range is measured when it is first asked for. Totals here are in grains.

    Attributes:
        lowest, highest: For each position and lane, the range of its total afterwards.
        pace: For each position and lane, the part of its window's opportunities that has passed.
        hopeless: No path meets every hard rule, as far as has been measured.
    """

    def __init__(self, network: Network, lanes: Lanes, domains: Mask) -> None:
        self.network, self.lanes, self._goes_on = network, lanes, carries(network)
        letters = domains @ (network.letter[:, None] == np.arange(network.target.shape[1]))
        allowed = letters[:, network.letter_of] & np.isfinite(network.cost)
        self._allowed = np.ascontiguousarray(allowed)
        self.lowest, self.highest = np.zeros((2, *network.window.shape), np.int64)
        self.pace = np.zeros(network.window.shape)
        self._widths: dict[int, int] = {}
        self._arcs: dict[frozenset[int], int] = {}
        self._layouts: dict[tuple[tuple[int, int, int], ...], Layout] = {}
        self._live: Array = np.all(self._extremes(NEVER)[0][:, :-1, :, 0] < PLENTY, axis=0)
        self.hopeless = not self._live[0, 0]

    def width(self, lane: int) -> int:
        """How many totals the lane can have at once; 0 if none of its windows can be missed."""
        if lane not in self._widths:
            self._widths[lane] = 0 if self.hopeless else self._measure(lane)
        return self._widths[lane]

    def work(self, widths: Mapping[int, int]) -> float:
        """The cells that a grid of these lanes relaxes; infinite if it would not fit in memory."""
        sizes = (width + int(self.lanes.longest[lane]) for lane, width in widths.items())
        cells, lanes = math.prod(sizes), frozenset(widths)
        if self._live.size * (cells + 3 * VECTOR * bool(widths)) > _LARGEST_GRID:
            return math.inf
        if lanes not in self._arcs:
            layout = layout_of(*self._basis(), [(lane, 2, 0) for lane in lanes])
            degrees = np.diff(layout.starts)[: self._live.shape[1]]
            self._arcs[lanes] = int(self._live.sum(axis=0) @ degrees)
        return self._arcs[lanes] * cells

    def whole(self, lanes: Iterable[int]) -> dict[int, int]:
        return {lane: self.width(lane) or self._span(lane) for lane in lanes}

    def grid(self, widths: Mapping[int, int], lowest: Array | None = None) -> Grid:
        """The box with so many totals of these lanes, from `lowest` up."""
        lowest = self.lowest if lowest is None else lowest
        slides = slides_of(lowest, self._goes_on)
        padding = np.maximum(abs(slides), abs(self.lanes.longest - slides)).max(axis=0).tolist()
        sides = tuple((lane, width, padding[lane]) for lane, width in widths.items())
        if sides not in self._layouts:
            self._layouts[sides] = layout_of(*self._basis(), list(sides))
        layout = self._layouts[sides]
        return layout, box_of(layout, lowest, self.highest, self._goes_on)

    def _basis(self) -> tuple[Network, Lanes, Mask]:
        return self.network, self.lanes, np.asarray(self._allowed.any(axis=0))

    def _span(self, lane: int) -> int:
        return int((self.highest[:, lane] - self.lowest[:, lane]).max()) + 1

    def _extremes(self, lane: int) -> tuple[Array, Array]:
        positions, states = len(self._allowed), len(self.network.target)
        spans, found = (
            np.full((2, positions + 1, states, 2), PLENTY),
            np.full((positions, 4), PLENTY),
        )
        extremes(self.network, self._allowed, lane, spans, found)
        return spans, found * [1, -1, 1, -1]

    def _measure(self, lane: int) -> int:
        network, grain = self.network, self.lanes.grain[lane]
        low, high, least_after, most_after = self._extremes(lane)[1].T
        network.remaining[:, lane] = most_after
        window = network.window[:, lane]
        least, most = network.windows[window][:, [LEAST, MOST]].T * (window != NEVER)
        can_miss = ((low + least_after < least) | (high + most_after > most)).any()
        passed = high / np.maximum(1, high + most_after)
        if np.isinf(network.weights[network.windows[:, LANE] == lane]).all():
            low, high = np.maximum(low, least - most_after), np.minimum(high, most - least_after)
        self.hopeless |= bool((low > high).any())
        self.lowest[:, lane], self.highest[:, lane] = low // grain, high // grain
        self.pace[:, lane] = passed
        return self._span(lane) if can_miss and not self.hopeless else 0
