"""A `Limit` on a solver's terms: bounds on sums of the signature, and little else."""

import operator
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nchange._engine.automata.counter import Window
from nchange._rules.base import PairRule
from nchange._rules.limit import Limit
from nchange._rules.relation import Predicate
from nchange.solvers._encodings.automata import Use
from nchange.solvers._encodings.forced_changes import (
    disjoint,
    forced_stretches,
    post_running_totals,
)
from nchange.solvers._encodings.signature import Signature, signature_of
from nchange.solvers._encodings.windows import window_sums
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Clause
from nchange.solvers._modelling.number import Number

# Running totals repay their cost under a limit of up to so many times the fewest changes. A solver
# that learns clauses finds more of what they say by itself.
_TIGHT_WITH_LEARNING = 1.5
_TIGHT_WITHOUT = 4


class Inequality(NamedTuple):
    """Holds where the number compares so with the constant."""

    number: Number
    test: Predicate
    constant: int

    def post(self) -> None:
        self.number.post(self.test, self.constant)


def limit_conditions(
    counting: Counting, limit: Limit, may_break: bool
) -> Iterator[Clause | Inequality]:
    windows = limit._windows(counting.sequence.positions, counting.history)
    only_capped = not may_break and not any(window.least for window in windows)
    is_whole = not (limit._window or limit._period)
    signature = signature_of(counting, Use(may_break, only_capped, only_summed=is_whole))
    yield from signature.conditions
    if not is_whole:
        yield from window_bounds(counting.host, signature.amounts, windows)
    elif may_break or limit._at_most is None:
        yield from _bounds(signature.total, *windows)
    else:
        yield from _bounds(_count_under(counting, signature, limit._at_most), *windows)


def window_bounds(
    host: Host, amounts: Sequence[Number], windows: Sequence[Window]
) -> Iterator[Inequality]:
    totals = window_sums(host, amounts, [(window.start, window.stop) for window in windows])
    for total, window in zip(totals, windows, strict=True):
        yield from _bounds(total, window)


def _bounds(total: Number, window: Window) -> Iterator[Inequality]:
    if window.least > total.low:
        yield Inequality(total, operator.ge, min(window.least, total.high + 1))
    if window.most is not None and window.most < total.high:
        yield Inequality(total, operator.le, window.most)


def _count_under(counting: Counting, signature: Signature, most: int) -> Number:
    """The plain sum, unless the domains force much of what the limit allows.

    A limit of half the greatest count is taken to be loose, without reading the domains.
    """
    plain = signature.total
    if counting.host.is_linear or not isinstance(counting.rule, PairRule) or 2 * most >= plain.high:
        return plain
    if counting.sequence.is_wide or counting.sequence.has_common_value():
        return plain
    stretches = forced_stretches(counting)
    tight = _TIGHT_WITH_LEARNING if counting.host.learns_clauses() else _TIGHT_WITHOUT
    if not stretches or most > tight * len(disjoint(stretches)):
        return plain
    count = Number.new(counting.host, [(0, most)])
    post_running_totals(counting, signature.amounts, stretches, count)
    return count
