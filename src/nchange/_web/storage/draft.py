"""The work that no file holds yet, kept in a hidden file beside the ward after every step."""

import contextlib
import json
import secrets
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from nchange._errors import InputError
from nchange._web.storage import opening
from nchange._web.work.document import Document, SavedRoster
from nchange._web.work.file import File
from nchange._web.work.sheet import Sheet
from nchange._web.work.tables import WardTables
from nchange.files._output import write_bytes
from nchange.roster._instance import Roster

_NAME = ".nchange-draft-{}.json"
_VERSION = 1

_Json = dict[str, Any]


class DraftFile:
    """It holds only what differs from the files, and from what the command asked for.

    Each server has a draft of its own, so two on one ward do not overwrite each other's.
    """

    def __init__(self, opened: Document) -> None:
        self._opened, self._folder = opened, opened.ward_file.path.parent
        self._command = [_path_of(file) for file in (opened.ward_file, opened.roster_file)]
        self._path = self._folder / _NAME.format(secrets.token_hex(4))

    def keep(self, document: Document) -> None:
        """Raises `InputError` if it cannot be written."""
        files: list[File[Any]] = [document.ward_file, document.roster_file]
        if not (work := self._work(document)) and list(map(_path_of, files)) == self._command:
            with contextlib.suppress(OSError):
                self._path.unlink()
            return
        about = {"version": _VERSION, "command": self._command, "period": _period(document)}
        places = [[str(file.path), file.stamp] for file in files]
        write_bytes(self._path, json.dumps({**about, "files": places, **work}).encode())

    def recover(self) -> Document | None:
        """The newest draft of these files, which becomes this server's. A damaged one stays put."""
        drafts = sorted(
            self._folder.glob(_NAME.format("*")), key=lambda path: -path.stat().st_mtime
        )
        for path in drafts:
            with contextlib.suppress(InputError, OSError, ValueError, LookupError, TypeError):
                draft = json.loads(path.read_bytes())
                if draft["version"] == _VERSION and self._is_about_these_files(draft):
                    document = self._restored(draft)
                    path.replace(self._path)
                    return document
        return None

    def _work(self, document: Document) -> _Json:
        opened = self._opened
        settings = asdict(document.settings).items() - asdict(opened.settings).items()
        work: _Json = {"settings": dict(settings), "pins": sorted(document.pins)}
        if document.ward_is_unsaved:
            work["sheets"] = list(map(_packed, document.tables.sheets))
        if document.unread and document.unread != opened.unread:
            work["unread"] = _packed(document.unread)
        if document.roster_is_unsaved:
            work["roster"], work["before"] = [document.roster], document.before
        if document.previous != opened.previous:
            work["previous"] = [document.previous]
        return {key: value for key, value in work.items() if value}

    def _is_about_these_files(self, draft: _Json) -> bool:
        """A draft names its files, so it is believed only where they lie beside the command's."""
        paths = [path if stamp else None for path, stamp in draft["files"]]
        folders = {self._folder, self._opened.roster_file.path.parent}
        if any(Path(path).parent not in folders for path, _ in draft["files"]):
            return False
        if draft["command"] != self._command:
            return paths == self._command and any(paths)
        is_unsaved = "sheets" in draft or "roster" in draft
        return is_unsaved or all(a in (None, b) for a, b in zip(self._command, paths, strict=True))

    def _restored(self, draft: _Json) -> Document:
        """The files as they are now, under the work. Saving will notice if they have changed."""
        (ward_path, ward_stamp), (roster_path, roster_stamp) = draft["files"]
        settings = replace(self._opened.settings, **draft.get("settings", {}))
        if ward_stamp and Path(ward_path).exists():
            document = opening.open_ward(Path(ward_path), settings)
        else:
            document = opening.from_template(self._folder, settings)
        document = replace(document, roster_file=File(Path(roster_path), SavedRoster({})))
        if roster_stamp and Path(roster_path).exists():
            document = opening.open_roster(document, Path(roster_path))
        if "sheets" in draft:
            document.ward_file.path, document.ward_file.stamp = Path(ward_path), ward_stamp
            tables = WardTables(document.tables.source, tuple(map(_unpacked, draft["sheets"])))
            document = opening.with_unread_tried(replace(document, tables=tables))
        if "roster" in draft:
            document.roster_file.stamp = roster_stamp
            roster, before = _rows(draft["roster"][0]) or {}, _rows(draft.get("before"))
            document = replace(document, roster=roster, before=before, unread=None)
        if "unread" in draft:
            document = replace(document, unread=_unpacked(draft["unread"]))
        previous = self._opened.previous
        if draft["period"] != _period(document) and not document.roster_is_unsaved:
            return replace(document, previous=previous)
        pins = frozenset((name, day) for name, day in draft.get("pins", ()))
        return replace(document, pins=pins, previous=_rows(draft.get("previous", [previous])[0]))


def _path_of(file: File[Any]) -> str | None:
    return str(file.path) if file.stamp else None


def _period(document: Document) -> str:
    """Pins and the previous roster belong to the period that starts on this day."""
    ward = document.tables.reading.ward
    return str(ward and ward.start_date)


def _rows(rows: Roster | None) -> Roster | None:
    return None if rows is None else {name: tuple(row) for name, row in rows.items()}


def _packed(sheet: Sheet) -> list[object]:
    parts = (list(part.items()) for part in (sheet.rows, sheet.merged, sheet.unreadable))
    return [sheet.place, sheet.name, sheet.from_text, *parts]


def _unpacked(packed: list[Any]) -> Sheet:
    place, name, from_text, rows, *marks = packed
    merged, unreadable = ({(row, at): text for (row, at), text in part} for part in marks)
    rows = {number: tuple(texts) for number, texts in rows}
    return Sheet(place, name, from_text, rows, merged, unreadable)
