"""Known values: the history, and the constants among `xs`.

These are often a solver's last answer, in which 1 may come back as 0.9999999999.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from nchange._errors import InputError
from nchange._rules.arguments import Value, in_sequence
from nchange._rules.base import Rule, Values
from nchange._rules.history import check_letters
from nchange.solvers._modelling.host import Host

NOISE = 2e-5
"""How far a solver's answer may lie from the value that it means. Solvers allow up to 1e-5."""

_DOUBTFUL = 0.01  # A float so near a whole number is more likely a loose answer than a label.


def in_order_of(history: Any, rule: Any) -> Any:
    """The rule, comparing labels in the order of the history's categories if it has any."""
    return rule._following([history]) if isinstance(rule, Rule) else rule


def history_of(host: Host, history: Any, positions: tuple[Any, ...]) -> tuple[Any, ...]:
    """The history's items. A variable among them is refused, or it would be taken for a label."""

    def check(item: Any, where: str) -> None:
        if host.owns(item):
            raise InputError(
                f"{where}: a history holds known values, not the solver's variables, parameters "
                "or expressions; put those at the front of xs"
            )
        for part in (as_mapping(item) or {}).values():
            check(part, where)

    if host.owns(history):
        check(history, "the history")
    if isinstance(history, str):
        check_letters(history, list(_labels(positions)))
    found = tuple(map(host.known, in_sequence(history, "the history")))
    for position, item in enumerate(found):
        check(item, f"the history, position {position}")
    return found


def as_mapping(item: Any) -> Mapping[Value, Any] | None:
    """A one-hot row by label; a list's labels are 0, 1, 2 and so on."""
    if isinstance(item, list | tuple | np.ndarray):
        return dict(enumerate(item))
    return item if isinstance(item, Mapping) else None


def rounded(value: Value) -> Value:
    """The whole number that a float stands for. Any other value is left as it is.

    >>> rounded(0.9999999999), rounded(0.5), rounded("E")
    (1, 0.5, 'E')
    """
    return round(value) if _is_float(value) and abs(value - round(value)) <= NOISE else value


def without_noise(history: Values, positions: tuple[Any, ...], rule: Rule) -> Values:
    """The history, with each float read as the label or the whole number that it stands for."""
    if not any(True for _ in _floats(history)):
        return history
    labels = sorted({*_floats(_labels(positions)), *_floats(rule._named() or ())})

    def meant(value: Value, position: int) -> Value:
        if isinstance(value, tuple):
            return tuple(meant(part, position) for part in value)
        if not _is_float(value):
            return value
        nearest = min([round(value), *labels], key=lambda each: abs(each - value))
        if abs(nearest - value) <= NOISE:
            return nearest
        if abs(nearest - value) < _DOUBTFUL and not labels:
            raise InputError(
                f"the history, position {position}: {value!r} is nearly {nearest}, "
                "and would count as a value of its own: round it"
            )
        return value

    return tuple(meant(value, position) for position, value in enumerate(history))


def _is_float(value: Value) -> bool:
    return isinstance(value, Real) and not isinstance(value, Integral) and math.isfinite(value)


def _floats(values: Iterable[Value]) -> Iterator[float]:
    for value in values:
        if isinstance(value, tuple | frozenset):
            yield from _floats(value)
        elif _is_float(value):
            yield value


def _labels(items: Iterable[Any]) -> Iterator[Value]:
    """The keys of every one-hot mapping, those inside tuples too."""
    for item in items:
        if isinstance(item, Mapping):
            yield from item
        elif isinstance(item, list | tuple):
            yield from _labels(item)
