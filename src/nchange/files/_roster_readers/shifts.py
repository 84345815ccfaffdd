"""The ward's shift, and role, that a cell means."""

from collections.abc import Collection

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._roster_readers.codes import DAY_OFF, OFF_HINT, code_of, times_of
from nchange.files._roster_readers.times import shift_times
from nchange.files._roster_readers.words import LEAVE
from nchange.files._tables.clock import range_text
from nchange.files._tables.names import Names
from nchange.files._tables.table import Cell
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted
from nchange.roster._model.ward import cell_of

_LONGEST_SHIFT = 200


class ShiftReader:
    """A shift is written as its code, or as its times. The ward's own codes come first.

    Attributes:
        day_off: The codes for a day off, as `code_of` spells them.
    """

    def __init__(self, instance: Instance, off: Collection[str], *, previous: bool) -> None:
        self._shifts = Names("shift", (shift.id for shift in instance.shifts))
        self._roles, self._takes_any_role = Names("role", sorted(instance.groups)), previous
        for code in off:
            if code in self._shifts:
                raise InputError(f"{quoted(code)} is a shift, so it cannot also mean a day off")
        self.day_off = {*DAY_OFF, LEAVE, *map(code_of, off)} - set(map(code_of, self._shifts.ids))
        self._by_times: dict[str, list[str]] = {}
        for shift in instance.shifts:
            for times in {times_of(shift.id), shift.times and range_text(shift.times)}:
                if times:
                    self._by_times.setdefault(times, []).append(shift.id)
        # A code such as 9-5 stands for its times on the dial too, unless another shift has them.
        for shift in instance.shifts:
            if not shift.times and (coded := shift_times(shift.id)) and coded.others:
                self._by_times.setdefault(coded.others[0], [shift.id])

    def __contains__(self, text: object) -> bool:
        return isinstance(text, str) and (self._is_shift(text) or bool(self._cuts(text)))

    def read(self, cell: Cell) -> str | None:
        """The cell as the ward spells it, or None for a day off."""
        if code_of(cell.text) in self.day_off:
            return None
        if self._is_shift(cell.text) or not (cuts := self._cuts(cell.text)):
            return self._shift(cell)
        shift, role = min(cuts, key=lambda cut: cut[1] not in self._roles)
        if role not in self._roles and self._is_shift(role):
            cell.fail(f"{quoted(cell.text)} is two shifts, and a person works one a day")
        if not self._roles.ids:  # With no groups there are no roles, so N/A is a code.
            return self._shift(cell)
        if role in self._roles or not self._takes_any_role:
            hint = f", in {quoted(cell.text)}; a role is one of the staff's Groups"
            role = self._roles.read(cell._replace(text=role), hint)
        return cell_of(self._shift(cell._replace(text=shift)), role)

    def _is_shift(self, text: str) -> bool:
        return text in self._shifts or bool(self._readings(text))

    def _readings(self, text: str) -> list[str]:
        """The ward's times that the text may mean: those written, or else any on the dial."""
        if not (times := shift_times(text)):
            return []
        if times.written in self._by_times:
            return [times.written]
        return [reading for reading in times.others if reading in self._by_times]

    def _cuts(self, text: str) -> list[tuple[str, str]]:
        """Each way to part it into a shift and a role, with the longest shift first."""
        slashes = [at for at, char in enumerate(text[:_LONGEST_SHIFT]) if char == "/"]
        cuts = ((text[:at].strip(), text[at + 1 :].strip()) for at in reversed(slashes))
        return [(shift, role) for shift, role in cuts if role and self._is_shift(shift)]

    def _shift(self, cell: Cell) -> str:
        readings = [] if cell.text in self._shifts else self._readings(cell.text)
        timed = list(dict.fromkeys(s for reading in readings for s in self._by_times[reading]))
        if not timed:
            return self._shifts.read(cell, OFF_HINT)
        if len(timed) > 1:
            cell.fail(f"{quoted(cell.text)} could be {' or '.join(map(quoted, timed))}")
        if (times := shift_times(cell.text)) and not times.starts_like(readings[0]):
            notify(f"{cell}: {quoted(cell.text)} is read as {readings[0]}, {quoted(timed[0])}")
        return timed[0]
