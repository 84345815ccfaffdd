"""What a search did: where its time went, and which part gave each better roster and bound."""

import logging
import threading
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

_log = logging.getLogger("nchange.roster")
_NO_PART = "start"  # What is credited with a roster that was given, or a bound that is plain.


class Statistics:
    """Threads may share it. Times run from `started`.

    A search within a search has no `names`, the people's IDs, and logs nothing.
    """

    def __init__(self, started: float = 0, names: Sequence[str] = ()) -> None:
        self.started, self._names, self._lock = started, names, threading.Lock()
        self._sizes: dict[str, int] = {}
        self._pricing: dict[str, Mapping[str, object]] = {}
        self._improvements: list[dict[str, object]] = []
        self._best: dict[str, float | None] = {}
        self._seconds = defaultdict[str, float](float)
        self._running: dict[int, tuple[str, float]] = {}
        """By thread, the part that it is in, and since when."""

    @contextmanager
    def part(self, name: str) -> Iterator[None]:
        """Credit this part with the thread's time, and with the rosters and bounds it finds."""
        outer = self._switch(threading.get_ident(), name)
        try:
            yield
        finally:
            self._switch(threading.get_ident(), outer)

    def _switch(self, thread: int, name: str) -> str:
        with self._lock:
            now = time.monotonic()
            before, since = self._running.get(thread, (_NO_PART, now))
            self._seconds[before] += now - since
            self._running[thread] = name, now
        return before

    def sized(self, sizes: Mapping[str, int]) -> None:
        self._sizes |= sizes
        self._say("sizes", sizes)

    def priced(self, person: int, how: Mapping[str, object]) -> None:
        if self._names:
            self._pricing[self._names[person]] = how
            self._say(f"pricing {self._names[person]}", how)

    def reached(self, **figures: float | None) -> None:
        """Note those of the objective and the bound that are new."""
        if new := {key: each for key, each in figures.items() if each != self._best.get(key)}:
            self._best |= new
            part = self._running.get(threading.get_ident(), (_NO_PART, 0))[0]
            seconds = round(time.monotonic() - self.started, 3)
            self._improvements.append({"seconds": seconds, "part": part, **new})
            self._say(part, new)

    def close(self) -> dict[str, Any]:
        """All of it as JSON's types. A part's seconds are summed over the threads."""
        for thread in list(self._running):
            self._switch(thread, _NO_PART)
        with self._lock:
            seconds = {k: round(spent, 3) for k, spent in self._seconds.items() if k != _NO_PART}
        self._say("seconds in each part", seconds)
        return {
            "sizes": dict(self._sizes),
            "pricing": dict(self._pricing),
            "seconds": seconds,
            "improvements": list(self._improvements),
        }

    def _say(self, subject: str, facts: Mapping[str, object]) -> None:
        if self._names and _log.isEnabledFor(logging.INFO):
            text = ", ".join(f"{key} {fact}" for key, fact in facts.items())
            _log.info("%6.2f s  %s: %s", time.monotonic() - self.started, subject, text)
