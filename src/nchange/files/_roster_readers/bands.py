"""A band of weeks or months, with one heading over several days."""

import datetime
from itertools import groupby

from nchange.files._roster_readers.calendar import is_calendar, labels_of
from nchange.files._tables.table import Cell, Row


def without_bands(header: list[Row], left: int) -> list[Row]:
    """The rows of a header that have a heading for each day. A band may repeat its own."""
    lines = [row.texts[left + 1 :] for row in header]
    counts = [sum(1 for label, _ in groupby(labels_of(texts)) if label) for texts in lines]
    return [
        row
        for row, texts, count in zip(header, lines, counts, strict=True)
        if is_calendar(texts) and 2 * count > max(counts)
    ]


def dates_from_bands(header: list[Row], calendars: list[list[Cell]]) -> list[list[Cell]]:
    """A line of dates, if the days are bare weekdays and a band gives the date of each week."""
    if len(calendars) != 1:
        return []
    days = calendars[0]
    labels = labels_of([cell.text for cell in days])
    weekdays = [min(label.weekdays) for label in labels if label and len(label.weekdays) == 1]
    if len(weekdays) < len(days) or any(label and label.number for label in labels):
        return []
    for band in (row for row in header if row is not days[0].row):
        line: list[Cell] = []
        date = None
        starts = labels_of([band.text(cell.column) for cell in days])
        for cell, weekday, start in zip(days, weekdays, starts, strict=True):
            if start:
                dates = [reading.in_year() for reading in start.dates if reading.year]
                dates = [each for each in dates if each.weekday() == weekday]
                date = dates[0] if len(dates) == 1 and dates[0].year < datetime.MAXYEAR else None
            elif date:
                date += datetime.timedelta((weekday - date.weekday()) % 7)
            if not date:
                break
            line.append(Cell(band, cell.column, str(date)))
        else:
            return [line]
    return []
