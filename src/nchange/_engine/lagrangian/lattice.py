"""The moduli for a group relaxation (Gomory, 1969), from how ties let the totals move.

Where prices repeat, each day offers the same few equally good choices, and their differences span
a lattice. A total can be moved within that lattice at no cost, so only its remainder matters.
Any moduli give a true proof; these are the ones likely to give one at all.
"""

from typing import Any

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.dp.steps import edges_of
from nchange._engine.lagrangian.network import CounterNetwork, reduced_cost
from nchange._engine.runtime.jit import inline, loop

_LARGEST = 5040  # Stands for "no modulus", in a direction in which ties move nothing.


def moduli(
    network: CounterNetwork, multipliers: Array, to_go: Array, tie: float, binds: Mask
) -> Array:
    """For each counter, the least step by which edges with a reduced cost up to `tie` move it.

    The others must end where they were, but one that does not bind moves freely.
    """
    basis = np.diag(np.where(binds, _LARGEST * network.divisors(), 1))
    totals = np.zeros((2, len(network.graph.final) + 1, len(basis) + 1), np.int64)
    _span(network, multipliers, to_go, tie, totals, basis)
    steps = np.arange(1, _LARGEST + 1)[:, None] * network.divisors()
    coordinates = steps[..., None] * np.linalg.inv(basis)
    is_within: Any = np.isclose(coordinates, np.rint(coordinates), rtol=0).all(axis=2)
    is_within[-1] = True
    least: Array = steps[is_within.argmax(axis=0), np.arange(len(basis))]
    return np.where(binds, least, 1)


@inline
def _absorb(basis: Array, move: Array) -> None:
    """Euclid's algorithm on rows, which keeps the basis triangular."""
    for row in range(len(basis)):
        while move[row]:
            times = basis[row, row] // move[row]
            for column in range(row, len(basis)):
                rest = basis[row, column] - times * move[column]
                basis[row, column], move[column] = move[column], rest
        for above in range(row):
            times = basis[above, row] // basis[row, row]
            for column in range(row, len(basis)):
                basis[above, column] -= times * basis[row, column]


@loop
def _span(
    network: CounterNetwork,
    multipliers: Array,
    to_go: Array,
    tie: float,
    totals: Array,
    basis: Array,
) -> None:
    """Keep one prefix's totals for each node, and a flag; another that arrives gives a move.

    Moves near the ends are left out, since a tie there need not repeat.
    """
    graph, positions, counters = network.graph, len(network.costs), len(basis)
    nodes = len(graph.final)
    totals[0, 0, counters] = 1
    for position in range(positions - positions // 4):
        now, after = totals[position & 1], totals[~position & 1]
        for node in range(nodes):
            after[node, counters] = 0
        for node in range(nodes):
            first, stop = edges_of(graph, position, node)
            for edge in range(first, stop if now[node, counters] else first):
                if reduced_cost(network, multipliers, to_go, position, node, edge) > tie:
                    continue
                known = after[graph.target[edge]]
                for counter in range(counters):
                    total = now[node, counter] + network.amounts[edge, counter]
                    known[counter] = known[counter] if known[counters] else total
                    after[nodes, counter] = total - known[counter]
                known[counters] = 1
                if position >= positions // 4:
                    _absorb(basis, after[nodes])
