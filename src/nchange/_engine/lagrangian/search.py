"""Closing the duality gap: enumerations with a rising threshold, in a widening restriction."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.dp.prices import Paths
from nchange._engine.lagrangian import enumeration
from nchange._engine.lagrangian.dual import ROUNDING, Bound, Dual
from nchange._engine.lagrangian.enumeration import Pass, Scope
from nchange._engine.lagrangian.lattice import moduli
from nchange._engine.lagrangian.network import CounterNetwork, grain_of
from nchange._errors import InputError


@dataclass(frozen=True)
class GapParams:
    first_radius: int = 8
    """The positions by which a sequence may at first run ahead of the pace. It then doubles."""
    slowest_rate: float = 1 / 32
    """A counter is taken to move at least this often, so that its restriction does widen."""
    threshold_growth: float = 4
    """With this factor the last pass outweighs all those before it, and overshoots by little."""
    tilt: float = 1e-4
    """In typical costs: enough to break ties, and too little to reorder much else."""


PARAMS = GapParams()


class _Found(NamedTuple):
    cost: float
    total: int
    values: Array
    undercut: float
    """The most that a cheaper sequence can cost."""


def cheapest(network: CounterNetwork, counts: Sequence[int], *, whole: bool) -> Paths | None:
    """The cheapest sequence with one of these rising counts. Ties go to the lower count.

    `whole` says that the costs are ints. Floats that differ by no more than rounding are tied.
    """
    search = _Search(network, whole)
    best = search.within(counts, network.dearest(), any_will_do=False)
    if best is None:
        return None
    cost, low, high = best.cost, 0, bisect_left(counts, best.total)
    middle = high  # Most often there is no tie, which one search shows.
    while low < high:
        if tie := search.within(counts[:middle], cost, any_will_do=True):
            best, high = tie, bisect_left(counts, tie.total)
        else:
            low = middle
        middle = (low + high + 1) // 2
    return Paths(best.values[:, None], [best.total])


class _Search:
    def __init__(self, network: CounterNetwork, whole: bool) -> None:
        differences = network.differences()
        self._network, self._whole, self._grain = network, whole, grain_of(differences)
        self._scale = float(np.median(differences)) if len(differences) else 1.0

    def within(self, counts: Sequence[int], ceiling: float, *, any_will_do: bool) -> _Found | None:
        """The cheapest sequence with one of these counts, if it costs no more than the ceiling."""
        network = self._network
        network.windows.least[0], network.windows.most[0] = counts[0], counts[-1]
        dual = Dual(network, self._scale)
        bound = dual.maximise(ceiling)
        if bound.value - bound.tolerance > ceiling:
            return None
        dual.price(bound.multipliers)
        pace, best, tolerance = self._pace(), None, bound.tolerance
        rounding = 0 if self._whole else tolerance
        radius, threshold, unproved = PARAMS.first_radius, 2 * tolerance, np.inf
        while (gap := ceiling + tolerance - bound.value) >= 0:
            threshold = min(threshold, gap)
            scope = Scope(threshold, pace, self._widths(pace, radius), 0 * network.divisors())
            tried = Pass(network, bound.multipliers, dual.to_go, scope)
            if tried.overflows:
                most = enumeration.MOST_LABELS
                raise InputError(f"too large: the search would pass the limit of {most:,} labels")
            if found := self._least(tried, counts, ceiling, rounding):
                best, ceiling = found, found.undercut
                gap = ceiling + tolerance - bound.value
                if any_will_do:
                    break
            if len(tried.costs) and tried.costs.min() <= ceiling + rounding:
                hole = bisect_left(counts, tried.counts[tried.costs.argmin()])
                return self._either(counts[:hole], counts[hole:], ceiling, any_will_do) or best
            if threshold < gap and tried.least_pruned <= gap:
                threshold = max(threshold * PARAMS.threshold_growth, tried.least_pruned + tolerance)
                continue
            if gap < 0 or not tried.is_cut:
                break
            if gap != unproved and self._is_ruled_out(
                bound, dual.to_go, scope._replace(threshold=gap)
            ):
                break
            unproved, radius = gap, 2 * radius
            threshold = max(2 * tolerance, min(gap, self._scale) / PARAMS.threshold_growth**2)
        return best

    def _either(
        self, lower: Sequence[int], higher: Sequence[int], ceiling: float, any_will_do: bool
    ) -> _Found | None:
        """Branch on a count that is not allowed, as no multiplier can exclude it."""
        first = self.within(lower, ceiling, any_will_do=any_will_do)
        if first and any_will_do:
            return first
        ceiling = first.undercut if first else ceiling
        return self.within(higher, ceiling, any_will_do=any_will_do) or first

    def _pace(self) -> Array:
        """The totals for a restriction to follow: those of the dual's mixture of paths.

        Among ties a mixture can be far from any one path, so the costs are tilted to leave none.
        """
        positions, counters = len(self._network.costs), self._network.amounts.shape[1]
        ramps = np.linspace(0, 1, positions)[:, None] ** np.arange(counters, 0, -1)
        dual = Dual(self._network, self._scale, ramps * self._scale * PARAMS.tilt / self._steps())
        dual.maximise(np.inf)
        return dual.pace()

    def _steps(self) -> Array:
        steps: Array = self._network.amounts.max(axis=0, initial=1)
        return steps

    def _widths(self, pace: Array, radius: int) -> Array:
        rates = np.maximum(np.diff(pace, axis=0, prepend=0), 0).mean(axis=0)
        steps = self._steps()
        return np.asarray(steps + radius * np.maximum(rates, steps * PARAMS.slowest_rate))

    def _is_ruled_out(self, bound: Bound, to_go: Array, scope: Scope) -> bool:
        """Whether remainders show that no sequence is within the threshold."""
        network, windows = self._network, self._network.windows
        binds = (np.abs(bound.multipliers) > bound.tolerance) | (windows.least == windows.most)
        binds = np.append(binds[:-1], False)[windows.at].max(axis=0)
        for tie in (scope.threshold, bound.tolerance):
            scope = scope._replace(moduli=moduli(network, bound.multipliers, to_go, tie, binds))
            tried = Pass(network, bound.multipliers, to_go, scope)
            if not tried.overflows and not len(tried.costs):
                return True
        return False

    def _least(
        self, tried: Pass, counts: Sequence[int], ceiling: float, rounding: float
    ) -> _Found | None:
        for sequence in np.lexsort((tried.counts, tried.costs)).tolist():
            cost, count = float(tried.costs[sequence]), int(tried.counts[sequence])
            if cost <= ceiling + rounding and counts[bisect_left(counts, count)] == count:
                step = 0 if self._whole else 2 * max(rounding, ROUNDING * abs(cost))
                return _Found(cost, count, tried.values(sequence), cost - max(step, self._grain))
        return None
