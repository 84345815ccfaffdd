"""Every solution in lexicographic order. Only viable steps are taken, so no branch fails."""

from collections.abc import Iterator
from functools import lru_cache

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.dp.task import Task
from nchange._engine.filtering.bitsets import viable_counts

_REMEMBERED_MOVES = 1_000_000


def solutions(task: Task, counted: Graph) -> Iterator[tuple[list[int], int]]:
    """Each solution's values, in a list that is reused, and its count.

    `counted` is the task's graph with its counter, which a task that allows every count omits.
    """
    viable, remember = viable_counts(task), lru_cache(1 + _REMEMBERED_MOVES // max(task.size, 16))
    combine, tracked = np.maximum if counted.maximum else np.add, counted is task.graph

    @remember
    def moves(row: int) -> Array:
        return np.array(sorted(_through_hubs(counted, row)), np.int64).reshape(-1, 3).T

    @remember
    def options(position: int, state: int, count: int) -> list[list[int]]:
        value, target, add = moves(counted.offset(position) + state)
        count_after = combine(count, add)
        bit = np.minimum(count_after, len(task.counts) - 1) if tracked else 0 * add
        words = viable.after(position)[target, bit >> 6]
        fine = (words >> (bit & 63).astype(np.uint64) & np.uint64(1)).astype(bool)
        fine &= task.mask(slice(position, position + 1))[0, value]
        if tracked:
            fine &= count_after == bit
        rows: list[list[int]] = np.column_stack([value, target, count_after])[fine].tolist()
        return rows

    values, final = [0] * task.positions, counted.final.tolist()
    stack = [iter(options(0, 0, 0))]
    while stack:
        position = len(stack) - 1
        for values[position], state, count in stack[-1]:
            if position + 1 == len(values):
                yield values, count + final[state]
            else:
                stack.append(iter(options(position + 1, state, count)))
                break
        else:
            stack.pop()


def _through_hubs(graph: Graph, row: int) -> Iterator[tuple[int, int, int]]:
    """The value, next state and add of each step out of the state with this row of `first`."""
    pending = [(row, 0)]
    while pending:
        node, so_far = pending.pop()
        edges = slice(graph.first[node], graph.first[node + 1])
        columns = (column[edges].tolist() for column in (graph.value, graph.target, graph.add))
        for value, target, add in zip(*columns, strict=True):
            if value == LINK:
                pending.append((target, so_far + add))
            else:
                yield value, target, so_far + add


def count_of(graph: Graph, path: list[int]) -> int:
    """The count of a sequence that the graph accepts."""
    state = count = 0
    for position, value in enumerate(path):
        moves = _through_hubs(graph, graph.offset(position) + state)
        _, state, add = next(move for move in moves if move[0] == value)
        count = max(count, add) if graph.maximum else count + add
    return count + int(graph.final[state])
