"""Bounds on any count: over the whole sequence, in rolling windows, or in blocks."""

import copy
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import Any, Self

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._errors import InputError
from nchange._rules.arguments import Value, amount, optional_weight, whole_number
from nchange._rules.base import CountingRule, Setting, SideRule, Values


class Limit(SideRule):
    """Holds if and only if the rule's count is from `at_least` to `at_most` in every window.

    >>> from nchange import Change
    >>> starts = Limit(Change("<"), at_most=1, window=4)
    >>> starts.holds([0, 1, 0, 0, 0, 1]), starts.holds([0, 1, 0, 0, 1, 1])
    (True, False)

    A window counts what lands on its positions. `at_least` holds only in one whose positions are
    all known, and what the history already put over `at_most` is not held against the sequence.

    Args:
        rule: Any counting rule. What it forbids stays forbidden, even with a weight.
        at_most: None is no limit.
        window: Bounds each run of so many positions that ends in the sequence. It reaches back
            into the history.
        period: Bounds each block of so many positions, from the first on.
            With neither, the one window is the sequence.
        weight: Makes the bounds soft: each unit by which a window misses costs this much.
    """

    _rule: CountingRule
    _at_least: int
    _at_most: int | None
    _window: int | None
    _period: int | None

    def __init__(
        self,
        rule: CountingRule,
        at_least: int = 0,
        at_most: int | None = None,
        *,
        window: int | None = None,
        period: int | None = None,
        weight: float | None = None,
    ) -> None:
        if not isinstance(rule, CountingRule):
            raise InputError(f"Limit takes a counting rule, such as Change('!='), not {rule!r}")
        weight = optional_weight(weight, "Limit's weight")
        at_least = (whole_number if weight is None else amount)(at_least, "Limit's at_least")
        at_most = _optional(at_most, "at_most", least=at_least)
        window, period = _optional(window, "window", 1), _optional(period, "period", 1)
        if window and period:
            raise InputError("Limit takes a window or a period, not both: use two limits")
        if (window or period) and rule._why_no_sum:
            name = type(rule).__name__
            raise InputError(f"a Limit on {name} takes no window or period: {rule._why_no_sum}")
        self._set(_rule=rule, _at_least=at_least, _at_most=at_most)
        self._set(_window=window, _period=period, _weight=weight)

    def _arguments(self) -> dict[str, Any]:
        optional = {
            "at_least": self._at_least or None,
            "at_most": self._at_most,
            "window": self._window,
            "period": self._period,
            "weight": self._weight,
        }
        return {"rule": self._rule} | {k: v for k, v in optional.items() if v is not None}

    def _named(self) -> Sequence[frozenset[Value]] | None:
        return self._rule._named()

    def _following(self, columns: Iterable[Any]) -> Self:
        if (rule := self._rule._following(columns)) is self._rule:
            return self
        (limit := copy.copy(self))._set(_rule=rule)
        return limit

    def _read(self, values: Iterable[Value]) -> Values:
        return self._rule._read(values)

    def _windows(self, positions: int, history: Values) -> tuple[Window, ...]:
        """The bounds on what lands in the sequence, with the history's part taken off them."""
        least, most = self._at_least, self._at_most
        if self._window is None:
            length = self._period or positions
            return tuple(
                Window(start, min(stop, positions), least if stop <= positions else 0, most)
                for start in range(0, positions, length)
                for stop in [start + length]
            )
        in_last = [0, *accumulate(reversed(self._rule._amounts_in(history)))]

        def window(start: int, stop: int) -> Window:
            if start >= 0:
                return Window(start, stop, least, most)
            past = in_last[min(-start, len(history))]
            need = max(0, least - past) if -start <= len(history) else 0
            return Window(0, stop, need, None if most is None else max(0, most - past))

        return tuple(window(stop - self._window, stop) for stop in range(1, positions + 1))

    def _misses(self, values: Values, history: Values) -> Iterable[int]:
        if not (self._window or self._period):
            whole = Window(0, len(values), self._at_least, self._at_most)
            return [whole.miss(self._rule._count(values, history))]
        windows = self._windows(len(values), history)
        before = [0, *accumulate(self._rule._amounts(values, history))]
        return (each.miss(before[each.stop] - before[each.start]) for each in windows)

    def _holds(self, values: Values, history: Values = ()) -> bool:
        if not self._rule._allows(values, history):
            return False
        return self._weight is not None or not any(self._misses(values, history))

    def _penalty(self, values: Values, history: Values = ()) -> float:
        return self._weight * sum(self._misses(values, history)) if self._weight else 0

    def _counters(self, setting: Setting) -> list[Counter]:
        rule, positions = self._rule, setting.positions
        rule._most(positions, setting.history)  # It refuses a history that it cannot take.
        if rule._components:
            rule._items(setting.values, f"the values of a Limit on {type(rule).__name__}")
        rule._check_values(setting.values)
        is_capped = self._weight is None or self._at_most is None
        told_apart = max(self._at_least, self._at_most or 0) if is_capped else None
        automaton = rule._describe(replace(setting, most=told_apart)).automaton()
        windows = self._windows(positions, setting.history)
        if automaton.maximum:
            misses = self._misses_of_maximum(automaton, windows[0], setting)
            return [Counter.of_misses(misses, positions, self._weight)]
        return [Counter((Term(automaton),), windows, self._weight)]

    def _misses_of_maximum(
        self, counting: Automaton, bounds: Window, setting: Setting
    ) -> Automaton:
        """A state has the largest amount so far, as far as that still matters."""
        target, add, is_hard = counting.target.tolist(), counting.add.tolist(), self._weight is None

        def step(state: tuple[int, int], value: int) -> tuple[tuple[int, int], int] | None:
            inner, largest = state
            largest = max(largest, add[inner][value])
            if not bounds.miss(largest):
                largest = bounds.least
            elif is_hard and largest < bounds.least:
                largest = 0
            elif is_hard:
                return None
            return None if target[inner][value] == NEVER else ((target[inner][value], largest), 0)

        def finish(state: tuple[int, int]) -> int:
            return min(bounds.miss(state[1]), 1) if is_hard else bounds.miss(state[1])

        return self._explore(setting, (0, 0), step, finish)


def _optional(number: Any, name: str, least: int) -> int | None:
    return None if number is None else whole_number(number, f"Limit's {name}", least)
