"""The view of a roster that repeats, rolled out to a date."""

import datetime
from dataclasses import replace
from itertools import cycle, islice

from nchange.files._reports.entries import PersonRow, days_of
from nchange.files._reports.view import View
from nchange.roster._constraints.changes import change_days
from nchange.roster._roll_out import days_until, repeated


def rolled_out(view: View, until: datetime.date) -> View:
    """The grid runs to that date. The verdict and its tables stay those of one period."""
    instance = view.instance
    days = days_until(instance, until)
    rows = repeated(instance, [person.entries for person in view.people], days)
    people = []
    for person, row in zip(view.people, rows, strict=True):
        changes = set(change_days([entry.shift for entry in row], view.days_off))
        entries = [entry._replace(change=day in changes) for day, entry in enumerate(row)]
        people.append(PersonRow(person.name, entries, len(changes), None, person.broken))
    cover = [line._replace(levels=list(islice(cycle(line.levels), days))) for line in view.cover]
    return replace(view, days=days_of(instance, days), people=people, cover=cover, period=view)
