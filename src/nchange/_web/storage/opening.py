"""From files to a document."""

import os
from dataclasses import replace
from pathlib import Path

from nchange._errors import InputError
from nchange._web.work.document import Document, SavedRoster
from nchange._web.work.file import File, stamp_of
from nchange._web.work.remarks import Remark, noticed
from nchange._web.work.settings import Settings
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._instances.example import example_ward
from nchange.files._instances.formats import read_instance, read_ward_tables
from nchange.files._instances.sheets import schema_named
from nchange.files._roster_readers.reader import parse_roster
from nchange.files._roster_readers.source import read_roster_table
from nchange.files._tables.table import MAX_TITLE_ROWS, Table
from nchange.roster._instance import Instance, Roster


def from_template(folder: Path, settings: Settings) -> Document:
    """The example ward, to be saved in this folder."""
    path = folder / "ward.xlsx"
    tables = WardTables.of(example_ward(), path.name)
    return Document(File(path, tables.sheets), new_roster_file(path), tables, settings)


def open_ward(path: Path, settings: Settings) -> Document:
    """An error in the ward's cells is no reason not to open it: the page shows it there."""
    stamp = stamp_of(path)
    with noticed() as notices:
        if (found := read_ward_tables(path, settings.encoding)) is None:
            tables = WardTables.of(read_instance(path, encoding=settings.encoding), path.name)
        else:
            tables = WardTables(path.name, tuple(_sheet(table, path) for table in found))
    file = File(path, tables.sheets, stamp)
    return Document(file, new_roster_file(path), tables, settings, notices=_said(notices, path))


def open_roster(document: Document, path: Path) -> Document:
    """The document with this roster in place of its own."""
    stamp = stamp_of(path)
    with noticed() as notices:
        table = roster_table(path, document.tables.reading.ward, document.settings)
    waiting = replace(
        document,
        roster_file=File(path, SavedRoster({}), stamp),
        roster={},
        pins=frozenset(),
        before=None,
        as_opened=None,
        unread=Sheet.of(table, nearby(table.place, path)),
        notices=(*document.notices, *_said(notices, path)),
    )
    opened = with_unread_tried(waiting)
    if not opened.unread:
        opened.roster_file.saved = opened.as_saved
    return opened


def roster_table(path: Path, ward: Instance | None, settings: Settings) -> Table:
    names = [person.id for person in ward.staff] if ward else []
    return read_roster_table(path, names, settings.sheet, settings.encoding)


def with_unread_tried(document: Document) -> Document:
    """Once the roster's table can be read, it becomes the roster."""
    roster, remarks = read_unread(document)
    if roster is None:
        return document
    notices = (*document.notices, *(remark.message for remark in remarks))
    return replace(document, roster=roster, as_opened=roster, unread=None, notices=notices)


def read_unread(document: Document) -> tuple[Roster | None, list[Remark]]:
    """The roster and its notices; or else the error, unless that is the ward's."""
    ward, settings = document.tables.reading.ward, document.settings
    if document.unread is None or ward is None:
        return None, []
    try:
        with noticed() as notices:
            table = document.unread.table()
            roster, _ = parse_roster(table, ward, off=settings.off, layout=settings.layout)
    except InputError as error:
        return None, [Remark.of(error)]
    return roster, notices


def new_roster_file(ward: Path, period: str = "") -> File[SavedRoster]:
    """Where a roster that has no file yet is to go."""
    return File(ward.with_name(f"{ward.stem}-roster{period and '-'}{period}.xlsx"), SavedRoster({}))


def _sheet(table: Table, ward: Path) -> Sheet:
    """Of a sheet that is no ward's table, the reader looks only at the top."""
    if not schema_named(table.name):
        table = Table(table.place, table.name, table.from_text, rows=table.rows[:MAX_TITLE_ROWS])
    place = nearby(table.place, ward / "_") if ward.is_dir() else table.name
    return Sheet.of(table, place)


def _said(notices: list[Remark], path: Path) -> tuple[str, ...]:
    return tuple(nearby(notice.message, path) for notice in notices)


def nearby(text: str, path: Path) -> str:
    """A message without the folder of the file, which the page shows once."""
    return text.replace(f"{path.parent}{os.sep}", "")
