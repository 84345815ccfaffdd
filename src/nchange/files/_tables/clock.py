"""Times of day and ranges of them, as people write them.

A time such as `5:00` is on the 12-hour dial: it may be either of two. A text therefore gives all
its readings, the likeliest first, and callers choose.
"""

import datetime
import re
from itertools import product
from typing import NamedTuple

from nchange.files._tables.names import folded

Times = tuple[datetime.time, datetime.time]

_TIME = re.compile(
    r"(?P<hour>[0-9]{1,2}?)(?:(?P<mark>[:.hu]| h )?(?P<minute>[0-5][0-9])(?::00)?)? ?"
    r"(?:(?P<half>[ap])\.? ?m?\.?|(?P<unit>h|hrs?|hours|uhr|uur|u)\.?|o'clock)?"
)
_NAMED_TIME = re.compile(r"(?:12(?:[:.]00)? ?)?(?:(?P<noon>noon|midday)|midnight)")
_FROM = re.compile(r"^(?:from|von|de|van) ")
_UNTIL = re.compile(r" ?(?:[-‐‑‒–—−~〜]|to|until|till?|bis|tot|à|(?<=[0-9h] )(?:a|às|alle|do) ) ?")  # noqa: RUF001
_LONGEST_TEXT = 40
_DAY_MINUTES = 24 * 60


class ClockTime(NamedTuple):
    """A time of day as it was written.

    Attributes:
        face: The time at face value, where `5:00` is in the morning.
        on_dial: Whether it may as well be twelve hours away. `05:00`, `5am` and `5h` may not.
        has_half: Whether it says am or pm.
    """

    face: datetime.time
    on_dial: bool
    has_half: bool

    @property
    def readings(self) -> list[datetime.time]:
        """The times that it may be, with its face value first."""
        return [self.face, other_half(self.face)] if self.on_dial else [self.face]


class ClockRange(NamedTuple):
    """The two ends of a range as they were written."""

    start: ClockTime
    end: ClockTime

    @property
    def face(self) -> Times:
        """Both ends at face value, where `9-5` runs to the next morning."""
        return self.start.face, self.end.face

    @property
    def readings(self) -> list[Times]:
        """The ranges that it may be: the shorter first, and of those the start at face value.

        An end on the 24-hour clock settles the other, as in `19-7` and `11:00-07:00`. A start
        with a leading zero does not, so `09:00-5:00` may end in the afternoon.
        """
        start, end = self
        starts_late = not start.has_half and not 1 <= start.face.hour <= 12
        if starts_late or not (end.on_dial or end.has_half):
            return [self.face]
        pairs = product(start.readings, end.readings)
        return sorted(pairs, key=lambda pair: minutes_between(*pair))

    @property
    def likeliest(self) -> Times:
        """The first of its readings."""
        return self.readings[0]


def clock_of(text: str) -> ClockTime | None:
    """The time in a text such as `7`, `7:30`, `0730`, `7.30 pm`, `7h30` or `noon`."""
    text = folded(text) if len(text) <= _LONGEST_TEXT else ""
    if named := _NAMED_TIME.fullmatch(text):
        text = "12pm" if named["noon"] else "12am"
    if not (match := _TIME.fullmatch(text)):
        return None
    hour, minute = int(match["hour"]), int(match["minute"] or 0)
    if match["half"]:
        time = datetime.time(hour % 12 + 12 * (match["half"] == "p"), minute)
        return ClockTime(time, on_dial=False, has_half=True) if 1 <= hour <= 12 else None
    if (hour, minute) > (24, 0):
        return None
    # A leading zero, `h` and `Uhr` belong to the 24-hour clock.
    is_24_hour = text.startswith("0") or match["unit"] or match["mark"] not in (None, ":", ".")
    on_dial = 1 <= hour <= 12 and not is_24_hour
    return ClockTime(datetime.time(hour % 24, minute), on_dial, has_half=False)


def range_of(text: str) -> ClockRange | None:
    """The range in a text such as `9-5`, `9am to 5pm` or `0900–1700`.

    >>> [range_text(range_of(text).likeliest) for text in ("9-5", "1-5pm", "22h-6h30")]
    ['09:00-17:00', '13:00-17:00', '22:00-06:30']
    """
    if len(text) > _LONGEST_TEXT or len(ends := _UNTIL.split(_FROM.sub("", folded(text)))) != 2:
        return None
    start, end = map(clock_of, ends)
    return ClockRange(start, end) if start and end else None


def other_half(time: datetime.time) -> datetime.time:
    """The time that looks the same on a 12-hour dial."""
    return time.replace(hour=(time.hour + 12) % 24)


def minutes_between(start: datetime.time, end: datetime.time) -> int:
    """The length of a range. One that ends at or before its start runs into the next day."""
    minutes = 60 * (end.hour - start.hour) + end.minute - start.minute
    return minutes % _DAY_MINUTES or _DAY_MINUTES


def range_text(times: Times) -> str:
    """A range on the 24-hour clock, as `09:00-17:00`."""
    return f"{times[0]:%H:%M}-{times[1]:%H:%M}"
