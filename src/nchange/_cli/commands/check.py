"""`nchange check`: judge a roster."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

import typer

from nchange._cli import options, rosters
from nchange._cli.notices import Notices, noting
from nchange._cli.printing import print_json
from nchange._cli.report import (
    calendar_as_json,
    is_large,
    print_breaches,
    print_report,
    report_as_json,
)
from nchange.files._reports.tradeoff import figure
from nchange.files._reports.view import View, view_of
from nchange.roster._judge.check import counted


def command(
    instance: options.InstancePath,
    roster: Annotated[
        Path, typer.Argument(metavar="ROSTER", help="A roster, as CSV, TSV or xlsx.")
    ],
    max_changes: options.MaxChanges = None,
    days_off: options.DaysOffOption = options.DaysOffMode.CARRY,
    change_cost: options.ChangeCost = 0,
    previous: options.Previous = None,
    start: Annotated[
        Path | None, typer.Option(metavar="ROSTER", help="An earlier version: show what has moved.")
    ] = None,
    from_day: rosters.FromDay = None,
    off: options.Off = None,
    layout: options.LayoutOption = None,
    sheet: options.Sheet = None,
    previous_layout: options.PreviousLayout = None,
    previous_sheet: options.PreviousSheet = None,
    encoding: options.Encoding = None,
    out: options.Out = None,
    until: options.Until = None,
    json: options.Json = False,
) -> None:
    """Judge a roster: its broken rules, its penalty, and what each person works."""
    options.require_outputs(out or (), instance, roster, start, *previous or ())
    with noting() as notices:
        read = rosters.Reader.of(instance, off, encoding)
        outputs = rosters.Outputs.of(read.ward, out, until)
        view = view_of(
            read.ward,
            previous=read.previous(previous, previous_layout, previous_sheet),
            roster=read.roster(roster, layout, sheet),
            max_changes=max_changes,
            days_off=days_off.value,
            change_cost=change_cost,
            start=read.start(start, layout, sheet),
            from_day=read.day(from_day),
        )
    view = replace(view, notices=list(notices.left_out))
    saved = outputs.save(view)
    (_print_json if json else _print_verdict)(view, notices)
    raise rosters.ending(valid=view.report.valid, saved=saved)


def _print_json(view: View, notices: Notices) -> None:
    report = view.report
    verdict = {
        "valid": report.valid,
        "penalty": report.penalty,
        "objective": figure(report.objective, places=6),
        "changes": report.changes,
        "broken": [asdict(breach) for breach in report.broken],
    }
    print_json(verdict | report_as_json(view) | calendar_as_json(view.instance) | notices.as_json())


def _print_verdict(view: View, notices: Notices) -> None:
    report = view.report
    print_report(view, with_grid=not is_large(view))
    print_breaches(report.broken)
    holds = "Every other rule holds" if report.already_broken else "Every rule holds"
    print(notices.qualified(holds if report.valid else counted(len(report.broken), "broken rule")))
    print(view.summary)
