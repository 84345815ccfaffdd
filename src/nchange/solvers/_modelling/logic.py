"""Truths: a solver's literals, or plain bools where the answer is already known."""

from collections.abc import Iterable, Mapping

from nchange.solvers._modelling.host import Host, Raw


class Literal:
    __slots__ = "host", "raw"

    def __init__(self, host: Host, raw: Raw = None) -> None:
        self.host = host
        self.raw = host.new_literal() if raw is None else raw

    def __and__(self, other: "Truth") -> "Truth":
        return all_of([self, other])

    def __or__(self, other: "Truth") -> "Truth":
        return any_of([self, other])

    def __xor__(self, other: "Truth") -> "Truth":
        if isinstance(other, bool):
            return negated(self) if other else self
        differ = Literal(self.host)
        for unless, same in (self, other), (negated(self), negated(other)):
            post_clause(self.host, [unless, negated(same), differ])
            post_clause(self.host, [unless, same, negated(differ)])
        return differ

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


Truth = Literal | bool

Clause = list[Truth]
"""Holds where any of its truths does."""

Letters = Mapping[int, Truth]
"""One position: whether it takes each value, by the value's index in an automaton."""


def negated(truth: Truth) -> Truth:
    if isinstance(truth, bool):
        return not truth
    return Literal(truth.host, truth.host.negation(truth.raw))


def any_of(truths: Iterable[Truth]) -> Truth:
    literals, true = _split(truths)
    if true or len(literals) < 2:
        return literals[0] if literals and not true else bool(true)
    some = Literal(literals[0].host)
    post_clause(some.host, [negated(some), *literals])
    for literal in literals:
        post_clause(some.host, [negated(literal), some])
    return some


def all_of(truths: Iterable[Truth]) -> Truth:
    return negated(any_of(map(negated, truths)))


def one_of(exclusive: Iterable[Truth]) -> Truth:
    """`any_of` for truths of which no two hold together: their sum, which an LP can follow."""
    literals, true = _split(exclusive)
    if true or len(literals) < 2:
        return literals[0] if literals and not true else bool(true)
    host = literals[0].host
    return Literal(host, host.union([literal.raw for literal in literals]))


def post_clause(host: Host, truths: Iterable[Truth]) -> None:
    literals, true = _split(truths)
    if not true:
        host.post_clause([literal.raw for literal in literals])


def post_parts(host: Host, whole: Truth, parts: Iterable[Truth]) -> None:
    """Exactly one of the parts holds where the whole does, and none where it does not."""
    literals, true = _split([*parts, negated(whole)])
    if true == 1:
        for literal in literals:
            post_clause(host, [negated(literal)])
    elif true or not literals:
        host.post_clause([])
    else:
        host.post_exactly_one([literal.raw for literal in literals])


def _split(truths: Iterable[Truth]) -> tuple[list[Literal], int]:
    """The literals, and how many of the others are true."""
    literals, true = [], 0
    for truth in truths:
        if isinstance(truth, Literal):
            literals.append(truth)
        else:
            true += truth
    return literals, true
