"""The search: how it is going, or how it ended."""

from typing import Any

from nchange._web.search.pins import pin_at
from nchange._web.search.searcher import Searcher, SearchRun
from nchange._web.views.places import place_view
from nchange._web.work.document import Document
from nchange.files._reports.tradeoff import figure
from nchange.roster import Cause, Conflict, Progress, Result

_MOST_POINTS = 150  # Of the trace; its drawing is not much wider in pixels.

_Json = dict[str, Any]


def search_view(searcher: Searcher, document: Document) -> _Json | None:
    """A search of another ward or period is no longer of interest."""
    run = searcher.run
    if run is None or not (run.is_running or run.document.roster_file is document.roster_file):
        return None
    settings, trace = run.document.settings, run.trace
    shown = trace[: -1 : 1 + len(trace) // _MOST_POINTS] + trace[-1:]
    conflicts = run.conflicts or (run.results[-1].conflicts if run.results else ())
    return {
        "number": run.number,
        "compares": run.compares,
        "phase": _phase(run, searcher.is_compiling),
        "failure": run.failure,
        "measure": "Objective" if settings.change_cost or settings.move_cost else "Penalty",
        "trace": list(map(_point, shown)),
        "results": list(map(_result, run.results)),
        "conflicts": list(map(_conflict, conflicts)),
        "isStale": run.document.tables is not document.tables,
    }


def _phase(run: SearchRun, is_compiling: bool) -> str:
    if not run.is_running:
        return "ended"
    if run.is_stopping:
        return "stopping"
    return "compiling" if is_compiling else "searching" if run.trace else "loading"


def _point(progress: Progress) -> _Json:
    objective, bound = figure(progress.objective), figure(progress.bound)
    return {"seconds": progress.seconds, "objective": objective, "bound": bound}


def _result(result: Result) -> _Json:
    return {
        "status": result.status,
        "limit": result.max_changes,
        "penalty": figure(result.penalty),
        "objective": figure(result.objective),
        "bound": figure(result.bound),
        "changes": sum(result.changes.values()),
        "seconds": result.seconds,
        "interrupted": result.interrupted,
        "notices": [*result.notices, *(() if result.conflicts else result.reasons.values())],
    }


def _conflict(conflict: Conflict) -> _Json:
    """The ward's rows come first, since there may be many pins."""
    causes = sorted(conflict.causes, key=lambda cause: pin_at(cause.place) is not None)
    return {"message": conflict.message, "causes": list(map(_cause, causes))}


def _cause(cause: Cause) -> _Json:
    text = cause.text.replace("Fixed shift", "Pinned") if pin_at(cause.place) else cause.text
    return {"text": text, "place": place_view(cause.place)}
