"""Reading the tables of what people do on given days: Days off, Fixed shifts and Requests."""

import re
from itertools import product

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.days import Days
from nchange.files._instances.headings import LIST_SEPARATOR, WISHES
from nchange.files._instances.hours import read_daily_hours
from nchange.files._instances.lists import Lists
from nchange.files._instances.notices import notify_at
from nchange.files._instances.overhang import Overhang
from nchange.files._instances.records import Record, Records
from nchange.files._tables.names import folded
from nchange.files._tables.table import MAX_CELLS, Cell
from nchange.roster._model.faults import nearest, quoted, suggestion
from nchange.roster._model.limits import MAX_REQUESTS
from nchange.roster._model.lists import OFF, WORK, ShiftList, one_or_set
from nchange.roster._model.parts import TimeRange, Unavailable

_LIKE_A_CODE = re.compile(r"[^\W\d_]\d?|\d(?:[\d\W]|[ap]m|h)*")
_SLIP_LIKENESS = 0.75
"""A text in Days off's Shift that is this like a code is a slip, and not a remark."""


class Diary:
    """Spreads each row over its people and days."""

    def __init__(
        self, builder: InstanceBuilder, days: Days, lists: Lists, overhang: Overhang
    ) -> None:
        self._builder, self._days, self._lists, self._overhang = builder, days, lists, overhang
        self._ward = days.ward
        self._index = {person.id: index for index, person in enumerate(self._ward.staff)}
        self._people: dict[str, list[int]] = {}
        self._spread = 0

    def read(self, days_off: Records, fixed_shifts: Records, requests: Records) -> None:
        """Add the rows that touch the period."""
        days_off.leave_out_remarks("shift", self._barred, self._is_slip)
        for records, read in (
            (days_off, self._read_day_off),
            (fixed_shifts, self._read_fixed_shift),
            (requests, self._read_request),
        ):
            for record in records:
                selection = self._days.read(cell := record["day"])
                if not self._overhang.passes_over(cell, selection):
                    self._overhang.clip(cell, selection)
                    read(record)

    def _read_day_off(self, record: Record) -> None:
        """With Hours, it is leave. With a Shift, it bars only that."""
        hours, barred, origin = record["hours"], self._barred(record["shift"]), record.origin
        if hours.text and barred is not WORK:
            hours.fail("a row with a Shift bars only part of the day, so it takes no Hours")
        if hours.text:
            self._put(record, "leave", read_daily_hours(hours), hours, "has other Hours of leave")
            return
        for person, day in self._pairs(record):
            if barred is WORK:
                self._builder.add_day_off(person, day, origin)
            else:
                self._builder.add_unavailable(
                    person, Unavailable(day, barred, place=origin), record
                )

    def _barred(self, cell: Cell) -> ShiftList | TimeRange:
        """`not E` bars the other shifts, and never a day off."""
        barred = self._lists.shifts_or_times(cell)
        if barred is OFF:
            cell.fail("the Shift is what is barred; for a whole day off, leave it blank")
        return one_or_set(barred - {OFF}) if isinstance(barred, frozenset) else barred

    def _is_slip(self, text: str) -> bool:
        words = map(str.strip, LIST_SEPARATOR.split(text))
        is_near = any(nearest(word, self._lists.codes.ids, _SLIP_LIKENESS) for word in words)
        return is_near or bool(_LIKE_A_CODE.fullmatch(text))

    def _read_fixed_shift(self, record: Record) -> None:
        """One shift, perhaps with a role, or a choice of several."""
        cell = record["shift"]
        self._put(record, "fixed_shifts", self._fixed(cell), cell, "has another shift fixed")

    def _read_request(self, record: Record) -> None:
        """A request for each person and day."""
        wish = record["wish"]
        if (part := WISHES.get(folded(wish.text))) is None:
            wish.fail(
                "the wish must be on (to work the shift) or off, "
                f"not {quoted(wish.text)}{suggestion(wish.text, WISHES)}"
            )
        pairs = self._pairs(record)
        shift = self._lists.shifts_or_times(record["shift"])
        if part == WISHES["off"] and not isinstance(shift, TimeRange):
            self._doubt_double_negative(record["shift"], self._ward.listed(shift))
        if_hard = "a wish that must hold is a row of Days off or of Fixed shifts"
        fields = {"shift": shift, **record.weights("weight", if_hard=if_hard)}
        if len(self._builder.parts[part]) + len(pairs) > MAX_REQUESTS:
            record.row.fail(f"more requests than the limit of {MAX_REQUESTS:,}")
        for person, day in pairs:
            self._builder.add(part, record, person=self._ward.staff[person].id, day=day, **fields)

    def _doubt_double_negative(self, cell: Cell, unwanted: frozenset[str | None]) -> None:
        if None not in unwanted:
            return
        wanted = " or ".join(code for code in self._lists.codes.ids if code not in unwanted)
        meaning = f"asks to work {wanted}" if wanted else "can never be met"
        advice = "for a day off, leave Shift blank" if len(unwanted) == 1 else "is the Wish on?"
        notify_at(cell, f"Shift {quoted(cell.text)} with Wish off {meaning}; {advice}")

    def _fixed(self, cell: Cell) -> ShiftList:
        codes = self._lists.codes
        if cell.text not in codes and self._ward.split(cell.text)[1] in self._ward.groups:
            return cell.text
        shift, _, role = (cell._replace(text=text.strip()) for text in cell.text.rpartition("/"))
        if cell.text not in codes and shift.text in codes:
            return f"{codes.read(shift)}/{self._lists.group(role)}"
        return one_or_set(self._lists.shifts(cell) or WORK)

    def _put(self, record: Record, part: str, value: object, cell: Cell, clash: str) -> None:
        origin = record.origin
        for person, day in self._pairs(record):
            self._builder.places["staff", person, part, day] = cell
            if not self._builder.put_day(person, part, day, value, origin):
                name = quoted(self._ward.staff[person].id)
                cell.fail(f"{name} {clash} on {self._ward.day_name(day)}")

    def _pairs(self, record: Record) -> list[tuple[int, int]]:
        """Each person's index with each day."""
        if not (name := record["person"]).text:
            name.fail("the person is missing; for all the staff, write Everyone")
        if name.text not in self._people:
            named = self._ward.people(self._lists.who(name))
            self._people[name.text] = [self._index[person.id] for person in named]
        people, days = self._people[name.text], self._days.in_period(self._days.read(record["day"]))
        self._spread += len(people) * len(days)
        if self._spread > MAX_CELLS:
            record.row.fail(f"the rows name more than the limit of {MAX_CELLS:,} people's days")
        return list(product(people, days))
