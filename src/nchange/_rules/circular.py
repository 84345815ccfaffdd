"""`circular_change`: Global Constraint Catalog."""

from collections.abc import Iterable

from nchange._engine.automata.automaton import Automaton, check_size
from nchange._errors import InputError
from nchange._rules.base import RelationRule, Setting, Values
from nchange._rules.terms import Arithmetic

_Ends = tuple[int, int] | None


class CircularChange(RelationRule):
    """Counts as `Change` does, and also the pair (last, first). A lone value meets itself.

    >>> CircularChange("!=").count([4, 4, 3, 4, 1])
    4

    Filtering is exact, in O(n·d³·⌈k/64⌉): a state is the first value and the last.
    A circle has no history.
    """

    _why_no_sum = "a circle has no first window"

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        return super()._amounts(values, values[-1:])

    def _most(self, positions: int, history: Values) -> int:
        if history:
            raise InputError("CircularChange takes no history: nothing comes before a circle")
        return positions

    def _effort(self, values: int, positions: int) -> int:
        return values**3

    def _compared(self, terms: Values, history: Values, solver: Arithmetic) -> Iterable[Values]:
        return super()._compared(terms, terms[-1:], solver)

    def _describe(self, setting: Setting) -> Automaton:
        size = len(setting.values)
        check_size(size * size, size, "the automaton of CircularChange")
        counted = self._pairs(setting).matrix().tolist()

        def step(ends: _Ends, value: int) -> tuple[_Ends, int]:
            return ((ends[0], value), counted[ends[1]][value]) if ends else ((value, value), 0)

        def close(ends: _Ends) -> int:
            return counted[ends[1]][ends[0]] if ends else 0

        return self._explore(setting, None, step, close)
