"""The cheapest solutions, and the choice of the kernel that finds them."""

from contextlib import suppress
from functools import cached_property

from nchange._engine.arrays import Bits
from nchange._engine.automata.graph import Graph
from nchange._engine.automata.hubs import with_shared_arcs
from nchange._engine.automata.staged import Staged
from nchange._engine.dp.cheapest import cheapest
from nchange._engine.dp.comparison_sweeper import ComparisonSweeper
from nchange._engine.dp.frontier import Frontier, Sweeper
from nchange._engine.dp.graph_sweeper import GraphSweeper
from nchange._engine.dp.prices import Paths, Prices
from nchange._errors import InputError
from nchange._problem.costs import Costs
from nchange._problem.counts import EVERY_TOTAL, Counts, Totals
from nchange._problem.pricing import priced
from nchange._problem.relax import Relaxation
from nchange._problem.totals import as_states

# With fewer counts than these, their table takes less than four times a pass that ignores them.
_FEW_COUNTS, _FEW_COUNTS_OF_A_COMPARISON = 128, 512


def best(domains: Bits, counts: Counts, costs: Costs) -> Paths | None:
    """By tables or by relaxation: first the one that should be quicker, and then the other."""
    tables, relaxation = _Tables(domains, counts, costs), Relaxation(domains, counts, costs)
    if not (relaxation.is_quicker and relaxation.counters) and tables.may_skip_counts:
        with suppress(InputError):
            path = cheapest(tables.priced[0], domains, tables.priced[1], costs.per_count)
            if path is None or path.counts[0] in counts:
                return path
    ways = [tables.best, relaxation.best] if relaxation.applies else [tables.best]
    *first, last = ways[::-1] if relaxation.is_quicker else ways
    for way in first:
        with suppress(InputError):
            return way()
    return last()


def frontier(domains: Bits, counts: Counts, costs: Costs) -> Paths:
    found, totals = _Tables(domains, counts, costs).frontier()
    values, places = found.paths(list(found.costs))
    return Paths(values, [int(totals[place]) for place in places])


class _Tables:
    """Dynamic programming over the product of all the rules."""

    def __init__(self, domains: Bits, counts: Counts, costs: Costs) -> None:
        self._domains, self._counts, self._costs, model = domains, counts, costs, costs.model
        is_alone = not (model.counters or costs.pairs)
        self._is_comparison = is_alone and ComparisonSweeper.applies(model.description)

    @property
    def may_skip_counts(self) -> bool:
        """Whether to try the cheapest of all sequences, which will do if its count is allowed."""
        model, counts = self._costs.model, self._counts
        few = _FEW_COUNTS_OF_A_COMPARISON if self._is_comparison else _FEW_COUNTS
        pays = (
            counts.covers(model.rule._base, model.most) or counts.top > few * model.growth.divisor
        )
        return pays and not (model.is_maximum and self._costs.per_count)

    @cached_property
    def priced(self) -> tuple[Graph, Prices]:
        return self._priced(None)

    def _priced(self, counted: Staged | None) -> tuple[Graph, Prices]:
        graph, prices, _ = priced(self._costs, counted)
        graph, edges = with_shared_arcs(graph, prices.edges, *prices.values.shape)
        return graph, prices._replace(edges=edges)

    def frontier(self) -> tuple[Frontier, Totals]:
        model, domains, values = self._costs.model, self._domains, self._costs.values
        totals: Totals = EVERY_TOTAL[:: model.growth.divisor]
        sweeper: Sweeper
        if self._is_comparison:
            sweeper = ComparisonSweeper(model.description, domains, Prices(values, values[0, :0]))
        elif sparse := as_states(model.description, domains, self._counts.top):
            (graph, prices), totals = self._priced(sparse[0]), sparse[1]
            sweeper = GraphSweeper(graph, domains, prices)
        else:
            graph, prices = self.priced
            sweeper = GraphSweeper(graph.divided(model.growth.divisor), domains, prices)
        return Frontier(sweeper, self._counts.flags(totals)), totals

    def best(self) -> Paths | None:
        (found, totals), per_count = self.frontier(), self._costs.per_count
        if not found.costs:
            return None
        place = min(found.costs, key=lambda at: found.costs[at] + per_count * int(totals[at]))
        return Paths(found.paths([place]).values, [int(totals[place])])
