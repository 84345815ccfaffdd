"""Cheapest paths: exact where the whole grid is affordable, and within a corridor elsewhere."""

import math
import threading
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.counter import Counter
from nchange._engine.resources.measure import follow
from nchange._engine.resources.multipliers import PRICE, no_multipliers
from nchange._engine.resources.network import LANE, LEAST, MOST, PLENTY, STOP, Network, network_of
from nchange._engine.resources.search import search
from nchange._engine.resources.sides import Grid, Sides
from nchange._engine.resources.simplify import simplified
from nchange._engine.resources.vectors import VECTOR

QUICK_WORK = 30_000_000
"""Cells relaxed in a few milliseconds. A whole grid is used wherever it needs no more."""

_SMALL_WORK = 4_000_000  # A weighted lane is a side from the start while the grid stays so small.
_NEW_SIDES = 2  # In one call.
_MOST_LABELS = 4_000_000
_CORRIDORS = (3, 1), (1, 1), (1, None)
"""By how many of its longest steps a lane may stray, if it has a least and if it has none. The
first that is affordable is used; None leaves the lane to the labels."""

_grids = threading.local()


class Found(NamedTuple):
    """`path` is None where none was found. No path at all costs less than `bound`."""

    path: Array | None = None
    cost: float = math.inf
    bound: float = -math.inf

    @property
    def is_answer(self) -> bool:
        """There is a path, or it is proved that there is none."""
        return self.path is not None or self.bound == math.inf

    def settles(self, cutoff: float) -> bool:
        """Whether it is proved that no cheaper path lies under the cutoff."""
        return self.bound >= min(self.cost, cutoff)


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
        self._sides = sides = Sides(network, lanes, domains)

        def lanes_with(windows: Mask) -> Mask:
            return np.isin(np.arange(len(lanes.grain)), network.windows[windows, LANE])

        self._has_least = lanes_with(network.windows[:, LEAST] > 0)
        hard = lanes_with(np.isinf(network.weights))
        alone = np.bincount(lanes.counter)[lanes.counter] == 1
        # A multiplier prices a plain cap well, and overlapping windows would multiply the grid.
        wanted = alone & (self._has_least | ~(lanes.plain & hard))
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

    def cost(self, path: Array) -> float:
        """What its misses cost, which is infinite if it breaks a hard rule or leaves the domains."""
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
        totals, (stop, _, most, _, lane, _) = self.totals(near)[1], self.network.windows.T
        margin = 2 * (self.lanes.longest * self.lanes.grain)[lane]
        tight = set(lane[totals[stop - 1, lane] + margin > most].tolist())
        return self._in_corridor(
            totals // self.lanes.grain, tight, 1, costs, cutoff, width, network
        )

    def relaxed(self, costs: Array, prices: Array) -> Found:
        """A bound on every path, with the tracked windows priced out; and the path that gives it.

        That path may miss those windows. If `exact` is not set, all windows are tracked.
        """
        return self._search(self._plain, costs, math.inf, 0, None, np.array([prices] * 3))

    def some(self, costs: Array, effort: int) -> Found:
        """A cheap path, with none to start from. The work grows steeply with `effort`."""
        if self.exact:
            return self._anywhere(costs, math.inf, _width(effort), None)
        found = self.steady(costs, effort)
        return found if found.is_answer else self._greediest(_width(effort))

    def steady(self, costs: Array, effort: int) -> Found:
        """A cheap path that counts at an even pace, or else leaves some lanes to the labels."""
        sides, network = self._sides, self.network
        if sides.hopeless:
            return Found(bound=math.inf)
        ends = network.windows[network.window, STOP] - 1, np.arange(len(self._has_least))
        aims = (
            np.where(self._has_least, sides.lowest[ends], sides.highest[ends]) + sides.highest[ends]
        ) // 2
        steady, reach = np.rint(sides.pace * aims).astype(int), 1 << min(effort // 2, 20)
        caps = {lane for lane in self._needed if not self._has_least[lane]}
        for tabled in dict.fromkeys(map(frozenset, [caps, *(caps - {lane} for lane in caps), ()])):
            found = self._in_corridor(steady, tabled, reach, costs, math.inf, _width(effort), None)
            if found.is_answer:
                break
        return found

    def _anywhere(self, costs: Array, cutoff: float, width: int, network: Network | None) -> Found:
        """Sides multiply the grid, so a lane joins it only once the labels have failed with it."""
        plain, grid = self._plain, self._richer
        if grid is not plain:
            self._plain_suffices += 0.002
            if self._plain_suffices * len(grid[0].floor) > 1.5 * len(plain[0].floor):
                found = self._search(plain, costs, cutoff, _width(0), network)
                settled = found.settles(cutoff)
                self._plain_suffices += 0.1 * (settled - self._plain_suffices)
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

    def _in_corridor(
        self,
        centre: Array,
        tabled: set[int] | frozenset[int],
        reach: int,
        costs: Array,
        cutoff: float,
        width: int,
        network: Network | None,
    ) -> Found:
        """Labels can hold a lane to its most, but only the grid steers it well to its least."""
        sides, lowest = self._sides, self._sides.lowest.copy()
        for corridor in _CORRIDORS:
            steps = {
                lane: corridor[not self._has_least[lane]]
                for lane in self._needed
                if self._has_least[lane] or lane in tabled
            }
            stretch = reach if corridor is _CORRIDORS[0] else 1
            radii = {k: stretch * n * int(self.lanes.longest[k]) for k, n in steps.items() if n}
            widths = {lane: min(self._needed[lane], 2 * r + 1) for lane, r in radii.items()}
            if sides.work(widths) < math.inf:
                break
        else:
            radii, widths = {}, {}
        for lane, radius in radii.items():
            highest = np.maximum(lowest[:, lane], sides.highest[:, lane] - widths[lane] + 1)
            lowest[:, lane] = np.clip(centre[:, lane] - radius, lowest[:, lane], highest)
        found = self._search(sides.grid(widths, lowest), costs, cutoff, width, network)
        narrowed = any(width < self._needed[lane] for lane, width in widths.items())
        return found._replace(bound=-math.inf) if narrowed else found

    def _greediest(self, width: int) -> Found:
        """Count as much as can be towards each hard least: that reaches it, or nothing does."""
        network, sides = self.network, self._sides
        caps = {lane: size for lane, size in self._needed.items() if not self._has_least[lane]}
        grid, is_hard = (
            sides.grid(caps if sides.work(caps) < math.inf else {}),
            np.isinf(network.weights),
        )
        free = network._replace(
            cost=np.where(np.isinf(network.cost), np.inf, 0), weights=np.where(is_hard, np.inf, 0)
        )
        for lane in self._needed.keys() - caps.keys():
            multipliers = no_multipliers(network, self.lanes)
            multipliers[PRICE, network.windows[:, LANE] == lane] = -1
            costs = np.where(self.domains, 0, np.inf)
            path, _, bound = self._search(grid, costs, math.inf, width, free, multipliers)
            if path is not None or bound > 0:
                return Found(path, bound=-math.inf if path is not None else math.inf)
        return Found()

    def _search(
        self,
        grid: Grid,
        costs: Array,
        cutoff: float,
        width: int,
        network: Network | None = None,
        multipliers: Array | None = None,
    ) -> Found:
        shape = len(costs) + 1, len(self.network.target), len(grid[0].floor)
        size = math.prod(shape)
        if len(getattr(_grids, "cells", ())) < size:
            cells = np.empty(size + VECTOR, np.int32)
            _grids.cells = cells[-cells.ctypes.data // cells.itemsize % VECTOR :]  # Aligned.
        table, path = _grids.cells[:size].reshape(shape), np.empty(len(costs), np.int16)
        width = min(width, _MOST_LABELS // max(costs.shape))
        multipliers = self._multipliers if multipliers is None else multipliers
        cost, bound = search(
            network or self.network, *grid, costs, cutoff, width, multipliers, table, path
        )
        return Found(path if (cost if width else bound) < math.inf else None, cost, bound)


def _width(effort: int) -> int:
    return 8 << min(effort, 20)
