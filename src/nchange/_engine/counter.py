"""A counter: what some automata add along a sequence, bounded or priced in windows of positions."""

from dataclasses import dataclass
from typing import NamedTuple

from nchange._engine.arrays import Mask
from nchange._engine.automaton import Automaton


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


@dataclass(frozen=True, eq=False)
class Counter:
    """Holds if and only if every term accepts and, unless it has a weight, no window misses.

    With no windows, it is a plain automaton. Windows may overlap, and come in order of `stop`.

    Attributes:
        weight: What each `unit` of a window's miss costs, a part of one counted as a whole.
    """

    terms: tuple[Term, ...]
    windows: tuple[Window, ...] = ()
    weight: float | None = None
    unit: int = 1
