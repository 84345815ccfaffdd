"""The rules in HiGHS, through highspy.

>>> import highspy
>>> from nchange import Change
>>> model = highspy.Highs()
>>> model.silent()
>>> count = changes(model, [0, model.addBinary(), 0], Change("!="))
>>> _ = model.maximize(count)
>>> round(model.val(count))
2
"""

from collections.abc import Iterable
from typing import Any

import highspy
from highspy.highs import highs_linear_expression, highs_var

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends.highs.host import quietly
from nchange.solvers._backends.milp.binding import Encoding

__all__ = ["changes", "require", "signature"]


def changes(
    model: highspy.Highs,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    encoding: Encoding = None,
    min_step: float | None = None,
) -> highs_var:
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
    with quietly(model) as binding:
        return binding.changes(xs, rule, history, encoding, min_step)


def require(
    model: highspy.Highs,
    xs: Iterable[Any],
    side_rule: SideRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> None:
    """Post a side rule that has no weight. The other arguments are those of `changes`.

    An upper limit on the moves of continuous levels needs no `min_step`.
    """
    with quietly(model) as binding:
        binding.require(xs, side_rule, history, min_step)


def signature(
    model: highspy.Highs,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    min_step: float | None = None,
) -> list[highs_linear_expression]:
    """For each position, an expression for what lands there. The arguments are as for `changes`."""
    with quietly(model) as binding:
        return binding.signature(xs, rule, history, min_step)
