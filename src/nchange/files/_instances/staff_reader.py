"""Reading the Shifts and Staff tables, whose names the other tables refer to."""

from collections.abc import Sequence
from functools import partial

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.dates import Dates
from nchange.files._instances.days import period_of
from nchange.files._instances.doubts.shifts import doubt_length, doubt_times
from nchange.files._instances.headings import SHIFTS, STAFF, STAFF_COUNTS, Schema
from nchange.files._instances.hours import read_clock, read_daily_hours, read_hours, read_minutes
from nchange.files._instances.likeness import FirstSpellings
from nchange.files._instances.lists import split
from nchange.files._instances.notices import notify_at
from nchange.files._instances.records import Record, Records
from nchange.files._tables.clock import ClockRange
from nchange.files._tables.dates import readings_of
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number, read_whole_number, to_decimal
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_SHIFTS, MAX_STAFF

_POST = ("first_day", "last_day")
_HOURS_A_DAY = 24
# Nobody's contract averages more, so a greater limit in minutes is not hours in the wrong column.
_MOST_HOURS_A_DAY = 12


def read_shifts(builder: InstanceBuilder, records: Records) -> Names:
    """Add the shifts, and give their codes."""
    codes = Names("shift", (record["id"].text for record in records))
    builder.places["shifts",] = records.table
    # One row past the limit is enough for the instance to refuse them.
    for index, record in enumerate(records[: MAX_SHIFTS + 1]):
        clocks = {end: read_clock(record[end]) for end in ("start", "end") if record[end].text}
        fields = {end: clock.face for end, clock in clocks.items()}
        if record["hours"].text:
            read_daily_hours(record["hours"])
        length = _length(builder, ("shifts", index), record, SHIFTS, "minutes")
        if not length and not fields:
            record.row.fail("the shift needs its Hours, its Minutes, or a Start and an End")
        if length:
            doubt_length(record, length["minutes"])
        if len(clocks) == 2:
            doubt_times(record, ClockRange(**clocks), length.get("minutes"))
        barred = _barred(record["not_followed_by"], codes)
        builder.add(
            "shifts", record, id=record["id"].text, not_followed_by=barred, **fields, **length
        )
    short = (r["minutes"] for r in records if 0 < _plain_minutes(r["minutes"]) <= _HOURS_A_DAY)
    _doubt_minutes(next(short, None), "Hours")
    return codes


def read_staff(builder: InstanceBuilder, records: Records, codes: Names, dates: Dates) -> None:
    """Add the people. A group is spelt throughout as it was first."""
    builder.places["staff",] = records.table
    limited, spellings = _limited_shifts(records.shift_headings, codes), FirstSpellings("group")
    read_day = partial(_day_in_post, builder, dates)
    for field in _POST:
        records.leave_out_remarks(field, read_day, lambda text: text[0].isdigit())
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
            **_length(builder, at, record, STAFF, "min_minutes"),
            **_length(builder, at, record, STAFF, "max_minutes"),
        )
    for end in ("min", "max"):
        cells_of_end = [record[f"{end}_minutes"] for record in records]
        _doubt_minutes(_like_hours(builder, cells_of_end), STAFF.headings[f"{end}_hours"])


def _length(
    builder: InstanceBuilder, at: tuple[str, int], record: Record, schema: Schema, field: str
) -> dict[str, int]:
    """The field, if it is given in minutes or in the column of hours that stands for it."""
    twin = field.replace("minutes", "hours")
    minutes, hours = record[field], record[twin]
    if not hours.text:
        return {field: read_minutes(minutes)} if minutes.text else {}
    builder.places[(*at, field)] = hours
    if minutes.text and read_minutes(minutes) != read_hours(hours):
        hours.fail(f"{schema.headings[twin]} and {schema.headings[field]} differ; keep just one")
    return {field: read_hours(hours)}


def _barred(cell: Cell, codes: Names) -> set[str]:
    """The codes may also be parted by spaces. `work` is all of them."""
    items = [item.text for item in split(cell, codes)] if cell.text.strip(",;| ") else []
    words = {word for item in items for word in ([item] if item in codes else item.split())}
    keywords = {word for word in words if word not in codes and folded(word) in ("not", "work")}
    named = {codes.read(cell._replace(text=word)) for word in sorted(words - keywords)}
    if any(folded(word) == "work" for word in keywords):
        named = set(codes.ids)
    if not any(folded(word) == "not" for word in keywords):
        return named
    if folded(cell.text).split()[0] != "not":
        cell.fail(f"in {quoted(cell.text)}, 'not' must come first")
    return codes.ids.keys() - named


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


def _fte(cell: Cell) -> float:
    if not cell.text:
        return 1
    if not is_number(number := cell.text.removesuffix("%").strip()):
        cell.fail(f"expected a part of a full post, such as 0.8 or 80%, not {quoted(cell.text)}")
    return float(to_decimal(number) / (100 if cell.text.endswith("%") else 1))


def _plain_minutes(cell: Cell) -> int:
    return int(to_decimal(cell.text)) if is_number(cell.text) else 0


def _like_hours(builder: InstanceBuilder, limits: Sequence[Cell]) -> Cell | None:
    """A limit that is less than any shift, or would suit as hours and is no number of shifts."""
    lengths = {shift.minutes for shift in builder.made("shifts") if shift.minutes} or {1}
    for cell in limits:
        limit = _plain_minutes(cell)
        is_odd = limit <= _MOST_HOURS_A_DAY * builder.days and all(limit % each for each in lengths)
        if limit > 0 and (limit < min(lengths) or is_odd):
            return cell
    return None


def _doubt_minutes(cell: Cell | None, heading: str) -> None:
    if cell:
        notify_at(
            cell,
            f"{cell.text} is read as minutes, but looks like hours. "
            f"If so, head the column {heading}",
        )
