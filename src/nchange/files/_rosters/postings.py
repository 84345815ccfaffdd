"""Rosters that say who works each shift, turned into a row for each person."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from nchange.files._rosters.codes import DAY_OFF, code_of
from nchange.files._rosters.grid import Grid
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell
from nchange.roster._faults import quoted

_BETWEEN_NAMES = re.compile(r"[\n\r;/&+|、]| and ")


class Posting(NamedTuple):
    """One person's shift on one day."""

    name: Cell
    day: int
    shift: Cell


def names_in(text: str, staff: Names) -> list[str]:
    """The names in a cell. Commas part them only where nothing else does, for `Lee, Ann`."""
    if text in staff:
        return [text]
    parts = _BETWEEN_NAMES.split(text)
    if len(parts) == 1 or staff.ids or " and " in text or "&" in text:
        parts = [
            p for part in parts for p in ([part] if part.strip() in staff else part.split(","))
        ]
    return [name for name in map(str.strip, parts) if folded(name) not in DAY_OFF]


def from_shifts(grid: Grid, staff: Names, off: Collection[str]) -> Grid:
    """The people in a grid whose rows are shifts. A row with no heading continues the last."""
    postings, shift = [], grid.rows[0][0]
    for heading, cells in grid.rows:
        shift = heading if heading.text else shift
        for day, cell in enumerate(cells):
            for name in names_in(cell.text, staff):
                if not shift.text:
                    heading.fail("the shift is missing")
                if name in staff or code_of(name) not in off:
                    postings.append(Posting(cell._replace(text=name), day, shift))
    if not postings:
        grid.table.fail("the cells hold no names")
    rows = rows_of(postings, len(grid.rows[0][1]), staff, off)
    return replace(grid, rows=rows, layout="shifts")


def rows_of(
    postings: Iterable[Posting], days: int, staff: Names, off: Collection[str]
) -> list[tuple[Cell, list[Cell]]]:
    """Each person's shifts, with a blank on any other day. A shift outweighs a code in `off`."""
    rows: dict[str, tuple[Cell, list[Cell]]] = {}
    for name, day, shift in postings:
        key = staff.read(name) if name.text in staff else folded(name.text)
        if key not in rows:
            name.row.table.require_size((len(rows) + 1) * days)
            rows[key] = name, [name._replace(text="")] * days
        cells = rows[key][1]
        if not cells[day].text or code_of(cells[day].text) in off:
            cells[day] = shift
        elif code_of(shift.text) not in {*off, code_of(cells[day].text)}:
            name.fail(
                f"{quoted(name.text)} has both {quoted(cells[day].text)} and {quoted(shift.text)} "
                "on one day; if one of them is no shift, name it with --off"
            )
    return list(rows.values())
