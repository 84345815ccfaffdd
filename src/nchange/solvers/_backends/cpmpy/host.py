"""CPMpy as a host: it gathers the constraints that define a decomposition's variables."""

from collections.abc import Sequence

import cpmpy as cp
from cpmpy.expressions.core import Expression
from cpmpy.expressions.variables import _BoolVarImpl

from nchange._rules.relation import Predicate
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted, spans_of


class CpmpyHost(Host):
    def __init__(self) -> None:
        super().__init__()
        self.constraints: list[Expression] = []

    def owns(self, item: object) -> bool:
        return isinstance(item, Expression)

    def bounds(self, term: Raw) -> tuple[int, int]:
        low, high = term.get_bounds()
        return int(low), int(high)

    def is_literal(self, term: Raw) -> bool:
        return isinstance(term, _BoolVarImpl)

    def new_literal(self) -> Raw:
        return cp.boolvar()

    def new_integer(self, spans: Spans) -> Raw:
        return cp.intvar(spans[0][0], spans[-1][1])

    def comparison(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        return self._named(compared(weighted, test, constant))

    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        ways = [
            variable == low if low == high else (variable >= low) & (variable <= high)
            for low, high in spans_of(values)
        ]
        return self._named(cp.any(ways))

    def distance(self, a: Raw, b: Raw, spans: Spans) -> Raw:
        size = self.new_integer(spans)
        self.constraints.append(size == abs(a - b))
        return size

    def _named(self, condition: Expression) -> Raw:
        literal = cp.boolvar()
        self.constraints.append(literal == condition)
        return literal

    def post_clause(self, literals: Sequence[Raw]) -> None:
        self.constraints.append(clause(literals))

    def post_exactly_one(self, literals: Sequence[Raw]) -> None:
        self.constraints.append(cp.sum(list(literals)) == 1)

    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None:
        self.constraints.append(compared(weighted, test, constant))

    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None:
        self.constraints.append(cp.Maximum(list(variables)) == maximum)


def clause(literals: Sequence[Raw]) -> Expression:
    return cp.any(list(literals)) if literals else cp.BoolVal(False)


def compared(weighted: Weighted, test: Predicate, constant: int) -> Expression:
    """`x != y` rather than `x - y != 0`, for which CPMpy would add a variable."""
    if not constant and [weight for _, weight in weighted] == [1, -1]:
        return test(weighted[0][0], weighted[1][0])
    return test(cp.sum([term * weight for term, weight in weighted]), constant)
