"""A table with the days across the top, found among its titles, totals and notes."""

from itertools import accumulate, pairwise

from nchange.files._roster_readers import columns
from nchange.files._roster_readers.bands import dates_from_bands, without_bands
from nchange.files._roster_readers.blocks import joined, split_blocks
from nchange.files._roster_readers.calendar import require_day_order
from nchange.files._roster_readers.details import numbers_details
from nchange.files._roster_readers.extras import Candidate, find_extras, is_remark
from nchange.files._roster_readers.grid import NO_ROWS, Grid, bare_grid, width
from nchange.files._roster_readers.header import find_header, left_edge
from nchange.files._roster_readers.pairs import paired_days
from nchange.files._roster_readers.words import MISSED_COVER, TOTAL_WORDS, has_word
from nchange.files._tables.names import Names
from nchange.files._tables.table import Row, Table


def read_across(table: Table, staff: Names, *, has_names: bool) -> tuple[Grid, list[str]]:
    """The grid, and the headings over its first column. Knowing the staff settles most doubts."""
    header, body = find_header(_above_missed_cover(table.rows), staff)
    if not (header or staff.ids or has_names or columns.starts_with_names(body)):
        return bare_grid(table, trim=True), []
    left = left_edge(table.rows)
    calendars = without_bands(header, left)
    names = columns.name_column(header, calendars, body, staff)
    blocks = split_blocks(header, body, names, staff) if calendars else [(header, body)]
    grid = joined([_block(table, *block, names, staff) for block in blocks], staff)
    for cells in grid.calendars:
        require_day_order(cells, allow_gaps=not staff.ids)
    return grid, [row.text(names) for row in header]


def _above_missed_cover(rows: list[Row]) -> list[Row]:
    """A workbook that we write may end with an empty row, and then the cover that is missed."""
    end = len(rows)
    while end and rows[end - 1].text(0).startswith(MISSED_COVER):
        gap = end > 1 and rows[end - 1].number > rows[end - 2].number + 1
        end -= 1
        if gap:
            return rows[:end]
    return rows


def _block(table: Table, header: list[Row], body: list[Row], names: int, staff: Names) -> Grid:
    people = _people(header, body, names, staff)
    if not people:
        table.fail("the table has a header and no rows" if header else NO_ROWS)
    if paired := paired_days(header, people, names):
        return paired
    left = left_edge([*header, *people])
    calendars = [row for row in without_bands(header, left) if not numbers_details(row, names)]
    if header and not any(row.text(names) in staff for row in people):
        columns.require_names_first(header[-1], names)
        if calendars:
            columns.require_name_column(calendars[-1], people, names)
    if header:
        days = columns.day_columns(header, calendars, people, names)
    elif not (days := list(range(names + 1, max(map(width, people))))):
        table.fail(NO_ROWS)
    table.require_width(people, days[-1] + 1)
    table.require_size(len(people) * len(days))
    rows = [(row.cell(names), list(map(row.cell, days))) for row in people]
    lines = [list(map(row.cell, days)) for row in calendars]
    return Grid(table, dates_from_bands(header, lines) + lines, rows, "people")


def _people(header: list[Row], body: list[Row], names: int, staff: Names) -> list[Row]:
    sections = accumulate((b.number > a.number + 1 for a, b in pairwise(body)), initial=0)
    rows = [
        (row, section)
        for row, section in zip(body, sections, strict=False)
        if not _is_filler(row, header, names, staff)
    ]
    days = columns.dated_columns(header, names)
    lines = []
    for row, section in rows:
        # A key may stand under the days, and there has no name.
        at = names if row.text(names) or not section else row.filled()[0]
        is_total = has_word(row.text(at), TOTAL_WORDS)  # Its figures may be under Hours alone.
        is_by_day = days and at == names and not is_total
        texts = list(map(row.text, days)) if is_by_day else row.texts[at + 1 :]
        lines.append(Candidate.of(row, row.text(at), texts, section))
    extras = find_extras(lines, staff)
    return [row for at, (row, _) in enumerate(rows) if at not in extras]


def _is_filler(row: Row, header: list[Row], names: int, staff: Names) -> bool:
    name = row.text(names)
    if any(row.texts == heading.texts for heading in header):  # Repeated for each printed page.
        return True
    if name in staff:
        return False
    # A lone cell may also be the name of someone with no shifts, or the start of a cut line.
    is_whole_line = row.table.from_text and len(row.texts) == 1
    is_prose = " " in row.texts[row.filled()[0]] and (is_whole_line or not name)
    is_cut = is_whole_line and row.table.ends_mid_line
    is_prose = is_prose and not any(text in staff for text in row.texts)
    return is_remark(row, lone=is_prose or bool(staff.ids and name and not is_cut))
