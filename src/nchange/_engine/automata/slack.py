"""What a counter's open windows must remember: what each still needs, and has room for.

Both are cut to what can still land in the window, and a miss is charged as soon as it is certain.
So "at most k in any w" remembers only the last k that landed, or the last w − k that did not.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Window

_UNBOUNDED = 2**61  # More than can land anywhere, and safe to subtract from.


class Event(NamedTuple):
    """What happens to the windows on one position.

    Attributes:
        reach: For each open window, the most that can land in it after this position.
        closed: How many of them end here. They are the first.
        opened: The slack of each window that starts on the next position.
    """

    reach: tuple[int, ...]
    closed: int
    opened: tuple[tuple[int, ...], ...]
    lands: tuple[bool, ...]
    is_last: bool


class WindowEvents:
    """A counter's windows, position by position.

    A *slack* is an array with a row for each open window: its need, its room, or both.
    """

    def __init__(self, counter: Counter, positions: int) -> None:
        self._counter, self._positions = counter, positions
        automata = [term.automaton for term in counter.terms]
        self._ending = sum(max(0, int(each.final.max())) for each in automata)
        step = sum(int(each.add.max(initial=0)) for each in automata)
        windows = _simplest(counter, positions)
        bounds = [
            (min(least, _UNBOUNDED), most if binds else _UNBOUNDED)
            for start, stop, least, most in windows
            for binds in [most is not None and most < (stop - start) * step + self._ending]
        ]
        both = np.array(bounds, np.int64).reshape(-1, 2)
        self._needs, self._rooms = bool(both[:, 0].any()), bool((both[:, 1] < _UNBOUNDED).any())
        windows = windows if self._needs or self._rooms else ()
        self._bounds = both[: len(windows), [self._needs, self._rooms]]
        self._starts = np.array([window.start for window in windows], np.int64)
        self._stops = np.array([window.stop for window in windows], np.int64)
        self._overlap = bool((self._starts[1:] < self._stops[:-1]).any())
        self.widest = int((self._stops - self._starts).max()) if self._overlap else 1
        self.largest = int(self._bounds.max(initial=0)) + counter.unit

    def first(self) -> Array:
        return self._bounds[: self._starts.searchsorted(0, "right")]

    def events(self) -> Iterator[tuple[Event, int]]:
        """Each event, and on how many positions in a row it happens."""
        terms, last = self._counter.terms, self._positions - 1
        most_in = (
            np.sum([_most_in(term.automaton, self.widest) for term in terms], 0) + self._ending
        )
        firsts = self._changes()
        for position, repeats in zip(firsts.tolist(), np.diff(firsts).tolist(), strict=False):
            low = self._stops.searchsorted(position, "right")
            high, beyond = self._starts.searchsorted([position, position + 1], "right")
            left = self._stops[low:high] - position - 1
            # A lone window has few states anyway, and uncut it has the same ones throughout.
            reach = np.where(left == 0, 0, most_in[left] if self._overlap else _UNBOUNDED)
            opened = tuple(map(tuple, self._bounds[high:beyond].tolist()))
            lands = tuple(term.lands is None or bool(term.lands[position]) for term in terms)
            closed = int(np.count_nonzero(left == 0))
            yield Event(tuple(reach.tolist()), closed, opened, lands, position == last), repeats

    def _changes(self) -> Array:
        """The positions whose event may differ from the one before, and then the end."""
        starts, stops, end = self._starts, self._stops, self._positions
        masks = (term.lands for term in self._counter.terms if term.lands is not None)
        found = [np.array([0, end - 1, end]), *(np.flatnonzero(np.diff(m)) + 1 for m in masks)]
        later = np.flatnonzero(starts > 0)
        if not self._overlap:
            found += [starts - 1, starts, stops - 1, stops]
        elif len(later) and (np.diff(stops) == 1).all() and (np.diff(starts[later]) == 1).all():
            rebounded = later[1:][np.diff(self._bounds[later], axis=0).any(axis=1)]
            rolling_from, rolling_to = max(stops[0], starts[later[0]]), starts[-1]
            found += [np.arange(rolling_from), starts[rebounded] - 1, np.arange(rolling_to, end)]
            found.append(np.array([self.widest, self.widest + 1]))
        else:
            found.append(np.arange(end))
        return np.unique(np.concatenate(found).clip(0, end))

    def advance(self, slacks: Array, amounts: Array, event: Event) -> tuple[Array, Array]:
        """Each slack once its amount has landed, and the units of miss that are then certain."""
        unit, reach = self._counter.unit, np.array(event.reach, np.int64)
        slacks, misses = slacks.astype(np.int64), np.zeros(len(slacks), np.int64)
        if self._needs:
            need = slacks[..., 0] - amounts[:, None]
            short = -(np.minimum(reach - need, 0) // unit)
            slacks[..., 0] = np.maximum(need - short * unit, 0)
            misses += short.any(axis=1) if self._counter.weight is None else short.sum(axis=1)
        if self._rooms:
            room = slacks[..., -1]
            room = np.where(room == _UNBOUNDED, room, room - amounts[:, None])
            over = -(np.minimum(room, 0) // unit)
            slacks[..., -1] = np.minimum(room + over * unit, reach)
            misses += over.sum(axis=1)
        shape = len(slacks), len(event.opened), slacks.shape[2]
        opened = np.broadcast_to(np.array(event.opened, np.int64).reshape(shape[1:]), shape)
        return np.concatenate([slacks[:, event.closed :], opened], axis=1), misses


def _simplest(counter: Counter, positions: int) -> tuple[Window, ...]:
    """Windows that allow the same sequences, with fewer steps that differ.

    A hard window that rolls up to the end goes on rolling. This excludes nothing: where such a
    window is certain to miss, so is the last real one. One that is too wide to roll at all only
    grows, and a cap on the longer window is a cap on the shorter.
    """
    windows = counter.windows
    if len(windows) < 2 or counter.weight is not None:
        return windows
    if windows[-1].start == 0:
        pairs = pairwise(windows)
        return *(a for a, b in pairs if a.least or a.most != b.most), windows[-1]
    start, stop, least, most = windows[-1]
    rolls = windows[-2][:2] == (start - 1, stop - 1) and stop == positions
    if not rolls or any(term.lands is not None for term in counter.terms):
        return windows
    return *windows, *(Window(start + k, stop + k, least, most) for k in range(1, stop - start))


def _most_in(automaton: Automaton, longest: int) -> Array:
    """For each number of steps below `longest`, the most that they add from any state."""
    ahead, most = np.zeros(len(automaton.final), np.int64), np.zeros(longest, np.int64)
    for steps in range(1, longest):
        gains = np.where(automaton.target == NEVER, 0, automaton.add + ahead[automaton.target])
        ahead = gains.max(axis=1, initial=0)
        most[steps] = ahead.max()
    return most
