"""Searches where the whole grid is too large: the box holds only the totals near a given pace."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.rcsp.found import Found, find, width_for
from nchange._engine.rcsp.multipliers import PRICE, no_multipliers
from nchange._engine.rcsp.network import LANE, STOP, Network
from nchange._engine.rcsp.sides import Grid, Sides

_RADII = (3, 1), (1, 1), (1, None)
"""By how many of its longest steps a lane may stray, if it has a least and if it has none. The
first that is affordable is used; None leaves the lane to the labels."""

_TIGHT = 2  # A lane that ends within so many steps of its most is a side.


class Corridors(NamedTuple):
    """Labels can hold a lane to its most, but only the grid steers it well to its least.

    Attributes:
        widths: The whole width of each lane that should be a side.
        has_least: For each lane.
    """

    sides: Sides
    widths: dict[int, int]
    has_least: Mask
    multipliers: Array

    def near(
        self, network: Network, totals: Array, costs: Array, cutoff: float, width: int
    ) -> Found:
        """The cheapest path that keeps to nearly these totals, by position and lane."""
        lanes, (stop, _, most, _, lane, _) = self.sides.lanes, self.sides.network.windows.T
        margin = _TIGHT * (lanes.longest * lanes.grain)[lane]
        tight = lane[totals[stop - 1, lane] + margin > most].tolist()
        grid, is_whole = self._around(totals // lanes.grain, tight, 1)
        found = find(network, grid, costs, cutoff, width, self.multipliers)
        return found if is_whole else found._replace(bound=-math.inf)

    def steady(self, costs: Array, effort: int) -> Found:
        """A cheap path that counts at an even pace, or else leaves some lanes to the labels."""
        sides, network = self.sides, self.sides.network
        if sides.hopeless:
            return Found(bound=math.inf)
        ends = network.windows[network.window, STOP] - 1, np.arange(len(self.has_least))
        least, most = sides.lowest[ends], sides.highest[ends]
        centre = np.rint(sides.pace * np.where(self.has_least, (least + most) // 2, most))
        caps = {lane for lane in self.widths if not self.has_least[lane]}
        for tabled in dict.fromkeys(map(frozenset, [caps, *(caps - {lane} for lane in caps), ()])):
            grid, is_whole = self._around(centre.astype(int), tabled, 1 << min(effort // 2, 20))
            found = find(network, grid, costs, math.inf, width_for(effort), self.multipliers)
            found = found if is_whole else found._replace(bound=-math.inf)
            if found.is_answer:
                break
        return found

    def greediest(self, domains: Mask, effort: int) -> Found:
        """Count as much as can be towards each hard least: that reaches it, or nothing does."""
        sides, network = self.sides, self.sides.network
        caps = {lane: size for lane, size in self.widths.items() if not self.has_least[lane]}
        grid = sides.grid(caps if sides.work(caps) < math.inf else {})
        costs, arcs, weights = (
            np.where(is_hard, np.inf, 0)
            for is_hard in (~domains, np.isinf(network.cost), np.isinf(network.weights))
        )
        free = network._replace(cost=arcs, weights=weights)
        for lane in self.widths.keys() - caps.keys():
            multipliers = no_multipliers(network, sides.lanes)
            multipliers[PRICE, network.windows[:, LANE] == lane] = -1
            path, _, bound = find(free, grid, costs, math.inf, width_for(effort), multipliers)
            if path is not None or bound > 0:
                return Found(path, bound=-math.inf if path is not None else math.inf)
        return Found()

    def _around(self, centre: Array, tabled: Collection[int], reach: int) -> tuple[Grid, bool]:
        """The grid, and whether it holds every total of its sides."""
        sides, lowest = self.sides, self.sides.lowest.copy()
        lanes = [lane for lane in self.widths if self.has_least[lane] or lane in tabled]
        for choice in _RADII:
            steps = {lane: choice[not self.has_least[lane]] for lane in lanes}
            radii = {k: reach * n * int(sides.lanes.longest[k]) for k, n in steps.items() if n}
            widths = {lane: min(self.widths[lane], 2 * r + 1) for lane, r in radii.items()}
            if sides.work(widths) < math.inf:
                break
            reach = 1
        else:
            radii, widths = {}, {}
        for lane, radius in radii.items():
            highest = np.maximum(lowest[:, lane], sides.highest[:, lane] - widths[lane] + 1)
            lowest[:, lane] = np.clip(centre[:, lane] - radius, lowest[:, lane], highest)
        is_whole = all(width == self.widths[lane] for lane, width in widths.items())
        return sides.grid(widths, lowest), is_whole
