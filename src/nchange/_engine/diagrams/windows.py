"""The windows of a counter that can be priced out by Lagrange multipliers.

Where the value alone decides what a counter adds, a window's total is a sum over cells. A
multiplier on it is then a price on those cells: the main diagram pays it and the counter's own
diagram earns it. The sum of their shortest paths is a lower bound, whatever the multipliers
(Lagrangian decomposition: Guignard and Kim, 1987).
"""

import math
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter

LEAST, MOST, LOWEST, HIGHEST = range(4)
"""The columns of `LinearWindows.bounds`: those of the total, and those of its multiplier."""


class LinearWindows(NamedTuple):
    """`amounts` has what lands in each window, by position and value. The largest is 1."""

    amounts: Array
    bounds: Array


def linear_windows(counter: Counter, positions: int, values: int) -> LinearWindows:
    """There are none for a counter that remembers earlier values."""
    is_linear = all(term.automaton.is_memoryless for term in counter.terms)
    windows, table = counter.windows if is_linear else (), np.zeros((positions, values))
    for automaton, lands in counter.terms:
        table[slice(None) if lands is None else lands] += automaton.add[0]
    largest = max(1.0, table.max())
    slope = math.inf if counter.weight is None else counter.weight / counter.unit * largest
    amounts, bounds = np.zeros((len(windows), positions, values)), np.zeros((len(windows), 4))
    for index, (start, stop, least, most) in enumerate(windows):
        amounts[index, start:stop] = table[start:stop] / largest
        bounds[index, LEAST], bounds[index, LOWEST] = least / largest, -slope if least > 0 else 0
        bounds[index, MOST] = math.inf if most is None else most / largest
        bounds[index, HIGHEST] = 0 if most is None else slope
    return LinearWindows(amounts, bounds)
