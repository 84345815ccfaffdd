"""Pyomo. Each call adds a block of its own to the user's."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import Any

import pyomo.environ as pyo
from pyomo.common.modeling import unique_component_name
from pyomo.core.base.block import BlockData
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.expr import LinearExpression, MonomialTermExpression, identify_variables
from pyomo.core.pyomoobject import PyomoObject
from pyomo.repn import generate_standard_repn

from nchange._errors import InputError
from nchange.solvers._backends.milp.binding import Binding, Variable
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow


def members(indexed: Any, what: str) -> Any:
    """An indexed component iterates over its indices, which would pass for constants."""
    if not isinstance(indexed, IndexedComponent) or not indexed.is_indexed():
        return indexed
    if indexed.dim() != 1 or not indexed.index_set().isordered():
        raise InputError(
            f"{what}: {indexed.name} has no one order: list its members, as in "
            f"[{indexed.local_name}[unit, t] for t in times]"
        )
    return [indexed[index] for index in indexed.index_set()]


class PyomoBinding(Binding):
    def __init__(self, model: BlockData) -> None:
        if not isinstance(model, BlockData):
            raise InputError(f"the model must be a Pyomo block, not {type(model).__name__}")
        if isinstance(model, pyo.AbstractModel):
            raise InputError("the model must be concrete: pass the one that create_instance gives")
        super().__init__(model)

    def owns(self, item: object) -> bool:
        is_set = isinstance(item, pyo.Set | pyo.RangeSet)
        return isinstance(item, PyomoObject) and not is_set

    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        """A fixed variable is read as a variable, as it may be freed again."""
        if not item.is_numeric_type() or item.is_indexed():
            raise InputError(f"{item} is not one variable or linear expression")
        if item.is_variable_type():
            return [(item, 1)], 0
        fixed = [variable for variable in identify_variables(item) if variable.fixed]
        try:
            for variable in fixed:
                variable.unfix()
            form = generate_standard_repn(item, quadratic=False)
        finally:
            for variable in fixed:
                variable.fixed = True
        if not form.is_linear():
            raise InputError(f"{item} is not linear")
        return zip(form.linear_vars, form.linear_coefs, strict=True), form.constant

    def describe(self, variable: Any) -> Variable:
        if variable.model() is not self.model.model():
            raise InputError("the variable belongs to another model")
        return Variable(variable.name, variable.lb, variable.ub, variable.is_integer())

    def recall(self, mark: Any) -> Any:
        is_there = mark.parent_component() is not None and mark.model() is self.model.model()
        return mark if is_there else None

    @cached_property
    def _block(self) -> BlockData:
        """Numbered, as Pyomo's own way to find a free name is random."""
        name = f"nchange_{len(self.model.component_map(pyo.Block))}"
        self.model.add_component(unique_component_name(self.model, name), block := pyo.Block())
        return block

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        self._block.columns = pyo.Var(
            range(len(columns)),
            domain=lambda _, k: pyo.Integers if columns[k].is_integer else pyo.Reals,
            bounds=lambda _, k: (columns[k].low, columns[k].high),
        )
        return list(self._block.columns.values())

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        def constraint(_: BlockData, number: int) -> Any:
            weights, low, high = rows[number]
            total = self.expression(Linear(weights))
            return (total, low) if low == high else (low, total, high)

        self._block.rows = pyo.Constraint(range(len(rows)), rule=constraint)

    def expression(self, linear: Linear) -> Any:
        """Never a plain number, of which Pyomo would make no constraint."""
        weighted = [(k, self.variables[column]) for column, k in linear.weights.items()]
        terms = list(map(MonomialTermExpression, weighted))
        return LinearExpression(
            [linear.constant, *terms] if linear.constant or not terms else terms
        )
