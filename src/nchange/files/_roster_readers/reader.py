"""Reading a roster against its ward."""

from collections.abc import Collection

from nchange._errors import InputError
from nchange.files._notice import notify
from nchange.files._output import PathLike
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.placing import first_date, require_days
from nchange.files._roster_readers.previous import read_previous
from nchange.files._roster_readers.rows import rows_in
from nchange.files._roster_readers.source import layout_named, read_roster_table
from nchange.files._roster_readers.timeline import WardPeriod
from nchange.files._tables.table import Table
from nchange.roster._instance import Instance, Row


def read_roster(
    path: PathLike | list[PathLike] | tuple[PathLike, ...],
    instance: Instance,
    *,
    off: Collection[str] = (),
    previous: bool = False,
    layout: str | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> dict[str, Row]:
    """Read a roster from CSV, TSV or xlsx, in any of four layouts.

    Args:
        path: The file. With `previous`, it may be a list of files whose rosters join up: in any
            order if they have dates, and otherwise the oldest first.
        instance: The ward, whose IDs the roster may spell in either case.
        off: Codes for a day off, beside a blank, `-`, `off` and `leave`.
        previous: Read the period that ends the day before the instance starts. It may have any
            length, and people may have joined or left since.
        layout: `"people"` or `"days"` down the side, a list of `"assignments"`, or names in the
            cells under `"shifts"`. It is needed only where the file leaves a doubt.
        sheet: The sheet to read, in a workbook of several.
        encoding: The encoding of a text file that is not Unicode.

    Raises:
        InputError: If the file is broken or ambiguous, or does not fit the instance.
    """
    layout_named(layout)
    if previous:
        sources = [(each, sheet) for each in (path if isinstance(path, list | tuple) else [path])]
        return read_previous(sources, instance, off=off, layout=layout, encoding=encoding)
    if isinstance(path, list | tuple):
        raise InputError("only previous rosters are read from several files; pass previous=True")
    table = read_roster_table(path, [person.id for person in instance.staff], sheet, encoding)
    return parse_roster(table, instance, off=off, layout=layout)[0]


def parse_roster(
    table: Table,
    instance: Instance,
    *,
    off: Collection[str] = (),
    previous: bool = False,
    layout: str | None = None,
) -> tuple[dict[str, Row], Grid]:
    """The roster in a table, and the cells that it came from. See `read_roster`."""
    roster, grid = rows_in(table, WardPeriod(instance, previous), off, layout)
    require_days(grid, instance, -grid.days if previous else 0)
    return roster, grid


def parse_start(
    table: Table, instance: Instance, *, off: Collection[str] = (), layout: str | None = None
) -> dict[str, Row]:
    """A roster to start from. A longer one with dates, as `--until` writes, gives its part."""
    roster, grid = rows_in(table, WardPeriod(instance, previous=False), off, layout)
    first, start = first_date(grid, instance.start_date), instance.start_date
    skipped = (start - first).days if start and first else -1
    if grid.days == instance.days or not 0 <= skipped <= grid.days - instance.days:
        require_days(grid, instance, 0)
        return roster
    notify(f"{table} has {grid.days} days; the {instance.days} from {start} are read")
    return {name: row[skipped : skipped + instance.days] for name, row in roster.items()}
