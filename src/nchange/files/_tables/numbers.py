"""Numbers as people write them. `1,234` is a thousand in one country and about one in the next."""

import re
from decimal import Decimal

from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted

_NUMBER = re.compile(r"[+−-]?([0-9]{1,30}([.,][0-9]{1,30})?|\.[0-9]{1,30})([eE][+-][0-9]{1,3})?")
_MAY_BE_GROUPED = re.compile(r"[+−-]?[1-9][0-9]{0,2}[.,][0-9]{3}")


def is_number(text: str) -> bool:
    """Whether the text is a number, with a decimal point or a decimal comma."""
    return _NUMBER.fullmatch(text) is not None


def to_decimal(text: str) -> Decimal:
    """The value of a text that `is_number`, with a comma taken as a decimal one."""
    return Decimal(text.replace(",", ".").replace("−", "-"))


def may_be_grouped(text: str) -> bool:
    """Whether the point or comma could as well be a thousands separator."""
    return _MAY_BE_GROUPED.fullmatch(text) is not None


def read_whole_number(cell: Cell) -> int:
    """The whole number in a cell."""
    if may_be_grouped(cell.text):
        cell.fail(f"{quoted(cell.text)} may be thousands or a fraction; write plain digits")
    if not is_number(cell.text) or (value := to_decimal(cell.text)) != int(value):
        cell.fail(f"expected a whole number, not {quoted(cell.text) if cell.text else 'a blank'}")
    return int(value)
