"""The cheapest path: exact where the whole grid is affordable, and in a restricted one elsewhere.

The grid starts with few dimensions, and gains one when the labels fail to prove an answer. This is
the state-space augmenting of Boland, Dethridge and Dumitrescu (2006).
"""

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
from nchange._engine.rcsp.params import PathParams
from nchange._engine.rcsp.restriction import StateSpaceRestriction
from nchange._engine.rcsp.simplify import simplified


class PathSolver:
    """The paths that keep some counters, within given domains. Threads may share it.

    It learns from call to call: the multipliers, and which resources need a dimension of the grid.
    Costs, by position and value, must be infinite outside the domains. A `network` passed to a
    method is this one's with other bounds on weighted windows.

    Attributes:
        exact: Whether `cheapest` sees every path, and so gives a bound.
    """

    def __init__(
        self, counters: Sequence[Counter], domains: Mask, params: PathParams | None = None
    ) -> None:
        self.domains, self._params = domains, params or PathParams()
        counters = simplified(counters, len(domains), self._params.few_states)
        self.network, self.resources = network_of(counters, *domains.shape)
        self._multipliers = no_multipliers(self.network, self.resources)
        self._bound_multipliers = self._multipliers.copy()
        self._dimensions = dimensions = Dimensions(self.network, self.resources, domains)

        windows, weights = self.network.windows, self.network.weights
        counter = self.resources.counter
        has_least, has_most, hard = (
            np.isin(np.arange(len(counter)), windows[chosen, RESOURCE])
            for chosen in (windows[:, LEAST] > 0, windows[:, MOST] < PLENTY, np.isinf(weights))
        )
        self._alone = np.bincount(counter)[counter] == 1
        """For each resource, whether its counter has no other: its windows do not overlap."""
        # A multiplier prices a plain cap well, and overlapping windows would multiply the grid.
        wanted = self._alone & (has_least | has_most & ~(self.resources.plain & hard))
        binding = list(filter(dimensions.width, np.flatnonzero(wanted).tolist()))
        self._needed = dimensions.whole(each for each in binding if hard[each])
        work = math.inf if dimensions.hopeless else dimensions.work(self._needed)
        self.exact = work <= self._params.quick_work
        for soft in sorted((each for each in binding if not hard[each]), key=dimensions.width):
            more = self._needed | dimensions.whole([soft])
            if dimensions.work(more) <= self._params.small_work:
                self._needed = more

        self._plain = self._richer = dimensions.grid(self._needed if self.exact else {})
        """The grid of the needed dimensions, and the one with the `_added` as well."""
        self._added: tuple[int, ...] = ()
        self._plain_suffices = 1.0  # The odds, of late, that the plain grid proves its answer.
        self._restriction = StateSpaceRestriction(
            dimensions, self._needed, has_least, self._multipliers, self._params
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
        """A cheap path within a restriction to totals that grow at an even pace."""
        return self._restriction.steady(costs, effort)

    def _anywhere(
        self, costs: Array, cutoff: float, width: int, network: ResourceNetwork | None
    ) -> Found:
        """A dimension multiplies the grid, so it is added only once the labels have failed."""
        plain, grid, params = self._plain, self._richer, self._params
        if grid is not plain:
            self._plain_suffices += params.hope
            if self._plain_suffices * len(grid[0].clamp) > params.worth_a_try * len(plain[0].clamp):
                found = self._search(plain, costs, cutoff, width_for(0), network)
                settled = found.settles(cutoff)
                self._plain_suffices += params.learning * (settled - self._plain_suffices)
                if settled:
                    return found
        found = self._search(grid, costs, cutoff, width, network)
        for _ in range(params.new_dimensions):
            if found.settles(cutoff) or not (other := self._with_another_dimension()):
                break
            again = self._search(other, costs, cutoff, width, network)
            cheaper = min(again, found, key=lambda each: each.cost)
            found = cheaper._replace(bound=max(again.bound, found.bound))
        return found

    def _with_another_dimension(self) -> Grid | None:
        """Add the narrowest resource with a multiplier; to make room, drop only wider ones."""
        dimensions, added = self._dimensions, self._added
        priced = set(self.network.windows[self._multipliers[PRICE] != 0, RESOURCE].tolist())
        widths = dimensions.whole(r for r in priced - {*added, *self._needed} if self._alone[r])
        if not widths or dimensions.hopeless:
            return None
        new = min(widths, key=widths.__getitem__)
        widths = dimensions.whole([*added, new])
        added = tuple(sorted(widths, key=widths.__getitem__))
        while new in added:
            chosen = self._needed | dimensions.whole(added)
            if dimensions.work(chosen) <= self._params.quick_work:
                self._added, self._richer = added, dimensions.grid(chosen)
                return self._richer
            added = added[:-1]
        return None

    def _search(
        self, grid: Grid, costs: Array, cutoff: float, width: int, network: ResourceNetwork | None
    ) -> Found:
        return find(network or self.network, grid, costs, cutoff, width, self._multipliers)
