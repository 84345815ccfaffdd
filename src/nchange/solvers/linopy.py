"""The rules in linopy: along one dimension of a labelled variable, for all the others at once.

>>> import linopy, pandas as pd
>>> from nchange import Change
>>> model = linopy.Model()
>>> units, hours = pd.Index(["coal", "gas"], name="unit"), pd.RangeIndex(24, name="hour")
>>> status = model.add_variables(coords=[units, hours], binary=True)
>>> changes(model, status, Change("<"), dim="hour", history=[0]).dims
('unit',)
"""

from collections.abc import Hashable
from typing import Any

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends import needing
from nchange.solvers._backends.milp.binding import Encoding

with needing("linopy", extra="linopy", version="0.10"):
    import linopy

    from nchange.solvers._backends.linopy.call import LinopyCall

__all__ = ["changes", "require", "signature"]


def changes(
    model: linopy.Model,
    xs: Any,
    rule: CountingRule,
    *,
    dim: Hashable | None = None,
    history: Any = (),
    encoding: Encoding = None,
    min_step: float | None = None,
    name: str | None = None,
) -> linopy.Variable:
    """A new variable that equals each sequence's count, whichever way the objective pushes it.

    It has the coordinates of `xs`, less those along `dim`.

    Args:
        model: Receives the constraints, among them that each one-hot row sums to 1.
        xs: A variable with bounds, a linear expression in those, or a one-hot row: a mapping from
            labels to binaries with the same coordinates. For a rule on tuples, a tuple of these.
            Masked entries at either end of a sequence are no part of it.
        rule: What is counted.
        dim: The dimension that the sequences run along. It may be left out if there is no other.
        history: The values that came just before: a list for all the sequences alike, or a
            DataArray, Series or DataFrame whose axes are named as those of `xs`. Without `dim`
            among them, it has one value for each sequence.
        encoding: As in `highs.changes`. "flow" has no whole-array form.
        min_step: Forbids any smaller move, so that the solver can tell a move from none. For
            `Smooth`, it is by how much a move passes the tolerance. Continuous levels need it,
            except under `Variation`.
        name: The variable's name. What else the call adds is called `name.part`. The default is
            the first of `nchange_0`, `nchange_1` and so on that is free.

    Raises:
        InputError: An argument is wrong, or a variable is unbounded, or continuous where the rule
            needs whole values, or masked in the middle of a sequence.
    """
    return LinopyCall(model, xs, dim, history, min_step, name).changes(rule, encoding)


def require(
    model: linopy.Model,
    xs: Any,
    side_rule: SideRule,
    *,
    dim: Hashable | None = None,
    history: Any = (),
    min_step: float | None = None,
    name: str | None = None,
) -> None:
    """Post a side rule that has no weight, on every sequence. The rest is as for `changes`.

    An upper limit on the moves of continuous levels needs no `min_step`.
    """
    LinopyCall(model, xs, dim, history, min_step, name).require(side_rule)


def signature(
    model: linopy.Model,
    xs: Any,
    rule: CountingRule,
    *,
    dim: Hashable | None = None,
    history: Any = (),
    min_step: float | None = None,
    name: str | None = None,
) -> linopy.LinearExpression:
    """What lands on each position, with the coordinates of `xs`. The rest is as for `changes`."""
    return LinopyCall(model, xs, dim, history, min_step, name).signature(rule)
