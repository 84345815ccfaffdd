"""A table of text, whatever kind of file it came from. Every cell knows its place."""

import re
from collections.abc import Container
from dataclasses import dataclass, field
from typing import NamedTuple, NoReturn, Self

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.roster._model.faults import quoted

MAX_CELLS = 2_000_000
MAX_ROWS = 250_000
MAX_TITLE_ROWS = 30

NOTE_HEADINGS = frozenset({"note", "notes", "comment", "comments", "remark", "remarks"})
TOTAL_HEADINGS = frozenset({"total", "totals", "sum", "grandtotal"})

_INVISIBLE = "\u200b\u200e\u200f\u2060\ufeff"
_PADDING = _INVISIBLE + "".join(filter(str.isspace, map(chr, range(0x3001))))


class TableError(InputError):
    """A fault in a table, with the place that its message starts with."""

    where: "Table | Row | Cell | None" = None

    @classmethod
    def at(cls, where: "Table | Row | Cell", cause: str) -> Self:
        error = cls(f"{where}: {cause}")
        error.where = where
        return error

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        """A pickle holds the message alone, since a place holds its whole table."""
        return type(self), self.args


@dataclass(eq=False)
class Table:
    """The rows that are not empty.

    Attributes:
        place: The file, and the sheet if there is one.
        name: The name of the sheet, or of the file without its suffix.
        from_text: Whether rows are lines, which can be cut short.
        ends_mid_line: Whether the last line lacks its line end.
        merged: For a (row number, column) inside a merged range, the text that the range shows.
        unreadable: Why a (row number, column) has no value. It is an error only if it is read.
    """

    place: str
    name: str
    from_text: bool = False
    ends_mid_line: bool = False
    rows: list["Row"] = field(default_factory=list)
    merged: dict[tuple[int, int], str] = field(default_factory=dict)
    unreadable: dict[tuple[int, int], str] = field(default_factory=dict)
    _size: int = 0

    def __str__(self) -> str:
        return self.place

    def add_row(self, number: int, texts: list[str]) -> None:
        """Add a row, without the spaces around its cells."""
        self._size += len(texts)
        self.require_size(self._size)
        row = Row(self, number, list(map(trimmed, texts)))
        if any(row.texts):
            self.rows.append(row)

    def fail(self, cause: str) -> NoReturn:
        """Refuse the table."""
        raise TableError.at(self, cause)

    def require_size(self, cells: int) -> None:
        """Refuse a table that would take too long to read."""
        if cells > MAX_CELLS or len(self.rows) >= MAX_ROWS:
            self.fail(f"the table is past the limit of {MAX_CELLS:,} cells or {MAX_ROWS:,} rows")

    def require_width(self, rows: list["Row"], width: int) -> None:
        """Refuse a short line: it may be cut, or have lost a cell and shifted the rest.

        Some programs drop the empty cells at the end of every line, which shows as a pattern.
        """
        short = [row for row in rows if self.from_text and len(row.texts) < width]
        if not short:
            return
        trimmed = len(short) > 1 and all(row.texts[-1] for row in rows)
        if not trimmed or (self.ends_mid_line and short[-1] is self.rows[-1]):
            row = short[-1] if trimmed else short[0]
            row.fail(
                f"the line has {len(row.texts)} of the table's {width} cells; is it cut short? "
                "Empty cells need their separators too"
            )
        notify(
            f"{short[0]} and {len(short) - 1} more end early; the missing cells are read as empty"
        )


class Row(NamedTuple):
    """A row, numbered as an editor or a spreadsheet shows it."""

    table: Table
    number: int
    texts: list[str]

    def __str__(self) -> str:
        return f"{self.table.place}, {'line' if self.table.from_text else 'row'} {self.number}"

    def text(self, column: int) -> str:
        """What is written in a column, to judge the layout by. Values come from `cell`."""
        return self.texts[column] if column < len(self.texts) else ""

    def cell(self, column: int) -> "Cell":
        """The value in a column."""
        at = (self.number, column)
        cell = Cell(self, column, self.table.merged.get(at) or self.text(column))
        if at in self.table.unreadable:
            cell.fail(self.table.unreadable[at])
        return cell

    def filled(self) -> list[int]:
        """The columns that are not empty."""
        return [column for column, text in enumerate(self.texts) if text]

    def require_headings(self, headed: Container[int]) -> None:
        """A value under no heading would be missed, or shows that the row has slipped."""
        for column in self.filled():
            if column not in headed:
                self.cell(column).fail(f"{quoted(self.texts[column])} is under no heading")

    def fail(self, cause: str) -> NoReturn:
        """Refuse the row."""
        raise TableError.at(self, cause)


class Cell(NamedTuple):
    """A value and its place."""

    row: Row
    column: int
    text: str

    def __str__(self) -> str:
        letters = column_letters(self.column)
        if self.row.table.from_text:
            return f"{self.row}, column {letters}"
        return f"{self.row.table.place}, cell {letters}{self.row.number}"

    def fail(self, cause: str) -> NoReturn:
        """Refuse the cell."""
        raise TableError.at(self, cause)


def column_letters(column: int) -> str:
    """A spreadsheet's name for a column.

    >>> column_letters(0), column_letters(26)
    ('A', 'AA')
    """
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


def heading_key(text: str) -> str:
    """A heading without its case, spacing and punctuation, so `Days off` is `days_off`."""
    return re.sub(r"[\W_]+", "", text.casefold())


def trimmed(text: str) -> str:
    """The text without the spaces and invisible marks around it."""
    return text.strip(_PADDING)
