"""Doubts about the Shifts table."""

import datetime
from collections.abc import Iterator

from nchange.files._instances.doubts.doubt import LONGEST_WEEK, Doubt, hours
from nchange.files._instances.hours import hours_cell
from nchange.files._instances.likeness import plain
from nchange.files._instances.notices import notify_at
from nchange.files._instances.records import Record
from nchange.files._tables.clock import ClockRange, minutes_between, other_half, range_text
from nchange.files._tables.table import Cell
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import DAY, HOUR

_NOON = datetime.time(12)
_HALF_DAY = 12 * HOUR
_SHORTEST_SHIFT = 29
_LONGEST_SHIFT = 18 * HOUR
"""Longer duties come in whole days."""
_LONGEST_FROM_MORNING = 16 * HOUR
"""A double shift. One that starts before noon and is longer has likely ended on the wrong half."""
_LONGEST_BREAKS = 2 * HOUR
_LONGEST_HANDOVER = 15
"""The minutes by which a shift may count for more than its times."""
_EARLIEST_HOUR = 4
"""An earlier start on the dial, as `3:00`, is likely in the afternoon."""
_ABSENCES = frozenset({"off", "dayoff", "leave", "annualleave", "holiday", "vacation", "sick"})


def doubt_times(record: Record, written: ClockRange, minutes: int | None) -> None:
    """Issue a notice if Start, End and the minutes that count do not make a likely shift."""
    (start, end), span = written.face, minutes_between(*written.face)
    length = f"{range_text(written.face)} is {hours(span)}"
    if _is_on_the_wrong_half(written, minutes):
        night = f", or the Start {other_half(start):%H:%M}" if end <= start < _NOON else ""
        notify_at(record["end"], f"{length}; is the End {other_half(end):%H:%M}{night}?")
    elif written.start.on_dial and written.end.on_dial and start.hour < _EARLIEST_HOUR:
        later = range_text((other_half(start), other_half(end)))
        notify_at(record["start"], f"this is read as {range_text(written.face)}; is it {later}?")
    elif not minutes:
        return
    elif span > _HALF_DAY and _agrees(minutes, DAY - span) and not _agrees(minutes, span):
        notify_at(record.row, f"{length}, but counts {hours(minutes)}; are Start and End swapped?")
    elif minutes > span + _LONGEST_HANDOVER or 2 * minutes <= span <= _HALF_DAY:
        cell = _length_cell(record)
        notify_at(cell, f"{length}, but counts {hours(minutes)}; is it {hours_cell(span)}?")


def _is_on_the_wrong_half(written: ClockRange, minutes: int | None) -> bool:
    """Whether the End is likely twelve hours out."""
    (start, end), span = written.face, minutes_between(*written.face)
    is_on_dial = written.likeliest != written.face
    if minutes and (_agrees(minutes, span) or (span == DAY and not is_on_dial)):
        return False
    if minutes and _agrees(minutes, minutes_between(start, other_half(end))):
        return True
    if is_on_dial and not (written.start.has_half or written.end.has_half):
        return True
    longest = _LONGEST_FROM_MORNING if start <= _NOON else _LONGEST_SHIFT
    return longest < span < DAY or (span < HOUR and end < _NOON and not minutes)


def _agrees(minutes: int, span: int) -> bool:
    return span - _LONGEST_BREAKS <= minutes <= span + _LONGEST_HANDOVER


def doubt_length(record: Record, minutes: int) -> None:
    """Issue a notice if a shift counts for nothing, or with no times, for an unlikely length."""
    code, cell = record["id"].text, _length_cell(record)
    counts = f"{quoted(code)} counts {hours(minutes)}"
    is_short = minutes <= _SHORTEST_SHIFT and record["hours"].text
    if not minutes and plain(code) not in _ABSENCES:
        advice = "; leave Hours blank to count from Start to End" if record["start"].text else ""
        notify_at(cell, f"{counts}, so no limit on hours sees it{advice}")
    elif not record["start"].text and minutes % DAY and (is_short or minutes > _LONGEST_SHIFT):
        notify_at(cell, f"{counts} each time that it is worked{_likely_length(minutes)}")


def _length_cell(record: Record) -> Cell:
    return record["hours" if record["hours"].text else "minutes"]


def _likely_length(minutes: int) -> str:
    if minutes > LONGEST_WEEK:
        return f"; has it lost its point, and so {hours_cell(minutes // 10)}?"
    if minutes > DAY:
        return f"; is it a week's, and so {hours_cell(minutes // 5)}?"
    if minutes <= _SHORTEST_SHIFT:  # A spreadsheet holds a duration as a part of a day.
        return f"; is it a part of a day, and so {hours_cell(minutes * 24)}?"
    return ""


def absences(ward: Instance) -> Iterator[Doubt]:
    for index, shift in enumerate(ward.shifts):
        if plain(shift.id) in _ABSENCES and not any(c.shift == shift.id for c in ward.cover):
            yield Doubt(
                ("shifts", index, "id"),
                f"{quoted(shift.id)} is a shift here, so it counts as a day worked; "
                "days off and leave need no shift, and go in Days off",
            )
