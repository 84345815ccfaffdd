"""Any relation between two unknowns, as clauses over the values that they may take."""

from collections.abc import Mapping
from typing import Protocol

from nchange._engine.limits import SizeLimit
from nchange._rules.arguments import Value
from nchange._rules.base import Values
from nchange._rules.relation import Predicate
from nchange.solvers._modelling.host import Host
from nchange.solvers._modelling.logic import Literal, Truth, negated, post_clause

_PAIRS = SizeLimit(2_000_000, "pairs of values")
_CLAUSES = SizeLimit(5_000_000, "clauses")

_Exceptions = dict[Value, tuple[bool, list[Value]]]
"""For each first value, the rarer outcome, and the second values that give it."""


class Listed(Protocol):
    """An unknown whose values can be listed."""

    host: Host

    @property
    def truths(self) -> Mapping[Value, Truth]: ...

    def among(self, values: frozenset[Value]) -> Truth: ...


def tabulated(a: Listed, test: Predicate, b: Listed) -> Truth:
    """Only the rarer outcomes are listed, so `=` and `!=` take two clauses for each value."""
    host, firsts, seconds = a.host, a.truths, b.truths
    table = _exceptions(host, test, tuple(firsts), tuple(seconds))
    if not any(rare for _, rare in table.values()):
        return a.among(frozenset(first for first, (outcome, _) in table.items() if not outcome))
    if len(firsts) == 1:
        [(outcome, rare)] = table.values()
        return b.among(frozenset(rare)) ^ (not outcome)
    holds = Literal(host)
    truth_of = {True: holds, False: negated(holds)}
    for first, (outcome, rare) in table.items():
        other_first = negated(firsts[first])
        post_clause(host, [other_first, truth_of[not outcome], *(seconds[each] for each in rare)])
        for second in rare:
            post_clause(host, [other_first, negated(seconds[second]), truth_of[outcome]])
    return holds


def _exceptions(host: Host, test: Predicate, firsts: Values, seconds: Values) -> _Exceptions:
    key = id(test), firsts, seconds
    if key not in host.tables:
        _PAIRS.check(len(firsts) * len(seconds), "writing out the relation")
        table: _Exceptions = {}
        for first in firsts:
            split: dict[bool, list[Value]] = {False: [], True: []}
            for second in seconds:
                split[bool(test(first, second))].append(second)
            rarer = len(split[True]) < len(split[False])
            table[first] = rarer, split[rarer]
        listed = sum(len(rare) for _, rare in table.values())
        _CLAUSES.check(listed * host.positions, "writing out the relation at every position")
        host.tables[key] = table, test  # While the test is held, nothing else takes its id.
    known: _Exceptions = host.tables[key][0]
    return known
