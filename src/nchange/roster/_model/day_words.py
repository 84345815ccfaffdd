"""The words for days that every ward knows: `Tuesday`, `first Monday`, `last Friday`."""

import calendar
import datetime

WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
SATURDAY, SUNDAY = 5, 6

HOLIDAYS = "Holidays"
"""The label that a region's public holidays join."""

ORDINALS = ("first", "second", "third", "fourth", "last")
MONTHLY = tuple(f"{ordinal} {weekday}" for ordinal in ORDINALS for weekday in WEEKDAYS)


def falls_on(word: str, date: datetime.date) -> bool:
    """Whether a date is the day of its month that one of `MONTHLY` names."""
    ordinal, weekday = word.split()
    if WEEKDAYS[date.weekday()] != weekday:
        return False
    if ordinal == "last":
        return date.day + 7 > calendar.monthrange(date.year, date.month)[1]
    return (date.day - 1) // 7 == ORDINALS.index(ordinal)
