"""Which counters `best` relaxes by multipliers instead of making them states, and if that pays."""

import math
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Bits
from nchange._engine.automata import unroll
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._engine.automata.growth import Growth
from nchange._engine.automata.neighbours import Matrix, Neighbours
from nchange._engine.dp.prices import Paths
from nchange._engine.lagrangian.network import CounterNetwork, windows_of
from nchange._engine.lagrangian.search import cheapest
from nchange._engine.runtime.simd import LANES
from nchange._problem.costs import Costs
from nchange._problem.counts import Counts
from nchange._problem.pricing import priced


@dataclass(frozen=True)
class RelaxParams:
    """A *step* follows one edge at one position."""

    passes: float = 200
    """A relaxation takes about as long as this many passes over its graph."""
    quick_steps: float = 20_000_000
    """Tables with fewer steps are filled in less time than a relaxation takes to set up."""
    states_per_window: float = 4
    """A counter with no more is better as states, since each window would need a multiplier."""
    most_steps_in_a_pass: float = 200_000_000
    """A third of a second. Even a small counter is relaxed if its states would make more."""
    edges_per_value: float = 7
    """What a comparison needs through hubs. Tables have those, and a relaxation does not."""


PARAMS = RelaxParams()


class Relaxation:
    """The Lagrangian way to the cheapest sequence.

    Attributes:
        counters: Those of the side rules that would be relaxed, besides the count.
        is_quicker: Whether it is expected to beat the tables.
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
        times *= min(1, PARAMS.edges_per_value / size) if has_hubs else 1
        self.counters: list[Counter] = []
        sizes = {each: _states(each) for _, each in model.counters if _can_be_priced(each)}
        for counter, own in sorted(sizes.items(), key=lambda item: item[1]):
            is_small = own <= PARAMS.states_per_window * len(counter.windows)
            if is_small and steps * own <= PARAMS.most_steps_in_a_pass:
                steps *= own
            else:
                self.counters.append(counter)
                times *= own
        self.applies = costs.values.dtype != object
        self.is_quicker = (
            self.applies and times > PARAMS.passes and steps * times > PARAMS.quick_steps
        )

    def best(self) -> Paths | None:
        costs, model, positions = self._costs, self._costs.model, len(self._domains)
        automaton = unroll.summed(model.description.automaton(), positions)
        count = Counter((Term(automaton),), (Window(0, positions),))
        if not (allowed := self._counts.multiples_of(Growth.of_counter(count).divisor)):
            return None
        graph, prices, amounts = priced(costs, unroll.amounts(count, positions), self.counters)
        counters = [count, *self.counters]
        network = CounterNetwork(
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
