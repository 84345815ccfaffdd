"""A planner's own file with some cells changed. Each result is read back before it is trusted."""

from collections.abc import Mapping
from pathlib import Path

from nchange._errors import InputError
from nchange._web.work.sheet import Sheet
from nchange.files._tables.delimited import render_csv
from nchange.files._tables.reader import parse_sheets
from nchange.files._tables.xlsx_editor import edit_workbook

_SEPARATORS = ",;\t"


def patched_workbook(data: bytes, path: Path, sheets: Mapping[str, Sheet]) -> bytes:
    """The workbook with the text of these sheets, under these names.

    Raises:
        InputError: If a formula or a merged range is in the way.
    """
    old = _sheets(data, path)
    edits = {name: old.get(name, Sheet("", "")).edits_to(new) for name, new in sheets.items()}
    for numbers in (True, False):
        result = edit_workbook(
            data, {n: cells for n, cells in edits.items() if cells}, numbers=numbers
        )
        read = _sheets(result, path)
        if all(
            _shown(read.get(name, Sheet("", ""))) == _shown(new) for name, new in sheets.items()
        ):
            return result
    raise InputError("a cell would not read back as it was typed")


def rewritten_text(data: bytes, sheet: Sheet) -> bytes:
    """The table as CSV, with the separator and the line ends that the old file had."""
    separator = max(_SEPARATORS, key=lambda mark: _lines_with(mark, data))
    rows = ((*texts, *[""] * (sheet.width - len(texts))) for texts in sheet.rows.values())
    text = render_csv(rows, separator)
    return text.replace(b"\n", b"\r\n") if b"\r" in data else text


def _lines_with(mark: str, data: bytes) -> int:
    """The headings have the separator too, where a decimal comma or a list is only in the rows."""
    return sum(mark.encode() in line for line in data.splitlines())


def _sheets(data: bytes, path: Path) -> dict[str, Sheet]:
    return {table.name: Sheet.of(table, "") for table in parse_sheets(data, path.name) or ()}


def _shown(sheet: Sheet) -> dict[tuple[int, int], str]:
    return {**sheet.cells(), **sheet.merged}
