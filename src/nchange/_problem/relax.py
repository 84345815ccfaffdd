"""Which counters `best` prices instead of making them states, and whether that pays."""

import math

import numpy as np

from nchange._engine.arrays import Bits
from nchange._engine.automata import unroll
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._engine.automata.growth import Growth
from nchange._engine.automata.neighbours import Matrix, Neighbours
from nchange._engine.dp.prices import Paths
from nchange._engine.lagrangian.network import Network, windows_of
from nchange._engine.lagrangian.search import cheapest
from nchange._engine.runtime.simd import LANES
from nchange._problem.costs import Costs
from nchange._problem.counts import Counts
from nchange._problem.pricing import priced

PASSES = 200
"""A relaxation takes about as long as this many passes over its graph."""
QUICK_STEPS = 20_000_000
"""Tables with fewer steps are filled before a relaxation is set up."""
STATES_PER_WINDOW = 4
"""A counter with no more is better as states: each window would need a multiplier."""

_MOST_STEPS_IN_A_PASS = 200_000_000  # A third of a second.
_EDGES_PER_VALUE = 7  # Through hubs, which a relaxation does without.


class Relaxation:
    """Attributes:
    counters: Those of the side rules that would be priced, besides the count.
    """

    def __init__(self, domains: Bits, counts: Counts, costs: Costs) -> None:
        self._domains, self._counts, self._costs = domains, counts, costs
        model, rule, size = costs.model, costs.model.description, len(costs.model.setting.values)
        states = size if isinstance(rule, Neighbours) else len(rule.final)
        has_hubs = isinstance(rule, Neighbours) and not isinstance(rule.pairs, Matrix)
        has_hubs &= not (model.counters or costs.pairs)
        steps = len(domains) * size * states
        is_free = counts.covers(model.rule._base, model.most)
        times = 1.0 if is_free else 1 + counts.top / model.growth.divisor / LANES
        times *= min(1, _EDGES_PER_VALUE / size) if has_hubs else 1
        self.counters: list[Counter] = []
        sizes = {each: _states(each) for _, each in model.counters if _can_be_priced(each)}
        for counter, own in sorted(sizes.items(), key=lambda item: item[1]):
            is_small = own <= STATES_PER_WINDOW * len(counter.windows)
            if is_small and steps * own <= _MOST_STEPS_IN_A_PASS:
                steps *= own
            else:
                self.counters.append(counter)
                times *= own
        self.applies = costs.values.dtype != object
        self.is_quicker = self.applies and times > PASSES and steps * times > QUICK_STEPS

    def best(self) -> Paths | None:
        costs, model, positions = self._costs, self._costs.model, len(self._domains)
        automaton = unroll.summed(model.description.automaton(), positions)
        count = Counter((Term(automaton),), (Window(0, positions),))
        if not (allowed := self._counts.multiples_of(Growth.of_counter(count).divisor)):
            return None
        graph, prices, amounts = priced(costs, unroll.amounts(count, positions), self.counters)
        counters = [count, *self.counters]
        network = Network(
            graph,
            prices.within(self._domains, slice(None)),
            prices.edges + amounts[:, 0] * float(costs.per_count),
            np.ascontiguousarray(amounts, np.int64),
            windows_of(counters, positions),
        )
        return cheapest(network, allowed, whole=costs.whole)


def _can_be_priced(counter: Counter) -> bool:
    return bool(counter.windows) and counter.weight != 0 and not unroll.overlaps(counter)


def _states(counter: Counter) -> int:
    """About how many totals a window must tell apart."""
    growth, widest = Growth.of_counter(counter), 0
    for window in counter.windows:
        least, most = growth.bounds(window)
        widest = max(widest, most if most < growth.reach(window.stop - window.start) else least)
    return 1 + math.ceil(widest / growth.divisor)
