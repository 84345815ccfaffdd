"""A dynamic program for a rotation of a few like rows, after Held and Karp (1962).

It walks the cyclic graph one day at a time. A state is the node reached and each day's *tally*: how
many rows so far took each value on that day. With few rows the LP's bound is at its weakest, and
the tallies are few.
"""

import math
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange.roster._solver.circle.circulation import Circulation
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.clock import Clock


@dataclass(frozen=True)
class DynamicProgramParams:
    most_tallies: int = 1_000_000
    """Of all days together, possible or not. They are tabulated."""
    most_values: int = 6
    """Shifts, and the day off. The costs to go are tabulated for every set of them."""
    most_states: int = 400_000
    """After one day. Beyond it the tree is the better hope, and memory stays under 300 MB."""


def prove_by_tallies(incumbent: CircleIncumbent, circulation: Circulation, clock: Clock) -> None:
    """Search all rotations of an exact circulation, unless they are too many."""
    model, params = circulation.model, incumbent.params[DynamicProgramParams]
    values = len(model.program.values)
    tallies = model.days * (model.people + 1) ** values
    is_small = values <= params.most_values and tallies <= params.most_tallies
    if is_small and not any(cells.lag for row in model.program.rows for cells in row.terms):
        _DynamicProgram(incumbent, circulation).run(clock)


class _DynamicProgram:
    def __init__(self, incumbent: CircleIncumbent, circulation: Circulation) -> None:
        self._incumbent, self._circulation, model = incumbent, circulation, circulation.model
        self._length, values = model.people * model.days, len(model.program.values)
        self._stride = (model.people + 1) ** np.arange(values)[::-1]
        """What one more row with each value adds to a tally's index."""
        tallies = np.indices([model.people + 1] * values)
        complete, every = self._cover_costs(tallies), set(range(values))
        self._cover = _cheapest_completion(complete, every)
        without = (_cheapest_completion(complete, every - {value}) for value in range(values))
        self._owed = np.sum([np.isinf(c) << value for value, c in enumerate(without)], axis=0)
        """By day and tally, a bit for each value that some later row must take on that day."""
        # Tallies of as many rows are numbered apart, so that a state's key fits in one integer.
        rows, self._number = tallies.sum(axis=0).ravel(), np.zeros(self._cover.shape, np.int64)
        for number, cover in zip(self._number, self._cover, strict=True):
            for size in range(model.people + 1):
                possible = np.flatnonzero((rows == size) & np.isfinite(cover))
                number[possible] = np.arange(len(possible))
        self._shape = [circulation.nodes, *(self._number.max(axis=1) + 1).tolist()]
        self._cost = circulation.cost.copy()

    def _cover_costs(self, tallies: Array) -> Array:
        """By day and tally, what the day's linear rows cost; infinite for an incomplete tally."""
        model = self._circulation.model
        is_complete = tallies.sum(axis=0) == model.people
        costs = np.stack(model.days * [np.where(is_complete, 0.0, math.inf)])
        for row in model.program.rows:
            count = sum(c.coefficient * tallies[list(c.values)].sum(axis=0) for c in row.terms)
            for bound, sign, weight in (row.least, -1, row.under), (row.most, 1, row.over):
                if bound is not None:
                    miss = np.maximum(sign * (count - bound) + 0 * is_complete, 0)
                    costs[row.day] += (
                        np.where(miss, math.inf, 0) if weight is None else weight * miss
                    )
        return costs

    def run(self, clock: Clock) -> None:
        """Rows are alike, so once a node has been the first, no later rotation need visit it."""
        circulation, incumbent = self._circulation, self._incumbent
        if math.prod(self._shape) > np.iinfo(np.int64).max:
            return
        for first in np.unique(circulation.tail[circulation.day == 0]):
            if not self._search_from(first, clock):
                return
            self._cost[circulation.tail == first] = math.inf
        incumbent.raise_bound(incumbent.objective)

    def _costs_to_go(self, first: int) -> Array:
        """By position, node and set of values, the cheapest way back that reads all of those."""
        circulation, sets = self._circulation, np.arange(1 << len(self._stride))
        to_go = np.full((self._length + 1, circulation.nodes, len(sets)), math.inf)
        to_go[-1, first, 0] = circulation.model.program.offset
        for position in reversed(range(self._length)):
            arcs = np.flatnonzero(circulation.day == position % circulation.model.days)[:, None]
            unread = sets & ~(1 << circulation.value[arcs])
            onward = self._cost[arcs] + to_go[position + 1, circulation.head[arcs], unread]
            np.minimum.at(to_go[position], circulation.tail[arcs[:, 0]], onward)
        return to_go

    def _search_from(self, first: int, clock: Clock) -> bool:
        """Offer the best rotation through this node, if it is a gain. Says whether it finished."""
        incumbent, circulation, cover = self._incumbent, self._circulation, self._cover
        days, to_go, steps = len(cover), self._costs_to_go(first), []
        nodes, tallies = np.array([first]), np.zeros((1, days), np.int32)
        costs = cover[:, :1].sum(axis=0)
        for position in range(self._length):
            if len(nodes) > incumbent.params[DynamicProgramParams].most_states or not clock.left():
                return False
            state, value = np.nonzero(
                (circulation.arc[nodes] != NEVER) & (costs < math.inf)[:, None]
            )
            arcs, day = circulation.arc[nodes[state], value], position % days
            before = tallies[state, day]
            after = before + self._stride[value]
            costs = costs[state] + self._cost[arcs] + cover[day, after] - cover[day, before]
            others = np.delete(self._owed[range(days), tallies], day, axis=1)
            owed = np.bitwise_or.reduce(others, axis=1)[state] | self._owed[day, after]
            bounds = costs + to_go[position + 1, circulation.head[arcs], owed]
            kept = np.flatnonzero((bounds <= incumbent.cutoff) & (bounds < math.inf))
            if not len(kept):
                return True
            kept = kept[np.argsort(costs[kept], kind="stable")]
            nodes, tallies = circulation.head[arcs[kept]], tallies[state[kept]]
            tallies[:, day] = after[kept]
            keys = np.ravel_multi_index((nodes, *self._number[range(days), tallies].T), self._shape)
            cheapest = np.unique(keys, return_index=True)[1]
            nodes, tallies, kept = nodes[cheapest], tallies[cheapest], kept[cheapest]
            costs = costs[kept]
            steps.append((state[kept].astype(np.int32), arcs[kept].astype(np.int32)))
        at, circuit = costs.argmin(), []
        for state, arcs in reversed(steps):
            circuit.append(arcs[at])
            at = state[at]
        incumbent.offer(circulation.schedules_of(np.array(circuit[::-1])))
        return True


def _cheapest_completion(costs: Array, values: set[int]) -> Array:
    """By day and tally's index, the least cost that more rows with these values can bring it to."""
    for axis in (1 + value for value in values):
        costs = np.flip(np.minimum.accumulate(np.flip(costs, axis), axis), axis)
    return costs.reshape(len(costs), -1)
