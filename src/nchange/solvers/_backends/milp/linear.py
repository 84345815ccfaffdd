"""Linear expressions, columns and rows, in no tool's own form."""

from collections.abc import Iterable
from typing import NamedTuple


class Linear(NamedTuple):
    """A weighted sum of columns, by their numbers in the host, plus a constant."""

    weights: dict[int, float]
    constant: float = 0


class MilpColumn(NamedTuple):
    low: float
    high: float
    is_integer: bool
    """It is declared so, and the solver branches on it."""
    is_real: bool = False
    """It may be fractional in a solution. A column that is neither is made whole by its rows."""


class MilpRow(NamedTuple):
    """An end that is None is no limit. A row has one end, or two that are equal."""

    weights: dict[int, float]
    low: float | None
    high: float | None


def combined(weighted: Iterable[tuple[Linear, float]], constant: float = 0) -> Linear:
    """
    >>> combined([(Linear({0: 1, 1: 2}, 3), 1), (Linear({1: 1}), -2)])
    Linear(weights={0: 1}, constant=3)
    """
    weights: dict[int, float] = {}
    for term, factor in weighted:
        constant += factor * term.constant
        for column, weight in term.weights.items():
            weights[column] = weights.get(column, 0) + factor * weight
    if 0 in weights.values():
        weights = {column: weight for column, weight in weights.items() if weight}
    return Linear(weights, constant)


def difference(a: Linear, b: Linear) -> Linear:
    return combined([(a, 1), (b, -1)])
