"""The search that is running, or that ran last."""

import itertools
import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from nchange._errors import InputError
from nchange._web.search.pins import pinned_ward, refused_pins
from nchange._web.search.process import WorkerProcess
from nchange._web.search.worker import Job
from nchange._web.work.document import Document
from nchange.roster import Conflict, Progress, Result


@dataclass(eq=False)
class SearchRun:
    """One search, of the document as it was then.

    Attributes:
        mends: Whether it started from the roster, and so has moves to review.
        trace: Its progress so far.
        conflicts: Those that were plain without a search.
    """

    number: int
    document: Document
    compares: bool
    mends: bool
    is_running: bool = True
    is_stopping: bool = False
    trace: list[Progress] = field(default_factory=list)
    results: list[Result] = field(default_factory=list)
    conflicts: list[Conflict] = field(default_factory=list)
    failure: str = ""


class Searcher:
    """Its methods are called under `lock`, and it takes that lock to call `changed` and `ended`."""

    def __init__(
        self, lock: threading.RLock, changed: Callable[[], None], ended: Callable[[SearchRun], None]
    ) -> None:
        self._lock, self._changed, self._ended = lock, changed, ended
        self._process: WorkerProcess | None = None
        self._numbers = itertools.count(1)
        self.run: SearchRun | None = None
        self.is_compiling = False

    def warm_up(self) -> WorkerProcess:
        self._process = self._process or WorkerProcess(self._hear)
        return self._process

    def start(self, document: Document, *, compares: bool) -> None:
        """Plan what is not pinned. A roster with nothing else in it is not worth staying near."""
        if self.run and self.run.is_running:
            raise InputError("a search is running already")
        rows, settings, options = document.rows, document.settings, document.terms
        worked = ((name, day) for name in rows for day, cell in enumerate(rows[name]) if cell)
        mends = options["from_day"] > 0 or not document.pins.issuperset(worked)
        options |= {"seed": settings.seed, "threads": settings.threads}
        if mends:
            options |= {"start": rows, "move_cost": settings.move_cost}
        if settings.time_limit:
            options["time_limit"] = settings.time_limit
        if compares:
            options["max_changes"] = None
        run = SearchRun(
            next(self._numbers), document, compares, mends, conflicts=refused_pins(document)
        )
        if run.conflicts:
            run.is_running = False
        else:
            self.warm_up().send(Job(run.number, compares, pinned_ward(document), options))
        self.run = run

    def stop(self) -> None:
        """A search that has not begun has nothing to give, so nobody waits for it."""
        if (run := self.run) and run.is_running:
            self.warm_up().send(run.number)
            run.is_stopping, run.is_running = True, bool(run.trace)

    def close(self) -> None:
        if self._process:
            self._process.close()

    def _hear(self, number: int, word: str, value: Any) -> None:
        with self._lock:
            run = self.run if self.run and self.run.is_running else None
            if word == "compiling":
                self.is_compiling = value
            elif word == "ended":
                self._process, self.is_compiling = None, False
                if run:
                    run.is_running, run.failure = False, "the search was ended; is memory short?"
            elif run is None or run.number != number:
                return
            elif word == "progress":
                run.trace.append(value)
            elif word == "failed":
                run.is_running, run.failure = False, value
            else:
                run.is_running, run.results = False, value
                self._ended(run)
            self._changed()
