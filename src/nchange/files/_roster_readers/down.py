"""A table with the days down the side, and a column for each name."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import (
    is_calendar,
    labels_of,
    names_days,
    require_day_order,
)
from nchange.files._roster_readers.extras import Line, find_extras
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.label import split_moment
from nchange.files._roster_readers.words import SUMMARY_WORDS, TIME_HEADINGS, TOTAL_WORDS, has_word
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Row, Table, heading_key
from nchange.roster._model.faults import quoted

_FIGURES = SUMMARY_WORDS | TOTAL_WORDS


class DayColumn(NamedTuple):
    """A column of days, the rows that have one, and the rows above the first of those."""

    column: int
    rows: list[Row]
    above: list[Row]

    def texts(self, column: int) -> list[str]:
        """What the days' rows have in a column."""
        return [row.text(column) for row in self.rows]

    def header(self, staff: Names) -> Row | None:
        """The row above with the most of the staff, or else with the most headings."""

        def merit(row: Row) -> tuple[int, int]:
            texts = set(row.texts) - {""}
            return sum(text in staff for text in texts), len(texts)

        return max((row for row in self.above if len(row.filled()) > 1), key=merit, default=None)


def read_down(table: Table, days: DayColumn, staff: Names) -> Grid:
    """The grid, with each column as a row."""
    header = days.header(staff) or days.rows[0].fail("add a header above this row, with the names")
    dated, columns = [days.column], []
    for column in range(max(len(row.texts) for row in (header, *days.rows))):
        heading, texts = header.text(column), days.texts(column)
        is_time = not heading or heading_key(heading) in TIME_HEADINGS
        if column == days.column or not (heading or any(texts)):
            continue
        if heading in staff:
            columns.append(column)
        elif all(texts) and (names_days(texts) or (is_time and is_calendar(texts))):
            dated.append(column)
        elif heading_key(heading) in {"week", "month"} or (
            column < days.column and (is_time or all(map(is_number, texts)))
        ):
            notify(f"{header.cell(column)}: the column {quoted(heading)} is left out")
        elif not has_word(heading, SUMMARY_WORDS):
            columns.append(column)
    sections = accumulate((b > a + 1 for a, b in pairwise(columns)), initial=0)
    lines = [
        Line.of(header.cell(column), header.text(column), days.texts(column), section)
        for column, section in zip(columns, sections, strict=False)
    ]
    extras = find_extras(lines, staff)
    if not (columns := [column for at, column in enumerate(columns) if at not in extras]):
        header.fail("the header has no names")
    _account_for_others(table, days, header, columns)
    table.require_width(days.rows, columns[-1] + 1)
    table.require_size(len(days.rows) * len(columns))

    def cells(column: int) -> list[Cell]:
        return [row.cell(column) for row in days.rows]

    calendars = [cells(column) for column in dated if all(labels_of(days.texts(column)))]
    for line in calendars:
        require_day_order(line, allow_gaps=not staff.ids)
    return Grid(table, calendars, [(header.cell(c), cells(c)) for c in columns], "days")


def day_column(table: Table, column: int) -> DayColumn | None:
    """The rows that have a day in this column. A title may hold a date too, but little else."""
    if all(len(row.texts) <= column for row in table.rows):
        return None
    texts = [table.merged.get((row.number, column)) or row.text(column) for row in table.rows]
    days = {text: split_moment(text)[0] for text in dict.fromkeys(texts)}
    distinct = list(dict.fromkeys(days.values()))
    labels = dict(zip(distinct, labels_of(distinct), strict=True))
    dated = [at for at, text in enumerate(texts) if labels[days[text]]]
    while len(dated) > 1 and dated[1] > dated[0] + 1 and _is_title(table.rows, *dated[:2]):
        del dated[0]
    if not dated:
        return None
    return DayColumn(column, [table.rows[at] for at in dated], table.rows[: dated[0]])


def _is_title(rows: Sequence[Row], first: int, second: int) -> bool:
    return len(rows[first].filled()) < min(3, len(rows[second - 1].filled()))


def _account_for_others(table: Table, days: DayColumn, header: Row, columns: list[int]) -> None:
    """A row that is filled like a day may be one, with a slip in its heading."""
    values = {folded(text) for column in columns for text in set(days.texts(column))} - {""}
    read = {row.number for row in (*days.above, *days.rows)}
    for row in table.rows:
        if row.number in read or row.texts[columns[0] :] == header.texts[columns[0] :]:
            continue
        own, cell = {folded(row.text(c)) for c in columns} - {""}, row.cell(days.column)
        is_among = row.number < days.rows[-1].number
        if own and (is_among or own <= values) and not has_word(cell.text, _FIGURES):
            cell.fail(f"expected a day, not {quoted(cell.text)}; if the row is none, head it Notes")
        is_doubtful = not all(map(is_number, own)) and not has_word(cell.text, _FIGURES)
        notify(
            f"{row} is left out: it is not a day; if it is one, start it with its date",
            left_out=f"the roster's row {row.number}" if is_doubtful else None,
        )
