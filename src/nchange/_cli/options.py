"""The arguments that the roster commands share."""

import os
from collections.abc import Iterable
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from nchange._errors import InputError
from nchange.files._instances.sheets import schema_named
from nchange.files._reports.writer import require_roster_writable


class DaysOffMode(StrEnum):
    """The choices for `--days-off`."""

    CARRY = "carry"
    RESET = "reset"
    COUNT = "count"


InstancePath = Annotated[
    Path,
    typer.Argument(
        metavar="INSTANCE", help="The ward: a workbook, a folder of CSV files, or benchmark text."
    ),
]
MaxChanges = Annotated[
    int | None, typer.Option(metavar="K", help="The most changes that anyone may have.")
]
DaysOffOption = Annotated[
    DaysOffMode,
    typer.Option(
        "--days-off",
        metavar="MODE",
        help="carry: E - L is one change. reset: it is none. count: a day off is a shift, so two.",
    ),
]
ChangeCost = Annotated[float, typer.Option(metavar="W", help="A penalty for each change.")]
Previous = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="ROSTER",
        help="The roster that ends the day before this period starts. "
        "May be repeated, for rosters that join up.",
    ),
]
Off = Annotated[
    list[str] | None,
    typer.Option(
        metavar="CODE",
        help="A code for a day off, beside a blank, - and off. May be repeated.",
    ),
]
LayoutOption = Annotated[
    str | None,
    typer.Option(
        "--layout",
        metavar="ROWS",
        help="What the roster has a row for: people, days, assignments, "
        "or shifts (with names in the cells).",
    ),
]
Sheet = Annotated[
    str | None, typer.Option(metavar="NAME", help="The sheet of the workbook that is the roster.")
]
PreviousLayout = Annotated[
    str | None, typer.Option(metavar="ROWS", help="As --layout, for the previous roster.")
]
PreviousSheet = Annotated[
    list[str] | None,
    typer.Option(metavar="NAME", help="As --sheet, for the previous roster. May be repeated."),
]
Encoding = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="The encoding of text that is not Unicode, such as cp1254."),
]
Out = Annotated[
    list[Path] | None,
    typer.Option(
        metavar="FILE",
        help="Write the roster as .csv, .xlsx, .html or .ics; "
        "'calendars/{name}.ics' gives a file for each person. May be repeated.",
    ),
]
Until = Annotated[
    str | None,
    typer.Option(metavar="DATE", help="Write a roster that repeats rolled out to this date."),
]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Force = Annotated[bool, typer.Option("--force", help="Replace what is already there.")]


def require_outputs(outputs: Iterable[Path], instance: Path, *kept: Path | None) -> None:
    """Refuse, before any work, a roster file that cannot be written or would replace an input."""
    for output in outputs:
        require_roster_writable(output)
        is_read = output.suffix.lower() in (".csv", ".xlsx")
        is_table = is_read and _same(output.parent, instance) and schema_named(output.stem)
        if is_table or any(path and _same(output, path) for path in (instance, *kept)):
            raise InputError(
                f"cannot write {output}: it would replace an input; choose another name"
            )


def require_new(path: Path, force: bool) -> None:
    """Refuse to replace a ward that someone may have filled in."""
    is_empty_folder = os.path.isdir(path) and os.access(path, os.R_OK) and not os.listdir(path)
    if os.path.exists(path) and not is_empty_folder and not force:
        raise InputError(f"{path} already exists; choose another name, or pass --force")


def _same(first: Path, second: Path) -> bool:
    return os.path.exists(first) and os.path.exists(second) and first.samefile(second)
