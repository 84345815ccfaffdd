"""A shift that a roster gives by its clock times."""

import re
from functools import lru_cache
from typing import NamedTuple

from nchange.files._tables.clock import (
    ClockRange,
    Times,
    clock_of,
    minutes_between,
    other_half,
    range_of,
    range_text,
)
from nchange.files._tables.names import folded

_BETWEEN_RANGES = re.compile(r" ?(?:[,;/&+\n]| and ) ?")
# Two times with no dash between them, as on two lines of one cell.
_UNJOINED = re.compile(r"([0-9]{1,2}:[0-9]{2}(?: ?[ap]m)?) ?[ /] ?(?=[0-9]{1,2}:[0-9]{2})")
_MOST_RANGES = 3
# In minutes. `7:30-8pm` is a long day and not half an hour, and `09:00-05:00` may be a slip.
_SHORTEST_SHIFT, _LONGEST_SHIFT, _WHOLE_DAY = 2 * 60, 17 * 60, 24 * 60


class ShiftTimes(NamedTuple):
    """What a cell says by the clock. Each reading is a text such as `09:00-17:00` or `07:30`.

    Attributes:
        written: The reading that takes the text at its word.
        others: What else it may mean on the 12-hour dial, the likeliest first.
        has_half: Whether it says am or pm.
    """

    written: str
    others: tuple[str, ...] = ()
    has_half: bool = False

    @property
    def hour(self) -> int:
        """The hour at which it starts, as written."""
        return int(self.written[:2])

    def starts_like(self, reading: str) -> bool:
        return reading[:5] == self.written[:5]


@lru_cache(maxsize=4096)
def shift_times(text: str) -> ShiftTimes | None:
    """A time, a range, or the ranges of a split shift. A bare number or the code 7a is no time.

    >>> shift_times("7am – 3 PM").written, shift_times("9-5").others[0]
    ('07:00-15:00', '09:00-17:00')
    """
    if not any(map(str.isdigit, text[:40])):
        return None
    parts = _BETWEEN_RANGES.split(text, _MOST_RANGES)
    if len(parts) > 1 and all(ranges := [range_of(part.strip()) for part in parts]):
        return _of_split_shift(list(filter(None, ranges)))
    if found := range_of(text) or range_of(_UNJOINED.sub(r"\1-", folded(text))):
        return _of_range(found)
    if re.search(":|m", folded(text)) and (clock := clock_of(text)):
        written, *others = (f"{time:%H:%M}" for time in clock.readings)
        return ShiftTimes(written, tuple(others), clock.has_half)
    return None


def open_range(text: str) -> str | None:
    """One spelling for a shift whose end is a word.

    >>> open_range("9am - Close"), open_range("9-5")
    ('09:00-close', None)
    """
    start, _, end = map(str.strip, text.partition("-"))
    clock = clock_of(start) if end.isalpha() else None
    return f"{clock.face:%H:%M}-{folded(end)}" if clock else None


def _of_range(found: ClockRange) -> ShiftTimes:
    readings = _readings(found)
    has_half = found.start.has_half or found.end.has_half
    written = readings[0] if has_half else found.face
    others = (range_text(times) for times in readings if times != written)
    return ShiftTimes(range_text(written), tuple(others), has_half)


def _readings(found: ClockRange) -> list[Times]:
    start, end = found.face
    is_slip = _LONGEST_SHIFT < minutes_between(start, end) < _WHOLE_DAY and start.hour <= 12
    if len(found.readings) == 1 and is_slip and not found.end.has_half:
        return [found.face, (start, other_half(end))]
    return sorted(found.readings, key=lambda times: minutes_between(*times) < _SHORTEST_SHIFT)


def _of_split_shift(ranges: list[ClockRange]) -> ShiftTimes:
    """On the dial, each part follows the one before."""
    in_turn: list[Times] = []
    for found in ranges:
        later = (t for t in found.readings if not in_turn or t[0] >= in_turn[-1][1])
        in_turn.append(next(later, found.likeliest))
    parts = list(map(_of_range, ranges))
    written, likeliest = " ".join(p.written for p in parts), " ".join(map(range_text, in_turn))
    others = () if likeliest == written else (likeliest,)
    return ShiftTimes(written, others, any(part.has_half for part in parts))
