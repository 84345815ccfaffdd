"""The MILP tools behind the interface of `solver_adapters`.

A MILP lists no solutions. So each tool's model is handed to HiGHS, each assignment of `xs` is fixed
in turn, and the results are pushed down and then up: if they are free to differ, both are listed.
"""

import itertools
import math
import tempfile
from pathlib import Path

import highspy
import pulp
import pyomo.environ as pyo

import nchange.solvers.highs
import nchange.solvers.pulp
import nchange.solvers.pyomo


def new_highs():
    model = highspy.Highs()
    model.silent()
    model.setOptionValue("mip_rel_gap", 0)
    model.setOptionValue("mip_heuristic_run_feasibility_jump", False)  # Slow to set up.
    return model


class Milp:
    def __init__(self, encoding=None, min_step=None):
        self.model, self.encoding, self.min_step = self.new_model(), encoding, min_step
        self.allowed, self.made = {}, []

    def wide(self, low, high):
        self.made.append(self.variable(low, high))
        return self.made[-1]

    def integer(self, values):
        self.restrict(variable := self.wide(min(values), max(values)), values)
        return variable

    def level(self, values):
        """A continuous variable, which is tried at these values."""
        self.made.append(variable := self.variable(min(values), max(values), is_integer=False))
        self.restrict(variable, values)
        return variable

    def literal(self):
        return self.integer([0, 1])

    def restrict(self, term, values):
        self.allowed[id(term)] = list(values)

    def changes(self, xs, rule, history=()):
        options = {"encoding": self.encoding, "min_step": self.min_step}
        return self.module.changes(self.model, xs, rule, history=history, **options)

    def require(self, xs, rule, history=()):
        self.module.require(self.model, xs, rule, history=history, min_step=self.min_step)

    def signature(self, xs, rule, history=()):
        amounts = self.module.signature(
            self.model, xs, rule, history=history, min_step=self.min_step
        )
        named = [self.variable(-1000, 1000, is_integer=False) for _ in amounts]
        for variable, amount in zip(named, amounts, strict=True):
            self.add(variable == amount)
        return named

    def optimum(self, objective, sign=1):
        """Its least value, or with a sign of -1 its greatest. None if there is no solution."""
        self.add((named := self.variable(-(10**12), 10**12, is_integer=False)) == objective)
        highs, column_of = self.in_highs()
        highs.changeColCost(column_of(named), sign)
        highs.run()
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        return sign * highs.getObjectiveValue() if is_solved else None

    def _ways(self, term):
        """Each assignment of a position's variables, by their `id`."""
        if isinstance(term, tuple):
            ways = itertools.product(*map(self._ways, term))
            pairs = ([pair for way in each for pair in way.items()] for each in ways)
            return [dict(each) for each in pairs if len(set(each)) == len(dict(each))]
        if isinstance(term, list | dict):
            row = list(term.values() if isinstance(term, dict) else term)
            free = [each for each in row if not isinstance(each, int)]
            return [{id(each): int(each is one) for each in free} for one in [*free] or [None]]
        return (
            [{}] if isinstance(term, int | str) else [{id(term): v} for v in self.allowed[id(term)]]
        )

    def each_solution(self, record, xs, results):
        highs, column_of = self.in_highs()
        columns = {id(variable): column_of(variable) for variable in [*self.made, *results]}
        for number, result in enumerate(results):
            highs.changeColCost(columns[id(result)], math.sqrt(2 + number))
        for way in self._ways(tuple(xs)):
            for variable, value in way.items():
                highs.changeColBounds(columns[variable], value, value)
            for found in self._extremes(highs, [columns[id(result)] for result in results]):
                values = way | dict(zip(map(id, results), found, strict=True))
                if all(value in self.allowed.get(key, [value]) for key, value in values.items()):
                    record(lambda term, values=values: values[id(term)])

    @staticmethod
    def _extremes(highs, columns):
        found = set()
        for sense in [highspy.ObjSense.kMinimize, highspy.ObjSense.kMaximize][: 1 + bool(columns)]:
            highs.changeObjectiveSense(sense)
            highs.run()
            if highs.getModelStatus() == highspy.HighsModelStatus.kInfeasible:
                break
            assert highs.getModelStatus().name in ("kOptimal", "kModelEmpty")
            solution = highs.getSolution().col_value
            found.add(tuple(round(solution[column], 4) for column in columns))
        assert all(value % 1 == 0 for each in found for value in each)
        return found

    def in_highs(self):
        """Through the file that the tool writes for its solvers."""
        self.add(sum(self.made, self.variable(0, 0)) >= -(10**9))  # Or a variable is left out.
        with tempfile.TemporaryDirectory() as folder:
            self.write(path := str(Path(folder, "model.lp")))
            (highs := new_highs()).readModel(path)
        return highs, lambda variable: highs.getColByName(variable.name)[1]


class Highs(Milp):
    module, new_model = nchange.solvers.highs, staticmethod(new_highs)

    def variable(self, low, high, is_integer=True):
        return (self.model.addIntegral if is_integer else self.model.addVariable)(low, high)

    def add(self, constraint):
        self.model.addConstr(constraint)

    def in_highs(self):
        return self.model, lambda variable: variable.index


class Pulp(Milp):
    module, new_model, names = nchange.solvers.pulp, pulp.LpProblem, itertools.count()

    def variable(self, low, high, is_integer=True):
        new = getattr(self.model, "add_variable", pulp.LpVariable)
        return new(f"x{next(self.names)}", low, high, "Integer" if is_integer else "Continuous")

    def add(self, constraint):
        self.model += constraint

    def write(self, path):
        self.model.writeLP(path)


class Pyomo(Milp):
    module, new_model, names = nchange.solvers.pyomo, pyo.ConcreteModel, itertools.count()

    def variable(self, low, high, is_integer=True):
        variable = pyo.Var(domain=pyo.Integers if is_integer else pyo.Reals, bounds=(low, high))
        self.model.add_component(f"x{next(self.names)}", variable)
        return variable

    def add(self, constraint):
        self.model.add_component(f"c{next(self.names)}", pyo.Constraint(expr=constraint))

    def write(self, path):
        self.model.nothing = pyo.Objective(expr=0)
        self.model.write(path, io_options={"symbolic_solver_labels": True})

    def in_highs(self):
        highs, _ = super().in_highs()
        name = pyo.TextLabeler()
        return highs, lambda variable: highs.getColByName(name(variable))[1]
