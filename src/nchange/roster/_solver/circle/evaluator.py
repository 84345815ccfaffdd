"""What a circular roster costs, and which of its cells are to blame."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Term
from nchange.roster._program import Shares
from nchange.roster._solver.circle.model import CircleModel

_REMEMBERED = 2048  # Walks. A step of the search leaves most circles as they were.


class Walk(NamedTuple):
    """By position: the state before it, what it adds, and whether the automaton refuses it."""

    states: Array
    added: Array
    refused: Mask


@lru_cache(_REMEMBERED)
def closed_walk(automaton: Automaton, values: bytes) -> Walk:
    """An automaton's walk round a circle of int16 values. After a refusal, any state may follow.

    The first lap follows every state at once, to find the one in which the circle is entered.
    """
    target, circle = automaton.target.tolist(), np.frombuffer(values, np.int16)
    states = everywhere = set(range(len(target)))
    visited, refused = [], []
    for value in 2 * circle.tolist():
        visited.append(states)
        states = {target[state][value] for state in states} - {NEVER}
        refused.append(not states)
        states = states or everywhere
    # Where several states remain, they add the same, so any that can take the step will do.
    before = [
        next((state for state in states if target[state][value] != NEVER), min(states))
        for states, value in zip(visited[len(circle) :], circle.tolist(), strict=True)
    ]
    is_refused = np.array(refused[len(circle) :])
    if not is_refused.any() and not any(_returns(target, s, circle) for s in visited[len(circle)]):
        is_refused[:] = True  # A run that never ends has passed its limit, or will.
    return Walk(np.array(before), automaton.add[before, circle] * ~is_refused, is_refused)


def _returns(target: list[list[int]], start: int, circle: Array) -> bool:
    state = start
    for value in circle.tolist():
        if (state := target[state][value]) == NEVER:
            return False
    return state == start


class Evaluation:
    """The objective of one roster, in which each unit of a hard miss costs `hard_weight`.

    Attributes:
        blame: By person and day, that cell's part of the objective.
        refused: The cells that an automaton refuses. No elastic MIP can keep them as they are.
    """

    def __init__(self, model: CircleModel, schedules: Array, hard_weight: float) -> None:
        self._model, self._hard_weight = model, hard_weight
        self._schedules = schedules = np.asarray(schedules, np.int16)
        self._circles = [schedules[circle].tobytes() for circle in model.circles]
        self._added: dict[tuple[int, Automaton], Array] = {}
        taken = (*np.indices(schedules.shape), schedules)
        self.blame: Array = model.program.costs[taken] + hard_weight * ~model.domains[taken]
        self.refused: Mask = np.zeros(schedules.shape, bool)
        self._costs = [model.program.offset, math.fsum(self.blame.ravel())]
        self.is_valid = bool(model.domains[taken].all())
        for person in range(model.people):
            self._charge_counters(person)
        self._charge_rows()
        for shares in model.program.shares:
            self._charge_shares(shares)
        # A refusal outweighs all else, so that mending one always counts as a gain.
        for cell in np.argwhere(self.refused).tolist():
            self._charge(schedules.size, None, tuple(cell))
        self.objective = math.fsum(self._costs)

    def _charge(self, missed: int, weight: float | None, cells: tuple[object, ...]) -> None:
        self.is_valid &= weight is not None
        self._costs.append(cost := missed * (self._hard_weight if weight is None else weight))
        self.blame[cells] += cost / max(1, self.blame[cells].size)  # type: ignore[index]

    def _amounts(self, person: int, terms: Sequence[Term]) -> Array:
        """What the terms add on each position of the person's circle."""
        model, index = self._model, self._model.circle_of[person]
        amounts = np.zeros((len(model.circles[index]), model.days), int)
        for automaton, lands in terms:
            if (index, automaton) not in self._added:
                walk = closed_walk(automaton, self._circles[index])
                self._added[index, automaton] = walk.added.reshape(amounts.shape)
                self.refused[model.circles[index]] |= walk.refused.reshape(amounts.shape)
            amounts += self._added[index, automaton] * (True if lands is None else lands)
        return amounts.ravel()

    def _charge_counters(self, person: int) -> None:
        model = self._model
        for counter in model.counters[person]:
            amounts = self._amounts(person, counter.terms)
            for window in counter.windows:
                count = int(amounts[model.positions(person, window.start, window.stop)].sum())
                if missed := -(-window.miss(count) // counter.unit):
                    cells = model.cells(person, window.start, window.stop)
                    self._charge(missed, counter.weight, cells)

    def _charge_rows(self) -> None:
        for row, count in zip(self._model.program.rows, self._row_sums(), strict=True):
            cells = slice(None), row.day
            if row.least is not None and count < row.least:
                self._charge(row.least - count, row.under, cells)
            if row.most is not None and count > row.most:
                self._charge(count - row.most, row.over, cells)

    def _row_sums(self) -> Iterator[int]:
        by_day = self._schedules.T.tolist()
        for row in self._model.program.rows:
            yield sum(
                coefficient * sum(by_day[row.day - lag][person] in values for person in people)
                for people, values, coefficient, lag in row.terms
            )

    def _charge_shares(self, shares: Shares) -> None:
        model, counts = self._model, []
        for person, count, before in zip(shares.people, shares.counts, shares.already, strict=True):
            amounts = self._amounts(person, model.terms(count))
            counts.append(before + int(amounts[model.positions(person, 0, model.days)].sum()))
        for place, (person, own) in enumerate(zip(shares.people, counts, strict=True)):
            least, most = shares.bounds(place, sum(counts))
            if (missed := max(least - own, own - most)) > 0:
                self._charge(-(-missed // shares.unit), shares.weight, (person, slice(None)))
