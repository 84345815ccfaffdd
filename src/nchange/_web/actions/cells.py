"""Editing the roster: its cells, its pins, the moves of a plan, and Undo."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from nchange._errors import InputError
from nchange._web.session import Session
from nchange._web.work.document import Document, Spot, fitted, with_cells
from nchange._web.work.remarks import Remark
from nchange.files._roster_readers.shifts import ShiftReader
from nchange.files._tables.table import Cell, Row, Table, trimmed
from nchange.roster._judge.check import counted
from nchange.roster._model.faults import quoted

Listed = Sequence[Sequence[Any]]
"""Cells as a tab names them: each a person, a day, and perhaps more."""


def set_cells(session: Session, cells: Listed) -> None:
    """Each cell comes with its text, which is read as it would be in a roster's file."""
    document = session.document
    reader = ShiftReader(document.ward, document.settings.off, previous=False)
    try:
        texts = {text for _, _, text in cells}
        read = {
            text: reader.read(Cell(Row(Table("", ""), 0, []), 0, trimmed(text))) for text in texts
        }
    except InputError as error:
        codes = ", ".join(shift.id for shift in document.ward.shifts)
        cause = Remark.of(error).cause.partition(";")[0]
        raise InputError(f"{cause}; the shifts are {codes}") from None
    spots = zip(spots_of(document, cells), cells, strict=True)
    edited = edit(document, {spot: read[text] for spot, (_, _, text) in spots})
    if edited.rows != document.rows:
        session.commit(f"the edit of {counted(len(cells), 'cell')}", edited)


def pin(session: Session, cells: Listed, pinned: bool) -> None:
    document = session.document
    spots = spots_of(document, cells)
    pins = document.pins.union(spots) if pinned else document.pins.difference(spots)
    verb = "pinning" if pinned else "unpinning"
    session.commit(f"{verb} {counted(len(cells), 'cell')}", replace(document, pins=pins))


def review(session: Session, accept: bool, cells: Listed | None = None) -> None:
    """Accept or reject the moves of a plan: all of them, or those of some cells."""
    document = session.document
    if document.before is None:
        raise InputError("no moves are waiting")
    kept = document.roster if accept else document.before
    if cells is None:
        document = replace(document, roster=kept, before=None)
    else:
        rows = fitted(kept, document.ward)
        document = edit(
            document, {(name, day): rows[name][day] for name, day in spots_of(document, cells)}
        )
    session.commit(f"{'accepting' if accept else 'rejecting'} the moves", document)


def undo(session: Session) -> str:
    label = session.history.undo()
    session.keep(session.document)
    return f"Undid {label}."


def redo(session: Session) -> str:
    label = session.history.redo()
    session.keep(session.document)
    return f"Redid {label}."


def edit(document: Document, cells: dict[Spot, str | None]) -> Document:
    """A cell that the planner sets is no longer one of the plan's moves."""
    days, before = document.ward.days, document.before
    return replace(
        document,
        roster=with_cells(document.roster, cells, days),
        before=None if before is None else with_cells(before, cells, days),
        unread=None,
    )


def spots_of(document: Document, cells: Iterable[Sequence[Any]]) -> list[Spot]:
    """Another tab may have taken the person or the day away."""
    ward = document.ward
    spots, names = [(cell[0], cell[1]) for cell in cells], {person.id for person in ward.staff}
    for name, day in spots:
        if name not in names or type(day) is not int or not 0 <= day < ward.days:
            raise InputError(f"the roster has no cell for {quoted(name)} on day {quoted(day)}")
    return spots


ACTIONS = set_cells, pin, review, undo, redo
