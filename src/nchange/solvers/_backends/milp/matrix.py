"""The columns and rows that one call gathers, with no coefficient that a tolerance could exploit.

A solver takes 0.999999 for the integer 1, so a coefficient of 10**7 would hide 10 units. A row with
such coefficients is split as in long addition: their leading digits go to a row of their own, and
an integer column carries their sum back. The LP relaxation is the same.
"""

import math

from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow, combined, difference

LARGEST_WEIGHT = 10_000  # Times a tolerance on integrality of 1e-5, this is well below 1.
BASE = 1_024  # Of the digits. A power of two, so that a float splits exactly.


class MilpMatrix:
    def __init__(self) -> None:
        self.columns: list[MilpColumn] = []
        self.rows: list[MilpRow] = []
        self.resolution: float = 1
        """The least difference between real values that no tolerance may hide."""
        self._posted: set[object] = set()

    def new_column(self, column: MilpColumn) -> Linear:
        self.columns.append(column)
        return Linear({len(self.columns) - 1: 1})

    def new_binary(self) -> Linear:
        return self.new_column(MilpColumn(0, 1, is_integer=True))

    def span(self, term: Linear) -> tuple[float, float]:
        """The least and the greatest value that the columns' bounds allow."""
        low = high = term.constant
        for column, weight in term.weights.items():
            least, most, _, _ = self.columns[column]
            low += weight * (least if weight > 0 else most)
            high += weight * (most if weight > 0 else least)
        return low, high

    def is_real(self, term: Linear) -> bool:
        """Whether it may be fractional in a solution."""
        return bool(term.constant % 1) or any(
            weight % 1 or self.columns[column].is_real for column, weight in term.weights.items()
        )

    def has_large_weight(self, term: Linear) -> bool:
        return max(map(abs, term.weights.values()), default=0) > LARGEST_WEIGHT * self.resolution

    def post_nonnegative(self, term: Linear) -> None:
        if self.span(term)[0] < 0:
            self._post_row(term, is_equation=False)

    def post_zero(self, term: Linear) -> None:
        if self.has_large_weight(term):  # Presolve would merge the digits of an equation again.
            self.post_nonnegative(term)
            self.post_nonnegative(combined([(term, -1)]))
        elif term.weights or term.constant:
            self._post_row(term, is_equation=True)

    def _post_row(self, term: Linear, is_equation: bool) -> None:
        if not term.weights:  # It cannot hold, and not every tool takes a row with no column.
            term = Linear(self.new_column(MilpColumn(0, 1, is_integer=False)).weights, -2)
        key = frozenset(term.weights.items()), term.constant, is_equation
        if key in self._posted:
            return
        self._posted.add(key)
        if self.has_large_weight(term):
            term = self._with_small_weights(term, is_equation)
        low = float(-term.constant)
        self.rows.append(MilpRow(term.weights, low, low if is_equation else None))

    def _with_small_weights(self, term: Linear, is_equation: bool) -> Linear:
        """A term that can be nonnegative, or zero, just where the given one is."""
        unit = self.resolution if self.is_real(term) else 1
        if not self.is_real(term):
            divisor = math.gcd(*map(int, term.weights.values()))
            if not (is_equation and term.constant % divisor):
                weights = {column: weight // divisor for column, weight in term.weights.items()}
                term = Linear(weights, term.constant // divisor)
        base = BASE * 2 ** math.floor(math.log2(unit))
        leading = Linear(
            {
                column: round(weight / base)
                for column, weight in term.weights.items()
                if abs(weight) > LARGEST_WEIGHT * unit and not self.columns[column].is_real
            }
        )
        if not leading.weights:
            return term
        carry = self.new_column(MilpColumn(*self.span(leading), is_integer=True))
        self._post_row(difference(leading, carry), is_equation)
        return combined([(term, 1), (leading, -base), (carry, base)])
