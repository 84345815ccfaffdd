"""Which of a roster's columns hold the names, and which the days."""

from collections.abc import Sequence

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import is_calendar, labels_of
from nchange.files._roster_readers.header import left_edge
from nchange.files._roster_readers.label import label_of
from nchange.files._roster_readers.words import (
    NAME_HEADINGS,
    SHIFT_HEADINGS,
    SUMMARY_WORDS,
    has_word,
)
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Row, heading_key
from nchange.roster._model.faults import quoted

_ENOUGH_NAMES = 3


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


def dated_columns(header: Sequence[Row], names: int) -> slice | None:
    """From the first heading that is a day to the last, if the header has a calendar."""
    calendars = [row for row in header if is_calendar(row.texts[names + 1 :])]
    days = _labelled_columns(calendars[-1], names) if calendars else []
    return slice(days[0], days[-1] + 1) if days else None


def day_columns(header: list[Row], calendars: list[Row], people: list[Row], names: int) -> range:
    """From the first day's heading to the last."""
    heading = (calendars or header)[-1]
    columns = (
        _labelled_columns(heading, names) if calendars else _other_columns(heading, people, names)
    )
    if not columns:
        heading.fail("the header has no days")
    days = range(columns[0], columns[-1] + 1)
    headed = {*range(names + 1), *(column for row in header for column in row.filled())}
    for row in people:
        row.require_headings(headed)
    values = _values(people, days)
    for cell in (heading.cell(column) for column in heading.filled() if column > names):
        if has_word(cell.text, SUMMARY_WORDS):
            if cell.column in days:
                cell.fail(f"move the column {quoted(cell.text)} out from among the days")
        elif cell.column not in days:
            _leave_out(cell, _values(people, [cell.column]), values)
    return days


def _leave_out(heading: Cell, own_values: set[str], day_values: set[str]) -> None:
    """A column that is filled like a day may be one, with a slip in its heading."""
    all_numbers = all(map(is_number, own_values | day_values))
    if own_values and (own_values <= day_values or all_numbers):
        heading.fail(
            f"the column {quoted(heading.text)} is filled like a day, but not headed like one; "
            "if it is no day, head it Notes"
        )
    column = f"the column {quoted(heading.text)}"
    notify(
        f"{heading}: {column} is left out: it is not a day; head it with its day, or as Notes",
        left_out=None if all(map(is_number, own_values)) else column,
    )


def require_name_column(heading: Row, people: Sequence[Row], names: int) -> None:
    """Where the days start in the first column, their first value would be taken for a name."""
    first, second = (label_of(heading.text(column)) for column in (names, names + 1))
    if first and second and second.follows(first) and not starts_with_names(people):
        heading.cell(names).fail("the days start here; add a column of names before them")


def _labelled_columns(row: Row, after: int) -> list[int]:
    labels = labels_of(row.texts[after + 1 :])
    return [column for column, label in enumerate(labels, start=after + 1) if label]


def _other_columns(heading: Row, people: Sequence[Row], names: int) -> list[int]:
    """With headings that we cannot read, numbers after a row of codes are still plainly totals."""
    columns = [
        c for c in heading.filled() if c > names and not has_word(heading.texts[c], SUMMARY_WORDS)
    ]
    last, others = (set(map(is_number, _values(people, cs))) for cs in (columns[-1:], columns[:-1]))
    return columns[:-1] if (last, others) == ({True}, {False}) else columns


def _values(rows: Sequence[Row], columns: Sequence[int]) -> set[str]:
    wanted = set(columns)
    texts = {text for row in rows for column, text in enumerate(row.texts) if column in wanted}
    return set(map(folded, texts - {""}))
