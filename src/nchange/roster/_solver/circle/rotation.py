"""Planning one circle by its circulation: a first rotation, the proof, and better rotations."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.circle.branch_and_bound import Tree
from nchange.roster._solver.circle.circulation import Circulation
from nchange.roster._solver.circle.euler import euler_circuit, rearranged
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.clock import Clock


@dataclass(frozen=True)
class RotationParams:
    transpositions: int = 3000
    """Tried on a circuit, to fit it to what single rows ask. So many take a fifth of a second."""
    first_days: int = 28
    """Freed in the first neighbourhood: a few runs, and the rest between them."""
    nodes: int = 40
    """For one neighbourhood. A dive or two finds most of what a whole tree would."""
    growth: float = 1.1
    """Of the next neighbourhood, if one was searched in full. Otherwise it shrinks as much."""
    most_stretches: int = 4
    """In a neighbourhood. Several let runs move between distant parts of the circle."""


class Rotation:
    """Each method may run on a thread of its own."""

    def __init__(self, incumbent: CircleIncumbent, circulation: Circulation) -> None:
        self._incumbent, self._circulation = incumbent, circulation
        self._params = incumbent.params[RotationParams]

    def find_first(self, clock: Clock, rng: np.random.Generator) -> None:
        """With no objective, every LP is quick and any whole flow will do."""
        tree = Tree(self._circulation, self._incumbent.model, rng, is_free=True)
        for flow in tree.flows(clock):
            if flow is not None:
                self._offer(flow, rng)
                return
        if tree.open_bound == math.inf:
            self._incumbent.raise_bound(math.inf)

    def prove(self, clock: Clock, rng: np.random.Generator) -> None:
        incumbent = self._incumbent
        tree = Tree(self._circulation, incumbent.model, rng)
        for flow in tree.flows(clock, lambda: incumbent.cutoff):
            if flow is not None:
                self._offer(flow, rng)
            incumbent.raise_bound(min(tree.open_bound, tree.best, incumbent.objective))

    def improve(self, clock: Clock, rng: np.random.Generator) -> None:
        """Large neighbourhood search: keep the flow of all but a few stretches of the circle."""
        incumbent, circulation, params = self._incumbent, self._circulation, self._params
        tree, days = Tree(circulation, incumbent.model, rng), float(params.first_days)
        while clock.left() and incumbent.schedules is not None:
            objective, flow = incumbent.objective, circulation.flow_of(incumbent.schedules)
            circuit = euler_circuit(circulation, flow, rng)
            stretches = rng.integers(1, params.most_stretches + 1)
            starts = rng.integers(len(circuit), size=(stretches, 1))
            kept = np.delete(
                circuit, (starts + np.arange(1 + days // stretches, dtype=int)) % len(circuit)
            )
            least = np.bincount(kept, minlength=len(flow))
            # A flow that is only as good is welcome too, as it has other neighbours.
            cutoff = objective + max(incumbent.model.step / 2, incumbent.model.margin(objective))
            for found in tree.flows(
                clock, partial(float, cutoff), least=least, most_nodes=params.nodes
            ):
                if found is not None:
                    self._offer(found, rng)
            growth = params.growth if tree.open_bound == math.inf else 1 / params.growth
            days = min(days * growth, params.most_stretches * len(circuit))

    def _offer(self, flow: Array, rng: np.random.Generator) -> None:
        incumbent, circulation, model = self._incumbent, self._circulation, self._incumbent.circles
        (circle,), circuit = model.circles, euler_circuit(circulation, flow, rng)
        if not circulation.is_exact:
            costs = model.program.costs + incumbent.model.hard_weight * ~model.domains
            moves = self._params.transpositions if (costs != costs[0]).any() else 0
            circuit = rearranged(circulation, circuit, np.vstack(costs[circle]), moves, rng)
        schedules = np.zeros((model.people, model.days), np.int16)
        schedules[circle] = circulation.value[circuit].reshape(schedules.shape)
        incumbent.offer(schedules)
