"""CP-SAT as a host."""

import operator
from collections.abc import Sequence

from ortools.sat.python import cp_model
from ortools.sat.python.cp_model import Domain, LinearExpr

from nchange._errors import InputError
from nchange._rules.relation import Predicate
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted

_OPPOSITE: dict[Predicate, Predicate] = {
    operator.eq: operator.ne,
    operator.lt: operator.ge,
    operator.le: operator.gt,
}
_OPPOSITE |= {opposite: test for test, opposite in _OPPOSITE.items()}


class CpSatHost(Host):
    def __init__(self, model: cp_model.CpModel) -> None:
        if not isinstance(model, cp_model.CpModel):
            raise InputError(f"the model must be a CpModel, not {type(model).__name__}")
        super().__init__()
        self.model = model

    def owns(self, item: object) -> bool:
        return isinstance(item, LinearExpr)

    def bounds(self, term: Raw) -> tuple[int, int]:
        if not term.is_integer():
            raise InputError(f"{term!r} is not an integer term of this solver")
        if (domain := self._domain(term)).is_empty():
            raise InputError("the variable has an empty domain")
        return domain.min(), domain.max()

    def spans(self, term: Raw) -> Spans:
        ends = self._domain(term).flattened_intervals()
        return list(zip(ends[::2], ends[1::2], strict=True))

    def _domain(self, term: LinearExpr) -> Domain:
        if isinstance(term, cp_model.IntVar):
            if term.model_proto is not self.model.proto:
                raise InputError("the variable belongs to another model")
            return term.domain
        flat = cp_model.FlatIntExpr(term)
        domain = Domain(flat.offset, flat.offset)
        for variable, weight in zip(flat.vars, flat.coeffs, strict=True):
            own = self._domain(variable)
            if len(flat.vars) > 1 or abs(weight) > 1:
                own = Domain(own.min() * abs(weight), own.max() * abs(weight))
            domain = domain.addition_with(own if weight > 0 else own.negation())
        return domain

    def is_literal(self, term: Raw) -> bool:
        return isinstance(term, cp_model.IntVar | cp_model.NotBooleanVariable)

    def new_literal(self) -> Raw:
        return self.model.new_bool_var("")

    def new_integer(self, spans: Spans) -> Raw:
        return self.model.new_int_var_from_domain(Domain.from_intervals(list(map(list, spans))), "")

    def comparison(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        holds, total = self.new_literal(), _sum(weighted)
        self.model.add(test(total, constant)).only_enforce_if(holds)
        self.model.add(_OPPOSITE[test](total, constant)).only_enforce_if(~holds)
        return holds

    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        holds, inside = self.new_literal(), Domain.from_values(values)
        for domain, literal in (inside, holds), (inside.complement(), ~holds):
            self.model.add_linear_expression_in_domain(variable, domain).only_enforce_if(literal)
        return holds

    def distance(self, a: Raw, b: Raw, spans: Spans) -> Raw:
        self.model.add_abs_equality(size := self.new_integer(spans), a - b)
        return size

    def post_clause(self, literals: Sequence[Raw]) -> None:
        self.model.add_bool_or(literals)

    def post_exactly_one(self, literals: Sequence[Raw]) -> None:
        self.model.add_exactly_one(literals)

    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None:
        self.model.add(test(_sum(weighted), constant))

    def post_choice(self, chosen: Raw, literal: Raw, if_true: Raw, if_false: Raw) -> None:
        self.model.add(chosen == if_true).only_enforce_if(literal)
        self.model.add(chosen == if_false).only_enforce_if(~literal)

    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None:
        self.model.add_max_equality(maximum, variables)

    def expression(self, weighted: Weighted, offset: int) -> Raw:
        """A whole number, a literal or variable, or else a linear expression."""
        if len(weighted) == 1 and weighted[0][1] == 1 and not offset:
            return weighted[0][0]
        return _sum(weighted) + offset if weighted else offset


def _sum(weighted: Weighted) -> LinearExpr:
    return LinearExpr.weighted_sum([term for term, _ in weighted], [w for _, w in weighted])
