"""The transition encoding: one unit of flow through the unrolled automaton, a literal per edge.

Unit propagation on it removes every value that lies on no path, and its LP has whole corners.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.limits import SizeLimit
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Letters, Literal, Truth, one_of, post_parts
from nchange.solvers._modelling.number import Number, sum_of

EDGES = SizeLimit(5_000_000, "edges (positions × transitions)")


class Flow(NamedTuple):
    amounts: list[Number]
    """What lands on each position."""
    ends: dict[int, Truth]
    """Whether it ends in each state."""


class _Edge(NamedTuple):
    source: int
    target: int
    value: int
    add: int


def flow(host: Host, graph: Graph, rows: Sequence[Letters]) -> Flow:
    """Post that the graph accepts the rows."""
    EDGES.check(len(rows) * len(graph.target), "the flow encoding")
    visited: dict[int, Truth] = {0: True}
    amounts = []
    for row, edges in zip(rows, _useful_edges(graph, rows), strict=True):
        visited, amount = _post_layer(host, row, edges, visited)
        amounts.append(amount)
    amounts[-1] += exclusive_sum(
        host, [(int(graph.final[node]), at) for node, at in visited.items()]
    )
    return Flow(amounts, visited)


def _useful_edges(graph: Graph, rows: Sequence[Letters]) -> list[list[_Edge]]:
    """For each position, the edges on some accepted path, in order of their sources."""
    columns = graph.sources(), graph.target, graph.value, graph.add
    edges = list(map(_Edge, *(column.tolist() for column in columns)))
    layers, reached = [], {0}
    for row in rows:
        layer, following = [], set[int]()
        for edge in edges:
            if edge.source in reached and (edge.value == LINK or edge.value in row):
                (reached if edge.value == LINK else following).add(edge.target)
                layer.append(edge)
        layers.append(layer)
        reached = following
    following = {node for node in reached if graph.final[node] != NEVER}
    for layer in reversed(layers):
        useful, leading_on = [], set[int]()
        for edge in reversed(layer):
            if edge.target in (leading_on if edge.value == LINK else following):
                leading_on.add(edge.source)
                useful.append(edge)
        layer[:], following = useful[::-1], leading_on
    return layers


def _post_layer(
    host: Host, row: Letters, edges: list[_Edge], visited: dict[int, Truth]
) -> tuple[dict[int, Truth], Number]:
    """From whether each state is visited before the position to the same after it."""
    leaving, reading, arriving, linked = (defaultdict[int, list[_Edge]](list) for _ in range(4))
    for edge in edges:
        leaving[edge.source].append(edge)
        reading[edge.value].append(edge)
        (linked if edge.value == LINK else arriving)[edge.target].append(edge)
    taken = {ways[0]: row[v] for v, ways in reading.items() if v != LINK and len(ways) == 1}

    def any_taken(ways: list[_Edge]) -> Truth:
        value = ways[0].value
        is_letter = value != LINK and ways == reading[value]
        return row[value] if is_letter else one_of(taken[edge] for edge in ways)

    for source, ways in leaving.items():
        here = visited[source] if source in visited else any_taken(linked[source])
        if len(ways) == 1 and ways[0] not in taken:
            taken[ways[0]] = here
        else:
            taken.update({edge: Literal(host) for edge in ways if edge not in taken})
            post_parts(host, here, [taken[edge] for edge in ways])
    for value, truth in row.items():
        if len(reading[value]) != 1:
            post_parts(host, truth, [taken[edge] for edge in reading[value]])
    amount = exclusive_sum(host, [(edge.add, taken[edge]) for edge in edges])
    return {node: any_taken(ways) for node, ways in arriving.items()}, amount


def exclusive_sum(host: Host, adding: Iterable[tuple[int, Truth]]) -> Number:
    """The amount whose truth holds, or else 0. No two that add anything hold together."""
    possible = [(amount, truth) for amount, truth in adding if amount and truth is not False]
    number = sum_of(host, [Number.of(host, truth) * amount for amount, truth in possible])
    most = max([number.offset, *(amount for amount, _ in possible)])
    return Number(host, number.weighted, number.offset, [(number.offset, most)])
