"""Improvement by an augmented Lagrangian method on whole rows.

People take turns to choose their cheapest row. A link pays its multiplier, plus the penalty
parameter rho for each unit that it still lacks, within its own weights; and the multipliers step
towards the links that stay short. With a small rho, people follow the multipliers and pass through
one another freely. As it grows they settle, until the pay is the true penalty and no one person
can do better.
"""

import itertools
import math
import threading
import time
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange.roster._search import links
from nchange.roster._search.candidates import Candidates
from nchange.roster._search.draft import Draft
from nchange.roster._search.incumbent import Incumbent

_WIDTH = 8
_STEP_SIZE = 0.33  # How far a multiplier moves in a sweep for each unit short, as a part of rho.
_SWEEPS_TO_DOUBLE = 200  # rho, in a round from the LP. The first few are quicker.
_STILL_SWEEPS = 25  # With no change in the objective for so long, people have settled.
_NOISES = 31  # Tables of noise, drawn once.


class _Turn(NamedTuple):
    person: int
    rho: float
    step_size: float
    noise: float


class AugmentedLagrangian:
    """Round after round, each from a fresh start. Threads may take turns in the same round."""

    def __init__(self, incumbent: Incumbent, rng: np.random.Generator) -> None:
        assert incumbent.nearest is not None
        ward = incumbent.ward
        self._incumbent, self._rng, self._lock = incumbent, rng, threading.Lock()
        self.prices = np.zeros(len(ward.links.days))
        self._noise = rng.random((_NOISES, *ward.costs.shape[1:]))
        self._candidates = [Candidates.of(ward.pricer(person)) for person in range(ward.people)]
        self._turns = self._rounds()
        self._lowest: tuple[float, float]  # The round's best objective, and rho then.
        self._begin(incumbent.nearest)

    def take_turns(self, rng: np.random.Generator) -> Iterator[None]:
        incumbent, ward = self._incumbent, self._incumbent.ward
        while True:
            with self._lock:
                person, rho, step_size, noise = next(self._turns)
                draft, others = self._draft, self._draft.activity.copy()
                row, network = draft.rows[person].copy(), draft.fair_network(person)
            costs = ward.costs[person] + noise * self._noise[rng.integers(_NOISES)]
            links.count(ward.links, person, row, -1.0, others)
            links.priced(ward.links, person, self.prices, others, rho, costs)
            pricer, candidates = ward.pricer(person), self._candidates[person]
            own = costs[ward.days, row].sum() + pricer.totals(row, network)[0]
            offered = candidates.narrowed(costs, row, rng) if candidates else costs
            better = pricer.cheapest(offered, row, own - noise / 100, _WIDTH, network).path
            with self._lock:
                if draft is not self._draft:
                    continue
                if better is not None:
                    draft.put(person, better)
                self._objective, is_valid = draft.settle(self.prices, step_size * rho / ward.people)
                if step_size:
                    self._lowest = min(self._lowest, (self._objective, rho))
                if incumbent.would_keep(self._objective, is_valid):
                    incumbent.offer(draft.rows)
            yield None

    def _begin(self, rows: Array) -> None:
        self._draft, self._objective = Draft(self._incumbent.ward, rows), math.inf
        self._lowest = math.inf, math.inf

    def _rounds(self) -> Iterator[_Turn]:
        """Until the LP is solved, each round goes on from the last and is longer.

        After that each starts from the LP. The smaller the rho at which people settle, the better
        their roster, so a round starts somewhat below the rho at which the best was found.
        """
        incumbent, ward, rng = self._incumbent, self._incumbent.ward, self._rng
        sweeps, softest = 24.0, 1.5 * ward.smallest_weight
        while incumbent.relaxation is None:
            yield from self._round(softest, softest + ward.largest_weight / 2, sweeps, noise=0.05)
            sweeps *= 3
        prices, owner, rows, weights = incumbent.relaxation
        softest, firmest = ward.smallest_weight / 2, ward.largest_weight
        record, fruitful = math.inf, softest
        for number in itertools.count(1):
            # Each person draws one of their rows in the LP, with its share as the chance.
            order = np.lexsort((rng.exponential(size=len(owner)) / weights, owner))
            self.prices = prices.copy()
            self._begin(rows[order[np.unique(owner[order], return_index=True)[1]]])
            pace = min(_SWEEPS_TO_DOUBLE, number * _SWEEPS_TO_DOUBLE / 4)
            sweeps, noise = pace * math.log2(firmest / softest), 0.03 * 12 ** rng.random()
            yield from self._round(softest, firmest, sweeps, noise)
            if self._lowest[0] <= record:
                record, fruitful = self._lowest
            fruitful = min(max(fruitful, ward.smallest_weight / 2), ward.largest_weight)
            softest, firmest = fruitful / (1.5 * 3 ** rng.random()), 1.5 * fruitful
            if number % 3 == 0:  # One lucky firm round must not keep all the later ones firm.
                softest = min(softest, ward.smallest_weight / 2)

    def _round(
        self, softest: float, firmest: float, sweeps: float, noise: float
    ) -> Iterator[_Turn]:
        """Raise rho geometrically until people settle, and end with the true penalty.

        `noise` is that in the costs, as a part of rho.
        """
        incumbent, ward, relaxation = (
            self._incumbent,
            self._incumbent.ward,
            self._incumbent.relaxation,
        )
        started = time.monotonic()
        seconds = max(1e-3, 0.95 * (incumbent.deadline - started))
        last, still = math.inf, 0
        for sweep in itertools.count():
            # With the LP, rounds are many and the last may be cut off. Without it, each must end.
            hurry = 0 if relaxation else (time.monotonic() - started) / seconds
            progress = max(sweep / max(1, sweeps), hurry)
            rho = softest * (firmest / softest) ** progress
            last, still = self._objective, still + 1 if self._objective == last else 0
            if progress >= 1 or still > _STILL_SWEEPS or incumbent.relaxation is not relaxation:
                break
            yield from self._sweep(rho, _STEP_SIZE, noise * min(rho, 2 * ward.smallest_weight))
        for _ in range(2):
            yield from self._sweep(4 * ward.hard_weight, 0, ward.smallest_weight / 1000)

    def _sweep(self, rho: float, step_size: float, noise: float) -> Iterator[_Turn]:
        for person in self._rng.permutation(self._incumbent.ward.people).tolist():
            yield _Turn(person, float(rho), float(step_size), float(noise))
