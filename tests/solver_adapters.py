"""Each solver behind one small interface, so that one harness can check them all."""

import random

import cpmpy as cp
import pychoco
from milp_adapters import Highs, Pulp, Pyomo
from ortools.sat.python import cp_model

import nchange as nc
from nchange.solvers import choco, cpmpy, cpsat


class CpSat:
    def __init__(self, encoding=None):
        self.model, self.encoding = cp_model.CpModel(), encoding

    def integer(self, values):
        return self.model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")

    def wide(self, low, high):
        return self.model.new_int_var(low, high, "")

    def literal(self):
        return self.model.new_bool_var("")

    def restrict(self, term, values):
        self.model.add_linear_expression_in_domain(term, cp_model.Domain.from_values(values))

    def changes(self, xs, rule, history=()):
        return cpsat.changes(self.model, xs, rule, history=history, encoding=self.encoding)

    def require(self, xs, rule, history=()):
        cpsat.require(self.model, xs, rule, history=history)

    def signature(self, xs, rule, history=()):
        return cpsat.signature(self.model, xs, rule, history=history)

    def each_solution(self, record, *_):
        class Recorder(cp_model.CpSolverSolutionCallback):
            def on_solution_callback(self):
                record(self.value)

        solver = cp_model.CpSolver()
        solver.parameters.enumerate_all_solutions, solver.parameters.num_workers = True, 1
        assert solver.solve(self.model, Recorder()) in (cp_model.OPTIMAL, cp_model.INFEASIBLE)


class Choco:
    def __init__(self, encoding=None, lcg=False):
        self.model, self.encoding = pychoco.Model(lcg=lcg), encoding

    def integer(self, values):
        return self.model.intvar(list(values))

    def wide(self, low, high):
        return self.model.intvar(low, high, bounded_domain=True)

    def literal(self):
        return self.model.boolvar()

    def restrict(self, term, values):
        self.model.member(term, list(values)).post()

    def changes(self, xs, rule, history=()):
        return choco.changes(self.model, xs, rule, history=history, encoding=self.encoding)

    def require(self, xs, rule, history=()):
        choco.require(self.model, xs, rule, history=history)

    def signature(self, xs, rule, history=()):
        return choco.signature(self.model, xs, rule, history=history)

    def each_solution(self, record, *_):
        solver = self.model.get_solver()
        while solver.solve():
            record(lambda term: term.get_value())


class Cpmpy:
    def __init__(self, back_end):
        self.model, self.back_end = cp.Model(), back_end

    def integer(self, values):
        variable = self.wide(min(values), max(values))
        self.restrict(variable, values)
        return variable

    def wide(self, low, high):
        return cp.intvar(low, high)

    def literal(self):
        return cp.boolvar()

    def restrict(self, term, values):
        self.model.add(cp.any([term == value for value in values]))

    def changes(self, xs, rule, history=()):
        """A variable tied to the expression, so that its decomposition is what gets checked."""
        expression, count = cpmpy.changes(xs, rule, history=history), cp.intvar(0, 99)
        self.model.add(count == expression)
        return count

    def require(self, xs, rule, history=()):
        self.model.add(cpmpy.require(xs, rule, history=history))

    def signature(self, xs, rule, history=()):
        amounts = cpmpy.signature(xs, rule, history=history)
        self.model.add([amount >= 0 for amount in amounts])
        return amounts

    def each_solution(self, record, *_):
        self.model.solveAll(self.back_end, display=lambda: record(lambda term: term.value()))


ADAPTERS = {
    "cpsat-sum": lambda: CpSat("sum"),
    "cpsat-flow": lambda: CpSat("flow"),
    "cpsat-automaton": lambda: CpSat("automaton"),
    "choco-propagator": lambda: Choco("propagator"),
    "choco-sum": lambda: Choco("sum"),
    "choco-lcg": lambda: Choco(lcg=True),
    "cpmpy-ortools": lambda: Cpmpy("ortools"),
    "cpmpy-choco": lambda: Cpmpy("choco"),
    "highs": Highs,
    "highs-flow": lambda: Highs("flow"),
    "highs-sum": lambda: Highs("sum"),
    "pulp": Pulp,
    "pyomo": Pyomo,
}


def as_integer(adapter, domain):
    return domain[0] if len(domain) == 1 else adapter.integer(domain)


def as_row(adapter, domain):
    if min(domain) < 0 or len(domain) % 2:
        return {value: adapter.literal() for value in domain}
    return [adapter.literal() if value in domain else False for value in range(max(domain) + 1)]


def as_wide(adapter, domain):
    """Too wide to list when the rule is posted, and cut down by the search."""
    variable = adapter.wide(min(domain), 10**8)
    adapter.restrict(variable, domain)
    return variable


def terms_for(adapter, case, forms, seed):
    """Each position in one of the forms, chosen at random."""
    rng = random.Random(seed)

    def term(domain):
        return rng.choice(forms)(adapter, domain)

    if case.counting.components:
        return [tuple(map(term, domain)) for domain in case.domains]
    return list(map(term, case.domains))


def value_of(term, value):
    if isinstance(term, tuple):
        return tuple(value_of(part, value) for part in term)
    if isinstance(term, list | dict):
        row = term.items() if isinstance(term, dict) else enumerate(term)
        [label] = [label for label, literal in row if value_of(literal, value)]
        return label
    return term if isinstance(term, int | str) else int(value(term))


def solutions(adapter, xs, *more):
    """Every solution as often as the solver finds it, in order."""
    found = []
    terms = tuple(xs), *more
    adapter.each_solution(lambda value: found.append(value_of(terms, value)), xs, more)
    return sorted(found)


def solutions_of_case(adapter, case, xs):
    count = adapter.changes(xs, case.counting.rule, case.history)
    if case.nchange is not None:
        adapter.restrict(count, sorted(case.nchange))
    for side in case.sides:
        adapter.require(xs, side.rule, case.history)
    found = solutions(adapter, xs, count)
    return sorted(set(found)) if any(map(may_repeat, case.sides)) else found


def may_repeat(side):
    """An upper limit on switches that carry leaves free what it does not need."""
    rule, inner = side.rule, getattr(side.rule, "_rule", None)
    if not isinstance(inner, nc.Change) or not inner._idle:
        return False
    return rule == nc.Limit(nc.Change("!=", idle=inner._idle), at_most=rule._at_most)
