"""Linear expressions, columns and rows, in no tool's own form."""

from collections.abc import Iterable
from typing import NamedTuple


class Linear(NamedTuple):
    """A weighted sum of columns, by their numbers in the host, plus a constant."""

    weights: dict[int, int]
    constant: int = 0


class MilpColumn(NamedTuple):
    low: int
    high: int
    is_integer: bool


class MilpRow(NamedTuple):
    """An end that is None is no limit. A row has one end, or two that are equal."""

    weights: dict[int, int]
    low: int | None
    high: int | None


def combined(weighted: Iterable[tuple[Linear, int]], constant: int = 0) -> Linear:
    """
    >>> combined([(Linear({0: 1, 1: 2}, 3), 1), (Linear({1: 1}), -2)])
    Linear(weights={0: 1}, constant=3)
    """
    weights: dict[int, int] = {}
    for term, factor in weighted:
        constant += factor * term.constant
        for column, weight in term.weights.items():
            weights[column] = weights.get(column, 0) + factor * weight
    if 0 in weights.values():
        weights = {column: weight for column, weight in weights.items() if weight}
    return Linear(weights, constant)
