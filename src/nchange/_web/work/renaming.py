"""Carrying a new name for a person or a shift through the other tables and the roster."""

import re
from collections.abc import Callable, Collection
from dataclasses import replace

from nchange._web.work.document import Document
from nchange._web.work.tables import Header, WardTables
from nchange.files._instances.headings import MAX_SHIFTS_HEADING, SCHEMAS, STAFF
from nchange.roster._instance import Roster

_FIELDS_OF_PEOPLE = "person", "who", "with_"
_FIELDS_OF_SHIFTS = "shift", "shifts", "not_followed_by"


def with_person_renamed(document: Document, old: str, new: str) -> Document:
    """They keep their row, their pins, their past, and the rows of the ward that name them."""

    def renamed(roster: Roster) -> Roster:
        return {new if name == old else name: row for name, row in roster.items()}

    pins = frozenset((new if name == old else name, day) for name, day in document.pins)
    item = re.compile(rf"(^|[,;|]\s*){re.escape(old)}(?=\s*(?:[,;|]|$))", re.IGNORECASE)
    tables = _with_word(document.tables, _FIELDS_OF_PEOPLE, item, new)
    return _with_rosters(replace(document, tables=tables, pins=pins), renamed)


def with_shift_renamed(document: Document, old: str, new: str) -> Document:
    """It is still worked, in the same roles, and the rows of the ward that name it still do."""

    def renamed(cell: str | None) -> str | None:
        return new + cell.removeprefix(old) if cell and f"{cell}/".startswith(f"{old}/") else cell

    word = re.compile(rf"(^|[,;|\s]){re.escape(old)}(?=[,;|\s/]|$)")
    tables = _with_word(document.tables, _FIELDS_OF_SHIFTS, word, new)
    header = Header.of(staff := tables.sheet(STAFF), STAFF)
    if header and (column := header.column(MAX_SHIFTS_HEADING.format(old))) is not None:
        heading = {(header.row, column): MAX_SHIFTS_HEADING.format(new)}
        tables = tables.with_sheet(STAFF, staff.with_cells(heading))
    document = replace(document, tables=tables)
    return _with_rosters(document, lambda rows: {n: tuple(map(renamed, rows[n])) for n in rows})


def _with_word(
    tables: WardTables, fields: Collection[str], old: re.Pattern[str], new: str
) -> WardTables:
    """The pattern's first group is what comes before the word."""
    for schema in SCHEMAS:
        if not (sheet := tables.find(schema)) or not (header := Header.of(sheet, schema)):
            continue
        columns = {header.column(schema.headings[f]) for f in fields if f in schema.headings}
        cells = {
            (row, column): old.sub(lambda match: match[1] + new, text)
            for (row, column), text in sheet.cells().items()
            if row > header.row and column in columns and old.search(text)
        }
        tables = tables.with_sheet(schema, sheet.with_cells(cells))
    return tables


def _with_rosters(document: Document, change: Callable[[Roster], Roster]) -> Document:
    before, previous = document.before, document.previous
    return replace(
        document,
        roster=change(document.roster),
        before=before and change(before),
        previous=previous and change(previous),
    )
