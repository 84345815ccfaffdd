"""`nchange open`: the planner in a browser."""

import importlib.util
import os
import threading
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from nchange._cli import options, rosters
from nchange._cli.printing import print_notice
from nchange._errors import NChangeError


def command(
    ward: Annotated[
        Path | None,
        typer.Argument(metavar="[WARD]", help="A workbook, a folder of CSV files, or text."),
    ] = None,
    roster: Annotated[
        Path | None, typer.Argument(metavar="[ROSTER]", help="A roster, as CSV, TSV or xlsx.")
    ] = None,
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65_535, help="0 takes any free port.")
    ] = 0,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    max_changes: options.MaxChanges = None,
    days_off: options.DaysOffOption = options.DaysOffMode.CARRY,
    change_cost: options.ChangeCost = 0,
    previous: options.Previous = None,
    move_cost: Annotated[
        float, typer.Option(metavar="W", help="A penalty for each cell that a plan moves.")
    ] = 0,
    from_day: rosters.FromDay = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="When each search stops.")
    ] = None,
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
) -> None:
    """Edit, plan and hand out a roster in your browser.

    With no ward it starts from the template. Ctrl-C ends it, and unsaved work is kept.
    """
    if not all(map(importlib.util.find_spec, ("starlette", "uvicorn"))):
        raise NChangeError(
            "open needs the extra 'web'; install it with: pip install 'nchange[web]'"
        )
    from nchange._web.server.serve import serve
    from nchange._web.session import Session
    from nchange._web.storage import opening
    from nchange._web.work.settings import Settings

    settings = Settings(
        max_changes=max_changes,
        days_off=days_off.value,
        change_cost=change_cost,
        move_cost=move_cost,
        time_limit=time_limit,
        seed=seed,
        threads=threads,
        off=tuple(off or ()),
        layout=layout,
        sheet=sheet,
        encoding=encoding,
    )
    if ward:
        document = opening.open_ward(Path(os.path.abspath(ward)), settings)
    else:
        document = opening.from_template(Path.cwd(), settings)
    if roster:
        document = opening.open_roster(document, Path(os.path.abspath(roster)))
    if previous or from_day:
        read = rosters.Reader(document.ward, settings.off, encoding)
        document = replace(
            document,
            previous=read.previous(previous, previous_layout, previous_sheet),
            settings=replace(settings, from_day=read.day(from_day)),
        )

    def ready(address: str) -> None:
        print(address, flush=True)
        print_notice("the planner is at that address. Ctrl-C ends it, and unsaved work is kept.")
        if not no_browser:
            import webbrowser

            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(Session(document), port, ready)
