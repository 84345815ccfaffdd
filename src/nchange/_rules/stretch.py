"""`stretch_path`: Global Constraint Catalog, with sets of values and open ends."""

from collections.abc import Iterator, Mapping
from itertools import groupby
from typing import Any, NamedTuple

from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter
from nchange._errors import InputError
from nchange._rules.arguments import (
    MOST_AMOUNT,
    Value,
    amount,
    in_order,
    optional_weight,
    plain,
    value_set,
    whole_number,
)
from nchange._rules.base import Setting, SideRule, Values


class _Entry(NamedTuple):
    values: frozenset[Value]
    shortest: int
    longest: int | None


_Run = tuple[int, bool]
"""The length of the run in progress, and whether it touches an open start."""


class Stretch(SideRule):
    """Holds if and only if each maximal run of a listed value has a length within its bounds.

    >>> Stretch({1: (2, None)}).holds([1, 0, 0, 1, 1])
    False
    >>> Stretch({1: (2, None)}, open_ends=True).holds([1, 0, 0, 1, 1])
    True

    Filtering is exact together with the count, as Hellsten (2004) sketched. A state is the length
    of the run in progress.

    Args:
        bounds: `(shortest, longest)` for a value, or for a frozenset of values that form runs
            together. Entries may overlap. A `longest` of None is no limit.
        open_ends: Waives the minimum for a run that touches either end.
        weight: Makes the rule soft: each position by which a run is short or long costs this much.
            The positions of the history that were over are not charged.
    """

    _entries: tuple[_Entry, ...]
    _open_ends: bool

    def __init__(
        self,
        bounds: Mapping[Value | frozenset[Value], tuple[int, int | None]],
        open_ends: bool = False,
        weight: float | None = None,
    ) -> None:
        if not isinstance(bounds, Mapping):
            raise InputError(f"Stretch takes a mapping of values to bounds, not {bounds!r}")
        entries = tuple(_entry(key, lengths) for key, lengths in bounds.items())
        weight = optional_weight(weight, "Stretch's weight")
        for entry in () if weight is None else entries:
            amount(entry.shortest, "with a weight, the shortest run")
        self._set(_entries=entries, _open_ends=bool(open_ends), _weight=weight)

    def _arguments(self) -> dict[str, Any]:
        arguments = {"bounds": frozenset(self._entries), "open_ends": self._open_ends}
        return arguments if self._weight is None else arguments | {"weight": self._weight}

    def __repr__(self) -> str:
        def key(values: frozenset[Value]) -> str:
            return repr(*values) if len(values) == 1 else f"frozenset({in_order(values)})"

        bounds = ", ".join(f"{key(values)}: {tuple(lengths)}" for values, *lengths in self._entries)
        open_ends = ", open_ends=True" if self._open_ends else ""
        weight = "" if self._weight is None else f", weight={self._weight}"
        return f"Stretch({{{bounds}}}{open_ends}{weight})"

    def _named(self) -> list[frozenset[Value]]:
        return [entry.values for entry in self._entries]

    def _holds(self, values: Values, history: Values = ()) -> bool:
        return self._weight is not None or not any(self._misses(values, history))

    def _penalty(self, values: Values, history: Values = ()) -> float:
        return self._weight * sum(self._misses(values, history)) if self._weight else 0

    def _misses(self, values: Values, history: Values) -> Iterator[int]:
        """By how many positions each run that reaches the end of the history is short or long."""
        whole = history + values
        for members, shortest, longest in self._entries:
            end = 0
            for listed, run in groupby(whole, members.__contains__):
                start, end = end, end + len(list(run))
                if not listed or end < len(history):
                    continue
                if not (self._open_ends and (start == 0 or end == len(whole))):
                    yield max(0, shortest - (end - start))
                if longest is not None:
                    forgiven = 0 if self._weight is None else len(history)
                    yield max(0, end - max(start + longest, forgiven))

    def _counters(self, setting: Setting) -> list[Counter]:
        automata = (self._count_misses(entry, setting) for entry in self._entries)
        return [Counter.of_misses(each, setting.positions, self._weight) for each in automata]

    def _count_misses(self, entry: _Entry, setting: Setting) -> Automaton:
        members, shortest, longest = entry
        if longest is not None and longest >= len(setting.history) + setting.positions:
            longest = None
        listed = [value in members for value in setting.values]
        told_apart, is_hard = shortest if longest is None else longest, self._weight is None

        def short_by(length: int) -> int:
            return min(shortest - length, MOST_AMOUNT) if 0 < length < shortest else 0

        def step(state: _Run, value: int) -> tuple[_Run, int] | None:
            length, at_open_start = state
            over = longest is not None and length + listed[value] > longest
            if over and is_hard:
                return None
            if not listed[value]:
                return (0, False), 0 if at_open_start else short_by(length)
            length = min(length + 1, told_apart)
            return (length, at_open_start and length < shortest), int(over)

        def finish(state: _Run) -> int:
            return 0 if self._open_ends else short_by(state[0])

        served = 0
        for value in setting.history:
            served = served + 1 if value in members else 0
        at_open_start = self._open_ends and served == len(setting.history)
        start = served if is_hard else min(served, told_apart), at_open_start
        return self._explore(setting, start, step, finish)


def _entry(key: Value, lengths: Any) -> _Entry:
    where = f"Stretch, for {key!r}"
    try:
        shortest, longest = lengths
    except (TypeError, ValueError):
        raise InputError(f"{where}: give (shortest, longest), not {lengths!r}") from None
    shortest = whole_number(shortest, f"{where}: the shortest run")
    if longest is not None:
        longest = whole_number(longest, f"{where}: the longest run", least=shortest)
    values = value_set(key if isinstance(key, frozenset) else [plain(key)], where)
    return _Entry(values, shortest, longest)
