"""Telling the days from columns of details, where the headings are no days that we know."""

import re
from collections.abc import Collection, Sequence
from itertools import pairwise

from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import labels_of
from nchange.files._roster_readers.codes import DAY_OFF, is_code, times_of
from nchange.files._roster_readers.words import is_no_day
from nchange.files._tables.dates import months_of, readings_of
from nchange.files._tables.languages import ENGLISH, LATIN
from nchange.files._tables.names import folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Row
from nchange.roster._model.faults import quoted

_CONTACT = re.compile(r"[^@\s]+@[^@\s]+|(?:[+(]|0[0-9]|[0-9]{3}[ -])[0-9 ()/-]{6,20}")
_FEWEST_DAYS = 2  # It takes so many columns to show what a day looks like.


def undated_days(heading: Row, people: Sequence[Row], names: int) -> list[int]:
    """The columns after the names, less those that their headings or their values set apart."""
    headed = [column for column in heading.filled() if column > names]
    if in_turn := _weekdays(heading, headed) or _months(heading, headed):
        return in_turn
    texts = {column: {row.text(column) for row in people} - DAY_OFF for column in headed}
    columns = [
        column
        for column in headed
        if not is_no_day(heading.texts[column]) and not _are_personal(texts[column])
    ]
    # Details stand at the ends, and each has values that no other column has.
    for end in (-1, 0):
        while len(columns) > _FEWEST_DAYS:
            own = texts[columns[end]]
            others = set[str]().union(*(texts[c] for c in columns if c != columns[end]))
            if not own or not set(map(folded, own)).isdisjoint(map(folded, others)):
                break
            if not _is_unlike(own, [texts[c] for c in columns if c != columns[end]]):
                _own_up(heading.cell(columns[end]), own)
                break
            del columns[end]
    return columns


def is_slip(heading: Cell, days: list[int], values: set[str]) -> bool:
    """Whether a column of codes just after the days starts like the next weekday."""
    texts = [*(heading.row.text(column) for column in days), heading.text[:2]]
    *_, last, guess = [None, *labels_of(texts)]
    are_codes = any(not is_number(v) for v in values) and all(is_code(v.upper()) for v in values)
    is_next = bool(last and guess and guess.weekdays and guess.follows(last))
    return is_next and are_codes and not is_no_day(heading.text)


def values_in(rows: Sequence[Row], columns: Collection[int]) -> set[str]:
    """What the rows have in these columns, folded."""
    wanted = set(columns)
    texts = {text for row in rows for column, text in enumerate(row.texts) if column in wanted}
    return set(map(folded, texts - {""}))


def _weekdays(heading: Row, columns: list[int]) -> list[int]:
    """The columns that are headed by weekdays in turn, however few they are among the others."""
    labels = zip(columns, labels_of([heading.texts[column] for column in columns]), strict=True)
    days = {column: label for column, label in labels if label and label.weekday_is_spelt}
    in_turn = all(day.follows(before) for before, day in pairwise(days.values()))
    return list(days) if in_turn and len(days) >= _FEWEST_DAYS else []


def _months(heading: Row, columns: list[int]) -> list[int]:
    """The columns that are headed by months in turn, in the language that has the most."""
    firsts = {column: re.split(r"\W", folded(heading.texts[column]))[0] for column in columns}

    def in_turn(language: str) -> list[int]:
        months = {c: found for c, word in firsts.items() if (found := months_of(word, language))}
        follow = (any(m % 12 + 1 in b for m in a) for a, b in pairwise(months.values()))
        return list(months) if len(months) >= _FEWEST_DAYS and all(follow) else []

    if not any(map(months_of, firsts.values())):  # Loading the languages takes time.
        return []
    return max(map(in_turn, (ENGLISH, *LATIN)), key=len)


def _are_personal(texts: set[str]) -> bool:
    """Whether they are telephone numbers, addresses, or dates such as that of joining."""

    def is_personal(text: str) -> bool:
        is_date = not is_number(text) and any(reading.year for reading in readings_of(text))
        return is_date or bool(_CONTACT.fullmatch(text) and not times_of(text))

    return bool(texts) and all(map(is_personal, texts))


def _is_unlike(own: set[str], others: list[set[str]]) -> bool:
    """Whether most other columns hold values of one kind, and this one has none of that kind."""
    kinds = [set(map(_kind, texts)) for texts in others if texts]
    own_kinds = set(map(_kind, own))
    unlike = sum(own_kinds.isdisjoint(kind) for kind in kinds)
    return unlike >= _FEWEST_DAYS and 2 * unlike > len(kinds)


def _kind(text: str) -> str:
    return "number" if is_number(text) else "code" if is_code(text) else "words"


def _own_up(heading: Cell, texts: set[str]) -> None:
    if not all(map(is_number, texts)):
        notify(
            f"{heading}: the column {quoted(heading.text)} is read as a day, though no other has "
            "its values; if it is none, head it Notes"
        )
