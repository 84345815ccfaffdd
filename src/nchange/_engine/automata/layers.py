"""A counter as an automaton whose steps differ by position: it forbids a miss, or adds it."""

import math
from typing import NamedTuple

import numpy as np

from nchange._engine import limits
from nchange._engine.arrays import Array, Mask
from nchange._engine.automata.automaton import NEVER, check_size
from nchange._engine.automata.counter import Counter
from nchange._engine.automata.slack import Event, WindowEvents
from nchange._errors import InputError

# Reaching either limit takes about a second, so a window that is too wide is refused at once.
_SLACKS_AT_ONCE = limits.SizeLimit(10_000_000, "sums (states × open windows)")
_SLACKS_IN_ALL = limits.SizeLimit(150_000_000, "sums (states × open windows)")


class Step(NamedTuple):
    """For each state of a position and each value: the next position's state, and the misses."""

    target: Array
    add: Array


class Layers(NamedTuple):
    """Position i takes `steps[at[i]]`. The first has the state 0, and the last step ends in it."""

    steps: list[Step]
    at: Array


def layers_of(counter: Counter, positions: int, what: str) -> Layers:
    """Positions that look alike share a step. Misses are in units; a hard counter adds none."""
    try:
        return _Unroller(counter, positions, what).layers()
    except InputError as error:
        if not counter.windows:
            raise
        raise InputError(f"{error}. In nchange.solvers, the same limit is linear in size") from None


class _Unroller:
    """A state's *key* numbers its slack and the state of each term together, or is NEVER."""

    def __init__(self, counter: Counter, positions: int, what: str) -> None:
        self._counter, self._what = counter, what
        self._windows = WindowEvents(counter, positions)
        self._sizes = [len(term.automaton.final) for term in counter.terms]
        self._stride = math.prod(self._sizes)
        self._values = counter.terms[0].automaton.target.shape[1]
        limits.TRANSITIONS.check(self._stride, what)
        _SLACKS_IN_ALL.check(self._windows.widest**2, what)
        self._dtype = np.min_scalar_type(self._windows.largest)
        self._slacks: list[bytes] = []
        self._numbers: dict[bytes, int] = {}
        self._sums = 0

    def layers(self) -> Layers:
        keys = self._numbered(self._windows.first()[None]) * self._stride
        known: dict[tuple[bytes, Event, int], tuple[int, Array]] = {}
        steps: list[Step] = []
        taken, transitions = [], 0
        for event, repeats in self._windows.events():
            if (situation := (keys.tobytes(), event, repeats)) not in known:
                step, after = (
                    self._once(keys, event) if repeats == 1 else self._repeat(keys, event, repeats)
                )
                transitions += step.target.size
                limits.TRANSITIONS.check(transitions, self._what)
                known[situation] = len(steps), after
                steps.append(step)
            number, keys = known[situation]
            taken.append((number, repeats))
        numbers, lengths = np.array(taken, np.int32).T
        return Layers(steps, np.repeat(numbers, lengths))

    def _once(self, keys: Array, event: Event) -> tuple[Step, Array]:
        following, add = self._moves(keys, event)
        after = np.unique(following[following != NEVER])
        if not len(after):  # Nothing goes on, so a state that cannot be entered stands in.
            after = np.array([NEVER])
        check_size(len(after), self._values, self._what)
        target = np.where(following == NEVER, NEVER, after.searchsorted(following))
        return Step(target.astype(np.int32), add), after

    def _repeat(self, keys: Array, event: Event, repeats: int) -> tuple[Step, Array]:
        """One step for all these positions, over every state that they can reach."""
        fresh = keys.tolist()
        order, numbers = list(fresh), {key: number for number, key in enumerate(fresh)}
        targets, adds = [], []
        for _ in range(repeats):
            following, add = self._moves(np.array(fresh), event)
            allowed = following != NEVER
            reached, which = np.unique(following[allowed], return_inverse=True)
            fresh = [key for key in reached.tolist() if key not in numbers]
            check_size(len(order) + len(fresh), self._values, self._what)
            numbers.update({key: number for number, key in enumerate(fresh, len(order))})
            order += fresh
            following[allowed] = np.array([numbers[key] for key in reached.tolist()], int)[which]
            targets.append(following)
            adds.append(add)
            if not fresh:
                break
        unused = np.zeros((len(fresh), self._values), np.int64)
        target = np.concatenate([*targets, unused + NEVER]).astype(np.int32)
        after = np.array(order)
        if repeats <= self._windows.widest:  # The first windows have states that later ones lack.
            after[~_reached(target, len(keys), repeats)] = NEVER
        return Step(target, np.concatenate([*adds, unused])), after

    def _moves(self, keys: Array, event: Event) -> tuple[Array, Array]:
        """For each key and value, the next key or NEVER, and the misses."""
        slack, states = np.divmod(keys, self._stride)
        following, amounts = self._term_moves(states, event)
        allowed = (following != NEVER) & (keys != NEVER)[:, None]
        add = np.zeros_like(following)
        if allowed.any():
            slack = np.broadcast_to(slack[:, None], allowed.shape)[allowed]
            slack, add[allowed] = self._slack_moves(slack, amounts[allowed], event)
            following[allowed] = 0 if event.is_last else slack * self._stride + following[allowed]
        if self._counter.weight is None:
            allowed, add = allowed & (add == 0), np.zeros_like(add)
        return np.where(allowed, following, NEVER), add

    def _term_moves(self, states: Array, event: Event) -> tuple[Array, Array]:
        following, amounts = np.zeros((2, len(states), self._values), np.int64)
        allowed = np.ones(following.shape, bool)
        parts = zip(self._counter.terms, np.unravel_index(states, self._sizes), strict=True)
        for ((automaton, _), state), lands in zip(parts, event.lands, strict=True):
            target = automaton.target[state]
            ending = automaton.final[target].astype(np.int64) if event.is_last else 0
            allowed &= (target != NEVER) & (ending != NEVER)
            following = following * len(automaton.final) + target
            if lands:
                amounts += automaton.add[state]
                amounts += ending
        return np.where(allowed, following, NEVER), amounts

    def _slack_moves(self, slack: Array, amounts: Array, event: Event) -> tuple[Array, Array]:
        """Many values add the same amount, so each distinct pair is worked out once."""
        distinct, amount = np.unique(amounts, return_inverse=True)
        pairs, which = np.unique(slack * len(distinct) + amount, return_inverse=True)
        slack, amount = np.divmod(pairs, len(distinct))
        shape = len(pairs), len(event.reach), self._windows.first().shape[1]
        self._sums += math.prod(shape)
        _SLACKS_AT_ONCE.check(math.prod(shape), self._what)
        _SLACKS_IN_ALL.check(self._sums, self._what)
        stored = b"".join([self._slacks[number] for number in slack.tolist()])
        slacks = np.frombuffer(stored, self._dtype).reshape(shape)
        slacks, misses = self._windows.advance(slacks, distinct[amount], event)
        return self._numbered(slacks)[which], misses[which]

    def _numbered(self, slacks: Array) -> Array:
        numbers = []
        for slack in map(np.ndarray.tobytes, slacks.astype(self._dtype)):
            numbers.append(self._numbers.setdefault(slack, len(self._slacks)))
            if numbers[-1] == len(self._slacks):
                self._slacks.append(slack)
        return np.array(numbers, np.int64)


def _reached(target: Array, starts: int, steps: int) -> Mask:
    """The states that so many steps lead to from the first few."""
    reached = np.arange(len(target)) < starts
    for _ in range(steps):
        following = target[reached]
        reached = np.zeros_like(reached)
        reached[following[following != NEVER]] = True
    return reached
