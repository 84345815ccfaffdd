"""All that a ward asks of a roster, for the judge and the compiler alike."""

from collections.abc import Sequence

from nchange.roster._rules.base import Clause, WardRule
from nchange.roster._rules.cover import CoverNeeds
from nchange.roster._rules.not_followed_by import NotFollowedBy
from nchange.roster._rules.own_days import Absences, FixedShifts, Roles
from nchange.roster._rules.requests import Requests
from nchange.roster._rules.shorthand import change_limit, staff_rules
from nchange.roster._rules.side_rules import side_rules
from nchange.roster._ward import Ward


def clauses(ward: Ward, rules: Sequence[WardRule], max_changes: int | None) -> list[Clause]:
    found: list[Clause] = [Absences(), FixedShifts(), Roles(), NotFollowedBy()]
    for person in ward.staff:
        found += [*staff_rules(person), *change_limit(person, max_changes), *side_rules(person)]
    return [*found, *rules, Requests(on=True), Requests(on=False), CoverNeeds()]
