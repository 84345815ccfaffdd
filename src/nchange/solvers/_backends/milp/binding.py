"""What a MILP tool must offer to be written to, and the three calls on top of that.

Nothing is written until the whole rule is encoded, so a call that is refused leaves no trace.
"""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from typing import Any, Literal

from nchange._errors import InputError
from nchange._rules.base import Values
from nchange._rules.limit import Limit
from nchange.solvers._backends.milp.levels import read_levels
from nchange.solvers._backends.milp.linear import Linear, MilpColumn, MilpRow, combined
from nchange.solvers._backends.milp.reader import MilpReader
from nchange.solvers._backends.milp.reader import Variable as Variable
from nchange.solvers._encodings.count import (
    amounts_of,
    count_by_default,
    count_by_flow,
    count_by_sum,
)
from nchange.solvers._encodings.limit import window_bounds
from nchange.solvers._encodings.side_rules import Requiring, hard_rule
from nchange.solvers._modelling.counting import Counting, check_encoding
from nchange.solvers._modelling.known import history_of, in_order_of
from nchange.solvers._modelling.number import Number, sum_of
from nchange.solvers._modelling.reading import positions_of

Encoding = Literal["flow", "sum"] | None

_ENCODINGS = {"flow": count_by_flow, "sum": count_by_sum}


class Binding(MilpReader):
    """One call on one model."""

    def __init__(self, model: Any) -> None:
        super().__init__()
        self.model = model

    @abstractmethod
    def add_columns(self, columns: Sequence[MilpColumn]) -> Iterable[Any]:
        """Add them to the model, and give the tool's variables."""

    @abstractmethod
    def add_rows(self, rows: Sequence[MilpRow]) -> None: ...

    @abstractmethod
    def expression(self, linear: Linear) -> Any: ...

    def changes(
        self, xs: Any, rule: object, history: Any, encoding: Encoding, min_step: Any = None
    ) -> Any:
        check_encoding(encoding, _ENCODINGS)
        if encoding == "flow" and min_step is not None:
            raise InputError("the flow encoding lists values, and takes no min_step")
        xs, rule, history = self._arguments(xs, rule, history)
        if encoding != "flow" and (
            levels := read_levels(self, xs, rule, history, min_step, only_capped=False)
        ):
            count = sum_of(self, levels.amounts(only_capped=False)).as_new_variable()
        else:
            encode = _ENCODINGS[encoding] if encoding else count_by_default
            count = encode(Counting(self, xs, rule, history))
        [column] = count.variable.weights
        self._write()
        return self.variables[column]

    def require(self, xs: Any, rule: object, history: Any, min_step: Any = None) -> None:
        xs, rule, history = self._arguments(xs, hard_rule(rule), history)
        limit = rule if isinstance(rule, Limit) else None
        counted, only_capped = (limit._rule, not limit._at_least) if limit else (rule, False)
        levels = read_levels(self, xs, counted, history, min_step, only_capped=only_capped)
        if limit and levels:
            amounts = levels.amounts(only_capped=only_capped)
            for bound in window_bounds(self, amounts, limit._windows(len(xs), levels.history)):
                bound.post()
        else:
            Requiring(self, xs, rule, history).post()
        self._write()

    def signature(self, xs: Any, rule: object, history: Any, min_step: Any = None) -> list[Any]:
        xs, rule, history = self._arguments(xs, rule, history)
        if levels := read_levels(self, xs, rule, history, min_step, only_capped=False):
            amounts = levels.amounts(only_capped=False)
        else:
            amounts = amounts_of(Counting(self, xs, rule, history))
        terms = list(map(self._for_the_user, amounts))
        self._write()
        return list(map(self.expression, terms))

    def _arguments(self, xs: Any, rule: object, history: Any) -> tuple[Values, object, Values]:
        """In a form that can be read twice: as levels, and failing that as labels."""
        positions = positions_of(xs)
        return positions, in_order_of(history, rule), history_of(self, history, positions)

    def _for_the_user(self, amount: Number) -> Linear:
        """Large weights stay behind a variable, as the user's own rows would not split them."""
        term = combined(amount.weighted, amount.offset)
        return amount.as_new_variable().variable if self.has_large_weight(term) else term

    def _write(self) -> None:
        new = [number for number in range(len(self.columns)) if number not in self.variables]
        if new:
            added = self.add_columns([self.columns[number] for number in new])
            self.variables.update(zip(new, added, strict=True))
        if self.rows:
            self.add_rows(self.rows)
