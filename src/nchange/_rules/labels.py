"""What cannot be a value: gaps in the data, and other solvers' unknowns.

They are known by how they behave, or by their module's name, so no such library is imported.
"""

import sys
from enum import Enum
from functools import cache
from typing import Any

import numpy as np

from nchange._errors import InputError

PLAIN = frozenset({int, str, bool, bytes, type(None)})
"""Every object of these types is a value."""

# Their variables are not even compared: in Choco, `==` would add to the model.
_SOLVERS = frozenset({"cpmpy", "highspy", "ortools", "pulp", "pychoco", "pyomo"})


def missing_markers() -> list[Any]:
    """The objects that libraries use for a gap. Any other NaN or NaT is one too."""
    pandas, masked = sys.modules.get("pandas"), sys.modules.get("numpy.ma")
    return [
        np.nan,
        *([pandas.NA, pandas.NaT] if pandas else []),
        *([masked.masked] if masked else []),
    ]


def is_missing(value: Any) -> bool:
    """Whether it marks a gap, and so equals nothing. None is an ordinary value."""
    if type(value) in PLAIN or is_of_a_solver(value):
        return False
    if isinstance(value, float):
        return value != value
    if any(value is marker for marker in missing_markers()):
        return True
    same = value == value
    return isinstance(same, bool | np.bool_) and not same


def none_if_missing(values: list[Any]) -> list[Any]:
    return [None if is_missing(value) else value for value in values]


def is_of_a_solver(value: Any) -> bool:
    kind: type = type(value)
    return _is_solvers_type(kind)


@cache
def _is_solvers_type(kind: type) -> bool:
    is_constant = issubclass(kind, int | str | Enum) or hasattr(kind, "__members__")
    modules = (str(each.__module__).partition(".")[0] for each in kind.__mro__)
    return not is_constant and not _SOLVERS.isdisjoint(modules)


def check_label(value: Any, where: str) -> None:
    if type(value) in PLAIN:
        return
    if is_of_a_solver(value):
        raise unknown(value, where)
    if is_missing(value):
        shown = "NaN" if isinstance(value, float | np.floating) else repr(value)
        raise InputError(
            f"{where}: {shown} marks a missing value. "
            "Drop it or fill it in, or count with it as idle, as in Change('!=', idle={None})"
        )
    for part in value if isinstance(value, tuple) else ():
        check_label(part, where)
    try:
        hash(value)
    except TypeError:
        raise InputError(f"{where}: {value!r} is not hashable, so it cannot be a value") from None
    if not isinstance(value == value, int | np.bool_):
        raise unknown(value, where)


def unknown(value: Any, where: str) -> InputError:
    return InputError(
        f"{where}: this {type(value).__name__} belongs to a solver's model, and is no plain value. "
        "Pass the values of a solution, or give the variables to nchange.solvers as `xs`"
    )
