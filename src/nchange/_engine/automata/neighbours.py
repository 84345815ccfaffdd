"""The automata whose only state is the last value, kept in forms that show their structure.

A `Pairs` says what each pair (a, b) adds to the counter: 0, 1 or NEVER.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton, check_size


class Pairs(ABC):
    size: int

    @abstractmethod
    def rows(self, firsts: Array) -> Array:
        """For each of these first values, what it adds with each second value, as int8."""

    @abstractmethod
    def allows_all(self) -> bool:
        """Whether no pair is NEVER."""

    def matrix(self) -> Array:
        check_size(self.size, self.size, "the table of all pairs of values")
        return self.rows(np.arange(self.size))


class Matrix(Pairs):
    """Any relation, written out."""

    def __init__(self, adds: Array) -> None:
        self.size = len(adds)
        self.adds = adds.astype(np.int8)

    def rows(self, firsts: Array) -> Array:
        return self.adds[firsts]

    def allows_all(self) -> bool:
        return bool((self.adds != NEVER).all())


class Bands(Pairs):
    """For each first value a, the second values fall into a few bands that each add one amount.

    With the values laid out as in `order`, band k of a runs from `cuts[a, k]` up to
    `cuts[a, k + 1]` and adds `adds[a, k]`.
    """

    def __init__(self, inner_cuts: list[Array], adds: Array, order: Array | None = None) -> None:
        self.size = size = len(inner_cuts[0])
        self.cuts = np.column_stack([np.zeros(size, int), *inner_cuts, np.full(size, size)])
        self.adds = np.broadcast_to(adds, (size, len(inner_cuts) + 1)).astype(np.int8)
        self.order = np.arange(size) if order is None else order

    def rows(self, firsts: Array) -> Array:
        laid_out = np.repeat(self.adds[firsts].ravel(), np.diff(self.cuts[firsts]).ravel())
        return laid_out.reshape(len(firsts), self.size).take(np.argsort(self.order), axis=1)

    def allows_all(self) -> bool:
        return bool((self.adds != NEVER).all())


class Comparison(Pairs):
    """A pair adds `adds[0]`, `adds[1]` or `adds[2]` as the value falls, stays or rises."""

    def __init__(self, size: int, adds: tuple[int, ...]) -> None:
        self.size = size
        self.adds = adds

    def bands(self) -> Bands:
        values = np.arange(self.size)
        return Bands([values, values + 1], np.array(self.adds))

    def rows(self, firsts: Array) -> Array:
        return self.bands().rows(firsts)

    def allows_all(self) -> bool:
        return NEVER not in self.adds


@dataclass(eq=False, slots=True)
class Neighbours:
    """Counts over the pairs of neighbours. State 0 is the start, and v + 1 follows the value v.

    Attributes:
        before: The value that came just before the first position, if any.
        base: What the count is with no pair counted.
        gapless: The counts that reach a cell are known to form an interval.
    """

    pairs: Pairs
    before: int | None = None
    base: int = 0
    gapless: bool = False

    def entry(self) -> Array:
        """What each value adds in the first position."""
        if self.before is None:
            return np.full(self.pairs.size, self.base, np.int32)
        seam = self.pairs.rows(np.array([self.before]))[0].astype(np.int32)
        return np.where(seam == NEVER, NEVER, seam + self.base)

    def automaton(self) -> Automaton:
        size = self.pairs.size
        add = np.vstack([self.entry(), self.pairs.matrix()])
        target = np.where(add == NEVER, NEVER, np.arange(1, size + 1, dtype=np.int32))
        return Automaton(target, np.maximum(add, 0), np.zeros(size + 1, np.int32))


Description = Automaton | Neighbours
"""What a counting rule hands to the engine."""
