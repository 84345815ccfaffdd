"""What one heading says of its day."""

import datetime
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from nchange.files._roster_readers.words import CONTACT_WORDS, SUMMARY_WORDS, has_word
from nchange.files._tables.dates import DateReading, readings_of, weekdays_of, words_and_numbers
from nchange.files._tables.languages import ENGLISH

_ONE_DAY = datetime.timedelta(1)
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
_MOMENT = re.compile(
    r"(.{6,30}?)[T ]([0-9]{1,2}:[0-9]{2}(?::00)?(?: ?[AaPp][Mm])?)(?:Z|[+-][0-9:]{5})?"
)
_PORTUGUESE_WEEKDAY = re.compile(r"([2-6])\.?[ªa](?:[ -]?f(?:eira)?\.?)?", re.IGNORECASE)
_DECIMAL = re.compile(r"-?[0-9]+[.,][0-9]+|-[0-9]+")


class DayLabel(NamedTuple):
    """What a heading says of its day. `Day 3` has a word and a number, `Mon 3` a weekday too."""

    word: str = ""
    number: int | None = None
    weekdays: frozenset[int] = frozenset()
    dates: tuple[DateReading, ...] = ()

    @property
    def weekday_is_spelt(self) -> bool:
        """Whether it names a weekday in more letters than a shift code is likely to have."""
        return bool(self.weekdays) and len(self.word) > 2

    def follows(self, before: "DayLabel") -> bool:
        """Whether this may be the day after the other."""
        if (self.dates or before.dates) and not (self.weekdays and before.weekdays):
            days_after = _days_after(before.dates)
            return any(reading.matches(day) for reading in self.dates for day in days_after)
        if self.weekdays and before.weekdays:
            if not any((weekday - 1) % 7 in before.weekdays for weekday in self.weekdays):
                return False
            return (
                None in (self.number, before.number)
                or self._counts_on(before)
                or self.number == before.number
            )
        return self.word == before.word and self._counts_on(before)

    def _counts_on(self, before: "DayLabel") -> bool:
        if self.number is None or before.number is None:
            return False
        return self.number == before.number + 1 or (self.number == 1 and 28 <= before.number <= 31)


@lru_cache(maxsize=4096)
def label_of(text: str, language: str = ENGLISH) -> DayLabel | None:
    """The heading as a day, if it can be one. In Spanish, `2 mar` is a date and a Tuesday."""
    if language == "pt" and (ordinal := _PORTUGUESE_WEEKDAY.fullmatch(text)):
        return DayLabel("feira", weekdays=frozenset([int(ordinal[1]) - 2]))
    dates = tuple(readings_of(text, language))
    parts = [] if _DECIMAL.fullmatch(text) else words_and_numbers(text, language)
    numbers = [int(part) for part in parts if part.isdecimal()]
    words = [part for part in parts if not part.isdecimal()]
    weekdays = weekdays_of(words[0], language) if words else frozenset()
    if len(numbers) > 1 or len(words) > 1 or not (weekdays or (numbers and not dates)):
        return DayLabel(dates=dates) if dates else None
    if (
        numbers
        and words
        and not (weekdays or dates)
        and has_word(text, SUMMARY_WORDS | CONTACT_WORDS)
    ):
        return None
    if numbers and words and len(words[0]) == 1 and words[0].isascii():
        weekdays = frozenset()  # T1, T2, T3 are more likely periods than Tuesdays.
    return DayLabel("".join(words), numbers[0] if numbers else None, weekdays, dates)


def split_moment(text: str) -> tuple[str, str]:
    """The day and the time of day in `2027-03-04 07:30`. Any other text is all day."""
    match = _MOMENT.fullmatch(text)
    return (match[1], match[2]) if match else (text, "")


def may_be_later(label: DayLabel, before: DayLabel) -> bool:
    """Whether a day may come after another, with days left out between them."""
    if label.dates and before.dates:
        return any(
            a.in_year() < b.in_year() or (not a.year and b.month < a.month)
            for a in before.dates
            for b in label.dates
        )
    if label.number is not None and before.number is not None and not label.weekdays:
        return label.number > before.number
    return bool(label.weekdays and before.weekdays) and label != before


def may_mean(label: DayLabel, date: datetime.date, position: int) -> bool:
    """Whether the label may head this date, which is at `position` in its roster."""
    if any(reading.matches(date) for reading in label.dates):
        return True
    if (label.weekdays or label.dates) and date.weekday() not in label.weekdays:
        return False
    numbers = (None, position, position + 1, date.day, (date - _SPREADSHEET_EPOCH).days)
    return label.number in numbers or bool(label.weekdays and label.number == position // 7 + 1)


def _days_after(readings: Sequence[DateReading]) -> list[datetime.date]:
    """With no year, 28 February has two possible next days."""
    days = [reading.in_year() for reading in readings]
    days += [r.in_year(2001) for r in readings if (r.month, r.day) == (2, 28)]
    return [day + _ONE_DAY for day in days if day < datetime.date.max]
