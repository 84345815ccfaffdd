"""What a cell of a roster says: a day off, a code, or the times of a shift."""

import re
from collections.abc import Collection

from nchange.files._roster_readers.times import shift_times
from nchange.files._roster_readers.words import SHIFT_WORDS, has_word
from nchange.files._tables.names import folded
from nchange.files._tables.numbers import is_number

DAY_OFF = frozenset({"", "-", "–", "—", "−", "off"})
OFF_HINT = "; if it means a day off, name it with --off"

_LONGEST_CODE = 3


def code_of(text: str) -> str:
    """The text in one spelling, so that equal values come out equal.

    >>> code_of("7am – 3 PM"), code_of("0700-1500"), code_of("7:30"), code_of("Late")
    ('07:00-15:00', '07:00-15:00', '07:30', 'late')
    """
    return times_of(text) or folded(text)


def times_of(text: str) -> str | None:
    """The clock times in a text, taken at their word."""
    times = shift_times(text)
    return times.written if times else None


def names_a_shift(text: str) -> bool:
    """Whether the text is a shift by its own words, as `Night` and `7-15` are."""
    return has_word(text, SHIFT_WORDS) or times_of(text) is not None


def is_code(text: str) -> bool:
    """Whether the text is much more like a shift than like someone's name."""
    is_short = len(text) == 1 or (len(text) <= _LONGEST_CODE and text.isupper())
    return is_short or is_number(text) or names_a_shift(text)


def without_roles(texts: Collection[str]) -> dict[str, str]:
    """The shift in each text such as `E/Cook`. `D/O` is one code, and `E/L` is two shifts."""
    parts = {text: [part.strip() for part in text.split("/")] for text in texts}
    shifts = {folded(shift) for shift, *_ in parts.values()}
    return {
        text: shift
        for text, (shift, *roles) in parts.items()
        if shift and len(roles) == 1 and re.match(r"[^\W\d_]{2}", roles[0])
        if folded(roles[0]) not in shifts | DAY_OFF and not names_a_shift(roles[0])
    }
