"""The staff's rows in a table, whichever days they are for."""

from collections.abc import Collection
from dataclasses import replace

from nchange.files._notice import notify
from nchange.files._roster_readers.grid import Grid, rows_by_name
from nchange.files._roster_readers.layout import find_grid
from nchange.files._roster_readers.shifts import ShiftReader
from nchange.files._roster_readers.source import layout_named
from nchange.files._roster_readers.spellings import people_named
from nchange.files._roster_readers.timeline import WardPeriod
from nchange.files._tables.names import Names
from nchange.files._tables.table import Table
from nchange.roster._instance import Row
from nchange.roster._model.faults import quoted


def rows_in(
    table: Table, period: WardPeriod, off: Collection[str], layout: str | None
) -> tuple[dict[str, Row], Grid]:
    """The rows in the order of the staff, and the cells that they came from."""
    instance, previous = period.instance, period.previous
    staff = Names("person", (person.id for person in instance.staff))
    shifts = ShiftReader(instance, [off] if isinstance(off, str) else off, previous=previous)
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
        is_list = grid.layout in ("assignments", "shifts")
        _notify_of_turnover(grid, staff, [] if is_list and period.is_one_of_several else missing)
    elif missing and grid.layout in ("assignments", "shifts"):
        notify(f"{table.place}: no shifts for {_listed(missing)}")
        roster |= dict.fromkeys(missing, (None,) * grid.days)
    elif missing:
        line = "row" if grid.layout == "people" else "column"
        table.rows[-1].fail(f"the roster ends with no {line} for {_listed(missing)}")
    return {name: roster[name] for name in staff.ids if name in roster}, grid


def _with_staff_names(grid: Grid, staff: Names) -> Grid:
    """A row for `Ann (PT)` is Ann's, unless she has another. A list's names are settled already."""
    if grid.layout not in ("people", "days"):
        return grid
    people = people_named([(name, 0) for name, _ in grid.rows], staff)
    rows = [(name._replace(text=people[name.text]), cells) for name, cells in grid.rows]
    return replace(grid, rows=rows)


def _notify_of_turnover(grid: Grid, staff: Names, missing: list[str]) -> None:
    """A misspelt name looks just like one person leaving and another joining."""
    if strangers := [name.text for name, _ in grid.rows if name.text not in staff]:
        notify(f"{grid.table.place}: left out, as not on the staff: {_listed(strangers)}")
    if missing:
        notify(f"{grid.table.place}: no row, and so no history, for {_listed(missing)}")


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - 5} more" if len(names) > 5 else ""
    return ", ".join(map(quoted, names[:5])) + more
