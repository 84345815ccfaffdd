"""The bytes in which a ward is saved, and their place."""

from pathlib import Path
from typing import NamedTuple

from nchange._errors import InputError
from nchange._web.storage.patching import patched_workbook, rewritten_text
from nchange._web.work.document import Document
from nchange._web.work.file import free_name, parts_of
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._instances.headings import SCHEMAS
from nchange.files._instances.sheets import schema_named
from nchange.files._instances.ward_writer import Rows
from nchange.files._instances.workbook import render_tables
from nchange.files._tables.reader import parse_sheets
from nchange.files._tables.xlsx_editor import PLAIN_NUMBER
from nchange.files._text import read_bytes


class Output(NamedTuple):
    """The files that make a ward or a roster at `path`, and what to tell the planner of them."""

    path: Path
    files: dict[Path, bytes]
    remark: str = ""
    is_ours: bool = False


def beside(old: Path, new: Path, obstacle: str) -> str:
    """Why a file was saved under another name."""
    return f"{old.name} {obstacle}, so it is left as it is; your work is beside it, in {new.name}."


def ward_output(document: Document) -> Output:
    """The planner's own files with the edits in them, or failing that a new workbook."""
    file, tables = document.ward_file, document.tables
    obstacle = file.stamp and file.obstacle
    if file.stamp and file.path.exists():
        target = free_name(file.path) if obstacle else file.path
        try:
            files = _edited(document, target)
            return Output(target, files, beside(file.path, target, obstacle) if obstacle else "")
        except InputError as error:
            obstacle = obstacle or f"cannot take the edits ({error})"
    target = free_name(file.path.with_suffix(".xlsx"))
    remark = beside(file.path, target, obstacle) if obstacle and target != file.path else ""
    return Output(target, {target: ward_workbook(tables)}, remark)


def ward_workbook(tables: WardTables) -> bytes:
    """The tables as typed, each row under its own number, in a workbook like the template's."""

    def rows(sheet: Sheet) -> Rows:
        sheet = sheet.with_cells(sheet.merged)
        texts = (
            [sheet.text(n, at) for at in range(sheet.width or 1)]
            for n in range(1, max(2, sheet.next_row))
        )
        return [
            [float(t) if PLAIN_NUMBER.fullmatch(t) else t or None for t in row] for row in texts
        ]

    return render_tables({schema: rows(tables.sheet(schema)) for schema in SCHEMAS})


def _edited(document: Document, target: Path) -> dict[Path, bytes]:
    file, tables = document.ward_file, document.tables
    is_stale = file.has_changed
    edited = [
        sheet
        for sheet in tables.sheets
        if schema_named(sheet.name) and sheet.rows and (is_stale or sheet not in file.saved)
    ]
    # A table that Undo has taken away again is left as its headings.
    added = (schema_named(sheet.name) for sheet in file.saved)
    edited += [tables.sheet(schema) for schema in added if schema and not tables.find(schema)]
    if not file.path.is_dir():
        data = read_bytes(file.path)
        if (found := parse_sheets(data, file.path.name)) is None:
            raise InputError("it is benchmark text, which cannot hold every ward")
        names = {schema_named(table.name): table.name for table in found}
        sheets = {names.get(schema_named(sheet.name), sheet.name): sheet for sheet in edited}
        return {target: patched_workbook(data, file.path, sheets)}
    parts = {schema_named(part.stem): part for part in parts_of(file.path)}
    files = {target / p.name: read_bytes(p) for p in parts.values() if target != file.path}
    for sheet in edited:
        schema = schema_named(sheet.name)
        assert schema
        part = parts.get(schema, file.path / schema.file_name)
        data = read_bytes(part) if schema in parts else b""
        if found := parse_sheets(data, part.name):
            files[target / part.name] = patched_workbook(data, part, {found[0].name: sheet})
        else:
            files[target / part.name] = rewritten_text(data, sheet)
    return files
