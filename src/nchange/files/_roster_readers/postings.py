"""Rosters that say who works each shift, turned into a row for each person."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from nchange.files._roster_readers.codes import DAY_OFF, code_of
from nchange.files._roster_readers.grid import Grid
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

_BETWEEN_NAMES = re.compile(r"[\n\r;/&+|、]| and ")


class Posting(NamedTuple):
    """One person's shift on one day."""

    name: Cell
    day: int
    shift: Cell


def names_in(texts: Iterable[str], staff: Names) -> dict[str, list[str]]:
    """The names in each of the texts."""
    pieces = {
        text: [text] if text in staff else [piece.strip() for piece in _BETWEEN_NAMES.split(text)]
        for text in set(texts)
    }
    parts = {
        piece: [piece] if piece in staff else [part.strip() for part in piece.split(",")]
        for piece in chain(*pieces.values())
    }
    if not staff.ids and _are_surnames_first(parts.values()):
        parts = {piece: [piece] for piece in parts}
    return {
        text: [
            name
            for piece in own
            for name in parts[piece]
            if name in staff or folded(name) not in DAY_OFF
        ]
        for text, own in pieces.items()
    }


def _are_surnames_first(lists: Collection[list[str]]) -> bool:
    """The parts of `Lee, Ann` keep together, while those of `Ann, Bob` also come apart."""
    pairs = [parts for parts in lists if len(parts) > 1]
    alone, every = {parts[0] for parts in lists if len(parts) == 1}, list(chain(*pairs))
    are_own = 4 * len(set(every)) > 3 * len(every) and alone.isdisjoint(every)
    return are_own and all(len(parts) == 2 for parts in pairs)


def from_shifts(grid: Grid, staff: Names, off: Collection[str]) -> Grid:
    """The people in a grid whose rows are shifts. A row with no heading continues the last."""
    postings, shift = [], grid.rows[0][0]
    names = names_in((cell.text for _, cells in grid.rows for cell in cells), staff)
    for heading, cells in grid.rows:
        shift = heading if heading.text else shift
        for day, cell in enumerate(cells):
            for name in names[cell.text]:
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
    keys: dict[str, str] = {}
    for name, day, shift in postings:
        if name.text not in keys:
            keys[name.text] = staff.read(name) if name.text in staff else folded(name.text)
        if (key := keys[name.text]) not in rows:
            name.row.table.require_size((len(rows) + 1) * days)
            rows[key] = name, [name._replace(text="")] * days
        cells = rows[key][1]
        if not cells[day].text or code_of(cells[day].text) in off:
            cells[day] = shift
        elif code_of(shift.text) not in {*off, code_of(cells[day].text)}:
            name.fail(
                f"{quoted(name.text)} has both {quoted(cells[day].text)} and {quoted(shift.text)} "
                "on one day; if one of them is no shift, name it with --off, "
                "and if the layout is misread, pass --layout"
            )
    return list(rows.values())
