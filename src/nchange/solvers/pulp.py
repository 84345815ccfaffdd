"""The rules in PuLP, for any of its solvers.

>>> import pulp
>>> from nchange import Change
>>> model = pulp.LpProblem(sense=pulp.LpMaximize)
>>> count = changes(model, [0, 1, 0], Change("!="))
>>> model += count
>>> _ = model.solve(pulp.HiGHS(msg=False))
>>> round(count.value())
2
"""

from collections.abc import Iterable
from typing import Any

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends import needing
from nchange.solvers._backends.milp.binding import Encoding

with needing("pulp", extra="pulp", version="3.0"):
    import pulp

    from nchange.solvers._backends.pulp.host import PulpBinding

__all__ = ["changes", "require", "signature"]


def changes(
    model: pulp.LpProblem,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    encoding: Encoding = None,
    min_step: float | None = None,
) -> pulp.LpVariable:
    """A new variable that equals the rule's count, whichever way the objective pushes it.

    Args:
        model: Receives the rows, among them that each one-hot row sums to 1.
        xs: For each position a variable with bounds, a linear expression in those, a constant,
            or a one-hot row: a list of binaries for the values 0, 1, 2 and so on, or a mapping from
            labels to them. For a rule on tuples, a tuple of these.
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
    return PulpBinding(model).changes(xs, rule, history, encoding, min_step)


def require(
    model: pulp.LpProblem,
    xs: Iterable[Any],
    side_rule: SideRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> None:
    """Post a side rule that has no weight. The other arguments are those of `changes`.

    An upper limit on the moves of continuous levels needs no `min_step`.
    """
    PulpBinding(model).require(xs, side_rule, history, min_step)


def signature(
    model: pulp.LpProblem,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> list[pulp.LpAffineExpression]:
    """For each position, an expression for what lands there. The arguments are as for `changes`."""
    return PulpBinding(model).signature(xs, rule, history, min_step)
