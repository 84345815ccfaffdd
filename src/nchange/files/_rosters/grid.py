"""Finding the people and the days in a table, among its titles, totals and notes."""

from dataclasses import dataclass

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._rosters import columns
from nchange.files._rosters.calendar import is_calendar, require_day_order
from nchange.files._rosters.header import find_header, left_edge
from nchange.files._tables.names import Names
from nchange.files._tables.numbers import is_number
from nchange.files._tables.reader import read_tables
from nchange.files._tables.table import TOTAL_HEADINGS, Cell, Row, Table, heading_key
from nchange.roster._validate_instance import quoted

ROSTER_SHEET = "Roster"
_TOTALS = TOTAL_HEADINGS | {"cover"}
_NO_ROWS = (
    "found no row of cells; put each sequence along a row, split by commas, semicolons or tabs"
)


@dataclass(frozen=True)
class Grid:
    """Each row's name and its cells, and the rows of headings that say which days those are."""

    table: Table
    calendars: list[list[Cell]]
    rows: list[tuple[Cell, list[Cell]]]


def read_roster_table(
    path: PathLike, staff: Names, sheet: str | None, encoding: str | None
) -> Table:
    """The sheet named Roster, or else the only one that can be a roster."""
    tables = read_tables(path, staff.ids, encoding)
    named = [
        table for table in tables if heading_key(table.name) == heading_key(sheet or ROSTER_SHEET)
    ]
    wide = [table for table in tables if any(len(row.filled()) > 2 for row in table.rows)]
    found = named or wide or tables
    if len(found) > 1:
        sheets = ", ".join(quoted(table.name) for table in found)
        raise InputError(
            f"{path}: the roster may be any of {sheets}; name its sheet {ROSTER_SHEET}"
        )
    return found[0]


def find_grid(table: Table, staff: Names) -> Grid:
    """The grid in a table. Knowing the staff settles what would otherwise be ambiguous."""
    header, body = find_header(table.rows, staff)
    if not header and not staff.ids and not columns.starts_with_names(body):
        return bare_grid(table, trim=True)
    left = left_edge(table.rows)
    calendars = [row for row in header if is_calendar(row.texts[left + 1 :])]
    names = columns.name_column(calendars or header, body, staff)
    people = [row for row in body if _is_person(row, header, names, staff)]
    if not people:
        table.fail("the table has a header and no rows" if header else _NO_ROWS)
    if not any(row.text(names) in staff for row in people):
        if calendars:
            columns.require_name_column(calendars[-1], people, names)
        else:
            columns.require_people_down_the_side(header, people, names)
    if header:
        days = columns.day_columns(header, calendars, people, names)
    elif not (days := range(names + 1, max(map(_width, people)))):
        table.fail(_NO_ROWS)
    table.require_width(people, days.stop)
    table.require_size(len(people) * len(days))
    headings = [list(map(row.cell, days)) for row in calendars]
    for cells in headings:
        require_day_order(cells, allow_gaps=not staff.ids)
    return Grid(table, headings, [(row.cell(names), list(map(row.cell, days))) for row in people])


def bare_grid(table: Table, *, trim: bool = False) -> Grid:
    """A table of values alone, in rows of any length. `trim` drops empty columns at its sides."""
    left = left_edge(table.rows) if trim else 0
    if len(table.rows) > 1 and all(len(row.filled()) == 1 for row in table.rows):
        table.fail(_NO_ROWS)
    rows = [row for row in table.rows if not _is_remark(row, lone=not is_number(row.text(left)))]
    if not rows:
        table.fail(_NO_ROWS)
    right = max(row.filled()[-1] + 1 if trim else _width(row) for row in rows)
    named = [
        (Cell(row, left, f"row {index}"), list(map(row.cell, range(left, min(right, _width(row))))))
        for index, row in enumerate(rows, start=1)
    ]
    return Grid(table, [], named)


def _width(row: Row) -> int:
    """A line ends where it is written to end, and a sheet's row at its last value."""
    return len(row.texts) if row.table.from_text else row.filled()[-1] + 1


def _is_person(row: Row, header: list[Row], names: int, staff: Names) -> bool:
    name = row.text(names)
    if any(row.texts == heading.texts for heading in header):  # Repeated for each printed page.
        return False
    if name in staff:
        return True
    words, figures = map(heading_key, name.split()), list(filter(None, row.texts[names + 1 :]))
    if figures and all(map(is_number, figures)) and not _TOTALS.isdisjoint(words):
        notify(f"{row} is left out: {quoted(name)} is taken for totals")
        return False
    # A lone cell may also be the name of someone with no shifts, or the start of a cut line.
    is_whole_line = row.table.from_text and len(row.texts) == 1
    is_prose = " " in row.texts[row.filled()[0]] and (is_whole_line or not name)
    is_cut = is_whole_line and row.table.ends_mid_line
    return not _is_remark(row, lone=is_prose or bool(staff.ids and name and not is_cut))


def _is_remark(row: Row, *, lone: bool) -> bool:
    """A comment is a remark, and so is a lone cell where `lone` says that it can be no more."""
    first, *others = (row.texts[column] for column in row.filled())
    is_remark = first.startswith("# ") or (lone and not others)
    if is_remark:
        notify(f"{row} is left out: {quoted(first)} is taken for a remark")
    return is_remark
