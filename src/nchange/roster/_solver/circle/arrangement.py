"""Local search that fits a rotation to what single rows ask, such as a day off or a request.

Every move keeps the number of rows that take each value on each day, and so keeps the cover. A
*transposition* swaps two stretches that have the same ends; such moves lead from any Euler circuit
to any other (Pevzner, 1995). An *exchange* swaps the same days of two rows, which changes the flow.
"""

from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.circle.circulation import Circulation
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.model import SearchModel


@dataclass(frozen=True)
class ArrangementParams:
    rounds: int = 40
    """Of transpositions and then one exchange. So many take about a fifth of a second."""
    transpositions: int = 40
    """Tried in a round. They take about as long as its exchange does."""
    exchanges: int = 400
    """Tried side by side, of which the best is made. Few of them keep the rules."""
    longest: int = 14
    """Days in an exchange: two runs, with their days off."""
    focus: float = 0.5
    """The chance that an exchange is at a dear position. The others only make room for one."""


class Arrangement:
    def __init__(
        self, circulation: Circulation, model: SearchModel, rng: np.random.Generator
    ) -> None:
        self._circulation, self._rng = circulation, rng
        self._params, (circle,) = model.params[ArrangementParams], circulation.model.circles
        costs = (model.program.costs + model.hard_weight * ~model.domains)[circle]
        self._excess: Array = np.vstack(costs - costs.min(axis=0))
        """By position and value, what it costs beyond the same day of the cheapest row."""
        self._positions = np.arange(len(self._excess))

    def improved(self, circuit: Array, clock: Clock) -> Array:
        """A circuit that costs no more. First it is turned by the best number of whole rows."""
        params, rng = self._params, self._rng
        if not self._excess.any():
            return circuit
        turns = self._positions[:: self._circulation.model.days]
        circuit = min((np.roll(circuit, turn) for turn in turns), key=self.cost)
        for _ in range(params.rounds):
            if not len(dear := self.dear(circuit)) or not clock.left():
                break
            centre = rng.choice(dear if rng.random() < params.focus else self._positions)
            circuit = self._exchanged(circuit, centre)
            cost = self.cost(circuit)
            for start in rng.integers(len(circuit), size=params.transpositions):
                moved = np.roll(self._transposed(np.roll(circuit, -start)), start)
                if (new_cost := self.cost(moved)) <= cost:
                    circuit, cost = moved, new_cost
        return circuit

    def dear(self, circuit: Array) -> Array:
        """The positions whose values would cost less in another row."""
        return np.flatnonzero(self._excess[self._positions, self._circulation.value[circuit]])

    def cost(self, circuit: Array) -> float:
        excess = self._excess[self._positions, self._circulation.value[circuit]]
        return float((excess + self._circulation.cost[circuit]).sum())

    def _exchanged(self, circuit: Array, centre: int) -> Array:
        """The best of some random exchanges of days around the centre, unless all are worse."""
        circulation, params, rng = self._circulation, self._params, self._rng
        size, shape, model = len(circuit), (params.exchanges, 1), circulation.model
        first = centre - params.longest
        old = np.roll(circulation.value[circuit], -first)
        apart = model.days * rng.integers(model.people, size=shape)
        length = np.minimum(rng.integers(1, params.longest + 1, shape), apart)
        length = np.minimum(length, size - apart)
        start = params.longest - rng.integers(np.maximum(length, 1))
        values = np.tile(old, shape)
        which, day = np.nonzero(np.arange(params.longest) < length)
        here = (start[which, 0] + day) % size
        there = (here + apart[which, 0]) % size
        values[which, here], values[which, there] = old[there], old[here]
        walks = circulation.closed_walks(
            circulation.tail[circuit[first % size]], values[(values != old).any(axis=1)]
        )
        return min([*np.roll(walks, first, axis=1), circuit], key=self.cost)

    def _transposed(self, circuit: Array) -> Array:
        """Swap a stretch at the start with a later one, if the random choices allow it."""
        nodes, rng = self._circulation.tail[np.append(circuit, circuit[0])], self._rng
        if not (second := rng.choice(np.flatnonzero(nodes == nodes[0]))):
            return circuit
        first_end = rng.integers(1, second + 1)
        if not len(ends := second + np.flatnonzero(nodes[second:] == nodes[first_end])):
            return circuit
        first, between, other, rest = np.split(circuit, [first_end, second, rng.choice(ends)])
        return np.concatenate([other, between, first, rest])
