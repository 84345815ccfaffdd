"""Editing the ward's tables, and the table of a roster that could not be read."""

import re
from collections.abc import Mapping
from dataclasses import replace

from nchange._errors import InputError
from nchange._web.session import Session
from nchange._web.storage.opening import with_unread_tried
from nchange._web.work.document import Document
from nchange._web.work.renaming import with_person_renamed, with_shift_renamed
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import Header
from nchange.files._instances.headings import PERIOD, SHIFTS, STAFF, Schema
from nchange.files._instances.recipes import RECIPES
from nchange.files._instances.sheets import schema_named
from nchange.files._tables.table import MAX_ROWS, trimmed
from nchange.roster._model.faults import quoted

_MOST_COLUMNS = 16_384  # A spreadsheet's.
_CONTROLS = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")  # No file could hold them all.


def set_text(
    session: Session, table: str, row: int, column: int | str, text: str, was: str
) -> None:
    """Set a cell, if it still holds `was`.

    A column that the table lacks is named by its heading. The table `Roster` is the unread one.
    """
    document, schema = session.document, schema_named(table)
    sheet, text = _sheet(document, schema), trimmed(_CONTROLS.sub(" ", text))
    if isinstance(column, str):
        sheet, column = _with_column(sheet, _header(sheet, schema), column)
    if not (0 < row <= max(sheet.next_row, MAX_ROWS) and 0 <= column < _MOST_COLUMNS):
        raise InputError("the table has no such cell")
    if (now := sheet.text(row, column)) != was:
        raise InputError(f"another tab has just changed that cell to {quoted(now)}")
    edited = _with_sheet(document, schema, sheet.with_cells({(row, column): text}))
    if schema is STAFF or schema is SHIFTS:
        edited = _renamed(edited, schema, column, was, text)
    session.commit(f"the edit of {table}", with_unread_tried(edited))


def delete_row(session: Session, table: str, row: int, was: list[str]) -> None:
    document, schema = session.document, schema_named(table)
    sheet = _sheet(document, schema)
    if list(sheet.rows.get(row, ())) != was:
        raise InputError("another tab has just changed that row")
    edited = _with_sheet(document, schema, sheet.without_row(row))
    session.commit(f"deleting a row of {table}", with_unread_tried(edited))


def add_recipe(session: Session, need: str) -> dict[str, object]:
    """Add the rows for one of the "I want…" lines, and give the place of the last."""
    document, place = session.document, dict[str, object]()
    for schema, cells in RECIPES[need]:
        document, row = with_row(document, schema, cells, _row_to_amend(document, schema, cells))
        place = {"table": schema.name, "row": row}
    session.commit(f"adding {need}", document)
    return place


def with_row(
    document: Document, schema: Schema, cells: Mapping[str, str], row: int | None = None
) -> tuple[Document, int]:
    """With these cells, by heading, in a new row or the one given; and the row's number."""
    sheet = _sheet(document, schema)
    row = row or sheet.next_row
    for heading, text in cells.items():
        sheet, column = _with_column(sheet, _header(sheet, schema), heading)
        sheet = sheet.with_cells({(row, column): text})
    return _with_sheet(document, schema, sheet), row


def first_row(document: Document, schema: Schema) -> int | None:
    """The number of the row under the headings, if there is one."""
    sheet = _sheet(document, schema)
    header = _header(sheet, schema)
    return next((row for row in sheet.rows if row > header.row), None)


def _row_to_amend(document: Document, schema: Schema, cells: Mapping[str, str]) -> int | None:
    if schema is PERIOD:
        return first_row(document, schema)
    if schema not in (STAFF, SHIFTS):
        return None
    sheet, heading = _sheet(document, schema), schema.headings["id"]
    column = _header(sheet, schema).column(heading) or 0
    return next((row for row in sheet.rows if sheet.text(row, column) == cells.get(heading)), None)


def _sheet(document: Document, schema: Schema | None) -> Sheet:
    if schema:
        _header(sheet := document.tables.sheet(schema), schema)
        return sheet
    if document.unread is None:
        raise InputError("the ward has no such table")
    return document.unread


def _header(sheet: Sheet, schema: Schema | None) -> Header:
    if not schema or not (header := Header.of(sheet, schema)):
        raise InputError(f"{sheet.place} is not one of the ward's tables; rename it in the file")
    return header


def _with_column(sheet: Sheet, header: Header, heading: str) -> tuple[Sheet, int]:
    if (column := header.column(heading)) is not None:
        return sheet, column
    return sheet.with_cells({(header.row, sheet.width): heading}), sheet.width


def _with_sheet(document: Document, schema: Schema | None, sheet: Sheet) -> Document:
    if schema is None:
        return replace(document, unread=sheet)
    return replace(document, tables=document.tables.with_sheet(schema, sheet))


def _renamed(document: Document, schema: Schema, column: int, old: str, new: str) -> Document:
    """If a person or a shift has been renamed, and neither name is another's, all else follows."""
    sheet = _sheet(document, schema)
    names = [sheet.text(row, column) for row in sheet.rows]
    is_id = column == _header(sheet, schema).column(schema.headings["id"])
    if not (is_id and old and new) or old in names or names.count(new) > 1:
        return document
    return (with_person_renamed if schema is STAFF else with_shift_renamed)(document, old, new)


ACTIONS = set_text, delete_row, add_recipe
