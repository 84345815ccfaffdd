"""One sequence's rule as the MILP host encodes it, kept so that it can be copied for many."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from nchange.solvers._backends.milp.binding import Binding
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow
from nchange.solvers._backends.milp.reader import Variable


@dataclass(frozen=True)
class ScalarExpression:
    """One entry of a labelled variable or expression."""

    weighted: list[tuple[int, float]]
    constant: float


class Template(Binding):
    """A variable is a number: first come the sequence's own, and then those that were added."""

    def __init__(self, given: Sequence[Variable]) -> None:
        super().__init__(None)
        self.given = given
        self.added: Sequence[MilpColumn] = []
        self.written: list[tuple[Linear, bool]] = []
        """Terms that are 0 or more, each with whether it is 0 exactly."""

    def owns(self, item: object) -> bool:
        return isinstance(item, ScalarExpression)

    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        return item.weighted, item.constant

    def key(self, variable: Any) -> Hashable:
        return int(variable)

    def describe(self, variable: Any) -> Variable:
        return self.given[int(variable)]

    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        self.added = columns
        return range(len(self.given), len(self.given) + len(columns))

    def add_rows(self, rows: Sequence[MilpRow]) -> None:
        self.written = [
            (self.expression(Linear(weights, -(low or 0))), low == high)
            for weights, low, high in rows
        ]

    def expression(self, linear: Linear) -> Linear:
        weights = {self.variables[column]: weight for column, weight in linear.weights.items()}
        return Linear(weights, linear.constant)
