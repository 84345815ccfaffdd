"""Greedy construction: a schedule for each person in turn, or the proof that someone has none.

Each takes their cheapest schedule, at prices that reward the cover that is still lacking.
"""

import math
import threading
from collections import deque
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.rcsp.found import Found
from nchange.roster._solver import coupling
from nchange.roster._solver.incumbent import Incumbent

PATIENCE = 6
"""The pricer's greatest effort where its answer would only add to an explanation."""


@dataclass(frozen=True)
class ConstructionParams:
    highest_price: float = 2
    """In largest weights. Any higher, and the first people would give up all their wishes."""


class FirstRoster:
    """Threads may share the work. Someone who is hard to place goes to the back of the queue."""

    def __init__(self, incumbent: Incumbent, start: Array | None = None) -> None:
        self._incumbent, self._start, model = incumbent, start, incumbent.model
        self._queue = deque((person, 0) for person in range(model.people))
        self._schedules = np.zeros(model.costs.shape[:2], np.int16)
        self._activity, self._lock = np.zeros(len(model.couplings.days)), threading.Lock()
        self._missing, self._params = model.people, incumbent.params[ConstructionParams]
        self._terms = model.share_terms()

    def work(self) -> None:
        incumbent = self._incumbent
        while incumbent.time_left():
            try:
                person, effort = self._queue.popleft()
            except IndexError:
                return
            found = self._attempt(person, effort)
            if found.path is not None:
                self._place(person, found.path)
            elif found.bound == math.inf:
                incumbent.hopeless.add(person)
            elif effort < PATIENCE or not incumbent.hopeless:
                self._queue.append((person, effort + 1))

    def _place(self, person: int, schedule: Array) -> None:
        with self._lock:
            self._schedules[person], self._missing = schedule, self._missing - 1
            coupling.count(
                self._incumbent.model.couplings,
                person,
                self._schedules[person],
                1.0,
                self._activity,
            )
            self._incumbent.unplaced.discard(person)
            if not self._missing:
                self._incumbent.offer(self._schedules)

    def _attempt(self, person: int, effort: int) -> Found:
        model = self._incumbent.model
        pricer, costs = self._incumbent.pricer, model.costs[person].copy()
        if not effort:
            self._incumbent.statistics.priced(person, pricer.summary(person))
        if self._start is None:
            coupling.priced(model.couplings, person, self._prices(), costs)
        else:
            given = self._start[person].astype(np.int16)
            if model.own_costs(person, given[None])[0] < math.inf:
                return Found(given)
            costs[model.days, given] -= model.largest_weight  # A repair keeps all that it can.
        return pricer.some(person, costs, self._terms[person], effort)

    def _prices(self) -> Array:
        """Each coupling constraint pays in proportion to the part of its need that is lacking."""
        model, activity = self._incumbent.model, self._activity.copy()
        knots, slopes = model.couplings.knots, model.couplings.slopes
        slope = slopes[np.arange(len(knots)), (knots <= activity[:, None]).sum(axis=1)]
        need = (knots * (model.couplings.under > 0)).max(axis=1).clip(1)
        most = self._params.highest_price * model.largest_weight
        prices: Array = slope.clip(-most, most) * np.where(slope > 0, 1 - activity / need, 1)
        return prices
