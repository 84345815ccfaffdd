"""The headings of a roster's days: numbers, weekdays or dates, which run from day to day."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from nchange.files._notice import notify
from nchange.files._roster_readers.label import DayLabel, label_of, may_be_later, may_mean
from nchange.files._roster_readers.words import TIME_HEADINGS, is_no_day
from nchange.files._tables.languages import ENGLISH, LATIN, OTHER_SCRIPTS
from nchange.files._tables.table import Cell
from nchange.roster._instance import WEEKDAYS, Instance
from nchange.roster._model.faults import quoted

_SAMPLE = 400
_INITIALS = "M, T, W"  # The kind of heading that may as well be a shift's code.
# Fewer initials than a working week's may well be shifts: M, T is also mañana, tarde.
_WORKING_WEEK = 5
_MOST_WORDS = 30  # In a line of weekdays, months, details and totals.
_PLAIN_RUN = 3  # So many weekdays in turn are a calendar, among any number of other headings.


def labels_of(texts: Sequence[str]) -> list[DayLabel | None]:
    """Each of a line of headings as a day, if it can be one, in the language that suits them."""
    language = _language(tuple(_candidates(texts)))
    return _without_strays([label_of(text, language) for text in texts])


def is_calendar(texts: Sequence[str]) -> bool:
    """Whether most of the texts run from day to day. A few may be out of order, or no days."""
    return _runs(labels_of(_candidates(texts)))


def names_days(texts: Sequence[str]) -> bool:
    """Whether the texts are a calendar and nothing else, as 1, 2, 3 or Nurse 1, Nurse 2 may be."""
    labels = labels_of(_candidates(texts))
    return _runs(labels) and _are_named(list(filter(None, labels)))


def _candidates(texts: Sequence[str]) -> list[str]:
    return [text for text in texts[:_SAMPLE] if text and not is_no_day(text)]


def _without_strays(labels: list[DayLabel | None]) -> list[DayLabel | None]:
    """Beside `Mon` and `Tue`, or among `Day 1` to `Day 7`, `Week 1` and `Phone 2` are no days."""
    kinds = Counter(_kind(day) for day in labels if day)
    merits = {
        kind: (kind is None, kind in TIME_HEADINGS - {"week", "month"}, count)
        for kind, count in kinds.items()
        if count > 1 and kind != _INITIALS
    }
    best = [kind for kind, merit in merits.items() if merit == max(merits.values())]
    if len(best) != 1 or len(kinds) == 1:
        return labels
    # A bare number or an initial stays, to be refused if it is out of order.
    return [day if day and _kind(day) in (*best, None, "", _INITIALS) else None for day in labels]


def _kind(day: DayLabel) -> str | None:
    """The word beside its number, or None for a date or a weekday, which need none."""
    if day.dates or (day.weekdays and len(day.word) > 1):
        return None
    return _INITIALS if day.weekdays else day.word


def _runs(labels: Sequence[DayLabel | None]) -> bool:
    days = list(filter(None, labels))
    if len(days) < 2:
        return False
    if 2 * len(days) < len(labels):
        plain = list(filter(_is_plain, days))
        return _steps(plain) + 1 == len(plain) >= _PLAIN_RUN
    return all(day.dates and day.dates[0].year for day in days) or 2 * _steps(days) >= len(days)


def _is_plain(day: DayLabel) -> bool:
    """Whether it could hardly be a name or a code."""
    return day.weekday_is_spelt or day.word in TIME_HEADINGS or any(d.year for d in day.dates)


def _steps(days: Sequence[DayLabel]) -> int:
    return sum(day.follows(before) for before, day in pairwise(days))


def _are_named(days: Sequence[DayLabel]) -> bool:
    spelt = sum(
        bool(day.dates or (day.weekdays and len(day.word) > 1) or day.word in TIME_HEADINGS)
        for day in days
    )
    is_week = (
        len({day.weekdays for day in days}) >= _WORKING_WEEK - 1 and len(days) >= _WORKING_WEEK
    )
    return 2 * spelt > len(days) or (is_week and 4 * _steps(days) >= 3 * len(days))


@lru_cache(maxsize=256)
def _language(texts: tuple[str, ...]) -> str:
    """English, unless another language makes more of the texts into days."""

    def merit(language: str) -> int:
        labels = [label_of(text, language) for text in texts]
        days = list(filter(None, labels))
        if language != ENGLISH and not (_runs(labels) and _are_named(days)):
            return 0
        return _steps(days) + sum(bool(day.dates) for day in days)

    if not _may_be_foreign(texts):
        return ENGLISH
    is_latin = 2 * sum(re.search("[A-Za-zª]", text) is not None for text in texts) > len(texts)
    return max((ENGLISH, *(LATIN if is_latin else OTHER_SCRIPTS)), key=merit)


def _may_be_foreign(texts: Sequence[str]) -> bool:
    """Loading the languages takes time, so most lines of names, codes or English are spared it."""
    worded = [text for text in texts if any(map(str.isalpha, text))]
    week, words = worded[:_WORKING_WEEK], set(re.findall(r"[^\W\d_]+", " ".join(worded)))
    if len(week) < 2 or 2 * len(worded) < len(texts) or len(set(week)) < min(len(week), 4):
        return False
    labels = [label_of(text) for text in texts]
    known = [at for at, label in enumerate(labels) if label]
    days = list(filter(None, labels))
    if _runs(labels) and _steps(days) == known[-1] - known[0]:
        is_ordinal = days[0].word in ("ª", "a")  # In Portuguese, Monday is 2ª.
        return not _are_named(days) and (len(days[0].word) > 2 or is_ordinal)
    has_numbers = any(map(str.isdigit, "".join(week)))
    return has_numbers or len(words) <= _MOST_WORDS


def require_labels(cells: Sequence[Cell]) -> list[DayLabel]:
    """The day that each cell names."""
    labels = labels_of([cell.text for cell in cells])
    return [label or cell.fail(_not_a_day(cell)) for cell, label in zip(cells, labels, strict=True)]


def require_day_order(headings: Sequence[Cell], *, allow_gaps: bool) -> None:
    """Days are read by position, so a column that is moved, repeated or missing must not pass."""
    labels = require_labels(headings)
    for (first, before), (cell, label) in pairwise(zip(headings, labels, strict=True)):
        if not label.follows(before) and not (allow_gaps and may_be_later(label, before)):
            cell.fail(f"{quoted(cell.text)} is not the day after {quoted(first.text)}")


def require_period(headings: Sequence[Cell], instance: Instance, first_day: int) -> None:
    """The headings must be those of the instance's days, from `first_day` on."""
    labelled = zip(headings, require_labels(headings), strict=True)
    for day, (cell, label) in enumerate(labelled, start=first_day):
        date = instance.date(day)
        if date and not may_mean(label, date, position=day - first_day):
            cell.fail(
                f"the heading is {quoted(cell.text)}, but this day must be {instance.day_name(day)}"
            )
        weekdays = label.weekdays or {d.in_year().weekday() for d in label.dates if d.year}
        if not date and weekdays and instance.weekday(day) not in weekdays:
            weekday = WEEKDAYS[instance.weekday(day)]
            notify(f"{cell}: {quoted(cell.text)} is read as a {weekday}, since day 0 is a Monday")
            return


def _not_a_day(cell: Cell) -> str:
    return f"expected the heading of a day, not {quoted(cell.text)}"
