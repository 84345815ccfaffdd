"""A list with a row for each assignment: who, when, and which shift."""

from collections.abc import Collection
from itertools import chain

from nchange.files._notice import notify
from nchange.files._roster_readers.down import DayColumn
from nchange.files._roster_readers.extras import is_remark
from nchange.files._roster_readers.fields import Fields
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.label import split_moment
from nchange.files._roster_readers.postings import Posting, names_in, rows_of
from nchange.files._roster_readers.timeline import WardPeriod, timeline_of
from nchange.files._roster_readers.words import TOTAL_WORDS, has_word
from nchange.files._tables.dates import readings_of
from nchange.files._tables.names import Names
from nchange.files._tables.table import Cell, Row, Table, column_letters
from nchange.roster._model.faults import quoted


def read_assignments(
    table: Table,
    days: DayColumn,
    fields: Fields,
    staff: Names,
    period: WardPeriod | None,
    off: Collection[str],
) -> Grid:
    """The grid. A day with no row is a day off."""
    if not fields.names or not fields.shift:
        (fields.header or days.rows[0]).fail(
            "the columns of this list are not certain; head them Name, Date and Shift, or pass "
            "--layout assignments to take them in order, or --layout days if each is a sequence"
        )
    _account_for_others(table, days, fields)
    table.require_width(days.rows, 1 + max(days.column, *fields.names, *fields.shift))
    dates = [_day(row.cell(days.column)) for row in days.rows]
    timeline = timeline_of(dates, period)
    roles = Names("role", chain(*period.instance.roles.values()) if period else ())
    postings, seen = [], dict[tuple[str, int], Row]()
    named = [_name_cells(row, fields) for row in days.rows]
    names = names_in((cell.text for cells in named for cell in cells), staff)
    for row, date, cells in zip(days.rows, dates, named, strict=True):
        _require_one_day(date, fields)
        day, shift = timeline.places[date.text], _shift(row, fields, roles)
        found = [cell._replace(text=name) for cell in cells for name in names[cell.text]]
        for name in found:
            is_second = seen.setdefault((name.text, day), row).texts != row.texts
            if is_second and not readings_of(date.text):
                date.fail(f"a second row for {quoted(name.text)} on this day; write days as dates")
            postings.append(Posting(name, day, shift))
        if not found:
            notify(f"{row} is left out: it names nobody")
    if not postings:
        table.fail("the list names nobody")
    span = f"{timeline.span}, names in {_letters(fields.names)}, shifts in {_letters(fields.shift)}"
    rows = rows_of(postings, timeline.days, staff, off)
    return Grid(table, [], rows, "assignments", span, timeline.first_date)


def _name_cells(row: Row, fields: Fields) -> list[Cell]:
    cells = list(map(row.cell, fields.names))
    if fields.in_parts:
        return [cells[0]._replace(text=" ".join(cell.text for cell in cells).strip())]
    return cells


def _day(cell: Cell) -> Cell:
    return cell._replace(text=split_moment(cell.text)[0])


def _shift(row: Row, fields: Fields, roles: Names) -> Cell:
    cell, *end = map(row.cell, fields.shift)
    text = cell.text
    if end:
        text = "-".join(filter(None, (_time(part.text) for part in (cell, *end))))
    # A Role column may as well hold job titles, so only what the cover asks for is a role.
    if text and fields.role and (role := row.text(fields.role[0])) in roles:
        text = f"{text}/{role}"
    return cell._replace(text=text)


def _time(text: str) -> str:
    """A workbook gives midnight as the date alone."""
    return split_moment(text)[1] or ("00:00" if readings_of(text) and len(text) > 7 else text)


def _require_one_day(date: Cell, fields: Fields) -> None:
    """A night ends on the next day, at a time. An end with no time is the last of several days."""
    for end in map(date.row.cell, fields.end):
        day, time = split_moment(end.text)
        lasts = [reading.in_year() for reading in readings_of(day) if reading.year]
        lengths = [
            (last - first.in_year()).days for last in lasts for first in readings_of(date.text)
        ]
        is_night = bool(
            time or len(fields.shift) > 1 or split_moment(date.row.text(date.column))[1]
        )
        if lengths and not any(0 <= length <= is_night for length in lengths):
            end.fail("this row is for several days; give each day a row")


def _account_for_others(table: Table, days: DayColumn, fields: Fields) -> None:
    read = {row.number for row in (*days.above, *days.rows)}
    for row in table.rows:
        if row.number in read or (fields.header and row.texts == fields.header.texts):
            continue
        if has_word(" ".join(row.texts), TOTAL_WORDS):
            notify(f"{row} is left out: it is taken for totals")
        elif not is_remark(row, lone=True):
            cell = row.cell(days.column)
            cell.fail(f"expected a day, not {quoted(cell.text) if cell.text else 'a blank'}")
    for row in days.above:
        if row is not fields.header and all(
            map(row.text, (days.column, *fields.names, *fields.shift))
        ):
            row.cell(days.column).fail(f"expected a day, not {quoted(row.text(days.column))}")


def _letters(columns: list[int]) -> str:
    return f"column{'s' * (len(columns) > 1)} {' and '.join(map(column_letters, columns))}"
