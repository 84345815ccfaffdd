"""The conjunction of two diagrams, whose costs add up (Bryant's apply, 1986), built top down."""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.diagrams.hashing import mixed, slots_for
from nchange._engine.runtime.jit import loop


def product(
    one: Diagram,
    other: Diagram,
    prices: Array,
    to_go: tuple[Array, Array],
    ceiling: float,
    most_nodes: int,
) -> Diagram | None:
    """None if it would have more than so many nodes. It is not reduced.

    An arc is left out if every path through it costs more than `ceiling` at these `prices`, by
    position and value (cost-based filtering: Focacci, Lodi and Milano, 1999). `to_go` has a number
    for each node of either diagram. Those of a pair add up to no more than it has still to pay.
    """
    room, values = min(most_nodes, _most_pairs(one, other)), prices.shape[1]
    starts, pairs = np.zeros(len(one.starts), np.int64), np.empty((room, 2), np.int32)
    target, cost = np.empty((room, values), np.int32), np.empty((room, values))
    table, reached = np.empty(4 * room, np.int32), np.empty(room)
    both = Diagram(starts, target, cost, one.totals)
    if not _multiply(one, other, prices, to_go, ceiling, both, pairs, table, reached):
        return None
    ends = pairs[starts[-2] : starts[-1]] - [one.starts[-2], other.starts[-2]]
    totals = np.maximum(one.totals[ends[:, 0]], other.totals[ends[:, 1]])
    return Diagram(starts, target[: starts[-1]], cost[: starts[-1]], totals)


def _most_pairs(one: Diagram, other: Diagram) -> int:
    return int(np.diff(one.starts) @ np.diff(other.starts))


@loop
def _multiply(
    one: Diagram,
    other: Diagram,
    prices: Array,
    to_go: tuple[Array, Array],
    ceiling: float,
    both: Diagram,
    pairs: Array,
    table: Array,
    reached: Array,
) -> bool:
    """`pairs` gets the two nodes that each new one stands for, and `reached` its least cost."""
    positions, values = prices.shape
    pairs[0, 0], pairs[0, 1], reached[0], count = 0, 0, 0.0, 1
    for position in range(positions):
        first, stop = both.starts[position], count
        both.starts[position + 1] = stop
        slots = slots_for(min(values * (stop - first), len(pairs) - count + 1))
        for slot in range(slots):
            table[slot] = NEVER
        for node in range(first, stop):
            left, right = pairs[node, 0], pairs[node, 1]
            for value in range(values):
                both.target[node, value], both.cost[node, value] = NEVER, np.inf
                cost = one.cost[left, value] + other.cost[right, value]
                so_far = reached[node] + cost + prices[position, value]
                a, b = one.target[left, value], other.target[right, value]
                least = so_far + to_go[0][a] + to_go[1][b]
                if least == np.inf or least > ceiling:
                    continue
                slot = mixed(mixed(0, a), b) & (slots - 1)
                while table[slot] != NEVER and (
                    pairs[table[slot], 0] != a or pairs[table[slot], 1] != b
                ):
                    slot = (slot + 1) & (slots - 1)
                if table[slot] == NEVER:
                    if count == len(pairs):
                        return False
                    table[slot], reached[count] = count, np.inf
                    pairs[count, 0], pairs[count, 1] = a, b
                    count += 1
                reached[table[slot]] = min(reached[table[slot]], so_far)
                both.target[node, value], both.cost[node, value] = table[slot], cost
    both.starts[positions + 1] = count
    for node in range(both.starts[positions], count):
        for value in range(values):
            both.target[node, value], both.cost[node, value] = NEVER, np.inf
    return True
