"""Reading and writing an instance in whichever format its path calls for."""

import re
from collections.abc import Callable
from pathlib import Path

from nchange._errors import InputError
from nchange.files._instances.benchmark_reader import parse_benchmark
from nchange.files._instances.benchmark_writer import render_benchmark
from nchange.files._instances.copying import copied_tables
from nchange.files._instances.headings import LIST_SEPARATOR, SHARED_NAMES, SHIFTS, STAFF, Schema
from nchange.files._instances.sheets import schema_named
from nchange.files._instances.ward_reader import parse_records, parse_ward
from nchange.files._instances.ward_writer import Rows, ward_tables
from nchange.files._instances.workbook import render_tables
from nchange.files._output import PathLike, write_bytes, write_together
from nchange.files._tables.delimited import render_csv
from nchange.files._tables.reader import parse_sheets, read_tables
from nchange.files._tables.table import Table
from nchange.files._text import decode, read_bytes, require_encoding
from nchange.roster._instance import Instance
from nchange.roster._model.limits import MAX_STAFF

_TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
_HEADING = rb"(?:^|[,;|\t\r\n])\W{0,9}%b\W{0,9}?(?:$|[,;|\t\r\n])"


def read_instance(path: PathLike, *, encoding: str | None = None) -> Instance:
    """Read a workbook, a folder of CSV files, or a file in the benchmark's text format.

    Args:
        path: The file or folder.
        encoding: That of any text that is not Unicode, such as `cp1254`. By default it is guessed.

    Raises:
        InputError: If it is broken, ambiguous or past a limit. The message names line or cell.
    """
    content = _content(path, encoding)
    if isinstance(content, bytes):
        return _parse_text(content, path, encoding)
    return parse_ward(content, str(path))


def read_ward_tables(path: PathLike, encoding: str | None = None) -> list[Table] | None:
    """The tables of a workbook or a folder, as text. Any other file has none."""
    return None if isinstance(content := _content(path, encoding), bytes) else content


def write_instance(path: PathLike, instance: Instance) -> None:
    """Write a workbook (`.xlsx`), benchmark text (`.txt`), or a folder of CSV files (no suffix).

    Raises:
        InputError: If the format cannot hold the instance, or the place cannot be written.
    """
    _write(path, instance, lambda: ward_tables(instance))


def convert_ward(source: PathLike, target: PathLike, encoding: str | None = None) -> None:
    """Write a ward in another format. Between tables, its days stay as they were typed."""
    content = _content(source, encoding)
    if isinstance(content, bytes):
        write_instance(target, _parse_text(content, source, encoding))
    else:
        instance, records = parse_records(content, str(source))
        _write(target, instance, lambda: copied_tables(instance, records))


def _write(path: PathLike, instance: Instance, tables: Callable[[], dict[Schema, Rows]]) -> None:
    suffix = Path(path).suffix.lower()
    if not suffix or Path(path).is_dir():
        _write_folder(Path(path), tables())
    elif suffix == ".xlsx":
        write_bytes(path, render_tables(tables()))
    elif suffix == ".txt":
        write_bytes(path, render_benchmark(instance, str(path)))
    else:
        raise InputError(f"cannot write {path}: give it .xlsx, .txt, or no suffix for a folder")


def _parse_text(data: bytes, path: PathLike, encoding: str | None) -> Instance:
    text = decode(data, str(path), encoding=encoding)
    if Path(path).suffix.lower() in {".csv", ".tsv"} and "SECTION_" not in text:
        raise InputError(f"{path}: one table is not a ward; give its folder, or a workbook")
    return parse_benchmark(text, str(path))


def _content(path: PathLike, encoding: str | None) -> list[Table] | bytes:
    """The tables, or else the file's bytes, since a pipe can be read only once."""
    require_encoding(encoding)
    if Path(path).is_dir():
        return _folder_tables(Path(path), encoding)
    sheets = parse_sheets(data := read_bytes(path), str(path))
    return data if sheets is None else sheets


def _folder_tables(folder: Path, encoding: str | None) -> list[Table]:
    """The staff and shifts are read first, since their IDs settle the other files' code pages."""
    try:
        paths = sorted(p for p in folder.iterdir() if p.suffix.lower() in _TABLE_SUFFIXES)
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from None
    paths = [path for path in paths if not path.name.startswith((".", "~$"))]
    tables, ids = [], list[str]()
    for path in sorted(paths, key=lambda path: schema_named(path.stem) not in (STAFF, SHIFTS)):
        schema = schema_named(path.stem)
        if schema is None or (schema in SHARED_NAMES and not _may_hold(path, schema)):
            tables.append(Table(str(path), path.stem, from_text=True))
            continue
        for table in read_tables(path, [*schema.headings.values(), *ids], encoding):
            table.name = path.stem
            tables.append(table)
            if schema in (STAFF, SHIFTS):
                ids += _words(table)
    return tables


def _words(table: Table) -> set[str]:
    """The names, codes and groups of a table that could tell one code page from another."""
    texts = (text for row in table.rows[:MAX_STAFF] for text in row.texts if not text.isascii())
    return {word.strip() for text in texts for word in LIST_SEPARATOR.split(text)}


def _may_hold(path: Path, schema: Schema) -> bool:
    """A file of that name may be the planner's own prose, which need not parse as a table."""
    data = read_bytes(path).replace(b"\0", b"")
    heading = _HEADING % schema.headings[schema.required[0]].encode()
    return path.suffix.lower() == ".xlsx" or re.search(heading, data, re.IGNORECASE) is not None


def _write_folder(folder: Path, tables: dict[Schema, Rows]) -> None:
    """Every table is written, the empty ones too, so that none is left from an earlier ward."""
    files = {folder / s.file_name: render_csv(_narrowed(rows, s)) for s, rows in tables.items()}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}") from None
    write_together(files)


def _narrowed(rows: Rows, schema: Schema) -> Rows:
    """Without the recent columns that are empty, which a script that adds lines does not expect."""
    recent = {schema.headings[field] for field in schema.recent}
    columns = zip(*rows, strict=True)
    kept = (c for c in columns if c[0] not in recent or any(cell is not None for cell in c[1:]))
    return [list(row) for row in zip(*kept, strict=True)]
