"""The graph model: a path over the positions, of which the arcs that satisfy CTR are counted."""

from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import compress, pairwise

from nchange._errors import InputError
from nchange._rules.arguments import Value, sequence
from nchange._rules.change import Change
from nchange._rules.relation import Predicate
from nchange.catalog._counter import signature


@dataclass(frozen=True)
class Digraph:
    """A directed graph. Its classes are computed from its arcs."""

    vertices: tuple[int, ...]
    arcs: tuple[tuple[int, int], ...]

    def __post_init__(self) -> None:
        if strays := {end for arc in self.arcs for end in arc}.difference(self.vertices):
            raise InputError(f"an arc touches {strays.pop()!r}, which is not a vertex")

    @property
    def has_loop(self) -> bool:
        """Whether an arc joins a vertex to itself."""
        return any(tail == head for tail, head in self.arcs)

    @property
    def is_acyclic(self) -> bool:
        """Whether no walk along the arcs comes back to its start."""
        order: TopologicalSorter[int] = TopologicalSorter()
        for tail, head in self.arcs:
            order.add(head, tail)
        try:
            order.prepare()
        except CycleError:
            return False
        return True

    @property
    def is_bipartite(self) -> bool:
        """Whether the vertices fall into two sides, with every arc going across, either way."""
        neighbours: dict[int, list[int]] = {vertex: [] for vertex in self.vertices}
        for tail, head in self.arcs:
            neighbours[tail].append(head)
            neighbours[head].append(tail)
        side: dict[int, bool] = {}
        for root in self.vertices:
            # One vertex's side forces that of its whole component.
            pending = [(root, True)]
            while pending:
                vertex, forced = pending.pop()
                if vertex not in side:
                    side[vertex] = forced
                    pending += [(neighbour, not forced) for neighbour in neighbours[vertex]]
        return all(side[tail] != side[head] for tail, head in self.arcs)


@dataclass(frozen=True, init=False)
class GraphModel:
    """`change(nchange, values, ctr)` holds if and only if `narc` equals `nchange`.

    >>> model = GraphModel([4, 4, 3, 4, 1], "!=")
    >>> model.final.arcs, model.narc
    (((1, 2), (2, 3), (3, 4)), 3)

    Attributes:
        initial: The path over the positions: the arc generator PATH, of arity 2.
        final: The arcs on which the relation holds, and the vertices that they touch.
    """

    values: tuple[Value, ...]
    initial: Digraph
    final: Digraph

    def __init__(self, values: Iterable[Value], ctr: str | Predicate) -> None:
        ctr = Change(ctr)._following([values])._relation
        values = sequence(values, "the sequence")
        positions = tuple(range(len(values)))
        initial = Digraph(positions, tuple(pairwise(positions)))
        kept = tuple(compress(initial.arcs, signature(values, ctr)))
        final = Digraph(tuple(sorted({end for arc in kept for end in arc})), kept)
        self.__dict__.update(values=values, initial=initial, final=final)

    @property
    def narc(self) -> int:
        """The number of arcs in the final graph."""
        return len(self.final.arcs)
