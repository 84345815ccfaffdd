"""Marking someone absent, and covering for them."""

from dataclasses import replace
from typing import Any

from nchange._errors import InputError
from nchange._web.actions.cells import Listed, edit, spots_of
from nchange._web.actions.tables import with_row
from nchange._web.session import Session
from nchange._web.views.absence import stand_ins_view
from nchange._web.work.document import Document
from nchange._web.work.tables import cited
from nchange.files._instances.headings import DAYS_OFF
from nchange.roster._constraints.words import runs_of
from nchange.roster._instance import Instance
from nchange.roster._stand_in import search


def mark_absent(session: Session, cells: Listed) -> None:
    """Add rows to Days off. The shifts stay in the roster, as broken, until each is covered."""
    document = session.document
    ward, spots = document.ward, spots_of(document, cells)
    for person in ward.staff:
        days = {day for name, day in spots if name == person.id}
        for day in sorted(days & person.fixed_shifts.keys()):
            document = _without_fixed(document, ward, person.day_places["fixed_shifts", day])
        for run in runs_of(days - person.days_off - person.leave.keys()):
            ends = dict.fromkeys(str(ward.date(day) or day) for day in (run[0], run[-1]))
            row = {
                DAYS_OFF.headings["person"]: person.id,
                DAYS_OFF.headings["day"]: " to ".join(ends),
            }
            document, _ = with_row(document, DAYS_OFF, row)
    session.commit("the absence", replace(document, pins=document.pins.difference(spots)))


def stand_ins(session: Session, person: str, day: int) -> dict[str, Any]:
    document = session.document
    terms = document.terms
    terms["from_day"] = min(terms["from_day"], day) or None
    found = search.stand_ins(
        document.ward,
        document.rows,
        person,
        day,
        move_cost=document.settings.move_cost,
        pinned=document.pins,
        **terms,
    )
    return stand_ins_view(document.ward, found)


def cover(session: Session, moved: Listed) -> None:
    """Make the moves of a way to cover, each a person, a day, and the cell before and after."""
    document = session.document
    rows, spots = document.rows, spots_of(document, moved)
    if any(rows[name][day] != before for name, day, before, _ in moved):
        raise InputError("the roster has changed since those ways were found")
    cells = {spot: after and str(after) for spot, (*_, after) in zip(spots, moved, strict=True)}
    session.commit("the cover", edit(document, cells))


def _without_fixed(document: Document, ward: Instance, place: str) -> Document:
    """A row that fixes just the one cell goes. What to make of any other is for the planner."""
    found = cited(place)
    if (
        not found
        or not found[1]
        or sum([*p.day_places.values()].count(place) for p in ward.staff) > 1
    ):
        raise InputError(f"a shift is fixed on that day among others, at {place}; edit that first")
    schema, row = found[0], found[1]
    sheet = document.tables.sheet(schema).without_row(row)
    return replace(document, tables=document.tables.with_sheet(schema, sheet))


ACTIONS = mark_absent, stand_ins, cover
