"""Occurrences of a short run of values."""

from collections.abc import Iterable, Sequence
from typing import Any

from nchange._engine.automata.automaton import Automaton
from nchange._errors import InputError
from nchange._rules.arguments import Value, in_sequence, value_set
from nchange._rules.base import CountingRule, Setting, Values


class Matches(CountingRule):
    """Counts the places where consecutive values lie in these sets.

    Matches may overlap, and may begin in the history. Each lands on its last position.

    >>> Matches(["N", "-", "EL"]).where("N-EN--LN-L")
    [2, 9]

    A state is the set of matches under way, as in the shift-and search of Baeza-Yates and Gonnet.

    Args:
        steps: For each position of a match, its values. As in a domain, a string is its letters.
    """

    _steps: tuple[frozenset[Value], ...]
    _words: frozenset[str]

    def __init__(self, steps: Iterable[Iterable[Value] | str | int]) -> None:
        given = in_sequence(steps, "Matches' steps")
        if not given:
            raise InputError("Matches needs at least one step")
        sets = tuple(
            value_set(list(step) if isinstance(step, str) else step, f"Matches, step {number}")
            for number, step in enumerate(given)
        )
        words = frozenset(step for step in given if isinstance(step, str) and len(step) != 1)
        self._set(_steps=sets, _words=words)

    def _arguments(self) -> dict[str, Any]:
        return {"steps": self._steps}

    def _named(self) -> list[frozenset[Value]]:
        return list(self._steps)

    def _check_values(self, values: Sequence[Value]) -> None:
        if (
            self._words
            and (word := min(self._words.intersection(values), default=None)) is not None
        ):
            raise InputError(
                f"Matches reads the step {word!r} as its letters: write [{word!r}] for one label"
            )

    def _most(self, positions: int, history: Values) -> int:
        return max(0, min(positions, len(history) + positions + 1 - len(self._steps)))

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        whole, length = history + values, len(self._steps)

        def ends_at(stop: int) -> bool:
            places = zip(whole[stop - length : stop], self._steps, strict=True)
            return stop >= length and all(value in step for value, step in places)

        return [int(ends_at(stop)) for stop in range(len(history) + 1, len(whole) + 1)]

    def _describe(self, setting: Setting) -> Automaton:
        last = len(self._steps) - 1
        fits = [
            sum(1 << number for number, step in enumerate(self._steps) if value in step)
            for value in setting.values
        ]

        def step(under_way: int, value: int) -> tuple[int, int]:
            matched = (under_way << 1 | 1) & fits[value]
            return matched & ~(1 << last), matched >> last

        start = 0
        for value in setting.history:
            start, _ = step(start, setting.index[value])
        return self._explore(setting, start, step)
