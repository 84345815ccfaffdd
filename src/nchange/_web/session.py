"""One planner's work while the server runs. Every tab shows it, and acts on it in turn."""

import threading
from collections.abc import Callable
from dataclasses import replace

from nchange._errors import InputError
from nchange._web.search.searcher import Searcher, SearchRun
from nchange._web.storage.draft import DraftFile
from nchange._web.work.document import Document, fitted, with_cells
from nchange._web.work.history import History
from nchange.roster import Result


class Session:
    """Whoever reads or changes it holds `lock`.

    Attributes:
        version: Rises with every change, and each of `listeners` is then called.
        draft_error: Why the work could not be kept on disk, the last time that was tried.
    """

    def __init__(self, opened: Document) -> None:
        self.lock = threading.RLock()
        self.history, self._draft = History(opened), DraftFile(opened)
        self.searcher = Searcher(self.lock, self.announce, self._search_ended)
        self.folder = opened.ward_file.path.parent
        self.version, self.listeners = 0, set[Callable[[], object]]()
        self.draft_error = ""
        self.recovered = self._draft.recover()
        if self.recovered:
            self.history.commit("going on from last time", self.recovered)

    @property
    def document(self) -> Document:
        return self.history.document

    def commit(self, label: str, document: Document) -> None:
        """Take a step that Undo can take back."""
        self.keep(document)
        self.history.commit(label, document)

    def keep(self, document: Document) -> None:
        """Put the work in the draft, before any tab is told of it."""
        try:
            self._draft.keep(document)
            self.draft_error = ""
        except InputError as error:
            self.draft_error = str(error)

    def announce(self) -> None:
        self.version += 1
        for listener in list(self.listeners):
            listener()

    def adopt(self, run: SearchRun, result: Result, document: Document) -> None:
        """Take a search's roster. A cell that was edited or pinned since it began stays."""
        ward, planned = run.document.ward, dict(result.roster or {})
        not_by_hand = [
            run.document.rows,
            *(each.roster for each in run.results if run.compares and each.roster),
        ]
        late_pins = document.pins - run.document.pins
        kept = {
            (name, day): cell
            for name, row in fitted(document.roster, ward).items()
            for day, cell in enumerate(row)
            if (name, day) in late_pins or all(cell != rows[name][day] for rows in not_by_hand)
        }
        roster = {**document.roster, **with_cells(planned, kept, ward.days)}
        before = (document.before or document.roster) if run.mends else None
        self.commit("the plan", replace(document, roster=roster, before=before, unread=None))

    def _search_ended(self, run: SearchRun) -> None:
        is_same_period = run.document.roster_file is self.document.roster_file
        if is_same_period and not run.compares and run.results[0].roster:
            self.adopt(run, run.results[0], self.document)
