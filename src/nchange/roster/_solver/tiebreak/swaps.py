"""Local search that exchanges blocks of days, for the best roster by a list of objectives."""

from collections.abc import Sequence

import numpy as np

from nchange._engine.arrays import Array, Mask
from nchange.roster._program import Assignment, Program
from nchange.roster._solver.tiebreak.score import Score

_BLOCKS = 128  # Tried in one step. With fewer, the interpreter takes most of the time.
_TYPICAL_BLOCK = 7  # In days that differ, where there are too many blocks to try them all.
_KINDS = {"swap": 0.5, "rotate": 0.15, "fill": 0.1, "restore": 0.2, "drop roles": 0.05}
"""How often each kind of step is taken. A swap leaves the cover as it is, and so fails least."""


class Swaps:
    """A walk that takes any step that is no worse, by the first program that it makes differ."""

    def __init__(
        self,
        values: Sequence[Assignment],
        programs: Sequence[Program],
        schedules: Array,
        start: Array | None,
        rng: np.random.Generator,
    ) -> None:
        self.schedules, self.scores = schedules, [Score(program, schedules) for program in programs]
        self._start, self._rng, self._days = start, rng, np.arange(schedules.shape[1])
        self._bare = np.array(
            [values.index(Assignment(shift)) for shift, _ in values], schedules.dtype
        )

    def step(self) -> bool:
        """Whether the roster got better."""
        people, other = self._proposal()
        old = self.schedules[people]
        blocks, improves = self._blocks(np.flatnonzero((old != other).any(axis=0))), False
        for score in self.scores:
            if not len(blocks):
                return False
            rises = score.rises(people, old, other, blocks)
            least = rises.min() if improves else min(0, rises.min())
            blocks, improves = blocks[rises == least], improves or least < 0
        if len(blocks):
            self.change(people, np.where(blocks[self._rng.integers(len(blocks))], other, old))
        return bool(improves)

    def change(self, people: Array, new: Array) -> None:
        """`schedules` is replaced, never changed, so that another thread may read it."""
        schedules = self.schedules.copy()
        schedules[people] = new
        for score in self.scores:
            score.change(people, self.schedules[people], new)
        self.schedules = schedules

    def _proposal(self) -> tuple[Array, Array]:
        """Some people, and other rows from which they might take a block."""
        rng, schedules = self._rng, self.schedules
        kind, people = (
            rng.choice(list(_KINDS), p=list(_KINDS.values())),
            rng.permutation(len(schedules)),
        )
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
        if count * (count + 1) // 2 <= _BLOCKS:
            first, last = np.nonzero(np.tri(count, dtype=bool).T)
        else:
            lengths = rng.geometric(1 / _TYPICAL_BLOCK, _BLOCKS)
            first = rng.integers(1 - lengths, count)
            first, last = np.maximum(first, 0), np.minimum(first + lengths, count) - 1
            first[0], last[0] = 0, count - 1
        blocks: Mask = (days[first, None] <= self._days) & (self._days <= days[last, None])
        return blocks
