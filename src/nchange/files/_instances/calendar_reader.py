"""Reading the Calendar table: the planner's own labels for days."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.dates import Dates
from nchange.files._instances.day_lists import BARE_NUMBER, is_date
from nchange.files._instances.days import YEAR_BEFORE, Days
from nchange.files._instances.headings import CALENDAR
from nchange.files._instances.likeness import FirstSpellings, plain
from nchange.files._instances.overhang import Overhang
from nchange.files._instances.records import Record, Records, header_of
from nchange.files._instances.selection import REACH, Selection
from nchange.files._tables.table import Cell, Table, heading_key
from nchange.roster._model.day_words import HOLIDAYS
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_LABELS
from nchange.roster._model.ward import Ward

MAX_CALENDAR_ROWS = 5_000


def read_calendar(
    builder: InstanceBuilder, records: Records, ward: Ward, dates: Dates, overhang: Overhang
) -> None:
    """Add the labels. A row outside the period still gives days, for windows that reach back."""
    rows = _by_label(records)
    days = Days(dates, ward, rows)
    selections = {label: [days.read(r["day"], yearly=True) for r in rows[label]] for label in rows}
    found: dict[str, frozenset[int]] = {}

    def named(word: str) -> frozenset[int]:
        is_given = word not in rows or word in ward.labels
        return found.get(word, frozenset()).union(ward.days_named(word) if is_given else ())

    recent = range(YEAR_BEFORE, ward.days)
    for label in _in_order(selections, rows):
        sides = (
            [terms.dated(REACH) | terms.recurring(recent, ward, named) for terms in selection]
            for selection in set(selections[label])
        )
        found[label] = frozenset().union(*(days - excepted for days, excepted in sides))
    builder.fields["calendar"] = {label: found[label] for label in rows}
    builder.places.update({("calendar", label): rows[label][0]["label"] for label in rows})
    for record in records:
        overhang.passes_over(record["day"], days.read(record["day"], yearly=True))


def labels_in(table: Table) -> set[str]:
    """What stands under Label, even in a table that cannot be read."""
    header = header_of(table, CALENDAR)
    keys = map(heading_key, header.texts)
    columns = [column for column, key in enumerate(keys) if key == "label"]
    return {row.text(c) for row in table.rows if row is not header for c in columns} - {""}


def _by_label(records: Records) -> dict[str, list[Record]]:
    if len(records) > MAX_CALENDAR_ROWS:
        records[MAX_CALENDAR_ROWS].row.fail(f"more rows than the limit of {MAX_CALENDAR_ROWS:,}")
    spellings, rows = FirstSpellings("label"), defaultdict[str, list[Record]](list)
    for record in records:
        _require_label(cell := record["label"])
        rows[HOLIDAYS if plain(cell.text) == plain(HOLIDAYS) else spellings.read(cell)].append(
            record
        )
        if len(rows) > MAX_LABELS:
            cell.fail(f"more labels than the limit of {MAX_LABELS}")
    return dict(rows)


def _require_label(cell: Cell) -> None:
    if not cell.text:
        cell.fail("the label is missing")
    if is_date(cell.text) or BARE_NUMBER.fullmatch(cell.text):
        cell.fail(f"the label {quoted(cell.text)} could not be told from a day; give it a name")


def _in_order(
    selections: Mapping[str, Iterable[Selection]], rows: Mapping[str, list[Record]]
) -> list[str]:
    """Each label after those that its rows use."""
    uses = {
        label: {word for each in group for terms in each for word in terms.words if word in rows}
        for label, group in selections.items()
    }
    try:
        return list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        label = error.args[1][0]
        rows[label][0]["label"].fail(f"the label {quoted(label)} is defined in terms of itself")
