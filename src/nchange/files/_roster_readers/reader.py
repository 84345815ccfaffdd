"""Reading a roster against its instance, or any table of sequences on its own."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from decimal import Decimal

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._roster_readers.calendar import require_period
from nchange.files._roster_readers.codes import DAY_OFF, OFF_HINT, code_of, without_roles
from nchange.files._roster_readers.grid import Grid, bare_grid, rows_by_name
from nchange.files._roster_readers.layout import find_grid
from nchange.files._roster_readers.shifts import ShiftReader
from nchange.files._roster_readers.source import layout_named, read_roster_table
from nchange.files._roster_readers.spellings import people_named, shifts_named
from nchange.files._roster_readers.timeline import WardPeriod
from nchange.files._roster_readers.words import LEAVE, LEAVE_NOTE
from nchange.files._tables.names import Names
from nchange.files._tables.numbers import is_number, may_be_grouped, to_decimal
from nchange.files._tables.table import MAX_TITLE_ROWS, Cell, Table
from nchange.roster._instance import Instance, Row
from nchange.roster._model.faults import quoted

_NO_VALUE = re.compile(r"nan|#n/a|#name\?|#[a-z/0]+!|###+")


class Sequences(dict[str, tuple[str | Decimal | None, ...]]):
    """The rows by name, with the grid that they came from and each value as first spelt."""

    grid: Grid
    shifts: list[str]


def read_roster(
    path: PathLike,
    instance: Instance,
    *,
    off: Collection[str] = (),
    previous: bool = False,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> dict[str, Row]:
    """Read a roster from CSV, TSV or xlsx, in any of four layouts.

    Args:
        path: The file.
        instance: The ward, whose IDs the roster may spell in either case.
        off: Codes for a day off, beside a blank, `-`, `off` and `leave`.
        previous: Read the period that ends the day before the instance starts. It may have any
            length, and people may have joined or left since.
        layout: `"people"` or `"days"` down the side, a list of `"assignments"`, or names in the
            cells under `"shifts"`. It is needed only where the file leaves a doubt.
        sheet: The sheet to read, in a workbook of several.
        encoding: The encoding of a text file that is not Unicode.

    Raises:
        InputError: If the file is broken or ambiguous, or does not fit the instance.
    """
    layout_named(layout)
    table = read_roster_table(path, [person.id for person in instance.staff], sheet, encoding)
    return parse_roster(table, instance, off=off, previous=previous, layout=layout)[0]


def parse_roster(
    table: Table,
    instance: Instance,
    *,
    off: Collection[str] = (),
    previous: bool = False,
    layout: str | None = None,
) -> tuple[dict[str, Row], Grid]:
    """The roster in a table, and the cells that it came from. See `read_roster`."""
    staff = Names("person", (person.id for person in instance.staff))
    shifts = ShiftReader(instance, [off] if isinstance(off, str) else off, previous=previous)
    period = WardPeriod(instance, previous)
    grid = find_grid(table, layout_named(layout), shifts.day_off, period, shifts)
    grid = _with_staff_names(grid, staff)
    if not any(name.text in staff for name, _ in grid.rows):
        first, example = grid.rows[0][0], quoted(instance.staff[0].id)
        first.fail(
            f"expected a person such as {example}, with {grid.reading}; "
            "if the layout is another, pass --layout"
        )
    rows = [(name, cells) for name, cells in grid.rows if name.text in staff or not previous]
    roster = rows_by_name(rows, staff.read, shifts.read)
    missing = [name for name in staff.ids if name not in roster]
    if grid.layout != "people":
        notify(f"{table.place} is read with {grid.reading}")
    if previous:
        _notify_of_turnover(grid, staff, missing)
    elif missing and grid.layout in ("assignments", "shifts"):
        notify(f"{table.place}: no shifts for {_listed(missing)}")
        roster |= dict.fromkeys(missing, (None,) * len(grid.rows[0][1]))
    elif missing:
        line = "row" if grid.layout == "people" else "column"
        table.rows[-1].fail(f"the roster ends with no {line} for {_listed(missing)}")
    return _fitted(roster, grid, instance, previous), grid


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


def _with_staff_names(grid: Grid, staff: Names) -> Grid:
    """A row for `Ann (PT)` is Ann's, unless she has another. A list's names are settled already."""
    if grid.layout not in ("people", "days"):
        return grid
    people = people_named([(name, 0) for name, _ in grid.rows], staff)
    rows = [(name._replace(text=people[name.text]), cells) for name, cells in grid.rows]
    return replace(grid, rows=rows)


def _name(cell: Cell) -> str:
    return cell.text or cell.fail("the name is missing")


def _fitted(
    roster: dict[str, Row], grid: Grid, instance: Instance, previous: bool
) -> dict[str, Row]:
    """The roster in the order of the staff, once its days are known to be the right ones."""
    days = len(grid.rows[0][1])
    if not previous and days != instance.days:
        row = grid.calendars[0][0].row if grid.calendars else grid.rows[0][0].row
        row.fail(f"the roster has {days} days, but the instance has {instance.days}")
    if previous and not grid.calendars and not grid.span:
        notify(f"{grid.table.place} does not name its days; it is read as the last {days}")
    for headings in grid.calendars:
        require_period(headings, instance, first_day=-days if previous else 0)
    return {person.id: roster[person.id] for person in instance.staff if person.id in roster}


def _notify_of_turnover(grid: Grid, staff: Names, missing: list[str]) -> None:
    """A misspelt name looks just like one person leaving and another joining."""
    if strangers := [name.text for name, _ in grid.rows if name.text not in staff]:
        notify(f"{grid.table.place}: left out, as not on the staff: {_listed(strangers)}")
    if missing:
        notify(f"{grid.table.place}: no row, and so no history, for {_listed(missing)}")


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return ", ".join(map(quoted, names[:5])) + more
