"""`changes` and `signature`, for any host."""

import operator
from collections.abc import Callable

from nchange._errors import InputError
from nchange._rules.base import PairRule
from nchange._rules.longest import LongestChange
from nchange.solvers._encodings.automata import Use
from nchange.solvers._encodings.forced_changes import forced_stretches, post_running_totals
from nchange.solvers._encodings.signature import Signature, by_flow, by_sum, signature_of
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.logic import post_clause
from nchange.solvers._modelling.number import Number


def count_by_default(counting: Counting) -> Number:
    if not counting.host.is_linear:
        return count_by_sum(counting)
    return _count(counting, _posted(counting, signature_of))


def count_by_sum(counting: Counting) -> Number:
    signature = _posted(counting, by_sum)
    is_forced = _is_filtered(counting) and counting.counts[0][0] > counting.rule._base
    if is_forced and (stretches := forced_stretches(counting)):
        post_running_totals(counting, signature.amounts, stretches, count := counting.new_count())
        return count
    return _count(counting, signature)


def count_by_flow(counting: Counting) -> Number:
    return _count(counting, _posted(counting, by_flow))


def amounts_of(counting: Counting) -> list[Number]:
    """What lands on each position."""
    if isinstance(rule := counting.rule, LongestChange):
        raise InputError(f"LongestChange has no signature: {rule._why_no_sum}; use changes")
    return _posted(counting, signature_of).amounts


def _posted(counting: Counting, encode: Callable[[Counting, Use], Signature]) -> Signature:
    signature = encode(counting, Use())
    for clause in signature.conditions:
        post_clause(counting.host, clause)
    return signature


def _is_filtered(counting: Counting) -> bool:
    """A flow's LP finds the count's bounds by itself, and the kernels take a moment to load."""
    return isinstance(counting.rule, PairRule) and not counting.host.is_linear


def _count(counting: Counting, signature: Signature) -> Number:
    spans = counting.counts if _is_filtered(counting) else signature.total.spans
    count = Number.new(counting.host, spans)
    count.post(operator.eq, signature.total)
    return count
