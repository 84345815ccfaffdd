"""What `roster` and `check` share: reading the ward and its rosters, and writing the files."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import typer

from nchange._cli.exit_codes import CANNOT_RUN, DONE, NO_SOLUTION
from nchange._cli.printing import print_notice
from nchange.files import read_instance, read_roster
from nchange.files._instances.days import day_of
from nchange.files._reports.view import View
from nchange.files._reports.writer import save_view
from nchange.roster._instance import Instance, Roster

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

    def roster(
        self, path: Path, layout: str | None, sheet: str | None, *, previous: bool = False
    ) -> Roster:
        how: dict[str, Any] = {"layout": layout, "sheet": sheet, "encoding": self.encoding}
        return read_roster(path, self.ward, off=self.off, previous=previous, **how)

    def day(self, text: str | None) -> int:
        """The day that `--from` names, or else the first."""
        return 0 if text is None else day_of(text, self.ward, "--from")


def save(paths: Sequence[Path] | None, view: View) -> bool:
    """Write the files, and say what became of any that failed. Gives whether none did."""
    failures = save_view(paths or (), view)
    for failure in failures:
        print_notice(failure)
    return not failures


def ending(*, valid: bool, saved: bool) -> typer.Exit:
    """A file that was not written outranks the verdict, so that a script cannot miss it."""
    return typer.Exit(CANNOT_RUN if not saved else DONE if valid else NO_SOLUTION)
