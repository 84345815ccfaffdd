"""Rosters and tables in the terminal. Only `Text` objects are printed, so no markup is read."""

from collections.abc import Collection, Iterator, Sequence
from itertools import cycle

from rich.cells import cell_len
from rich.console import Console
from rich.text import Text

from nchange._cli.printing import safe
from nchange.files._reports.cover_lines import CoverLine, Level
from nchange.files._reports.entries import Day, Entry, PersonRow
from nchange.files._reports.listings import Figure, Listing
from nchange.files._reports.view import View

_CHANGE, _MOVED, _BROKEN, _LEAVE = ">", "*", "!", "~"
_OUT_OF_POST, _NAMED_DAY = ".", "+"
_HUES = ("yellow", "green", "blue", "magenta", "cyan")
_SHIFT_STYLES = (*_HUES, *(f"underline bright_{hue}" for hue in _HUES))
_ALARM = "bold red"
_WIDTH_OFF_A_TERMINAL = 120
_WIDTH_OF_THE_COUNTS = 11


def print_roster(view: View) -> None:
    """The grid, in blocks that fit the screen. Whatever has a colour has a mark as well."""
    console = Console()
    styles = dict(zip(view.colours, cycle(_SHIFT_STYLES)))
    cells = [[_entry(entry, styles) for entry in person.entries] for person in view.people]
    labels = [*(p.name for p in view.people), *(_label(line) for line in _missed(view, view.days))]
    names = max((cell_len(safe(label)) for label in labels), default=0)
    codes = max(3, *(len(_figure(day)) + 1 for day in view.days))
    # A mark may stand in the gap between two cells.
    width = max([codes, *(c.cell_len + (c.plain[0] != _CHANGE) for row in cells for c in row)])
    room = (console.width if console.is_terminal else _WIDTH_OFF_A_TERMINAL) - names
    blocks = view.blocks((room - _WIDTH_OF_THE_COUNTS) // width)
    for days in blocks:
        console.print(Text(view.span(days), "bold"))
        rows = list(_block(view, days, cells, with_counts=days is blocks[-1]))
        _print_aligned(console, rows, gap=0, least=width)
        console.print()
    key = (_LEAVE, "leave"), (_OUT_OF_POST, "out_of_post"), (_MOVED, "moved"), (_BROKEN, "broken")
    others = "".join(f"  {sign} {mark.replace('_', ' ')}" for sign, mark in key if view.has(mark))
    others += f"  {_NAMED_DAY} holiday or labelled day" * view.has_named_days
    line = f"{_CHANGE} marks a change: {view.change_meaning}.{others}"
    console.print(Text(line, "dim"), soft_wrap=True)


def print_table(rows: Sequence[Sequence[object]]) -> None:
    """Headings and rows. The first column is set to the left, and the others to the right."""
    _print_aligned(Console(), _cells(rows, blank="-"), gap=2)


def print_listing(listing: Listing, most_rows: int | None = None) -> None:
    """A table under its title, with words to the left and numbers to the right."""
    if not listing:
        return
    console, rows = Console(), listing.rows[:most_rows]
    words = {at for row in rows for at, value in enumerate(row) if isinstance(value, str)}
    console.print(Text(listing.title, "bold underline"))
    _print_aligned(console, _cells([listing.headings, *rows], blank=""), gap=2, left=words)
    if more := len(listing.rows) - len(rows):
        print(f"and {more} more; --json, a page or a workbook has them all")
    print()


def _cells(rows: Sequence[Sequence[object]], blank: str) -> list[list[Text]]:
    cells = [[Text(blank) if value is None else _text(value) for value in row] for row in rows]
    for heading in cells[0]:
        heading.stylize("bold")
    return cells


def _text(value: object) -> Text:
    if isinstance(value, Figure) and value.mark:
        return Text(f"{_BROKEN}{value}", _ALARM)
    return Text(safe(value))


def _block(
    view: View, days: list[Day], cells: list[list[Text]], *, with_counts: bool
) -> Iterator[list[Text]]:
    yield [Text(), *(Text(day.weekday[:2], "dim" if day.weekend else "bold") for day in days)]
    labels = (Text(_figure(day), "dim" if day.weekend else "bold") for day in days)
    yield [Text(), *labels, Text("  Changes" if with_counts else "", "bold")]
    for person, row in zip(view.people, cells, strict=True):
        name = Text(safe(person.name), _ALARM if person.broken else "")
        yield [name, *(row[day.number] for day in days), _count(person) if with_counts else Text()]
    for line in _missed(view, days):
        yield [Text(safe(_label(line)), "dim"), *(_level(line.levels[day.number]) for day in days)]


def _missed(view: View, days: list[Day]) -> Iterator[CoverLine]:
    """Cover has a row only where it is over or under its demand."""
    for line in view.cover:
        if any(level and level.surplus for level in (line.levels[day.number] for day in days)):
            yield line


def _figure(day: Day) -> str:
    return _NAMED_DAY * bool(day.names) + day.figure


def _label(line: CoverLine) -> str:
    return f"Cover {line.label}"


def _entry(entry: Entry, styles: dict[str, str]) -> Text:
    code = safe(
        entry.cell or (_LEAVE if entry.leave else _OUT_OF_POST if entry.out_of_post else "-")
    )
    style = styles[entry.shift] if entry.shift else "" if entry.leave else "dim"
    text = Text(_CHANGE + code, f"bold reverse {style}") if entry.change else Text(code, style)
    marks = _BROKEN * bool(entry.broken) + _MOVED * bool(entry.moved)
    return Text.assemble((marks, _ALARM if entry.broken else "bold"), text) if marks else text


def _count(person: PersonRow) -> Text:
    limit = "" if person.limit is None else f" of {person.limit}"
    return Text(f"{person.changes}{limit}", _ALARM if person.over_limit else "")


def _level(level: Level | None) -> Text:
    if not (level and level.surplus):
        return Text()
    return Text(f"{_BROKEN * level.broken}{level.surplus:+}", _ALARM if level.is_fault else "dim")


def _print_aligned(
    console: Console, rows: list[list[Text]], gap: int, least: int = 0, left: Collection[int] = (0,)
) -> None:
    widths = [least] * max(map(len, rows))
    for row in rows:
        for column, cell in enumerate(row):
            widths[column] = max(widths[column], cell.cell_len)
    for row in rows:
        line = Text()
        for column, cell in enumerate(row):
            padding = " " * (widths[column] - cell.cell_len)
            line.append(" " * gap if column else "")
            for part in (cell, padding) if column in left else (padding, cell):
                line.append(part)
        line.rstrip()
        console.print(line, soft_wrap=True)
