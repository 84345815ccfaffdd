"""A ward as its tables of text, and what the reader makes of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import PurePath
from typing import NamedTuple

from nchange._errors import InputError
from nchange._web.work.remarks import Remark, noticed
from nchange._web.work.sheet import Sheet
from nchange.files._instances.headings import COVER, PERIOD, RULES, SHIFTS, STAFF, Schema
from nchange.files._instances.records import header_of
from nchange.files._instances.sheets import schema_named
from nchange.files._instances.ward_reader import parse_ward
from nchange.files._instances.ward_writer import ward_tables
from nchange.files._tables.table import MAX_TITLE_ROWS, heading_key
from nchange.roster._constraints.rota import Memory
from nchange.roster._instance import Instance

_CITATION = re.compile(r"(?P<table>.*?)(?:, (?:row|line) (?P<row>[0-9]+))?")


class ParsedWard(NamedTuple):
    """The ward, or else the first error."""

    ward: Instance | None
    error: Remark | None
    notices: list[Remark]


@dataclass(frozen=True, eq=False)
class WardTables:
    """`source` names the workbook or folder. Sheets that are no ward's table are among them."""

    source: str
    sheets: tuple[Sheet, ...]

    @classmethod
    def of(cls, ward: Instance, source: str) -> "WardTables":
        """The tables that would be written for it."""
        sheets = []
        for schema, rows in ward_tables(ward).items():
            texts = (tuple("" if cell is None else str(cell) for cell in row) for row in rows)
            sheets.append(Sheet(schema.name, schema.name, rows=dict(enumerate(texts, 1))))
        return cls(source, tuple(sheets))

    @cached_property
    def reading(self) -> ParsedWard:
        with noticed() as notices:
            try:
                ward = parse_ward([sheet.table() for sheet in self.sheets], self.source)
            except InputError as error:
                return ParsedWard(None, Remark.of(error), notices)
        return ParsedWard(ward, None, notices)

    @cached_property
    def judged(self) -> Memory:
        """What the judge has found in this ward's latest roster."""
        return {}

    @property
    def outline(self) -> Instance | None:
        """The period, shifts and staff alone, which may be read though another table cannot."""
        basics = WardTables(self.source, tuple(map(self.sheet, (PERIOD, SHIFTS, STAFF))))
        return basics.with_sheet(COVER, basics.sheet(COVER)).reading.ward

    def find(self, schema: Schema) -> Sheet | None:
        return next((sheet for sheet in self.sheets if schema_named(sheet.name) is schema), None)

    def sheet(self, schema: Schema) -> Sheet:
        """A table that the ward lacks comes as its headings alone."""
        if sheet := self.find(schema):
            return sheet
        rows = {1: tuple(schema.written.values())}
        if any(sheet.from_text for sheet in self.sheets):
            return Sheet(schema.file_name, PurePath(schema.file_name).stem, True, rows)
        return Sheet(schema.name, schema.name, rows=rows)

    def with_sheet(self, schema: Schema, new: Sheet) -> "WardTables":
        old = self.find(schema)
        sheets = [new if sheet is old else sheet for sheet in self.sheets]
        return WardTables(self.source, tuple(sheets if old else [*sheets, new]))


class Header(NamedTuple):
    """The row of a table's headings, and the column of each, under its `heading_key`."""

    row: int
    columns: Mapping[str, int]

    @classmethod
    def of(cls, sheet: Sheet, schema: Schema) -> "Header | None":
        """None for a sheet that only shares the table's name, as a page of house rules may."""
        if not sheet.rows:
            return None
        top = Sheet("", "", rows=dict(list(sheet.rows.items())[:MAX_TITLE_ROWS]))
        row = header_of(top.table(), schema)
        columns = {heading_key(row.texts[at]): at for at in reversed(row.filled())}
        if schema is RULES:
            if heading_key(RULES.headings["word"]) not in columns:
                return None
            # Rules has the plural where the other tables have the singular, and either will do.
            columns = {f"{key}s": at for key, at in columns.items()} | columns
        return cls(row.number, columns)

    def column(self, heading: str) -> int | None:
        return self.columns.get(heading_key(heading))


@lru_cache(maxsize=4096)  # Every verdict cites the same rows again.
def cited(place: str) -> tuple[Schema, int | None] | None:
    """The table and row that a report cites, as `Rules, row 3` or `rules.csv, line 3`."""
    match = _CITATION.fullmatch(place)
    schema = match and schema_named(PurePath(match["table"]).stem)
    return (schema, int(match["row"]) if match["row"] else None) if match and schema else None
