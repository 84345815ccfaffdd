"""The cheapest solutions, and the choice of the kernel that finds them."""

from contextlib import suppress
from typing import Any

from nchange._engine.arrays import Bits
from nchange._engine.cheapest import cheapest
from nchange._engine.comparison_sweeper import ComparisonSweeper
from nchange._engine.frontier import Frontier, Sweeper
from nchange._engine.graph_sweeper import GraphSweeper
from nchange._engine.prices import Paths, Prices
from nchange._errors import InputError
from nchange._problem.costs import Costs
from nchange._problem.counts import EVERY_TOTAL, Counts, Totals
from nchange._problem.pricing import priced
from nchange._problem.relax import Relaxation
from nchange._problem.totals import as_states

# With fewer counts than these, their table takes less than four times a pass that ignores them.
_FEW_COUNTS, _FEW_COUNTS_OF_A_COMPARISON = 64, 512


def best(domains: Bits, counts: Counts, costs: Costs) -> Paths | None:
    """By tables or by relaxation: first the one that should be quicker, and then the other."""
    relaxation = Relaxation(domains, counts, costs)
    if relaxation.is_quicker and relaxation.counters:
        with suppress(InputError):
            return relaxation.best()
        return _by_tables(domains, counts, costs, None)
    try:
        return _by_tables(domains, counts, costs, relaxation if relaxation.is_quicker else None)
    except InputError:
        if relaxation.is_quicker or not relaxation.applies:
            raise
    return relaxation.best()


def frontier(domains: Bits, counts: Counts, costs: Costs) -> Paths:
    found, totals = _frontier(domains, counts, costs)
    values, places = found.paths(list(found.costs))
    return Paths(values, [int(totals[place]) for place in places])


def _by_tables(
    domains: Bits, counts: Counts, costs: Costs, relaxation: Relaxation | None
) -> Paths | None:
    """The cheapest of all sequences is the answer if its count is allowed."""
    model, per_count = costs.model, costs.per_count
    few = _FEW_COUNTS_OF_A_COMPARISON if _is_comparison(costs) else _FEW_COUNTS
    is_free = counts.covers(model.rule._base, model.most)
    if (is_free or counts.top > few * model.growth.divisor) and not (
        model.is_maximum and per_count
    ):
        graph, prices, _ = priced(costs)
        path = cheapest(graph, domains, prices, per_count)
        if path is None or path.counts[0] in counts:
            return path
    if relaxation:
        with suppress(InputError):
            return relaxation.best()
    found, totals = _frontier(domains, counts, costs)
    if not found.costs:
        return None

    def cost(place: int) -> Any:
        return found.costs[place] + per_count * int(totals[place])

    place = min(found.costs, key=cost)
    return Paths(found.paths([place]).values, [int(totals[place])])


def _is_comparison(costs: Costs) -> bool:
    model = costs.model
    return not (model.counters or costs.pairs) and ComparisonSweeper.applies(model.description)


def _frontier(domains: Bits, counts: Counts, costs: Costs) -> tuple[Frontier, Totals]:
    model = costs.model
    totals: Totals = EVERY_TOTAL[:: model.growth.divisor]
    sweeper: Sweeper
    if _is_comparison(costs):
        sweeper = ComparisonSweeper(model.description, domains, Prices(costs.values, costs.values))
    elif sparse := as_states(model.description, domains, counts.top):
        graph, prices, _ = priced(costs, sparse[0])
        sweeper, totals = GraphSweeper(graph, domains, prices), sparse[1]
    else:
        graph, prices, _ = priced(costs)
        sweeper = GraphSweeper(graph.divided(model.growth.divisor), domains, prices)
    return Frontier(sweeper, counts.flags(totals)), totals
