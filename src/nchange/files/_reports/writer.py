"""Writing a roster in whichever format its suffix calls for."""

import contextlib
import datetime
import os
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path

from nchange._errors import InputError
from nchange.files._output import (
    PathLike,
    make_folder,
    require_writable,
    write_beside,
    write_each,
    write_error,
    write_together,
)
from nchange.files._reports.file_names import file_stems
from nchange.files._reports.rolled_out import rolled_out
from nchange.files._reports.view import View, view_of
from nchange.files._tables.delimited import render_csv
from nchange.roster._instance import DaysOff, Instance, Roster
from nchange.roster._result import Result

EACH_NAME = "{name}"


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
    until: datetime.date | None = None,
) -> None:
    """Write a roster as `.csv`, `.xlsx`, `.html` or `.ics`.

    The workbook and the page show it as `check` judges it with the same options, mark what has
    moved since `start`, and draw the curve of a `tradeoff`. A calendar cancels the shifts that
    `start` had and the roster has not, and a path such as `calendars/{name}.ics` gives one for
    each person. With `until`, a roster that repeats is written rolled out to that date.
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
    files = render_files(path, view if until is None else rolled_out(view, until))
    _make_folder(Path(path))
    write_together(files)


def render_files(path: PathLike, view: View) -> dict[Path, bytes]:
    """The content of the file, or of each person's file. Nothing is written."""
    path = Path(path)
    try:
        if _is_calendar(path):
            return _render_calendars(path, view)
        return {path: _renderer(path)(view)}
    except OSError as error:  # A workbook's sheets are put together in temporary files.
        raise write_error(path, error) from None


def save_view(paths: Sequence[Path], view: View) -> list[str]:
    """Write every file that can be written, and save the roster elsewhere for each of the rest.

    Gives a line for each path that failed, with its cause and the place of the copy.
    """
    files: dict[Path, dict[Path, bytes]] = {}
    causes: dict[Path, str] = {}
    for path in paths:
        try:
            files[path] = render_files(path, view)
            _make_folder(path)
        except InputError as error:
            files[path], causes[path] = {}, str(error)
    failures = write_each({each: data for own in files.values() for each, data in own.items()})
    for path, own in files.items():
        if errors := [failures[each] for each in own if each in failures]:
            causes[path] = f"{errors[0]}" + f", nor {len(errors) - 1} more" * (len(errors) > 1)
    return [f"{cause}; {_rescue(p, files[p].get(p), view)}" for p, cause in causes.items()]


def require_roster_writable(path: Path) -> None:
    """Raise now what writing a roster here would raise."""
    if not _is_calendar(path):
        _renderer(path)
    elif EACH_NAME in str(path.parent):
        raise InputError(f"cannot write {path}: {EACH_NAME} must be in the name of the file itself")
    missing = [folder for folder in path.parents if not os.path.lexists(folder)]
    require_writable(missing[-1] if missing and _is_for_each(path) else path)


def require_dates(path: Path, instance: Instance) -> None:
    """Refuse, before any work, a calendar of a ward whose days are numbers."""
    if _is_calendar(path):
        _first_date(path, instance)


def _rescue(path: Path, data: bytes | None, view: View) -> str:
    """Beside it if that can be done. The grid alone is small, and may fit where that did not."""
    forms = ({path.name: data} if data else {}) | {
        f"{path.stem.replace(EACH_NAME, 'roster')}.csv": _render_grid(view)
    }
    folders = [path.parent]
    with contextlib.suppress(OSError):
        folders.append(Path(tempfile.gettempdir()))
    for folder in folders:
        for name, content in forms.items():
            with contextlib.suppress(InputError):
                return f"the roster is saved as {write_beside(folder / name, content)} instead"
    return "nor could the roster be saved anywhere else"


def _is_calendar(path: Path) -> bool:
    return path.suffix.lower() == ".ics"


def _is_for_each(path: Path) -> bool:
    return _is_calendar(path) and EACH_NAME in path.name


def _make_folder(path: Path) -> None:
    if _is_for_each(path):
        make_folder(path.parent)


def _first_date(path: Path, instance: Instance) -> datetime.date:
    if not instance.start_date:
        raise InputError(
            f"cannot write {path}: a calendar needs dates; give the period a First day"
        )
    return instance.start_date


def _render_calendars(path: Path, view: View) -> dict[Path, bytes]:
    from nchange.files._reports.calendars import Calendars

    calendars = Calendars(view, _first_date(path, view.instance))
    if not _is_for_each(path):
        return {path: calendars.of_everyone()}
    stems = file_stems([person.name for person in view.people])
    return {
        path.with_name(path.name.replace(EACH_NAME, stems[person.name])): calendars.of(person)
        for person in view.people
    }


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
    raise InputError(f"cannot write {path}: a roster's name must end in .csv, .xlsx, .html or .ics")


def _render_grid(view: View) -> bytes:
    header = [
        view.name_heading,
        *(view.instance.date(day.number) or day.number for day in view.days),
    ]
    rows = ([person.name, *(entry.cell for entry in person.entries)] for person in view.people)
    return render_csv([header, *rows])
