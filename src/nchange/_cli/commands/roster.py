"""`nchange roster`: plan a roster."""

import re
import time
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

import typer

from nchange._cli import options, rosters
from nchange._cli.notices import noting
from nchange._cli.outcome import print_outcome, print_outcome_as_json
from nchange._cli.progress import ProgressLine, search_logged
from nchange._cli.streams import native_output_dropped
from nchange._errors import InputError
from nchange.files._reports.view import view_of
from nchange.roster import Instance, Result, plan, tradeoff
from nchange.roster._arguments import validate_options
from nchange.roster._model.faults import quoted
from nchange.roster._plan import USUAL_SECONDS

_MAX_LIMITS = 100
_SECONDS_TO_START_AND_END = 0.4
_SECONDS_TO_SHOW_A_CELL = 2e-5  # To judge it once more and lay it out.


def command(
    instance: options.InstancePath,
    max_changes: options.MaxChanges = None,
    days_off: options.DaysOffOption = options.DaysOffMode.CARRY,
    change_cost: options.ChangeCost = 0,
    out: options.Out = None,
    until: options.Until = None,
    time_limit: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help=f"When to stop, if no roster is proved best. By default after {USUAL_SECONDS}, "
            "or with --start, sooner if the mending has stopped gaining.",
        ),
    ] = None,
    compare: Annotated[
        bool, typer.Option("--tradeoff", help="Plan for a range of limits; show what each costs.")
    ] = False,
    limits: Annotated[
        str | None,
        typer.Option(metavar="RANGE", help="The limits for the trade-off, as 2..6 or 1,2,4."),
    ] = None,
    previous: options.Previous = None,
    start: Annotated[
        Path | None, typer.Option(metavar="ROSTER", help="A roster to mend, moving few cells.")
    ] = None,
    move_cost: Annotated[
        float, typer.Option(metavar="W", help="A penalty for each cell that differs from --start.")
    ] = 0,
    from_day: rosters.FromDay = None,
    off: options.Off = None,
    layout: options.LayoutOption = None,
    sheet: options.Sheet = None,
    previous_layout: options.PreviousLayout = None,
    previous_sheet: options.PreviousSheet = None,
    encoding: options.Encoding = None,
    seed: Annotated[int, typer.Option(metavar="N", help="The seed for random choices.")] = 0,
    threads: Annotated[
        int | None, typer.Option(metavar="N", help="How many cores to use; by default, up to four.")
    ] = None,
    verbose: Annotated[
        bool, typer.Option("--verbose", help="Show what each part of the search does.")
    ] = False,
    json: options.Json = False,
) -> None:
    """Plan a roster with the least penalty under a limit on changes.

    Ctrl-C stops the search, and keeps the best roster so far.
    """
    started = time.monotonic()
    validate_options(max_changes, days_off.value, change_cost)
    wanted = None if limits is None else _parse_limits(limits, max_changes)
    if not start and (from_day is not None or move_cost):
        option = "--move-cost" if from_day is None else "--from"
        raise InputError(f"{option} needs --start, the roster to mend")
    if not start:  # The previous roster is then the only one.
        previous_layout = previous_layout or layout
        previous_sheet = previous_sheet or ([sheet] if sheet else None)
    options.require_outputs(out or (), instance, *previous or ())
    with noting() as notices:
        read = rosters.Reader.of(instance, off, encoding)
        outputs = rosters.Outputs.of(read.ward, out, until)
        terms: dict[str, Any] = {
            "days_off": days_off.value,
            "change_cost": change_cost,
            "previous": read.previous(previous, previous_layout, previous_sheet),
            "start": read.start(start, layout, sheet),
            "move_cost": move_cost,
            "from_day": read.day(from_day),
        }
    search: dict[str, Any] = terms | {"seed": seed, "threads": threads}
    if time_limit is not None or not start:  # With none given, `plan` may end a mending early.
        limit = USUAL_SECONDS if time_limit is None else time_limit
        search["time_limit"] = _seconds_left(limit, started, read.ward)
    ward, curve, view, saved = read.ward, list[Result](), None, True
    measure = "objective" if change_cost or move_cost else "penalty"
    with (
        native_output_dropped(),
        search_logged(verbose),
        ProgressLine(measure) as search["progress"],
    ):
        if compare or wanted:
            curve = tradeoff(ward, wanted, max_changes=None if wanted else max_changes, **search)
            result = _chosen(curve, max_changes)
        else:
            result = plan(ward, max_changes=max_changes, **search)
    for notice in result.notices:
        notices.add(notice)
    if result.roster:
        view = view_of(ward, result.roster, max_changes=result.max_changes, tradeoff=curve, **terms)
        view = replace(view, notices=[*notices.left_out, *result.notices])
        saved = outputs.save(view)
    if json:
        print_outcome_as_json(ward, result, curve, view, notices)
    else:
        print_outcome(result, curve, view, notices, saved=saved and bool(out))
    raise rosters.ending(valid=view is not None, saved=saved)


def _seconds_left(time_limit: float, started: float, ward: Instance) -> float:
    """The limit is on the whole command, and reading a large workbook takes seconds."""
    overhead = time.monotonic() - started + _SECONDS_TO_START_AND_END
    overhead += _SECONDS_TO_SHOW_A_CELL * len(ward.staff) * ward.days
    return time_limit - min(overhead, max(0, time_limit / 2))


def _parse_limits(text: str, max_changes: int | None) -> list[int]:
    """The limit that the roster is written for is always among them."""
    limits = set() if max_changes is None else {max_changes}
    for item in text.split(","):
        match = re.fullmatch(r"([0-9]{1,4})(?:(?:\.\.|-)([0-9]{1,4}))?", item.strip())
        span = range(int(match[1]), int(match[2] or match[1]) + 1) if match else ()
        if not span:
            raise InputError(
                f"--limits takes a rising range such as 2..6, or 1,2,4; not {quoted(text)}"
            )
        limits.update(span)
    if len(limits) > _MAX_LIMITS:
        raise InputError(f"--limits takes at most {_MAX_LIMITS} limits, not {len(limits)}")
    return sorted(limits)


def _chosen(curve: Sequence[Result], max_changes: int | None) -> Result:
    """The result for the limit asked for, or else the tightest with the lowest objective.

    Ctrl-C may come before that limit's turn, and then a tighter one's roster meets it too.
    """
    allowed = [r for r in curve if max_changes is None or (r.max_changes or 0) <= max_changes]
    planned = [result for result in allowed if result.roster]
    best = min(
        planned,
        key=lambda result: (result.max_changes != max_changes, result.objective),
        default=(allowed or curve)[-1],
    )
    return replace(best, interrupted=curve[-1].interrupted)
