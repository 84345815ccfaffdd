"""The bytes in which a roster is saved, and their place."""

import contextlib
import io
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from zipfile import ZipFile, is_zipfile

from nchange._errors import InputError
from nchange._web.storage.opening import roster_table
from nchange._web.storage.patching import patched_workbook, rewritten_text
from nchange._web.storage.ward_file import Output, beside
from nchange._web.work.document import Document
from nchange._web.work.file import free_name
from nchange._web.work.remarks import noticed
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._reports.writer import render_files
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.reader import parse_roster
from nchange.files._tables.names import Names
from nchange.files._tables.table import Table
from nchange.files._text import read_bytes
from nchange.roster._instance import Roster

_SUFFIXES_WRITTEN = ".csv", ".xlsx"


def roster_output(document: Document, staged: Mapping[Path, bytes]) -> Output:
    """A file that holds nothing of the planner's own is written anew. In any other, cells are set.

    `staged` has what is about to be written for the ward, whose workbook may hold the roster too.
    """
    file = document.roster_file
    path, obstacle = file.path, file.stamp and file.obstacle
    if file.stamp and file.saved.rows and file.saved.first_day != document.ward.start_date:
        obstacle = "is for another period"
    if file.stamp and not obstacle:
        data = staged.get(path) or read_bytes(path)
        if file.is_ours or _is_as_rendered(document, data):
            return _anew(document, path)
        try:
            kept = f"Only the shifts in {path.name} were changed, not any colours or totals."
            patched = _patched(document, data)
            return Output(path, {path: patched}, kept if is_zipfile(path) else "")
        except InputError as error:
            obstacle = f"cannot take the edits ({error})"
    if path == document.ward_file.path:
        path = path.with_stem(f"{path.stem}-roster")
    target = free_name(
        path if path.suffix.lower() in _SUFFIXES_WRITTEN else path.with_suffix(".csv")
    )
    remark = beside(file.path, target, obstacle) if obstacle and target != file.path else ""
    return _anew(document, target)._replace(remark=remark)


def _anew(document: Document, path: Path) -> Output:
    return Output(path, render_files(path, replace(document, before=None).view()), is_ours=True)


def _is_as_rendered(document: Document, data: bytes) -> bool:
    """Whether the file is just what nchange would write for the roster and the ward as saved."""
    file, tables = document.roster_file, document.tables
    if file.path.suffix.lower() not in _SUFFIXES_WRITTEN:
        return False
    if document.ward_is_unsaved:
        tables = WardTables(tables.source, document.ward_file.saved)
    saved = replace(document, roster=file.saved.rows, tables=tables)
    with contextlib.suppress(InputError):
        return _content(_anew(saved, file.path).files[file.path]) == _content(data)
    return False


def _content(data: bytes) -> object:
    """A workbook's parts, but for the one that says when it was written."""
    if not is_zipfile(io.BytesIO(data)):
        return data
    with ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if "docProps" not in name}


def _patched(document: Document, data: bytes) -> bytes:
    """Raises `InputError` unless the result reads back as the roster."""
    path, wanted = document.roster_file.path, document.rows
    with noticed():
        table = roster_table(path, document.ward, document.settings)
        sheet = Sheet.of(table, table.place)
        try:
            old, grid = _read(document, table)
        except InputError:
            raise InputError("it does not fit the ward as that is now") from None
        if grid.layout not in ("people", "days"):
            raise InputError("it has no cell for each person and day")
        staff = Names("person", wanted)
        edits = {
            (cell.row.number, cell.column): new or ""
            for name, cells in ((staff.read(name), cells) for name, cells in grid.rows)
            for cell, was, new in zip(cells, old[name], wanted[name], strict=True)
            if was != new
        }
        sheet = sheet.with_cells(edits)
        if _read(document, sheet.table())[0] != wanted:
            raise InputError("it would not read back the same")
    if table.from_text:
        return rewritten_text(data, sheet)
    return patched_workbook(data, path, {table.name: sheet})


def _read(document: Document, table: Table) -> tuple[Roster, Grid]:
    settings = document.settings
    return parse_roster(table, document.ward, off=settings.off, layout=settings.layout)
