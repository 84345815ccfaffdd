"""A length of time that has two columns to choose from: one of hours, and one of minutes."""

from collections.abc import Callable

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.headings import Schema
from nchange.files._instances.hours import read_hours, read_minutes
from nchange.files._instances.notices import notify_at
from nchange.files._instances.records import Record
from nchange.files._tables.numbers import is_number, to_decimal
from nchange.files._tables.table import Cell


def read_length(
    builder: InstanceBuilder,
    address: tuple[str, int, str],
    record: Record,
    schema: Schema,
    read: Callable[[Cell], int] = read_hours,
) -> dict[str, int]:
    """The field that the address ends with, if either of its columns gives it."""
    field = address[-1]
    twin = field.replace("minutes", "hours")
    minutes, hours = record[field], record[twin]
    if not hours.text:
        return {field: read_minutes(minutes)} if minutes.text else {}
    builder.places[address], length = hours, read(hours)
    if minutes.text and read_minutes(minutes) != length:
        hours.fail(f"{schema.headings[twin]} and {schema.headings[field]} differ; keep just one")
    return {field: length}


def plain_minutes(cell: Cell) -> int:
    """The number in a cell of minutes, or 0 for a blank or a duration such as `7:30`."""
    return int(to_decimal(cell.text)) if is_number(cell.text) else 0


def doubt_minutes(cell: Cell | None, heading: str) -> None:
    """Issue a notice for a cell of minutes that looks like hours, if there is one."""
    if cell:
        cause = f"{cell.text} is read as minutes, but looks like hours"
        notify_at(cell, f"{cause}. If so, head the column {heading}")
