"""Telling which of the four layouts a table has. Where that is not certain, the user must say."""

from collections.abc import Collection, Container, Iterable, Sequence
from itertools import chain
from typing import NoReturn

from nchange.files._roster_readers.across import read_across
from nchange.files._roster_readers.assignments import read_assignments
from nchange.files._roster_readers.codes import is_code, names_a_shift
from nchange.files._roster_readers.direction import find_days_down, is_list
from nchange.files._roster_readers.down import read_down
from nchange.files._roster_readers.fields import Fields
from nchange.files._roster_readers.grid import Grid, Layout
from nchange.files._roster_readers.postings import from_shifts, names_in
from nchange.files._roster_readers.remarks import is_on, without_remark
from nchange.files._roster_readers.timeline import WardPeriod
from nchange.files._roster_readers.words import NAME_HEADINGS, SHIFT_HEADINGS
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Table, heading_key

_SAMPLE = 100


def find_grid(
    table: Table,
    layout: Layout | None,
    off: Collection[str],
    period: WardPeriod | None = None,
    shifts: Container[str] = (),
) -> Grid:
    """A row of cells for each person, whichever way the table has them."""
    staff = Names("person", (person.id for person in period.instance.staff) if period else ())
    days = None if layout == "people" else find_days_down(table, staff, layout)
    if days is None:
        grid, corner = read_across(table, staff, has_names=layout is not None)
    else:
        fields = Fields(days, staff, shifts, by_order=layout == "assignments")
        if layout == "assignments" or (layout is None and is_list(days, fields, staff)):
            return read_assignments(table, days, fields, staff, period, off)
        grid, corner = read_down(table, days, staff), []
    if layout is None and grid.layout:
        has_names = (
            _has_staff_in_cells(grid, staff, shifts)
            if period
            else _has_names_in_cells(grid, corner, off)
        )
        layout = "shifts" if has_names else None
    return from_shifts(grid, staff, off) if layout == "shifts" else grid


def _has_staff_in_cells(grid: Grid, staff: Names, shifts: Container[str]) -> bool:
    """An ID that is both a person's and a shift's says nothing either way."""

    def people(texts: Iterable[str]) -> int:
        return sum(is_on(staff, text) and text not in shifts for text in set(texts))

    texts = {cell.text for _, cells in grid.rows for cell in cells}
    names = chain(*names_in((text for text in texts if text not in shifts), staff).values())
    return people(names) > people(name.text for name, _ in grid.rows)


def _has_names_in_cells(grid: Grid, corner: Sequence[str], off: Collection[str]) -> bool:
    """With no ward, the words must tell whether the headings are people or shifts."""
    headings = [name.text for name, _ in grid.rows[:_SAMPLE] if name.text]
    lines = (cells[:_SAMPLE] for _, cells in grid.rows[:_SAMPLE])
    days = [
        [cell.text for cell in day if folded(cell.text) not in off]
        for day in zip(*lines, strict=True)
    ]
    texts = [text for day in days for text in day]
    keys = set(map(heading_key, corner))
    if not texts or keys & NAME_HEADINGS or not (grid.calendars or keys or grid.layout == "days"):
        return False
    are_shifts, says_shifts = _mostly(map(names_a_shift, headings)), bool(keys & SHIFT_HEADINGS)
    are_codes = _mostly(is_code(without_remark(text).partition("/")[0]) for text in texts)
    if are_shifts:
        if are_codes and (not says_shifts or all(map(is_number, texts))):
            _refuse(grid)
        return True
    # Many people work the same shift on a day, but few shifts are worked by the same person.
    are_shared = 5 * sum(len(day) - len(set(day)) for day in days) > len(texts)
    is_lower = all(map(str.islower, texts)) and not all(map(str.islower, headings))
    are_plain_words = is_lower and grid.layout == "people"
    if are_shared or are_plain_words or _mostly(map(names_a_shift, texts)):
        return False
    if says_shifts and not are_codes:
        return True
    is_one_row = len(headings) == 1 and grid.layout == "people"
    if all(map(is_code, headings)) if says_shifts else not (are_codes or is_one_row):
        _refuse(grid)
    return False


def _refuse(grid: Grid) -> NoReturn:
    grid.rows[0][0].fail(
        f"this may be a person or a shift; pass --layout {grid.layout} if the cells hold shifts, "
        "or --layout shifts if they hold names"
    )


def _mostly(truths: Iterable[bool]) -> bool:
    return sum(1 if truth else -1 for truth in truths) > 0
