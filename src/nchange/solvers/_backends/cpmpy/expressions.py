"""The rules as CPMpy expressions, which decompose when a solver is handed them."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from cpmpy.exceptions import IncompleteFunctionError
from cpmpy.expressions.core import BoolVal, Expression
from cpmpy.expressions.globalconstraints import GlobalConstraint
from cpmpy.expressions.globalfunctions import GlobalFunction

from nchange._rules.arguments import Value, plain
from nchange._rules.base import PairRule, Values
from nchange._rules.limit import Limit
from nchange._rules.regular import Regular
from nchange.solvers._backends.cpmpy.host import CpmpyHost, clause, compared
from nchange.solvers._encodings.count import count_by_sum
from nchange.solvers._encodings.limit import Inequality
from nchange.solvers._encodings.side_rules import Requiring
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.known import as_mapping, history_of, in_order_of, rounded
from nchange.solvers._modelling.logic import Clause, Literal
from nchange.solvers._modelling.reading import positions_of


class _Slot:
    """Marks where in `xs` the next argument belongs."""


class _OnSequence(Expression):  # type: ignore[misc]
    """CPMpy finds and replaces sub-expressions in `args` alone, so the shape is kept apart."""

    def __init__(self, name: str, xs: Any, rule: Any, history: Iterable[Value]) -> None:
        terms: list[Expression] = []

        def set_aside(leaf: Any) -> Any:
            if not isinstance(leaf, Expression):
                return rounded(leaf)
            terms.append(leaf)
            return _Slot

        self._shape = _mapped(set_aside, positions := positions_of(xs))
        self._rule = in_order_of(history, rule)
        self._history = history_of(CpmpyHost(), history, positions)
        super().__init__(name, tuple(terms))

    def _filled(self, terms: Iterable[Any]) -> Any:
        rest: Iterator[Any] = iter(terms)
        return _mapped(lambda leaf: next(rest) if leaf is _Slot else leaf, self._shape)

    def _arguments(self, host: CpmpyHost) -> tuple[CpmpyHost, Any, Any, Values]:
        return host, self._filled(self.args), self._rule, self._history

    def _assigned(self, tupled: bool) -> Values | None:
        """The sequence in the last solution, or None while a variable has no value."""
        numbers = [term.value() if isinstance(term, Expression) else term for term in self.args]
        if any(number is None for number in numbers):
            return None
        return tuple(
            tuple(map(_label, item)) if tupled and not isinstance(item, Mapping) else _label(item)
            for item in self._filled(map(int, numbers))
        )

    def __repr__(self) -> str:
        """CPMpy merges expressions that print alike, as two different predicates might."""
        rule = self._rule._rule if isinstance(self._rule, Limit) else self._rule
        has_predicate = isinstance(rule, PairRule) and any(rule._predicates())
        opaque = has_predicate or isinstance(rule, Regular)
        mark = f" #{id(self._rule):x}" if opaque else ""
        history = f", history={self._history!r}" if self._history else ""
        return f"{self.name}({self._filled(self.args)!r}, {self._rule!r}{mark}{history})"


class RuleCount(_OnSequence, GlobalFunction):  # type: ignore[misc]
    def __init__(self, xs: Any, rule: Any, history: Iterable[Value]) -> None:
        super().__init__("nchange_changes", xs, rule, history)
        counting = Counting(*self._arguments(CpmpyHost()))
        self._history, self._tupled = counting.history, counting.sequence.tupled
        counts = counting.counts if isinstance(rule, PairRule) else count_by_sum(counting).spans
        self._bounds = counts[0][0], counts[-1][1]

    @cached_property
    def _tupled(self) -> bool:
        """For an old pickle, which lacks it."""
        return bool(self._rule._components)

    def get_bounds(self) -> tuple[int, int]:
        return self._bounds

    def value(self) -> int | None:
        values = self._assigned(self._tupled)
        if values is None:
            return None
        if not self._rule._allows(values, self._history):
            raise IncompleteFunctionError(f"{self._rule!r} does not allow {values!r}")
        return int(self._rule._count(values, self._history))

    def decompose(self) -> tuple[Expression, list[Expression]]:
        counting = Counting(*self._arguments(host := CpmpyHost()))
        return count_by_sum(counting).variable, host.constraints


class Holds(_OnSequence, GlobalConstraint):  # type: ignore[misc]
    def __init__(self, xs: Any, rule: Any, history: Iterable[Value]) -> None:
        super().__init__("nchange_require", xs, rule, history)
        side = Requiring(*self._arguments(CpmpyHost()))
        self._history, self._tupled = side.history, side.sequence.tupled

    def value(self) -> bool | None:
        values = self._assigned(self._tupled)
        return None if values is None else bool(self._rule._holds(values, self._history))

    def decompose(self) -> tuple[list[Expression], list[Expression]]:
        side = Requiring(*self._arguments(host := CpmpyHost()))
        return list(map(_constraint, side.conditions(may_break=True))), host.constraints


def _constraint(condition: Clause | Inequality) -> Expression:
    if isinstance(condition, Inequality):
        number, test, constant = condition
        if not number.weighted:
            return BoolVal(test(number.offset, constant))
        return compared(number.weighted, test, constant - number.offset)
    if any(truth is True for truth in condition):
        return BoolVal(True)
    return clause([truth.raw for truth in condition if isinstance(truth, Literal)])


def _mapped(change: Callable[[Any], Any], nested: Any) -> Any:
    if isinstance(nested, Mapping):
        return {label: _mapped(change, part) for label, part in nested.items()}
    if isinstance(nested, list | tuple | np.ndarray):
        return [_mapped(change, part) for part in nested]
    return change(plain(nested))


def _label(item: Any) -> Value:
    if (row := as_mapping(item)) is None:
        return item
    chosen = [plain(label) for label, literal in row.items() if literal]
    if len(chosen) != 1:
        raise IncompleteFunctionError(f"a one-hot row has {len(chosen)} true literals")
    return chosen[0]
