"""How large a counter's totals can become."""

import math
from typing import NamedTuple

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Window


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

    @classmethod
    def of_counter(cls, counter: Counter) -> "Growth":
        return cls.of(*(term.automaton for term in counter.terms))

    def reach(self, positions: int) -> int:
        return self.step * positions + self.end

    def bounds(self, window: Window) -> tuple[int, int]:
        """A window's bounds, cut to just past what can land in it."""
        reach = self.reach(window.stop - window.start)
        most = reach + 1 if window.most is None else window.most
        return max(0, min(window.least, reach + 1)), min(most, reach + 1)
