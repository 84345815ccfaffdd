"""Pins, which the search sees as fixed shifts on a copy of the ward."""

from dataclasses import replace

from nchange._web.work.document import Document, Spot
from nchange.roster import OFF, Cause, Conflict, Instance, Person, check

_PLACE = "pin "


def pinned_ward(document: Document) -> Instance:
    """A pinned day off is fixed as `off`. A day off of the ward's own would excuse other rules."""
    ward, rows = document.ward, document.rows

    def pinned(person: Person) -> Person:
        row = rows[person.id]
        fixed = {
            day: row[day] or OFF for day in range(ward.days) if (person.id, day) in document.pins
        }
        places = {("fixed_shifts", day): f"{_PLACE}{day} {person.id}" for day in fixed}
        return replace(
            person,
            fixed_shifts={**person.fixed_shifts, **fixed},
            day_places={**person.day_places, **places},
        )

    return replace(ward, staff=tuple(map(pinned, ward.staff))) if document.pins else ward


def pin_at(place: str) -> Spot | None:
    """The pin that a conflict cites, if the place is one."""
    if not place.startswith(_PLACE):
        return None
    day, _, name = place.removeprefix(_PLACE).partition(" ")
    return name, int(day)


def refused_pins(document: Document) -> list[Conflict]:
    """The pins that go against the ward's own fixed shifts, which the copy no longer has."""
    if not document.pins:
        return []
    return [
        Conflict(
            f"{breach.message}, and that cell is pinned",
            (
                Cause(breach.rule, "Fixed shift", breach.place),
                Cause(breach.rule, "Pinned", f"{_PLACE}{breach.day} {breach.person}"),
            ),
        )
        for breach in check(document.ward, document.rows, **document.terms).broken
        if breach.rule == "fixed_shifts" and (breach.person, breach.day) in document.pins
    ]
