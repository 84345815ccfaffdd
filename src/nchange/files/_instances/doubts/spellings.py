"""Doubts about two spellings that may be one thing, where it would not be safe to join them."""

import re
from collections.abc import Container, Iterator
from itertools import chain

from nchange.files._instances.doubts.doubt import Doubt
from nchange.files._instances.likeness import (
    plain,
    same_but_for_a_slip,
    same_but_for_initials,
    same_but_for_marks,
)
from nchange.files._tables.clock import range_of
from nchange.files._tables.names import folded
from nchange.roster._instance import Instance
from nchange.roster._model.faults import Address, quoted

_JOINING_MARK = re.compile(r"\s*(?:[/&+]|\band\b)\s*", re.IGNORECASE)
_SHORTEST_NAME = 3
"""IDs such as `A` and `a` are told apart on purpose."""


def people_twice(ward: Instance) -> Iterator[Doubt]:
    rows = {person.id: index for index, person in enumerate(ward.staff)}
    for bare, other in same_but_for_marks(rows):
        if len(bare) >= _SHORTEST_NAME:
            text = f"{quoted(bare)} and {quoted(other)} are read as two people"
            yield Doubt(("staff", rows[other], "id"), f"{text}; if they are one, keep one row")


def shifts_twice(ward: Instance) -> Iterator[Doubt]:
    """A mark may tell two shifts apart, as in `N` and `N*`, and so may their times or lengths."""
    first: dict[object, str] = {}
    for index, shift in enumerate(ward.shifts):
        code = times.likeliest if (times := range_of(shift.id)) else plain(shift.id)
        if (other := first.setdefault((code, shift.times, shift.minutes), shift.id)) != shift.id:
            text = f"{quoted(other)} and {quoted(shift.id)} are read as two shifts"
            yield Doubt(("shifts", index, "id"), f"{text}; if they are one, keep one row")


def groups_twice(ward: Instance, named: Container[str]) -> Iterator[Doubt]:
    """It matters where a row names one of the two, and so misses those who have the other."""
    places = _first_places(ward)
    likenesses = same_but_for_marks, same_but_for_a_slip, same_but_for_initials
    for pair in chain.from_iterable(alike(places) for alike in likenesses):
        meant, stray = sorted(pair, key=lambda group: group not in named)
        is_plural = folded(max(pair, key=len)) == folded(min(pair, key=len)) + "s"
        missed = any(meant not in person.groups for person in ward.people(stray))
        if meant in named and (stray not in named or is_plural) and missed:
            text = f"{quoted(stray)} is a group of its own, which the rows for {quoted(meant)} miss"
            yield Doubt(places[stray], f"{text}; is it {quoted(meant)}?")


def groups_run_together(ward: Instance, named: Container[str]) -> Iterator[Doubt]:
    """`Senior/Cook` is one group, which no row names."""
    known = {plain(group): group for group in ward.groups}
    for group, at in _first_places(ward).items():
        parts = _JOINING_MARK.split(group)
        if len(parts) == 1 and all(plain(word) in known for word in group.split()):
            parts = group.split()
        is_list = len(parts) > 1 and all(parts)
        if group not in named and is_list and any(known.get(plain(p), "") in named for p in parts):
            yield Doubt(
                at, f"{quoted(group)} is read as one group; is it {quoted(', '.join(parts))}?"
            )


def labels_twice(ward: Instance) -> Iterator[Doubt]:
    labels = sorted(ward.labels)
    for pair in chain(same_but_for_marks(labels), same_but_for_a_slip(labels)):
        first, other = sorted(pair, key=lambda label: label in ward.calendar)
        text = f"{quoted(first)} and {quoted(other)} are read as two labels"
        yield Doubt(("calendar", other), f"{text}; if they are one, spell them alike")


def _first_places(ward: Instance) -> dict[str, Address]:
    places: dict[str, Address] = {}
    for index, person in enumerate(ward.staff):
        for group in sorted(person.groups):
            places.setdefault(group, ("staff", index, "groups"))
    return places
