"""A roster that repeats, laid out on real dates."""

import datetime
from collections.abc import Sequence
from typing import TypeVar

from nchange._errors import InputError
from nchange.roster._arguments import validate_roster
from nchange.roster._instance import Instance, Roster, Row
from nchange.roster._model.faults import quoted
from nchange.roster._model.limits import MAX_DAYS

_Entry = TypeVar("_Entry")

MAX_ROLLED_CELLS = 500_000
"""People × days. A calendar with so many takes over a minute to write."""


def roll_out(instance: Instance, roster: Roster, until: datetime.date) -> dict[str, Row]:
    """What each person works from the ward's first day to `until`, both included.

    >>> from nchange.roster import Person, Shift
    >>> staff, monday = [Person("Ada"), Person("Ben")], datetime.date(2027, 3, 1)
    >>> ward = Instance(7, [Shift("E", 480), Shift("L", 480)], staff, start_date=monday,
    ...                 repeats="rotating")
    >>> rows = roll_out(ward, {"Ada": "EEEEEEE", "Ben": "LLLLLLL"}, datetime.date(2027, 3, 9))
    >>> "".join(rows["Ada"])
    'EEEEEEELL'

    Raises:
        InputError: If the ward does not repeat or has no dates, or `until` is before its first
            day, or gives more than 2,000 days or 500,000 cells.
    """
    validate_roster(instance, roster)
    rows = [roster[person.id] for person in instance.staff]
    rolled = repeated(instance, rows, days_until(instance, until))
    return {person.id: tuple(row) for person, row in zip(instance.staff, rolled, strict=True)}


def days_until(instance: Instance, until: datetime.date) -> int:
    """How many days a roster has when it is rolled out. Refuses as `roll_out` does."""
    if not isinstance(until, datetime.date) or isinstance(until, datetime.datetime):
        raise InputError(f"until must be a date, not {quoted(until)}")
    refusal = f"cannot roll the roster out to {until}"
    if instance.repeats == "no":
        raise InputError(f"{refusal}: the period's Repeats must be 'yes' or 'rotating'")
    if not (start := instance.start_date):
        raise InputError(f"{refusal}: the period has no First day")
    if until < start:
        raise InputError(f"{refusal}: it starts later, on {start}")
    most = min(MAX_DAYS, MAX_ROLLED_CELLS // len(instance.staff))
    if (days := (until - start).days + 1) > most:
        limit = f"{MAX_DAYS:,} days" if most == MAX_DAYS else f"{MAX_ROLLED_CELLS:,} cells"
        raise InputError(f"{refusal}: the limit is {limit}, which is to {instance.date(most - 1)}")
    return days


def repeated(instance: Instance, rows: Sequence[Sequence[_Entry]], days: int) -> list[list[_Entry]]:
    """Each person's way through the rows, period after period, for so many days."""
    step, periods = int(instance.repeats == "rotating"), range(-(-days // instance.days))
    return [
        [value for period in periods for value in rows[(first + step * period) % len(rows)]][:days]
        for first in range(len(rows))
    ]
