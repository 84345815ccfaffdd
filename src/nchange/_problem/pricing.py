"""A problem's graph with the cost of each edge, from weighted rules' misses and from pairs."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata import unroll
from nchange._engine.automata.counter import Counter
from nchange._engine.automata.graph import Graph
from nchange._engine.automata.neighbours import Comparison, Neighbours
from nchange._engine.automata.staged import Staged
from nchange._engine.dp.prices import Prices
from nchange._problem.costs import Costs


def priced(
    costs: Costs, counted: Staged | None = None, relaxed: Sequence[Counter] = ()
) -> tuple[Graph, Prices, Array]:
    """The graph, its prices, and what each edge adds to the count and to the relaxed counters.

    `counted` stands in for the counting rule. The windows of `relaxed` are left to the caller.
    """
    model, dtype = costs.model, costs.values.dtype
    weighted = [pair for pair in model.counters if pair[1].weight and pair[1] not in relaxed]
    if not (counted or relaxed or weighted or costs.pairs):
        graph = model.graph
        return graph, Prices(costs.values, np.zeros(len(graph.add), dtype)), graph.add[:, None]
    parts = [unroll.amounts(counter, model.setting.positions) for counter in relaxed]
    parts += [model.unrolled(*pair) for pair in weighted]
    parts += [_pair_numbers(costs)] if costs.pairs else []
    others = (pair for pair in model.counters if pair not in weighted and pair[1] not in relaxed)
    graph, adds = model.joined(parts + model.keeping(others).hard_parts(), counted)
    amounts, edges = adds[:, : 1 + len(relaxed)], np.zeros(len(adds), dtype)
    for misses, (_, counter) in zip(adds.T[1 + len(relaxed) :], weighted, strict=False):
        edges += misses.astype(dtype) * counter.weight
    if costs.pairs:
        size = len(model.setting.values)
        by_pair = np.zeros((size + 1, size), dtype)  # The last row is for "nothing came before".
        for pair, cost in costs.pairs.items():
            by_pair[pair] = cost
        edges += by_pair.ravel()[adds[:, -1]]
    return graph, Prices(costs.values, edges), amounts


def _pair_numbers(costs: Costs) -> Staged:
    """Each step adds the number of its pair: the first value times d, plus the second."""
    setting = costs.model.setting
    size = len(setting.values)
    automaton = Neighbours(Comparison(size, (0, 0, 0))).automaton()
    firsts = np.append(size if setting.before is None else setting.before, np.arange(size))
    numbers = (firsts[:, None] * size + np.arange(size)).astype(np.int32)
    return Staged.steady(replace(automaton, add=numbers), setting.positions, counts=True)
