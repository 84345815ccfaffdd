"""Counting and uniform sampling, in Python ints of any size: O(n · edges · k) additions.

Sampling is the recursive method of Nijenhuis and Wilf (1978): a rank is drawn, and decoded.

A node's cell c is the number of ways to go on with a count of exactly c still to come.
"""

import random
from collections.abc import Iterator

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.graph import LINK
from nchange._engine.dp.steps import counts_after
from nchange._engine.dp.tables import Tables
from nchange._engine.dp.task import Task
from nchange._engine.runtime.jit import interpreted

_Arcs = tuple[int, Array, Array, Array]
"""What some arcs add, and their sources, targets and values."""


class SolutionCounts:
    def __init__(self, task: Task) -> None:
        self._task, graph = task, task.graph
        self._shape = task.nodes, len(task.counts)
        self._sources = graph.sources()
        links = np.column_stack([self._sources, graph.target, graph.add])[graph.value == LINK]
        self._links = links[links[:, 2] < len(task.counts)][::-1].tolist()
        self._known_arcs: dict[tuple[int, int], list[_Arcs]] = {}
        sizes = np.bitwise_count(task.domains).sum(axis=1)
        self._cell_bytes = 40 + int(np.log2(np.maximum(sizes, 1)).sum()) // 8

    def _arcs(self, position: int) -> list[_Arcs]:
        graph = self._task.graph
        first = graph.first_at(position)
        if (key := (first[0], first[-1])) not in self._known_arcs:
            edges = np.arange(*key)
            edges = edges[(graph.value[edges] != LINK) & (graph.add[edges] < self._shape[1])]
            adds = np.unique(graph.add[edges]).tolist()
            groups = ((add, edges[graph.add[edges] == add]) for add in adds)
            self._known_arcs[key] = [
                (add, self._sources[arcs], graph.target[arcs], graph.value[arcs])
                for add, arcs in groups
            ]
        return self._known_arcs[key]

    def total(self) -> int:
        task = self._task
        cells = (int(task.graph.mean_edges()) + 2 * task.nodes) * len(task.counts)
        limits.MEMORY.check(cells * self._cell_bytes, "the numbers of solutions")
        layers = np.empty((2, *self._shape), object)
        self._finish(layers[0])
        for position in reversed(range(task.positions)):
            layers[1] = layers[0]
            self._sweep(slice(position, position + 1), layers)
        return int(layers[0, 0, task.counts].sum())

    def sample(self, generator: random.Random) -> list[int] | None:
        """Draw a rank, and walk to the solution that has it."""
        task, graph = self._task, self._task.graph
        tables = Tables(
            task.positions, self._shape, object, self._finish, self._sweep, self._cell_bytes
        )
        by_count = np.where(task.counts, tables.start(), 0)
        if not by_count.any():
            return None
        rank, node, count = generator.randrange(by_count.sum()), 0, 0
        while rank >= by_count[count]:
            rank -= by_count[count]
            count += 1
        values: list[int] = []
        for span, layers in tables:
            for row, domain in enumerate(task.mask(span)):
                value = LINK
                while value == LINK:
                    for edge, rest in self._choices(span.start + row, node, count, domain):
                        node, value, count = int(graph.target[edge]), int(graph.value[edge]), rest
                        ways = layers[row + (value != LINK), node, rest]
                        if rank < ways:
                            break
                        rank -= ways
                values.append(value)
        return values

    def _choices(
        self, position: int, node: int, count: int, domain: Mask
    ) -> Iterator[tuple[int, int]]:
        graph = self._task.graph
        for edge in range(*graph.first_at(position)[node : node + 2]):
            if graph.value[edge] == LINK or domain[graph.value[edge]]:
                rests = interpreted(counts_after)(count, int(graph.add[edge]), graph.maximum)
                yield from ((edge, rest) for rest in range(*rests))

    def _finish(self, layer: Array) -> None:
        layer[:] = 0
        layer[self._task.graph.final[:, None] == np.arange(layer.shape[1])] = 1

    def _sweep(self, span: slice, layers: Array) -> None:
        counts = self._shape[1]
        for row, domain in reversed(list(enumerate(self._task.mask(span)))):
            here, after = layers[row], layers[row + 1]
            here[:] = 0
            for add, source, target, value in self._arcs(span.start + row):
                used = domain[value]
                ways = after[target[used]]
                if self._task.graph.maximum:
                    ways[:, add] = ways[:, : add + 1].sum(axis=1)
                    ways = ways[:, add:]
                np.add.at(here[:, add:], source[used], ways[:, : counts - add])
            for node, hub, add in self._links:
                here[node, add:] += here[hub, : counts - add]
