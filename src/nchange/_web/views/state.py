"""All the views together, each worked out again only when what it shows has changed."""

import json
import threading
from dataclasses import asdict
from typing import Any

from nchange._web.session import Session
from nchange._web.views.roster import roster_view
from nchange._web.views.search import search_view
from nchange._web.views.tables import tables_view
from nchange._web.work.document import Document
from nchange.files._roster_readers.grid import LAYOUTS
from nchange.roster._instance import Instance


class Views:
    """Judging is done outside the session's lock, so quick edits wait for no verdict."""

    def __init__(self, session: Session) -> None:
        self._session, self._judging = session, threading.Lock()
        self._judged: Document | None = None
        self._last_ward: Instance | None = None
        self._slow: dict[str, str] = {}

    def current(self) -> dict[str, str]:
        """Each view's JSON, by its name."""
        session = self._session
        with self._judging:
            with session.lock:
                document = session.document
                search = search_view(session.searcher, document)
                quick = {"version": session.version, "search": search, "work": _work_view(session)}
            self._judge(document)
            return self._slow | {name: _json(view) for name, view in quick.items()}

    def _judge(self, document: Document) -> None:
        old = self._judged
        if old is document:
            return
        if not old or old.tables is not document.tables or old.unread or document.unread:
            tables = document.tables
            self._last_ward = tables.reading.ward or tables.outline or self._last_ward
            self._slow["ward"] = _json(tables_view(document, self._last_ward))
        self._slow["roster"], self._judged = _json(roster_view(document)), document


def _work_view(session: Session) -> dict[str, Any]:
    """The files, the options and the history."""
    document, history = session.document, session.history
    files = document.ward_file, document.roster_file
    is_unsaved = document.ward_is_unsaved or document.roster_is_unsaved
    return {
        "ward": document.ward_file.path.name,
        "roster": document.roster_file.stamp and document.roster_file.path.name,
        "folder": str(document.ward_file.path.parent),
        "isTemplate": document.ward_file.stamp is None,
        "isUnsaved": is_unsaved,
        "isRecovered": document is session.recovered,
        "changedOnDisk": sorted({file.path.name for file in files if file.has_changed}),
        "draftError": session.draft_error,
        "undo": history.done[-1].label if history.done else None,
        "redo": history.undone[-1].label if history.undone else None,
        "settings": asdict(document.settings),
        "layouts": LAYOUTS,
        "previousDays": max(map(len, (document.previous or {}).values()), default=0),
        "notices": document.notices,
    }


def _json(view: object) -> str:
    return json.dumps(view, separators=(",", ":"))
