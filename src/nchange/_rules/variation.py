"""Total variation: how far a level travels."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from numbers import Number
from typing import Any

import numpy as np

from nchange._engine.automata.automaton import Automaton, check_size
from nchange._errors import InputError
from nchange._rules import bulk
from nchange._rules.arguments import MOST_AMOUNT, Value, amount, whole_number
from nchange._rules.base import Setting, Values
from nchange._rules.columns import Landings
from nchange._rules.quick import QuickRule


class Variation(QuickRule):
    """Counts the sum of `abs(a - b)` over the neighbours `a, b`.

    >>> Variation().count([0, 3, 3, 1])
    5

    `count` and `where` take any finite numbers; the values of a problem are whole numbers.
    Filtering is exact, in O(n·d²·⌈k/64⌉): a state is the last value.
    """

    def __init__(self) -> None:
        """It takes no arguments."""

    def _arguments(self) -> dict[str, Any]:
        return {}

    def _check_values(self, values: Sequence[Value]) -> None:
        for value in () if isinstance(values, range) else values:
            is_real = isinstance(value, Number) and not isinstance(value, complex)
            if not is_real or value in (math.inf, -math.inf):
                raise InputError(f"a value of Variation must be a finite number, not {value!r}")

    def _most(self, positions: int, history: Values) -> int:
        return (positions - (not history)) * MOST_AMOUNT

    def _landings(self, values: Any) -> Iterator[Landings]:
        return bulk.steps(values, whole=False)

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        steps = [abs(a - b) for a, b in pairwise(history[-1:] + values)]
        return [0] * (len(values) - len(steps)) + steps

    def _describe(self, setting: Setting) -> Automaton:
        size = len(setting.values)
        check_size(size + 1, size, "the automaton of Variation")
        levels = [whole_number(v, "a value of Variation", least=None) for v in setting.values]
        lowest = min(levels, default=0)
        amount(max(levels, default=0) - lowest, "the largest step of Variation")
        heights = np.array([level - lowest for level in levels], np.int32)
        steps = np.abs(heights[:, None] - heights)
        first = np.zeros_like(heights) if setting.before is None else steps[setting.before]
        target = np.tile(np.arange(1, size + 1, dtype=np.int32), (size + 1, 1))
        return Automaton(target, np.vstack([first, steps]), np.zeros(size + 1, np.int32))
