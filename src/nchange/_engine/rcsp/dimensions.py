"""The grids that one network can have within its domains, and what each would cost to fill."""

import math
from collections.abc import Iterable, Mapping

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER
from nchange._engine.rcsp.box import Box, Layout, box_of, carries, layout_of, slides_of
from nchange._engine.rcsp.measure import extremes
from nchange._engine.rcsp.network import LEAST, MOST, PLENTY, RESOURCE, ResourceNetwork, Resources
from nchange._engine.rcsp.vectors import VECTOR

_LARGEST_GRID = 100_000_000  # Cells. At 4 bytes each, every thread can hold a grid.
Grid = tuple[Layout, Box]


class Dimensions:
    """A resource's range is measured when it is first asked for. Totals here are in grains.

    Attributes:
        lowest, highest: For each position and resource, the range of its total afterwards.
        pace: For each position and resource, the part of its window's opportunities that has
            passed.
        hopeless: No path meets every hard rule, as far as has been measured.
    """

    def __init__(self, network: ResourceNetwork, resources: Resources, domains: Mask) -> None:
        self.network, self.resources, self._goes_on = network, resources, carries(network)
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

    def width(self, resource: int) -> int:
        """How many totals the resource can have at once; 0 if none of its windows can be missed."""
        if resource not in self._widths:
            self._widths[resource] = 0 if self.hopeless else self._measure(resource)
        return self._widths[resource]

    def work(self, widths: Mapping[int, int]) -> float:
        """The cells that a grid of these resources relaxes; infinite if memory cannot hold it."""
        sizes = (width + int(self.resources.longest[each]) for each, width in widths.items())
        cells, resources = math.prod(sizes), frozenset(widths)
        if self._live.size * (cells + 3 * VECTOR * bool(widths)) > _LARGEST_GRID:
            return math.inf
        if resources not in self._arcs:
            layout = layout_of(*self._basis(), [(resource, 2, 0) for resource in resources])
            degrees = np.diff(layout.starts)[: self._live.shape[1]]
            self._arcs[resources] = int(self._live.sum(axis=0) @ degrees)
        return self._arcs[resources] * cells

    def whole(self, resources: Iterable[int]) -> dict[int, int]:
        """Each of these resources with the width that holds all its totals."""
        return {resource: self.width(resource) or self._span(resource) for resource in resources}

    def grid(self, widths: Mapping[int, int], lowest: Array | None = None) -> Grid:
        """The box with so many totals of these resources, from `lowest` up."""
        lowest = self.lowest if lowest is None else lowest
        slides = slides_of(lowest, self._goes_on)
        padding = np.maximum(abs(slides), abs(self.resources.longest - slides)).max(axis=0).tolist()
        dimensions = tuple((each, width, padding[each]) for each, width in widths.items())
        if dimensions not in self._layouts:
            self._layouts[dimensions] = layout_of(*self._basis(), list(dimensions))
        layout = self._layouts[dimensions]
        return layout, box_of(layout, lowest, self.highest, self._goes_on)

    def _basis(self) -> tuple[ResourceNetwork, Resources, Mask]:
        return self.network, self.resources, np.asarray(self._allowed.any(axis=0))

    def _span(self, resource: int) -> int:
        return int((self.highest[:, resource] - self.lowest[:, resource]).max()) + 1

    def _extremes(self, resource: int) -> tuple[Array, Array]:
        positions, states = len(self._allowed), len(self.network.target)
        spans = np.full((2, positions + 1, states, 2), PLENTY)
        found = np.full((positions, 4), PLENTY)
        extremes(self.network, self._allowed, resource, spans, found)
        return spans, found * [1, -1, 1, -1]

    def _measure(self, resource: int) -> int:
        network, grain = self.network, self.resources.grain[resource]
        low, high, least_after, most_after = self._extremes(resource)[1].T
        network.remaining[:, resource] = most_after
        window = network.window[:, resource]
        least, most = network.windows[window][:, [LEAST, MOST]].T * (window != NEVER)
        can_miss = ((low + least_after < least) | (high + most_after > most)).any()
        passed = high / np.maximum(1, high + most_after)
        if np.isinf(network.weights[network.windows[:, RESOURCE] == resource]).all():
            low, high = np.maximum(low, least - most_after), np.minimum(high, most - least_after)
        self.hopeless |= bool((low > high).any())
        self.lowest[:, resource], self.highest[:, resource] = low // grain, high // grain
        self.pace[:, resource] = passed
        return self._span(resource) if can_miss and not self.hopeless else 0
