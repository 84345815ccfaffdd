"""A counting rule for someone who joins during the period, and whose earlier days are unknown."""

from typing import Any

import numpy as np

from nchange._engine.automata.automaton import Automaton
from nchange._rules.base import CountingRule, Setting, Values


class LateStart(CountingRule):
    """Another rule, begun after `wait` days off. Nothing may be made to land on those days."""

    _rule: CountingRule
    _wait: int

    def __init__(self, rule: CountingRule, wait: int) -> None:
        self._set(_rule=rule, _wait=wait)

    def _arguments(self) -> dict[str, Any]:
        return {"rule": self._rule, "wait": self._wait}

    def _most(self, positions: int, history: Values) -> int:
        return self._rule._most(positions, ())

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        return [0] * len(values[: self._wait]) + self._rule._amounts(values[self._wait :])

    def _describe(self, setting: Setting) -> Automaton:
        """A chain of states counts the days down, unless days off leave the rule as it began."""
        inner, wait = self._rule._describe(setting).automaton().minimised(), self._wait
        if None in setting.index and inner.target[0, setting.index[None]] == 0:
            return inner
        chain = np.arange(1, wait + 1, dtype=np.int32)[:, None].repeat(len(setting.values), axis=1)
        return Automaton(
            np.vstack([chain, np.where(inner.target < 0, inner.target, inner.target + wait)]),
            np.vstack([np.zeros_like(chain), inner.add]),
            np.concatenate([np.zeros(wait, np.int32), inner.final]),
        )
