"""The rules in Pyomo, for any of its MILP solvers.

>>> import pyomo.environ as pyo
>>> from nchange import Change
>>> model = pyo.ConcreteModel()
>>> model.on = pyo.Var(range(4), domain=pyo.Binary)
>>> model.most = pyo.Objective(expr=changes(model, model.on, Change("<")), sense=pyo.maximize)
>>> _ = pyo.SolverFactory("appsi_highs").solve(model)
>>> round(pyo.value(model.most))
2
"""

from collections.abc import Iterable
from typing import Any

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends import needing
from nchange.solvers._backends.milp.binding import Encoding

with needing("pyomo", extra="pyomo", version="6.9"):
    from pyomo.core.base.block import BlockData
    from pyomo.core.base.var import VarData
    from pyomo.core.expr import LinearExpression

    from nchange.solvers._backends.pyomo.host import PyomoBinding, members

__all__ = ["changes", "require", "signature"]


def changes(
    model: BlockData,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    encoding: Encoding = None,
    min_step: float | None = None,
) -> VarData:
    """A new variable that equals the rule's count, whichever way the objective pushes it.

    Args:
        model: A concrete model or a block. It receives a new block, with the constraints, among
            them that each one-hot row sums to 1.
        xs: For each position a variable with bounds, a linear expression in those, a constant,
            or a one-hot row: a list of binaries for the values 0, 1, 2 and so on, or a mapping from
            labels to them. For a rule on tuples, a tuple of these.
            A `Var` with one ordered index is read in that order.
        rule: What is counted.
        history: The values that came just before.
        encoding: "flow" follows the rule's automaton, and its LP has whole corners. "sum" has a
            variable for each pair, with big-M on levels. The default is the flow on binaries and
            one-hot rows, where it is small.
        min_step: Forbids any smaller move, so that the solver can tell a move from none. For
            `Smooth`, it is by how much a move passes the tolerance. Continuous levels need it,
            except under `Variation`.

    Raises:
        InputError: An argument is wrong, or a variable is unbounded, or continuous where the rule
            needs whole values.
    """
    return PyomoBinding(model).changes(
        members(xs, "xs"), rule, members(history, "the history"), encoding, min_step
    )


def require(
    model: BlockData,
    xs: Iterable[Any],
    side_rule: SideRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> None:
    """Post a side rule that has no weight. The other arguments are those of `changes`.

    An upper limit on the moves of continuous levels needs no `min_step`.
    """
    PyomoBinding(model).require(
        members(xs, "xs"), side_rule, members(history, "the history"), min_step
    )


def signature(
    model: BlockData,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> list[LinearExpression]:
    """For each position, an expression for what lands there. The arguments are as for `changes`."""
    return PyomoBinding(model).signature(
        members(xs, "xs"), rule, members(history, "the history"), min_step
    )
