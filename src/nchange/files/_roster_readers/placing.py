"""Where a roster's days lie: by its own dates, and against the ward's period."""

import contextlib
import datetime

from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import labels_of, require_period
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.label import DayLabel, may_mean
from nchange.roster._instance import Instance


def require_days(grid: Grid, instance: Instance, first_day: int) -> None:
    """Refuse a roster that is not for the period or, if `first_day` is below 0, for those days."""
    if first_day == 0 and grid.days != instance.days:
        row = grid.calendars[0][0].row if grid.calendars else grid.rows[0][0].row
        row.fail(f"the roster has {grid.days} days, but the instance has {instance.days}")
    if first_day < 0 and not grid.calendars and not grid.span:
        before = f" before day {first_day + grid.days}" if first_day + grid.days else ""
        notify(f"{grid.table} does not name its days; it is read as the last {grid.days}{before}")
    for headings in grid.calendars:
        require_period(headings, instance, first_day)


def first_date(grid: Grid, near: datetime.date | None) -> datetime.date | None:
    """The date on which the roster starts, if it says. With no year, it starts by `near`."""
    if grid.first_date:
        return grid.first_date
    for headings in grid.calendars:
        labels = list(filter(None, labels_of([cell.text for cell in headings])))
        if starts := [start for start in _starts(labels[0], near) if _fits(labels, start)]:
            return max(starts, key=lambda start: (not near or start <= near, start))
    return None


def _starts(label: DayLabel, near: datetime.date | None) -> list[datetime.date]:
    starts = []
    for reading in label.dates:
        for year in [reading.year] if reading.year else [near.year - 1, near.year] if near else []:
            with contextlib.suppress(ValueError):  # 29 February needs a leap year.
                starts.append(reading.in_year(year))
    return starts


def _fits(labels: list[DayLabel], start: datetime.date) -> bool:
    if len(labels) > (datetime.date.max - start).days:
        return False
    return all(may_mean(day, start + datetime.timedelta(at), at) for at, day in enumerate(labels))
