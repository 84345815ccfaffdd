"""Reading the tables of what people do on given days: Days off, Fixed shifts and Requests."""

from itertools import product

from nchange.files._instances.days import Days
from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.headings import WISHES
from nchange.files._instances.hours import read_hours
from nchange.files._instances.lists import Lists
from nchange.files._instances.records import Record
from nchange.files._tables.names import folded
from nchange.files._tables.table import MAX_CELLS, Cell
from nchange.roster._instance import Instance
from nchange.roster._model.faults import quoted, suggestion
from nchange.roster._model.limits import MAX_REQUESTS
from nchange.roster._model.lists import WORK, ShiftList, one_or_set


class Diary:
    """Spreads each row over its people and days. `ward` has the shifts and the staff."""

    def __init__(self, builder: InstanceBuilder, ward: Instance, days: Days, lists: Lists) -> None:
        self._draft, self._ward, self._days, self._lists = builder, ward, days, lists
        self._index = {person.id: index for index, person in enumerate(ward.staff)}
        self._people: dict[str, list[int]] = {}
        self._spread = 0

    def read_day_off(self, record: Record) -> None:
        """With Hours, it is leave."""
        if (hours := record["hours"]).text:
            self._put(record, "leave", read_hours(hours), hours, "has other Hours of leave")
            return
        origin = record.origin
        for person, day in self._pairs(record):
            self._draft.add_day_off(person, day, origin)

    def read_fixed_shift(self, record: Record) -> None:
        """One shift, perhaps with a role, or a choice of several."""
        cell = record["shift"]
        self._put(record, "fixed_shifts", self._fixed(cell), cell, "has another shift fixed")

    def read_request(self, record: Record) -> None:
        """A request for each person and day."""
        wish = record["wish"]
        if (part := WISHES.get(folded(wish.text))) is None:
            wish.fail(
                "the wish must be on (to work the shift) or off, "
                f"not {quoted(wish.text)}{suggestion(wish.text, WISHES)}"
            )
        pairs = self._pairs(record)
        shift = one_or_set(self._lists.shifts(record["shift"]) or WORK)
        fields = {"shift": shift, **record.numbers("weight")}
        if len(self._draft.parts[part]) + len(pairs) > MAX_REQUESTS:
            record.row.fail(f"more requests than the limit of {MAX_REQUESTS:,}")
        for person, day in pairs:
            self._draft.add(part, record, person=self._ward.staff[person].id, day=day, **fields)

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
            self._draft.places["staff", person, part, day] = cell
            if not self._draft.put_day(person, part, day, value, origin):
                name = quoted(self._ward.staff[person].id)
                cell.fail(f"{name} {clash} on {self._ward.day_name(day)}")

    def _pairs(self, record: Record) -> list[tuple[int, int]]:
        """Each person's index with each day."""
        if not (name := record["person"]).text:
            name.fail("the person is missing; for all the staff, write Everyone")
        if name.text not in self._people:
            named = self._ward.people(self._lists.who(name))
            self._people[name.text] = [self._index[person.id] for person in named]
        people, days = self._people[name.text], self._days.read(record["day"]).days
        self._spread += len(people) * len(days)
        if self._spread > MAX_CELLS:
            record.row.fail(f"the rows name more than the limit of {MAX_CELLS:,} people's days")
        return list(product(people, days))
