"""A table of amounts, for `Total` and `Changeover`."""

from collections.abc import Callable
from typing import Any

from nchange._engine import limits
from nchange._errors import InputError
from nchange._rules.arguments import Value, amount, items


class Amounts(dict[Value, int]):
    """The amounts above 0. It is never changed once it is read, so it can be hashed."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    @classmethod
    def read(cls, given: Any, rule: str, read_key: Callable[[Any], Value]) -> "Amounts":
        """From a mapping, or anything else with `items`, such as a pandas Series."""
        if not hasattr(given, "items"):
            raise InputError(f"{rule} takes a mapping to amounts, not {given!r}")
        found = {}
        for written, number in items(given.items(), f"{rule}'s amounts", limits.VALUES):
            if (key := read_key(written)) in found:
                raise InputError(f"{rule}: {key!r} is given twice")
            found[key] = amount(number, f"{rule}: the amount of {key!r}")
        return cls({key: number for key, number in found.items() if number})
