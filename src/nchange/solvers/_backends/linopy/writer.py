"""Adds one call's variables and constraints to the model, under names that a rerun gives again."""

from itertools import count
from typing import Any

import linopy
import numpy as np
import xarray as xr
from linopy.constants import TERM_DIM
from linopy.constraints import Constraint

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.solvers._backends.linopy.axes import Axes
from nchange.solvers._backends.linopy.linear_array import NO_VARIABLE, LinearArray

_ROUNDING = 1e-9  # A row of constants that misses by less than this has met rounding, and holds.


class Writer:
    """Each variable or constraint is called `name.part`."""

    def __init__(self, model: Any, name: str) -> None:
        self.model, self.name = model, name

    @classmethod
    def named(cls, model: Any, name: object) -> "Writer":
        """With no name, it takes the first of `nchange_0`, `nchange_1` and so on that is free."""
        names = [*model.variables, *model.constraints]
        if name is None:
            taken = {each.partition(".")[0] for each in names}
            name = next(each for k in count() if (each := f"nchange_{k}") not in taken)
        elif not isinstance(name, str) or not name:
            raise InputError(f"name must be a string that is not empty, not {name!r}")
        elif any(each == name or each.startswith(f"{name}.") for each in names):
            raise InputError(f"the name {name!r} is taken in this model")
        return cls(model, name)

    def variable(
        self, part: str, axes: Axes, low: Any, high: Any, *, is_integer: bool, where: Any = True
    ) -> Any:
        mask = axes.present & where
        return self.model.add_variables(
            axes.labelled(np.asarray(low, float)),
            axes.labelled(np.asarray(high, float)),
            name=f"{self.name}.{part}" if part else self.name,
            mask=None if mask.all() else axes.labelled(mask),
            integer=is_integer,
        )

    def new(
        self, part: str, axes: Axes, high: Any, *, is_integer: bool, where: Any = True
    ) -> LinearArray:
        """Variables from 0 up. Where none is wanted, the value is 0."""
        if not (axes.present & where).any():
            return LinearArray()
        variable = self.variable(part, axes, 0, high, is_integer=is_integer, where=where)
        return LinearArray.of(axes.plain(variable.labels))

    def post(
        self, part: str, axes: Axes, values: LinearArray, sign: str = ">=", where: Any = True
    ) -> None:
        """That the values compare so with 0: `>=`, `<=` or `=`."""
        if not (wanted := axes.present & where).any():
            return
        mask, constant = values.has_variable(axes.shape) & wanted, values.constant
        miss = {">=": -constant, "<=": constant, "=": abs(constant)}[sign]
        if (broken := wanted & ~mask & (miss > _ROUNDING)).any():  # linopy drops an empty row.
            values += (self._one() - 1) * (broken * constant)
            mask |= broken
        if not mask.any():
            return
        data = _terms(axes, values).assign(sign=sign, rhs=axes.labelled(0.0 - values.constant))
        self.model.add_constraints(
            Constraint(data, self.model),
            name=f"{self.name}.{part}",
            mask=None if mask.all() else axes.labelled(mask),
        )

    def expression(self, axes: Axes, values: LinearArray) -> Any:
        """It has no constant, as linopy takes none in an objective."""
        if np.any(constant := values.constant):
            values = values - constant + self._one() * np.broadcast_to(constant, axes.shape)
        return linopy.LinearExpression(_terms(axes, values), self.model)

    def flat_variables(self, low: Array, high: Array, is_integer: Array) -> Array:
        """The labels of new variables that belong to no one position."""
        labels = np.full(len(low), NO_VARIABLE)
        for part, kind in ("integers", True), ("reals", False):
            if (own := is_integer == kind).any():
                axes = Axes.flat(f"{self.name}.{part}_number", int(own.sum()))
                bounds = low[None, own], high[None, own]
                labels[own] = self.variable(part, axes, *bounds, is_integer=kind).labels
        return labels

    def _one(self) -> LinearArray:
        """A variable that is fixed at 1."""
        if (name := f"{self.name}.one") not in self.model.variables:
            self.model.add_variables(1, 1, name=name)
        return LinearArray.of(self.model.variables[name].labels.to_numpy().reshape(1, 1))


def _terms(axes: Axes, values: LinearArray) -> Any:
    labels, weights = (axes.labelled(each, TERM_DIM) for each in values.joined(axes.shape))
    return xr.Dataset({"coeffs": weights, "vars": labels})
