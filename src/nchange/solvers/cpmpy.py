"""The rules in CPMpy, for any of its solvers.

>>> import cpmpy as cp
>>> from nchange import Change
>>> changes([0, cp.intvar(1, 2), 0], Change("!=")).get_bounds()
(2, 2)
"""

from collections.abc import Iterable
from typing import Any, overload

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends import needing

with needing("cpmpy", extra="cpmpy", version="1.1"):
    import cpmpy as cp
    from cpmpy.expressions.core import Expression

    from nchange.solvers._backends.cpmpy.expressions import Holds, RuleCount
    from nchange.solvers._backends.cpmpy.signature import signature_expressions

__all__ = ["changes", "require", "signature"]


def changes(xs: Iterable[Any], rule: CountingRule, *, history: Iterable[Any] = ()) -> Expression:
    """The rule's count as a numeric expression.

    Wherever it stands, the model also requires what gives it a value: that each one-hot row has
    one true literal, and that a `SeqBin` or a `Regular` allows the sequence.

    Args:
        xs: For each position an expression, a constant, or a one-hot row: a list of Boolean
            expressions for the values 0, 1, 2 and so on, or a mapping from labels to them.
            For a rule on tuples, a tuple of these.
        rule: What is counted.
        history: The values that came just before.

    Raises:
        InputError: An argument is wrong, or a domain is too wide for a predicate.
    """
    return RuleCount(xs, rule, history)


def require(xs: Iterable[Any], side_rule: SideRule, *, history: Iterable[Any] = ()) -> Expression:
    """The side rule as a constraint to add, negate or imply. The arguments are as for `changes`."""
    return Holds(xs, side_rule, history)


@overload
def signature(
    xs: Iterable[Any], rule: CountingRule, *, history: Iterable[Any] = ()
) -> list[Expression]: ...


@overload
def signature(
    model: cp.Model, xs: Iterable[Any], rule: CountingRule, *, history: Iterable[Any] = ()
) -> list[Expression]: ...


def signature(*arguments: Any, **options: Any) -> list[Expression]:
    """For each position, an expression for what lands there. The arguments are as for `changes`.

    A model may come first, as in the other solvers. It is not needed: each expression brings the
    constraints that define it.
    """
    has_model = bool(arguments) and isinstance(arguments[0], cp.Model)
    options.pop("model", None)
    return signature_expressions(*arguments[has_model:], **options)
