"""A list with a row for each assignment: who, when, and which shift."""

from collections.abc import Collection
from itertools import chain

from nchange.files._notice import notify
from nchange.files._rosters.down import DayColumn
from nchange.files._rosters.extras import is_remark
from nchange.files._rosters.fields import Fields
from nchange.files._rosters.grid import Grid
from nchange.files._rosters.label import split_moment
from nchange.files._rosters.postings import Posting, names_in, rows_of
from nchange.files._rosters.timeline import Period, timeline_of
from nchange.files._rosters.words import TOTAL_WORDS, has_word
from nchange.files._tables.dates import readings_of
from nchange.files._tables.names import Names
from nchange.files._tables.table import Cell, Row, Table, column_letters
from nchange.roster._faults import quoted


def read_assignments(
    table: Table,
    days: DayColumn,
    fields: Fields,
    staff: Names,
    period: Period | None,
    off: Collection[str],
) -> Grid:
    """The grid. A day with no row is a day off."""
    if not fields.names or not fields.shift:
        (fields.header or days.rows[0]).fail(
            "this is a list of days, but its columns are not certain; head them Name, Date and "
            "Shift, or pass --layout assignments to take the name and the shift in that order"
        )
    _account_for_others(table, days, fields)
    table.require_width(days.rows, 1 + max(days.column, *fields.names, *fields.shift))
    dates = [_day(row.cell(days.column)) for row in days.rows]
    timeline = timeline_of(dates, period)
    roles = Names("role", chain(*period.instance.roles.values()) if period else ())
    postings, seen = [], dict[tuple[str, str], Row]()
    for row, date in zip(days.rows, dates, strict=True):
        _require_one_day(date, fields)
        shift = _shift(row, fields, roles)
        for cell in map(row.cell, fields.names):
            names = names_in(cell.text, staff) if staff.ids else filter(None, [cell.text])
            for name in names:
                other = seen.setdefault((name, date.text), row)
                if other.texts != row.texts and not readings_of(date.text):
                    date.fail(f"a second row for {quoted(name)} on this day; write days as dates")
                postings.append(
                    Posting(cell._replace(text=name), timeline.places[date.text], shift)
                )
        if not any(row.cell(column).text for column in fields.names):
            notify(f"{row} is left out: it names nobody")
    if not postings:
        table.fail("the list names nobody")
    span = f"{timeline.span}, names in {_letters(fields.names)}, shifts in {_letters(fields.shift)}"
    return Grid(table, [], rows_of(postings, timeline.days, staff, off), "assignments", span)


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
        is_night = bool(time or split_moment(date.row.text(date.column))[1])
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
