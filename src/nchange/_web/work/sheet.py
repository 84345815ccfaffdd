"""A table as text, which an edit copies and never changes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from nchange.files._tables.table import Table, trimmed

Address = tuple[int, int]
"""A row's number, from 1, and a column, from 0."""


@dataclass(frozen=True)
class Sheet:
    """The fields are those of the readers' `Table`.

    A row keeps its number for good: a deleted one leaves a gap, and a new one goes at the end.
    So a report's `Rules, row 5` stays true, and whatever else in a workbook points at it.
    """

    place: str
    name: str
    from_text: bool = False
    rows: Mapping[int, tuple[str, ...]] = field(default_factory=dict)
    merged: Mapping[Address, str] = field(default_factory=dict)
    unreadable: Mapping[Address, str] = field(default_factory=dict)
    ends_mid_line: bool = False

    @classmethod
    def of(cls, table: Table, place: str) -> Self:
        rows = {row.number: tuple(row.texts) for row in table.rows}
        rest = table.merged, table.unreadable, table.ends_mid_line
        return cls(place, table.name, table.from_text, rows, *rest)

    def table(self) -> Table:
        """For a reader, which may change it."""
        table = Table(self.place, self.name, self.from_text, self.ends_mid_line)
        table.merged, table.unreadable = dict(self.merged), dict(self.unreadable)
        for number, texts in self.rows.items():
            table.add_row(number, list(texts))
        return table

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows.values()), default=0)

    @property
    def next_row(self) -> int:
        return 1 + max(self.rows, default=0)

    def text(self, row: int, column: int) -> str:
        texts = self.rows.get(row, ())
        return texts[column] if column < len(texts) else ""

    def cells(self) -> dict[Address, str]:
        """Those that are not empty."""
        rows = self.rows.items()
        return {(row, at): text for row, texts in rows for at, text in enumerate(texts) if text}

    def with_cells(self, cells: Mapping[Address, str]) -> Self:
        """A row that is edited is filled out to the full width; all are, if the width grows."""
        width = max(self.width, *(column + 1 for _, column in cells), 0)
        touched: Iterable[int] = {row for row, _ in cells} | set(
            self.rows if width > self.width else ()
        )
        edited = {row: [self.text(row, column) for column in range(width)] for row in touched}
        for (row, column), text in cells.items():
            edited[row][column] = trimmed(text)
        rows = {**self.rows, **{row: tuple(texts) for row, texts in edited.items()}}
        return replace(
            self,
            rows={row: rows[row] for row in sorted(rows) if any(rows[row])},
            merged={at: text for at, text in self.merged.items() if at not in cells},
            unreadable={at: why for at, why in self.unreadable.items() if at not in cells},
        )

    def without_row(self, row: int) -> Self:
        return self.with_cells({(row, column): "" for column in range(self.width)})

    def edits_to(self, other: "Sheet") -> dict[Address, str]:
        """The cells to set, to have the other's text."""
        mine, theirs = self.cells(), other.cells()
        return {at: theirs.get(at, "") for at in mine | theirs if mine.get(at) != theirs.get(at)}
