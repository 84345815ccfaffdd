"""Reading the Cover table, where the narrowest Day wins among rows for the same need."""

from collections import defaultdict
from typing import NamedTuple

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.days import Days
from nchange.files._instances.lists import Lists
from nchange.files._instances.notices import notify_at
from nchange.files._instances.overhang import Overhang
from nchange.files._instances.records import Record, Records
from nchange.files._instances.selection import Selection
from nchange.files._notice import notify
from nchange.files._tables.table import MAX_CELLS
from nchange.roster._model.lists import ShiftList, spelt
from nchange.roster._model.parts import TimeRange


class Need(NamedTuple):
    """What a row counts. Rows that differ in this all hold."""

    shift: ShiftList | TimeRange
    who: frozenset[str]
    role: str | None


class _Demand(NamedTuple):
    """A row of the table, with its days in the period."""

    record: Record
    when: Selection
    days: list[int]
    numbers: dict[str, int]

    @property
    def width(self) -> tuple[int, int]:
        """Of two rows with as many days in the period, dates are narrower than weekdays."""
        return len(self.days), len(self.when.named.weekdays)


def read_cover(
    builder: InstanceBuilder, records: Records, days: Days, lists: Lists, overhang: Overhang
) -> None:
    """Add the cover by day, and within a day in an order that does not depend on the table's."""
    rows: dict[Need, dict[Selection, _Demand]] = defaultdict(dict)
    builder.places["cover",], size = records.table, 0
    for record in records:
        overhang.clip(record["day"], when := days.read(record["day"]))
        row = _Demand(record, when, days.in_period(when), _numbers(record))
        if (first := rows[_need(record, lists)].setdefault(row.when, row)) is not row:
            record.row.fail(f"this cover is given twice: see also {first.record.row}")
        if (size := size + len(row.days)) > MAX_CELLS:
            record.row.fail(f"the cover is for more than the limit of {MAX_CELLS:,} days in all")
    rank = {shift: index for index, shift in enumerate(lists.codes.ids)}
    needs = sorted(rows, key=lambda need: _order(need, rank))
    chosen = [_narrowest(list(rows[need].values())) for need in needs]
    for day, at in sorted((day, at) for at, by_day in enumerate(chosen) for day in by_day):
        row = chosen[at][day]
        builder.add("cover", row.record, day=day, **needs[at]._asdict(), **row.numbers)


def _need(record: Record, lists: Lists) -> Need:
    shift, role = lists.shifts_or_times(record["shift"]), record["role"]
    return Need(shift, lists.who(record["who"]), lists.group(role) if role.text else None)


def _numbers(record: Record) -> dict[str, int]:
    numbers = record.numbers("required", "at_least", "at_most")
    numbers |= record.weights("under_weight", "over_weight", if_hard="Min and Max make cover hard")
    if not numbers.keys() & {"required", "at_least", "at_most"}:
        record.where("required").fail(
            "expected a whole number, not a blank: cover needs a Required, a Min or a Max"
        )
    if "required" not in numbers and any(
        numbers.get(f"{side}_weight") for side in ("under", "over")
    ):
        notify_at(
            record.row, "the weights price only Required, which is blank; Min and Max are hard"
        )
    is_open = numbers.get("required", 0) > numbers.get("at_least", 0)
    # With an Over weight, an Under weight of 0 is a way to ask for at most so many.
    if is_open and numbers.get("under_weight") == 0 and not numbers.get("over_weight"):
        notify_at(
            record["under_weight"],
            "with an Under weight of 0 nobody need work this; a blank is 100, and Min is hard",
        )
    return numbers


def _order(need: Need, rank: dict[str, int]) -> tuple[int, str, list[str], str]:
    shift, who, role = need
    at = rank[shift] if isinstance(shift, str) else len(rank)
    return at, str(shift) if isinstance(shift, TimeRange) else spelt(shift), sorted(who), role or ""


def _narrowest(rows: list[_Demand]) -> dict[int, _Demand]:
    """The row that holds on each day."""
    chosen: dict[int, _Demand] = {}
    for row in sorted(rows, key=lambda row: row.width):
        taken = (chosen.setdefault(day, row) for day in row.days)
        for other in {each.record: each for each in taken if each.numbers != row.numbers}.values():
            if other.width == row.width:
                row.record.row.fail(
                    f"this cover is given twice for a day: see also {other.record.row}. "
                    "Neither is narrower, so give that day a row of its own"
                )
            if not row.when.named.weekdays and not set(other.days) <= set(row.days):
                notify(
                    f"{row.record.row} gives way to {other.record.row}, which has fewer days",
                    where=row.record.row,
                )
    return chosen
