"""Pairs of neighbours that pass over idle values, for `Change` and `Changeover`."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import Automaton, check_size
from nchange._errors import InputError
from nchange._rules.arguments import Value, in_order, sequence, value_set
from nchange._rules.base import CountingRule, Setting, Values


class IdleRule(CountingRule):
    """An idle value is in no pair. If the rule carries, the values on either side of it are one.

    To name any missing value as idle, or None, is to name them all. They are all read as None.
    """

    _idle: frozenset[Value]
    _carries: bool

    def _set_idle(self, idle: Iterable[Value], on_idle: str) -> None:
        if on_idle not in ("carry", "reset"):
            raise InputError(f"on_idle must be 'carry' or 'reset', not {on_idle!r}")
        self._set(_idle=value_set(idle, "idle", gaps=True), _carries=on_idle == "carry")

    def _idle_arguments(self) -> dict[str, Any]:
        if not self._idle:
            return {}
        return {"idle": self._idle} if self._carries else {"idle": self._idle, "on_idle": "reset"}

    def _items(self, values: Iterable[Value], what: str) -> Values:
        return sequence(values, what, gaps=None in self._idle)

    def _active(self, values: Sequence[Value]) -> Sequence[Value]:
        return in_order([v for v in values if v not in self._idle]) if self._idle else values

    def _over_pairs(
        self, amount: Callable[[Value, Value], int], values: Values, history: Values
    ) -> list[int]:
        """The amount of each pair, on the later of its positions."""
        amounts, last = [0] * len(values), self._last(history)
        for position, value in enumerate(values):
            if value not in self._idle:
                if last:
                    amounts[position] = amount(last[0], value)
                last = (value,)
            elif not self._carries:
                last = ()
        return amounts

    def _last(self, history: Values) -> Values:
        """The value that the next pair begins with, if there is one."""
        looked_at = history if self._carries else history[-1:]
        return next(((value,) for value in reversed(looked_at) if value not in self._idle), ())

    def _last_active(self, setting: Setting, active: Sequence[Value], amounts: Array) -> Automaton:
        """A state is the last of the active values, or none. `amounts` is over their pairs."""
        size, none = len(setting.values), len(active)
        check_size(none + 1, size, f"the automaton of {type(self).__name__}")
        columns = np.array([setting.index[value] for value in active], int)
        add = np.zeros((none + 1, size), np.int32)
        add[:none, columns] = amounts
        target = np.full(add.shape, np.arange(none + 1)[:, None] if self._carries else none)
        target[:, columns] = np.arange(none)
        last = self._last(setting.history)
        start = active.index(last[0]) if last else none
        resets = not self._carries and none < size
        states = [start, *(state for state in range(none + resets) if state != start)]
        number = np.zeros(none + 1, np.int32)
        number[states] = np.arange(len(states))
        return Automaton(number[target[states]], add[states], np.zeros(len(states), np.int32))
