"""What the user may say about a roster file: its sheet and its layout."""

from collections.abc import Collection

from nchange._errors import InputError
from nchange.files._output import PathLike
from nchange.files._roster_readers.grid import LAYOUTS, ROSTER_SHEET, Layout
from nchange.files._tables.reader import read_tables
from nchange.files._tables.table import Table, heading_key
from nchange.roster._model.faults import quoted


def layout_named(name: str | None) -> Layout | None:
    """The layout that the user asked for, if any."""
    found = next((layout for layout in LAYOUTS if layout == str(name).casefold()), None)
    if name is not None and found is None:
        choices = ", ".join(f"{layout} ({words})" for layout, words in LAYOUTS.items())
        raise InputError(f"unknown layout {quoted(name)}; expected one of {choices}")
    return found


def read_roster_table(
    path: PathLike, expected: Collection[str], sheet: str | None, encoding: str | None
) -> Table:
    """The sheet asked for, or the one named Roster, or else the only one that can be a roster."""
    tables = read_tables(path, expected, encoding)
    if sheet is not None and tables[0].from_text:
        raise InputError(f"{path}: this is text, and has no sheets; leave out --sheet")
    wanted = ROSTER_SHEET if sheet is None else str(sheet)
    named = [table for table in tables if table.name == wanted] or [
        table for table in tables if heading_key(table.name) == heading_key(wanted)
    ]
    if sheet is not None and not named:
        raise InputError(
            f"{path}: no sheet {quoted(sheet)} has any cells; there is {_names(tables)}"
        )
    wide = [table for table in tables if any(len(row.filled()) > 2 for row in table.rows)]
    found = named or wide or tables
    if len(found) > 1:
        raise InputError(f"{path}: the roster may be any of {_names(found)}; choose with --sheet")
    return found[0]


def _names(tables: list[Table]) -> str:
    return ", ".join(quoted(table.name) for table in tables)
