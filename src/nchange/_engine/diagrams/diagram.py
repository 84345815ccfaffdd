"""A weighted multi-valued decision diagram (Bergman, Cire, van Hoeve and Hooker, 2016).

Its nodes lie in layers, one for each position and a last one of terminals. A sequence of values
spells at most one path from the root, which is node 0, and that path's cost is the sequence's.
"""

from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER


class Diagram(NamedTuple):
    """It has no path if and only if its root has no arc.

    Attributes:
        starts: The first node of each layer, and then the number of nodes.
        target, cost: For each node and value, the arc; NEVER and infinity where there is none.
        totals: For each terminal and tally, what every path that ends there has counted; or
            NEVER, if this diagram does not keep that tally.
    """

    starts: Array
    target: Array
    cost: Array
    totals: Array

    @property
    def nodes(self) -> int:
        return len(self.target)

    @property
    def terminals(self) -> slice:
        return slice(self.starts[-2], self.starts[-1])


def free(positions: int, values: int, tallies: int) -> Diagram:
    """Every sequence, at no cost."""
    target = np.arange(1, positions + 2, dtype=np.int32).repeat(values).reshape(-1, values)
    cost = np.zeros(target.shape)
    target[-1], cost[-1] = NEVER, np.inf
    return Diagram(np.arange(positions + 2), target, cost, np.full((1, tallies), NEVER))
