"""Euler circuits of a circulation: whether it has one, and finding one (Hierholzer, 1873)."""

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
    """A connected flow's arcs in a random closed order, from day 0."""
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
