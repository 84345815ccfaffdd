"""`pattern`: Global Constraint Catalog."""

from collections.abc import Iterable
from itertools import groupby, pairwise
from typing import Any

from nchange._engine.automata.automaton import Automaton
from nchange._errors import InputError
from nchange._rules.arguments import Value, items, sequence
from nchange._rules.base import AutomatonRule, Setting, Values

_UNLISTED = object()


class Pattern(AutomatonRule):
    """Holds if and only if the values of every k runs in a row form a listed pattern.

    >>> Pattern([(1, 2, 1), (1, 2, 3), (2, 1, 3)]).holds([1, 1, 2, 2, 2, 1, 3, 3])
    True

    Filtering is exact together with the count. A state is the values of the last k − 1 runs.

    Args:
        patterns: One or more sequences of one length k > 1, none with two equal neighbours.
    """

    _sees_repeats = True
    _patterns: frozenset[Values]
    _length: int

    def __init__(self, patterns: Iterable[Iterable[Value]]) -> None:
        found = [sequence(pattern, "a pattern") for pattern in items(patterns, "the patterns")]
        if not found:
            raise InputError("Pattern needs at least one pattern")
        for pattern in found:
            if len(pattern) < 2:
                raise InputError(f"the pattern {pattern!r} needs two or more values")
            if len(pattern) != len(found[0]):
                raise InputError(f"the patterns {found[0]!r} and {pattern!r} differ in length")
            if any(a == b for a, b in pairwise(pattern)):
                raise InputError(f"the pattern {pattern!r} has two equal neighbours")
        self._set(_patterns=frozenset(found), _length=len(found[0]))

    def _arguments(self) -> dict[str, Any]:
        return {"patterns": self._patterns}

    def _named(self) -> list[frozenset[Value]]:
        return [frozenset([value]) for pattern in self._patterns for value in pattern]

    def _holds(self, values: Values, history: Values = ()) -> bool:
        runs = _runs(history + values)
        ends = range(max(self._length, len(_runs(history)) + 1), len(runs) + 1)
        return all(runs[end - self._length : end] in self._patterns for end in ends)

    def _describe(self, setting: Setting) -> Automaton:
        prefixes = {pattern[:end] for pattern in self._patterns for end in range(self._length)}

        def remembered(runs: Values) -> Values:
            """Of runs that begin no pattern, only their number and the last value matter."""
            runs = runs[1 - self._length :]
            return runs if runs in prefixes else (_UNLISTED,) * (len(runs) - 1) + runs[-1:]

        def step(runs: Values, index: int) -> tuple[Values, int] | None:
            value = setting.values[index]
            if runs[-1:] == (value,):
                return runs, 0
            runs = (*runs, value)
            if len(runs) == self._length and runs not in self._patterns:
                return None
            return remembered(runs), 0

        return self._explore(setting, remembered(_runs(setting.history)), step)


def _runs(values: Values) -> Values:
    return tuple(value for value, _ in groupby(values))
