"""What the general kernels are asked about."""

from typing import NamedTuple

from nchange._engine.arrays import Bits, Mask, unpack
from nchange._engine.automata.graph import Graph


class Task(NamedTuple):
    """The sequences within `domains` that `graph` accepts with a count c where `counts[c]` is set.

    `counts` is not empty, and `size` is the number of values.
    """

    graph: Graph
    domains: Bits
    size: int
    counts: Mask

    @property
    def positions(self) -> int:
        return len(self.domains)

    @property
    def nodes(self) -> int:
        return len(self.graph.final)

    def mask(self, span: slice) -> Mask:
        return unpack(self.domains[span], self.size)


Support = tuple[Bits, Mask]
"""What filtering finds: the values, and the counts, that occur in a solution."""
