"""A sheet with a column for each day, which keeps its names and days in view and prints well."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from openpyxl.worksheet.pagebreak import Break

from nchange.files._reports.colours import NAMED_DAY
from nchange.files._reports.entries import Day
from nchange.files._reports.view import View
from nchange.files._roster_readers.grid import ROSTER_SHEET
from nchange.files._tables.xlsx_writer import HEADING, TITLE, Book, Style, Styled

_WIDTH_OF_A_PAGE = 125  # In characters, at full size.
_SMALLEST_SCALE = 0.72  # Any less would shrink the print to under 7 points.


def add_day_sheet(
    book: Book,
    view: View,
    title: str,
    key: Styled,
    names: list[str],
    texts: Iterable[str | None],
    totals: tuple[str, ...],
) -> Any:
    """Filled as far as its headings, with columns that fit the `names` and the `texts` to come."""
    name_width = max(10, 2 + max(map(len, names), default=0))
    day_width = max(4.6, 1.5 + max(len(text or "") for text in [*texts, ""]))
    widths = [name_width, *[day_width] * len(view.days), *[8.5] * len(totals)]
    sheet = book.add_sheet(title, widths, freeze="B5")
    sheet.sheet_view.showGridLines = False
    sheet.sheet_format.defaultRowHeight, sheet.sheet_format.customHeight = 18, True
    pages = _paginate(sheet, view, day_width, beside=sum(widths) - day_width * len(view.days))
    book.append(sheet, [Styled(f"{title}, {view.span(view.days)}", TITLE)])
    book.append(sheet, [key])
    blank = Styled(None, HEADING)
    weekdays = (Styled(day.weekday, _heading(day), "\n".join(day.names)) for day in view.days)
    book.append(sheet, [blank, *weekdays, *[blank] * len(totals)])
    dates = (
        _date(view, day, with_month=day is days[0] or day.figure == "1")
        for days in pages
        for day in days
    )
    corner = Styled(view.name_heading if title == ROSTER_SHEET else "Shift", HEADING)
    centred = replace(HEADING, align="center")
    book.append(sheet, [corner, *dates, *(Styled(total, centred) for total in totals)])
    return sheet


def _paginate(sheet: Any, view: View, day_width: float, beside: float) -> list[list[Day]]:
    """Print whole weeks to a page, as many as stay legible, with the names and days on each."""
    pages = view.blocks(int((_WIDTH_OF_A_PAGE / _SMALLEST_SCALE - beside) / day_width))
    sheet.print_title_rows, sheet.print_title_cols = "3:4", "A:A"
    if len(pages) > 1:
        sheet.sheet_properties.pageSetUpPr.fitToPage = False  # It would overrule the breaks.
        scale = _WIDTH_OF_A_PAGE / (beside + day_width * len(pages[0]))
        sheet.page_setup.scale = max(10, min(100, int(100 * scale)))
        for days in pages[1:]:
            sheet.col_breaks.append(Break(id=days[0].number + 1))
    return pages


def _heading(day: Day) -> Style:
    fill = NAMED_DAY if day.names else "64748B" if day.weekend else HEADING.fill
    return replace(HEADING, fill=fill, align="center", wrap=False, shrink=True)


def _date(view: View, day: Day, *, with_month: bool) -> Styled:
    if date := view.instance.date(day.number):
        return Styled(date, replace(_heading(day), number_format="d mmm" if with_month else "d"))
    return Styled(day.number, _heading(day))
