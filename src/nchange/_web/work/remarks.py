"""A reader's errors and notices, each with the cell that it is about."""

import contextlib
import threading
import warnings
from collections.abc import Iterator
from typing import NamedTuple

from nchange.files._notice import FileNotice
from nchange.files._tables.table import Cell, Row, Table

_LISTENING = threading.RLock()  # Python's filters for warnings are shared by all threads.


class Remark(NamedTuple):
    """`cause` is the message without its place. The place is as exact as the reader could tell."""

    message: str
    cause: str
    sheet: str | None = None
    row: int | None = None
    column: int | None = None

    @classmethod
    def of(cls, raised: Exception) -> "Remark":
        where, message = getattr(raised, "where", None), str(raised)
        cause = message.removeprefix(f"{where}: ")
        match where:
            case Cell(row=row, column=column):
                return cls(message, cause, row.table.name, row.number, column)
            case Row(table=table, number=number):
                return cls(message, cause, table.name, number)
            case Table(name=name):
                return cls(message, cause, name)
        return cls(message, cause)


@contextlib.contextmanager
def noticed() -> Iterator[list[Remark]]:
    """The notices that are given meanwhile, each once. The list is filled at the end."""
    notices: list[Remark] = []
    with _LISTENING, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", FileNotice)
        try:
            yield notices
        finally:
            given = (each.message for each in caught if isinstance(each.message, FileNotice))
            notices += dict.fromkeys(map(Remark.of, given))
