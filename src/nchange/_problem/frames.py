"""DataFrames and Series, read by label. They are known by their shape, so pandas is not imported.

Left to Python, a frame would give its columns where its rows are meant.
"""

from collections.abc import Container
from itertools import compress
from typing import Any

import numpy as np

from nchange._engine.arrays import Array
from nchange._errors import InputError
from nchange._problem.warning import warn
from nchange._rules.arguments import Value, plain


def is_frame(given: Any) -> bool:
    return hasattr(type(given), "columns") and hasattr(given, "to_numpy")


def is_series(given: Any) -> bool:
    return hasattr(given, "iloc") and not is_frame(given)


def by_position(table: Any, what: str) -> Any:
    """Rows come in the order that they stand in, unless their labels are the positions."""
    index = np.asarray(table.index) if hasattr(table, "iloc") else np.zeros(0)
    positions = np.arange(len(index))
    if index.dtype.kind not in "iu" or (index == positions).all():
        return table
    if (np.sort(index) != positions).any():
        return table
    warn(
        f"the rows of {what} are labelled with the positions, out of order, and were read by "
        "label. To read them as they stand, use .reset_index(drop=True)."
    )
    return table.sort_index()


def columns(frame: Any, what: str) -> dict[Value, Array]:
    """Each column by its label, with a cell for each position."""
    _check_distinct(frame.columns, f"columns of {what}")
    frame = by_position(frame, what)
    found = frame.items() if hasattr(frame, "iloc") else ((c, frame[c]) for c in frame.columns)
    return {plain(label): column.to_numpy() for label, column in found}


def domains(given: Any) -> Any:
    """A frame of bools gives each position the labels of the columns that are true in its row."""
    if type(given) in (list, tuple):
        return given
    if not is_frame(given):
        return by_position(given, "the domains") if is_series(given) else given
    found = columns(given, "the domains")
    for label, column in found.items():
        if column.dtype != bool:
            raise InputError(
                "a DataFrame of domains must hold bools, with a row for each position and a column "
                f"for each value, but the column {label!r} holds {column.dtype}. Use "
                ".astype(bool), or .to_numpy().tolist() if each row lists its values."
            )
    return [list(compress(found, row)) for row in np.array([*found.values()]).T.tolist()]


def pairs(table: Any, values: Container[Value]) -> dict[Any, Any]:
    """A frame has a row for each first value and a column for each second; a Series, pairs."""
    if not hasattr(table, "iloc"):
        raise InputError("a table of change_cost needs labels on its rows: pass {(a, b): cost}")
    _check_distinct(table.index, "rows of change_cost")
    if is_series(table):
        return dict(table.items())
    _check_distinct(table.columns, "columns of change_cost")
    for axis, labels in ("row", table.index), ("column", table.columns):
        if not any(label in values for label in labels):
            raise InputError(f"no {axis} of change_cost is labelled with a value: {list(labels)}")
    blank = table.isna()
    return {
        (a, b): cost
        for b, column in table.items()
        for a, cost in column.items()
        if a != b or not blank.at[a, b]
    }


def _check_distinct(labels: Any, what: str) -> None:
    seen = set()
    for label in labels:
        if label in seen:
            raise InputError(f"two {what} have the label {label!r}")
        seen.add(label)
