"""QuickXplain (Junker, 2004): a minimal set of hard constraints that no roster meets.

It splits the constraints in halves, and drops each half without which they still conflict.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from nchange._rules.limit import Limit
from nchange.roster._program import (
    Count,
    CountLimit,
    LinearRow,
    Program,
    Restriction,
    RowRule,
    Shares,
    Source,
)


class OwnRule(NamedTuple):
    person: int
    rule: RowRule

    @property
    def source(self) -> Source:
        return self.rule.source


Constraint = LinearRow | Shares | Restriction | OwnRule
Refuter = Callable[[list[Constraint]], bool]
"""Whether it is proved that no roster meets these. In doubt, it says no."""


def hard_constraints(program: Program) -> list[Constraint]:
    """Those between people come first, so that they are blamed before the others."""
    found: list[Constraint] = []
    for row in program.rows:
        least = row.least if row.under is None else None
        most = row.most if row.over is None else None
        if least or most is not None:
            found.append(row._replace(least=least, most=most))
    found += [shares for shares in program.shares if shares.weight is None]
    found += program.restrictions
    for person, rules in enumerate(program.rules):
        found += [OwnRule(person, hard) for rule in rules if (hard := _hard_part(rule))]
    return found


def _hard_part(rule: RowRule) -> RowRule | None:
    """Under a weighted `Limit`, a rule of the library still forbids what it forbids."""
    if isinstance(rule, CountLimit):
        if rule.weight is None:
            return rule
        return replace(rule, windows=(), weight=None) if rule.source.rule == "rules" else None
    if rule.rule._weight is None:
        return rule
    if isinstance(rule.rule, Limit):
        return CountLimit(Count(((rule.rule._rule, None),), rule.history), (), source=rule.source)
    return None


def with_only(program: Program, constraints: list[Constraint]) -> Program:
    """A program on the same cells with just these constraints, and no costs."""
    rules: list[list[RowRule]] = [[] for _ in program.rules]
    for each in constraints:
        if isinstance(each, OwnRule):
            rules[each.person].append(each.rule)
    return replace(
        program,
        costs=np.broadcast_to(0.0, program.costs.shape),
        restrictions=tuple(each for each in constraints if isinstance(each, Restriction)),
        rules=tuple(map(tuple, rules)),
        rows=tuple(each for each in constraints if isinstance(each, LinearRow)),
        shares=tuple(each for each in constraints if isinstance(each, Shares)),
        offset=0,
    )


def alone_in(program: Program, person: int) -> Program:
    """One person's cells and own rules, as a program of one row."""
    own = (each._replace(person=0) for each in program.restrictions if each.person == person)
    costs, rules = program.costs[[person]], (program.rules[person],)
    successor = program.successor and (0,)
    return Program(program.values, costs, tuple(own), rules, (), (), successor=successor)


def narrowed(
    constraints: list[Constraint], group: Callable[[Constraint], Hashable], refutes: Refuter
) -> list[Constraint]:
    """Drop every group that is not needed, the later ones by choice.

    No roster may meet the constraints, and then none meets the result. The group None is kept.
    """
    groups = list(map(group, constraints))

    def within(chosen: Iterable[Hashable]) -> list[Constraint]:
        kept = {None, *chosen}
        return [each for each, key in zip(constraints, groups, strict=True) if key in kept]

    def needed(kept: list[Hashable], doubtful: list[Hashable], is_new: bool) -> list[Hashable]:
        if is_new and refutes(within(kept)):
            return []
        if len(doubtful) <= 1:
            return doubtful
        earlier, later = doubtful[: len(doubtful) // 2], doubtful[len(doubtful) // 2 :]
        later = needed(kept + earlier, later, True)
        return needed(kept + later, earlier, bool(later)) + later

    doubtful = [key for key in dict.fromkeys(groups) if key is not None]
    return within(needed([], doubtful, bool(doubtful) and None in groups))
