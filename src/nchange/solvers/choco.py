"""The rules in Choco, through pychoco.

>>> import pychoco
>>> from nchange import Change
>>> model = pychoco.Model()
>>> changes(model, [0, model.intvar(0, 1), 0], Change("!=")).get_domain_values()
[0, 2]
"""

import warnings
from collections.abc import Callable, Iterable
from typing import Any, Literal

from nchange._rules.base import CountingRule, PairRule, SideRule
from nchange._rules.variation import Variation
from nchange.solvers._backends import needing
from nchange.solvers._encodings.count import amounts_of, count_by_sum
from nchange.solvers._encodings.side_rules import Requiring
from nchange.solvers._modelling.counting import Counting, check_encoding
from nchange.solvers._modelling.number import Number

with needing("pychoco", extra="choco", version="0.4"):
    import pychoco
    from pychoco.variables.intvar import IntVar

    from nchange.solvers._backends.choco.deferred import count_by_deferred_sum, watch_searches
    from nchange.solvers._backends.choco.errors import watch_errors, watch_portfolios
    from nchange.solvers._backends.choco.host import ChocoHost
    from nchange.solvers._backends.choco.propagator import (
        count_by_propagator,
        has_room,
        why_no_propagator,
    )

__all__ = ["changes", "require", "signature"]

_ENCODINGS = {"propagator": count_by_propagator, "sum": count_by_sum}
_LONGEST_ALWAYS_FILTERED = 12  # Positions. On so few, the propagator takes only microseconds.

# Each wraps the one before. A search may add a propagator whose errors must be seen, and it must
# know by then that the model is in a portfolio.
watch_errors()
watch_searches()
watch_portfolios()


def changes(
    model: pychoco.Model,
    xs: Iterable[Any],
    rule: CountingRule,
    *,
    history: Iterable[Any] = (),
    encoding: Literal["propagator", "sum"] | None = None,
) -> IntVar:
    """A new variable that equals the rule's count.

    An error inside the propagator, or Ctrl-C, ends the search and is raised by the call that
    started it.

    Args:
        model: Receives the constraints, among them that each one-hot row has one true literal.
        xs: For each position an `IntVar`, a constant, or a one-hot row: a list of `BoolVar`s for
            the values 0, 1, 2 and so on, or a mapping from labels to them. For a rule on tuples,
            a tuple of these.
        rule: What is counted.
        history: The values that came just before.
        encoding: "propagator" filters exactly at every search node, and "sum" is Choco's own
            constraints on each pair. The default is the sum where the count adds up pairs of
            neighbours over more than 12 positions; the propagator then joins it at the start of a
            search that needs it. Otherwise the default is the propagator, unless the
            domains are too large to filter quickly, or the model has `lcg=True` or is in a
            `ParallelPortfolio`.

    Raises:
        InputError: An argument is wrong, or a domain is too wide for a predicate or the encoding.
    """
    check_encoding(encoding, _ENCODINGS)
    counting = Counting(host := ChocoHost(model), xs, rule, history)
    encode = _ENCODINGS[encoding] if encoding else _default_encoding(host, counting)
    return encode(counting).variable


def _default_encoding(host: ChocoHost, counting: Counting) -> Callable[[Counting], Number]:
    is_plain_sum = isinstance(counting.rule, PairRule | Variation) and not counting.rule._why_no_sum
    if is_plain_sum and counting.sequence.positions > _LONGEST_ALWAYS_FILTERED:
        return count_by_deferred_sum
    if not counting.is_quick_to_filter or why_no_propagator(host):
        return count_by_sum
    if not has_room():
        message = "pychoco holds no more propagators in this process: posting the sum instead"
        warnings.warn(message, RuntimeWarning, stacklevel=3)
    return count_by_propagator if has_room() else count_by_sum


def require(
    model: pychoco.Model, xs: Iterable[Any], side_rule: SideRule, *, history: Iterable[Any] = ()
) -> None:
    """Post a side rule that has no weight, as Choco's own constraints.

    The arguments are as for `changes`.
    """
    Requiring(ChocoHost(model), xs, side_rule, history).post()


def signature(
    model: pychoco.Model, xs: Iterable[Any], rule: CountingRule, *, history: Iterable[Any] = ()
) -> list[IntVar]:
    """For each position, a variable for what lands there. The arguments are as for `changes`."""
    return [each.variable for each in amounts_of(Counting(ChocoHost(model), xs, rule, history))]
