"""The roster as a workbook. Its first sheet can be edited and read back."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from typing import Any

from openpyxl.chart import LineChart, Reference

from nchange.files._reports import listings
from nchange.files._reports.colours import ALARM_FILL, LEAVE, OUT_OF_POST, WEEKEND
from nchange.files._reports.cover_lines import Level
from nchange.files._reports.day_sheet import add_day_sheet
from nchange.files._reports.entries import Day, Entry
from nchange.files._reports.listings import Figure, Listing
from nchange.files._reports.tradeoff import tradeoff_table
from nchange.files._reports.view import View
from nchange.files._roster_readers import words
from nchange.files._roster_readers.grid import ROSTER_SHEET
from nchange.files._tables.xlsx_writer import NOTE, PLAIN, Book, Style, Styled
from nchange.roster._judge.check import counted

_ALARM, _MOVED = "B42318", "1E2A8A"
_NAME = Style(bold=True, align="left")
_CENTRED = Style(align="center")
_WARNING = Style(bold=True, colour=_ALARM, fill=ALARM_FILL, align="center", shrink=True)


def render_workbook(view: View) -> bytes:
    """Sheets for the roster, its cover, its people and its requests, and whatever else it has."""
    book = Book()
    _add_roster(book, view)
    _add_cover(book, view)
    _add_listing(book, listings.people(view), freeze="B2")
    _add_listing(book, listings.unmet_requests(view))
    for listing in (
        listings.broken_rules(view),
        listings.already_broken(view),
        listings.moved(view),
        listings.penalty_by_rule(view),
        listings.penalty_by_person(view),
        listings.holidays(view),
        listings.labels(view),
        Listing("Notices", ["Notice"], [[notice] for notice in view.notices]),
    ):
        if listing:
            _add_listing(book, listing)
    if view.tradeoff:
        _add_tradeoff(book, view)
    return book.to_bytes()


def _add_roster(book: Book, view: View) -> None:
    """Under the people is the cover that is missed, on rows that reading passes over."""
    missed = [line for line in view.cover if any(level and level.is_fault for level in line.levels)]
    labels = [words.MISSED_COVER + line.label for line in missed]
    names = [*labels, *(person.name for person in view.people)]
    is_free = words.LEAVE not in map(str.casefold, view.colours)
    leave = words.LEAVE if is_free and view.has("leave") else None
    texts = {entry.cell for person in view.people for entry in person.entries}
    sheet = add_day_sheet(
        book, view, ROSTER_SHEET, _key(view, leave), names, texts, ("Changes", "Limit")
    )
    for person in view.people:
        style = _flagged(_NAME) if person.broken else _NAME
        name = Styled(person.name, style, "\n".join(person.broken))
        cells = (_entry(view, *pair, leave) for pair in zip(person.entries, view.days, strict=True))
        count = Styled(person.changes, _WARNING if person.over_limit else _CENTRED)
        book.append(sheet, [name, *cells, count, Styled(person.limit, _CENTRED)])
    if missed:
        book.append(sheet, [])
    for label, line in zip(labels, missed, strict=True):
        short = (each if each and each.is_fault else None for each in line.levels)
        book.append(sheet, [Styled(label, _NAME), *map(_level, short, view.days)])


def _key(view: View, leave: str | None) -> Styled:
    broken = len(view.report.broken + view.report.already_broken)
    faults = [f"{counted(broken, 'broken rule')}, framed in red."] * bool(broken)
    faults += [f"{counted(view.unfilled, 'unfilled shift')}, marked ▼."] * bool(view.unfilled)
    faults += ["See the Notices sheet."] * bool(view.notices)
    moved = [f"{counted(len(view.moved), 'cell')} moved, framed in blue."] if view.moved else []
    rest = (
        f"Penalty {view.report.penalty}. A bar marks a change: {view.change_meaning}. "
        "After editing, run nchange check for new figures."
    )
    style = replace(NOTE, colour=_ALARM, size=9) if faults else NOTE
    notes = [
        view.repetition,
        words.LEAVE_NOTE if leave else "",
        "Dark cells are days out of post." if view.has("out_of_post") else "",
        "Brown headings are holidays or labelled days." if view.has_named_days else "",
    ]
    return Styled(" ".join([*faults, *moved, *filter(None, notes), rest]), style)


def _add_cover(book: Book, view: View) -> None:
    key = Styled("Working/asked for: ▼ too few, ▲ too many; framed if past Min or Max.", NOTE)
    texts = {str(level).lstrip("▲▼") for line in view.cover for level in line.levels if level}
    sheet = add_day_sheet(book, view, "Cover", key, [line.label for line in view.cover], texts, ())
    for line in view.cover:
        name = Styled(line.label, replace(_NAME, fill=view.colours.get(line.shift or "")))
        book.append(sheet, [name, *map(_level, line.levels, view.days)])


def _entry(view: View, entry: Entry, day: Day, leave: str | None) -> Styled:
    rest = LEAVE if entry.leave else WEEKEND if day.weekend else None
    rest = OUT_OF_POST if entry.out_of_post else rest
    fill = view.colours[entry.shift] if entry.shift else rest
    style = _entry_style(fill, entry.change, bool(entry.moved), bool(entry.broken))
    return Styled(leave if entry.leave else entry.cell, style, "\n".join(entry.remarks))


@cache
def _entry_style(fill: str | None, change: bool, moved: bool, broken: bool) -> Style:
    """The text format keeps a code such as 7-3 from becoming a date when it is typed in."""
    style = Style(
        bold=change, bar=change, fill=fill, align="center", shrink=True, number_format="@"
    )
    style = replace(style, frame=_MOVED, underline=True) if moved else style
    return _flagged(style) if broken else style


def _flagged(style: Style) -> Style:
    return replace(style, bold=True, colour=_ALARM, fill=ALARM_FILL, frame=_ALARM)


def _level(level: Level | None, day: Day) -> Styled:
    style = Style(fill=WEEKEND if day.weekend else None, align="center", shrink=True)
    if level is None:
        return Styled(None, style)
    style = _WARNING if level.surplus < 0 else replace(style, bold=level.surplus > 0)
    return Styled(str(level), _flagged(style) if level.broken else style)


def _add_listing(book: Book, listing: Listing, freeze: str = "A2") -> None:
    """A figure stays a number that can be summed and sorted, with its limits in the next column."""
    limited = {
        column
        for row in listing.rows
        for column, value in enumerate(row)
        if isinstance(value, Figure) and value.limits
    }

    def cells(row: Iterable[object]) -> Iterator[object]:
        for column, value in enumerate(row):
            if isinstance(value, Figure):
                yield Styled(value.amount, replace(_WARNING, align="left") if value.mark else PLAIN)
            else:
                yield value
            if column in limited:
                limits = value.limits if isinstance(value, Figure) else f"{value} limit"
                yield limits or None

    rows = [list(cells(row)) for row in (listing.headings, *listing.rows)]
    book.add_table(listing.title, rows, freeze=freeze, snug=True)


def _add_tradeoff(book: Book, view: View) -> None:
    rows = tradeoff_table(view.tradeoff)
    sheet = book.add_table("Trade-off", rows)
    chart: Any = LineChart()
    chart.add_data(Reference(sheet, 2, 1, 2, len(rows)), titles_from_data=True)
    chart.set_categories(Reference(sheet, 1, 2, 1, len(rows)))
    chart.legend, chart.varyColors = None, False
    for axis, title in ((chart.x_axis, "Most changes for each person"), (chart.y_axis, "Penalty")):
        axis.title, axis.delete = title, False
    chart.series[0].smooth = False
    chart.series[0].marker.symbol = "circle"
    sheet.add_chart(chart, f"A{len(rows) + 2}")
