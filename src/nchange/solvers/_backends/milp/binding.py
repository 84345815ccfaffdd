"""What a MILP tool must offer, and the three calls on top of that.

Nothing is written until the whole rule is encoded, so a call that is refused leaves no trace.
"""

import math
import operator
from abc import abstractmethod
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Literal, NamedTuple
from weakref import WeakKeyDictionary

from nchange._errors import InputError
from nchange.solvers._backends.milp.host import MilpHost
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow, combined
from nchange.solvers._encodings.count import (
    amounts_of,
    count_by_default,
    count_by_flow,
    count_by_sum,
)
from nchange.solvers._encodings.side_rules import Requiring
from nchange.solvers._modelling.counting import Counting, check_encoding

Encoding = Literal["flow", "sum"] | None

_ENCODINGS = {"flow": count_by_flow, "sum": count_by_sum}
_LARGEST_BOUND = 10**9  # Past this, a double's rounding nears the solvers' tolerance on rows.
_TOLERANCE = 1e-6

_rises_of: WeakKeyDictionary[Any, dict[Hashable, Any]] = WeakKeyDictionary()
"""Each model's start variables, which later calls share as a model written by hand would."""


class Variable(NamedTuple):
    """One of the user's variables. A missing bound is None or infinite."""

    name: str
    low: float | None
    high: float | None
    is_integer: bool


class Binding(MilpHost):
    def __init__(self, model: Any) -> None:
        super().__init__()
        self.model = model
        self._rises = _rises_of.setdefault(model, {})
        self._rise_of: dict[Hashable, Linear] = {}
        self._new_rises: dict[Hashable, tuple[int, list[Any]]] = {}
        self.variables: dict[int, Any] = {}
        """The tool's own variable for each column that is in its model."""
        self._read: dict[Hashable, Linear] = {}

    @abstractmethod
    def parts(self, item: Any) -> tuple[Iterable[tuple[Any, float]], float]:
        """An expression's variables, each with its coefficient, and its constant."""

    @abstractmethod
    def describe(self, variable: Any) -> Variable: ...

    def key(self, variable: Any) -> Hashable:
        return id(variable)

    @abstractmethod
    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        """Add them to the model, and give the tool's variables."""

    @abstractmethod
    def add_rows(self, rows: Sequence[MilpRow]) -> None: ...

    @abstractmethod
    def expression(self, linear: Linear) -> Any: ...

    def marked(self, variable: Any) -> Any:
        """What to keep of a new variable, so that a later call can `recall` it."""
        return variable

    def recall(self, mark: Any) -> Any:
        """The variable, or None if the user has since taken it out of the model."""
        return mark

    def rise(self, before: Linear, after: Linear) -> Linear:
        """A stop is a start less the difference, so one variable serves for both."""
        gap = combined([(after, 1), (before, -1)])
        if not gap.weights or not all(column in self.variables for column in gap.weights):
            return super().rise(before, after)  # type: ignore[no-any-return]
        if gap.weights[max(gap.weights)] < 0:
            return combined([(self.rise(after, before), 1), (gap, 1)])
        read = [self.variables[column] for column in gap.weights]
        key = frozenset(zip(map(self.key, read), gap.weights.values(), strict=True)), gap.constant
        if key in self._rise_of:
            return self._rise_of[key]
        known = self.recall(self._rises[key][0]) if key in self._rises else None
        rise = self._rise_of[key] = self.new_column(MilpColumn(0, 1, is_integer=False))
        if known is None:
            self._new_rises[key] = len(self.columns) - 1, read
        else:
            self.variables[len(self.columns) - 1] = known
        self._post(combined([(rise, 1), (gap, -1)]), operator.ge)
        return rise

    def term(self, item: Any) -> Linear:
        weighted, constant = self.parts(item)
        return combined(((self._column(v), _whole(k)) for v, k in weighted), _whole(constant))

    def _column(self, variable: Any) -> Linear:
        if (key := self.key(variable)) not in self._read:
            self._read[key] = self.new_column(_checked(self.describe(variable)))
            self.variables[len(self.columns) - 1] = variable
        return self._read[key]

    def changes(self, xs: Any, rule: object, history: Iterable[Any], encoding: Encoding) -> Any:
        check_encoding(encoding, _ENCODINGS)
        encode = _ENCODINGS[encoding] if encoding else count_by_default
        [column] = encode(Counting(self, xs, rule, history)).variable.weights
        self._write()
        return self.variables[column]

    def require(self, xs: Any, rule: object, history: Iterable[Any]) -> None:
        Requiring(self, xs, rule, history).post()
        self._write()

    def signature(self, xs: Any, rule: object, history: Iterable[Any]) -> list[Any]:
        amounts = amounts_of(Counting(self, xs, rule, history))
        self._write()
        return [self.expression(combined(each.weighted, each.offset)) for each in amounts]

    def _write(self) -> None:
        new = [number for number in range(len(self.columns)) if number not in self.variables]
        if new:
            added = self.add_columns([self.columns[number] for number in new])
            self.variables.update(zip(new, added, strict=True))
        if self.rows:
            self.add_rows(self.rows)
        for key, (column, read) in self._new_rises.items():
            # While the variables that were read are held, nothing else takes their `id`.
            self._rises[key] = self.marked(self.variables[column]), read


def _checked(variable: Variable) -> MilpColumn:
    name, low, high, is_integer = variable
    if not is_integer:
        raise InputError(
            f"{name} is continuous, and a rule reads whole values: declare it binary or integer, "
            "or pass a binary that switches it, as in level <= capacity * on"
        )
    if low is None or high is None or math.isinf(low) or math.isinf(high):
        raise InputError(f"{name} is unbounded: give it a lower and an upper bound")
    if max(-low, high) > _LARGEST_BOUND:
        raise InputError(f"too large: give {name} bounds within ±{_LARGEST_BOUND:,}")
    column = MilpColumn(math.ceil(low - _TOLERANCE), math.floor(high + _TOLERANCE), is_integer=True)
    if column.low > column.high:
        raise InputError(f"{name} has no whole value between its bounds, {low:g} and {high:g}")
    return column


def _whole(number: float) -> int:
    if not float(number).is_integer():
        raise InputError(f"an expression's numbers must be whole, and {number:g} is not")
    return int(number)
