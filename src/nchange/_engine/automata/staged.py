"""Automata whose table depends on the position, and whose steps add to several counters at once.

A run of positions that are alike shares one table, and so do runs that recur. A limit for each
week therefore has a few tables, however many weeks there are.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import partial
from itertools import count, filterfalse
from typing import NamedTuple, TypeVar

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.graph import Graph

_CHUNK_CELLS = 1_000_000  # Stepped at a time, so that a size limit is met before memory runs out.

Kind = TypeVar("Kind", bound=Hashable)
_States = tuple[bytes, ...]
Moves = tuple[Array, Mask, Array]
"""For each of some states and each value: the next state, whether it is allowed, and its adds."""


class Stage(NamedTuple):
    """For each state and value, the next state or NEVER, and what is added to each counter."""

    target: Array
    adds: Array


class Staged(NamedTuple):
    """Starts in state 0. `final` has, for each last state, what ending there adds, or NEVER."""

    stages: list[Stage]
    stage_at: Array
    final: Array

    @classmethod
    def steady(cls, automaton: Automaton, positions: int, *, counts: bool) -> "Staged":
        stage = Stage(automaton.target, automaton.add[..., None][..., : int(counts)])
        return cls([stage], np.broadcast_to(0, positions), automaton.final)

    def graph(self, *, maximum: bool = False) -> tuple[Graph, Array]:
        """The graph of the first counter, and each edge's adds to all."""
        nodes = max(1, len(self.final), *(len(stage.target) for stage in self.stages))
        limits.TRANSITIONS.check(nodes * len(self.stages), "the product of the rules")
        degrees, columns = np.zeros((len(self.stages), nodes), np.int32), []
        for degree, (target, adds) in zip(degrees, self.stages, strict=True):
            allowed = target != NEVER
            degree[: len(target)] = allowed.sum(axis=1)
            columns.append((target[allowed], np.nonzero(allowed)[1], adds[allowed]))
        target, value, adds = map(np.concatenate, zip(*columns, strict=True))
        final = np.full(nodes, NEVER)
        final[: len(self.final)] = self.final
        offsets = self.stage_at * nodes if len(self.stages) > 1 else self.stage_at[:0]
        arrays = np.append(0, degrees.cumsum()), target, value, adds[:, 0], final
        first, target, value, add, final = (array.astype(np.int32) for array in arrays)
        return Graph(first, target, value, add, final, maximum, offsets.astype(np.int32)), adds


def tabulate(
    start: Array,
    runs: Iterable[tuple[Kind, int]],
    step: Callable[[Kind, Array], Moves],
    finish: Callable[[Array], Array],
    *,
    values: int,
    what: str,
) -> Staged:
    """The states, each a row of ints like `start`, that `step` reaches over runs of positions."""
    explorer = _Explorer(start, values, what)
    state_sets: list[_States] = [(start.tobytes(),)]
    set_numbers = {state_sets[0]: 0}
    known: dict[tuple[Kind, int, int], tuple[int, int]] = {}
    stages, stage_of_run, lengths, entering = list[Stage](), [], [], 0
    for kind, length in runs:
        if (key := (kind, length, entering)) not in known:
            stage, after = explorer.stage(state_sets[entering], partial(step, kind), length)
            known[key] = len(stages), set_numbers.setdefault(after, len(state_sets))
            stages.append(stage)
            state_sets.append(after)
        number, entering = known[key]
        stage_of_run.append(number)
        lengths.append(length)
    final = finish(explorer.rows(state_sets[entering]))
    return Staged(stages, np.repeat(stage_of_run, lengths), final)


class _Explorer:
    def __init__(self, start: Array, values: int, what: str) -> None:
        self._start, self._values, self._what = start, values, what
        self._chunk = 1 + _CHUNK_CELLS // (len(start) * max(values, 1))
        self._explored = 0

    def rows(self, states: Sequence[bytes]) -> Array:
        return np.frombuffer(b"".join(states), self._start.dtype).reshape(-1, len(self._start))

    def stage(
        self, entering: _States, step: Callable[[Array], Moves], length: int
    ) -> tuple[Stage, _States]:
        """The table of a run, and the states after it."""
        if length == 1:  # Put in order, the states are recognised when they come round again.
            numbers: dict[bytes, int] = {}
            (target, adds), _ = self._advance(entering, step, numbers)
            after = tuple(sorted(numbers))
            ranks = np.full(len(after) + 1, NEVER, np.int32)
            ranks[[numbers[state] for state in after]] = np.arange(len(after))
            return Stage(ranks[target], adds), after
        numbers, fresh, pieces = dict(zip(entering, count())), list(entering), []
        for _ in range(length):
            piece, fresh = self._advance(fresh, step, numbers)
            pieces.append(piece)
            if not fresh:
                break
        at_end = np.full((len(fresh), self._values), NEVER, np.int32)
        pieces.append(Stage(at_end, np.zeros((*at_end.shape, piece.adds.shape[2]), np.int32)))
        return _joined(pieces), tuple(numbers)

    def _advance(
        self, states: Sequence[bytes], step: Callable[[Array], Moves], numbers: dict[bytes, int]
    ) -> tuple[Stage, list[bytes]]:
        """The rows of the table for these states, and the states that they add to `numbers`."""
        self._explored += len(states)
        limits.TRANSITIONS.check(self._explored * self._values, self._what)
        limits.MEMORY.check(self._explored * self._start.nbytes, self._what)
        pieces, fresh = [], []
        for low in range(0, max(len(states), 1), self._chunk):
            following, allowed, adds = step(self.rows(states[low : low + self._chunk]))
            found = following.view(f"V{self._start.nbytes}")[..., 0][allowed].tolist()
            unseen = list(filterfalse(numbers.__contains__, dict.fromkeys(found)))
            numbers.update(zip(unseen, count(len(numbers))))
            limits.STATES.check(len(numbers), self._what)
            target = np.full(allowed.shape, NEVER, np.int32)
            target[allowed] = np.fromiter(map(numbers.get, found), np.int32, len(found))
            pieces.append(Stage(target, adds))
            fresh += unseen
        return _joined(pieces), fresh


def _joined(pieces: list[Stage]) -> Stage:
    return pieces[0] if len(pieces) == 1 else Stage(*map(np.concatenate, zip(*pieces, strict=True)))


def product(parts: Sequence[Staged]) -> Staged:
    """What all accept, with the counters of all, and the final amounts of the first."""
    if len(parts) == 1:
        return parts[0]
    positions, values = len(parts[0].stage_at), parts[0].stages[0].target.shape[1]
    changes = [np.flatnonzero(np.diff(part.stage_at)) + 1 for part in parts if len(part.stages) > 1]
    starts = np.unique(np.concatenate([[0], *changes]))
    kinds = zip(*(part.stage_at[starts].tolist() for part in parts), strict=True)

    def step(kind: tuple[int, ...], states: Array) -> Moves:
        stages = [part.stages[stage] for part, stage in zip(parts, kind, strict=True)]
        own = list(zip(stages, states.T, strict=True))
        following = np.stack([stage.target[state] for stage, state in own], axis=2)
        adds = np.concatenate([stage.adds[state] for stage, state in own], axis=2)
        allowed = following[..., 0] != NEVER
        for part in range(1, len(parts)):
            allowed &= following[..., part] != NEVER
        return following.astype(np.int32, copy=False), allowed, adds

    def finish(states: Array) -> Array:
        finals = np.stack([part.final[own] for part, own in zip(parts, states.T, strict=True)])
        return np.where((finals == NEVER).any(axis=0), NEVER, finals[0])

    runs = zip(kinds, np.diff(starts, append=positions).tolist(), strict=True)
    start, what = np.zeros(len(parts), np.int32), "the product of the rules"
    return tabulate(start, runs, step, finish, values=values, what=what)
