"""The values that came just before a sequence, as they are meant beside the sequence's own."""

from collections.abc import Collection
from typing import Any

from nchange._errors import InputError
from nchange._rules.arguments import Value

_SOLVER_TOLERANCE = 2e-5  # MILP solvers take a value within 1e-5 of a whole number for it.


def check_letters(history: Any, labels: Collection[Value]) -> None:
    """A string is its letters, which beside longer labels is surely not meant."""
    is_word = isinstance(history, str) and len(history) > 1
    if is_word and any(isinstance(label, str) and len(label) > 1 for label in labels):
        raise InputError(
            f"the history: write [{history!r}] for one label, list({history!r}) for letters"
        )


def rounded(history: tuple[Value, ...], labels: Collection[Value]) -> tuple[Value, ...]:
    """Where no label is a float, a solver's 0.9999999 in the history is the whole number.

    >>> rounded((0.0, 0.9999999999, 0.5), {0, 1})
    (0, 1, 0.5)
    """
    if float not in map(type, history) or float in map(type, labels):
        return history
    return tuple(round(value) if _is_nearly_whole(value) else value for value in history)


def _is_nearly_whole(value: Value) -> bool:
    return type(value) is float and min(value % 1, -value % 1) <= _SOLVER_TOLERANCE
