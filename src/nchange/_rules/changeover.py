"""Sequence-dependent set-ups."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal

import numpy as np

from nchange._engine.automata.automaton import Automaton, check_size
from nchange._errors import InputError
from nchange._rules.amounts import Amounts
from nchange._rules.arguments import Value, sequence
from nchange._rules.base import Setting, Values
from nchange._rules.idle import IdleRule


class Changeover(IdleRule):
    """Counts the sum of `amounts[a, b]` over the pairs that `Change` would look at.

    >>> Changeover({("a", "b"): 2, ("b", "a"): 7}, idle={"-"}).count("a--bba")
    9

    A state is the last value that is not idle.

    Args:
        amounts: Whole numbers from 0, and 0 for a pair left out.
        idle: Values that are in no pair, whatever `amounts` says of them.
        on_idle: With "carry", the values on either side of an idle run are a pair.
            With "reset", they are not.
    """

    _amount_of: Amounts

    def __init__(
        self,
        amounts: Mapping[tuple[Value, Value], int],
        *,
        idle: Iterable[Value] = (),
        on_idle: Literal["carry", "reset"] = "carry",
    ) -> None:
        self._set(_amount_of=Amounts.read(amounts, "Changeover", _pair))
        self._set_idle(idle, on_idle)

    def _arguments(self) -> dict[str, Any]:
        return {"amounts": self._amount_of} | self._idle_arguments()

    def _named(self) -> list[frozenset[Value]]:
        values = dict.fromkeys(value for pair in self._amount_of for value in pair)
        return [self._idle, *(frozenset([value]) for value in values)]

    def _most(self, positions: int, history: Values) -> int:
        return (positions - (not history)) * max(self._amount_of.values(), default=0)

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        return self._over_pairs(lambda a, b: self._amount_of.get((a, b), 0), values, history)

    def _describe(self, setting: Setting) -> Automaton:
        active = self._active(setting.values)
        check_size(len(active), len(active), "the automaton of Changeover")
        rank = {value: rank for rank, value in enumerate(active)}
        amounts = np.zeros((len(active), len(active)), np.int32)
        for (a, b), amount in self._amount_of.items():
            if a in rank and b in rank:
                amounts[rank[a], rank[b]] = amount
        return self._last_active(setting, active, amounts)


def _pair(key: Any) -> Values:
    if not isinstance(key, tuple) or len(key) != 2:
        raise InputError(f"Changeover takes amounts for pairs (a, b), not for {key!r}")
    return sequence(key, f"Changeover's pair {key!r}")
