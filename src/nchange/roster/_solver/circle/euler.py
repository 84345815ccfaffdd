"""Euler circuits of a circulation: whether it has one, finding one, and choosing among them."""

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.circle.circulation import Circulation


def components(nodes: int, tail: Array, head: Array) -> Array:
    """For each node, the lowest that these arcs connect it to."""
    label = np.arange(nodes)
    while (label[tail] != label[head]).any():
        lower = np.minimum(label[tail], label[head])
        np.minimum.at(label, label[tail], lower)
        np.minimum.at(label, head, lower)
        label = label[label]
    return label


def euler_circuit(circulation: Circulation, flow: Array, rng: np.random.Generator) -> Array:
    """A connected flow's arcs in a random closed order, from day 0 (Hierholzer, 1873)."""
    arcs = rng.permutation(np.repeat(np.arange(len(flow)), flow))
    tail, head = circulation.tail.tolist(), circulation.head.tolist()
    unused: list[list[int]] = [[] for _ in range(circulation.nodes)]
    for arc in arcs.tolist():
        unused[tail[arc]].append(arc)
    first = arcs[circulation.day[arcs] == 0][0]
    trail, circuit = [unused[tail[first]].pop()], []
    while trail:
        if onward := unused[head[trail[-1]]]:
            trail.append(onward.pop())
        else:
            circuit.append(trail.pop())
    return np.array(circuit[::-1])


def rearranged(
    circulation: Circulation, circuit: Array, costs: Array, moves: int, rng: np.random.Generator
) -> Array:
    """A circuit of the same arcs that is cheaper at these costs, by position and value.

    A move turns the circle by whole rows, or swaps two stretches that have the same ends. Such
    transpositions lead from any Euler circuit to any other (Pevzner, 1995).
    """
    positions, days = np.arange(len(circuit)), circulation.model.days
    least = costs.min(axis=1).sum()

    def cost_of(arcs: Array) -> float:
        return float(costs[positions, circulation.value[arcs]].sum())

    circuit = min((np.roll(circuit, turn) for turn in positions[::days]), key=cost_of)
    cost = cost_of(circuit)
    for _ in range(moves):
        if cost <= least:
            break
        start = rng.integers(len(circuit))
        moved = np.roll(_transposed(circulation, np.roll(circuit, -start), rng), start)
        if (new_cost := cost_of(moved)) <= cost:
            circuit, cost = moved, new_cost
    return circuit


def _transposed(circulation: Circulation, circuit: Array, rng: np.random.Generator) -> Array:
    """Swap a stretch at the circuit's start with a later one, if the random choices allow it."""
    nodes = circulation.tail[np.append(circuit, circuit[0])]
    if not (second := rng.choice(np.flatnonzero(nodes == nodes[0]))):
        return circuit
    first_end = rng.integers(1, second + 1)
    if not len(ends := second + np.flatnonzero(nodes[second:] == nodes[first_end])):
        return circuit
    first, between, other, rest = np.split(circuit, [first_end, second, rng.choice(ends)])
    return np.concatenate([other, between, first, rest])
