"""Going on to the next period."""

import calendar
import datetime
from dataclasses import replace

from nchange._errors import InputError
from nchange._web.actions.tables import first_row, with_row
from nchange._web.session import Session
from nchange._web.storage.opening import new_roster_file
from nchange._web.storage.saving import save
from nchange._web.work.document import Document
from nchange.files._instances.headings import PERIOD
from nchange.roster._roll_out import repeated

_DAYS_REMEMBERED = 366  # The fair rules look back to the start of the year.


def next_period(session: Session) -> str:
    """Save, and move the Period on. The new roster gets a file of its own."""
    document = session.document
    following = _with_next_dates(_following_on(document))
    said = save(document)
    first = document.ward.date(document.ward.days)
    roster_file = new_roster_file(document.ward_file.path, str(first or "next"))
    session.commit("going on to the next period", replace(following, roster_file=roster_file))
    return f"{said} This period follows on from that roster."


def _following_on(document: Document) -> Document:
    """A roster that repeats gives the next one too. Any other becomes the previous roster."""
    ward, rows, past = document.ward, document.rows, document.previous or {}
    settings = replace(document.settings, from_day=0)
    fresh = replace(
        document,
        roster={},
        before=None,
        as_opened=None,
        pins=frozenset(),
        notices=(),
        settings=settings,
    )
    if ward.repeats != "no":
        twice = repeated(ward, list(rows.values()), 2 * ward.days)
        return replace(
            fresh,
            roster={name: tuple(row[ward.days :]) for name, row in zip(rows, twice, strict=True)},
        )
    previous = {name: (*past.get(name, ()), *row)[-_DAYS_REMEMBERED:] for name, row in rows.items()}
    return replace(fresh, previous=previous)


def _with_next_dates(document: Document) -> Document:
    """A calendar month is followed by the next month, and any other period by one as long."""
    ward = document.ward
    if (first := ward.date(ward.days)) is None:
        if ward.days % 7:
            raise InputError(
                "give the Period a First day, since the next would not start on a Monday"
            )
        return document
    is_month = (
        first.day == 1 and ward.days == (first - datetime.timedelta(1)).day and ward.repeats == "no"
    )
    days = calendar.monthrange(first.year, first.month)[1] if is_month else ward.days
    cells = {PERIOD.headings["start_date"]: str(first), PERIOD.headings["days"]: str(days)}
    return with_row(document, PERIOD, cells, first_row(document, PERIOD))[0]


ACTIONS = (next_period,)
