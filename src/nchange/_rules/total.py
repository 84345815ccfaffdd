"""A sum of amounts, such as hours."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from nchange._engine.automata.automaton import Automaton
from nchange._rules.amounts import Amounts
from nchange._rules.arguments import Value, sequence
from nchange._rules.base import CountingRule, Setting, Values


class Total(CountingRule):
    """Counts the sum of `amounts[value]`: whole numbers from 0, and 0 for a value left out.

    >>> Total({"E": 8, "N": 10}).count("EE-N")
    26

    It has one state.
    """

    _amount_of: Amounts

    def __init__(self, amounts: Mapping[Value, int]) -> None:
        self._set(_amount_of=Amounts.read(amounts, "Total", _value))

    def _arguments(self) -> dict[str, Any]:
        return {"amounts": self._amount_of}

    def _named(self) -> list[frozenset[Value]]:
        alike: dict[int, set[Value]] = {}
        for value, amount in self._amount_of.items():
            alike.setdefault(amount, set()).add(value)
        return list(map(frozenset, alike.values()))

    def _most(self, positions: int, history: Values) -> int:
        return positions * max(self._amount_of.values(), default=0)

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        return [self._amount_of.get(value, 0) for value in values]

    def _describe(self, setting: Setting) -> Automaton:
        add = np.array([self._amounts(tuple(setting.values))], np.int32)
        return Automaton(np.zeros_like(add), add, np.zeros(1, np.int32))


def _value(key: Any) -> Value:
    return sequence([key], "Total's values")[0]
