"""Telling the days from columns of details, where the headings are no days that we know."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from itertools import chain, pairwise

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
_ANSWERS = frozenset({"yes", "no", "true", "false"})
_FEWEST_DAYS = 2  # It takes so many columns to show what a day looks like.


def undated_days(heading: Row, people: Sequence[Row], names: int) -> list[int]:
    """The columns after the names, less those that their headings or their values set apart."""
    headed = [column for column in heading.filled() if column > names]
    if in_turn := _weekdays(heading, headed) or month_columns(heading, headed):
        return in_turn
    texts = {
        column: {text for row in people if folded(text := row.text(column)) not in DAY_OFF}
        for column in headed
        if not is_no_day(heading.texts[column])
    }
    texts = {column: own for column, own in texts.items() if not _are_personal(own)} or texts
    if len(plain := _plainly_days(texts)) < _FEWEST_DAYS:
        *others, last = [set(map(is_number, own)) for own in texts.values()] or [set()]
        is_total = last == {True} and set[bool]().union(*others) == {False}
        return list(texts)[:-1] if is_total else list(texts)
    kinds = {_kind(text) for column in plain for text in texts[column]}
    days, inside = [], range(min(plain), max(plain) + 1)
    for column, own in texts.items():
        is_unlike = bool(own) and kinds.isdisjoint(map(_kind, own))
        is_outside = column not in inside
        if not (is_unlike and is_outside):
            days.append(column)
            if (is_unlike or is_outside) and not all(map(is_number, own)):
                notify(
                    f"{heading.cell(column)}: the column {quoted(heading.texts[column])} is read "
                    "as a day, though the days lack its values; if it is none, head it Notes"
                )
    return days


def numbers_details(heading: Row, names: int) -> bool:
    """Whether headings such as `Skill 1` and `Skill 2` only stand beside those of months."""
    labels = labels_of(heading.texts[names + 1 :])
    if any(label and (label.dates or label.weekdays or not label.word) for label in labels):
        return False
    return bool(month_columns(heading, [c for c in heading.filled() if c > names]))


def is_slip(heading: Cell, days: list[int], values: set[str]) -> bool:
    """Whether a column of codes just after the days starts like the next weekday."""
    texts = [*(heading.row.text(column) for column in days), heading.text[:2]]
    *_, last, guess = [None, *labels_of(texts)]
    are_codes = any(not is_number(v) for v in values) and all(is_code(v.upper()) for v in values)
    is_next = bool(last and guess and guess.weekdays and guess.follows(last))
    return is_next and are_codes and not is_no_day(heading.text)


def values_in(rows: Sequence[Row], columns: Collection[int]) -> set[str]:
    """What the rows have in these columns, folded."""
    texts = {row.text(column) for row in rows for column in columns}
    return set(map(folded, texts - {""}))


def _weekdays(heading: Row, columns: list[int]) -> list[int]:
    """The columns that are headed by weekdays in turn, however few they are among the others."""
    labels = zip(columns, labels_of([heading.texts[column] for column in columns]), strict=True)
    days = {column: label for column, label in labels if label and label.weekday_is_spelt}
    in_turn = all(day.follows(before) for before, day in pairwise(days.values()))
    return list(days) if in_turn and len(days) >= _FEWEST_DAYS else []


def month_columns(heading: Row, columns: list[int]) -> list[int]:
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
    """Whether they are telephone numbers, addresses, answers, or dates such as that of joining."""

    def is_personal(text: str) -> bool:
        is_date = not is_number(text) and any(reading.year for reading in readings_of(text))
        return is_date or bool(_CONTACT.fullmatch(text) and not times_of(text))

    return bool(texts) and all(folded(text) in _ANSWERS or is_personal(text) for text in texts)


def _plainly_days(texts: dict[int, set[str]]) -> set[int]:
    """The columns that share a value with another, or else those of the commonest kind of value."""
    values = {column: set(map(folded, own)) for column, own in texts.items()}
    uses = Counter(chain(*values.values()))
    sharing = {column for column, own in values.items() if any(uses[value] > 1 for value in own)}
    coded = {column for column in sharing if "code" in map(_kind, texts[column])}
    if len(coded) >= _FEWEST_DAYS:  # Two details may share values too, but not with the shifts.
        shifts = set[str]().union(*(values[column] for column in coded))
        return {column for column in sharing if not shifts.isdisjoint(values[column])}
    kinds = {column: frozenset(map(_kind, own)) for column, own in texts.items() if own}
    commonest = [kind for kind, _ in Counter(kinds.values()).most_common(1)]
    return sharing or {column for column, kind in kinds.items() if kind in commonest}


def _kind(text: str) -> str:
    return "number" if is_number(text) else "code" if is_code(text) else "words"
