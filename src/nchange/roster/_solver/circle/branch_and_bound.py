"""Branch and bound for a connected integer circulation (Land and Doig, 1960), on HiGHS's LP.

Connectivity is a disjunction on a set of nodes: some flow crosses its border, or all the flow is on
one side. So the tree branches on it, with no big-M and no restart. It then branches on totals, such
as the changes from one shift to another, since a single arc's flow has too many substitutes.
Near the root it chooses among them by strong branching (Achterberg, Koch and Martin, 2005).
"""

import heapq
import itertools
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._solver.circle.circulation import Circulation
from nchange.roster._solver.circle.euler import components
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.mip.highs import safe_bound, sum_of
from nchange.roster._solver.mip.lp import Branch, Lp
from nchange.roster._solver.model import SearchModel

_NOISE = 1e-6  # A flow this near to a whole number is whole.

_Cases = list[Branch]
"""Branches that between them leave out no rotation, the likeliest first."""


@dataclass(frozen=True)
class BranchingParams:
    plunge: float = 0.25
    """A dive goes on until its bound is this far across the gap, as deeper LPs start warm."""
    strong_depth: int = 6
    """Down to here a proof tries each of the coarsest totals. Often one alone lifts the bound."""
    jitter: float = 0.1
    """Added at random to each total's fraction, so that no two dives are the same."""


class _Subproblem(NamedTuple):
    """Of nodes with the same bound the shallowest is next, so that no bad early choice is final."""

    bound: float
    depth: int
    number: int
    branches: tuple[Branch, ...]


class FlowTree:
    """Searches one circulation, any number of times. `is_free` drops its objective.

    A free tree may be steered by a `guide`, a cost for each arc, from which no bound follows.

    Attributes:
        open_bound: The least bound of a node that is left; infinite once all are searched.
        best: The cost of the last flow that was found.
    """

    def __init__(
        self,
        circulation: Circulation,
        model: SearchModel,
        rng: np.random.Generator,
        *,
        is_free: bool = False,
        guide: Array | float = 0,
    ) -> None:
        self._circulation, self._model, self._rng = circulation, model, rng
        self._params, self._is_free = model.params[BranchingParams], is_free
        objective = sum_of(circulation.columns, guide) if is_free else circulation.objective
        self._lp = Lp(circulation.mip, objective)
        self.open_bound, self.best = -math.inf, math.inf

    def flows(
        self,
        clock: Clock,
        cutoff: Callable[[], float] = lambda: math.inf,
        *,
        least: Array | None = None,
        most_nodes: float = math.inf,
    ) -> Iterator[Array | None]:
        """After each node, a connected flow that is cheaper than the last, or else None.

        `least` is a lower bound on each arc's flow.
        """
        arcs, numbers, params = self._circulation.columns, itertools.count(), self._params
        self._lp.bound(arcs, 0 if least is None else least, self._circulation.model.people)
        self.open_bound, self.best = -math.inf, math.inf
        heap, dive = [_Subproblem(-math.inf, 0, next(numbers), ())], None
        while (heap or dive) and most_nodes > 0:
            node, dive, found = dive or heapq.heappop(heap), None, None
            limit = min(cutoff(), self.best - max(self._model.step / 2, _NOISE))
            if node.bound <= limit:
                most_nodes -= 1
                solution, value = self._lp.minimise(node.branches, limit, clock)
                if solution is None and value < math.inf:
                    return
                if solution is not None and (bound := self._rounded(value)) <= limit:
                    choices = self._choices(solution[arcs])
                    if least is None and not self._is_free and node.depth <= params.strong_depth:
                        choices = self._strongest(choices, node, value, limit, clock)
                    children = [
                        _Subproblem(bound, node.depth + 1, next(numbers), (*node.branches, branch))
                        for branch in (choices[0] if choices else [])
                    ]
                    if not children:
                        found, self.best = np.round(solution[arcs]).astype(int), bound
                    elif self._plunges(bound, limit):
                        dive = children.pop(0)
                    for child in children:
                        heapq.heappush(heap, child)
            self.open_bound = min(
                heap[0].bound if heap else math.inf, dive.bound if dive else math.inf
            )
            yield found

    def _rounded(self, value: float) -> float:
        if self._is_free:
            return 0
        return self._model.round_up(safe_bound(value)) if self._model.step else value

    def _plunges(self, bound: float, limit: float) -> bool:
        lowest = bound if self.open_bound == -math.inf else min(bound, self.open_bound)
        return bound - lowest <= self._params.plunge * (limit - lowest)

    def _strongest(
        self, choices: list[_Cases], node: _Subproblem, value: float, limit: float, clock: Clock
    ) -> list[_Cases]:
        """The choices, by the product of the rises that they give to the LP's value."""

        def rise(branch: Branch) -> float:
            bound = self._lp.minimise((*node.branches, branch), limit, clock).bound
            return max(min(bound, limit + self._model.largest_weight) - value, _NOISE)

        if len(choices) < 2:
            return choices
        return sorted(choices, key=lambda cases: -math.prod(map(rise, cases)))

    def _choices(self, flow: Array) -> list[_Cases]:
        """Ways to exclude this flow, the most promising first. A rotation needs none."""
        circulation, arcs = self._circulation, self._circulation.columns
        for nodes in self._borders(flow):
            inside = nodes[circulation.tail]
            crossing = inside & ~nodes[circulation.head]
            if flow[crossing].sum() < 1 - _NOISE < min(flow[inside].sum(), flow[~inside].sum()):
                one_side = [Branch(arcs[side], 0, 0) for side in (inside, ~inside)]
                return [[Branch(arcs[crossing], 1, math.inf), *one_side]]
        for labels in circulation.totals:
            totals = np.bincount(labels, flow)
            fraction = abs(totals - np.round(totals))
            if fraction.max() > _NOISE:
                jitter = self._params.jitter * self._rng.random(len(totals))
                order = np.argsort(-fraction - jitter)
                order = order[fraction[order] > _NOISE]
                tried = order if labels is circulation.totals[0] else order[:1]
                return [_either_side(arcs[labels == label], totals[label]) for label in tried]
        return []

    def _borders(self, flow: Array) -> Iterator[Mask]:
        """Sets of nodes that the flow may fail to leave: each shift's, and then its own parts."""
        circulation, is_used = self._circulation, flow > _NOISE
        yield from circulation.after_shift
        tail, head = circulation.tail[is_used], circulation.head[is_used]
        label = components(circulation.nodes, tail, head)
        parts, sizes = np.unique(label[tail], return_counts=True)
        yield from (label == part for part in parts[sizes.argsort()])


def _either_side(columns: Array, total: float) -> _Cases:
    return [Branch(columns, math.ceil(total), math.inf), Branch(columns, 0, math.floor(total))]
