"""What lets a rule read another solver's unknowns as it reads plain values.

A *truth* is a bool or a solver's literal. Both take `&`, `|` and `^`, and `^ True` negates.
"""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from typing import Any, Protocol

from nchange._rules.arguments import Value


class SolverTerm:
    """A value that a solver has yet to choose. Comparing two gives a truth.

    It is no `ABC`, whose slow `isinstance` would show in the time that a model takes to build.
    """

    @abstractmethod
    def among(self, values: frozenset[Value]) -> Any:
        """The truth that it is one of these values."""

    @abstractmethod
    def related(self, test: Callable[[Value, Value], Any], other: Any) -> Any:
        """The truth that `test` holds on its value and the other's."""


class Arithmetic(Protocol):
    """The operations on terms and truths that Python has no operator for."""

    def choose(self, truth: Any, if_true: Any, if_false: Any) -> Any: ...

    def total(self, truths: Iterable[Any]) -> Any: ...

    def maximum(self, numbers: Iterable[Any]) -> Any: ...


def among(value: Value, values: frozenset[Value]) -> Any:
    """`value in values`, for a term too."""
    return value.among(values) if isinstance(value, SolverTerm) else value in values
