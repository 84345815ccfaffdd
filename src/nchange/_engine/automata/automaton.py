"""Deterministic automata whose transitions may add to a counter, and their products.

These are the counter automata of Beldiceanu, Carlsson and Petit (2004), in which a counter is only
added to, and never guards a transition.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array

NEVER = -1
"""In place of a target, or of an amount to add: this step is not allowed."""

State = TypeVar("State", bound=Hashable)


@dataclass(frozen=True, eq=False)
class Automaton:
    """Starts in state 0 with the counter at 0.

    Attributes:
        target: For each state and value, the next state, or NEVER.
        add: For each state and value, what the step adds to the counter.
        final: For each state, what ending there adds, or NEVER.
        maximum: The counter keeps the largest amount that it was given, not their sum.
    """

    target: Array
    add: Array
    final: Array
    maximum: bool = False

    @property
    def is_memoryless(self) -> bool:
        """It has one state, allows every value and adds nothing at the end: a plain sum."""
        return len(self.final) == 1 and not (self.final.any() or self.target.any())

    def automaton(self) -> "Automaton":
        return self

    def reading(self, values: Sequence[int]) -> "Automaton":
        """The automaton whose value i is this one's `values[i]`."""
        return replace(self, target=self.target[:, list(values)], add=self.add[:, list(values)])

    def minimised(self) -> "Automaton":
        """Merge the states that no continuation tells apart (Moore, 1956)."""
        add = np.where(self.target == NEVER, 0, self.add)
        group, members = number_rows(np.column_stack([self.final, add]))
        while True:
            target = np.where(self.target == NEVER, NEVER, group[self.target]).astype(np.int32)
            finer, finer_members = number_rows(np.column_stack([group, target]))
            if len(finer_members) == len(members):
                return Automaton(target[members], add[members], self.final[members], self.maximum)
            group, members = finer, finer_members


def number_rows(rows: Array) -> tuple[Array, Array]:
    """Number the distinct rows in order of appearance; also give the first of each."""
    padded = np.column_stack([rows, np.zeros(len(rows), rows.dtype)])  # A row may be empty.
    whole_rows = np.ascontiguousarray(padded).view(f"V{padded.shape[1] * padded.itemsize}")
    _, firsts, group = np.unique(whole_rows[:, 0], return_index=True, return_inverse=True)
    return firsts.argsort().argsort()[group].astype(np.int32), np.sort(firsts)


def check_size(states: int, values: int, what: str) -> None:
    limits.STATES.check(states, what)
    limits.TRANSITIONS.check(states * values, what)


def explore(
    start: State,
    step: Callable[[State, int], tuple[State, int] | None],
    finish: Callable[[State], int] = lambda state: 0,
    *,
    values: int,
    depth: int,
    what: str,
) -> Automaton:
    """Tabulate the states that `step` reaches within `depth` values.

    `step(state, value)` gives the next state and what it adds, or None where it is not allowed.
    `finish(state)` gives what ending there adds, or NEVER.
    """
    numbers = {start: 0}
    queue = [(start, 0)]
    rows = []
    for state, distance in queue:
        target, add = [NEVER] * values, [0] * values
        for value in range(values if distance < depth else 0):
            if (move := step(state, value)) is not None:
                following, add[value] = move
                target[value] = numbers.setdefault(following, len(numbers))
                if target[value] == len(queue):
                    queue.append((following, distance + 1))
        check_size(len(queue), values, what)
        rows.append(np.array((target, add), np.int32))
    targets, adds = np.stack(rows, axis=1)
    return Automaton(targets, adds, np.array([finish(state) for state in numbers], np.int32))


def product(counting: Automaton, side: Automaton, depth: int) -> Automaton:
    """What both accept within `depth` values, with the counter of the first."""
    values, stride = counting.target.shape[1], len(side.final)
    numbers = {0: 0}  # The pair of states (a, b) has the key a * stride + b.
    fresh = [0]
    rows = []
    for _ in range(depth):
        ours, theirs = np.divmod(fresh, stride)
        ours, theirs = counting.target[ours].astype(np.int64), side.target[theirs]
        allowed = (ours != NEVER) & (theirs != NEVER)
        keys, which = np.unique((ours * stride + theirs)[allowed], return_inverse=True)
        fresh = [key for key in keys.tolist() if key not in numbers]
        check_size(len(numbers) + len(fresh), values, "the product of the rules")
        numbers.update({key: number for number, key in enumerate(fresh, len(numbers))})
        rows.append(np.full(allowed.shape, NEVER, np.int32))
        rows[-1][allowed] = np.array([numbers[key] for key in keys.tolist()], np.int32)[which]
        if not fresh:
            break
    rows.append(np.full((len(fresh), values), NEVER, np.int32))
    ours, theirs = np.divmod(list(numbers), stride)
    final = np.where(side.final[theirs] == NEVER, NEVER, counting.final[ours]).astype(np.int32)
    return replace(counting, target=np.concatenate(rows), add=counting.add[ours], final=final)
