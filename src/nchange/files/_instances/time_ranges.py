"""A time range in a Shift cell. The ward's shifts settle which half of the dial is meant."""

import re
from collections.abc import Iterable
from functools import reduce
from operator import or_

from nchange.files._instances.notices import notify_at
from nchange.files._tables.clock import (
    ClockRange,
    Times,
    clock_of,
    minutes_between,
    other_half,
    range_of,
    range_text,
)
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import quoted
from nchange.roster._model.parts import DAY, HOUR, Shift, TimeRange

_IN_FULL = re.compile(r"\d\d:\d\d\D+\d\d:\d\d")
_OPEN_RANGES = dict.fromkeys(("before", "until", "till"), "00:00-{}")
_OPEN_RANGES |= dict.fromkeys(("after", "from"), "{}-24:00")
_EARLIEST_HOUR = 6
"""A range that starts earlier on the dial, as `2-6`, may well be in the afternoon."""
_LONGEST_HOURS = 16
"""A longer range that no shift fills, as `09:00-05:00`, has likely ended on the wrong half."""


class TimeRanges:
    """Reads the time ranges of one ward."""

    def __init__(self, shifts: Iterable[Shift]) -> None:
        self._staffed = reduce(or_, (_minutes(s.times) for s in shifts if s.times), 0)
        self._known: dict[str, TimeRange | None] = {}

    def read(self, cell: Cell) -> TimeRange | None:
        """The range, if the cell holds one."""
        if cell.text not in self._known:
            self._known[cell.text] = self._range(cell)
        return self._known[cell.text]

    def _range(self, cell: Cell) -> TimeRange | None:
        if (written := range_of(cell.text)) is None:
            _refuse_open_range(cell)
            return None
        face = written.face
        readings = [face] if _IN_FULL.fullmatch(cell.text) else written.readings
        if face in readings and face[0] == face[1] and self._is_staffed(face):
            readings = [face, *readings]  # `8:00-8:00` in a ward that never closes.
        times = next(filter(self._is_staffed, readings), readings[0])
        if other := self._rival(times, readings, written):
            notify_at(
                cell,
                f"{quoted(cell.text)} is read as {range_text(times)}; "
                f"if {range_text(other)} is meant, write that",
            )
        elif self._staffed and not self._staffed & _minutes(times):
            notify_at(cell, f"no shift is worked at any time in {range_text(times)}")
        return TimeRange(*times)

    def _rival(self, times: Times, readings: list[Times], written: ClockRange) -> Times | None:
        """Another reading that the planner may as well have meant."""
        (start, end), face = times, written.face
        is_open = not (written.start.has_half or written.end.has_half)
        if minutes_between(start, end) > _LONGEST_HOURS * HOUR and not self._is_staffed(times):
            return start, other_half(end)
        others = [each for each in readings if each != times and self._is_staffed(each)]
        is_doubtful = start == end or start.hour < _EARLIEST_HOUR or (is_open and times != face)
        return others[0] if others and is_doubtful else None

    def _is_staffed(self, times: Times) -> bool:
        return not _minutes(times) & ~self._staffed


def _refuse_open_range(cell: Cell) -> None:
    """Offer the range for `before 14:00`."""
    word, _, rest = cell.text.casefold().partition(" ")
    if word in _OPEN_RANGES and (clock := clock_of(rest)):
        meant = _OPEN_RANGES[word].format(f"{clock.face:%H:%M}")
        cell.fail(f"a time range needs both its ends; is it {quoted(meant)}?")


def _minutes(times: Times) -> int:
    """A bit for each minute of the day that a range covers."""
    start, end = TimeRange(*times).span
    tomorrow, today = divmod((1 << end) - (1 << start), 1 << DAY)
    return today | tomorrow
