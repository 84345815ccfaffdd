"""A counter: what some automata add along a sequence, bounded or priced in windows of positions."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from nchange._engine.arrays import Mask
from nchange._engine.automata.automaton import NEVER, Automaton


class Term(NamedTuple):
    """What an automaton adds on the positions in `lands`, or on all if that is None.

    Its final amount lands on the last position. What it forbids is forbidden everywhere.
    """

    automaton: Automaton
    lands: Mask | None = None


class Window(NamedTuple):
    """Bounds on what lands on the positions from `start` to before `stop`, net of any history."""

    start: int
    stop: int
    least: int = 0
    most: int | None = None

    def miss(self, total: int) -> int:
        """How far a total lies outside the bounds."""
        return max(0, self.least - total, 0 if self.most is None else total - self.most)


@dataclass(frozen=True, eq=False)
class Counter:
    """Holds if and only if every term accepts and, unless it has a weight, no window misses.

    With no windows, it is a plain automaton. Windows may overlap, but none is empty, and neither
    their starts nor their stops ever fall. No term's automaton keeps a maximum.

    Attributes:
        weight: What each `unit` of a window's miss costs, a part of one counted as a whole.
    """

    terms: tuple[Term, ...]
    windows: tuple[Window, ...] = ()
    weight: float | None = None
    unit: int = 1

    @classmethod
    def of_misses(cls, automaton: Automaton, positions: int, weight: float | None) -> "Counter":
        """From an automaton that adds its misses: it forbids them, or each costs the weight."""
        if weight is not None:
            return cls((Term(automaton),), (Window(0, positions, 0, 0),), weight)
        target = np.where(automaton.add > 0, NEVER, automaton.target)
        final = np.where(automaton.final > 0, NEVER, automaton.final)
        return cls((Term(Automaton(target, np.zeros_like(target), final)),))
