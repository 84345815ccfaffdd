"""The progress line and the log of a search, on standard error."""

import contextlib
import logging
import shutil
import sys
from collections.abc import Iterator
from types import TracebackType
from typing import Self

from nchange._cli.printing import safe
from nchange.files._reports.tradeoff import figure
from nchange.roster._result import Progress

_SECONDS_BETWEEN_LOG_LINES = 5


class ProgressLine:
    """One line that is redrawn on a terminal. Elsewhere, a plain line now and then."""

    def __init__(self, measure: str) -> None:
        self._measure = measure
        self._redraws = sys.stderr.isatty()
        self._drawn = 0
        self._due = 0.0
        self._had_roster = False

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self._drawn:
            self._draw(" " * (self._drawn + len("^C")))

    def __call__(self, progress: Progress) -> None:
        line = f"{progress.seconds:5.1f} s  {self._figures(progress)}"
        is_first_roster = progress.objective is not None and not self._had_roster
        self._had_roster |= is_first_roster
        if self._redraws:
            self._draw(line)
        elif is_first_roster or progress.seconds >= self._due + _SECONDS_BETWEEN_LOG_LINES:
            self._due = progress.seconds
            print(line, file=sys.stderr, flush=True)

    def _figures(self, progress: Progress) -> str:
        objective, bound = figure(progress.objective), figure(progress.bound)
        shown = {self._measure: objective, "bound": bound, "gap": gap(objective, bound)}
        return "  ".join(f"{key} {'-' if value is None else value}" for key, value in shown.items())

    def _draw(self, line: str) -> None:
        """The cursor goes back to the start, so that any other message overwrites the line."""
        line = line.ljust(self._drawn)[: shutil.get_terminal_size().columns - 1]
        self._drawn = len(line)
        print(f"\r{line}\r", end="", file=sys.stderr, flush=True)


class _LogLines(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        clear = "\x1b[K" if sys.stderr.isatty() else ""  # The progress line may be under it.
        print(clear + safe(record.getMessage()), file=sys.stderr, flush=True)


@contextlib.contextmanager
def search_logged(verbose: bool) -> Iterator[None]:
    """Show what the package logs, if it is asked for."""
    logger, handler = logging.getLogger("nchange"), _LogLines()
    level = logger.level
    if verbose:
        logger.addHandler(handler)
        logger.setLevel(logging.INFO)
    try:
        yield
    finally:
        logger.removeHandler(handler)
        logger.setLevel(level)


def gap(objective: float | None, bound: float | None) -> str | None:
    """The share of the objective that a better roster could still save."""
    if objective is None or bound is None:
        return None
    return f"{max(0, objective - bound) / objective if objective else 0:.1%}"
