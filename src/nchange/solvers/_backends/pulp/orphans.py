"""Lets the user delete a rule's constraints from a PuLP model.

PuLP 3 remembers every variable that a constraint ever had. It writes the bounds of one that is no
longer in any, and CBC then refuses the file. PuLP has no hook on deletion, so the model's method
`variables`, through which every solver reads it, is replaced by one that forgets them first.
"""

from collections.abc import Iterable
from typing import Any

import pulp


def forget_when_unused(model: pulp.LpProblem, variables: Iterable[pulp.LpVariable]) -> None:
    """Call this before adding the constraints that bring these variables into the model."""
    if not hasattr(model, "_variable_ids"):  # PuLP 4, which deletes no constraint.
        return
    if not isinstance(model.variables, _VariablesInUse):
        model.variables = _VariablesInUse(model)
    model.variables.brought.update(map(hash, variables))


class _VariablesInUse:
    def __init__(self, model: pulp.LpProblem) -> None:
        self._model = model
        self.brought: set[int] = set()

    def __call__(self) -> Any:
        """PuLP's own method enters again those that the objective or a constraint still has."""
        model = self._model
        model._variables = [each for each in model._variables if hash(each) not in self.brought]
        model._variable_ids = {hash(each): each for each in model._variables}
        return type(model).variables(model)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds PuLP's own method, so that it loads where nchange is not installed."""
        return getattr, (self._model, "variables")
