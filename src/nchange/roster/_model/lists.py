"""The lists that a ward's tables share: of shifts, and of names and groups."""

import enum
from collections.abc import Callable, Collection, Iterable
from typing import Any

from nchange._errors import InputError
from nchange.roster._model.faults import quoted


class Duty(enum.Enum):
    """In a list of shifts, a day off or any shift. They cannot be taken for a ward's own codes."""

    OFF = "off"
    WORK = "work"

    def __repr__(self) -> str:
        return self.name

    def __str__(self) -> str:
        return self.value


OFF, WORK = Duty.OFF, Duty.WORK

ShiftList = str | Duty | Collection[str | Duty]
"""A shift's ID, `OFF` or `WORK`, or several of them."""

Who = str | Collection[str]
"""A name or a group, or several. With none, it is everyone."""


def members(listed: Duty | Collection[object] | None) -> frozenset[Any]:
    """One word or several as a set. Inside a list, None is a day off, as it is in a roster."""
    if type(listed) is frozenset and None not in listed:
        return listed
    if isinstance(listed, str | Duty):
        return frozenset([listed])
    return frozenset(() if listed is None else (OFF if w is None else w for w in listed))


def one_or_set(listed: ShiftList) -> ShiftList:
    """A single word stands by itself, so that equal lists compare equal."""
    if not (found := members(listed)):
        raise ValueError
    return next(iter(found)) if len(found) == 1 else found


def spelt(listed: ShiftList, last: str = ", ") -> str:
    """A list as a message shows it: `E, L, N`, or with `last`, `E, L or N`."""
    *others, final = sorted(map(str, members(listed))) or [""]
    return f"{', '.join(others)}{last}{final}" if others else final


def keep(owner: object, name: str, normal: Callable[[Any], object], expected: str) -> None:
    """Take a private copy of a field, so that what was validated cannot change later."""
    value = getattr(owner, name)
    try:
        if isinstance(value, str) and isinstance(normal, type) and issubclass(normal, Iterable):
            raise TypeError
        object.__setattr__(owner, name, normal(value))
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{name} must be {expected}, not {quoted(value)}") from None
