"""Reading any file of tables. Its content tells its kind, whatever its suffix says."""

from collections.abc import Collection
from pathlib import Path

from nchange._errors import InputError
from nchange.files._output import PathLike
from nchange.files._tables.delimited import parse_csv
from nchange.files._tables.table import Table
from nchange.files._text import decode, read_bytes, require_encoding

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def read_tables(
    path: PathLike, expected: Collection[str] = (), encoding: str | None = None
) -> list[Table]:
    """A text file's table or a workbook's sheets. `expected` words settle how text is read."""
    require_encoding(encoding)
    data, name = read_bytes(path), str(path)
    if (sheets := parse_sheets(data, name)) is not None:
        return sheets
    table = parse_csv(decode(data, name, expected, encoding), name, expected)
    if not table.rows:
        table.fail("the table is empty")
    return [table]


def parse_sheets(data: bytes, name: str) -> list[Table] | None:
    """The sheets, if these are the bytes of a workbook."""
    if data.startswith(_OLD_OFFICE) or Path(name).suffix.lower() == ".ods":
        raise InputError(f"{name}: cannot read xls, ods or a file with a password; save it as xlsx")
    if not data.startswith(_ZIP):
        return None
    from nchange.files._tables.xlsx_reader import parse_xlsx

    return parse_xlsx(data, name)
