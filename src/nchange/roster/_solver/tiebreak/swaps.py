"""Local search by block swaps (Burke, Curtois, Qu and Vanden Berghe, 2013), for a tie-break.

People exchange what they do on a run of days. The objectives are compared lexicographically.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Program
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.model import SearchModel
from nchange.roster._solver.objective import Objective

_KINDS = "swap", "rotate", "fill", "restore", "drop roles"


@dataclass(frozen=True)
class SwapParams:
    blocks: int = 128
    """The blocks of days tried in one step. With fewer, the interpreter takes most of the time."""
    typical_block: int = 7
    """The mean length of a block, where there are too many to try all: about a run and its rest."""
    odds: tuple[float, ...] = (0.5, 0.15, 0.1, 0.2, 0.05)
    """Of each of the `_KINDS` of step. A swap leaves the cover as it is, and so fails least."""


class Swaps:
    """A walk that takes any step that is no worse, by the first program that it makes differ."""

    def __init__(
        self,
        model: SearchModel,
        programs: Sequence[Program],
        schedules: Array,
        start: Array | None,
        rng: np.random.Generator,
    ) -> None:
        self.schedules, self._params = schedules, model.params[SwapParams]
        objectives = (model if each is model.program else Objective(each) for each in programs)
        self.evaluators = [Evaluator(objective, schedules) for objective in objectives]
        self._start, self._rng, self._days, values = start, rng, model.days, model.program.values
        self._bare = np.array([values.index(v._replace(role=None)) for v in values], np.int16)
        """For each value, the same shift with no role."""

    def step(self) -> bool:
        """Try some blocks of one proposal, and take the best. Gives whether the roster improved."""
        people, other = self._proposal()
        old = self.schedules[people]
        blocks, improves = self._blocks(np.flatnonzero((old != other).any(axis=0))), False
        moves = np.where(blocks, other[:, None], old[:, None])
        for evaluator in self.evaluators:
            if not moves.size:
                return False
            rises = evaluator.rises(people, moves)
            least = rises.min() if improves else min(0, rises.min())
            moves, improves = moves[:, rises == least], improves or least < 0
        if moves.size:
            schedules = self.schedules.copy()
            schedules[people] = moves[:, self._rng.integers(moves.shape[1])]
            self.become(schedules)
        return bool(improves)

    def become(self, schedules: Array) -> None:
        """`schedules` is replaced, never changed, so that another thread may read it."""
        for evaluator in self.evaluators:
            evaluator.become(schedules)
        self.schedules = schedules

    def _proposal(self) -> tuple[Array, Array]:
        """Some people, and other schedules from which they might take a block."""
        rng, schedules = self._rng, self.schedules
        kind, people = rng.choice(_KINDS, p=self._params.odds), rng.permutation(len(schedules))
        if kind == "restore" and self._start is not None:
            differs = (schedules != self._start) & (self._start >= 0)
            people = people[differs[people].any(axis=1)][: rng.choice([1, 2, 3, len(schedules)])]
            return people, np.where(differs[people], self._start[people], schedules[people])
        if (
            kind == "drop roles"
            and (self._bare[schedules[people[0]]] != schedules[people[0]]).any()
        ):
            return people[:1], self._bare[schedules[people[:1]]]
        if kind == "fill":
            value = rng.choice(
                [0, rng.choice(schedules[people[0]]), rng.choice(schedules[people[-1]])]
            )
            return people[:1], np.full_like(schedules[:1], value)
        people = people[: 3 if kind == "rotate" else 2]
        return people, schedules[np.roll(people, 1)]

    def _blocks(self, days: Array) -> Mask:
        """Runs of these days, each as a mask over all days."""
        rng, count = self._rng, len(days)
        if count * (count + 1) // 2 <= self._params.blocks:
            first, last = np.nonzero(np.tri(count, dtype=bool).T)
        else:
            lengths = rng.geometric(1 / self._params.typical_block, self._params.blocks)
            first = rng.integers(1 - lengths, count)
            first, last = np.maximum(first, 0), np.minimum(first + lengths, count) - 1
            first[0], last[0] = 0, count - 1
        blocks: Mask = (days[first, None] <= self._days) & (self._days <= days[last, None])
        return blocks
