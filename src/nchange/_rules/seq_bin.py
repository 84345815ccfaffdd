"""`seq_bin` (Petit, Beldiceanu and Lorca 2011) and its special case `increasing_nvalue`."""

from itertools import pairwise
from typing import Any

import numpy as np

from nchange._engine.automata.automaton import NEVER
from nchange._engine.automata.neighbours import Comparison, Matrix, Neighbours, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import Value
from nchange._rules.base import PairRule, Setting, Values
from nchange._rules.relation import Predicate, Relation


class SeqBin(PairRule):
    """Requires `b` on every pair, and counts the maximal runs within which `c` always holds.

    With `b` as None or True, every pair is allowed. A history's last run is the first one counted.

    >>> SeqBin("=", "<=").count([6, 6, 8, 8, 8])
    2
    >>> SeqBin("=", "<=").holds(2, [8, 6])
    False

    Filtering is exact, in O(n·d·⌈k/64⌉) for the six relations and O(n·d²·⌈k/64⌉) for predicates.
    Forbidden pairs leave gaps among the counts of one parity, so whole sets of counts are kept.
    """

    _base = 1
    _why_no_sum = "it counts runs, which windows cut; a Change counts the breaks between them"
    _within: Relation

    def __init__(self, c: str | Predicate, b: str | Predicate | bool | None = None) -> None:
        required = None if b is None or b is True else Relation.of(b)  # type: ignore[arg-type]
        self._set(_within=Relation.of(c), _required=required)

    def _check_allowed(self, values: Values, history: Values) -> None:
        for position, pair in enumerate(pairwise(history[-1:] + values), -bool(history)):
            if not self._allows(pair):
                raise InputError(
                    f"{self!r} does not allow {pair[0]!r} then {pair[1]!r}, "
                    f"at positions {position} and {position + 1}"
                )

    def _arguments(self) -> dict[str, Any]:
        return {"c": self._within, "b": self._required}

    def _needs_order(self) -> bool:
        return self._within.needs_order or bool(self._required and self._required.needs_order)

    def _allows(self, values: Values, history: Values = ()) -> bool:
        pairs = pairwise(history[-1:] + values)
        return self._required is None or all(self._required(a, b) for a, b in pairs)

    def _counts(self, a: Value, b: Value) -> Any:
        return self._within(a, b) ^ True

    def _pairs(self, setting: Setting) -> Pairs:
        size, within = len(setting.values), setting.pairs(self._within)
        required = setting.pairs(self._required) if self._required else Comparison(size, (1, 1, 1))
        if isinstance(within, Comparison) and isinstance(required, Comparison):
            adds = np.where(required.adds, 1 - np.array(within.adds), NEVER)
            return Comparison(size, tuple(adds.tolist()))
        return Matrix(np.where(required.matrix(), 1 - within.matrix(), NEVER))


class IncreasingNValue(SeqBin):
    """Requires that the values never fall, and counts the distinct ones.

    >>> IncreasingNValue().count([6, 6, 8, 8, 8])
    2

    Filtering is exact, in O(n·d). The counts that reach a value have no gap: of two rising paths
    to it, the one with more distinct values can give them up one at a time to the other.
    """

    def __init__(self) -> None:
        super().__init__("=", "<=")

    def _arguments(self) -> dict[str, Any]:
        return {}

    def _describe(self, setting: Setting) -> Neighbours:
        return Neighbours(self._pairs(setting), setting.before, self._base, gapless=True)
