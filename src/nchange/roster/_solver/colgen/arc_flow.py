"""Closing a small gap: the MIP whose schedules are flows through the pruned decision diagrams.

Its LP is as strong as column generation's (de Lima, Alves, Clautiaux, Iori and Valério de Carvalho,
2022). At that LP's prices few arcs are cheap enough to serve a better roster. So the MIP is small,
and HiGHS's cutting planes do what thousands of branches on single cells would not.
"""

import math
import threading
from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER
from nchange._engine.diagrams.diagram import Diagram
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.lagrangian_bound import DualBound
from nchange.roster._solver.mip.flows import ABSENT
from nchange.roster._solver.mip.formulation import Formulation
from nchange.roster._solver.mip.highs import ONE, Sum, safe_bound, sum_of, total
from nchange.roster._solver.model import Range, share_penalties
from nchange.roster._solver.pricing.diagrams import DiagramPricer


@dataclass(frozen=True)
class ArcFlowParams:
    most_arcs: int = 5_000
    """With more, HiGHS seldom gets past its first cuts before branching has a proof."""
    halvings: int = 5
    """While there are too many, the ceiling on the objective is halved, up to so many times."""
    first_seconds: float = 2
    """For one MIP. It doubles whenever one runs out of time."""
    pause: float = 4
    """After one that fails, branching goes on for so many times as long."""


def close_gap(
    incumbent: Incumbent, dual: DualBound, totals: Sequence[Range], bound: float, seconds: float
) -> Generator[None, None, float]:
    """Try to raise a bound on the rosters whose fair shares have these totals, or to find one."""
    model, params, pricer = incumbent.model, incumbent.params[ArcFlowParams], incumbent.pricer
    assert isinstance(pricer, DiagramPricer)
    ceiling, lowest = incumbent.cutoff, model.round_up(bound) + model.margin(bound)
    for _ in range(1 + params.halvings):
        pricer = yield from dual.pruned(pricer, ceiling)
        if pricer.arcs <= params.most_arcs:
            found = _solve(incumbent, _ArcFlow(incumbent, pricer, totals), ceiling, seconds)
            return max(bound, min(found, ceiling + model.margin(ceiling)))
        if ceiling <= lowest:
            break
        ceiling = max(lowest, (dual.bound + ceiling) / 2)
    return bound


def _solve(incumbent: Incumbent, flows: "_ArcFlow", ceiling: float, seconds: float) -> float:
    """A lower bound on the rosters under the ceiling. It stops once that passes the incumbent."""
    clock, highest = Clock(incumbent.deadline, threading.Event()).within(seconds), -math.inf

    def follow(bound: float) -> None:
        nonlocal highest
        highest = max(highest, safe_bound(bound))
        if highest > min(ceiling, incumbent.cutoff) or incumbent.over.is_set():
            clock.over.set()

    def offer(solution: Array) -> None:
        incumbent.offer(flows.schedules(solution))

    # As a row, the ceiling cuts off more than as a bound. It is eased by the tolerances.
    flows.mip.require(flows.objective, most=2 * ceiling - safe_bound(ceiling))
    solution, bound = flows.mip.minimise(flows.objective, clock, on_solution=offer, on_bound=follow)
    if solution is not None:
        offer(solution)
    follow(bound)
    return highest


class _ArcFlow(Formulation):
    """The rules between people are posted as usual, and everybody's own as their diagrams."""

    def __init__(
        self, incumbent: Incumbent, pricer: DiagramPricer, totals: Sequence[Range]
    ) -> None:
        model = incumbent.model
        super().__init__(model.domains, model.params)
        self._letter, self._counted = pricer.letter, [[sum_of([])] for _ in totals]
        costs = self.post(replace(model.program, rules=((),) * model.people, shares=()))
        for person, terms in enumerate(model.share_terms(totals)):
            costs += [self._flow(person, each, terms) for each in pricer.diagrams_of(person)]
        for counted, (least, most) in zip(self._counted, totals, strict=True):
            self.mip.require(total(counted), least, most)
        self.objective = total(costs)

    def _flow(self, person: int, diagram: Diagram, terms: Array) -> Sum:
        """One unit flows from the root, along the arcs of the person's cells. Gives its cost."""
        mip, cells, first_end = self.mip, self._cells[person], diagram.starts[-2]
        kept = (diagram.totals != NEVER).all(axis=0)
        endings = np.zeros(diagram.nodes)
        endings[first_end:] = share_penalties(terms[kept], diagram.totals[:, kept])
        source, letter = np.nonzero(diagram.cost + endings[diagram.target] < math.inf)
        target, arcs = diagram.target[source, letter], mip.columns(len(source))
        is_inner = target < first_end
        through = [sum_of(arcs), sum_of(arcs[is_inner], -1), sum_of(ONE, -1)]
        mip.require_zeros(np.concatenate([source, target[is_inner], [0]]), total(through))
        (day, value), letters = np.nonzero(cells != ABSENT), diagram.target.shape[1]
        layer = diagram.starts.searchsorted(source, "right") - 1
        keys = np.concatenate([layer * letters + letter, day * letters + self._letter[value]])
        mip.require_zeros(keys, total([sum_of(arcs), sum_of(cells[day, value], -1)]))
        for share in np.flatnonzero(kept).tolist():
            counts = diagram.totals[target[~is_inner] - first_end, share]
            self._counted[share].append(sum_of(arcs[~is_inner], counts))
        return sum_of(arcs, diagram.cost[source, letter] + endings[target])
