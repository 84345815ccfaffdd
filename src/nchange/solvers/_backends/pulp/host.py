"""PuLP, in the calls that versions 3 and 4 have in common."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import count
from typing import Any
from weakref import WeakKeyDictionary

import pulp

from nchange._errors import InputError
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow
from nchange.solvers._backends.milp.reader import Variable
from nchange.solvers._backends.milp.sharing import SharingBinding
from nchange.solvers._backends.pulp.orphans import forget_when_unused

_call_numbers: WeakKeyDictionary[pulp.LpProblem, Iterator[int]] = WeakKeyDictionary()


class PulpBinding(SharingBinding):
    def __init__(self, model: pulp.LpProblem) -> None:
        if not isinstance(model, pulp.LpProblem):
            raise InputError(f"the model must be an LpProblem, not {type(model).__name__}")
        super().__init__(model)

    def owns(self, item: object) -> bool:
        return isinstance(item, pulp.LpVariable | pulp.LpAffineExpression | pulp.LpConstraint)

    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        if getattr(item, "sense", None) is not None:
            raise InputError("a constraint is no value: pass a variable or a linear expression")
        if isinstance(item, pulp.LpVariable):
            return [(item, 1)], 0
        return item.items(), item.constant

    def key(self, variable: Any) -> Hashable:
        """PuLP's own identity: version 4 may wrap one variable in several objects."""
        return hash(variable)

    def describe(self, variable: Any) -> Variable:
        """After `fixValue`, it is read with the bounds that `unfixValue` will restore."""
        low, high = variable.lowBound, variable.upBound
        if low is not None and low == high:
            freed = [getattr(variable, f"_{end}bound_original", None) for end in ("low", "up")]
            if None not in freed:
                low, high = min(low, *freed), max(high, *freed)
        return Variable(variable.name, low, high, variable.cat != pulp.LpContinuous)

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        prefix = f"nchange_{_next_call_number(self.model)}"
        new = getattr(self.model, "add_variable", pulp.LpVariable)  # Older versions lack it.
        kinds = {True: pulp.LpInteger, False: pulp.LpContinuous}
        return [
            new(f"{prefix}_{k}", column.low, column.high, kinds[column.is_integer])
            for k, column in enumerate(columns)
        ]

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        forget_when_unused(self.model, self.variables.values())
        for weights, low, high in rows:
            total = self.expression(Linear(weights))
            self.model += total == low if low == high else total >= low

    def expression(self, linear: Linear) -> Any:
        terms = [weight * self.variables[column] for column, weight in linear.weights.items()]
        return pulp.lpSum([*terms, linear.constant])


def _next_call_number(model: pulp.LpProblem) -> int:
    """Keeps names apart. A copy of a model goes on from the greatest number among its variables."""
    if model not in _call_numbers:
        names = (re.match(r"nchange_(\d+)_", name) for name in model.variablesDict())
        _call_numbers[model] = count(1 + max((int(n[1]) for n in names if n), default=-1))
    return next(_call_numbers[model])
