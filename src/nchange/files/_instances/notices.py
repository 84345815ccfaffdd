"""Notices about a place in a ward's tables."""

from nchange.files._notice import notify
from nchange.files._tables.table import Cell, Table
from nchange.roster._model.faults import quoted


def notify_at(where: object, text: str) -> None:
    """Issue a notice that starts with its table, row or cell."""
    notify(f"{where}: {text}", where=where)


def leave_out_table(table: Table, why: str) -> None:
    """Own up to a sheet or a file that is not read."""
    part = f"the {'file' if table.from_text else 'sheet'} {quoted(table.name)}"
    notify(f"{table} is left out: {why}", left_out=part, where=table)


def leave_out(heading: Cell, advice: str) -> None:
    """Own up to a column that is not read."""
    column = f"the column {quoted(heading.text)}"
    notify(f"{heading}: {column} is left out{advice}", left_out=column, where=heading)
