"""Planning one circle by its circulation: a first rotation, the proof, and better rotations.

The first two are branch and bound, and the last is large neighbourhood search (Shaw, 1998).
"""

import math
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._solver.circle.arrangement import Arrangement
from nchange.roster._solver.circle.branch_and_bound import FlowTree
from nchange.roster._solver.circle.circulation import Circulation
from nchange.roster._solver.circle.euler import euler_circuit
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.model import CircleModel
from nchange.roster._solver.circle.neighbourhoods import NeighbourhoodSearch
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import hard_constraints, with_only


@dataclass(frozen=True)
class RotationParams:
    first_flows: int = 8
    """Tried in turn until one fits the rows' own days. A new flow is quicker than a mending."""
    first_days: int = 28
    """Freed in the first neighbourhood: a few runs, and the rest between them."""
    nodes: int = 40
    """For one neighbourhood. A dive or two finds most of what a whole tree would."""
    growth: float = 1.1
    """Of the next neighbourhood, if one was searched in full. Otherwise it shrinks as much."""
    most_stretches: int = 4
    """In a neighbourhood. Several let runs move between distant parts of the circle."""


def find_rotation(incumbent: CircleIncumbent, clock: Clock, rng: np.random.Generator) -> None:
    """The hard rules alone have a smaller graph and no objective, so any whole flow will do."""
    hard = with_only(incumbent.program, hard_constraints(incumbent.program))
    circulation = Circulation(CircleModel(hard), incumbent.params)
    for attempt in range(incumbent.params[RotationParams].first_flows):
        guide = rng.random(len(circulation.tail)) if attempt else 0  # So that the flows differ.
        tree = FlowTree(circulation, incumbent.model, rng, is_free=True, guide=guide)
        if (flow := next((each for each in tree.flows(clock) if each is not None), None)) is None:
            if tree.open_bound == math.inf:
                incumbent.raise_bound(math.inf)
            return
        incumbent.offer(schedules := _rotation(incumbent, circulation, flow, clock, rng))
        if np.take_along_axis(incumbent.circles.domains, schedules[..., None], 2).all():
            return


def prove_rotation(
    incumbent: CircleIncumbent, circulation: Circulation, clock: Clock, rng: np.random.Generator
) -> None:
    """Search the whole tree. Of a relaxation, the last rotation is mended if need be."""
    tree, found = FlowTree(circulation, incumbent.model, rng), None
    for flow in tree.flows(clock, lambda: incumbent.cutoff):
        if flow is not None:
            incumbent.offer(found := _rotation(incumbent, circulation, flow, clock, rng))
        incumbent.raise_bound(min(tree.open_bound, tree.best, incumbent.objective))
    if found is not None and not circulation.is_exact and clock.left():
        own = CircleIncumbent(incumbent.program, clock.deadline, incumbent.params)
        own.offer(found)
        NeighbourhoodSearch(own, rng).mend(clock)
        incumbent.offer(found if own.schedules is None else own.schedules)


class FlowSearch:
    """Large neighbourhood search on the circulation: all but a few stretches keep their flow."""

    def __init__(
        self, incumbent: CircleIncumbent, circulation: Circulation, rng: np.random.Generator
    ) -> None:
        self._incumbent, self._circulation, self._rng = incumbent, circulation, rng
        self._params = incumbent.params[RotationParams]
        self._tree = FlowTree(circulation, incumbent.model, rng)
        self._days = float(self._params.first_days)
        self._arrangement = Arrangement(circulation, incumbent.model, rng)
        self._wandered: Array | None = None
        """The last arrangement. The incumbent drops one that is no nearer, but it may lead on."""

    def step(self, clock: Clock) -> bool:
        """Search one neighbourhood, and say whether another is worth a try."""
        incumbent, circulation, rng = self._incumbent, self._circulation, self._rng
        nearest = incumbent.nearest
        if nearest is None or (circuit := circulation.circuit_of(nearest)) is None:
            return False
        if incumbent.schedules is None or not circulation.is_exact:
            return self._rearrange(circuit, clock)
        flow = np.bincount(circuit, minlength=len(circulation.tail))
        kept = self._kept(euler_circuit(circulation, flow, rng))
        # A flow that is only as good is welcome too, as it has other neighbours.
        model, params, objective = incumbent.model, self._params, incumbent.objective
        cutoff = objective + max(model.step / 2, model.margin(objective))
        least = np.bincount(kept, minlength=len(flow))
        for found in self._tree.flows(clock, lambda: cutoff, least=least, most_nodes=params.nodes):
            if found is not None:
                incumbent.offer(_rotation(incumbent, circulation, found, clock, rng))
        growth = params.growth if self._tree.open_bound == math.inf else 1 / params.growth
        self._days = min(self._days * growth, params.most_stretches * len(circuit))
        return True

    def _rearrange(self, circuit: Array, clock: Clock) -> bool:
        """For where a flow's cost is not the roster's. Says whether more could be gained."""
        arrangement, wandered = self._arrangement, self._wandered
        if wandered is not None and arrangement.cost(wandered) == arrangement.cost(circuit):
            circuit = wandered
        self._wandered = circuit = arrangement.improved(circuit, clock)
        self._incumbent.offer(self._circulation.schedules_of(circuit))
        return len(arrangement.dear(circuit)) > 0

    def _kept(self, circuit: Array) -> Array:
        stretches = self._rng.integers(1, self._params.most_stretches + 1)
        starts = self._rng.integers(len(circuit), size=(stretches, 1))
        freed = starts + np.arange(math.ceil(self._days / stretches))
        return np.delete(circuit, freed.ravel() % len(circuit))


def _rotation(
    incumbent: CircleIncumbent,
    circulation: Circulation,
    flow: Array,
    clock: Clock,
    rng: np.random.Generator,
) -> Array:
    """The schedules of a flow, in an order that suits what single rows ask."""
    circuit = euler_circuit(circulation, flow, rng)
    arrangement = Arrangement(circulation, incumbent.model, rng)
    return circulation.schedules_of(arrangement.improved(circuit, clock))
