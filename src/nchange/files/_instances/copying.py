"""A ward's tables for another format, with their days as they were typed.

An instance holds only the days of its period. `Weekdays except Holidays`, and the rows for other
months, are in the tables alone.
"""

import datetime
import re
from collections.abc import Mapping

from nchange.files._instances import headings
from nchange.files._instances.headings import Schema
from nchange.files._instances.records import Record, Records
from nchange.files._instances.ward_writer import Rows, ward_tables
from nchange.files._tables.dates import readings_of
from nchange.roster._instance import Instance

_NUMBERS = frozenset({*headings.COVER_NUMBERS, "hours", "weight"})
_ISO_DATE = re.compile(r"(?:19|2[0-9])[0-9]{2}-[0-9]{2}-[0-9]{2}")
_WHOLE_NUMBER = re.compile(r"0|[1-9][0-9]{0,6}")
_FRACTION = re.compile(r"[0-9]{1,7}\.[0-9]?[1-9]")


def copied_tables(instance: Instance, tables: Mapping[Schema, Records]) -> dict[Schema, Rows]:
    """Each table's rows, with its headings first. The instance was read from `tables`."""
    copies = ward_tables(instance)
    for schema in (headings.PERIOD, headings.STAFF):
        _keep_date_order(copies[schema], tables[schema], schema)
    for schema in (headings.COVER, *headings.OPTIONAL_SCHEMAS):
        rows = ([_value(r, field, schema) for field in schema.written] for r in tables[schema])
        copies[schema][1:] = rows
    return copies


def _keep_date_order(rows: Rows, records: Records, schema: Schema) -> None:
    """A date such as 13/03/2027 may be all that shows the order of those in other tables."""
    for row, record in zip(rows[1:], records, strict=True):
        for field in filter(schema.holds_days, schema.headings):
            if any(reading.order for reading in readings_of(record[field].text)):
                row[rows[0].index(schema.headings[field])] = record[field].text


def _value(record: Record, field: str, schema: Schema) -> object:
    """A cell on one line. A number or a date is one for a spreadsheet, if that keeps its text."""
    text = record[field].text
    text = " ".join(text.split()) if field == "notes" else "; ".join(text.splitlines())
    if schema.holds_days(field) and _ISO_DATE.fullmatch(text):
        return datetime.date.fromisoformat(text)
    if (field in _NUMBERS or schema.holds_days(field)) and _WHOLE_NUMBER.fullmatch(text):
        return int(text)
    if field in _NUMBERS and _FRACTION.fullmatch(text):
        return float(text)
    return text or None
