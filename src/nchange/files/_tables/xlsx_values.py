"""A workbook's numbers as text. Only a cell's style tells a date, a time or a duration."""

import contextlib
import datetime
import re
from typing import Any, Literal

from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.datetime import from_excel, from_ISO8601, to_excel

Kind = Literal["date", "time"]

# The built-in formats of East Asian and Thai editions, which a file names by number alone.
_REGIONAL_DATES = frozenset(
    {*range(27, 32), *range(34, 37), *range(50, 59), *range(71, 75), 77, 81}
)
_REGIONAL_TIMES = frozenset({32, 33, 75, 76, 78, 79, 80})
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[(?!h+\]|m+\]|s+\])[^\]]*\]|general|am/pm')
_SECONDS_IN_A_DAY = 86_400
# No duration is this many days long, and no roster's date is this early.
_FIRST_LIKELY_DATE = 3_000


def style_kinds(workbook: Any) -> dict[int, Kind]:
    """The styles, by number, that show a date or a time."""
    codes = BUILTIN_FORMATS | dict(enumerate(workbook._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    numbers = (style.numFmtId for style in workbook._cell_styles)
    kinds = (_kind(number, codes.get(number) or "") for number in numbers)
    return {style: kind for style, kind in enumerate(kinds) if kind}


def shown_number(value: float, kind: Kind | None, epoch: datetime.datetime) -> str:
    """A date as `2027-03-04`, a time or a duration as `07:30` or `72:00`, and 3.0 as `3`."""
    with contextlib.suppress(OverflowError, ValueError):
        if kind and abs(value) < (_FIRST_LIKELY_DATE if kind == "time" else 1):
            minutes, seconds = divmod(round(abs(value) * _SECONDS_IN_A_DAY), 60)
            clock = f"{'-' * (value < 0)}{minutes // 60:02}:{minutes % 60:02}"
            return f"{clock}:{seconds:02}" if seconds else clock
        if kind:
            return str(from_excel(value, epoch)).removesuffix(" 00:00:00")
    return f"{value:.15g}"  # The digits that a spreadsheet shows.


def shown_moment(text: str, kind: Kind | None, epoch: datetime.datetime) -> str:
    """The same for a value that is stored in ISO 8601, as Strict Open XML does."""
    try:
        moment: Any = from_ISO8601(text)
    except ValueError:
        return text
    default: Kind = "date" if isinstance(moment, datetime.date) else "time"
    return shown_number(to_excel(moment, epoch), kind or default, epoch)  # type: ignore[no-untyped-call]


def _kind(number: int, code: str) -> Kind | None:
    letters = set(_LITERAL.sub("", code.casefold().partition(";")[0]))
    if number in _REGIONAL_DATES or letters & set("dy"):
        return "date"
    if number in _REGIONAL_TIMES or letters & set("hs") or {"[", "m"} <= letters:
        return "time"
    return "date" if "m" in letters else None
