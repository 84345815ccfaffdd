"""`nchange count`: the changes in each row of a table."""

from pathlib import Path
from typing import Annotated

import typer

from nchange._cli import options
from nchange._cli.notices import noting
from nchange._cli.options import DaysOffMode
from nchange._cli.printing import print_json, safe
from nchange._errors import InputError
from nchange._rules.change import Change
from nchange._rules.relation import Relation
from nchange.files._roster_readers.sequences import Sequences, read_sequences
from nchange.roster._arguments import validate_options

_MOST_CODES_SHOWN = 40


def command(
    table: Annotated[
        Path, typer.Argument(metavar="TABLE", help="A roster or other table, as CSV, TSV or xlsx.")
    ],
    max_changes: options.MaxChanges = None,
    days_off: options.DaysOffOption = DaysOffMode.CARRY,
    off: options.Off = None,
    relation: Annotated[
        str,
        typer.Option(
            metavar="REL",
            help="What counts as a change: ne or eq, or for numbers lt (a rise), le, gt or ge.",
        ),
    ] = "ne",
    bare: Annotated[
        bool, typer.Option("--bare", help="There is no header and no names: every cell is a value.")
    ] = False,
    roles: Annotated[
        bool, typer.Option("--roles", help="Count a change of role too, as from E/Cook to E/Bar.")
    ] = False,
    layout: options.LayoutOption = None,
    sheet: options.Sheet = None,
    encoding: options.Encoding = None,
    json: options.Json = False,
) -> None:
    """Count the changes in each row of a roster, or of any table of sequences."""
    validate_options(max_changes, days_off.value, 0)
    ordered = Relation.of(relation).needs_order
    with noting() as notices:
        rows = read_sequences(
            table,
            off=off or (),
            bare=bare,
            ordered=ordered,
            roles=roles,
            layout=layout,
            sheet=sheet,
            encoding=encoding,
        )
    if days_off is not DaysOffMode.COUNT:
        rule = Change(
            relation, idle={None}, on_idle="carry" if days_off is DaysOffMode.CARRY else "reset"
        )
    elif ordered and any(None in row for row in rows.values()):
        raise InputError(f"{table}: a day off has no order, so use --days-off carry or reset")
    else:
        rule = Change(relation)
    changes = {name: rule.count(row) for name, row in rows.items()}
    over = [name for name in changes if max_changes is not None and changes[name] > max_changes]
    notices.add(_how_read(rows))
    if json:
        figures = {"changes": changes, "max_changes": max_changes, "over_limit": over}
        print_json(
            figures | {"layout": rows.grid.layout, "shifts": rows.shifts} | notices.as_json()
        )
    else:
        _print_counts(changes, max_changes, set(over))
    raise typer.Exit(1 if over else 0)


def _how_read(read: Sequences) -> str:
    """With no ward, a code for leave passes for a shift, and only the user can see that."""
    layout = f"{read.grid.table.place} is read with {read.grid.reading}"
    if not read.shifts:
        return f"{layout}; it has no shifts"
    shown, more = read.shifts[:_MOST_CODES_SHOWN], len(read.shifts) - _MOST_CODES_SHOWN
    codes = ", ".join(map(safe, shown)) + f" and {more} more" * (more > 0)
    return f"{layout}\n  Counted as shifts: {codes}. If one means a day off, name it with --off."


def _print_counts(changes: dict[str, int], limit: int | None, over: set[str]) -> None:
    from nchange._cli.grid import print_table

    notes = dict.fromkeys(over, f"over the limit of {limit}")
    print_table(
        [("Name", "Changes"), *((n, count, notes.get(n, "")) for n, count in changes.items())]
    )
