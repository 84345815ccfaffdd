"""What a roster that repeats cannot have, each with its reason."""

from collections.abc import Sequence

from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.per import Per
from nchange.roster._constraints.shorthand import STAFF_LIMITS
from nchange.roster._model.faults import Address, InstanceError, quoted
from nchange.roster._model.lists import Who
from nchange.roster._model.parts import Person
from nchange.roster._model.ward import Ward

_EVERY_ROW = "in a rotation everyone works every row"


def validate_repeats(ward: Ward, rules: Sequence[WardRule]) -> None:
    """Raise `InstanceError` for the first thing that could not hold in every period."""
    if ward.repeats == "no":
        return
    if ward.days % 7:
        cause = f"a roster that repeats must be whole weeks, and {ward.days} days are not"
        raise InstanceError(("days",), cause)
    for index, person in enumerate(ward.staff):
        _validate_person(ward, ("staff", index), person)
    for index, rule in enumerate(rules):
        if isinstance(rule.per, Per) and rule.per.unit in ("month", "year"):
            cause = f"a roster that repeats comes round in weeks, so it has no Per '{rule.per}'"
            raise InstanceError(("rules", index, "per"), f"{cause}; try '4 weeks' or the like")
    if ward.repeats == "rotating":
        _validate_rotation(ward, rules)


def _validate_person(ward: Ward, at: Address, person: Person) -> None:
    post = ward.in_post(person)
    if post.start > 0 or post.stop < ward.days:
        field = "first_day" if post.start > 0 else "last_day"
        cause = (
            f"in a roster that repeats, {quoted(person.id)} must be in post for the whole period"
        )
        raise InstanceError((*at, field), cause)
    if person.rules:
        cause = "a side rule reads a row from end to end, and a roster that repeats has no ends"
        raise InstanceError((*at, "rules"), f"{cause}; use the ward's own rules")


def _validate_rotation(ward: Ward, rules: Sequence[WardRule]) -> None:
    first = ward.staff[0]
    for index, person in enumerate(ward.staff):
        for field in STAFF_LIMITS:
            if getattr(person, field) != getattr(first, field):
                at: Address = ("staff", index, field)
                if field == "max_shifts":
                    at += (min(person.max_shifts.items() ^ first.max_shifts.items())[0],)
                cause = f"the limits of {quoted(person.id)} and {quoted(first.id)} must be the same"
                raise InstanceError(at, f"{_EVERY_ROW}, so {cause}")
    for index, rule in enumerate(rules):
        _require_everyone(ward, ("rules", index, "who"), "Who", rule.who)
        _require_everyone(ward, ("rules", index, "with_"), "With", rule.with_)
    for index, cover in enumerate(ward.cover):
        _require_everyone(ward, ("cover", index, "who"), "Who", cover.who)
        if lacking := [p.id for p in ward.staff if cover.role and cover.role not in p.groups]:
            cause = f"{quoted(lacking[0])} needs {quoted(cover.role)} among their Groups"
            raise InstanceError(("cover", index, "role"), f"{_EVERY_ROW}, so {cause}")


def _require_everyone(ward: Ward, at: Address, heading: str, who: Who) -> None:
    if len(named := ward.people(who)) < len(ward.staff):
        left_out = next(person.id for person in ward.staff if person not in named)
        raise InstanceError(at, f"{_EVERY_ROW}, so {heading} cannot leave out {quoted(left_out)}")
