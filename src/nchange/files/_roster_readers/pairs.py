"""A roster with several columns for each day, such as Start, End and Hours."""

from collections.abc import Iterator
from itertools import groupby, pairwise

from nchange.files._notice import notify
from nchange.files._roster_readers import words
from nchange.files._roster_readers.calendar import is_calendar, labels_of, names_days
from nchange.files._roster_readers.codes import code_of
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.subcolumns import Subcolumn, own_up, shift_in, shift_offsets
from nchange.files._tables.table import Cell, Row, column_letters

# More columns under one heading are more likely the days of a week.
_MOST_COLUMNS = 6


def paired_days(header: list[Row], people: list[Row], names: int) -> Grid | None:
    """The grid, if each day's columns make one shift. Columns that are unalike are refused."""
    found = [days for row in header if (days := _days(row, names, len(header) > 1))]
    if not (found := [days for days in found if not _is_band(days, header, names)]):
        return None
    days = found[-1]
    size = min(b.column - a.column for a, b in pairwise(days))
    parts = [
        Subcolumn(
            offset,
            " ".join(row.text(days[0].column + offset) for row in header).replace("_", " "),
            frozenset(row.text(day.column + offset) for row in people for day in days) - {""},
        )
        for offset in range(size)
    ]
    if not (offsets := shift_offsets(parts)):
        if not set.intersection(*({code_of(text) for text in part.texts} for part in parts)):
            days[0].fail(
                f"each day has {size} columns; keep one for each day, with the shift in it"
            )
        return None
    table = days[0].row.table
    table.require_width(people, days[-1].column + offsets[-1] + 1)
    _account_for_others(days, size, header, people, names)
    own_up(parts, offsets, days[0])
    rows = [
        (row.cell(names), [shift_in([row.cell(day.column + o) for o in offsets]) for day in days])
        for row in people
    ]
    columns = [day.column for day in days]
    calendars = [line for line in found if [cell.column for cell in line] == columns]
    return Grid(table, calendars, rows, "people")


def _days(row: Row, names: int, has_subheadings: bool) -> list[Cell]:
    """The first column of each day."""
    texts = [text.replace("_", " ") for text in row.texts[names + 1 :]]
    for spelling in _spellings(texts, has_subheadings):
        runs = [
            Cell(row, next(run)[0], text)
            for text, run in groupby(enumerate(spelling, start=names + 1), lambda item: item[1])
            if text
        ]
        labels = labels_of([cell.text for cell in runs])
        days = [cell for cell, label in zip(runs, labels, strict=True) if label]
        steps = {b.column - a.column for a, b in pairwise(days)}
        if steps and 1 < (size := min(steps)) <= _MOST_COLUMNS:
            first = days[0].column - names - 1
            if spelling is not texts and set(spelling[first : first + size]) - {days[0].text, ""}:
                continue
            headings = [day.text for day in days]
            has_parts = steps == {2} or spelling is not texts
            return days if names_days(headings) or (has_parts and is_calendar(headings)) else []
    return []


def _spellings(texts: list[str], has_subheadings: bool) -> Iterator[list[str]]:
    """The day in each heading: `Mon` over a row with `In`, or `Mon In`, `In Mon`, `Mon Time In`."""
    if has_subheadings or "" in texts:
        yield texts
    if not is_calendar(texts):
        yield [text.rpartition(" ")[0] or text for text in texts]
        yield [text.partition(" ")[2] for text in texts]
        yield [text.partition(" ")[0] for text in texts]


def _is_band(days: list[Cell], header: list[Row], names: int) -> bool:
    """Whether they are weeks, over a row with more days than they are."""
    lines = (row.texts[names + 1 :] for row in header if row is not days[0].row)
    return any(
        names_days(texts) and sum(1 for _ in groupby(filter(None, labels_of(texts)))) > len(days)
        for texts in lines
    )


def _account_for_others(
    days: list[Cell], size: int, header: list[Row], people: list[Row], names: int
) -> None:
    """A column among the days may have shifted the rest, and one beside them may be a day."""
    read = {day.column + offset for day in days for offset in range(size)}
    filled = {column for row in people for column in row.filled() if column > names}
    for column in sorted(filled - read):
        cell, heading = days[0].row.cell(column), " ".join(row.text(column) for row in header)
        if words.is_no_day(heading):
            continue
        if days[0].column < column < days[-1].column:
            cell.fail(f"the days have {size} columns each, and this one belongs to none")
        part = f"the roster's column {column_letters(column)}"
        notify(
            f"{cell} is left out: it is not a day; head it with its day, or as Notes", left_out=part
        )
