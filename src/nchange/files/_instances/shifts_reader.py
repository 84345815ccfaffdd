"""Reading the Shifts table, whose codes the other tables refer to."""

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.doubts.shifts import doubt_length, doubt_times
from nchange.files._instances.headings import SHIFTS
from nchange.files._instances.hours import read_clock, read_daily_hours
from nchange.files._instances.lengths import doubt_minutes, plain_minutes, read_length
from nchange.files._instances.lists import split
from nchange.files._instances.records import Records
from nchange.files._tables.clock import ClockRange
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_SHIFTS

_HOURS_A_DAY = 24


def read_shifts(builder: InstanceBuilder, records: Records) -> Names:
    """Add the shifts, and give their codes."""
    codes = Names("shift", (record["id"].text for record in records))
    builder.places["shifts",] = records.table
    # One row past the limit is enough for the instance to refuse them.
    for index, record in enumerate(records[: MAX_SHIFTS + 1]):
        clocks = {end: read_clock(record[end]) for end in ("start", "end") if record[end].text}
        length = read_length(
            builder, ("shifts", index, "minutes"), record, SHIFTS, read_daily_hours
        )
        if not length and not clocks:
            record.row.fail("the shift needs its Hours, its Minutes, or a Start and an End")
        if length:
            doubt_length(record, length["minutes"])
        if len(clocks) == 2:
            doubt_times(record, ClockRange(**clocks), length.get("minutes"))
        builder.add(
            "shifts",
            record,
            id=record["id"].text,
            not_followed_by=_barred(record["not_followed_by"], codes),
            **{end: clock.face for end, clock in clocks.items()},
            **length,
        )
    short = (r["minutes"] for r in records if 0 < plain_minutes(r["minutes"]) <= _HOURS_A_DAY)
    doubt_minutes(next(short, None), "Hours")
    return codes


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
