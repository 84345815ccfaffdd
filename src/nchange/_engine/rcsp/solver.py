"""Cheapest paths: exact where the whole grid is affordable, and within a corridor elsewhere."""

import math
from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter
from nchange._engine.rcsp.dimensions import Dimensions, Grid
from nchange._engine.rcsp.found import Found, find, width_for
from nchange._engine.rcsp.measure import follow
from nchange._engine.rcsp.multipliers import PRICE, no_multipliers
from nchange._engine.rcsp.network import LEAST, MOST, PLENTY, RESOURCE, ResourceNetwork, network_of
from nchange._engine.rcsp.restriction import StateSpaceRestriction
from nchange._engine.rcsp.simplify import simplified

QUICK_WORK = 30_000_000
"""Cells relaxed in a few milliseconds. A whole grid is used wherever it needs no more."""

_SMALL_WORK = (
    4_000_000  # A weighted resource is a dimension from the start while the grid stays so small.
)
_NEW_DIMENSIONS = 2  # In one call.
_WORTH_A_TRY = 1.5  # The plain grid goes first while it is expected to save so many times its cost.
_LEARNING, _HOPE = 0.1, 0.002  # How its odds follow each try, and recover between tries.


class PathSolver:
    """The paths that keep some counters, within given domains. Threads may share it.

    It learns from call to call: the multipliers, and which resources need a dimension of the grid.
    Costs, by position and value, must be infinite outside the domains. A `network` passed to a
    method is this one's with other bounds on weighted windows.

    Attributes:
        exact: Whether `cheapest` sees every path, and so gives a bound.
    """

    def __init__(self, counters: Sequence[Counter], domains: Mask) -> None:
        self.domains = domains
        counters = simplified(counters, len(domains))
        self.network, self.resources = network, resources = network_of(counters, *domains.shape)
        self._multipliers = no_multipliers(network, resources)
        self._bound_multipliers = self._multipliers.copy()
        self._dimensions = dimensions = Dimensions(network, resources, domains)

        def resources_with(windows: Mask) -> Mask:
            return np.isin(np.arange(len(resources.grain)), network.windows[windows, RESOURCE])

        has_least = resources_with(network.windows[:, LEAST] > 0)
        hard = resources_with(np.isinf(network.weights))
        alone = np.bincount(resources.counter)[resources.counter] == 1
        # A multiplier prices a plain cap well, and overlapping windows would multiply the grid.
        wanted = alone & (has_least | ~(resources.plain & hard))
        wanted &= resources_with(
            (network.windows[:, LEAST] > 0) | (network.windows[:, MOST] < PLENTY)
        )
        binding = [
            resource for resource in np.flatnonzero(wanted).tolist() if dimensions.width(resource)
        ]
        self._needed = dimensions.whole(resource for resource in binding if hard[resource])
        self.exact = not dimensions.hopeless and dimensions.work(self._needed) <= QUICK_WORK
        for resource in sorted(
            (resource for resource in binding if not hard[resource]), key=dimensions.width
        ):
            if dimensions.work(more := self._needed | dimensions.whole([resource])) <= _SMALL_WORK:
                self._needed = more

        self._plain = self._richer = dimensions.grid(self._needed if self.exact else {})
        self._added: tuple[int, ...] = ()
        self._plain_suffices = 1.0  # How often it has, of late.
        self._alone = alone
        self._restriction = StateSpaceRestriction(
            dimensions, self._needed, has_least, self._multipliers
        )

    def cost(self, path: Array) -> float:
        """What its misses cost; infinite if it breaks a hard rule or leaves the domains."""
        return self.totals(path)[0] if self.domains[np.arange(len(path)), path].all() else math.inf

    def totals(self, path: Array, network: ResourceNetwork | None = None) -> tuple[float, Array]:
        """The cost of a path within the domains, and each resource's total after each position."""
        totals = np.zeros(self.network.window.shape, np.int64)
        return follow(network or self.network, path, totals), totals

    def cheapest(
        self,
        costs: Array,
        near: Array,
        cutoff: float,
        width: int,
        network: ResourceNetwork | None = None,
    ) -> Found:
        """The cheapest path under `cutoff`, with at most `width` labels a position.

        Where the whole grid is too large, only the paths that count at nearly the pace of the
        allowed path `near` are seen.
        """
        if self.exact:
            return self._anywhere(costs, cutoff, width, network)
        totals = self.totals(near)[1]
        return self._restriction.near(network or self.network, totals, costs, cutoff, width)

    def lower_bound(self, costs: Array) -> float:
        """A bound on every path, with the tracked resources priced out: all, unless `exact`.

        Each call moves their multipliers, which are its own, towards a higher bound.
        """
        return find(self.network, self._plain, costs, math.inf, 0, self._bound_multipliers).bound

    def some(self, costs: Array, effort: int) -> Found:
        """A cheap path, with none to start from. The work grows steeply with `effort`."""
        if self.exact:
            return self._anywhere(costs, math.inf, width_for(effort), None)
        found = self.steady(costs, effort)
        return found if found.is_answer else self._restriction.greediest(self.domains, effort)

    def steady(self, costs: Array, effort: int) -> Found:
        return self._restriction.steady(costs, effort)

    def _anywhere(
        self, costs: Array, cutoff: float, width: int, network: ResourceNetwork | None
    ) -> Found:
        """A dimension multiplies the grid, so it is added only once the labels have failed."""
        plain, grid = self._plain, self._richer
        if grid is not plain:
            self._plain_suffices += _HOPE
            if self._plain_suffices * len(grid[0].clamp) > _WORTH_A_TRY * len(plain[0].clamp):
                found = self._search(plain, costs, cutoff, width_for(0), network)
                settled = found.settles(cutoff)
                self._plain_suffices += _LEARNING * (settled - self._plain_suffices)
                if settled:
                    return found
        found = self._search(grid, costs, cutoff, width, network)
        for _ in range(_NEW_DIMENSIONS):
            if found.settles(cutoff) or not (other := self._with_another_dimension()):
                break
            again = self._search(other, costs, cutoff, width, network)
            found = min(again, found, key=lambda each: each.cost)._replace(
                bound=max(again.bound, found.bound)
            )
        return found

    def _with_another_dimension(self) -> Grid | None:
        """Add the narrowest resource with a multiplier; to make room, drop only wider ones."""
        dimensions, added = self._dimensions, self._added
        priced = set(self.network.windows[self._multipliers[PRICE] != 0, RESOURCE].tolist())
        widths = dimensions.whole(
            resource for resource in priced - {*added, *self._needed} if self._alone[resource]
        )
        if not widths or dimensions.hopeless:
            return None
        new = min(widths, key=widths.__getitem__)
        widths = dimensions.whole([*added, new])
        added = tuple(sorted(widths, key=widths.__getitem__))
        while new in added:
            if dimensions.work(chosen := self._needed | dimensions.whole(added)) <= QUICK_WORK:
                self._added, self._richer = added, dimensions.grid(chosen)
                return self._richer
            added = added[:-1]
        return None

    def _search(
        self, grid: Grid, costs: Array, cutoff: float, width: int, network: ResourceNetwork | None
    ) -> Found:
        return find(network or self.network, grid, costs, cutoff, width, self._multipliers)
