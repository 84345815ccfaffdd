"""Branch and price (Barnhart and others, 1998): the whole ward's LP, and a search for a proof.

The first branches bound the total of a fair share, which makes each person's part of it a rule on
their own schedule. Below them lie the *subtrees*, where a branch says that a person does, or does
not, take a value on a day. Now and then `arc_flow` tries to settle a whole subtree at once. The
incumbent's bound is the least bound of any node that has not been refuted.
"""

import heapq
import itertools
import math
import time
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.diagrams.to_go import LEAST, MOST
from nchange.roster._solver.colgen.arc_flow import ArcFlowParams, close_gap
from nchange.roster._solver.colgen.column_generation import (
    GenerationParams,
    generate,
    price,
)
from nchange.roster._solver.colgen.master import WHOLE, RestrictedMaster, Unsolved
from nchange.roster._solver.incumbent import FractionalRoster, Incumbent
from nchange.roster._solver.lagrangian_bound import DualBound, PruningParams, lagrangian_sum
from nchange.roster._solver.model import Range
from nchange.roster._solver.pricing.diagrams import DiagramPricer

_Cell = tuple[int, int, int]


@dataclass(frozen=True)
class TreeParams:
    rough: float = 0.5
    """Once an LP is within this fraction of its bound, its totals are near their final ones."""


@dataclass
class _Subtree:
    """All the nodes below one whose LP is the `relaxation`.

    Its MIP may run for `seconds`, once the clock has passed `due` or the cutoff has fallen.
    """

    totals: tuple[Range, ...]
    relaxation: FractionalRoster
    dual: DualBound
    bound: float
    seconds: float
    due: float = 0
    cutoff: float = math.inf
    pruned_at: float = math.inf

    def is_due(self, cutoff: float) -> bool:
        return cutoff < self.cutoff or self.due <= time.monotonic()


class _Node(NamedTuple):
    bound: float
    age: int
    cells: tuple[tuple[_Cell, bool], ...]
    totals: tuple[Range, ...]
    subtree: _Subtree | None = None


class Tree:
    """`is_branching` is true while it branches on cells, which gets less of the time."""

    def __init__(self, incumbent: Incumbent) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._ages, model = incumbent, itertools.count(0, -1), incumbent.model
        everyone, every_day = np.arange(model.people), np.ones(len(model.days), bool)
        self._master = RestrictedMaster(incumbent, incumbent.nearest, everyone, every_day)
        self._totals: tuple[Range, ...] = ()
        self._open: list[_Node] = []
        self._unsettled = math.inf  # The least bound of a node that could not be taken further.
        self._estimate: FractionalRoster | None = None
        self.is_branching = False

    def search(self) -> Iterator[bool | None]:
        """Take the open node with the least bound. Within a subtree, dive on from it."""
        incumbent, shares = self._incumbent, len(self._incumbent.program.shares)
        node = _Node(-math.inf, 0, (), ((0, math.inf),) * shares)
        while incumbent.estimate is None:
            yield True
        while True:
            children: list[_Node] = []
            if node.subtree:
                incumbent.relaxation = node.subtree.relaxation
                if isinstance(incumbent.pricer, DiagramPricer):
                    yield from self._prune(node.subtree, incumbent.pricer)
                    node = yield from self._with_mip(node, node.subtree)
            self.is_branching = bool(node.cells)
            try:
                node = node._replace(bound=(yield from self._bound(node)))
                children = self._children(node) if self._is_open(node.bound) else []
            except Unsolved:
                pass
            if not children and self._is_open(node.bound):
                self._unsettled = min(self._unsettled, node.bound)
            follows = children and node.cells
            for child in reversed(children[1:] if follows else children):
                heapq.heappush(self._open, child._replace(age=next(self._ages)))
            if not follows and not self._open:
                self._publish(math.inf)
                return
            node = children[0] if follows else heapq.heappop(self._open)
            self._publish(node.bound)
            yield None

    def _relaxation(self) -> FractionalRoster:
        master, used = self._master, self._master.weights > 1 - WHOLE
        prices = master.prices[: len(self._incumbent.model.couplings.days)]
        return FractionalRoster(
            prices, master.owner[used], master.schedules[used], master.weights[used]
        )

    def _is_open(self, bound: float) -> bool:
        return bound <= self._incumbent.cutoff and bound < math.inf

    def _publish(self, current: float) -> None:
        least = min(current, self._unsettled, self._open[0].bound if self._open else math.inf)
        self._incumbent.raise_bound(least)

    def _prune(self, tree: _Subtree, pricer: DiagramPricer) -> Iterator[None]:
        """Once every better roster must lie in one subtree, its prices prune the shared pricer.

        They prune far more than the Lagrangian bound's, which leaves the fair shares out.
        """
        incumbent, cutoff = self._incumbent, self._incumbent.cutoff
        gap, narrowing = cutoff - tree.dual.bound, incumbent.params[PruningParams].narrowing
        if (
            tree.totals
            and 0 <= gap < narrowing * tree.pruned_at
            and not self._is_open(self._unsettled)
        ):
            others = (each.bound for each in self._open if each.subtree is not tree)
            if not any(map(self._is_open, others)):
                tree.pruned_at = gap
                incumbent.pricer = smaller = yield from tree.dual.pruned(pricer, cutoff)
                incumbent.statistics.sized(smaller.sizes())

    def _with_mip(self, node: _Node, tree: _Subtree) -> Generator[None, None, _Node]:
        """If the MIP of the node's subtree is due, it may raise the bound of every node in it."""
        incumbent = self._incumbent
        while node.bound <= incumbent.cutoff < math.inf and tree.is_due(incumbent.cutoff):
            tree.cutoff = incumbent.cutoff
            before, started = incumbent.model.round_up(tree.bound), time.monotonic()
            with_mip = close_gap(incumbent, tree.dual, tree.totals, tree.bound, tree.seconds)
            tree.bound = yield from with_mip
            if incumbent.model.round_up(tree.bound) <= before + incumbent.model.margin(before):
                now = time.monotonic()
                tree.due = now + incumbent.params[ArcFlowParams].pause * max(
                    tree.seconds, now - started
                )
                tree.seconds = max(tree.seconds, 2 * (now - started))
            node, *self._open = (
                each._replace(bound=max(each.bound, tree.bound)) if each.subtree is tree else each
                for each in (node, *self._open)
            )
            heapq.heapify(self._open)
            self._publish(node.bound)
        return node

    def _bound(self, node: _Node) -> Generator[None, None, float]:
        incumbent, master, bound = self._incumbent, self._master, node.bound
        if bound > incumbent.cutoff or not self._enter(node):
            return math.inf
        # A subtree's own LP is solved to the end, as its prices serve the MIP. Below it, the
        # LP may stop at the parent's bound.
        enough, centre = (bound, None) if node.cells else (-math.inf, self._take_estimate())
        is_root = node.bound == -math.inf
        for lower_bound in generate(master, enough, centre, is_thorough=True):
            bound = max(bound, lower_bound)
            self._publish(bound)
            if bound > incumbent.cutoff or (is_root and self._splits_early(node, bound)):
                break
            yield None
        return bound

    def _take_estimate(self) -> Array:
        """Add the columns of the homotopy's latest estimate, and give its prices."""
        incumbent, estimate = self._incumbent, self._incumbent.estimate
        assert estimate is not None
        if estimate is not self._estimate:
            self._estimate, (_, owner, schedules, _) = estimate, estimate
            self._master.add(owner, schedules, *incumbent.model.penalties_of(owner, schedules))
        return np.pad(estimate.prices, (0, len(incumbent.program.shares)))

    def _splits_early(self, root: _Node, bound: float) -> bool:
        """The root's LP leaves fair shares out. Once it shows their totals, it has done its job."""
        master, incumbent = self._master, self._incumbent
        gap, value = master.value - bound, master.value - incumbent.program.offset
        is_near = gap < incumbent.params[TreeParams].rough * value
        return is_near and bool(self._on_total(root, master.weights > 1 - WHOLE))

    def _enter(self, node: _Node) -> bool:
        """Set the LP up for a node. False if someone is proved to have no schedule there."""
        master = self._master
        master.costs[:] = self._incumbent.model.costs
        for (person, day, value), taken in node.cells:
            others = np.arange(master.costs.shape[2]) != value
            master.costs[person, day, others if taken else value] = np.inf
        if node.totals != self._totals:
            master.hold(node.totals)
            self._totals = node.totals
        if len(places := master.restrict(for_good=False)):
            widest = self._incumbent.params[GenerationParams].widest
            found = price(master, places, master.prices, widest)
            if math.inf in found.bounds:
                return False
            if math.inf in found.penalties:
                raise Unsolved
            master.add(places, found.schedules, found.penalties, found.counts)
        return True

    def _children(self, node: _Node) -> list[_Node]:
        """Also offers the heaviest columns as a roster."""
        incumbent, master = self._incumbent, self._master
        incumbent.offer(master.schedules[master.heaviest()])
        if children := self._on_total(node, master.weights > 1 - WHOLE):
            return children
        relaxation = self._relaxation()
        if not node.cells:
            incumbent.relaxation = incumbent.relaxation or relaxation
            seconds = incumbent.params[ArcFlowParams].first_seconds
            subtree = _Subtree(node.totals, relaxation, self._dual(), node.bound, seconds)
            node = node._replace(subtree=subtree)
        return self._on_cell(node, relaxation.owner, relaxation.schedules, relaxation.weights)

    def _dual(self) -> DualBound:
        """At the prices of the LP that was solved last."""
        master, width = self._master, self._incumbent.params[GenerationParams].widest
        everyone, prices = np.arange(len(master.people)), master.prices
        cheapest = price(master, everyone, prices, width).bounds
        bound = lagrangian_sum(master.dual_value(prices), cheapest)
        return DualBound(bound, *master.priced(everyone, prices), cheapest)

    def _on_total(self, node: _Node, used: Mask) -> list[_Node]:
        """Branch on a total that is equal to the LP's, below it or above it.

        That is needed where a column in use is unfair at the LP's total, and is allowed only since
        the node's range of totals is wider.
        """
        master, model = self._master, self._incumbent.model
        for index, (least, most) in enumerate(node.totals):
            counts, shares = master.counts[:, index], model.program.shares[index]
            total = int(min(max(round(float(counts @ master.weights)), least), most))
            theirs = used & np.isin(master.owner, shares.people)
            places = [shares.people.index(person) for person in master.owner[theirs].tolist()]
            low, high = model.share_bounds(index, total)[places].T
            loose, counts = master.terms[master.owner[theirs], index], counts[theirs]
            is_let_off = (counts < low) & (loose[:, LEAST] < low)
            if (is_let_off | (counts > high) & (loose[:, MOST] > high)).any():
                ranges = (total, total), (least, total - 1), (total + 1, most)
                before, after = node.totals[:index], node.totals[index + 1 :]
                return [node._replace(totals=(*before, r, *after)) for r in ranges if r[0] <= r[1]]
        return []

    def _on_cell(self, node: _Node, owner: Array, schedules: Array, weights: Array) -> list[_Node]:
        """Take or leave the cell whose part in the LP is nearest a half."""
        parts = np.zeros(self._master.costs.shape)
        np.add.at(parts, (owner[:, None], self._incumbent.model.days, schedules), weights[:, None])
        doubt = parts * (1 - parts)
        person, day, value = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
        sides = (True, False) if doubt.max() > 1 - WHOLE else ()
        return [node._replace(cells=(*node.cells, ((person, day, value), s))) for s in sides]
