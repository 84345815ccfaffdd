"""`longest_change`: Global Constraint Catalog."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from nchange._engine.automata.automaton import Automaton, check_size
from nchange._rules.base import RelationRule, Setting, Values
from nchange._rules.terms import Arithmetic

_Run = tuple[int | None, int]


class LongestChange(RelationRule):
    """The most values in a run on whose pairs the relation always holds; 0 if it holds on none.

    A run that goes on from the history is measured with its part in the history.

    >>> LongestChange("!=").count([8, 8, 3, 4, 1, 1, 5, 5, 2])
    4

    Filtering is exact, in O(n·d²·k·⌈k/64⌉): a state is the last value and its run's length, and
    the counter keeps the largest length that it is given.
    """

    _why_no_sum = "its count is the longest run, not a sum"

    def _count(self, values: Values, history: Values = ()) -> int:
        longest, run = 0, 1
        changes = set(self._changes(history + values))
        for position in range(1, len(history) + len(values)):
            run = run + 1 if position in changes else 1
            if run > 1 and position >= len(history):
                longest = max(longest, run)
        return longest

    def _most(self, positions: int, history: Values) -> int:
        return positions + len(history)

    def _effort(self, values: int, positions: int) -> int:
        return values**2 * positions

    def _compared(self, terms: Values, history: Values, solver: Arithmetic) -> Iterable[Values]:
        return pairwise(history + terms)

    def _total(self, counted: Sequence[Any], history: Values, solver: Arithmetic) -> Any:
        pairs_in_run, sizes = 0, []
        for truth in counted:
            pairs_in_run = solver.choose(truth, pairs_in_run + 1, 0)
            sizes.append(pairs_in_run + solver.total([truth]))
        return solver.maximum([0, *sizes[len(history[1:]) :]])

    def _describe(self, setting: Setting) -> Automaton:
        size, most = len(setting.values), self._most(setting.positions, setting.history)
        cap = most if setting.most is None else max(2, setting.most + 1)
        if size > 1:
            check_size(size * min(cap, setting.positions), size, "the automaton of LongestChange")
        counted = self._pairs(setting).matrix().tolist()

        def step(state: _Run, value: int) -> tuple[_Run, int]:
            last, run = state
            if last is None or not counted[last][value]:
                return (value, 1), 0
            run = min(run + 1, cap)
            return (value, run), run

        start: _Run = None, 0
        for value in setting.history:
            start, _ = step(start, setting.index[value])
        return replace(self._explore(setting, start, step), maximum=True)
