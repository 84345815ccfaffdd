"""`change_partition`: Global Constraint Catalog, as its text and example define it."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from nchange._engine.automata.neighbours import Bands, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import Value, items, value_set
from nchange._rules.base import PairRule, Setting


class ChangePartition(PairRule):
    """Counts the neighbours that are not both in one group; a value in no group always counts.

    >>> ChangePartition([{1, 3}, {4}, {2, 6}]).count([6, 6, 2, 1, 3, 3, 1, 6, 2, 2, 2])
    2

    Filtering is exact, in O(n·d).

    Args:
        groups: Two or more sets of values, none empty and no two with a value in common.
    """

    _groups: tuple[frozenset[Value], ...]
    _group_of: dict[Value, int]

    def __init__(self, groups: Iterable[Iterable[Value]]) -> None:
        sets = tuple(value_set(g, f"group {i}") for i, g in enumerate(items(groups, "groups")))
        if len(sets) < 2:
            raise InputError(f"ChangePartition needs two or more groups, not {len(sets)}")
        group_of: dict[Value, int] = {}
        for number, group in enumerate(sets):
            if not group:
                raise InputError(f"group {number} is empty")
            for value in group:
                if group_of.setdefault(value, number) != number:
                    raise InputError(f"{value!r} is in both groups {group_of[value]} and {number}")
        self._set(_groups=sets, _group_of=group_of)

    def _arguments(self) -> dict[str, Any]:
        return {"groups": self._groups}

    def _named(self) -> list[frozenset[Value]]:
        return list(self._groups)

    def _counts(self, a: Value, b: Value) -> Any:
        return a not in self._group_of or self._group_of[a] != self._group_of.get(b)

    def _pairs(self, setting: Setting) -> Pairs:
        group = np.array([self._group_of.get(value, -1) for value in setting.values], int)
        order = np.argsort(group, kind="stable")
        own_from = np.searchsorted(group[order], group, "left")
        own_to = np.where(group < 0, own_from, np.searchsorted(group[order], group, "right"))
        return Bands([own_from, own_to], np.array([1, 0, 1]), order)
