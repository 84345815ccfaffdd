"""Building a workbook in which text is never a formula."""

import contextlib
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.writer.excel import ExcelWriter

from nchange.files._tables.table import column_letters


@dataclass(frozen=True)
class Style:
    """How a cell looks. Colours are six hex digits. A `bar` is on the left; a `frame` all round."""

    bold: bool = False
    size: int = 10
    colour: str = "1F2937"
    fill: str | None = None
    align: str | None = None
    wrap: bool = False
    shrink: bool = False
    ruled: bool = True
    bar: bool = False
    frame: str | None = None
    underline: bool = False
    number_format: str = "General"


@dataclass(frozen=True)
class Styled:
    """A value with a style of its own, and a remark that shows when it is pointed at."""

    value: object
    style: Style
    remark: str = ""


PLAIN = Style(align="left")
HEADING = Style(bold=True, colour="FFFFFF", fill="334155", align="left", wrap=True)
TITLE = Style(bold=True, size=14, ruled=False)
NOTE = Style(colour="64748B", ruled=False)
_DATE = Style(align="left", number_format="ddd yyyy-mm-dd")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_WIDEST = 110
_SPARE_ROWS = 500  # A drop-down list reaches this far below a table, for the rows to be added.
_LONGEST_LIST = 255  # Excel will not open a file with more characters in a list.


class Book:
    """A workbook, written a sheet at a time."""

    def __init__(self) -> None:
        self._workbook = Workbook(write_only=True)
        self._styles: dict[Style, Any] = {}

    def add_sheet(self, title: str, widths: Sequence[float], freeze: str | None = "A2") -> Any:
        """A sheet that prints across one landscape page."""
        sheet = self._workbook.create_sheet(title)
        for column, width in enumerate(widths):
            sheet.column_dimensions[column_letters(column)].width = width
        sheet.freeze_panes = freeze
        sheet.page_setup.orientation = "landscape"
        sheet.page_setup.fitToHeight = 0
        sheet.page_margins.left = sheet.page_margins.right = 0.4
        sheet.page_margins.top = sheet.page_margins.bottom = 0.5
        sheet.sheet_properties.pageSetUpPr.fitToPage = True
        return sheet

    def add_table(
        self,
        title: str,
        rows: Sequence[Sequence[object]],
        choices: Mapping[str, Sequence[str]] | None = None,
        *,
        freeze: str = "A2",
        snug: bool = False,
    ) -> Any:
        """A sheet with headings in its first row, and columns as wide as their content.

        `choices` gives drop-down lists, by heading. Other words may still be typed in. Unless it
        is `snug`, there is room to type longer values.
        """
        lists = [(choices or {}).get(str(heading), ()) for heading in rows[0]]
        widths = [
            _width(heading, [*values, *words], snug)
            for (heading, *values), words in zip(zip(*rows, strict=True), lists, strict=True)
        ]
        sheet = self.add_sheet(title, widths, freeze)
        sheet.print_title_rows = "1:1"
        for column, words in enumerate(lists):
            if words:
                sheet.data_validations.append(_drop_down(column, len(rows) + _SPARE_ROWS, words))
        sheet.row_dimensions[1].height = 30
        self.append(sheet, (Styled(heading, HEADING) for heading in rows[0]))
        for row in rows[1:]:
            self.append(sheet, row)
        return sheet

    def append(self, sheet: Any, values: Iterable[object]) -> None:
        """Add a row of plain or `Styled` values."""
        with self._tidied_on_failure():
            sheet.append([self._cell(sheet, value) for value in values])

    def to_bytes(self) -> bytes:
        """The finished file."""
        buffer = io.BytesIO()
        with self._tidied_on_failure(), ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
            ExcelWriter(self._workbook, archive).write_data()
        return buffer.getvalue()

    @contextlib.contextmanager
    def _tidied_on_failure(self) -> Iterator[None]:
        """Each sheet streams to a temporary file. Left open, it would fail again, and noisily."""
        try:
            yield
        except OSError:
            sheets: list[Any] = self._workbook.worksheets
            for sheet in sheets:
                for stream in filter(None, (sheet._rows, sheet._writer)):
                    with contextlib.suppress(Exception):
                        stream.close()
            raise

    def _cell(self, sheet: Any, value: Any) -> Any:
        if not isinstance(value, Styled):
            value = Styled(value, _DATE if isinstance(value, datetime.date) else PLAIN)
        value, style, remark = value.value, value.style, value.remark
        if isinstance(value, str):  # A notice may quote a file's name, which can hold anything.
            value = _NOT_IN_XML.sub("\N{REPLACEMENT CHARACTER}", value)
        cell: Any = WriteOnlyCell(sheet, value)
        if remark:
            cell.comment = Comment(remark, "nchange", height=110, width=320)
        # Registering a style costs far more than writing a cell, so each is registered once.
        if style not in self._styles:
            self._styles[style] = _apply(style, cell)._style
        cell._style = copy(self._styles[style])
        if isinstance(value, str):
            cell.data_type = "s"
            if value.startswith(("=", "+", "-", "@", "'")):
                cell.quotePrefix = True  # It stays text when the cell is edited, too.
        return cell


def _width(heading: object, values: Iterable[object], snug: bool) -> int:
    """A heading wraps, so only its longest word must fit."""
    texts = [str(value.value if isinstance(value, Styled) else value) for value in values]
    longest = max(map(len, texts), default=0)
    if snug:
        return min(_WIDEST, 2 + max(longest, *map(len, str(heading).split()), 0))
    return min(_WIDEST, 6 + max(7, longest))


def _drop_down(column: int, last_row: int, words: Sequence[str]) -> DataValidation:
    listed, letters = ",".join(words), column_letters(column)
    assert len(listed) <= _LONGEST_LIST and listed.count(",") == len(words) - 1
    cells = f"{letters}2:{letters}{last_row}"
    return DataValidation(type="list", formula1=f'"{listed}"', allow_blank=True, sqref=cells)


def _apply(style: Style, cell: Any) -> Any:
    cell.font = Font(
        name="Arial",
        size=style.size,
        bold=style.bold,
        color=style.colour,
        u="single" if style.underline else None,
    )
    cell.alignment = Alignment(
        horizontal=style.align, vertical="center", wrap_text=style.wrap, shrink_to_fit=style.shrink
    )
    cell.number_format = style.number_format
    if style.fill:
        cell.fill = PatternFill("solid", fgColor=style.fill)
    if style.ruled:
        rule, bar = Side("hair", color="CBD5E1"), Side("thick", color="111827")
        frame = Side("medium", color=style.frame) if style.frame else None
        edge = frame or rule
        cell.border = Border(left=bar if style.bar else edge, right=frame, top=edge, bottom=edge)
    return cell
