"""Cheapest paths: exact where the whole grid is affordable, and within a corridor elsewhere."""

import math
from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.counter import Counter
from nchange._engine.rcsp.corridors import Corridors
from nchange._engine.rcsp.found import Found, find, width_for
from nchange._engine.rcsp.measure import follow
from nchange._engine.rcsp.multipliers import PRICE, no_multipliers
from nchange._engine.rcsp.network import LANE, LEAST, MOST, PLENTY, Network, network_of
from nchange._engine.rcsp.sides import Grid, Sides
from nchange._engine.rcsp.simplify import simplified

QUICK_WORK = 30_000_000
"""Cells relaxed in a few milliseconds. A whole grid is used wherever it needs no more."""

_SMALL_WORK = 4_000_000  # A weighted lane is a side from the start while the grid stays so small.
_NEW_SIDES = 2  # In one call.
_WORTH_A_TRY = 1.5  # The plain grid goes first while it is expected to save so many times its cost.
_LEARNING, _HOPE = 0.1, 0.002  # How its odds follow each try, and recover between tries.


class Paths:
    """The paths that keep some counters, within given domains. Threads may share it.

    It learns from call to call: the multipliers, and which lanes need a side of the grid.
    Costs, by position and value, must be infinite outside the domains. A `network` passed to a
    method is this one's with other bounds on weighted windows.

    Attributes:
        exact: Whether `cheapest` sees every path, and so gives a bound.
    """

    def __init__(self, counters: Sequence[Counter], domains: Mask) -> None:
        self.domains = domains
        counters = simplified(counters, len(domains))
        self.network, self.lanes = network, lanes = network_of(counters, *domains.shape)
        self._multipliers = no_multipliers(network, lanes)
        self._floor_multipliers = self._multipliers.copy()
        self._sides = sides = Sides(network, lanes, domains)

        def lanes_with(windows: Mask) -> Mask:
            return np.isin(np.arange(len(lanes.grain)), network.windows[windows, LANE])

        has_least = lanes_with(network.windows[:, LEAST] > 0)
        hard = lanes_with(np.isinf(network.weights))
        alone = np.bincount(lanes.counter)[lanes.counter] == 1
        # A multiplier prices a plain cap well, and overlapping windows would multiply the grid.
        wanted = alone & (has_least | ~(lanes.plain & hard))
        wanted &= lanes_with((network.windows[:, LEAST] > 0) | (network.windows[:, MOST] < PLENTY))
        binding = [lane for lane in np.flatnonzero(wanted).tolist() if sides.width(lane)]
        self._needed = sides.whole(lane for lane in binding if hard[lane])
        self.exact = not sides.hopeless and sides.work(self._needed) <= QUICK_WORK
        for lane in sorted((lane for lane in binding if not hard[lane]), key=sides.width):
            if sides.work(more := self._needed | sides.whole([lane])) <= _SMALL_WORK:
                self._needed = more

        self._plain = self._richer = sides.grid(self._needed if self.exact else {})
        self._added: tuple[int, ...] = ()
        self._plain_suffices = 1.0  # How often it has, of late.
        self._alone = alone
        self._corridors = Corridors(sides, self._needed, has_least, self._multipliers)

    def cost(self, path: Array) -> float:
        """What its misses cost; infinite if it breaks a hard rule or leaves the domains."""
        return self.totals(path)[0] if self.domains[np.arange(len(path)), path].all() else math.inf

    def totals(self, path: Array, network: Network | None = None) -> tuple[float, Array]:
        """The cost of a path within the domains, and each lane's total after each position."""
        totals = np.zeros(self.network.window.shape, np.int64)
        return follow(network or self.network, path, totals), totals

    def cheapest(
        self, costs: Array, near: Array, cutoff: float, width: int, network: Network | None = None
    ) -> Found:
        """The cheapest path under `cutoff`, with at most `width` labels a position.

        Where the whole grid is too large, only the paths that count at nearly the pace of the
        allowed path `near` are seen.
        """
        if self.exact:
            return self._anywhere(costs, cutoff, width, network)
        totals = self.totals(near)[1]
        return self._corridors.near(network or self.network, totals, costs, cutoff, width)

    def floor(self, costs: Array) -> float:
        """A bound on every path, with the tracked lanes priced out: all of them, unless `exact`.

        Each call moves their multipliers, which are its own, towards a higher bound.
        """
        return find(self.network, self._plain, costs, math.inf, 0, self._floor_multipliers).bound

    def some(self, costs: Array, effort: int) -> Found:
        """A cheap path, with none to start from. The work grows steeply with `effort`."""
        if self.exact:
            return self._anywhere(costs, math.inf, width_for(effort), None)
        found = self.steady(costs, effort)
        return found if found.is_answer else self._corridors.greediest(self.domains, effort)

    def steady(self, costs: Array, effort: int) -> Found:
        return self._corridors.steady(costs, effort)

    def _anywhere(self, costs: Array, cutoff: float, width: int, network: Network | None) -> Found:
        """Sides multiply the grid, so a lane joins it only once the labels have failed with it."""
        plain, grid = self._plain, self._richer
        if grid is not plain:
            self._plain_suffices += _HOPE
            if self._plain_suffices * len(grid[0].floor) > _WORTH_A_TRY * len(plain[0].floor):
                found = self._search(plain, costs, cutoff, width_for(0), network)
                settled = found.settles(cutoff)
                self._plain_suffices += _LEARNING * (settled - self._plain_suffices)
                if settled:
                    return found
        found = self._search(grid, costs, cutoff, width, network)
        for _ in range(_NEW_SIDES):
            if found.settles(cutoff) or not (other := self._with_another_side()):
                break
            again = self._search(other, costs, cutoff, width, network)
            found = min(again, found, key=lambda each: each.cost)._replace(
                bound=max(again.bound, found.bound)
            )
        return found

    def _with_another_side(self) -> Grid | None:
        """Add the narrowest lane that has a multiplier; to make room, drop only wider ones."""
        sides, added = self._sides, self._added
        priced = set(self.network.windows[self._multipliers[PRICE] != 0, LANE].tolist())
        widths = sides.whole(lane for lane in priced - {*added, *self._needed} if self._alone[lane])
        if not widths or sides.hopeless:
            return None
        new = min(widths, key=widths.__getitem__)
        widths = sides.whole([*added, new])
        added = tuple(sorted(widths, key=widths.__getitem__))
        while new in added:
            if sides.work(chosen := self._needed | sides.whole(added)) <= QUICK_WORK:
                self._added, self._richer = added, sides.grid(chosen)
                return self._richer
            added = added[:-1]
        return None

    def _search(
        self, grid: Grid, costs: Array, cutoff: float, width: int, network: Network | None
    ) -> Found:
        return find(network or self.network, grid, costs, cutoff, width, self._multipliers)
