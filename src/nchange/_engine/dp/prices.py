"""Costs as the kernels take them, and the paths that they give back."""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Bits, unpack
from nchange._engine.dp.steps import restrict
from nchange._engine.runtime.jit import Function, interpreted, loop


class Prices(NamedTuple):
    """The cost of each value at each position, and of each edge; both float64 or both object."""

    values: Array
    edges: Array

    def within(self, domains: Bits, span: slice) -> Array:
        """The values' costs, infinite outside the domains."""
        given = self.values[span]
        if given.dtype == object:
            return np.where(unpack(domains[span], given.shape[1]), given, np.inf)
        costs = np.empty(given.shape)
        _restrict(domains[span], for_kernels(given), costs)
        return costs

    def runner(self, function: Function) -> Function:
        """A kernel, or its plain Python form where the costs are Python ints."""
        return interpreted(function) if self.values.dtype == object else function


class Paths(NamedTuple):
    """A column of values for each of some sequences, and their counts."""

    values: Array
    counts: list[int]


def sums(costs: Array, paths: Array) -> list[list[float]]:
    """For each path, numbers that add up to its values' costs with no rounding to speak of."""
    if costs.dtype == object:
        return [[sum(costs[np.arange(len(path)), path].tolist())] for path in paths.T]
    parts = np.zeros((paths.shape[1], 2))
    if any(costs.strides):
        _add_up(for_kernels(costs), paths, parts)
    listed: list[list[float]] = parts.tolist()
    return listed


def for_kernels(costs: Array) -> Array:
    """Numba would compile a kernel again for each other layout, and for a writeable array."""
    view = np.ascontiguousarray(costs).view()
    view.flags.writeable = False
    return view


@loop
def _restrict(domains: Bits, given: Array, costs: Array) -> None:
    for position in range(len(costs)):
        restrict(domains, given, position, costs[position])


@loop
def _add_up(costs: Array, paths: Array, parts: Array) -> None:
    """Knuth's two-sum keeps what each addition rounds away."""
    for position in range(len(costs)):
        for path in range(len(parts)):
            so_far, cost = parts[path, 0], costs[position, np.uintp(paths[position, path])]
            total = so_far + cost
            taken = total - so_far
            parts[path, 0] = total
            parts[path, 1] += (so_far - (total - taken)) + (cost - taken)
