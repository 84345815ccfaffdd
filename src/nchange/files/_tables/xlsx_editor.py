"""Setting cells in a workbook, and leaving all else in it as it is.

openpyxl would drop charts, pictures and the stored results of formulas. So a sheet's XML is edited
directly, with minidom, which unlike ElementTree keeps the prefixes that Excel relies on.
"""

import io
import itertools
import posixpath
import re
from collections.abc import Mapping
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from defusedxml.minidom import parseString
from openpyxl.utils.cell import column_index_from_string
from openpyxl.xml.constants import ARC_CONTENT_TYPES, ARC_ROOT_RELS, SHEET_MAIN_NS, WORKSHEET_TYPE

from nchange._errors import InputError
from nchange.files._tables.table import column_letters

Edits = Mapping[tuple[int, int], str]
"""The new text for each row number, from 1, and column, from 0."""

PLAIN_NUMBER = re.compile(r"(0|[1-9][0-9]{0,8})(\.[0-9]{0,5}[1-9])?")
"""What reads back as typed, if it is stored as a number."""


def edit_workbook(data: bytes, edits: Mapping[str, Edits], *, numbers: bool = True) -> bytes:
    """The workbook, which must have been read once already, with cells set in the named sheets.

    A sheet that it lacks is added. Without `numbers` everything is stored as text, which no format
    can turn into a date.

    Raises:
        InputError: If one of the cells holds a formula.
    """
    package = _Package(data)
    for name, cells in edits.items():
        sheet = package.xml(package.sheet_part(name) or package.add_sheet(name))
        _edit_sheet(sheet, cells, numbers)
    for calculation in _all(package.xml(package.workbook), "calcPr"):
        calculation.setAttribute("fullCalcOnLoad", "1")  # Formulas may read the cells.
    return package.to_bytes()


class _Package:
    """The parts of the file. Only those that are parsed are written anew."""

    def __init__(self, data: bytes) -> None:
        with ZipFile(io.BytesIO(data)) as archive:
            self._parts = {name: archive.read(name) for name in archive.namelist()}
        self._parsed: dict[str, Any] = {}
        links = _all(self.xml(ARC_ROOT_RELS), "Relationship")
        main = next(link for link in links if link.getAttribute("Type").endswith("/officeDocument"))
        self.workbook: str = main.getAttribute("Target").lstrip("/")
        self._folder, name = posixpath.split(self.workbook)
        self._links = self.xml(posixpath.join(self._folder, "_rels", f"{name}.rels"))
        self._sheets = _all(self.xml(self.workbook), "sheet")

    def xml(self, part: str) -> Any:
        if part not in self._parsed:
            self._parsed[part] = parseString(self._parts[part])
        return self._parsed[part].documentElement

    def sheet_part(self, name: str) -> str | None:
        sheet = next((each for each in self._sheets if each.getAttribute("name") == name), None)
        target = sheet and self._link_of(sheet).getAttribute("Target")
        return target and posixpath.normpath(posixpath.join("/", self._folder, target))[1:]

    def add_sheet(self, name: str) -> str:
        last = self._sheets[-1]
        first_free = 1 + max(int(sheet.getAttribute("sheetId")) for sheet in self._sheets)
        parts = (f"xl/worksheets/sheet{number}.xml" for number in itertools.count(first_free))
        part, link_id = next(p for p in parts if p not in self._parts), f"added{first_free}"
        self._parts[part] = f'<worksheet xmlns="{SHEET_MAIN_NS}"><sheetData/></worksheet>'.encode()
        reference = _reference(last)
        kind = f"{reference.namespaceURI}/worksheet"
        _add(self._links, "Relationship", Id=link_id, Type=kind, Target=f"/{part}")
        _add(
            self.xml(ARC_CONTENT_TYPES), "Override", PartName=f"/{part}", ContentType=WORKSHEET_TYPE
        )
        sheet = _add(last.parentNode, "sheet", name=name, sheetId=str(first_free))
        sheet.setAttribute(f"xmlns:{reference.prefix}", reference.namespaceURI)
        sheet.setAttributeNS(reference.namespaceURI, reference.name, link_id)
        self._sheets.append(sheet)
        return part

    def to_bytes(self) -> bytes:
        buffer = io.BytesIO()
        with ZipFile(buffer, "w", ZIP_DEFLATED) as archive:
            for name, data in self._parts.items():
                parsed = self._parsed.get(name)
                archive.writestr(name, parsed.toxml("UTF-8") if parsed else data)
        return buffer.getvalue()

    def _link_of(self, sheet: Any) -> Any:
        links = _all(self._links, "Relationship")
        return next(link for link in links if link.getAttribute("Id") == _reference(sheet).value)


def _edit_sheet(sheet: Any, edits: Edits, numbers: bool) -> None:
    (grid,) = _all(sheet, "sheetData")
    for stale in _all(sheet, "dimension"):
        sheet.removeChild(stale)
    rows, number = {}, 0
    for row in _all(grid, "row"):
        number = int(row.getAttribute("r") or number + 1)
        row.setAttribute("r", str(number))
        rows[number] = row
    last = number
    for number, places in itertools.groupby(sorted(edits), lambda place: place[0]):
        if number not in rows:
            later = min((each for each in rows if each > number), default=0) if number < last else 0
            rows[number] = _add(grid, "row", rows.get(later), r=str(number))
        _edit_row(rows[number], number, {at: edits[number, at] for _, at in places}, numbers)


def _edit_row(row: Any, number: int, texts: Mapping[int, str], numbers: bool) -> None:
    if row.hasAttribute("spans"):
        row.removeAttribute("spans")
    cells, column = {}, -1
    for cell in _all(row, "c"):
        letters = cell.getAttribute("r").rstrip("0123456789")
        column = column_index_from_string(letters) - 1 if letters else column + 1
        cell.setAttribute("r", f"{column_letters(column)}{number}")
        cells[column] = cell
    for column, text in texts.items():
        if column not in cells:
            later = min((each for each in cells if each > column), default=-1)
            cells[column] = _add(row, "c", cells.get(later), r=f"{column_letters(column)}{number}")
        _set(cells[column], text, numbers)


def _set(cell: Any, text: str, numbers: bool) -> None:
    """The cell keeps its style. Text is stored as such, and so is never a formula."""
    if _all(cell, "f"):
        raise InputError(f"the cell {cell.getAttribute('r')} holds a formula")
    for child in list(cell.childNodes):
        cell.removeChild(child)
    is_text = text and not (numbers and PLAIN_NUMBER.fullmatch(text))
    cell.setAttribute("t", "inlineStr" if is_text else "n")
    if text:
        holder = _add(_add(cell, "is"), "t") if is_text else _add(cell, "v")
        holder.appendChild(cell.ownerDocument.createTextNode(text))


def _all(element: Any, tag: str) -> list[Any]:
    return list(element.getElementsByTagNameNS("*", tag))


def _add(parent: Any, tag: str, before: Any = None, /, **attributes: str) -> Any:
    """A new element in its parent's namespace, by default the last."""
    name = f"{parent.prefix}:{tag}" if parent.prefix else tag
    element = parent.ownerDocument.createElementNS(parent.namespaceURI, name)
    for attribute, value in attributes.items():
        element.setAttribute(attribute, value)
    return parent.insertBefore(element, before)


def _reference(sheet: Any) -> Any:
    """The attribute `r:id`, whatever its prefix and namespace are."""
    return next(each for each in sheet.attributes.values() if each.localName == "id")
