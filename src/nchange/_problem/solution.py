"""One answer to a problem."""

from typing import Any, NamedTuple

from nchange._problem.model import Model
from nchange._problem.notebook import solution_html
from nchange._rules.arguments import Value


class _Fields(NamedTuple):
    values: tuple[Value, ...]
    nchange: int
    cost: int | float = 0


class Solution(_Fields):
    """A named tuple of the `values`, their count `nchange`, and their `cost` (0 with no costs)."""

    _model: Model | None = None

    @classmethod
    def _of(cls, model: Model, *fields: Any) -> "Solution":
        solution = cls(*fields)
        solution._model = model
        return solution

    def __reduce__(self) -> tuple[Any, ...]:
        return Solution, tuple(self)

    def _repr_html_(self) -> str:
        model = self._model
        changes = model.rule._changes(self.values, model.setting.history) if model else []
        return solution_html(self.values, changes, self.nchange, self.cost)
