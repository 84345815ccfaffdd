"""Saying what is wrong with a ward, and where."""

import difflib
import reprlib
from collections.abc import Collection
from numbers import Integral, Real

from nchange._errors import InputError

Address = tuple[str | int, ...]
"""The way from an instance to one of its values, such as `("staff", 3, "days_off", 12)`."""

_REPR = reprlib.Repr()
_REPR.maxstring = 60
_LIKENESS = 0.6
"""How alike two words must be for one to be offered for the other: a slip in four letters."""


class InstanceError(InputError):
    """A fault with its address, which a reader turns into a line or a cell of its file."""

    def __init__(self, address: Address, cause: str) -> None:
        super().__init__(address, cause)
        self.address, self.cause = address, cause

    def __str__(self) -> str:
        steps = (f"[{s!r}]" if i % 2 else f".{s}" for i, s in enumerate(self.address))
        return f"instance{''.join(steps)}: {self.cause}"


def quoted(value: object) -> str:
    """A user's value as a message shows it: short, and with no control characters."""
    return _REPR.repr(value)


def nearest(word: object, known: Collection[str], likeness: float = _LIKENESS) -> str | None:
    """The valid word that is most like this one, if any is near."""
    by_folded = {name.casefold(): name for name in sorted(known)}
    close = difflib.get_close_matches(str(word)[:200].casefold(), by_folded, 1, likeness)
    return by_folded[close[0]] if close else None


def suggestion(word: object, known: Collection[str]) -> str:
    """The end of a message that offers the nearest valid word, if any is near."""
    return "" if (near := nearest(word, known)) is None else f"; is it {quoted(near)}?"


def number_fault(value: object, most: int, least: int = 0) -> str | None:
    """The end of a sentence on why the value is not a whole number in the range, if it is not."""
    whole = type(value) is int or (isinstance(value, Integral) and not isinstance(value, bool))
    if whole and least <= value <= most:  # type: ignore[operator]
        return None
    return f"must be a whole number from {least} to {most:,}, not {quoted(value)}"


def require_whole(at: Address, what: str, value: object, most: int, least: int = 0) -> None:
    if fault := number_fault(value, most, least):
        raise InstanceError(at, f"{what} {fault}")


def require_number(at: Address, what: str, value: object, most: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Real) or value < 0 or not value <= most:
        raise InstanceError(at, f"{what} must be a number from 0 to {most:,}, not {quoted(value)}")


def require_known(at: Address, noun: str, name: object, known: Collection[str]) -> None:
    if not isinstance(name, str) or name not in known:
        raise InstanceError(at, f"unknown {noun} {quoted(name)}{suggestion(name, known)}")


def require_order(at: Address, least: float | None, most: float | None) -> None:
    if least is not None and most is not None and least > most:
        raise InstanceError((*at, "at_least"), f"Min {least:g} is above Max {most:g}")
