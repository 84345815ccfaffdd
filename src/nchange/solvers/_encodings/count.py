"""A rule's count as one variable, or what lands on each position, for any host."""

import operator
from collections.abc import Callable

from nchange._errors import InputError
from nchange._rules.base import PairRule
from nchange._rules.longest import LongestChange
from nchange.solvers._encodings.automata import Use
from nchange.solvers._encodings.forced_changes import forced_stretches, post_forced_total
from nchange.solvers._encodings.signature import Signature, by_flow, by_sum, signature_of
from nchange.solvers._modelling.counting import Counting
from nchange.solvers._modelling.host import values_in
from nchange.solvers._modelling.logic import post_clause
from nchange.solvers._modelling.number import Number


def count_by_default(counting: Counting) -> Number:
    if not counting.host.is_linear:
        return count_by_sum(counting)
    return _count(counting, _posted(counting, signature_of))


def count_by_sum(counting: Counting) -> Number:
    signature = _posted(counting, by_sum)
    if is_forced(counting) and (stretches := forced_stretches(counting)):
        post_forced_total(counting, signature.amounts, stretches, count := counting.new_count())
        return count
    return _count(counting, signature)


def count_by_flow(counting: Counting) -> Number:
    return _count(counting, _posted(counting, by_flow))


def plain_count(counting: Counting) -> tuple[Number, list[Number]]:
    """The count and its amounts as a modeller would post them, with no look at the domains."""
    signature = _posted(counting, by_sum)
    return signature.total.as_new_variable(), signature.amounts


def tighten(counting: Counting, amounts: list[Number], count: Number) -> None:
    """Add to a plain count what `count_by_sum` knows from the domains."""
    if _is_filtered(counting):
        post_clause(counting.host, [count.among(frozenset(values_in(counting.counts)))])
    if is_forced(counting) and (stretches := forced_stretches(counting)):
        post_forced_total(counting, amounts, stretches, count)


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
    """Whether the kernels find the attainable counts first. A MILP's relaxation needs no help."""
    return isinstance(counting.rule, PairRule) and not counting.host.is_linear


def is_forced(counting: Counting) -> bool:
    """Whether the domains alone force a change."""
    return _is_filtered(counting) and counting.counts[0][0] > counting.rule._base


def _count(counting: Counting, signature: Signature) -> Number:
    if not _is_filtered(counting):
        return signature.total.as_new_variable()
    count = counting.new_count()
    count.post(operator.eq, signature.total)
    return count
