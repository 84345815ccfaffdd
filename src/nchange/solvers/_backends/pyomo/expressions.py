"""A Pyomo expression as a weighted sum of the things in it that may yet change.

Pyomo's own `generate_standard_repn` would put in today's value of each fixed variable, mutable
`Param` and named `Expression`, and the rule would not follow them afterwards.
"""

from collections.abc import Iterator
from typing import Any

import pyomo.environ as pyo
from pyomo.core.base.param import ParamData
from pyomo.core.expr import (
    DivisionExpression,
    NegationExpression,
    ProductExpression,
    SumExpression,
    is_potentially_variable,
)
from pyomo.core.expr.visitor import identify_mutable_parameters

from nchange._errors import InputError


def is_settled(item: Any) -> bool:
    """Whether it is a number that nothing can change."""
    if is_potentially_variable(item):
        return False
    return not any(isinstance(each, ParamData) for each in identify_mutable_parameters(item))


def weighted_leaves(item: Any, factor: float = 1) -> Iterator[tuple[Any, float]]:
    """Each variable, mutable `Param` or named `Expression` with its weight. None stands for 1."""
    if is_settled(item):
        yield None, factor * pyo.value(item)
    elif item.is_named_expression_type() or not item.is_expression_type():
        yield item, factor
    elif isinstance(item, SumExpression):
        for part in item.args:
            yield from weighted_leaves(part, factor)
    elif isinstance(item, NegationExpression):
        yield from weighted_leaves(item.arg(0), -factor)
    elif isinstance(item, ProductExpression) and any(map(is_settled, item.args)):
        unknown, known = sorted(item.args, key=is_settled)
        yield from weighted_leaves(unknown, factor * pyo.value(known))
    elif isinstance(item, DivisionExpression) and is_settled(item.arg(1)):
        yield from weighted_leaves(item.arg(0), factor / pyo.value(item.arg(1)))
    else:
        raise InputError(
            f"{item} is not linear in its variables, mutable Params and named Expressions, any of "
            "which may change: pass a bounded variable that a constraint sets equal to it"
        )
