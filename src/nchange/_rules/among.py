"""`among`, with bounds in place of a count: Global Constraint Catalog."""

from collections.abc import Iterable
from typing import Any

from nchange._engine.automata.counter import Counter
from nchange._rules.arguments import Value, value_set, whole_number
from nchange._rules.base import Setting, SideRule, Values
from nchange._rules.limit import Limit
from nchange._rules.total import Total


class Among(SideRule):
    """Holds if and only if from `at_least` to `at_most` positions take one of the values.

    The history is not counted. An `at_most` of None is no limit.

    >>> Among({"N"}, 0, 2).holds("NNE-"), Among({"N"}, 0, 2).holds("NN-N")
    (True, False)

    It is short for a `Limit` on a `Total` in which each of the values has the amount 1.
    """

    _values: frozenset[Value]
    _at_least: int
    _at_most: int | None

    def __init__(
        self, values: Iterable[Value], at_least: int = 0, at_most: int | None = None
    ) -> None:
        at_least = whole_number(at_least, "Among's at_least")
        if at_most is not None:
            at_most = whole_number(at_most, "Among's at_most", least=at_least)
        self._set(_values=value_set(values, "Among's values"), _at_least=at_least, _at_most=at_most)

    def _arguments(self) -> dict[str, Any]:
        return {"values": self._values, "at_least": self._at_least, "at_most": self._at_most}

    def _named(self) -> list[frozenset[Value]]:
        return [self._values]

    @property
    def _limit(self) -> Limit:
        return Limit(Total(dict.fromkeys(self._values, 1)), self._at_least, self._at_most)

    def _holds(self, values: Values, history: Values = ()) -> bool:
        return self._limit._holds(values, history)

    def _counters(self, setting: Setting) -> list[Counter]:
        return self._limit._counters(setting)
