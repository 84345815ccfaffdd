"""Reading the Staff table, whose names and groups the other tables refer to."""

from collections.abc import Sequence
from functools import partial

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.dates import Dates, period_of
from nchange.files._instances.headings import STAFF, STAFF_COUNTS
from nchange.files._instances.lengths import doubt_minutes, plain_minutes, read_length
from nchange.files._instances.likeness import FirstSpellings
from nchange.files._instances.lists import split
from nchange.files._instances.records import Records
from nchange.files._tables.dates import MONTHS, readings_of, words_and_numbers
from nchange.files._tables.names import Names
from nchange.files._tables.numbers import is_number, read_whole_number, to_decimal
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import nearest, quoted
from nchange.roster._model.limits import MAX_STAFF

_POST = ("first_day", "last_day")
# Nobody's contract averages more, so a greater limit in minutes is not hours in the wrong column.
_MOST_HOURS_A_DAY = 12


def read_staff(builder: InstanceBuilder, records: Records, codes: Names, dates: Dates) -> None:
    """Add the people. A group is spelt throughout as it was first."""
    builder.places["staff",] = records.table
    limited, spellings = _limited_shifts(records.shift_headings, codes), FirstSpellings("group")
    read_day = partial(_day_in_post, builder, dates)
    for field in _POST:
        records.leave_out_remarks(field, read_day, _is_like_a_date)
    for index, record in enumerate(records[: MAX_STAFF + 1]):
        at = ("staff", index)
        cells = {shift: record.row.cell(column) for shift, column in limited.items()}
        builder.places.update({(*at, "max_shifts", shift): cell for shift, cell in cells.items()})
        words = [item for field in ("groups", "skills") for item in split(record[field])]
        builder.add(
            "staff",
            record,
            id=record["id"].text,
            groups=set(map(spellings.read, words)),
            fte=_fte(record["fte"]),
            in_hours=bool(record["min_hours"].text or record["max_hours"].text),
            max_shifts={s: read_whole_number(cell) for s, cell in cells.items() if cell.text},
            **{field: read_day(record[field]) for field in _POST if record[field].text},
            **record.numbers(*STAFF_COUNTS),
            **read_length(builder, (*at, "min_minutes"), record, STAFF),
            **read_length(builder, (*at, "max_minutes"), record, STAFF),
        )
    for end in ("min", "max"):
        cells_of_end = [record[f"{end}_minutes"] for record in records]
        doubt_minutes(_like_hours(builder, cells_of_end), STAFF.headings[f"{end}_hours"])


def _limited_shifts(shift_headings: list[Cell], codes: Names) -> dict[str, int]:
    columns: dict[str, int] = {}
    for cell in shift_headings:
        if columns.setdefault(codes.read(cell), cell.column) != cell.column:
            cell.fail(f"a second column for the shift {quoted(cell.text)}")
    return columns


def _day_in_post(builder: InstanceBuilder, dates: Dates, cell: Cell) -> int:
    """A date with no year is the one nearest to the period."""
    if (start := builder.start_date) is None:
        if readings_of(cell.text):
            cell.fail(f"{quoted(cell.text)} is a date, but the Period table has no first day")
        return read_whole_number(cell)
    [(date, _)] = dates.spans([cell], None, period_of(start, builder.days), yearly=None)
    return (date - start).days


def _is_like_a_date(text: str) -> bool:
    """As `31 Febuary` is, and `2nd floor` is not."""
    parts = words_and_numbers(text)
    words = [part for part in parts if not part.isdigit()]
    return words != parts and all(nearest(word, MONTHS) for word in words)


def _fte(cell: Cell) -> float:
    if not cell.text:
        return 1
    if not is_number(number := cell.text.removesuffix("%").strip()):
        cell.fail(f"expected a part of a full post, such as 0.8 or 80%, not {quoted(cell.text)}")
    return float(to_decimal(number) / (100 if cell.text.endswith("%") else 1))


def _like_hours(builder: InstanceBuilder, limits: Sequence[Cell]) -> Cell | None:
    """A limit that is less than any shift, or would suit as hours and is no number of shifts."""
    lengths = {shift.minutes for shift in builder.made("shifts") if shift.minutes} or {1}
    for cell in limits:
        limit = plain_minutes(cell)
        is_odd = limit <= _MOST_HOURS_A_DAY * builder.days and all(limit % each for each in lengths)
        if limit > 0 and (limit < min(lengths) or is_odd):
            return cell
    return None
