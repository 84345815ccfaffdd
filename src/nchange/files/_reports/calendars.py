"""The roster as iCalendar files (RFC 5545): one with everyone's shifts, or one for each person."""

import datetime
from collections.abc import Iterable, Iterator
from functools import cached_property
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone

from nchange.files._reports.entries import Entry, PersonRow
from nchange.files._reports.file_names import digest
from nchange.files._reports.time_zones import describe_zone
from nchange.files._reports.view import View

Moment = datetime.date | datetime.datetime

_PRODUCT = "-//nchange//roster//EN"
_UID_DIGITS = 24
# A calendar takes an event again only if its SEQUENCE has risen. Nothing is kept between runs,
# so it counts the seconds from here, which fit its 31 bits until 2088.
_SEQUENCE_EPOCH = datetime.datetime(2020, 1, 1, tzinfo=datetime.UTC)
_YEARS_AHEAD = 2
_DAY = datetime.timedelta(1)


class Calendars:
    """The calendars of a roster that has dates."""

    def __init__(self, view: View, first: datetime.date) -> None:
        self._view, self._first = view, first
        self._zone = ZoneInfo(view.instance.time_zone) if view.instance.time_zone else None
        self._times = {shift.id: shift.times for shift in view.instance.shifts}
        self._now = datetime.datetime.now(datetime.UTC).replace(microsecond=0)

    def of_everyone(self) -> bytes:
        people = self._view.people
        events = (event for p in people for event in self._events(p, prefix=f"{p.name}: "))
        return self._calendar("Roster", events)

    def of(self, person: PersonRow) -> bytes:
        return self._calendar(f"Shifts of {person.name}", self._events(person))

    def _calendar(self, title: str, events: Iterable[Event]) -> bytes:
        calendar = Calendar()
        calendar.add("version", "2.0")
        calendar.add("prodid", _PRODUCT)
        calendar.add("x-wr-calname", title)
        for component in (*self._zone_description, *events):
            calendar.add_component(component)
        return bytes(calendar.to_ical())

    @cached_property
    def _zone_description(self) -> list[Timezone]:
        if not self._zone:
            return []
        # A calendar may keep the first description of a zone that it meets, so this looks ahead.
        last = self._first + _DAY * len(self._view.days)
        return [
            describe_zone(self._zone, range(self._first.year - 1, last.year + _YEARS_AHEAD + 1))
        ]

    def _events(self, person: PersonRow, prefix: str = "") -> Iterator[Event]:
        """A day has at most one event, whose UID is the same in every version of the roster."""
        owner = digest(person.name)[:_UID_DIGITS]
        sequence = max(0, int((self._now - _SEQUENCE_EPOCH).total_seconds()))
        for day, entry in enumerate(person.entries):
            cell, is_cancelled = _shown(entry)
            if not (cell or entry.leave):
                continue
            date = self._first + _DAY * day
            start, end = self._span(date, self._view.instance.split(cell)[0])
            event = Event()
            event.add("uid", f"{date:%Y%m%d}-{owner}@nchange")
            event.add("dtstamp", self._now)
            # A moved cell is newer than the start's, even if both are written in one second.
            event.add("sequence", sequence + bool(entry.moved))
            event.add("summary", prefix + (cell or "Leave"))
            event.add("dtstart", start)
            event.add("dtend", end)
            event.add("status", "CANCELLED" if is_cancelled else "CONFIRMED")
            yield event

    def _span(self, date: datetime.date, shift: str | None) -> tuple[Moment, Moment]:
        """By the clock's face, so that a night across a change of the clocks ends when it says."""
        if not (times := self._times[shift] if shift else None):
            return date, date + _DAY
        last = date + _DAY * (times.end <= times.start)
        start = datetime.datetime.combine(date, times.start, self._zone)
        return start, datetime.datetime.combine(last, times.end, self._zone)


def _shown(entry: Entry) -> tuple[str | None, bool]:
    """The day's cell or, to be cancelled, the one that was taken away. Leave replaces that."""
    if entry.moved and not (entry.cell or entry.leave):
        return entry.moved.before, True
    return entry.cell, False
