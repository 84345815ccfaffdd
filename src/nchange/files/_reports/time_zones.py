"""A time zone as a calendar file describes it, for readers that do not know its name.

`icalendar.Timezone.from_tzinfo` dates the start of summer time by the new clock. RFC 5545 asks for
the old one, and a shift that ends at 02:00 that night would be an hour out.
"""

import datetime
from bisect import bisect_left
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

_DAY, _SECOND = datetime.timedelta(1), datetime.timedelta(seconds=1)


def describe_zone(zone: ZoneInfo, years: range) -> Timezone:
    """A VTIMEZONE with each change of the clocks in these years."""
    first, last = (datetime.datetime(y, 1, 1, tzinfo=datetime.UTC) for y in (years[0], years.stop))
    description = Timezone()
    description.add("tzid", zone.key)
    for onset in (first, *_changes(zone, first, last)):
        before, after = _offset(zone, onset - _SECOND), _offset(zone, onset)
        observance = TimezoneDaylight() if _is_summer(zone, onset) else TimezoneStandard()
        observance.add("dtstart", (onset + before).replace(tzinfo=None))
        observance.add("tzoffsetfrom", before)
        observance.add("tzoffsetto", after)
        observance.add("tzname", onset.astimezone(zone).tzname())
        description.add_component(observance)
    return description


def _changes(
    zone: ZoneInfo, first: datetime.datetime, last: datetime.datetime
) -> Iterator[datetime.datetime]:
    """The moments at which the offset changes. No zone has two in a day."""
    for day in (first + _DAY * number for number in range((last - first).days)):
        if _offset(zone, day) != _offset(zone, day + _DAY):
            yield _change_after(zone, day)


def _change_after(zone: ZoneInfo, day: datetime.datetime) -> datetime.datetime:
    def has_changed(seconds: int) -> bool:
        return _offset(zone, day + _SECOND * seconds) != _offset(zone, day)

    return day + _SECOND * bisect_left(range(_DAY // _SECOND), True, key=has_changed)


def _is_summer(zone: ZoneInfo, moment: datetime.datetime) -> bool:
    """Ireland calls its winter the exception, with a saving below zero, which readers mishandle."""
    return (moment.astimezone(zone).dst() or datetime.timedelta()) > datetime.timedelta()


def _offset(zone: ZoneInfo, moment: datetime.datetime) -> datetime.timedelta:
    return moment.astimezone(zone).utcoffset() or datetime.timedelta()
