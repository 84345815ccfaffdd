"""Dates and weekdays as people write them. A text gives all its readings; callers choose."""

import contextlib
import datetime
import re
import unicodedata
from typing import Literal, NamedTuple

from nchange.files._tables.languages import ENGLISH, FILLERS, OTHER_WEEKDAYS, meant, words_of
from nchange.roster._instance import WEEKDAYS

MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
Order = Literal["day first", "month first"]

_LEAP_YEAR = 2000
_MIDNIGHT = re.compile(r"[T ](0?0:00(:00(\.0+)?)?Z?|12:00(:00)? ?AM)$", re.IGNORECASE)
_TURKISH_I = re.compile("İ|i\u0307")  # In lower case its dot stands apart, and is no letter.
_ORDINAL = re.compile(r"(?<=[0-9])(st|nd|rd|th)\b")
_EAST_ASIAN = re.compile(r"(?:([0-9]{4})[年년] ?)?(?:(1[0-2]|0?[1-9])[月월] ?)?([0-9]{1,2})[日일]")
_WORD_OR_NUMBER = re.compile(r"[^\W\d_]+|[0-9]+")
_DATE_CHARACTERS = re.compile(r"[\w\s.,/()（）-]{1,40}")  # noqa: RUF001


class DateReading(NamedTuple):
    """One date that a text may mean, and the order that it then is in, if it could have another."""

    year: int | None
    month: int
    day: int
    order: Order | None = None

    def in_year(self, year: int = _LEAP_YEAR) -> datetime.date:
        """The date, in the given year if it has none of its own."""
        return datetime.date(year if self.year is None else self.year, self.month, self.day)

    def matches(self, date: datetime.date) -> bool:
        """Whether the text may mean this date."""
        return (self.month, self.day) == (date.month, date.day) and self.year in (None, date.year)


def words_and_numbers(text: str, language: str = ENGLISH) -> list[str]:
    """The parts of what may be a date or a day's heading, in lower case."""
    text = _MIDNIGHT.sub("", _TURKISH_I.sub("i", unicodedata.normalize("NFC", text)))
    if not _DATE_CHARACTERS.fullmatch(text):
        return []
    text = _EAST_ASIAN.sub(_day_month_year, text)
    parts = _WORD_OR_NUMBER.findall(_ORDINAL.sub("", text.casefold()))
    has_fillers = language != ENGLISH and len(parts) > 1
    return [part for part in parts if part not in FILLERS] if has_fillers else parts


def weekdays_of(word: str, language: str = ENGLISH) -> frozenset[int]:
    """The weekdays that a word or its first letters may mean.

    >>> sorted(weekdays_of("T")), sorted(weekdays_of("thurs"))
    ([1, 3], [3])
    """
    word = word.casefold().rstrip(".")
    if language != ENGLISH:
        return meant(word, words_of(language).weekdays)
    if word in OTHER_WEEKDAYS[ENGLISH]:
        return frozenset([OTHER_WEEKDAYS[ENGLISH][word]])
    names = (f"{name.casefold()}s" for name in WEEKDAYS)
    return frozenset(index for index, name in enumerate(names) if word and name.startswith(word))


def readings_of(text: str, language: str = ENGLISH) -> list[DateReading]:
    """Every date that the text may mean. A weekday before or after it must agree.

    >>> [(reading.month, reading.day) for reading in readings_of("03/04/2027")]
    [(4, 3), (3, 4)]
    """
    parts, dotted = words_and_numbers(text, language), text.count(".") > 1
    weekdays, candidates = frozenset(range(7)), _candidates(parts, language, dotted=dotted)
    for end, rest in ((0, parts[1:]), (-1, parts[:-1])):
        if rest and not candidates and (named := weekdays_of(parts[end], language)):
            weekdays, candidates = named, _candidates(rest, language, dotted=dotted)
    possible = []
    for reading in candidates:
        with contextlib.suppress(ValueError, OverflowError):
            if reading.in_year().weekday() in weekdays or reading.year is None:
                possible.append(reading)
    return possible


def _day_month_year(match: re.Match[str]) -> str:
    """`2027年3月4日` as `4 March 2027`."""
    year, month, day = match.groups()
    return f" {day} {MONTHS[int(month) - 1] if month else ''} {year or ''} "


def _candidates(parts: list[str], language: str, *, dotted: bool) -> list[DateReading]:
    numbers = [part for part in parts if part.isascii() and part.isdigit()]
    words = [part for part in parts if part not in numbers]
    if len(words) == 1 and len(numbers) in (1, 2):
        day, *year = sorted(numbers, key=lambda number: len(number) == 4)
        # `Set 1` is no day of September: elsewhere, the day or the year comes first.
        is_foreign = language != ENGLISH and parts[0] in numbers
        months = (is_foreign and months_of(words[0], language)) or months_of(words[0])
        return [DateReading(_year(year), month, int(day)) for month in months]
    if words:
        return []
    if len(numbers) == 1 and len(numbers[0]) == 8:
        numbers = [numbers[0][:4], numbers[0][4:6], numbers[0][6:]]
    if len(numbers) == 3 and len(numbers[0]) == 4:
        return [DateReading(int(numbers[0]), int(numbers[1]), int(numbers[2]))]
    if len(numbers) not in (2, 3):
        return []
    first, second, given = int(numbers[0]), int(numbers[1]), _year(numbers[2:])
    if dotted or first == second:  # Nobody writes the month first with dots.
        return [DateReading(given, second, first)]
    return [
        DateReading(given, second, first, "day first"),
        DateReading(given, first, second, "month first"),
    ]


def months_of(word: str, language: str = ENGLISH) -> list[int]:
    """The months that a folded word, or three or more of its first letters, may mean."""
    if language != ENGLISH:
        return sorted(meant(word, words_of(language).months))
    names = enumerate(MONTHS, start=1)
    return [month for month, name in names if len(word) > 2 and name.casefold().startswith(word)]


def _year(numbers: list[str]) -> int | None:
    return int(numbers[0]) + (2000 if len(numbers[0]) == 2 else 0) if numbers else None
