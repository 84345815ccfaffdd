"""Which of a roster's columns hold the names, and which the days."""

from collections.abc import Sequence
from itertools import pairwise

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._roster_readers.bands import without_bands
from nchange.files._roster_readers.calendar import is_calendar, labels_of
from nchange.files._roster_readers.details import is_slip, undated_days, values_in
from nchange.files._roster_readers.header import left_edge
from nchange.files._roster_readers.label import label_of
from nchange.files._roster_readers.words import (
    NAME_HEADINGS,
    SHIFT_HEADINGS,
    SUMMARY_WORDS,
    has_word,
    is_no_day,
)
from nchange.files._tables.dates import months_of
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Row, heading_key
from nchange.roster._model.faults import quoted

_ENOUGH_NAMES = 3
_DAYS_TO_COMPARE = 7


def starts_with_names(rows: Sequence[Row]) -> bool:
    """With no header, the first column holds names if it is plainly unlike the others."""
    left = left_edge(rows)
    rows = [row for row in rows if len(row.filled()) > 1]
    firsts = {folded(row.text(left)) for row in rows}
    texts = {text for row in rows for text in row.texts[left + 1 :]}
    values = {folded(text) for text in texts if any(map(str.isalnum, text))} - {"off"}
    unseen = {text for text in firsts - values - {"off"} if any(map(str.isalnum, text))}
    kinds, first_kinds = set(map(is_number, values)), set(map(is_number, unseen))
    if not unseen or kinds == first_kinds == {True}:
        # These are values, unless they count up like staff numbers.
        are_distinct = len(firsts) == len(rows) >= _ENOUGH_NAMES
        if not (are_distinct and is_calendar([row.text(left) for row in rows])):
            return False
    # E in `E,L,L,N` may be a person or a shift. Ann is no shift, and nor is A in `A,1,1,2`.
    elif (
        len(unseen) >= _ENOUGH_NAMES
        or kinds.isdisjoint(first_kinds)
        or max(map(len, unseen)) > max(map(len, values)) + 1
    ):
        return True
    raise InputError(
        f"{rows[0].cell(left)}: this column may hold names or values; pass --layout people for "
        "names, or --bare for a table of values alone"
    )


def name_column(header: list[Row], calendars: list[Row], body: list[Row], staff: Names) -> int:
    """Of the columns before the days: the one with the staff, or one headed Name, or the first."""
    left = left_edge([*header, *body])
    days = _labelled_columns((calendars or header)[-1], left) if header else []
    before_days = range(left, days[0] if days else left + 1)
    firsts = [row.text(left) for row in body if row.text(left)]
    # Shifts may be grouped under a first column of departments, which then repeats.
    kinds = NAME_HEADINGS, SHIFT_HEADINGS if len(set(firsts)) < len(firsts) else frozenset[str]()
    headed = (
        column
        for words in kinds
        for column in before_days
        if any(heading_key(row.text(column)) in words for row in header)
    )
    return max([*headed, *before_days], key=lambda c: sum(row.text(c) in staff for row in body))


def dated_columns(header: list[Row], names: int) -> list[int]:
    """The columns that are headed by a day, if the header has a calendar."""
    calendars = without_bands(header, names)
    return _labelled_columns(calendars[-1], names) if calendars else []


def day_columns(
    header: list[Row], calendars: list[Row], people: list[Row], names: int
) -> list[int]:
    """The columns of the days, without the details and totals before, among and after them."""
    heading = (calendars or header)[-1]
    days = (
        _calendar_days(heading, people, names)
        if calendars
        else undated_days(heading, people, names)
    )
    if not days:
        heading.fail("the header has no days")
    headed = {*range(names + 1), *(column for row in header for column in row.filled())}
    for row in people:
        row.require_headings(headed)
    values = values_in(people, days)
    for column in sorted(set(heading.filled()).difference(days, range(names + 1))):
        cell, own = heading.cell(column), values_in(people, [column])
        if calendars and column == days[-1] + 1 and is_slip(cell, days, own):
            cell.fail(f"{quoted(cell.text)} may be a day that is misspelt; if not, head it Notes")
        if not has_word(cell.text, SUMMARY_WORDS):
            _leave_out(cell, own, values)
    return days


def _calendar_days(heading: Row, people: list[Row], names: int) -> list[int]:
    """A column among the days is taken for one, to be refused, unless it is plainly none."""
    labels = dict(enumerate(labels_of(heading.texts[names + 1 :]), start=names + 1))
    dated = [(column, label) for column, label in labels.items() if label]
    days = [column for column, _ in dated[:1]]
    for (last, before), (column, label) in pairwise(dated):
        rest = range(column, len(heading.texts))
        if not label.follows(before) and _are_totals(people, rest, days[-_DAYS_TO_COMPARE:]):
            break  # The shifts M and T, say, are counted after the days.
        between = range(last + 1, column)
        days += [c for c in between if _may_be_day(heading.cell(c), people, label.follows(before))]
        days.append(column)
    return days


def _may_be_day(heading: Cell, people: list[Row], none_is_missing: bool) -> bool:
    if not heading.row.text(heading.column):
        return bool(values_in(people, [heading.column]))
    return not (none_is_missing or is_no_day(heading.text))


def _are_totals(people: list[Row], columns: Sequence[int], days: list[int]) -> bool:
    shifts = values_in(people, days)
    if not shifts or any(map(is_number, shifts)):
        return False
    texts = (text for column in columns for row in people if (text := row.text(column)))
    return is_number(next(texts, "")) and all(map(is_number, texts))


def _leave_out(heading: Cell, own_values: set[str], day_values: set[str]) -> None:
    """A column that is filled like a day may be one, with a slip in its heading."""
    all_numbers = all(map(is_number, own_values | day_values))
    is_detail = is_no_day(heading.text)
    if own_values and (own_values <= day_values or all_numbers) and not is_detail:
        heading.fail(
            f"the column {quoted(heading.text)} is filled like a day, but not headed like one; "
            "if it is no day, head it Notes"
        )
    column = f"the column {quoted(heading.text)}"
    notify(
        f"{heading}: {column} is left out: it is not a day; head it with its day, or as Notes",
        left_out=None if is_detail or all(map(is_number, own_values)) else column,
    )


def require_names_first(heading: Row, names: int) -> None:
    """With the names after the days, a day would be taken for them."""
    first = heading.text(names)
    if label_of(first) or months_of(folded(first)):
        for column in heading.filled():
            if column > names and heading_key(heading.texts[column]) == "name":
                heading.cell(column).fail("move the names to a column before the days")


def require_name_column(heading: Row, people: Sequence[Row], names: int) -> None:
    """Where the days start in the first column, their first value would be taken for a name."""
    first, second = (label_of(heading.text(column)) for column in (names, names + 1))
    if first and second and second.follows(first) and not starts_with_names(people):
        heading.cell(names).fail("the days start here; add a column of names before them")


def _labelled_columns(row: Row, after: int) -> list[int]:
    labels = labels_of(row.texts[after + 1 :])
    return [column for column, label in enumerate(labels, start=after + 1) if label]
