"""Writing a roster in whichever format its suffix calls for."""

import contextlib
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from nchange._errors import InputError
from nchange.files._output import (
    PathLike,
    require_writable,
    write_beside,
    write_bytes,
    write_each,
    write_error,
)
from nchange.files._reports.view import View, view_of
from nchange.files._tables.delimited import render_csv
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._result import Result


def write_roster(
    path: PathLike,
    instance: Instance,
    roster: Roster,
    *,
    max_changes: int | None = None,
    days_off: DaysOff = "carry",
    previous: Roster | None = None,
    tradeoff: Sequence[Result] = (),
    start: Roster | None = None,
    from_day: int = 0,
) -> None:
    """Write a roster as `.csv`, `.xlsx` or `.html`.

    The workbook and the page show it as `check` judges it with the same options, mark what has
    moved since `start`, and draw the curve of a `tradeoff`.
    """
    view = view_of(
        instance,
        roster,
        max_changes=max_changes,
        days_off=days_off,
        previous=previous,
        tradeoff=tradeoff,
        start=start,
        from_day=from_day,
    )
    write_bytes(path, _render(path, view))


def save_view(paths: Sequence[Path], view: View) -> list[str]:
    """Write every file that can be written, and save the roster elsewhere for each of the rest.

    Gives a line for each failure, with its cause and the place of the copy.
    """
    files, failures = {}, {}
    for path in paths:
        try:
            files[path] = _render(path, view)
        except InputError as error:
            failures[path] = error
    failures |= write_each(files)
    return [f"{error}; {_rescue(path, files.get(path), view)}" for path, error in failures.items()]


def _rescue(path: Path, data: bytes | None, view: View) -> str:
    """Beside it if that can be done. The grid alone is small, and may fit where that did not."""
    forms = ({path.name: data} if data else {}) | {f"{path.stem}.csv": _render_grid(view)}
    folders = [path.parent]
    with contextlib.suppress(OSError):
        folders.append(Path(tempfile.gettempdir()))
    for folder in folders:
        for name, content in forms.items():
            with contextlib.suppress(InputError):
                return f"the roster is saved as {write_beside(folder / name, content)} instead"
    return "nor could the roster be saved anywhere else"


def _render(path: PathLike, view: View) -> bytes:
    try:
        return _renderer(path)(view)
    except OSError as error:  # A workbook's sheets are put together in temporary files.
        raise write_error(path, error) from None


def require_roster_writable(path: PathLike) -> None:
    """Raise now what writing a roster here would raise."""
    _renderer(path)
    require_writable(path)


def _renderer(path: PathLike) -> Callable[[View], bytes]:
    match Path(path).suffix.lower():
        case ".csv":
            return _render_grid
        case ".xlsx":
            from nchange.files._reports.workbook import render_workbook

            return render_workbook
        case ".html" | ".htm":
            from nchange.files._reports.page import render_page

            return render_page
    raise InputError(f"cannot write {path}: a roster's name must end in .csv, .xlsx or .html")


def _render_grid(view: View) -> bytes:
    header = [
        view.name_heading,
        *(view.instance.date(day.number) or day.number for day in view.days),
    ]
    rows = ([person.name, *(entry.cell for entry in person.entries)] for person in view.people)
    return render_csv([header, *rows])
