"""Rosters that say who works each shift, turned into a row for each person."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import chain
from typing import NamedTuple

from nchange.files._roster_readers.codes import DAY_OFF, code_of
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.remarks import BRACKETS, REMARK, without_remark
from nchange.files._roster_readers.spellings import people_named
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

_BETWEEN_NAMES = re.compile(r"[\n\r;/&+|、]| and ")
_COMMA = re.compile(",")
# Brackets, a half, and the separator before a remark, as in `Ann, till 8`.
_KEPT_WHOLE = re.compile(
    rf"{BRACKETS.pattern}|\b1/2\b|(?<=\w)[,;/](?= ?(?:{REMARK}))", re.IGNORECASE
)


class Posting(NamedTuple):
    """One person's shift on one day."""

    name: Cell
    day: int
    shift: Cell


def names_in(texts: Iterable[str], staff: Names) -> dict[str, list[str]]:
    """The names in each of the texts."""
    pieces = {text: _split(text, _BETWEEN_NAMES, staff) for text in set(texts)}
    parts = {piece: _split(piece, _COMMA, staff) for piece in chain(*pieces.values())}
    distinct = {tuple(map(without_remark, names)) for names in parts.values()}
    if not staff.ids and _are_surnames_first(distinct):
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


def _split(text: str, separator: re.Pattern[str], staff: Names) -> list[str]:
    """The parts of a list. A remark stays with its name, whatever it holds."""
    masked = _KEPT_WHOLE.sub(lambda remark: "_" * len(remark[0]), text)
    bare = without_remark(text)
    if text in staff or (bare in staff and separator.search(bare)):  # As in `Lee, Ann*`.
        return [text]
    cuts = [0, *(at for found in separator.finditer(masked) for at in found.span()), len(text)]
    return [text[start:end].strip() for start, end in zip(cuts[::2], cuts[1::2], strict=True)]


def _are_surnames_first(lists: Collection[tuple[str, ...]]) -> bool:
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
    postings: Collection[Posting], days: int, staff: Names, off: Collection[str]
) -> list[tuple[Cell, list[Cell]]]:
    """Each person's shifts, with a blank on any other day. A shift outweighs a code in `off`."""
    rows: dict[str, tuple[Cell, list[Cell]]] = {}
    people = people_named([(posting.name, posting.day) for posting in postings], staff)
    for name, day, shift in postings:
        if (key := people[name.text]) not in rows:
            name.row.table.require_size((len(rows) + 1) * days)
            rows[key] = name._replace(text=key), [name._replace(text="")] * days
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
