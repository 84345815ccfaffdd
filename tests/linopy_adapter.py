"""linopy behind the interface of `solver_adapters`, which lists one sequence's positions."""

import highspy
import linopy
import numpy as np
import xarray as xr
from milp_adapters import Milp, new_highs

import nchange.solvers.linopy


def in_highs(model):
    """The matrix that linopy gives to its solvers, and the column of each label."""
    highs, matrices = new_highs(), model.matrices
    columns = np.arange(len(matrices.vlabels), dtype=np.int32)
    highs.addVars(len(columns), matrices.lb, matrices.ub)
    kinds = np.isin(matrices.vtypes, ["B", "I"]) * int(highspy.HighsVarType.kInteger)
    highs.changeColsIntegrality(len(columns), columns, kinds.astype(np.uint8))
    if len(model.constraints):
        rows, sense, rhs = matrices.A.tocsr(), matrices.sense, matrices.b
        low, high = np.where(sense == "<", -np.inf, rhs), np.where(sense == ">", np.inf, rhs)
        highs.addRows(len(rhs), low, high, rows.nnz, rows.indptr, rows.indices, rows.data)
    return highs, dict(zip(matrices.vlabels.tolist(), columns.tolist(), strict=True))


class Linopy(Milp):
    """A variable is a `ScalarVariable`. The positions are joined along the dimension "slot"."""

    module, new_model = nchange.solvers.linopy, linopy.Model

    def variable(self, low, high, is_integer=True):
        return self._scalar(self.model.add_variables(low, high, integer=is_integer))

    def _scalar(self, variable):
        return linopy.variables.ScalarVariable(variable.labels.item(), self.model)

    def changes(self, xs, rule, history=()):
        options = {"history": history, "encoding": self.encoding, "min_step": self.min_step}
        return self._scalar(self.module.changes(self.model, self._joined(xs), rule, **options))

    def require(self, xs, rule, history=()):
        options = {"history": history, "min_step": self.min_step}
        self.module.require(self.model, self._joined(xs), rule, **options)

    def signature(self, xs, rule, history=()):
        options = {"history": history, "min_step": self.min_step}
        amounts = self.module.signature(self.model, self._joined(xs), rule, **options)
        named = self.model.add_variables(coords=[amounts.indexes["slot"]])
        self.model.add_constraints(amounts - named == 0)
        return [named.at[slot] for slot in range(len(xs))]

    def _joined(self, xs):
        """One-hot if every position is so or a constant. Otherwise a row is read as its number."""
        if isinstance(xs[0], tuple):
            return tuple(map(self._joined, zip(*xs, strict=True)))
        rows = [dict(enumerate(x)) if isinstance(x, list) else x for x in xs]
        if any(isinstance(row, dict) for row in rows) and not any(map(_is_variable, rows)):
            rows = [row if isinstance(row, dict) else {row: True} for row in rows]
            labels = dict.fromkeys(label for row in rows for label in row)
            return {k: self._expression([[(1, row.get(k, 0))] for row in rows]) for k in labels}
        return self._expression([[*x.items()] if isinstance(x, dict) else [(1, x)] for x in rows])

    def _expression(self, sums):
        """Each position is a list of weights, each with a variable or a constant."""
        shape = len(sums), max(map(len, sums))
        labels, weights, constants = np.full(shape, -1), np.zeros(shape), np.zeros(len(sums))
        for slot, terms in enumerate(sums):
            for k, (weight, term) in enumerate(terms):
                if _is_variable(term):
                    labels[slot, k], weights[slot, k] = term.label, weight
                else:
                    constants[slot] += weight * term
        dims = "slot", "_term"
        data = {"vars": (dims, labels), "coeffs": (dims, weights), "const": ("slot", constants)}
        return linopy.LinearExpression(xr.Dataset(data, {"slot": range(len(sums))}), self.model)

    def in_highs(self):
        highs, columns = in_highs(self.model)
        return highs, lambda variable: columns[variable.label]


def _is_variable(term):
    return isinstance(term, linopy.variables.ScalarVariable)
