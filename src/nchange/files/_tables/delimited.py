"""CSV and its relatives."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from nchange._errors import InputError
from nchange.files._tables.table import Table, heading_key

# A table split by semicolons may hold a decimal comma in every cell, so commas weigh least.
_SEPARATOR_WEIGHTS = {"\t": 3.0, ";": 2.5, ",": 1.0}
_SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t ]*(?=\n)', re.IGNORECASE)
_NUMBERS_ONLY = re.compile(r"[\s0-9.+-]*")
_SAMPLE_LENGTH = 100_000

# A spreadsheet takes a cell for a formula if it starts so, and for text after an apostrophe.
_FORMULA = re.compile(r"'*[=+\-@]")


def parse_csv(text: str, name: str, expected: Collection[str] = ()) -> Table:
    """The table in the text of the file `name`. Words `expected` in it show the separator."""
    table = Table(name, Path(name).stem, from_text=True, ends_mid_line=not text.endswith("\n"))
    if declared := _SEPARATOR_LINE.match(text):
        separator, text = declared[1], "\n" * declared[0].count("\n") + text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE_LENGTH], expected)
    if separator == '"':
        table.fail("a quotation mark cannot be the separator")
    if separator == " ":
        separator, text = ",", re.sub(r"(?<=\S)[^\S\n]+(?=\S)", ",", text)
    # The strict reader finds unclosed quotes, but would also refuse a space after a closed one.
    text = re.sub(rf'" +(?={re.escape(separator)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            if cells:
                table.require_size(len(cells))
                table.add_row(line, list(map(_unguarded, cells)))
            line = reader.line_num + 1
    except csv.Error:
        cause = "a quotation mark is out of place or never closed, or a cell is far too long"
        raise InputError(f"{name}, line {line}: {cause}") from None
    return table


def render_csv(rows: Iterable[Iterable[object]], separator: str = ",") -> bytes:
    """CSV in UTF-8. Excel needs a byte-order mark to see that, unless it is all ASCII."""
    text = "".join(separator.join(map(_field, row)) + "\n" for row in rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")


def _separator(sample: str, expected: Collection[str]) -> str:
    unquoted = re.sub(r'"[^"]*"', "x", sample)
    unpadded = re.sub(r"\t?([,;])\t?", r"\1", unquoted)
    weights = {mark: weight * unpadded.count(mark) for mark, weight in _SEPARATOR_WEIGHTS.items()}
    if not any(weights.values()):
        return " " if _NUMBERS_ONLY.fullmatch(sample) else ","
    keys = set(map(heading_key, expected))

    def evidence(mark: str) -> tuple[int, float]:
        cells = set(re.split(f"[{mark}\n]", sample)) if keys and weights[mark] else ()
        return len(keys.intersection(map(heading_key, cells))), weights[mark]

    return max(weights, key=evidence)


def _field(value: object) -> str:
    text = "" if value is None else str(value)
    if _FORMULA.match(text):
        text = f"'{text}"
    # Semicolons are quoted too, or they could be taken for the separator.
    return '"{}"'.format(text.replace('"', '""')) if re.search('[,;"\t\r\n]', text) else text


def _unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
