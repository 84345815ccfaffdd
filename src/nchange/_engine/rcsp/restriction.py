"""Searches where the whole grid is too large: the box holds only the totals near a given pace."""

import math
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.rcsp.dimensions import Dimensions, Grid
from nchange._engine.rcsp.found import Found, find, width_for
from nchange._engine.rcsp.multipliers import PRICE, no_multipliers
from nchange._engine.rcsp.network import RESOURCE, STOP, ResourceNetwork

_RADII = (3, 1), (1, 1), (1, None)
"""By how many of its longest steps a resource may stray, if it has a least and if it has none. The
first that is affordable is used; None leaves the resource to the labels."""

_TIGHT = 2  # A resource that ends within so many steps of its most is a dimension.


class StateSpaceRestriction(NamedTuple):
    """Labels can hold a resource to its most, but only the grid steers it well to its least.

    Attributes:
        widths: The whole width of each resource that should be a dimension.
        has_least: For each resource.
    """

    dimensions: Dimensions
    widths: dict[int, int]
    has_least: Mask
    multipliers: Array

    def near(
        self, network: ResourceNetwork, totals: Array, costs: Array, cutoff: float, width: int
    ) -> Found:
        """The cheapest path that keeps to nearly these totals, by position and resource."""
        resources, (stop, _, most, _, resource, _) = (
            self.dimensions.resources,
            self.dimensions.network.windows.T,
        )
        margin = _TIGHT * (resources.longest * resources.grain)[resource]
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
        caps = {resource for resource in self.widths if not self.has_least[resource]}
        for tabled in dict.fromkeys(
            map(frozenset, [caps, *(caps - {resource} for resource in caps), ()])
        ):
            grid, is_whole = self._around(centre.astype(int), tabled, 1 << min(effort // 2, 20))
            found = find(network, grid, costs, math.inf, width_for(effort), self.multipliers)
            found = found if is_whole else found._replace(bound=-math.inf)
            if found.is_answer:
                break
        return found

    def greediest(self, domains: Mask, effort: int) -> Found:
        """Count as much as can be towards each hard least: that reaches it, or nothing does."""
        dimensions, network = self.dimensions, self.dimensions.network
        caps = {
            resource: size for resource, size in self.widths.items() if not self.has_least[resource]
        }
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
        """The grid, and whether it holds every total of its dimensions."""
        dimensions, lowest = self.dimensions, self.dimensions.lowest.copy()
        resources = [
            resource for resource in self.widths if self.has_least[resource] or resource in tabled
        ]
        for choice in _RADII:
            steps = {resource: choice[not self.has_least[resource]] for resource in resources}
            radii = {
                k: reach * n * int(dimensions.resources.longest[k]) for k, n in steps.items() if n
            }
            widths = {
                resource: min(self.widths[resource], 2 * r + 1) for resource, r in radii.items()
            }
            if dimensions.work(widths) < math.inf:
                break
            reach = 1
        else:
            radii, widths = {}, {}
        for resource, radius in radii.items():
            highest = np.maximum(
                lowest[:, resource], dimensions.highest[:, resource] - widths[resource] + 1
            )
            lowest[:, resource] = np.clip(
                centre[:, resource] - radius, lowest[:, resource], highest
            )
        is_whole = all(width == self.widths[resource] for resource, width in widths.items())
        return dimensions.grid(widths, lowest), is_whole
