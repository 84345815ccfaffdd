"""Forbidden successions."""

from collections.abc import Iterable
from itertools import pairwise
from typing import Any

from nchange._engine.automata.automaton import Automaton
from nchange._errors import InputError
from nchange._rules.arguments import Value, items, sequence
from nchange._rules.base import AutomatonRule, Setting, Values


class Forbid(AutomatonRule):
    """Holds if and only if no listed pair `(a, b)` occurs as neighbours.

    >>> Forbid([("L", "E")]).holds("EL-E"), Forbid([("L", "E")]).holds("ELE")
    (True, False)

    Filtering is exact together with the count. A state is the set of values that may not come next.
    """

    _pairs: frozenset[Values]

    def __init__(self, pairs: Iterable[Iterable[Value]]) -> None:
        found = [sequence(pair, "a forbidden pair") for pair in items(pairs, "the forbidden pairs")]
        for pair in found:
            if len(pair) != 2:
                raise InputError(f"Forbid takes pairs of two values, not {pair!r}")
        self._set(_pairs=frozenset(found))

    def _arguments(self) -> dict[str, Any]:
        return {"pairs": self._pairs}

    def _named(self) -> list[frozenset[Value]]:
        return [frozenset([value]) for pair in self._pairs for value in pair]

    def _holds(self, values: Values, history: Values = ()) -> bool:
        return self._pairs.isdisjoint(pairwise(history[-1:] + values))

    def _describe(self, setting: Setting) -> Automaton:
        successors: dict[Value, set[Value]] = {}
        for a, b in self._pairs:
            successors.setdefault(a, set()).add(b)
        barred_after = [frozenset(successors.get(value, ())) for value in setting.values]

        def step(barred: frozenset[Value], value: int) -> tuple[frozenset[Value], int] | None:
            return None if setting.values[value] in barred else (barred_after[value], 0)

        start = frozenset() if setting.before is None else barred_after[setting.before]
        return self._explore(setting, start, step)
