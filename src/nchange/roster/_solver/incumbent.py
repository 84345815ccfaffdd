"""What the parts of a search share: the best roster, the bound and the clock."""

import math
import threading
import time
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver.evaluator import Draft
from nchange.roster._solver.model import Ward


class Stop(Exception):
    """Unwinds a part of the search when the time is up or nothing is left to do."""


class Relaxation(NamedTuple):
    """The solved LP: its prices, and the owner, row and weight of each column that it uses."""

    prices: Array
    owner: Array
    rows: Array
    weights: Array


class Incumbent:
    """Every roster that is offered is costed afresh here, so no part can overstate its own.

    Attributes:
        rows: The best roster that breaks no hard rule. It is replaced, never changed.
        nearest: The same, or until there is one, the best in which each row keeps its own rules.
        hopeless: The people who are proved to have no row.
        unplaced: The people for whom no row has been found.
    """

    def __init__(self, program: Program, deadline: float) -> None:
        self.program, self.ward, self.deadline = program, Ward(program), deadline
        self.rows: Array | None = None
        self.nearest: Array | None = None
        self.objective, self.bound, self._distance = math.inf, -math.inf, math.inf
        self.hopeless: set[int] = set()
        self.unplaced = set(range(self.ward.people))
        self.relaxation: Relaxation | None = None
        self.over = threading.Event()
        self._lock = threading.Lock()
        self._draft: Draft | None = None

    def time_left(self) -> float:
        """Raises Stop if there is none."""
        left = self.deadline - time.monotonic()
        if left <= 0 or self.over.is_set():
            raise Stop
        return left

    @property
    def proved(self) -> bool:
        """The best roster is optimal, or there is none at all."""
        return max(self.bound, self.program.offset) > self.cutoff or self.bound == math.inf

    @property
    def cutoff(self) -> float:
        """A bound above this leaves no room for a better roster."""
        if self.rows is None:
            return math.inf
        margin = self.ward.margin(self.objective)
        return self.objective - max(self.ward.step - margin, margin)

    def cost(self, rows: Array) -> float:
        """The objective, which is infinite if a hard rule is broken."""
        with self._lock:
            objective, is_valid = self._judge(np.array(rows, np.int16))
        return objective if is_valid else math.inf

    def offer(self, rows: Array, people: Array | None = None) -> float:
        """Keep a roster that is no worse than the best. `people` limits it to their rows.

        Gives its objective, in which any hard miss between people is weighted.
        """
        with self._lock:
            if people is not None and self.nearest is not None:
                rows, part = self.nearest.copy(), rows
                rows[people] = part
            rows = np.array(rows, np.int16)
            objective, is_valid = self._judge(rows)
            if is_valid and objective <= self.objective:
                self.nearest, self.rows, self.objective = rows, rows, objective
            elif self.rows is None and objective < self._distance:
                self.nearest, self._distance = rows, objective
        self._end_if_proved()
        return objective

    def _judge(self, rows: Array) -> tuple[float, bool]:
        """One offer mostly differs from the last in a few rows."""
        self._draft = self._draft.become(rows) if self._draft else Draft(self.ward, rows)
        return self._draft.judge()

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, bound)
        self._end_if_proved()

    def _end_if_proved(self) -> None:
        if self.proved:
            self.over.set()
