"""`nchange stand-in`: the ways to cover for someone who is absent."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from nchange._cli import options, rosters
from nchange._cli.notices import noting
from nchange._cli.printing import print_json, safe
from nchange._cli.report import print_breaches
from nchange.files._instances.days import day_of
from nchange.files._reports.stand_ins import cost_in_words, moves_in_words
from nchange.files._tables.names import folded
from nchange.roster._instance import Instance
from nchange.roster._stand_in.answer import StandIn, StandIns
from nchange.roster._stand_in.search import stand_ins

_MOST_WAYS_PRINTED = 10


def command(
    instance: options.InstancePath,
    roster: Annotated[Path, typer.Argument(metavar="ROSTER", help="The roster as it stands.")],
    name: Annotated[str, typer.Argument(metavar="NAME", help="Who is absent.")],
    date: Annotated[str, typer.Argument(metavar="DATE", help="The day of their absence.")],
    max_changes: options.MaxChanges = None,
    days_off: options.DaysOffOption = options.DaysOffMode.CARRY,
    change_cost: options.ChangeCost = 0,
    previous: options.Previous = None,
    move_cost: Annotated[
        float, typer.Option(metavar="W", help="A penalty for each cell that moves.")
    ] = 0,
    from_day: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="The first day that may change, as in roster."),
    ] = None,
    off: options.Off = None,
    layout: options.LayoutOption = None,
    sheet: options.Sheet = None,
    previous_layout: options.PreviousLayout = None,
    previous_sheet: options.PreviousSheet = None,
    encoding: options.Encoding = None,
    json: options.Json = False,
) -> None:
    """List the ways to cover for someone who is absent, best first.

    Each is a stand-in, a swap or a short chain, and none breaks a hard rule.
    """
    with noting() as notices:
        read = rosters.Reader.of(instance, off, encoding)
        found = stand_ins(
            read.ward,
            read.roster(roster, layout, sheet),
            _person(read.ward, name),
            day_of(date, read.ward, "DATE"),
            max_changes=max_changes,
            days_off=days_off.value,
            change_cost=change_cost,
            previous=read.previous(previous, previous_layout, previous_sheet),
            move_cost=move_cost,
            from_day=None if from_day is None else read.day(from_day),
        )
    if json:
        print_json(_as_json(found) | notices.as_json())
    else:
        _print(read.ward, found)
    raise rosters.ending(valid=bool(found.options), saved=True)


def _person(ward: Instance, name: str) -> str:
    """Case matters only where it tells two people apart."""
    alike = [person.id for person in ward.staff if folded(person.id) == folded(name)]
    return alike[0] if len(alike) == 1 else name


def _as_json(found: StandIns) -> dict[str, object]:
    def way(each: StandIn) -> dict[str, object]:
        moved = [
            {"person": move.person, "day": move.day, "from": move.before, "to": move.after}
            for move in each.moved
        ]
        return asdict(each) | {"moved": moved}

    return {
        "options": list(map(way, found.options)),
        "ruled_out": list(map(asdict, found.ruled_out)),
        "last_resorts": list(map(way, found.last_resorts)),
        "uncovered": way(found.uncovered),
        "already_broken": list(map(asdict, found.already_broken)),
    }


def _print(ward: Instance, found: StandIns) -> None:
    (absence,) = found.uncovered.moved
    print(safe(f"{absence.person} cannot work {absence.before} on {ward.day_name(absence.day)}."))
    if not found.options:
        print("No stand-in, swap or short chain keeps every rule; try nchange roster --start.")
    _print_ways(ward, "Ways to cover it, best first", found.options)
    _print_ways(ward, "Last resorts, which leave a rule broken", found.last_resorts)
    _print_ways(ward, "With no cover", [found.uncovered])
    if found.already_broken:
        print("\nBroken whatever is done:")
        print_breaches(found.already_broken, indent="  ")
    if found.ruled_out:
        print("\nWho cannot help, and what would happen if they did:")
    for each in found.ruled_out:
        print(safe(f"  {each.person}: {each.message}{f' ({each.place})' if each.place else ''}"))


def _print_ways(ward: Instance, title: str, ways: Sequence[StandIn]) -> None:
    if ways:
        print(f"\n{title}:")
    for way in ways[:_MOST_WAYS_PRINTED]:
        print(safe(f"  {cost_in_words(way)}: {'; '.join(moves_in_words(ward, way))}"))
        for message in way.broken:
            print(safe(f"    ! {message}"))
    if more := len(ways[_MOST_WAYS_PRINTED:]):
        print(f"  and {more} more, which --json lists")
