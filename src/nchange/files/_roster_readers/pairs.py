"""A roster with several columns for each day, such as In and Out."""

from itertools import groupby, pairwise

from nchange.files._roster_readers.calendar import is_calendar, labels_of, names_days
from nchange.files._roster_readers.codes import code_of, times_of
from nchange.files._roster_readers.grid import Grid
from nchange.files._tables.table import Cell, Row

# More columns under one heading are more likely the days of a week.
_MOST_COLUMNS = 4


def paired_days(header: list[Row], people: list[Row], names: int) -> Grid | None:
    """The grid, if each day has a start and an end. Columns that are unalike are refused."""
    found = [(row, days) for row in header if (days := _days(row, names, len(header) > 1))]
    if not found:
        return None
    heading, days = found[-1]
    size = days[1].column - days[0].column
    values = [
        {code_of(row.text(day.column + part)) for row in people for day in days} - {""}
        for part in range(size)
    ]
    if size == 2 and all(any(map(_is_clock, part)) for part in values):
        heading.table.require_width(people, days[-1].column + size)
        rows = [(row.cell(names), [_shift(row, day.column) for day in days]) for row in people]
        return Grid(heading.table, [days], rows, "people")
    if not set.intersection(*values):
        days[0].fail(f"each day has {size} columns; keep one for each day, with the shift in it")
    return None


def _days(row: Row, names: int, has_subheadings: bool) -> list[Cell]:
    """The first column of each day, headed `Mon In`, `In Mon`, or `Mon` over a row with `In`."""
    texts = row.texts[names + 1 :]
    spellings = [
        [text.replace("_", " ").rpartition(" ")[0] for text in texts],
        [text.replace("_", " ").partition(" ")[2] for text in texts],
    ]
    for spelling in [texts] * has_subheadings + spellings * (not is_calendar(texts)):
        runs = [
            Cell(row, next(run)[0], text)
            for text, run in groupby(enumerate(spelling, start=names + 1), lambda item: item[1])
            if text
        ]
        labels = labels_of([cell.text for cell in runs])
        days = [cell for cell, label in zip(runs, labels, strict=True) if label]
        steps = {b.column - a.column for a, b in pairwise(days)}
        if len(steps) == 1 and 1 < min(steps) <= _MOST_COLUMNS:
            texts = [day.text for day in days]
            return days if names_days(texts) or (min(steps) == 2 and is_calendar(texts)) else []
    return []


def _shift(row: Row, column: int) -> Cell:
    start, end = row.cell(column), row.cell(column + 1)
    if _is_clock(start.text) != _is_clock(end.text):
        start.fail("a shift needs both its start and its end")
    if _is_clock(start.text):
        return start._replace(text=f"{start.text}-{end.text}")
    return start if start.text else end


def _is_clock(text: str) -> bool:
    return (times := times_of(text)) is not None and "-" not in times
