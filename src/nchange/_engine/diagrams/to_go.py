"""What each node of a diagram has still to pay, by which `product` leaves out the dear arcs."""

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.diagram import Diagram
from nchange._engine.runtime.jit import inline, loop

LEAST, MOST, UNIT, WEIGHT, PRICE = range(5)
"""The columns of a table of *terms*, which says what each tally's total costs at the end.

Each unit outside the bounds, or part of one, costs the weight. Each one counted earns the price.
"""


def costs_to_go(diagram: Diagram, prices: Array, terms: Array) -> Array:
    """For each node, at `prices` by position and value."""
    to_go = np.zeros(diagram.nodes)
    _backward(diagram, prices, terms, to_go)
    return to_go


@inline
def ending(totals: Array, row: int, terms: Array) -> float:
    """What a row of totals costs. A tally whose total is NEVER costs nothing."""
    cost = 0.0
    for tally in range(len(terms)):
        total = totals[row, tally]
        if total != NEVER:
            miss = max(terms[tally, LEAST] - total, total - terms[tally, MOST])
            cost -= terms[tally, PRICE] * total
            if miss > 0:
                cost += terms[tally, WEIGHT] * np.ceil(miss / terms[tally, UNIT])
    return cost


@loop
def _backward(diagram: Diagram, prices: Array, terms: Array, to_go: Array) -> None:
    for row in range(len(diagram.totals)):
        to_go[diagram.starts[-2] + row] = ending(diagram.totals, row, terms)
    for position in range(len(prices) - 1, -1, -1):
        for node in range(diagram.starts[position], diagram.starts[position + 1]):
            least = np.inf
            for value in range(prices.shape[1]):
                # A missing arc reads the last node, at an infinite cost. That saves a test.
                step = diagram.cost[node, value] + prices[position, value]
                least = min(least, step + to_go[diagram.target[node, value]])
            to_go[node] = least
