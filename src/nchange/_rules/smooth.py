"""`smooth`: Global Constraint Catalog."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from nchange._engine.automata.neighbours import Bands, Pairs
from nchange._rules import bulk
from nchange._rules.arguments import Value, whole_number
from nchange._rules.base import PairRule, Setting
from nchange._rules.columns import Landings
from nchange._rules.quick import QuickRule


class Smooth(PairRule, QuickRule):
    """Counts the neighbours, both whole numbers, that differ by more than `tolerance`.

    >>> Smooth(2).count([1, 3, 4, 5, 2])
    1

    Filtering is exact, in O(n·d).
    """

    _tolerance: int

    def __init__(self, tolerance: int) -> None:
        self._set(_tolerance=whole_number(tolerance, "tolerance"))

    def _arguments(self) -> dict[str, Any]:
        return {"tolerance": self._tolerance}

    def _check_values(self, values: Sequence[Value]) -> None:
        for value in () if isinstance(values, range) else values:
            whole_number(value, "a value of Smooth", least=None)

    def _counts(self, a: Value, b: Value) -> Any:
        return (a - b > self._tolerance) | (b - a > self._tolerance)

    def _landings(self, values: Any) -> Iterator[Landings]:
        for steps in bulk.steps(values, whole=True):
            yield Landings(steps.start, steps.places, steps.amounts > self._tolerance)

    def _pairs(self, setting: Setting) -> Pairs:
        values = list(setting.values)
        near_from = [bisect_left(values, value - self._tolerance) for value in values]
        near_to = [bisect_right(values, value + self._tolerance) for value in values]
        return Bands([np.array(near_from, int), np.array(near_to, int)], np.array([1, 0, 1]))
