"""Reading a ward from its tables, whether they are sheets or files."""

from collections.abc import Iterable, Iterator, Mapping

from nchange._errors import InputError
from nchange.files._instances import headings
from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.calendar_reader import labels_in, read_calendar
from nchange.files._instances.cover_reader import read_cover
from nchange.files._instances.dates import Dates
from nchange.files._instances.day_lists import sides_of
from nchange.files._instances.days import Days
from nchange.files._instances.diary_reader import Diary
from nchange.files._instances.doubts.review import review
from nchange.files._instances.headings import CALENDAR, Schema
from nchange.files._instances.likeness import Vocabulary
from nchange.files._instances.lists import Lists, MisspeltError
from nchange.files._instances.notices import leave_out, leave_out_table
from nchange.files._instances.overhang import Overhang
from nchange.files._instances.period_reader import read_period
from nchange.files._instances.records import Records
from nchange.files._instances.rules_reader import read_rules
from nchange.files._instances.sheets import assign_tables
from nchange.files._instances.shifts_reader import read_shifts
from nchange.files._instances.staff_reader import read_staff
from nchange.files._tables.table import Cell, Row, Table, TableError
from nchange.roster._instance import Instance
from nchange.roster._model.day_words import HOLIDAYS

_Tables = Mapping[Schema, Records]


def parse_ward(tables: Iterable[Table], source: str) -> Instance:
    """The instance in the tables of the workbook or folder `source`."""
    return parse_records(tables, source)[0]


def parse_records(tables: Iterable[Table], source: str) -> tuple[Instance, _Tables]:
    """The instance, and the rows and columns that it was read from.

    A Calendar that makes no sense, and whose labels no other table uses, is the planner's own.
    """
    found = assign_tables(tables, source)
    calendar = found.pop(CALENDAR, None)
    records = {schema: Records(found.get(schema), schema) for schema in headings.SCHEMAS}
    if calendar is not None:
        try:
            whole = records | {CALENDAR: Records(calendar, CALENDAR)}
            return _read_despite_remarks(whole, source), whole
        except TableError as error:
            if _table_of(error) is not calendar or _uses(records, labels_in(calendar)):
                raise
            leave_out_table(calendar, f"it cannot be read. To have it read, mend {error}")
    return _read_despite_remarks(records, source), records


def _read_despite_remarks(tables: _Tables, source: str) -> Instance:
    """A ward that needs none of the added columns may have remarks under their headings.

    Those are left out if they make no sense, as `all day` under Hours, but not for a mere slip.
    """
    try:
        return _read(tables, source)
    except InputError as error:
        remarks = [heading for records in tables.values() for heading in records.remarks.values()]
        is_basic = all(records.is_basic for records in tables.values())
        is_in_calendar = _table_of(error) is tables[CALENDAR].table
        if not remarks or not is_basic or is_in_calendar or isinstance(error, MisspeltError):
            raise
        advice = f". To have it read, mend {error}"
    for records in tables.values():
        records.drop_remarks()
    instance = _read(tables, source)
    for heading in remarks:
        leave_out(heading, advice)
    return instance


def _read(tables: _Tables, source: str) -> Instance:
    builder, dates = InstanceBuilder(source), Dates(_day_cells(tables))
    read_period(
        builder, tables[headings.PERIOD], dates, uses_holidays=lambda: _uses(tables, [HOLIDAYS])
    )
    codes = read_shifts(builder, tables[headings.SHIFTS])
    read_staff(builder, tables[headings.STAFF], codes, dates)
    ward = builder.finish()
    overhang = Overhang(ward)
    if tables[CALENDAR]:
        read_calendar(builder, tables[CALENDAR], ward, dates, overhang)
        ward = builder.finish()
    days, lists = Days(dates, ward), Lists(ward)
    Diary(builder, days, lists, overhang).read(
        tables[headings.DAYS_OFF], tables[headings.FIXED_SHIFTS], tables[headings.REQUESTS]
    )
    read_cover(builder, tables[headings.COVER], days, lists, overhang)
    read_rules(builder, tables[headings.RULES], days, lists, overhang)
    instance = builder.finish()
    overhang.notify()
    review(instance, builder, lists.named_groups)
    return instance


def _day_cells(tables: _Tables) -> Iterator[Cell]:
    for schema, records in tables.items():
        fields = [field for field in schema.headings if schema.holds_days(field)]
        yield from (record[field] for record in records for field in fields)


def _uses(tables: _Tables, labels: Iterable[str]) -> bool:
    """Whether any Day cell names one of these labels."""
    known, cells = Vocabulary("label", labels), {cell.text: cell for cell in _day_cells(tables)}
    sides = (side for cell in cells.values() for side in sides_of(cell, known))
    return any(side.words & known.ids.keys() for side in sides)


def _table_of(error: InputError) -> Table | None:
    where = error.where if isinstance(error, TableError) else None
    row = where.row if isinstance(where, Cell) else where
    return row.table if isinstance(row, Row) else row
