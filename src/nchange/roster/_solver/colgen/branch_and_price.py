"""Branch and price: the LP of the whole ward, then a search that can prove a roster optimal.

A branch says that a person does, or does not, take a value on a day; or it bounds the total of a
fair share, which makes each person's part of it a rule on their own schedule. The incumbent's bound
is the least bound of any node that has not been refuted.
"""

import heapq
import itertools
import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.rcsp.network import PLENTY
from nchange.roster._solver.colgen.column_generation import cheapest_schedule, generate
from nchange.roster._solver.colgen.diving import WHOLE
from nchange.roster._solver.colgen.master import RestrictedMaster, Unsolved
from nchange.roster._solver.incumbent import Incumbent, LpSolution

_WIDEST = 2048
_Cell = tuple[int, int, int]


class _Node(NamedTuple):
    bound: float
    age: int
    cells: tuple[tuple[_Cell, bool], ...]
    totals: tuple[tuple[int, int], ...]


class Tree:
    def __init__(self, incumbent: Incumbent) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._ages, model = incumbent, itertools.count(0, -1), incumbent.model
        everyone, every_day = np.arange(model.people), np.ones(len(model.days), bool)
        self._master = RestrictedMaster(incumbent, incumbent.nearest, everyone, every_day)
        self._totals: tuple[tuple[int, int], ...] = ()
        self._open: list[_Node] = []
        self._unsettled = math.inf  # The least bound of a node that could not be taken further.

    def search(self) -> Iterator[None]:
        """Follow the first branches down from the open node with the least bound."""
        node = _Node(-math.inf, 0, (), ((0, PLENTY),) * len(self._incumbent.program.shares))
        while True:
            children: list[_Node] = []
            try:
                node = node._replace(bound=(yield from self._bound(node)))
                children = self._children(node) if self._is_open(node.bound) else []
            except Unsolved:
                pass
            if not children and self._is_open(node.bound):
                self._unsettled = min(self._unsettled, node.bound)
            for child in children[1:]:
                heapq.heappush(self._open, child._replace(age=next(self._ages)))
            if not children and not self._open:
                self._publish(math.inf)
                return
            node = children[0] if children else heapq.heappop(self._open)
            self._publish(node.bound)
            yield None

    def _is_open(self, bound: float) -> bool:
        return bound <= self._incumbent.cutoff and bound < math.inf

    def _publish(self, current: float) -> None:
        least = min(current, self._unsettled, self._open[0].bound if self._open else math.inf)
        self._incumbent.raise_bound(min(least, self._incumbent.objective))

    def _bound(self, node: _Node) -> Generator[None, None, float]:
        incumbent, master, bound = self._incumbent, self._master, node.bound
        if bound > incumbent.cutoff or not self._enter(node):
            return math.inf
        for lower_bound in generate(master, bound, _WIDEST):
            bound = max(bound, lower_bound)
            self._publish(bound)
            if bound > incumbent.cutoff:
                break
            yield None
        return bound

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
        for person in master.restrict(for_good=False).tolist():
            found = cheapest_schedule(master, person, master.prices, _WIDEST)
            if found.bound == math.inf:
                return False
            if found.path is None:
                raise Unsolved
            master.add(np.array([person]), found.path[None])
        return True

    def _children(self, node: _Node) -> list[_Node]:
        """Also offers the heaviest columns as a roster, and the first fair LP as the relaxation."""
        incumbent, master = self._incumbent, self._master
        incumbent.offer(master.schedules[master.heaviest()])
        used = master.weights > 1 - WHOLE
        columns = master.owner[used], master.schedules[used], master.weights[used]
        children = self._on_total(node, used)
        if incumbent.relaxation is None and not children:
            prices = master.prices[: len(incumbent.model.couplings.days)]
            incumbent.relaxation = LpSolution(prices, *columns)
        return children or self._on_cell(node, *columns)

    def _on_total(self, node: _Node, used: Mask) -> list[_Node]:
        """Split a range that lets a column off a share of the LP's own total."""
        master, model = self._master, self._incumbent.model
        for index, (least, most) in enumerate(node.totals):
            counts, shares = master.counts[:, index], model.program.shares[index]
            total = min(max(round(float(counts @ master.weights)), least), most)
            theirs = used & np.isin(master.owner, shares.people)
            places = [shares.people.index(person) for person in master.owner[theirs].tolist()]
            low, high = model.share_bounds(index, total)[places].T
            loose_low = model.share_bounds(index, least)[places, 0]
            loose_high = model.share_bounds(index, most)[places, 1]
            counts = counts[theirs]
            if ((counts < low) & (loose_low < low) | (counts > high) & (loose_high > high)).any():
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
