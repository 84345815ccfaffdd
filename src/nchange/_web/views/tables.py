"""The ward's tables as the page edits them, with the readers' remarks at their cells."""

from collections.abc import Iterator
from typing import Any

from nchange._web.storage.opening import read_unread
from nchange._web.work.document import Document
from nchange._web.work.remarks import Remark
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import Header, WardTables
from nchange.files._instances.guide import HELP, choices
from nchange.files._instances.headings import MAX_SHIFTS_HEADING, PERIOD, SCHEMAS, STAFF, Schema
from nchange.files._instances.recipes import RECIPES
from nchange.files._instances.sheets import schema_named
from nchange.files._roster_readers.grid import ROSTER_SHEET
from nchange.files._tables.table import column_letters
from nchange.roster._instance import Instance

_Json = dict[str, Any]


def tables_view(document: Document, last_ward: Instance | None) -> _Json:
    """While the tables have an error, the choices come from what could last be read of them."""
    _, error, notices = document.tables.reading
    tables = [_table(document.tables, schema, last_ward) for schema in SCHEMAS]
    remarks = [_remark(error, "error")] if error else []
    remarks += [_remark(notice, "notice") for notice in notices]
    if document.unread:
        tables.append(_unread(document.unread))
        errors = (_remark(each, "error") for each in read_unread(document)[1])
        remarks += (each | {"table": ROSTER_SHEET} for each in errors)
    recipes = [
        {"need": need, "tables": [row.schema.name for row in rows]}
        for need, rows in RECIPES.items()
    ]
    return {"tables": tables, "remarks": remarks, "recipes": recipes}


def _table(tables: WardTables, schema: Schema, ward: Instance | None) -> _Json:
    sheet = tables.sheet(schema)
    about = {"name": schema.name, "help": HELP.get(schema.name, []), "oneRow": schema is PERIOD}
    if (header := Header.of(sheet, schema)) is None:
        note = f"{sheet.place} holds something else. Rename it in the file to have this table."
        return about | {"help": [note], "header": 0, "columns": [], "rows": []}
    columns = list(_columns(sheet, header, schema, ward))
    headings = set(schema.written.values())
    about["hints"] = [
        [topic, " ".join(lines)]
        for topic, lines in HELP.items()
        if not schema_named(topic) and schema is not PERIOD and headings & set(topic.split(", "))
    ]
    return about | {"header": header.row, "columns": columns, "rows": list(sheet.rows.items())}


def _columns(
    sheet: Sheet, header: Header, schema: Schema, ward: Instance | None
) -> Iterator[_Json]:
    """The sheet's own, by number, and then by heading those that it could have."""
    fields = {header.column(heading): field for field, heading in schema.headings.items()}
    for column in range(sheet.width):
        heading = sheet.text(header.row, column)
        if heading or any(sheet.text(row, column) for row in sheet.rows):
            offered = choices(schema, fields[column], ward) if column in fields else []
            yield {"key": column, "heading": heading, "choices": offered}
    lacking = dict(schema.written)
    if schema is STAFF and ward:
        lacking |= {f"max {each.id}": MAX_SHIFTS_HEADING.format(each.id) for each in ward.shifts}
    for field, heading in lacking.items():
        if header.column(heading) is None:
            yield {"key": heading, "heading": heading, "choices": choices(schema, field, ward)}


def _unread(sheet: Sheet) -> _Json:
    note = f"{sheet.place} cannot be read yet. Once it is mended here, it becomes the roster."
    columns = [
        {"key": at, "heading": column_letters(at), "choices": []} for at in range(sheet.width)
    ]
    rows = list(sheet.rows.items())
    return {"name": ROSTER_SHEET, "help": [note], "header": 0, "columns": columns, "rows": rows}


def _remark(remark: Remark, kind: str) -> _Json:
    schema = schema_named(remark.sheet or "")
    return remark._asdict() | {"kind": kind, "table": schema and schema.name}
