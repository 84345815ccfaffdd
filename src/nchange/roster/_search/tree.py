"""Branch and price: the LP of the whole ward, then a search that can prove a roster optimal.

A branch says that a person does, or does not, take a value on a day. The incumbent's bound is the
least bound of any node that has not been refuted.
"""

import heapq
import itertools
import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from nchange.roster._search.dive import WHOLE
from nchange.roster._search.incumbent import Incumbent, Relaxation
from nchange.roster._search.master import Master, Unsolved
from nchange.roster._search.pricing import cheapest_row, generate

_WIDEST = 2048
_Cell = tuple[int, int, int]


class _Node(NamedTuple):
    bound: float
    age: int
    branches: tuple[tuple[_Cell, bool], ...]


class Tree:
    def __init__(self, incumbent: Incumbent) -> None:
        assert incumbent.nearest is not None
        self._incumbent, self._ages = incumbent, itertools.count(0, -1)
        everyone, every_day = (
            np.arange(incumbent.ward.people),
            np.ones(len(incumbent.ward.days), bool),
        )
        self._master = Master(incumbent, incumbent.nearest, everyone, every_day, fair=False)
        self._open: list[_Node] = []
        self._unsettled = math.inf  # The least bound of a node that could not be taken further.

    def search(self) -> Iterator[None]:
        """Follow the "does" branches down from the open node with the least bound."""
        node = _Node(-math.inf, 0, ())
        while True:
            try:
                bound = yield from self._bound(node)
                cell = self._branching_cell() if self._is_open(bound) else None
            except Unsolved:
                bound, cell = node.bound, None
            if cell is None and self._is_open(bound):
                self._unsettled = min(self._unsettled, bound)
            if cell is not None:
                node, other = (
                    _Node(bound, next(self._ages), (*node.branches, (cell, taken)))
                    for taken in (True, False)
                )
                heapq.heappush(self._open, other)
            elif self._open:
                node = heapq.heappop(self._open)
            else:
                self._publish(math.inf)
                return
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
        for floor in generate(master, bound, _WIDEST):
            bound = max(bound, floor)
            self._publish(bound)
            if bound > incumbent.cutoff:
                break
            yield None
        if not node.branches:
            used = master.weights > 1 - WHOLE
            incumbent.relaxation = Relaxation(
                master.prices,
                master.owner[used],
                master.rows[used],
                master.weights[used],
            )
        return bound

    def _enter(self, node: _Node) -> bool:
        """Set the LP up for a node. False if someone is proved to have no row there."""
        master = self._master
        master.costs[:] = self._incumbent.ward.costs
        for (person, day, value), taken in node.branches:
            others = np.arange(master.costs.shape[2]) != value
            master.costs[person, day, others if taken else value] = np.inf
        for person in master.restrict(for_good=False).tolist():
            found = cheapest_row(master, person, master.prices, _WIDEST)
            if found.bound == math.inf:
                return False
            if found.path is None:
                raise Unsolved
            master.add(np.array([person]), found.path[None])
        return True

    def _branching_cell(self) -> _Cell | None:
        """The cell whose share is nearest a half. Also offers the heaviest rows as a roster."""
        master, used = self._master, self._master.weights > 1 - WHOLE
        self._incumbent.offer(master.rows[master.heaviest()])
        shares = np.zeros(master.costs.shape)
        cells = master.owner[used, None], self._incumbent.ward.days, master.rows[used]
        np.add.at(shares, cells, master.weights[used, None])
        doubt = shares * (1 - shares)
        person, day, value = np.unravel_index(doubt.argmax(), doubt.shape)
        return (int(person), int(day), int(value)) if doubt.max() > 1 - WHOLE else None
