"""Reading the Rules table. The rules themselves say which words there are, and which columns."""

import dataclasses
import re
from collections.abc import Iterator

from nchange._errors import InputError
from nchange.files._instances import headings
from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.days import Days
from nchange.files._instances.hours import read_hours
from nchange.files._instances.lists import Lists
from nchange.files._instances.overhang import Overhang
from nchange.files._instances.records import Record, Records
from nchange.files._instances.selection import Selection
from nchange.files._tables.numbers import read_whole_number
from nchange.files._tables.table import Cell, heading_key
from nchange.roster._constraints import RULES
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.per import Per
from nchange.roster._model.faults import quoted, suggestion
from nchange.roster._model.limits import MAX_RULES
from nchange.roster._model.parts import HOUR

_BOUND_WORD = re.compile(r"^(min|max)\w*\s+", re.IGNORECASE)  # `max hours` is nearest to `hours`.


def read_rules(
    builder: InstanceBuilder, records: Records, days: Days, lists: Lists, overhang: Overhang
) -> None:
    """Add the rules."""
    # One row past the limit is enough for the instance to refuse them.
    for record in records[: MAX_RULES + 1]:
        kind = _kind(record["word"])
        _require_usable(record, kind)
        fields = dict(_fields(record, kind, lists))
        if record["days"].text:
            fields |= _days(record["days"], fields.get("per"), days, overhang).rule_fields()
        builder.add("rules", record, kind=kind, notes=record["notes"].text, **fields)


def has_steps(kind: type[WardRule]) -> bool:
    """Whether its Shifts cell is a sequence of lists."""
    return any(field.name == "steps" for field in dataclasses.fields(kind))


def _kind(cell: Cell) -> type[WardRule]:
    kinds = {heading_key(word): kind for word, kind in RULES.items()}
    if (key := heading_key(cell.text)) not in kinds:
        cause = f"unknown rule {quoted(cell.text)}" if cell.text else "the rule is missing"
        plain = _BOUND_WORD.sub("", cell.text)
        cell.fail(cause + (suggestion(plain, RULES) or f"; the rules are {', '.join(RULES)}"))
    return kinds[key]


def _require_usable(record: Record, kind: type[WardRule]) -> None:
    """Checked on the cells, since `Everyone` leaves no trace in the rule."""
    for field, heading in headings.RULES.headings.items():
        if field not in ("word", "notes") and heading not in kind.columns and record[field].text:
            usable = ", ".join(kind.columns)
            record[field].fail(f"'{kind.word}' cannot use {heading}; it takes {usable}")


def _fields(record: Record, kind: type[WardRule], lists: Lists) -> Iterator[tuple[str, object]]:
    yield "who", lists.who(record["who"])
    yield "with_", lists.who(record["with_"])
    if has_steps(kind):
        yield "steps", lists.steps(record["shifts"])
    else:
        yield "shifts", lists.shifts(record["shifts"])
    if record["per"].text:
        yield "per", _per(record["per"])
    for field in ("at_least", "at_most"):
        if (cell := record[field]).text:
            yield field, _hours(cell) if kind.in_hours else read_whole_number(cell)
    yield from record.weights("weight", if_hard="a blank Weight makes the rule hard").items()


def _days(cell: Cell, per: object, days: Days, overhang: Overhang) -> Selection:
    """A count over the year may name any of that year's days."""
    if per == Per("year") and days.ward.start_date:
        selection = days.read(cell, yearly=True)
        if not all(map(selection.lies_outside, Per("year").windows(days.ward))):
            return selection
    overhang.clip(cell, selection := days.read(cell))
    return selection


def _per(cell: Cell) -> Per:
    try:
        return Per.parse(cell.text)
    except InputError as error:
        cell.fail(str(error))


def _hours(cell: Cell) -> float:
    minutes = read_hours(cell)
    return minutes / HOUR if minutes % HOUR else minutes // HOUR
