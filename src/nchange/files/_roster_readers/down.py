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
from nchange.files._roster_readers.codes import is_code
from nchange.files._roster_readers.extras import Candidate, find_extras
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.label import split_moment
from nchange.files._roster_readers.subcolumns import Subcolumn, own_up, shift_in, shift_offsets
from nchange.files._roster_readers.words import (
    DETAIL_WORDS,
    SUMMARY_WORDS,
    TIME_HEADINGS,
    TOTAL_WORDS,
    has_word,
    heads_figures,
)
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
    offsets, passed_over = [0], set[int]()
    if split := _subcolumns(days):
        header, offsets, passed_over = split
    dated, columns = [days.column], []
    for column in range(max(len(row.texts) for row in (header, *days.rows))):
        heading, texts = header.text(column), days.texts(column)
        is_time = not heading or heading_key(heading) in TIME_HEADINGS
        if column == days.column or column in passed_over or not (heading or any(texts)):
            continue
        if heading in staff:
            columns.append(column)
        elif all(texts) and (names_days(texts) or (is_time and is_calendar(texts))):
            dated.append(column)
        elif heading_key(heading) in {"week", "month"} or (
            column < days.column and (is_time or all(map(is_number, texts)))
        ):
            notify(f"{header.cell(column)}: the column {quoted(heading)} is left out")
        elif not (has_word(heading, SUMMARY_WORDS) or heads_figures(heading, texts)):
            columns.append(column)
    for column in _details(header, days, columns, staff):
        notify(f"{header.cell(column)}: the column {quoted(header.text(column))} is left out")
        columns.remove(column)
    gaps = (b > a + 1 and a + 1 not in passed_over for a, b in pairwise(columns))
    sections = accumulate(gaps, initial=0)
    lines = [
        Candidate.of(header.cell(column), header.text(column), days.texts(column), section)
        for column, section in zip(columns, sections, strict=False)
    ]
    extras = find_extras(lines, staff)
    if not (columns := [column for at, column in enumerate(columns) if at not in extras]):
        header.fail("the header has no names")
    _account_for_others(table, days, header, columns)
    table.require_width(days.rows, columns[-1] + offsets[-1] + 1)
    table.require_size(len(days.rows) * len(columns))

    def cells(column: int) -> list[Cell]:
        return [shift_in([row.cell(column + offset) for offset in offsets]) for row in days.rows]

    whole = (column for column in dated if all(labels_of(days.texts(column))))
    calendars = [[row.cell(column) for row in days.rows] for column in whole]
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


def _subcolumns(days: DayColumn) -> tuple[Row, list[int], set[int]] | None:
    """If each name stands over the same subheadings, such as Start and End.

    Gives the row of names, which of each person's columns make a shift, and all but their first.
    """
    if len(days.above) < 2:
        return None
    names, below = days.above[-2:]
    firsts = [column for column in names.filled() if column > days.column and below.text(column)]
    firsts = [column for column in firsts if below.text(column) == below.text(firsts[0])]
    if len(sizes := {b - a for a, b in pairwise(firsts)}) != 1 or (size := sizes.pop()) < 2:
        return None
    subcolumns = [
        Subcolumn(
            offset,
            below.text(firsts[0] + offset),
            frozenset(text for first in firsts for text in days.texts(first + offset)) - {""},
        )
        for offset in range(size)
    ]
    are_alike = all(below.text(f + s.offset) == s.heading for f in firsts for s in subcolumns)
    if not are_alike or not (offsets := shift_offsets(subcolumns)):
        return None
    own_up(subcolumns, offsets, below.cell(firsts[0]))
    return names, offsets, {first + offset for first in firsts for offset in range(1, size)}


def _details(header: Row, days: DayColumn, columns: list[int], staff: Names) -> list[int]:
    """Beside people's columns of codes, one of words under a heading such as Location."""
    coded = {column for column in columns if any(map(is_code, set(days.texts(column))))}
    return [
        column
        for column in columns
        if column not in coded and 2 * len(coded) > len(columns) and any(days.texts(column))
        if heading_key(header.text(column)) in DETAIL_WORDS and header.text(column) not in staff
    ]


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
