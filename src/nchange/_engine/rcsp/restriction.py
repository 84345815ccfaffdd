"""State-space restriction: a grid that holds only the totals near a given pace.

It serves where the whole grid is too large, and finds paths but proves no bound. The idea is that
of discrete differential dynamic programming (Heidari, Chow, Kokotović and Meredith, 1971).
"""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.rcsp.dimensions import Dimensions, Grid
from nchange._engine.rcsp.found import Found, find, width_for
from nchange._engine.rcsp.multipliers import PRICE, no_multipliers
from nchange._engine.rcsp.network import RESOURCE, STOP, ResourceNetwork
from nchange._engine.rcsp.params import PathParams


class StateSpaceRestriction(NamedTuple):
    """Labels can hold a resource to its most, but only the grid steers it well to its least.

    Attributes:
        widths: The whole width of each resource that should be a dimension.
        has_least: For each resource, whether a window bounds it from below.
    """

    dimensions: Dimensions
    widths: dict[int, int]
    has_least: Mask
    multipliers: Array
    params: PathParams

    def near(
        self, network: ResourceNetwork, totals: Array, costs: Array, cutoff: float, width: int
    ) -> Found:
        """The cheapest path that keeps to nearly these totals, by position and resource."""
        resources = self.dimensions.resources
        stop, _, most, _, resource, _ = self.dimensions.network.windows.T
        margin = self.params.tight * (resources.longest * resources.grain)[resource]
        tight = resource[totals[stop - 1, resource] + margin > most].tolist()
        grid, is_whole = self._around(totals // resources.grain, tight, 1)
        found = find(network, grid, costs, cutoff, width, self.multipliers)
        return found if is_whole else found._replace(bound=-math.inf)

    def steady(self, costs: Array, effort: int) -> Found:
        """A cheap path that counts at an even pace, or else leaves some resources to the labels."""
        dimensions, network = self.dimensions, self.dimensions.network
        if dimensions.hopeless:
            return Found(bound=math.inf)
        ends = network.windows[network.window, STOP] - 1, np.arange(len(self.has_least))
        least, most = dimensions.lowest[ends], dimensions.highest[ends]
        centre = np.rint(dimensions.pace * np.where(self.has_least, (least + most) // 2, most))
        caps = {each for each in self.widths if not self.has_least[each]}
        for tabled in dict.fromkeys(map(frozenset, [caps, *(caps - {cap} for cap in caps), ()])):
            grid, is_whole = self._around(centre.astype(int), tabled, 1 << min(effort // 2, 20))
            found = find(network, grid, costs, math.inf, width_for(effort), self.multipliers)
            found = found if is_whole else found._replace(bound=-math.inf)
            if found.is_answer:
                break
        return found

    def greediest(self, domains: Mask, effort: int) -> Found:
        """The path that counts most towards a hard least. If it falls short, every path does."""
        dimensions, network = self.dimensions, self.dimensions.network
        caps = {each: size for each, size in self.widths.items() if not self.has_least[each]}
        grid = dimensions.grid(caps if dimensions.work(caps) < math.inf else {})
        costs, arcs, weights = (
            np.where(is_hard, np.inf, 0)
            for is_hard in (~domains, np.isinf(network.cost), np.isinf(network.weights))
        )
        free = network._replace(cost=arcs, weights=weights)
        for resource in self.widths.keys() - caps.keys():
            multipliers = no_multipliers(network, dimensions.resources)
            multipliers[PRICE, network.windows[:, RESOURCE] == resource] = -1
            path, _, bound = find(free, grid, costs, math.inf, width_for(effort), multipliers)
            if path is not None or bound > 0:
                return Found(path, bound=-math.inf if path is not None else math.inf)
        return Found()

    def _around(self, centre: Array, tabled: Collection[int], reach: int) -> tuple[Grid, bool]:
        """A grid around these totals, and whether it holds every total of its dimensions.

        Those are the resources that have a least, and the `tabled`. `reach` scales the radii.
        """
        dimensions, lowest = self.dimensions, self.dimensions.lowest.copy()
        chosen = [each for each in self.widths if self.has_least[each] or each in tabled]
        longest = dimensions.resources.longest.tolist()
        for choice in self.params.radii:
            steps = {each: choice[not self.has_least[each]] for each in chosen}
            radii = {each: reach * n * longest[each] for each, n in steps.items() if n}
            widths = {each: min(self.widths[each], 2 * r + 1) for each, r in radii.items()}
            if dimensions.work(widths) < math.inf:
                break
            reach = 1
        else:
            radii, widths = {}, {}
        for each, radius in radii.items():
            highest = np.maximum(lowest[:, each], dimensions.highest[:, each] - widths[each] + 1)
            lowest[:, each] = np.clip(centre[:, each] - radius, lowest[:, each], highest)
        is_whole = all(width == self.widths[each] for each, width in widths.items())
        return dimensions.grid(widths, lowest), is_whole
