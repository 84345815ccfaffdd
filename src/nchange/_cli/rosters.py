"""What `roster` and `check` share: reading the ward and its rosters, and writing the files."""

import contextlib
import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Annotated, Any

import typer

from nchange._cli.exit_codes import CANNOT_RUN, DONE, NO_SOLUTION
from nchange._cli.printing import print_notice
from nchange._errors import InputError
from nchange.files import read_instance, read_roster
from nchange.files._instances.days import day_of
from nchange.files._notice import notify
from nchange.files._reports.rolled_out import rolled_out
from nchange.files._reports.view import View
from nchange.files._reports.writer import require_dates, save_view
from nchange.files._roster_readers.previous import read_previous
from nchange.files._roster_readers.reader import parse_start
from nchange.files._roster_readers.source import read_roster_table
from nchange.files._tables.dates import readings_of
from nchange.roster._instance import Instance, Roster
from nchange.roster._model.faults import quoted
from nchange.roster._roll_out import days_until

FromDay = Annotated[
    str | None,
    typer.Option(
        "--from",
        metavar="DATE",
        help="The first day that may change. What earlier days break is only reported.",
    ),
]


@dataclass(frozen=True)
class Reader:
    """A ward, and how its rosters are to be read."""

    ward: Instance
    off: Sequence[str]
    encoding: str | None

    @classmethod
    def of(cls, instance: Path, off: Sequence[str] | None, encoding: str | None) -> "Reader":
        return cls(read_instance(instance, encoding=encoding), off or (), encoding)

    def roster(self, path: Path, layout: str | None, sheet: str | None) -> Roster:
        how: dict[str, Any] = {"layout": layout, "sheet": sheet, "encoding": self.encoding}
        return read_roster(path, self.ward, off=self.off, **how)

    def start(self, path: Path | None, layout: str | None, sheet: str | None) -> Roster | None:
        if path is None:
            return None
        names = [person.id for person in self.ward.staff]
        table = read_roster_table(path, names, sheet, self.encoding)
        return parse_start(table, self.ward, off=self.off, layout=layout)

    def previous(
        self, paths: Sequence[Path] | None, layout: str | None, sheets: Sequence[str] | None
    ) -> Roster | None:
        """Each file goes with a sheet in turn. One file, or one sheet, goes with all."""
        if not paths:
            return None
        named: Sequence[str | None] = sheets or [None]
        if len(paths) != len(named) and min(len(paths), len(named)) > 1:
            raise InputError("give --previous-sheet once, or once for each --previous")
        pairs = (
            zip(paths, named, strict=True) if len(paths) == len(named) else product(paths, named)
        )
        how: dict[str, Any] = {"off": self.off, "layout": layout, "encoding": self.encoding}
        return read_previous(list(pairs), self.ward, **how)

    def day(self, text: str | None) -> int:
        """The day that `--from` names, or else the first."""
        return 0 if text is None else day_of(text, self.ward, "--from")


@dataclass(frozen=True)
class Outputs:
    """The files to write, and the date to which they are rolled out."""

    paths: Sequence[Path]
    until: datetime.date | None

    @classmethod
    def of(cls, ward: Instance, paths: Sequence[Path] | None, until: str | None) -> "Outputs":
        """Refuses what could not be written for this ward, before any time goes on planning."""
        for path in paths or ():
            require_dates(path, ward)
        if until is None:
            return cls(paths or (), None)
        days_until(ward, date := _until(until, ward.start_date))
        if not paths:
            notify("--until rolls out only the files that are written; name one with --out")
        return cls(paths or (), date)

    def save(self, view: View) -> bool:
        """Write the files, and say what became of any that failed. Gives whether none did."""
        failures = save_view(self.paths, rolled_out(view, self.until) if self.until else view)
        for failure in failures:
            print_notice(failure)
        return not failures


def ending(*, valid: bool, saved: bool) -> typer.Exit:
    """A file that was not written outranks the verdict, so that a script cannot miss it."""
    return typer.Exit(CANNOT_RUN if not saved else DONE if valid else NO_SOLUTION)


def _until(text: str, start: datetime.date | None) -> datetime.date:
    """A date with no year is the next such day."""
    start, dates = start or datetime.date.today(), set()
    for reading in readings_of(text.strip()):
        with contextlib.suppress(ValueError):  # 29 February needs a leap year.
            is_past = (reading.month, reading.day) < (start.month, start.day)
            dates.add(reading.in_year(start.year + is_past))
    if len(dates) != 1:
        raise InputError(f"--until takes a date written as in 2027-12-31, not {quoted(text)}")
    return dates.pop()
