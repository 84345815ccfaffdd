"""Choco as a host."""

from collections.abc import Iterable, Sequence
from functools import cached_property

import pychoco
from pychoco import backend
from pychoco.variables.boolvar import BoolVar
from pychoco.variables.intvar import IntVar

from nchange._errors import InputError
from nchange._rules.relation import SPELLINGS, Predicate
from nchange.solvers._modelling.host import Host, Raw, Spans, Weighted, size_of, spans_of, values_in
from nchange.solvers._modelling.number import WIDEST_LISTED

_INT_LIMIT = 2**31 - 2  # Choco ends the process on a variable or a constant that does not fit.


class ChocoHost(Host):
    def __init__(self, model: pychoco.Model) -> None:
        if not isinstance(model, pychoco.Model):
            raise InputError(f"the model must be a pychoco Model, not {type(model).__name__}")
        super().__init__()
        self.model = model

    def owns(self, item: object) -> bool:
        return isinstance(item, IntVar)

    def bounds(self, term: Raw) -> tuple[int, int]:
        if term.model is not self.model:
            raise InputError("the variable belongs to another model")
        handle = term._handle
        return backend.get_intvar_lb(handle), backend.get_intvar_ub(handle)

    def spans(self, term: Raw) -> Spans:
        if term.has_enumerated_domain() and domain_sizes([term._handle])[0] <= WIDEST_LISTED:
            return spans_of(domain_values(term._handle))
        return [self.bounds(term)]

    def learns_clauses(self) -> bool:
        return self._is_lcg

    @cached_property
    def _is_lcg(self) -> bool:
        """Whether it is a `Model(lcg=True)`, which pychoco does not record.

        Such a model turns a table into clauses at once, and hands back an empty constraint.
        """
        probe = self.model.table([self.model.intvar(0), self.model.intvar(1)], [[0, 1]])
        probe.post()
        return bool(probe.get_name() == "void")

    def is_literal(self, term: Raw) -> bool:
        return isinstance(term, BoolVar)

    def new_literal(self) -> Raw:
        return self.model.boolvar()

    def new_integer(self, spans: Spans) -> Raw:
        low, high = spans[0][0], spans[-1][1]
        _check_fit(low, high, high - low)
        if size_of(spans) > WIDEST_LISTED:
            return self.model.intvar(low, high, bounded_domain=True)
        return self.model.intvar(values_in(spans))

    def comparison(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        """Two variables go straight to the backend, as most of a model's building is this."""
        if constant or len(weighted) != 2 or (weighted[0][1], weighted[1][1]) != (1, -1):
            return self._linear(weighted, test, constant).reify()
        (a, _), (b, _) = weighted
        handle = backend.arithm_iv_iv(self.model._handle, a._handle, SPELLINGS[test][0], b._handle)
        literal = BoolVar(backend.reify(handle), self.model)
        backend.chocosolver_handles_destroy(handle)
        return literal

    def membership(self, variable: Raw, values: Sequence[int]) -> Raw:
        return self.model.member(variable, list(values)).reify()

    def distance(self, a: Raw, b: Raw, spans: Spans) -> Raw:
        size, most = self.new_integer(spans), spans[-1][1]
        if self._is_lcg:  # Choco would end the process on `distance`.
            gap = self.new_integer([(-most, most)])
            self.model.scalar([a, b, gap], [1, -1, -1], "=", 0).post()
            self.model.absolute(size, gap).post()
        else:
            self.model.distance(a, b, "=", size).post()
        return size

    def post_clause(self, literals: Sequence[Raw]) -> None:
        self.model.sum(list(literals) or [self.model.boolvar(False)], ">=", 1).post()

    def post_exactly_one(self, literals: Sequence[Raw]) -> None:
        self.model.sum(list(literals), "=", 1).post()

    def post_linear(self, weighted: Weighted, test: Predicate, constant: int) -> None:
        self._linear(weighted, test, constant).post()

    def post_choice(self, chosen: Raw, literal: Raw, if_true: Raw, if_false: Raw) -> None:
        self.model.element(chosen, [if_false, if_true], literal).post()

    def post_maximum(self, maximum: Raw, variables: Sequence[Raw]) -> None:
        self.model.max(maximum, list(variables)).post()

    def _linear(self, weighted: Weighted, test: Predicate, constant: int) -> Raw:
        symbol = SPELLINGS[test][0]
        if len(weighted) == weighted[0][1] == 1:
            _check_fit(constant)
            return self.model.arithm(weighted[0][0], symbol, constant)
        terms, weights = [term for term, _ in weighted], [weight for _, weight in weighted]
        _check_fit(constant, min(weights), max(weights))
        if min(weights) == max(weights) == 1:
            return self.model.sum(terms, symbol, constant)
        return self.model.scalar(terms, weights, symbol, constant)


def domain_values(handle: Raw) -> list[int]:
    """pychoco's own `get_domain_values` never frees its array, which a long search would feel."""
    array = backend.get_domain_values(handle)
    values = [backend.int_array_get(array, k) for k in range(backend.int_array_length(array))]
    backend.chocosolver_handles_destroy(array)
    return values


def domain_sizes(handles: Iterable[Raw]) -> list[int]:
    arrays = list(map(backend.get_domain_values, handles))
    sizes = list(map(backend.int_array_length, arrays))
    for array in arrays:
        backend.chocosolver_handles_destroy(array)
    return sizes


def _check_fit(*numbers: int) -> None:
    for number in numbers:
        if abs(number) > _INT_LIMIT:
            raise InputError(f"too large: {number:,} does not fit Choco's 32-bit integers")
