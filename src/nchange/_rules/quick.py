"""The rules that count a long sequence in bulk, and fall back on the plain checker."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any

import numpy as np

from nchange._rules.arguments import Value
from nchange._rules.base import CountingRule
from nchange._rules.columns import Landings, Unusual
from nchange._rules.frames import series
from nchange._rules.frames.categories import order_of

# Beside our own signal, what values raise when they cannot be joined, added or compared.
_UNUSUAL = Unusual, TypeError, ArithmeticError, NotImplementedError
_FIRST_READ = 64  # Positions, in search of the first that is not idle.


class QuickRule(CountingRule):
    """Each pair adds its own amount, so a history adds only that of the pair at the seam."""

    _idle: frozenset[Value] = frozenset()

    @abstractmethod
    def _landings(self, values: Any) -> Iterator[Landings]:
        """What lands on the positions of a sequence with no history. It may raise `Unusual`."""

    def _quick_count(self, values: Iterable[Value], history: Iterable[Value] = ()) -> int | None:
        try:
            return sum(each.total() for each in self._after(values, history))
        except _UNUSUAL:
            return None

    def _quick_where(
        self, values: Iterable[Value], history: Iterable[Value] = ()
    ) -> list[int] | None:
        try:
            found = [each.positions() for each in self._after(values, history)]
        except _UNUSUAL:
            return None
        return np.sort(np.concatenate(found), kind="stable").tolist() if found else []

    def _after(self, values: Any, history: Any) -> Iterator[Landings]:
        values = series.unwrapped(values)
        if type(history) is tuple and not history:
            return self._landings(values)
        if self._needs_order() and order_of([history]) and not order_of([values]):
            raise Unusual
        return chain(self._landings(values), self._seam(values, history))

    def _seam(self, values: Any, history: Any) -> Iterator[Landings]:
        """It lands on the first position that is not idle."""
        rule, length, head = self._following([values, history]), _FIRST_READ, tuple[Value, ...]()
        while self._idle.issuperset(head) and len(head) < len(values):
            head, length = rule._read(series.part(values, slice(length))), 4 * length
        amounts = rule._amounts(head, rule._read_history(history, head))
        first = next((place for place, value in enumerate(head) if value not in self._idle), 0)
        yield Landings(first - 1, None, np.array([amounts[first]], object))
