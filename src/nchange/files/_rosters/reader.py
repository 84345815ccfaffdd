"""Reading a roster against its instance, or any table of sequences on its own."""

import re
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from typing import TypeVar

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._rosters.calendar import require_period
from nchange.files._rosters.grid import Grid, bare_grid, find_grid, read_roster_table
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number, may_be_grouped, to_decimal
from nchange.files._tables.table import Cell
from nchange.roster._model import Instance, Row
from nchange.roster._validate_instance import quoted

Value = TypeVar("Value")

_DAY_OFF = frozenset({"", "-", "–", "—", "−", "off"})
_NO_VALUE = re.compile(r"nan|#n/a|#name\?|#[a-z/0]+!|###+")
_OFF_HINT = "; if it means a day off, name it with --off"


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
    """Read a roster from CSV, TSV or xlsx: a row for each person, with a cell for each day.

    Args:
        path: The file.
        instance: The ward, whose IDs the roster may spell in either case.
        off: Codes for a day off, beside a blank, `-` and `off`.
        previous: Read the period that ends the day before the instance starts. It may have any
            length, and people may have joined or left since.

    Raises:
        InputError: If the file is broken or ambiguous, or does not fit the instance.
    """
    staff = Names("person", (person.id for person in instance.staff))
    read_shift = _shift_reader(instance, [off] if isinstance(off, str) else off)
    grid = find_grid(read_roster_table(path, staff, sheet, encoding), staff)
    if not any(name.text in staff for name, _ in grid.rows):
        first, example = grid.rows[0][0], quoted(instance.staff[0].id)
        first.fail(f"expected a row for each person, starting with an ID such as {example}")
    rows = [(name, cells) for name, cells in grid.rows if name.text in staff or not previous]
    roster = _rows_by_name(rows, staff.read, read_shift)
    missing = [name for name in staff.ids if name not in roster]
    if previous:
        _notify_of_turnover(grid, staff, missing)
    elif missing:
        grid.table.rows[-1].fail(f"the roster ends with no row for {_listed(missing)}")
    return _fitted(roster, grid, instance, previous)


def read_sequences(
    path: PathLike, *, off: Iterable[str] = (), bare: bool = False, ordered: bool = False
) -> dict[str, tuple[str | Decimal | None, ...]]:
    """The rows of any table, by name. Equal values come out equal, however they were typed."""
    nobody = Names("person", ())
    table = read_roster_table(path, nobody, None, None)
    grid = bare_grid(table) if bare else find_grid(table, nobody)
    day_off = _DAY_OFF | set(map(folded, off))
    has_commas = ordered and any(
        "," in cell.text and is_number(cell.text) for _, cells in grid.rows for cell in cells
    )

    def read_value(cell: Cell) -> str | Decimal | None:
        if (text := folded(cell.text)) in day_off:
            return None
        if _NO_VALUE.fullmatch(text):
            cell.fail(f"{quoted(cell.text)} stands for a missing value{_OFF_HINT}")
        if has_commas and may_be_grouped(cell.text):
            cell.fail(f"{quoted(cell.text)} may be thousands or a fraction; write 1234 or 1.234")
        if is_number(text):
            return to_decimal(text)
        if ordered:
            cell.fail(f"the relation compares numbers, and {quoted(cell.text)} is none{_OFF_HINT}")
        return text

    return _rows_by_name(
        grid.rows, lambda cell: cell.text or cell.fail("the row has no name"), read_value
    )


def _rows_by_name(
    rows: Iterable[tuple[Cell, list[Cell]]],
    read_name: Callable[[Cell], str],
    read_value: Callable[[Cell], Value],
) -> dict[str, tuple[Value, ...]]:
    values: dict[str, Value] = {}
    result = {}
    for cell, cells in rows:
        if (name := read_name(cell)) in result:
            cell.fail(f"a second row for {quoted(name)}")
        for day in cells:
            if day.text not in values:
                values[day.text] = read_value(day)
        result[name] = tuple(values[day.text] for day in cells)
    return result


def _shift_reader(instance: Instance, off: Collection[str]) -> Callable[[Cell], str | None]:
    shifts = Names("shift", (shift.id for shift in instance.shifts))
    for code in off:
        if code in shifts:
            raise InputError(f"{quoted(code)} is a shift, so it cannot also mean a day off")
    day_off = _DAY_OFF | set(map(folded, off))

    def read_shift(cell: Cell) -> str | None:
        is_off = cell.text not in shifts and folded(cell.text) in day_off
        return None if is_off else shifts.read(cell, _OFF_HINT)

    return read_shift


def _fitted(
    roster: dict[str, Row], grid: Grid, instance: Instance, previous: bool
) -> dict[str, Row]:
    """The roster in the order of the staff, once its days are known to be the right ones."""
    days = len(grid.rows[0][1])
    if not previous and days != instance.days:
        row = grid.calendars[0][0].row if grid.calendars else grid.rows[0][0].row
        row.fail(f"the roster has {days} days, but the instance has {instance.days}")
    if previous and not grid.calendars:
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
