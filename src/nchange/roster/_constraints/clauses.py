"""All that a ward asks of a roster, for the judge and the compiler alike."""

from collections.abc import Sequence

from nchange.roster._constraints.absences import Absences
from nchange.roster._constraints.barred_shifts import BarredShifts
from nchange.roster._constraints.base import Clause, WardRule
from nchange.roster._constraints.cover import CoverNeeds
from nchange.roster._constraints.fixed_shifts import FixedShifts
from nchange.roster._constraints.not_followed_by import NotFollowedBy
from nchange.roster._constraints.posts import Posts
from nchange.roster._constraints.requests import Requests
from nchange.roster._constraints.roles import Roles
from nchange.roster._constraints.shorthand import change_limit, staff_rules
from nchange.roster._constraints.side_rules import side_rules
from nchange.roster._model.ward import Ward


def clauses(ward: Ward, rules: Sequence[WardRule], max_changes: int | None) -> list[Clause]:
    found: list[Clause] = [
        Posts(),
        Absences(),
        BarredShifts(),
        FixedShifts(),
        Roles(),
        NotFollowedBy(),
    ]
    for person in ward.staff:
        found += [*staff_rules(person), *change_limit(person, max_changes), *side_rules(person)]
    return [*found, *rules, Requests(on=True), Requests(on=False), CoverNeeds()]
