"""Reading any table of sequences, with no ward to say what its names and codes are."""

import re
from collections.abc import Iterable
from decimal import Decimal

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._roster_readers.codes import DAY_OFF, OFF_HINT, code_of, without_roles
from nchange.files._roster_readers.grid import Grid, bare_grid, rows_by_name
from nchange.files._roster_readers.layout import find_grid
from nchange.files._roster_readers.source import layout_named, read_roster_table
from nchange.files._roster_readers.spellings import shifts_named
from nchange.files._roster_readers.words import LEAVE, LEAVE_NOTE
from nchange.files._tables.numbers import is_number, may_be_grouped, to_decimal
from nchange.files._tables.table import MAX_TITLE_ROWS, Cell
from nchange.roster._model.faults import quoted

_NO_VALUE = re.compile(r"nan|#n/a|#name\?|#[a-z/0]+!|###+")


class Sequences(dict[str, tuple[str | Decimal | None, ...]]):
    """The rows by name, with the grid that they came from and each value as first spelt."""

    grid: Grid
    shifts: list[str]


def read_sequences(
    path: PathLike,
    *,
    off: Iterable[str] = (),
    bare: bool = False,
    ordered: bool = False,
    roles: bool = False,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> Sequences:
    """The rows of any table. Equal values come out equal, however they were typed."""
    if (chosen := layout_named(layout)) and bare:
        raise InputError("a table of values alone has no layout; pass --bare or --layout, not both")
    table, day_off = read_roster_table(path, (), sheet, encoding), DAY_OFF | set(map(code_of, off))
    if any(LEAVE_NOTE in row.text(0) for row in table.rows[:MAX_TITLE_ROWS]):
        day_off |= {LEAVE}
    grid = bare_grid(table) if bare else find_grid(table, chosen, day_off)
    texts = dict.fromkeys(cell.text for _, cells in grid.rows for cell in cells)
    has_commas = ordered and any("," in text and is_number(text) for text in texts)
    worked = [text for text in texts if code_of(text) not in day_off]
    shift_of = {} if roles or grid.layout is None else without_roles(worked)
    shifts = dict.fromkeys(shift_of.get(text, text) for text in texts)
    meant = {} if ordered or grid.layout is None else shifts_named(shifts, day_off, table)
    spellings: dict[str | Decimal, str] = {}

    def read_value(cell: Cell) -> str | Decimal | None:
        text = shift_of.get(cell.text, cell.text)
        if (code := code_of(meant.get(text, text))) in day_off:
            return None
        if _NO_VALUE.fullmatch(code):
            cell.fail(f"{quoted(text)} stands for a missing value{OFF_HINT}")
        if has_commas and may_be_grouped(text):
            cell.fail(f"{quoted(text)} may be thousands or a fraction; write 1234 or 1.234")
        if ordered and not is_number(code):
            cell.fail(f"the relation compares numbers, and {quoted(text)} is none{OFF_HINT}")
        value = to_decimal(code) if is_number(code) else code
        spellings.setdefault(value, text)
        return value

    rows = Sequences(rows_by_name(grid.rows, _name, read_value))
    rows.grid, rows.shifts = grid, list(spellings.values())
    for text, shift in list(shift_of.items())[:1]:
        notify(
            f"{table.place}: {quoted(text)} is read as the shift {quoted(shift)} and a role, "
            "which is not counted; to count the whole cell, pass --roles"
        )
    return rows


def _name(cell: Cell) -> str:
    return cell.text or cell.fail("the name is missing")
