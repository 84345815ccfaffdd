"""A counter as a staged automaton.

A state has each term's state and, for each open window, its *room*, which is what may still land
in it, and its *need*, which is what still must. Both are cut to what can make a difference.
"""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automaton import NEVER, Automaton, explore
from nchange._engine.counter import Counter, Term, Window
from nchange._engine.staged import Moves, Staged, tabulate


def enforced(counter: Counter, positions: int, what: str) -> Staged:
    """Accepts where the counter holds. With a weight, it counts the units that windows miss by."""
    if not counter.windows and counter.weight is None:
        return accepting(counter, positions)
    return _Unrolling(counter, positions, what).staged(int(counter.weight is not None))


def amounts(counter: Counter, positions: int) -> Staged:
    """Accepts where the terms do, and counts what lands on each position."""
    return _Unrolling(Counter(counter.terms), positions, "a counter").staged(1)


def accepting(counter: Counter, positions: int) -> Staged:
    """Accepts where the terms do."""
    if len(counter.terms) == 1:
        return Staged.steady(counter.terms[0].automaton, positions, counts=False)
    return _Unrolling(Counter(counter.terms), positions, "a counter").staged(0)


def overlaps(counter: Counter) -> bool:
    return any(first.stop > second.start for first, second in pairwise(counter.windows))


def summed(automaton: Automaton, positions: int) -> Automaton:
    """The same count as a sum: where it is a maximum, each step adds what it raises that by."""
    if not automaton.maximum:
        return automaton
    target, add, final = (array.tolist() for array in (automaton.target, automaton.add, automaton.final))

    def step(state: tuple[int, int], value: int) -> tuple[tuple[int, int], int] | None:
        own, peak = state
        raised = max(peak, add[own][value])
        return None if target[own][value] == NEVER else ((target[own][value], raised), raised - peak)

    values, what = automaton.target.shape[1], "the longest run so far"
    return explore((0, 0), step, lambda s: final[s[0]], values=values, depth=positions, what=what)


class Growth(NamedTuple):
    """How a total can grow: the most in one step, the most at the end, and a divisor of all."""

    step: int
    end: int
    divisor: int

    @classmethod
    def of(cls, *automata: Automaton) -> "Growth":
        adds = [each.add[each.target != NEVER] for each in automata]
        finals = [np.maximum(each.final, 0) for each in automata]
        step, end = (sum(int(each.max(initial=0)) for each in part) for part in (adds, finals))
        return cls(step, end, math.gcd(*(int(np.gcd.reduce(each)) for each in adds + finals)) or 1)

    def reach(self, positions: int) -> int:
        return self.step * positions + self.end

    def bounds(self, window: Window) -> tuple[int, int]:
        """A window's bounds, cut to just past what can land in it."""
        reach = self.reach(window.stop - window.start)
        most = reach + 1 if window.most is None else window.most
        return max(0, min(window.least, reach + 1)), min(most, reach + 1)


class _Kind(NamedTuple):
    """What happens at a position. Windows hold their places in the order that they close."""

    held: int
    opened: tuple[tuple[int, int], ...]
    closed: int
    left: bytes
    """Where windows overlap, the positions that each has after this one."""
    lands: tuple[bool, ...]
    is_last: bool


class _Unrolling:
    def __init__(self, counter: Counter, positions: int, what: str) -> None:
        self._counter, self._positions, self._what = counter, positions, what
        self._terms = [Term(summed(own, positions), lands) for own, lands in counter.terms]
        self._growth = growth = Growth.of(*(term.automaton for term in self._terms))
        self._bounds = bounds = [growth.bounds(window) for window in counter.windows]
        self._runs = [(kind, sum(n for _, n in run)) for kind, run in groupby(self._kinds(), _kind)]
        places = max(kind.held + len(kind.opened) for kind, _ in self._runs)
        reaches = (growth.reach(window.stop - window.start) for window in counter.windows)
        has_room = any(most < reach for (_, most), reach in zip(bounds, reaches, strict=True))
        terms, rooms = len(self._terms), places * has_room
        self._width = terms + rooms + places * any(least for least, _ in bounds)
        self._rooms, self._needs = slice(terms, terms + rooms), slice(terms + rooms, None)
        largest = max((max(pair) for pair in bounds), default=0) + growth.reach(1) + counter.unit
        states = max(len(term.automaton.final) for term in self._terms)
        self._dtype = np.min_scalar_type(-1 - max(largest, states))

    def staged(self, counters: int) -> Staged:
        def step(kind: _Kind, states: Array) -> Moves:
            following, allowed, adds = self._step(kind, states)
            return following, allowed, adds[..., None][..., :counters]

        start, values = np.zeros(self._width, self._dtype), self._terms[0].automaton.add.shape[1]
        return tabulate(start, self._runs, step, self._finish, values=values, what=self._what)

    def _kinds(self) -> Iterator[tuple[_Kind, int]]:
        positions, windows, slides = self._positions, self._counter.windows, overlaps(self._counter)
        starts, stops = (np.array([window[end] for window in windows], np.int64) for end in (0, 1))
        masks = [np.ones(positions, bool) if lands is None else lands for _, lands in self._terms]
        events = [[0, positions - bool(self._growth.end), positions], starts, starts + 1]
        events += [stops - 1, stops, *(np.flatnonzero(np.diff(mask)) + 1 for mask in masks)]
        cuts = np.arange(positions + 1) if slides else np.unique(np.concatenate(events))
        begun = starts.searchsorted(cuts, "right").tolist()
        ended = stops.searchsorted(cuts + 1, "right").tolist()
        lands = zip(*(mask[cuts[:-1]].tolist() for mask in masks), strict=True)
        low = high = 0
        for index, (start, stop) in enumerate(pairwise(cuts.tolist())):
            opened, closed = tuple(self._bounds[high : begun[index]]), ended[index] - low
            left = (stops[low : begun[index]] - stop).tobytes() if slides else b""
            is_last = stop == positions and self._growth.end > 0
            yield _Kind(high - low, opened, closed, left, next(lands), is_last), stop - start
            low, high = ended[index], begun[index]

    def _step(self, kind: _Kind, states: Array) -> Moves:
        shape = len(states), self._terms[0].automaton.add.shape[1]
        following = np.repeat(states[:, None], shape[1], axis=1)
        allowed, amount = np.ones(shape, bool), np.zeros(shape, np.int64)
        for index, (automaton, _) in enumerate(self._terms):
            following[..., index] = target = automaton.target[states[:, index]]
            allowed &= target != NEVER
            if kind.lands[index]:
                amount += automaton.add[states[:, index]]
                amount += np.maximum(automaton.final[target], 0) if kind.is_last else 0
        if not self._counter.windows:
            return following, allowed, amount * (self._counter.weight is None)
        miss = self._land(kind, following, (amount * allowed).astype(self._dtype)[..., None])
        return following, allowed & (miss == 0) if self._counter.weight is None else allowed, miss

    def _land(self, kind: _Kind, states: Array, amount: Array) -> Array:
        """Put an amount in the open windows; give the units of a miss that are now certain."""
        unit, open_now = self._counter.unit, kind.held + len(kind.opened)
        rooms, needs = states[..., self._rooms], states[..., self._needs]
        reach = np.frombuffer(kind.left, np.int64) * self._growth.step + self._growth.end
        reach = np.minimum(reach, np.iinfo(self._dtype).max).astype(self._dtype)
        miss = np.zeros(amount.shape[:2], np.int64)
        if rooms.size:
            room = rooms[..., :open_now]
            room[..., kind.held :] = [most for _, most in kind.opened]
            room -= amount
            owed = np.minimum(room // unit if unit > 1 else room, 0)
            miss -= owed.sum(axis=2)
            room -= owed * unit
            if kind.left:
                np.minimum(room, reach, out=room)
        if needs.size:
            need = needs[..., :open_now]
            need[..., kind.held :] = [least for least, _ in kind.opened]
            np.maximum(need - amount, 0, out=need)
            miss -= (-need[..., : kind.closed] // unit).sum(axis=2)
            if kind.left and self._counter.weight is None:
                miss += (need > reach).any(axis=2)
        for places in (rooms, needs) if kind.closed else ():
            places[..., : -kind.closed] = places[..., kind.closed :]
            places[..., -kind.closed :] = 0
        return miss

    def _finish(self, states: Array) -> Array:
        finals = [term.automaton.final[states[:, index]] for index, term in enumerate(self._terms)]
        return np.where((np.array(finals) == NEVER).any(axis=0), NEVER, 0)


def _kind(run: tuple[_Kind, int]) -> _Kind:
    return run[0]
