"""The files to hand out."""

import datetime
import io
from dataclasses import replace
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from nchange._errors import InputError
from nchange._web.storage.ward_file import ward_workbook
from nchange._web.work.document import Document
from nchange.files._reports.rolled_out import rolled_out
from nchange.files._reports.view import View
from nchange.files._reports.writer import render_files

_SUFFIXES = {"workbook": ".xlsx", "page": ".html", "csv": ".csv", "calendar": ".ics"}


def download(document: Document, kind: str) -> tuple[str, bytes]:
    """A file's name and its content."""
    stem = document.roster_file.path.stem
    if kind == "ward":
        return f"{document.ward_file.path.stem}.xlsx", ward_workbook(document.tables)
    if kind in ("calendar", "calendars"):  # They cancel the shifts that have been taken away.
        document = replace(document, before=document.as_opened or document.before)
    if kind == "calendars":
        return f"{stem}-calendars.zip", _zipped(render_files(Path("{name}.ics"), _view(document)))
    if kind not in _SUFFIXES:
        raise InputError("there is no such download")
    (data,) = render_files(Path(f"roster{_SUFFIXES[kind]}"), _view(document)).values()
    return f"{stem}{_SUFFIXES[kind]}", data


def _view(document: Document) -> View:
    view, until = document.view(), document.settings.until
    repeats = document.ward.repeats != "no"
    return rolled_out(view, datetime.date.fromisoformat(until)) if until and repeats else view


def _zipped(files: dict[Path, bytes]) -> bytes:
    buffer = io.BytesIO()
    with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
        for path, data in files.items():
            archive.writestr(path.name, data)
    return buffer.getvalue()
