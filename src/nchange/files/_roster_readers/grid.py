"""What every layout is read into: a row of cells for each name."""

import datetime
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Literal, TypeVar

from nchange.files._roster_readers.extras import is_remark
from nchange.files._roster_readers.header import left_edge
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell, Row, Table
from nchange.roster._model.faults import quoted

Value = TypeVar("Value")
Layout = Literal["people", "days", "assignments", "shifts"]

ROSTER_SHEET = "Roster"
LAYOUTS: dict[Layout, str] = {
    "people": "people down the side",
    "days": "days down the side",
    "assignments": "a row for each assignment",
    "shifts": "names in the cells, under shifts",
}
NO_ROWS = (
    "found no row of cells; put each sequence along a row, split by commas, semicolons or tabs"
)


@dataclass(frozen=True)
class Grid:
    """Each name and its cells, day by day.

    Attributes:
        calendars: The lines of headings that say which days those are.
        layout: How the table had them, or None for values alone.
        span: For a list, the days and the columns that were read, in words.
        first_date: For a list of dates, the earliest.
    """

    table: Table
    calendars: list[list[Cell]]
    rows: list[tuple[Cell, list[Cell]]]
    layout: Layout | None
    span: str = ""
    first_date: datetime.date | None = None

    @property
    def days(self) -> int:
        return len(self.rows[0][1])

    @property
    def reading(self) -> str:
        """The layout in words."""
        words = LAYOUTS[self.layout] if self.layout else "a row of values for each sequence"
        return f"{words} ({self.span})" if self.span else words


def rows_by_name(
    rows: Iterable[tuple[Cell, list[Cell]]],
    read_name: Callable[[Cell], str],
    read_value: Callable[[Cell], Value],
) -> dict[str, tuple[Value, ...]]:
    """The values of each row. Each distinct text is read once."""
    values: dict[str, Value] = {}
    result = {}
    for cell, cells in rows:
        if (name := read_name(cell)) in result:
            line = "column" if cells and cells[0].column == cell.column else "row"
            cell.fail(
                f"a second {line} for {quoted(name)}; if the layout is misread, pass --layout"
            )
        for day in cells:
            if day.text not in values:
                values[day.text] = read_value(day)
        result[name] = tuple(values[day.text] for day in cells)
    return result


def bare_grid(table: Table, *, trim: bool = False) -> Grid:
    """A table of values alone, in rows of any length. `trim` drops empty columns at its sides."""
    left = left_edge(table.rows) if trim else 0
    if len(table.rows) > 1 and all(len(row.filled()) == 1 for row in table.rows):
        table.fail(NO_ROWS)
    rows = [row for row in table.rows if not is_remark(row, lone=not is_number(row.text(left)))]
    if not rows:
        table.fail(NO_ROWS)
    right = max(row.filled()[-1] + 1 if trim else width(row) for row in rows)
    named = [
        (Cell(row, left, f"row {index}"), list(map(row.cell, range(left, min(right, width(row))))))
        for index, row in enumerate(rows, start=1)
    ]
    return Grid(table, [], named, None)


def width(row: Row) -> int:
    """A line ends where it is written to end, and a sheet's row at its last value."""
    return len(row.texts) if row.table.from_text else row.filled()[-1] + 1
