"""PuLP, in the calls that versions 3 and 4 have in common."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import pulp

from nchange._errors import InputError
from nchange.solvers._backends.milp.binding import Binding, Variable
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow


class PulpBinding(Binding):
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
        return str(variable.name)

    def describe(self, variable: Any) -> Variable:
        is_integer = variable.cat != pulp.LpContinuous
        return Variable(variable.name, variable.lowBound, variable.upBound, is_integer)

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        """Names must differ, and each call that adds a column adds a row."""
        prefix = f"nchange_{self.model.numConstraints()}"
        new = getattr(self.model, "add_variable", pulp.LpVariable)  # Older versions lack it.
        return [
            new(f"{prefix}_{k}", low, high, pulp.LpInteger if is_integer else pulp.LpContinuous)
            for k, (low, high, is_integer) in enumerate(columns)
        ]

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        for weights, low, high in rows:
            total = self.expression(Linear(weights))
            self.model += (
                total == low if low == high else total <= high if low is None else total >= low
            )

    def expression(self, linear: Linear) -> Any:
        terms = [weight * self.variables[column] for column, weight in linear.weights.items()]
        return pulp.lpSum([*terms, linear.constant])
