"""Reading a ward from its tables, whether they are sheets or files."""

from collections.abc import Iterable, Mapping

from nchange._errors import InputError
from nchange.files._instances import headings
from nchange.files._instances.cover_reader import read_cover
from nchange.files._instances.dates import Dates
from nchange.files._instances.days import Days
from nchange.files._instances.diary_reader import Diary
from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.headings import Schema
from nchange.files._instances.lists import Lists, MisspeltError
from nchange.files._instances.notices import leave_out, notify_at
from nchange.files._instances.records import Records
from nchange.files._instances.rules_reader import read_rules
from nchange.files._instances.sheets import assign_tables
from nchange.files._instances.staff_reader import read_shifts, read_staff
from nchange.files._tables.numbers import read_whole_number
from nchange.files._tables.table import Table
from nchange.roster._instance import Instance
from nchange.roster._model.faults import InstanceError
from nchange.roster._model.validation import validate_horizon


def parse_ward(tables: Iterable[Table], source: str) -> Instance:
    """The instance in the tables of the workbook or folder `source`."""
    found = assign_tables(tables, source)
    records = {schema: Records(found.get(schema), schema) for schema in headings.SCHEMAS}
    try:
        instance = _read(records, source)
    except InputError as error:
        instance = _read_as_basic(records, source, error)
    if not any(cover.required or cover.at_least for cover in instance.cover):
        place = records[headings.COVER].table
        notify_at(place, "no cover is asked for, so a roster in which nobody works may be the best")
    return instance


def _read_as_basic(tables: Mapping[Schema, Records], source: str, error: InputError) -> Instance:
    """A ward that needs none of the added columns may have remarks under their headings.

    Those are left out if they make no sense, as `all day` under Hours, but not for a mere slip.
    """
    remarks = [heading for records in tables.values() for heading in records.remarks.values()]
    is_basic = all(records.is_basic for records in tables.values())
    if not remarks or not is_basic or isinstance(error, MisspeltError):
        raise error
    for records in tables.values():
        records.drop_remarks()
    instance = _read(tables, source)
    for heading in remarks:
        leave_out(heading, f". To have it read, mend {error}")
    return instance


def _read(tables: Mapping[Schema, Records], source: str) -> Instance:
    day_fields = {headings.PERIOD: "start_date", headings.RULES: "days"}
    dates = Dates(r[day_fields.get(schema, "day")] for schema in tables for r in tables[schema])
    builder = InstanceBuilder(source)
    _read_period(builder, tables[headings.PERIOD], dates)
    read_staff(builder, tables[headings.STAFF], read_shifts(builder, tables[headings.SHIFTS]))
    ward = builder.finish()
    days = Days(dates, ward.start_date, ward.days)
    lists = Lists((s.id for s in ward.shifts), (p.id for p in ward.staff), sorted(ward.groups))
    diary = Diary(builder, ward, days, lists)
    for record in tables[headings.DAYS_OFF]:
        diary.read_day_off(record)
    for record in tables[headings.FIXED_SHIFTS]:
        diary.read_fixed_shift(record)
    for record in tables[headings.REQUESTS]:
        diary.read_request(record)
    read_cover(builder, tables[headings.COVER], days, lists)
    read_rules(builder, tables[headings.RULES], days, lists)
    return builder.finish()


def _read_period(builder: InstanceBuilder, period: Records, dates: Dates) -> None:
    if len(period) != 1:
        (period[1].row if period else period.table).fail("the period takes one row")
    first, length = period[0]["start_date"], period[0]["days"]
    builder.start_date = dates.read(first) if first.text else None
    builder.days = read_whole_number(length)
    builder.places.update({("start_date",): first, ("days",): length})
    try:
        validate_horizon(builder.days, builder.start_date)
    except InstanceError as error:
        raise builder.placed(error) from None
