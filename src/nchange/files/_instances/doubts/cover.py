"""Doubts about the Cover table."""

from collections.abc import Iterator
from functools import cache

from nchange.files._instances.doubts.doubt import Doubt
from nchange.roster._instance import Instance
from nchange.roster._model.lists import members


def none_asked_for(ward: Instance) -> Iterator[Doubt]:
    if not any(cover.required or cover.at_least for cover in ward.cover):
        text = "no cover is asked for, so a roster in which nobody works may be the best"
        yield Doubt(("cover",), text)


def above_the_staff(ward: Instance) -> Iterator[Doubt]:
    @cache
    def able(who: frozenset[str], role: str | None) -> int:
        return sum(role is None or role in person.groups for person in ward.people(who))

    for index, cover in enumerate(ward.cover):
        people = able(members(cover.who), cover.role)
        for field in ("at_least", "required"):
            if (wanted := getattr(cover, field) or 0) > people:
                text = f"{wanted:,} people are wanted, and only {people:,} in Staff can count here"
                yield Doubt(("cover", index, field), text)


def required_beyond_its_limits(ward: Instance) -> Iterator[Doubt]:
    for index, cover in enumerate(ward.cover):
        at, required = ("cover", index, "required"), cover.required
        if required is not None and cover.at_most is not None and required > cover.at_most:
            yield Doubt(at, f"Required {required} is above Max {cover.at_most}, so it is never met")
        if required is not None and required < (cover.at_least or 0) and cover.over_weight:
            yield Doubt(
                at, f"Required {required} is below Min {cover.at_least}, so it is never met"
            )
