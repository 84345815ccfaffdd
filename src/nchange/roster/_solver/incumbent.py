"""What the parts of a search share: the incumbent (the best roster), the bound and the clock."""

import math
import threading
import time
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._program import Program
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.params import DEFAULTS, SolveParams
from nchange.roster._solver.pricing.base import Pricer
from nchange.roster._solver.statistics import Statistics


class Stop(Exception):
    """Unwinds a part of the search when the time is up or nothing is left to do."""


class FractionalRoster(NamedTuple):
    """A fractional roster near the LP's optimum: its prices, and each column's owner and weight."""

    prices: Array
    owner: Array
    schedules: Array
    weights: Array


class Incumbent:
    """Every roster that is offered is costed afresh here, so no part can overstate its own.

    Attributes:
        schedules: The best roster that breaks no hard rule. It is replaced, never changed.
        nearest: The same, or until there is one, the best that breaks only rules between people.
        hopeless: The people who are proved to have no schedule.
        unplaced: The people for whom no schedule has been found.
        pricer: Set before the search begins. A later one may lack schedules, but none that a
            roster better than the incumbent could use.
        has_start: The search began from a given roster, so it needs no rough ones of its own.
        estimate, relaxation: The homotopy's latest answer to the LP of the whole ward; and the
            simplex method's, where branch and price is at work. Each is replaced, never changed.
        over: Set to end every part of the search.
    """

    pricer: Pricer

    def __init__(self, program: Program, deadline: float, params: SolveParams = DEFAULTS) -> None:
        self.program, self.model, self.deadline = program, SearchModel(program, params), deadline
        self.params, self.statistics = params, Statistics()
        self.schedules: Array | None = None
        self.nearest: Array | None = None
        self.objective, self.bound, self._distance = math.inf, -math.inf, math.inf
        self.hopeless: set[int] = set()
        self.unplaced = set(range(self.model.people))
        self.has_start = False
        self.estimate: FractionalRoster | None = None
        self.relaxation: FractionalRoster | None = None
        self.over = threading.Event()
        self._lock = threading.Lock()
        self._evaluator: Evaluator | None = None

    def time_left(self) -> float:
        """The seconds until the deadline. Raises Stop if there are none, or the search is over."""
        left = self.deadline - time.monotonic()
        if left <= 0 or self.over.is_set():
            raise Stop
        return left

    @property
    def proved(self) -> bool:
        """The best roster is optimal, or there is none at all."""
        return max(self.bound, self.program.offset) > self.cutoff or self.bound == math.inf

    @property
    def best_bound(self) -> float | None:
        """The lower bound as it is reported: rounded up to an objective that is possible."""
        return plain(self.objective if self.proved else self.model.round_up(self.bound))

    @property
    def cutoff(self) -> float:
        """A bound above this leaves no room for a better roster."""
        if self.schedules is None:
            return math.inf
        margin = self.model.margin(self.objective)
        return self.objective - max(self.model.step - margin, margin)

    def cost(self, schedules: Array) -> float:
        """The objective, which is infinite if a hard rule is broken."""
        with self._lock:
            objective, is_valid = self._evaluate(np.array(schedules, np.int16))
        return objective if is_valid else math.inf

    def offer(self, schedules: Array, people: Array | None = None) -> float:
        """Keep a roster that is no worse than the best. With `people`, it has only their schedules.

        Gives its objective, in which any hard miss between people is weighted.
        """
        with self._lock:
            if people is not None and self.nearest is not None:
                schedules, part = self.nearest.copy(), schedules
                schedules[people] = part
            schedules = np.array(schedules, np.int16)
            objective, is_valid = self._evaluate(schedules)
            if is_valid and objective <= self.objective:
                self.nearest, self.schedules, self.objective = schedules, schedules, objective
            elif self.schedules is None and objective < self._distance:
                self.nearest, self._distance = schedules, objective
            self._after_change()
        return objective

    def _evaluate(self, schedules: Array) -> tuple[float, bool]:
        """One evaluator serves every offer, since each mostly differs little from the last."""
        self._evaluator = self._evaluator or Evaluator(self.model, schedules)
        self._evaluator.become(schedules)
        return self._evaluator.weighted()

    def raise_bound(self, bound: float) -> None:
        """The bound need only hold for rosters that are better than the incumbent."""
        with self._lock:
            self.bound = max(self.bound, min(bound, self.objective))
            self._after_change()

    def _after_change(self) -> None:
        self.statistics.reached(objective=plain(self.objective), bound=self.best_bound)
        if self.proved:
            self.over.set()


def plain(number: float) -> float | None:
    """None for what is not known, and an int for a whole number."""
    if not math.isfinite(number):
        return None
    return int(number) if number == int(number) else float(number)
