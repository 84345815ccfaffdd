"""The rules in OR-Tools' CP-SAT.

>>> from ortools.sat.python import cp_model
>>> from nchange import Change
>>> model = cp_model.CpModel()
>>> changes(model, [0, model.new_int_var(0, 1, "x"), 0], Change("!=")).domain
Domain([0][2])
"""

from collections.abc import Iterable
from typing import Any, Literal

from nchange._rules.base import CountingRule, SideRule
from nchange.solvers._backends import needing
from nchange.solvers._encodings.count import amounts_of, count_by_flow, count_by_sum
from nchange.solvers._encodings.counter_free import count_by_automaton
from nchange.solvers._encodings.side_rules import Requiring
from nchange.solvers._modelling.counting import Counting, check_encoding

with needing("ortools", extra="cpsat", version="9.15"):
    from ortools.sat.python import cp_model

    from nchange.solvers._backends.cpsat.host import CpSatHost

__all__ = ["changes", "require", "signature"]

_ENCODINGS = {"sum": count_by_sum, "flow": count_by_flow, "automaton": count_by_automaton}


def changes(
    model: cp_model.CpModel,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    encoding: Literal["sum", "flow", "automaton"] | None = None,
) -> cp_model.IntVar:
    """A new variable that equals the rule's count.

    Args:
        model: Receives the constraints, among them that each one-hot row has one true literal.
        xs: For each position an integer expression, a constant, or a one-hot row: a list of
            literals for the values 0, 1, 2 and so on, or a mapping from labels to literals.
            For a rule on tuples, a tuple of these.
        rule: What is counted.
        history: The values that came just before.
        encoding: "sum", the default, has a literal for each pair; "flow" has one for each
            transition, as `Changeover` and `Regular` do under either name;
            "automaton" is the counter-free automaton.

    Raises:
        InputError: An argument is wrong, or a domain is too wide for a predicate or the encoding.
    """
    check_encoding(encoding, _ENCODINGS)
    counting = Counting(CpSatHost(model), xs, rule, history)
    variable: cp_model.IntVar = _ENCODINGS[encoding or "sum"](counting).variable
    return variable


def require(
    model: cp_model.CpModel, xs: Iterable[Any], side_rule: SideRule, *, history: Iterable[Any] = ()
) -> None:
    """Post a side rule that has no weight. The other arguments are those of `changes`."""
    Requiring(CpSatHost(model), xs, side_rule, history).post()


def signature(
    model: cp_model.CpModel, xs: Iterable[Any], rule: CountingRule, *, history: Iterable[Any] = ()
) -> list[cp_model.LinearExprT]:
    """For each position, what lands there: a literal, a linear expression, or a known number.

    The arguments are as for `changes`.
    """
    amounts = amounts_of(Counting(host := CpSatHost(model), xs, rule, history))
    return [host.expression(amount.weighted, amount.offset) for amount in amounts]
