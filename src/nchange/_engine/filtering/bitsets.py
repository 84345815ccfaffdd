"""Exact filtering for any rule, with a set of counts for each node: O(n · edges · ⌈k/64⌉).

It is the forward and backward pass of the regular constraint (Pesant, 2004), with the count as a
second state that is held in bits.

Backwards, a node's set holds the counts so far from which an allowed total can still be reached.
Forwards, it holds the counts that are reached and lie in that set, so any step that leaves it
non-empty is part of a solution.
"""

import numpy as np

from nchange._engine.arrays import Array, Bits, Mask, pack, unpack, words_for
from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.graph import LINK, Graph
from nchange._engine.dp.steps import edges_of
from nchange._engine.dp.tables import Tables
from nchange._engine.dp.task import Support, Task
from nchange._engine.runtime.jit import inline, kernel

_NONE, _ONE, _ALL = np.uint64(0), np.uint64(1), ~np.uint64(0)
_LAST = np.uint64(63)


def supports(task: Task) -> Support:
    graph = task.graph
    kept = np.empty_like(task.domains)
    reached = _at_start(task.nodes, words_for(len(task.counts)))
    for span, viable in viable_counts(task):
        mask = task.mask(span)
        _forward(graph.over(span), mask, viable, reached)
        kept[span] = pack(mask)
    counts = np.zeros_like(task.counts)
    for add, states in _endings(graph):
        ending = counts[add:]
        ending |= unpack(np.bitwise_or.reduce(reached[states]), len(ending))
    return kept, counts


def viable_counts(task: Task) -> Tables:
    def finish(layer: Bits) -> None:
        layer[:] = 0
        for add, states in _endings(task.graph):
            counts = pack(task.counts[add:])
            layer[states, : len(counts)] = counts

    def sweep(span: slice, layers: Bits) -> None:
        _backward(task.graph.over(span), task.mask(span), layers)

    shape = task.nodes, words_for(len(task.counts))
    return Tables(task.positions, shape, np.uint64, finish, sweep)


def dead_end(task: Task) -> int | None:
    """Counts aside, the first position that no prefix gets past; n if none ends well."""
    graph = task.graph.without_counter()
    anything = np.ones((2, task.nodes, 1), np.uint64)
    reached = _at_start(task.nodes, 1)
    for position in range(task.positions):
        span = slice(position, position + 1)
        mask = task.mask(span)
        _forward(graph.over(span), mask, anything, reached)
        if not mask.any():
            return position
    return None if reached[graph.final == 0].any() else task.positions


def _at_start(nodes: int, words: int) -> Bits:
    reached = np.zeros((nodes, words), np.uint64)
    reached[0, 0] = 1
    return reached


def _endings(graph: Graph) -> list[tuple[int, Array]]:
    """The accepting states, grouped by what ending there adds."""
    order = np.argsort(graph.final, kind="stable")
    adds, starts = np.unique(graph.final[order], return_index=True)
    groups = zip(adds.tolist(), np.split(order, starts[1:]), strict=True)
    return [(add, states) for add, states in groups if add != NEVER]


@inline
def _below(count: int, word: int) -> np.uint64:
    """One word of the set of all counts below `count`."""
    bits = count - 64 * word
    return _NONE if bits <= 0 else _ALL if bits >= 64 else (_ONE << np.uint64(bits)) - _ONE


@kernel
def _backward(graph: Graph, mask: Mask, viable: Bits) -> None:
    _, target, value, adds, final, maximum, _ = graph
    words = viable.shape[2]
    for position in range(len(mask) - 1, -1, -1):
        viable[position] = 0
        for node in range(len(final) - 1, -1, -1):
            for edge in range(*edges_of(graph, position, node)):
                if value[edge] != LINK and not mask[position, value[edge]]:
                    continue
                layer, to, add = position + (value[edge] != LINK), target[edge], adds[edge]
                if add == 0:
                    for word in range(words):
                        viable[position, node, word] |= viable[layer, to, word]
                elif not maximum:
                    carry, skipped, shift = _NONE, add >> 6, np.uint64(add & 63)
                    for word in range(words - 1, skipped - 1, -1):
                        counts = viable[layer, to, word]
                        viable[position, node, word - skipped] |= counts >> shift | carry
                        carry = counts << _ONE << (_LAST - shift)
                elif add < 64 * words:  # Every count below `add` becomes `add`.
                    fine = viable[layer, to, add >> 6] >> np.uint64(add & 63) & _ONE
                    for word in range(words):
                        counts, raised = viable[layer, to, word], _below(add, word)
                        viable[position, node, word] |= counts & ~raised | raised * fine


@kernel
def _forward(graph: Graph, mask: Mask, viable: Bits, reached: Bits) -> None:
    """Advance `reached` over the positions, and clear in `mask` the values that no step uses."""
    _, target, value, adds, final, maximum, _ = graph
    words = reached.shape[1]
    both = np.zeros((2, len(final), words), np.uint64)
    used = np.zeros(mask.shape[1], np.bool_)
    for node, word in np.ndindex(reached.shape):
        both[0, node, word] = reached[node, word]
    for position in range(len(mask)):
        now = position & 1
        both[1 - now] = 0
        for node in range(len(final)):
            alive = _NONE
            for word in range(words):
                alive |= both[now, node, word]
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop if alive else first):
                reads = value[edge] != LINK
                if reads and not mask[position, value[edge]]:
                    continue
                to, add = target[edge], adds[edge]
                carry = passed = _NONE
                skipped, shift = 0 if maximum else add >> 6, np.uint64(add & 63)
                for word in range(skipped, words):
                    counts = both[now, node, word - skipped]
                    if maximum:
                        carry |= counts & _below(add, word)
                        counts &= ~_below(add, word)
                        if carry and word == add >> 6:
                            counts |= _ONE << np.uint64(add & 63)
                    elif add:
                        overflow = counts >> _ONE >> (_LAST - shift)
                        counts, carry = counts << shift | carry, overflow
                    counts &= viable[position + reads, to, word]
                    both[now ^ reads, to, word] |= counts
                    passed |= counts
                if reads and passed:
                    used[value[edge]] = True
        for each in range(len(used)):
            mask[position, each], used[each] = used[each], False
    for node, word in np.ndindex(reached.shape):
        reached[node, word] = both[len(mask) & 1, node, word]
