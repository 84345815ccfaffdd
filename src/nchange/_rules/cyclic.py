"""`cyclic_change` and `cyclic_change_joker`: Global Constraint Catalog."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import Any

import numpy as np

from nchange._engine.automata.neighbours import Bands, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import Value, whole_number
from nchange._rules.base import PairRule, Setting
from nchange._rules.relation import Predicate, Relation


class _Cyclic(PairRule):
    _length: int
    _relation: Relation

    def __init__(self, cycle_length: int, ctr: str | Predicate) -> None:
        length = whole_number(cycle_length, "cycle_length", least=1)
        self._set(_length=length, _relation=Relation.of(ctr))

    def _arguments(self) -> dict[str, Any]:
        return {"cycle_length": self._length, "ctr": self._relation}

    def _check_values(self, values: Sequence[Value]) -> None:
        what = f"a value of {type(self).__name__}"
        for value in values:
            whole_number(value, what)

    def _counts(self, a: Value, b: Value) -> Any:
        in_cycle = (a < self._length) & (b < self._length)
        return in_cycle is not False and in_cycle & self._relation((a + 1) % self._length, b)

    def _pairs(self, setting: Setting) -> Pairs:
        values, size = setting.values, len(setting.values)
        if not self._relation.symbol:
            return Relation.of(self._counts).pairs(values)
        first_joker = bisect_left(values, self._length)
        expected = [(value + 1) % self._length for value in values]
        cuts = [
            np.array([search(values, value) for value in expected], int)
            for search in (bisect_left, bisect_right)
        ]
        adds = np.zeros((size, 4), int)
        adds[:first_joker, :3] = self._relation.on_fall_stay_rise
        return Bands([*cuts, np.full(size, first_joker)], adds)


class CyclicChange(_Cyclic):
    """Counts the neighbours `a, b` on which `(a + 1) % cycle_length ctr b` holds.

    The values lie in `range(cycle_length)`. With `!=`, this counts the breaks in a rotation.

    >>> CyclicChange(4, "!=").count([3, 0, 2, 3, 1])
    2

    Filtering is exact, in O(n·d) for the six relations.
    """

    def _check_values(self, values: Sequence[Value]) -> None:
        super()._check_values(values)
        if values and values[-1] >= self._length:
            raise InputError(
                f"the value {values[-1]} is outside the cycle 0..{self._length - 1}; "
                "CyclicChangeJoker allows such values"
            )


class CyclicChangeJoker(_Cyclic):
    """Counts as `CyclicChange` does, but never a pair with a value of `cycle_length` or more.

    >>> CyclicChangeJoker(4, "!=").count([3, 0, 2, 4, 4, 4, 3, 1, 4])
    2

    Filtering is exact, in O(n·d) for the six relations.
    """
