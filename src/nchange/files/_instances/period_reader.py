"""Reading the Period table."""

import re
from collections.abc import Callable
from functools import partial
from typing import get_args

from nchange.files._instances.builder import InstanceBuilder
from nchange.files._instances.dates import Dates, Span, period_of
from nchange.files._instances.records import Records
from nchange.files._tables.numbers import read_whole_number
from nchange.files._tables.table import Cell
from nchange.roster._model.faults import InstanceError, nearest, quoted, suggestion
from nchange.roster._model.regions import require_region, require_time_zone
from nchange.roster._model.validation import validate_horizon
from nchange.roster._model.ward import Repeats

_NOTHING = frozenset({"", "-", "none", "None", "no", "No"})  # `NO` is Norway.
_REGION_CODE = re.compile(r"[A-Z]{2}|[A-Za-z]{2,3}[-_][\w -]{1,30}|[A-Z]{2}[ /][A-Z]{1,4}")
_ZONE_NAME = re.compile(r"\w{3,}/[\w /+-]+")


def read_period(
    builder: InstanceBuilder, records: Records, dates: Dates, *, uses_holidays: Callable[[], bool]
) -> None:
    """Add the period. If some Day cell `uses_holidays`, what is under Holidays is no remark."""
    if len(records) != 1:
        (records[1].row if records else records.table).fail("the period takes one row")
    period = records[0]
    builder.start_date = dates.read(period["start_date"]) if period["start_date"].text else None
    builder.days = read_whole_number(period["days"])
    builder.places.update({(field,): period[field] for field in ("start_date", "days")})
    with builder.placing_faults():
        validate_horizon(builder.days, builder.start_date)
    span = period_of(builder.start_date, builder.days) if builder.start_date else None
    settings: dict[str, tuple[Callable[[Cell], str], Callable[[str], object]]] = {
        "repeats": (_repeats, lambda text: nearest(text, get_args(Repeats))),
        "holidays": (
            partial(_region, period=span),
            lambda text: _REGION_CODE.fullmatch(text) or uses_holidays(),
        ),
        "time_zone": (_time_zone, _ZONE_NAME.fullmatch),
    }
    for field, (read, is_slip) in settings.items():
        if period[field].text not in _NOTHING:
            records.leave_out_remarks(field, read, is_slip)
        if period[field].text not in _NOTHING:
            builder.fields[field], builder.places[field,] = read(period[field]), period[field]


def _repeats(cell: Cell) -> str:
    if (word := cell.text.casefold()) not in (words := get_args(Repeats)):
        cell.fail(f"expected no, yes or rotating, not {quoted(cell.text)}{suggestion(word, words)}")
    return word


def _region(cell: Cell, period: Span | None) -> str:
    if period is None:
        cell.fail("public holidays need the period's First day")
    try:
        require_region(cell.text, range(period[0].year, period[1].year + 1))
    except InstanceError as error:
        cell.fail(error.cause)
    return cell.text


def _time_zone(cell: Cell) -> str:
    try:
        require_time_zone(cell.text)
    except InstanceError as error:
        cell.fail(error.cause)
    return cell.text
