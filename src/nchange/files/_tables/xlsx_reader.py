"""The sheets of a workbook.

openpyxl finds the parts and the styles. The cells are read here, since it
gives merged cells and uncalculated formulas as empty, which in a roster would be days off.
"""

import contextlib
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.stylesheet import apply_stylesheet
from openpyxl.utils.cell import column_index_from_string, range_boundaries
from openpyxl.xml.constants import REL_NS, SHARED_STRINGS, SHEET_MAIN_NS

from nchange._errors import InputError
from nchange.files._tables.table import MAX_CELLS, Row, Table
from nchange.files._tables.xlsx_values import shown_moment, shown_number, style_kinds

MAX_UNPACKED_BYTES = 30_000_000

_ROW, _MERGE, _STRING, _VALUE, _FORMULA, _INLINE, _TEXT, _RUN = (
    f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "mergeCell", "si", "v", "f", "is", "t", "r")
)
_STRICT_NAMESPACES = {
    b'"http://purl.oclc.org/ooxml/spreadsheetml/main': f'"{SHEET_MAIN_NS}'.encode(),
    b'"http://purl.oclc.org/ooxml/officeDocument/relationships': f'"{REL_NS}'.encode(),
}
# Excel writes a control character as _x000D_, and guards text that looks so with _x005F_.
_ESCAPE = re.compile(r"_x(00[01][0-9A-Fa-f]|005[Ff])_")


def parse_xlsx(data: bytes, name: str) -> list[Table]:
    """The sheets that are not empty."""
    with _reading(name):
        tables = [table for table in _Workbook(data, name).tables() if table.rows]
    if not tables:
        raise InputError(f"{name}: the workbook is empty")
    return tables


@contextlib.contextmanager
def _reading(name: str) -> Iterator[None]:
    """A damaged file shows as whatever zip, XML or type error the reading runs into."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"{name}: the file is damaged, cut short, or no xlsx workbook") from error


class _Archive(zipfile.ZipFile):
    """Strict Open XML differs from the usual kind, in all that is read here, by its namespaces."""

    def read(self, name: str | zipfile.ZipInfo, pwd: bytes | None = None) -> bytes:
        source = super().read(name, pwd)
        for strict, usual in _STRICT_NAMESPACES.items():
            source = source.replace(strict, usual)
        return source


class _Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.reader: Any = ExcelReader(io.BytesIO(data), read_only=True, keep_links=False)
        self.reader.archive = _Archive(io.BytesIO(data))
        self._require_small(sum(part.file_size for part in self.reader.archive.infolist()))
        self.unpacked = 0
        self.reader.read_manifest()
        self.reader.read_workbook()
        apply_stylesheet(self.reader.archive, self.reader.wb)
        self.kinds = style_kinds(self.reader.wb)
        manifest: Any = self.reader.package
        part = manifest.find(SHARED_STRINGS)
        elements = self._elements(part.PartName[1:]) if part is not None else ()
        self.strings = [_string(element) for element in elements if element.tag == _STRING]

    def tables(self) -> Iterator[Table]:
        for sheet, relation in self.reader.parser.find_sheets():
            table, number, merges = Table(f"{self.name}, sheet {sheet.name}", sheet.name), 0, []
            for element in self._elements(relation.target):
                if element.tag == _ROW:
                    number = int(element.get("r") or number + 1)
                    table.add_row(number, self._texts(element, table, number))
                    element.clear()
                elif element.tag == _MERGE:
                    merges.append(element.attrib["ref"])
            rows = {row.number: row for row in table.rows}
            for reference in merges:
                _merge(table, rows, reference)
            yield table

    def _elements(self, part: str) -> Iterator[Element]:
        """Sheets may share one part, so each is counted again as it is read."""
        source = self.reader.archive.read(part)
        self.unpacked += len(source)
        self._require_small(self.unpacked)
        if b"<!DOCTYPE" in source.replace(b"\0", b""):
            raise ValueError("entities can expand without limit")
        return (element for _, element in iterparse(io.BytesIO(source)))

    def _require_small(self, unpacked: int) -> None:
        if unpacked > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 10**6
            raise InputError(
                f"{self.name}: the workbook unpacks to more than the limit of {limit} MB"
            )

    def _texts(self, row: Element, table: Table, number: int) -> list[str]:
        texts, column = {}, -1
        for cell in row:
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            if cause := _why_unreadable(cell):
                table.unreadable[number, column] = cause
                texts[column] = "#?"
            elif text := self._text(cell):
                texts[column] = text
        return [texts.get(column, "") for column in range(max(texts, default=-1) + 1)]

    def _text(self, cell: Element) -> str:
        kind, value = cell.get("t", "n"), cell.findtext(_VALUE)
        if (inline := cell.find(_INLINE)) is not None:
            return _string(inline)
        if not value or kind == "str":
            return _unescaped(value or "")
        if kind == "s":
            return self.strings[int(value)]
        if kind == "b":
            return "TRUE" if int(value) else "FALSE"
        style, epoch = self.kinds.get(int(cell.get("s", 0))), self.reader.wb.epoch
        if kind == "d":
            return shown_moment(value, style, epoch)
        return shown_number(float(value), style, epoch)


def _string(element: Element) -> str:
    """Text may be in runs of different fonts."""
    parts = (element, *element.findall(_RUN))
    return _unescaped("".join(part.findtext(_TEXT, "") for part in parts))


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def _why_unreadable(cell: Element) -> str | None:
    if cell.get("t") == "e":
        return "the cell holds a spreadsheet error"
    value = cell.findtext(_VALUE)
    if cell.find(_FORMULA) is None or value or (value == "" and cell.get("t") == "str"):
        return None
    return "the formula has no stored result; open the file in a spreadsheet and save it"


def _merge(table: Table, rows: dict[int, Row], reference: str) -> None:
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    if top not in rows or not (text := rows[top].text(left - 1)):
        return
    if len(table.merged) + (right - left + 1) * (bottom - top + 1) > MAX_CELLS // 10:
        table.fail(f"too many cells are merged, at {reference}")
    for number in range(top, bottom + 1):
        for column in range(left - 1, right):
            if (number, column) in table.merged:
                table.fail(f"merged cells overlap, at {reference}")
            table.merged[number, column] = text
