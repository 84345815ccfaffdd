"""Reads `xs`: a labelled variable or expression, a one-hot row of them, or a tuple of those."""

from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, reduce
from operator import or_
from typing import Any

import linopy
import numpy as np
import xarray as xr
from linopy.constants import TERM_DIM

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange.solvers._backends.linopy.axes import Axes
from nchange.solvers._backends.linopy.linear_array import NO_VARIABLE, Addends, LinearArray
from nchange.solvers._backends.milp.reader import BOUND_TOLERANCE

Labelled = linopy.Variable | linopy.LinearExpression


@dataclass(frozen=True)
class Operand:
    """One labelled variable or expression. Each array but `constant` has an axis for the terms."""

    labels: Array
    weights: Array
    constant: Array
    """NaN where it is masked."""
    low: Array
    high: Array
    is_integer: Array

    @cached_property
    def values(self) -> LinearArray:
        """It is 0 where it is masked."""
        terms = [slice(k, k + 1) for k in range(self.labels.shape[2])]
        addends = (Addends(self.labels[..., k], _compact(self.weights[..., k])) for k in terms)
        return LinearArray(tuple(addends), _compact(np.nan_to_num(self.constant)))

    @cached_property
    def span(self) -> tuple[Array, Array]:
        """The least and the greatest value in each place."""
        ends = self.weights * self.low, self.weights * self.high
        constant = self.values.constant
        return np.minimum(*ends).sum(axis=2) + constant, np.maximum(*ends).sum(axis=2) + constant

    @cached_property
    def is_whole(self) -> bool:
        numbers = (*(each.weights for each in self.values.addends), self.values.constant)
        return bool(self.is_integer.all()) and all(np.all(k == np.rint(k)) for k in numbers)


def read(model: Any, xs: Any, dim: Hashable | None) -> tuple[Axes, Any]:
    """The axes, and `xs` with an `Operand` in place of each variable or expression."""
    if not isinstance(model, linopy.Model):
        raise InputError(f"the model must be a linopy.Model, not {type(model).__name__}")
    found = list(leaves(xs, Labelled))
    if not found:
        raise InputError(
            "xs must be a linopy variable or linear expression, or a one-hot mapping from labels "
            f"to those, not {type(xs).__name__}"
        )
    if any(each.model is not model for each in found):
        raise InputError("xs belongs to another model")
    present = _aligned([_is_present(each) for each in found])
    axes = Axes.of(reduce(or_, present), _checked_dim(dim, present[0]))
    return axes, mapped(xs, Labelled, lambda each: _operand(each, axes))


def leaves(xs: Any, kind: Any) -> Iterator[Any]:
    """The items of this kind, however deep in mappings, lists and tuples."""
    if isinstance(xs, kind):
        yield xs
    elif isinstance(xs, Mapping | list | tuple):
        for each in xs.values() if isinstance(xs, Mapping) else xs:
            yield from leaves(each, kind)


def mapped(xs: Any, kind: Any, change: Callable[[Any], Any]) -> Any:
    """The same mappings, lists and tuples, with each of their `leaves` changed."""
    if isinstance(xs, kind):
        return change(xs)
    if isinstance(xs, Mapping):
        return {label: mapped(each, kind, change) for label, each in xs.items()}
    if isinstance(xs, list | tuple):
        changed = [mapped(each, kind, change) for each in xs]
        return changed if isinstance(xs, list) else tuple(changed)
    return xs


def _is_present(item: Any) -> Any:
    if isinstance(item, linopy.Variable):
        return item.labels != NO_VARIABLE
    return (item.vars != NO_VARIABLE).any(TERM_DIM) | item.const.notnull()


def _aligned(arrays: list[Any]) -> list[Any]:
    first, *others = arrays
    for other in others:
        for name in dict.fromkeys([*first.dims, *other.dims]):
            is_shared = name in first.dims and name in other.dims
            if not is_shared or not first.get_index(name).equals(other.get_index(name)):
                raise InputError(f"the variables in xs differ in their coordinates along {name!r}")
    return arrays


def _checked_dim(dim: Hashable | None, array: Any) -> Hashable:
    if dim is None and array.ndim == 1:
        [dim] = array.dims
    if dim not in array.dims:
        raise InputError(
            f"dim must name the dimension of xs that the sequences run along, one of "
            f"{list(array.dims)}, not {dim!r}"
        )
    if not array.size:
        raise InputError(f"xs has no positions: its sizes are {dict(array.sizes)}")
    return dim


def _operand(item: Any, axes: Axes) -> Operand:
    if isinstance(item, linopy.Variable):
        labels = axes.plain(item.labels)[..., None]
        is_used = labels != NO_VARIABLE
        weights, constant = np.ones(labels.shape), np.where(is_used[..., 0], 0.0, np.nan)
    else:
        weights = axes.plain(item.coeffs.fillna(0))
        labels = np.where(weights == 0, NO_VARIABLE, axes.plain(item.vars))
        constant = axes.plain(item.const.fillna(0).where(_is_present(item)))
        if np.isinf(weights).any() or np.isinf(constant).any():
            raise InputError("xs: an expression's numbers must be finite")
    return Operand(labels, weights, constant, *_described(item.model, labels))


def _described(model: Any, labels: Array) -> tuple[Array, Array, Array]:
    """Each variable's bounds and whether it is an integer, as the model has them now."""
    low, high = np.zeros(labels.shape), np.zeros(labels.shape)
    is_integer, unread = np.ones(labels.shape, bool), labels != NO_VARIABLE
    most = labels.max(initial=0)
    least = labels.min(initial=most, where=unread)
    for _, variable in model.variables.items():
        start, stop = variable.range
        if start <= most and least < stop and (own := (start <= labels) & (labels < stop)).any():
            low[own], high[own] = _bounds(variable, labels[own])
            is_integer[own] = bool(variable.attrs["binary"] or variable.attrs["integer"])
            unread &= ~own
    if unread.any():
        raise InputError("xs has a variable that was removed from the model")
    return low, high, is_integer


def _bounds(variable: Any, labels: Array) -> tuple[Any, Any]:
    """A variable that is fixed may be freed again, so it is read with the bounds it then has."""
    if variable.attrs["binary"]:
        return 0, 1
    places = labels - variable.range[0]
    if not np.array_equal((own := variable.labels.to_numpy().ravel())[places], labels):
        order = own.argsort()  # Its dimensions were put in another order, as by loading.
        places = order[own.searchsorted(labels, sorter=order)]

    def bound(name: str, widest: Any) -> Any:
        kept = (variable.data[key] for key in (name, f"_stashed_{name}") if key in variable.data)
        arrays = (xr.broadcast(each, variable.labels)[0] for each in kept)
        ordered = (each.transpose(*variable.labels.dims).to_numpy().ravel() for each in arrays)
        return reduce(widest, (each[places] for each in ordered))

    low, high = bound("lower", np.minimum), bound("upper", np.maximum)
    if variable.attrs.get("semi_continuous"):
        low = np.minimum(low, 0)
    if variable.attrs["integer"]:
        low, high = np.ceil(low - BOUND_TOLERANCE), np.floor(high + BOUND_TOLERANCE)
        is_bit = (low == high) & (low >= 0) & (high <= 1)
        low, high = np.where(is_bit, 0, low), np.where(is_bit, 1, high)
    return np.where(np.isnan(low), -np.inf, low), np.where(np.isnan(high), np.inf, high)


def _compact(array: Array) -> Any:
    """One number, if that is all that the array holds."""
    return float(array.flat[0]) if (array == array.flat[0]).all() else array
