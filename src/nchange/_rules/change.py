"""`change`: Global Constraint Catalog, entry 5.61."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import Any, Literal

from nchange._engine.automata.neighbours import Description
from nchange._rules import bulk
from nchange._rules.arguments import Value
from nchange._rules.base import RelationRule, Setting, Values
from nchange._rules.columns import Landings, Unusual
from nchange._rules.idle import IdleRule
from nchange._rules.quick import QuickRule
from nchange._rules.relation import Predicate
from nchange._rules.terms import Arithmetic, among


class Change(RelationRule, IdleRule, QuickRule):
    """Counts the neighbours `a, b` on which `a ctr b` holds.

    >>> Change("!=").count([4, 4, 3, 4, 1])
    3
    >>> Change("!=", idle={"-"}).count("EE-LL-LE")
    2

    Filtering is exact. It takes O(n·⌈d/64⌉) for the six relations, O(n·d²) at most for a
    predicate, and O(n·d²·⌈k/64⌉) with idle values.

    Args:
        ctr: `=`, `!=`, `<`, `<=`, `>` or `>=` in any usual spelling, or a function of two values.
        idle: Values, such as a day off, that are in no pair. None or NaN among them stands for
            every missing value.
        on_idle: With "carry", the values on either side of an idle run are a pair.
            With "reset", they are not.
    """

    def __init__(
        self,
        ctr: str | Predicate,
        *,
        idle: Iterable[Value] = (),
        on_idle: Literal["carry", "reset"] = "carry",
    ) -> None:
        super().__init__(ctr)
        self._set_idle(idle, on_idle)

    def _arguments(self) -> dict[str, Any]:
        return super()._arguments() | self._idle_arguments()

    def _check_values(self, values: Sequence[Value]) -> None:
        super()._check_values(self._active(values))

    def _counts(self, a: Value, b: Value) -> Any:
        if not self._idle:
            return self._relation(a, b)
        active = (among(a, self._idle) | among(b, self._idle)) ^ True
        return active is not False and active & self._relation(a, b)

    def _landings(self, values: Any) -> Iterator[Landings]:
        if not self._relation.symbol:
            raise Unusual
        return bulk.related(values, self._relation, self._idle, self._carries)

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        return self._over_pairs(lambda a, b: 1 if self._relation(a, b) else 0, values, history)

    def _describe(self, setting: Setting) -> Description:
        active = self._active(setting.values)
        if len(active) == len(setting.values):
            return super()._describe(setting)
        return self._last_active(setting, active, self._relation.pairs(active).matrix())

    def _effort(self, values: int, positions: int) -> int:
        return values**2 if self._idle else super()._effort(values, positions)

    def _compared(self, terms: Values, history: Values, solver: Arithmetic) -> Iterable[Values]:
        if not (self._idle and self._carries):
            return super()._compared(terms, history, solver)

        def carry(last: Value, term: Value) -> Value:
            return solver.choose(among(term, self._idle), last, term)

        whole = history + terms
        carried = tuple(accumulate(whole, carry))
        # Where a repeat never counts, the carried values can meet each other. A solver then sees
        # what "no change" implies without first deciding which positions are idle.
        repeats_are_free = self._relation.symbol and not self._relation(0, 0)
        seconds = carried if repeats_are_free else whole
        return list(zip(carried, seconds[1:], strict=False))[-len(terms) :]


def nbchanges(
    ctr: str | Predicate = "!=",
    *,
    idle: Iterable[Value] = (),
    on_idle: Literal["carry", "reset"] = "carry",
) -> Change:
    """Another name for `Change`, whose relation is `!=` unless one is given."""
    return Change(ctr, idle=idle, on_idle=on_idle)


similarity = Change
"""Pachet and Roy's name (1999) for `Change` with any predicate."""
