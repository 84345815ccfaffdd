"""Pyomo. Each call adds a block that needs no other call's, so it can be deleted by itself.

A mutable `Param` or a named `Expression` is read as a bounded variable is, and stands in the
constraints itself, so that they follow it.
"""

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.block import BlockData
from pyomo.core.base.indexed_component import IndexedComponent
from pyomo.core.expr import LinearExpression, MonomialTermExpression
from pyomo.core.pyomoobject import PyomoObject

from nchange._errors import InputError
from nchange.solvers._backends.milp.binding import Binding
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow
from nchange.solvers._backends.milp.reader import Variable
from nchange.solvers._backends.pyomo.expressions import is_settled, weighted_leaves

_STILL_ABSTRACT = (
    "the model must be concrete: pass the one that create_instance gives, "
    "or make the call in a BuildAction or in a block's rule"
)


def members(indexed: Any, what: str) -> Any:
    """An indexed component iterates over its indices, which would pass for constants."""
    if not isinstance(indexed, IndexedComponent) or not indexed.is_indexed():
        return indexed
    if not indexed.is_constructed():
        raise InputError(_STILL_ABSTRACT)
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
        # An instance is an `AbstractModel` too, until `create_instance` has built all of it.
        is_abstract = isinstance(model, pyo.AbstractModel)
        if is_abstract and not any(each.is_constructed() for each in model.component_objects()):
            raise InputError(_STILL_ABSTRACT)
        super().__init__(model)

    def owns(self, item: object) -> bool:
        is_set = isinstance(item, pyo.Set | pyo.RangeSet)
        return isinstance(item, PyomoObject) and not is_set

    def known(self, item: Any) -> Any:
        is_number = self.owns(item) and item.is_numeric_type() and not item.is_indexed()
        return pyo.value(item) if is_number and is_settled(item) else item

    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        if not item.is_numeric_type() or item.is_indexed():
            raise InputError(f"{item} is not one variable or linear expression")
        leaves = list(weighted_leaves(item))
        constant = sum(weight for leaf, weight in leaves if leaf is None)
        return [(leaf, weight) for leaf, weight in leaves if leaf is not None], constant

    def describe(self, variable: Any) -> Variable:
        if variable.parent_component() is None or variable.model() is not self.model.model():
            raise InputError("the variable belongs to another model")
        if not variable.parent_component().is_constructed():
            raise InputError(_STILL_ABSTRACT)
        if variable.is_variable_type():
            return _described_variable(variable)
        if variable.is_parameter_type():
            return _described_parameter(variable)
        if variable.expr is None or is_settled(variable.expr):
            raise InputError(
                f"{variable.name} holds no variable, and may be set again to anything: "
                "pass a bounded variable, and fix it"
            )
        term = self.linear(variable.expr)
        return Variable(variable.name, *self.span(term), is_integer=not self.is_real(term))

    def is_sum(self, term: Linear) -> bool:
        is_named = (self.variables[column].is_named_expression_type() for column in term.weights)
        return super().is_sum(term) or any(is_named)

    @cached_property
    def _block(self) -> BlockData:
        """Numbered, as Pyomo's own way to find a free name is random."""
        names = (f"nchange_{k}" for k in count(len(self.model.component_map(pyo.Block))))
        name = next(name for name in names if not hasattr(self.model, name))
        self.model.add_component(name, block := pyo.Block(concrete=True))
        return block

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        """Filled in by a loop, as are the rows: Pyomo would keep a rule, which has no pickle."""
        self._block.columns = pyo.Var(range(len(columns)))
        variables = list(self._block.columns.values())
        for variable, column in zip(variables, columns, strict=True):
            variable.domain = pyo.Integers if column.is_integer else pyo.Reals
            variable.bounds = column.low, column.high
        return variables

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        self._block.rows = pyo.Constraint(range(len(rows)))
        for number, (weights, low, high) in enumerate(rows):
            total = self.expression(Linear(weights))
            self._block.rows[number] = (total, low) if low == high else (low, total, high)

    def expression(self, linear: Linear) -> Any:
        """Never a plain number, of which Pyomo would make no constraint."""
        weighted = [(k, self.variables[column]) for column, k in linear.weights.items()]
        terms = [MonomialTermExpression(pair) for pair in weighted if pair[1].is_variable_type()]
        total = LinearExpression(
            [linear.constant, *terms] if linear.constant or not terms else terms
        )
        return sum((k * leaf for k, leaf in weighted if not leaf.is_variable_type()), total)


def _described_variable(variable: Any) -> Variable:
    """A bound that is mutable gives way to the domain's, which will hold whatever it becomes."""
    bounds = list(variable.bounds)
    for end, bound in enumerate([variable.lower, variable.upper]):
        if not is_settled(bound):
            bounds[end] = variable.domain.bounds()[end]
            if bounds[end] is None:
                raise InputError(
                    f"{variable.name} has a mutable Param in its bounds, from which big-M is taken "
                    "once: give it constant bounds, and put the Param in a constraint"
                )
    return Variable(variable.name, bounds[0], bounds[1], variable.is_integer())


def _described_parameter(parameter: Any) -> Variable:
    domain = parameter.parent_component().domain
    if None in domain.bounds():
        raise InputError(
            f"{parameter.name} is a mutable Param, and a rule follows one only within bounds: "
            "declare it within=Binary or within a RangeSet, or pass its value() if it will stay"
        )
    low, high, step = domain.get_interval()
    is_whole = bool(step) and step % 1 == 0 and low % 1 == 0
    if domain.isfinite() and not step:
        is_whole = all(value % 1 == 0 for value in domain)
    return Variable(parameter.name, low, high, is_whole)
