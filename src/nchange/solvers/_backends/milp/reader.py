"""Reads a MILP tool's variables and expressions as the host's columns."""

import math
from abc import abstractmethod
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

from nchange._errors import InputError
from nchange.solvers._backends.milp.host import MilpHost
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, combined
from nchange.solvers._modelling.known import NOISE

_LARGEST_BOUND = 10**9  # Past this, a double's rounding nears the solvers' tolerance on rows.
BOUND_TOLERANCE = 1e-6  # An integer with a lower bound of 1.000001 can still be 1.


class Variable(NamedTuple):
    """One of the user's variables. A missing bound is None or infinite."""

    name: str
    low: float | None
    high: float | None
    is_integer: bool


class MilpReader(MilpHost):
    def __init__(self) -> None:
        super().__init__()
        self.variables: dict[int, Any] = {}
        """The tool's own variable for each column that is in its model."""
        self._read: dict[Hashable, Linear] = {}

    @abstractmethod
    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        """An expression's variables, each with its coefficient, and its constant."""

    @abstractmethod
    def describe(self, variable: Any) -> Variable: ...

    def key(self, variable: Any) -> Hashable:
        """What tells one variable from another. A name will not do, as two may share it."""
        return id(variable)

    def term(self, item: Any) -> Linear:
        if reason := self.why_real(term := self.linear(item)):
            raise InputError(
                f"{reason}. Only Change, Smooth and Variation read such levels, with no idle "
                "value, predicate or flow, and not in a one-hot row: declare it binary or integer, "
                "or pass a binary that switches it, as in level <= capacity * on"
            )
        return term

    def linear(self, item: Any) -> Linear:
        """Any bounded variable or expression. Numbers that are whole but for noise become so."""
        weighted, constant = self.parts(item)
        term = combined(((self._column(v), float(k)) for v, k in weighted), float(constant))
        if not math.isfinite(term.constant + sum(term.weights.values())):
            raise InputError("an expression's numbers must be finite")
        whole = Linear({k: round(w) for k, w in term.weights.items()}, round(term.constant))
        if whole == term:
            return whole
        error = max(map(abs, self.span(combined([(term, 1), (whole, -1)]))))
        return whole if error <= NOISE and not self.is_real(whole) else term

    def why_real(self, term: Linear) -> str | None:
        """Why one of the user's terms may be fractional, if it may."""
        for column in term.weights:
            if self.columns[column].is_real:
                return f"{self.describe(self.variables[column]).name} is continuous"
        for number in *term.weights.values(), term.constant:
            if number % 1:
                return f"an integer expression's numbers must be whole, and {number!r} is not"
        return None

    def _column(self, variable: Any) -> Linear:
        if (key := self.key(variable)) not in self._read:
            self._read[key] = self.new_column(_column_of(self.describe(variable)))
            self.variables[len(self.columns) - 1] = variable
        return self._read[key]


def _column_of(variable: Variable) -> MilpColumn:
    name, low, high, is_integer = variable
    if low is None or high is None or math.isinf(low) or math.isinf(high):
        raise InputError(
            f"{name} {'' if is_integer else 'is continuous, and '}is unbounded: "
            "give it a lower and an upper bound, from which big-M is taken"
        )
    if max(-low, high) > _LARGEST_BOUND:
        raise InputError(f"too large: give {name} bounds within ±{_LARGEST_BOUND:,}")
    least, most = float(low), float(high)
    if is_integer:
        least, most = math.ceil(low - BOUND_TOLERANCE), math.floor(high + BOUND_TOLERANCE)
    if least > most:
        kind = "whole value" if is_integer else "value"
        raise InputError(f"{name} has no {kind} between its bounds, {low:g} and {high:g}")
    if is_integer and least == most and least in (0, 1):
        least, most = 0, 1  # A binary that is fixed by its bounds may be freed again.
    return MilpColumn(least, most, is_integer, is_real=not is_integer)
