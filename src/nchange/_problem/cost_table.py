"""The cost of each value at each position, from an array, a DataFrame, or rows to look it up in."""

from collections.abc import Sequence, Sized
from numbers import Integral, Real
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._problem import frames
from nchange._problem.domains import Domains
from nchange._rules.arguments import Value

Number = int | float
EXACT_IN_FLOATS = 2**53
LARGEST = 1e300  # Sums of costs must not overflow.


def number(cost: Any, what: str) -> Number:
    if type(cost) is not int and type(cost) is not float:
        if not isinstance(cost, Real | np.bool_):
            raise InputError(f"{what} must be a number, not {cost!r}")
        cost = int(cost) if isinstance(cost, Integral | np.bool_) else float(cost)
    if not -LARGEST <= cost <= LARGEST:
        fault = "NaN" if cost != cost else "infinite, or too large"
        raise InputError(f"{what} is {fault}: a cost must be a finite number")
    return cost  # type: ignore[no-any-return]


def read_values(costs: Any, domains: Domains) -> tuple[Array, float]:
    """The costs by index, and a bound on their size. Only the values in a domain need one."""
    shape = len(domains.bits), len(domains.values)
    if costs is None:
        return np.broadcast_to(0, shape), 0
    if not isinstance(costs, Sized) or not getattr(costs, "ndim", 1):
        raise InputError(f"costs must have a row for each position, not be {costs!r}")
    if len(costs) != shape[0]:
        raise InputError(f"costs has {len(costs)} rows for {shape[0]} positions")
    table = None
    if isinstance(costs, np.ndarray):
        table = _from_array(costs, domains)
    elif frames.is_frame(costs):
        costs, table = _from_frame(frames.columns(costs, "costs"), domains)
    elif frames.is_series(costs):
        costs = list(frames.by_position(costs, "costs"))
    if table is not None:
        if (largest := _largest(table)) * 2 * len(table) < EXACT_IN_FLOATS:
            return table, largest
        table = np.where(domains.flags(), table, 0)
        if np.isfinite(largest := _largest(table)):
            return table, largest
    table = _looked_up(costs, domains)
    return table, _largest(table)


def _largest(table: Array) -> float:
    """NaN if the table has one."""
    return max(float(table.max()), -float(table.min()))


def _from_array(costs: Array, domains: Domains) -> Array | None:
    """The columns of a plain array of numbers, or None where each cost must be looked up."""
    own = domains.own
    if costs.ndim != 2 or costs.dtype.kind not in "biuf" or not domains.own_are_indices():
        return None
    if not own or own[-1] >= costs.shape[1] or np.ma.is_masked(costs):
        return None
    if len(domains.values) == len(own) == costs.shape[1]:
        return np.asarray(costs)
    table = np.zeros((len(costs), len(domains.values)), costs.dtype)
    table[:, domains.own_columns()] = costs[:, np.array(own, int)]
    return table


def _from_frame(columns: dict[Value, Array], domains: Domains) -> tuple[Any, Array | None]:
    """Rows to look a cost up in, and the whole table if it is of plain numbers."""
    used, found = domains.flags().max(axis=0).tolist(), []
    for value, is_used in zip(domains.values, used, strict=True):
        if is_used and value not in columns:
            raise InputError(
                f"costs has no column {value!r}: a DataFrame needs a row for each position and a "
                f"column for each value, by label, and this one has {list(columns)[:8]}"
            )
        found.append(columns[value] if is_used else np.zeros(len(domains.bits), bool))
    is_plain = all(column.dtype.kind in "biuf" for column in found)
    if is_plain and np.isfinite(table := np.column_stack(found))[domains.flags()].all():
        return None, table
    rows = zip(*(column.tolist() for column in found), strict=True)
    return [dict(zip(domains.values, row, strict=True)) for row in rows], None


def _looked_up(costs: Any, domains: Domains) -> Array:
    flags = domains.flags()
    rows, columns = (axis.tolist() for axis in np.nonzero(flags))
    found = [_look_up(costs, i, domains.values[j]) for i, j in zip(rows, columns, strict=True)]
    table = np.zeros(flags.shape, float if any(type(cost) is float for cost in found) else object)
    table[flags] = found
    return table


def _look_up(costs: Any, position: int, value: Value) -> Number:
    try:
        row = costs[position]
        if isinstance(row, Sequence | np.ndarray) and not (isinstance(value, int) and value >= 0):
            raise KeyError(value)  # A negative index would read from the far end.
        cost = getattr(row, "loc", row)[value]  # A Series may take an int for a place.
    except (LookupError, TypeError):
        raise InputError(f"no cost is given for {value!r} at position {position}") from None
    if type(cost) in (int, float) and -LARGEST <= cost <= LARGEST:
        return cost  # type: ignore[no-any-return]
    return number(cost, f"the cost of {value!r} at position {position}")
