"""The rosters that came before the period, joined into one."""

import datetime
from collections.abc import Collection, Sequence
from typing import NamedTuple

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.placing import first_date, require_days
from nchange.files._roster_readers.rows import rows_in
from nchange.files._roster_readers.source import read_roster_table
from nchange.files._roster_readers.timeline import LONGEST_SILENCE, WardPeriod
from nchange.roster._arguments import validate_previous
from nchange.roster._instance import Instance, Row
from nchange.roster._model.limits import MAX_DAYS

MAX_ROSTERS = 400  # One for each day of a year.


class Earlier(NamedTuple):
    """One of the previous rosters, and the days after its last that are known to be days off."""

    rows: dict[str, Row]
    grid: Grid
    idle_days: int = 0


def read_previous(
    sources: Sequence[tuple[PathLike, str | None]],
    instance: Instance,
    *,
    off: Collection[str] = (),
    layout: str | None = None,
    encoding: str | None = None,
) -> dict[str, Row]:
    """Each person's known days, up to the eve of the period. A source is a file and its sheet."""
    names = [person.id for person in instance.staff]
    validate_previous(instance, dict.fromkeys(names, ()))
    if not 1 <= len(sources) <= MAX_ROSTERS:
        raise InputError(f"there may be 1 to {MAX_ROSTERS} previous rosters, not {len(sources)}")
    period = WardPeriod(instance, previous=True, is_one_of_several=len(sources) > 1)
    rosters: list[Earlier] = []
    for path, sheet in sources:
        table = read_roster_table(path, names, sheet, encoding)
        rosters.append(Earlier(*rows_in(table, period, off, layout)))
        if len(rosters) > 1 and sum(each.grid.days for each in rosters) > MAX_DAYS:
            table.fail(f"the previous rosters are past the limit of {MAX_DAYS:,} days in all")
    latest_first = _latest_first(rosters, instance.start_date) if len(rosters) > 1 else rosters
    first_day = 0
    for _, grid, idle_days in latest_first:
        first_day -= grid.days + idle_days
        require_days(grid, instance, first_day)
    return {name: row for name in names if (row := _row_of(name, latest_first))}


def _latest_first(rosters: list[Earlier], start: datetime.date | None) -> list[Earlier]:
    """By their dates, which must join up. Unless all have dates, they are in the order given."""
    eve = start and start - datetime.timedelta(1)
    dated = [(date, each) for each in rosters if (date := first_date(each.grid, eve))]
    if len(dated) < len(rosters):
        if dated and start:
            _require_given_order(rosters, dated, start)
        notify("the previous rosters do not all have dates, so the first is taken for the oldest")
        return rosters[::-1]
    dated.sort(key=lambda pair: pair[0], reverse=True)
    following, end, joined = "the period", start, []
    for date, earlier in dated:
        grid = earlier.grid
        gap = (end - date).days - grid.days if end else 0
        if end and not 0 <= gap <= (LONGEST_SILENCE if grid.first_date else 0):
            last = date + datetime.timedelta(grid.days - 1)
            fault = "they overlap" if gap < 0 else "the days between are missing"
            grid.table.fail(f"it ends on {last} and {following} starts on {end}: {fault}")
        if gap:
            notify(f"{grid.table} lists nobody on the last {gap} of its days; they are days off")
        joined.append(earlier._replace(idle_days=gap))
        following, end = str(grid.table), date
    return joined


def _require_given_order(
    rosters: list[Earlier], dated: list[tuple[datetime.date, Earlier]], start: datetime.date
) -> None:
    """Those that have dates must lie where the order puts them."""
    dates, end = {id(earlier): date for date, earlier in dated}, start
    for earlier in reversed(rosters):
        end -= datetime.timedelta(earlier.grid.days)
        if (date := dates.get(id(earlier), end)) != end:
            earlier.grid.table.fail(
                f"it starts on {date}, but in the order given it must start on {end}; "
                "give the oldest roster first"
            )


def _row_of(name: str, latest_first: list[Earlier]) -> Row:
    """Back to the first roster that has no row for them. A list that omits them has days off."""
    row: Row = ()
    unlisted = 0
    for rows, grid, idle_days in latest_first:
        if name in rows:
            row, unlisted = rows[name] + (None,) * (idle_days + unlisted) + row, 0
        elif grid.layout in ("assignments", "shifts"):
            unlisted += grid.days + idle_days
        else:
            break
    return row
