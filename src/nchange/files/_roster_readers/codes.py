"""What a cell of a roster says: a day off, a code, or the times of a shift."""

import re
from collections.abc import Collection

from nchange.files._roster_readers.words import SHIFT_WORDS, has_word
from nchange.files._tables.names import folded
from nchange.files._tables.numbers import is_number

DAY_OFF = frozenset({"", "-", "–", "—", "−", "off"})
OFF_HINT = "; if it means a day off, name it with --off"

_CLOCK = re.compile(r"([0-9]{1,2}?)(?:[:.h]?([0-5][0-9])(?::00)?)? ?(?:([ap])\.?m?\.?|h|uhr)?")
_UNTIL = re.compile(r" ?(?:[-‐–—−~]|to|bis) ?")  # noqa: RUF001
_LONGEST_CODE = 3


def code_of(text: str) -> str:
    """The text in one spelling, so that equal values come out equal.

    >>> code_of("7am – 3 PM"), code_of("0700-1500"), code_of("7:30"), code_of("Late")
    ('07:00-15:00', '07:00-15:00', '07:30', 'late')
    """
    return times_of(text) or folded(text)


def times_of(text: str) -> str | None:
    """A clock time, or a range of two. A number on its own is no time, and nor is the code 7a."""
    parts = _UNTIL.split(folded(text))
    if len(parts) > 2 or (len(parts) == 1 and not re.search(":|m", parts[0])):
        return None
    clocks = list(map(_clock, parts))
    return "-".join(filter(None, clocks)) if all(clocks) else None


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


def _clock(text: str) -> str | None:
    if not (match := _CLOCK.fullmatch(text)) or int(match[1]) > (12 if match[3] else 24):
        return None
    hour = int(match[1]) % 12 + 12 * (match[3] == "p") if match[3] else int(match[1]) % 24
    return f"{hour:02}:{match[2] or '00'}"
