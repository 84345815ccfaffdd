"""A signature as CPMpy expressions, which share one set of defining constraints."""

from collections.abc import Iterable
from typing import Any

import cpmpy as cp
from cpmpy.expressions.core import Expression
from cpmpy.expressions.globalfunctions import GlobalFunction
from cpmpy.transformations.get_variables import get_variables

from nchange.solvers._backends.cpmpy.host import CpmpyHost
from nchange.solvers._encodings.count import amounts_of
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.known import as_mapping
from nchange.solvers._modelling.reading import positions_of


def signature_expressions(xs: Any, rule: object, *, history: Iterable[Any] = ()) -> list[Any]:
    host, positions = CpmpyHost(), positions_of(xs)
    amounts = [each.variable for each in amounts_of(Counting(host, positions, rule, history))]
    definitions = _Definitions(host.constraints)
    return [
        _Lands(amount, _variables(item), definitions)
        for amount, item in zip(amounts, positions, strict=True)
    ]


def _variables(item: Any) -> list[Expression]:
    if isinstance(item, Expression):
        return list(get_variables(item))
    return [each for part in (as_mapping(item) or {}).values() for each in _variables(part)]


class _Definitions(GlobalFunction):  # type: ignore[misc]
    """Zero. CPMpy decomposes a function once for each solver, however often it stands."""

    def __init__(self, constraints: list[Expression]) -> None:
        self._constraints = constraints
        super().__init__("nchange_definitions", (cp.intvar(0, 0),))

    def get_bounds(self) -> tuple[int, int]:
        return 0, 0

    def value(self) -> int:
        return 0

    def decompose(self) -> tuple[Expression, list[Expression]]:
        return self.args[0], self._constraints


class _Lands(GlobalFunction):  # type: ignore[misc]
    """The position's own variables are arguments too, so that a solution gives them values."""

    def __init__(self, amount: Expression, own: list[Expression], definitions: Expression) -> None:
        super().__init__("nchange_signature", (amount, definitions, *own))

    def get_bounds(self) -> tuple[int, int]:
        low, high = self.args[0].get_bounds()
        return low, high

    def value(self) -> int | None:
        value = self.args[0].value()
        return None if value is None else int(value)

    def decompose(self) -> tuple[Expression, list[Expression]]:
        return self.args[0] + self.args[1], []
