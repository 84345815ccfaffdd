"""Why there is no roster although each person has a schedule: the rules between people conflict.

The conflict is an irreducible infeasible subset, in the rows of the planner's own tables.
"""

from collections.abc import Callable, Hashable, Iterator
from functools import partial
from itertools import islice

import numpy as np

from nchange._engine.arrays import Mask
from nchange.roster._constraints.words import runs_of, span
from nchange.roster._instance import Instance
from nchange.roster._program import LinearRow, Program, Restriction, Source
from nchange.roster._result import Cause, Conflict
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import (
    Constraint,
    OwnRule,
    hard_constraints,
    narrowed,
)
from nchange.roster._solver.conflicts.refutation import (
    ONE_DAY,
    SUM,
    RefutationParams,
    difficulty,
    refutes,
)
from nchange.roster._solver.counters import domains_of
from nchange.roster._solver.params import DEFAULTS, SolveParams

_MOST_CONFLICTS = 10  # In a result. A planner mends a few, and then plans again.
_MOST_NAMED = 12  # People, or runs of days, in a sentence.


def shortages(instance: Instance, program: Program) -> list[Conflict]:
    """Each Min that is more than the people who are free that day. It takes no search."""
    domains = domains_of(program)

    def found() -> Iterator[Conflict]:
        for row in filter(_has_minimum, program.rows):
            if len(_able(row, domains)) < (row.least or 0):
                yield _conflict(instance, program, [row, *_absences(program, row)])

    return list(islice(found(), _MOST_CONFLICTS))


def conflict_in(
    instance: Instance,
    program: Program,
    clock: Clock,
    params: SolveParams = DEFAULTS,
    refutes: Callable[[Program, list[Constraint], Clock, SolveParams], bool] = refutes,
) -> Conflict:
    """For a program that is proved to have no roster. With more time, it has fewer causes."""

    def refuted(constraints: list[Constraint]) -> bool:
        return refutes(program, constraints, clock.share(params[RefutationParams].patience), params)

    def day_of(constraint: Constraint) -> Hashable:
        return constraint.day if isinstance(constraint, LinearRow) else None

    level_of = partial(difficulty, program)
    found = sorted(hard_constraints(program), key=level_of)
    for level in ONE_DAY, SUM:
        if refuted(easier := [each for each in found if level_of(each) <= level]):
            found = narrowed(easier, day_of, refuted) if level == ONE_DAY else easier
            break
    for group in (_row_of, day_of):
        found = narrowed(found, group, refuted)
    return _conflict(instance, program, found)


def _row_of(constraint: Constraint) -> Hashable:
    """The row of the ward's tables that it comes from. Who has which role is never blamed."""
    if isinstance(constraint, Restriction):
        return None if constraint.source.rule == "role" else (constraint.source, constraint.person)
    return constraint.source


def _has_minimum(row: LinearRow) -> bool:
    return row.source.rule == "cover" and row.under is None and bool(row.least)


def _able(row: LinearRow, domains: Mask) -> list[int]:
    """The people who could count in a row of the cover, once for each day on which they could."""
    able: list[int] = []
    for cells in row.terms:
        people = np.array(sorted(cells.people), int)
        able += people[domains[people, row.day - cells.lag][:, list(cells.values)].any(1)].tolist()
    return able


def _absences(program: Program, row: LinearRow) -> list[Restriction]:
    """The restrictions that keep someone from counting in a row of the cover."""
    return [
        each
        for each in program.restrictions
        for cells in row.terms
        if each.person in cells.people
        and row.day - cells.lag in each.days
        and not cells.values <= each.values
    ]


def _conflict(instance: Instance, program: Program, constraints: list[Constraint]) -> Conflict:
    kept = instance.days - program.costs.shape[1]
    rows = [each for each in constraints if isinstance(each, LinearRow)]
    days, needs = sorted({kept + row.day for row in rows}), list(filter(_has_minimum, rows))
    when = listed([span(instance, run) for run in runs_of(days)])
    message = "these rules cannot all be met" + (f" ({when})" if days else "")
    if needs and len(days) == 1:
        domains = domains_of(program)
        able = sorted({person for row in needs for person in _able(row, domains)})
        names = listed([instance.staff[person].id for person in able])
        what = needs[0].source.text if len(needs) == 1 else "the cover"
        is_short = len(needs) == 1 and len(able) < (needs[0].least or 0)
        who = f"{'only ' * is_short}{names} could work it" if able else "nobody could work it"
        unless = "" if is_short else ", but not under these rules"
        message = f"{what} cannot be met on {when}; {who}{unless}"
    return Conflict(
        message, _causes(instance, constraints), day=days[0] if len(days) == 1 else None
    )


def _causes(instance: Instance, constraints: list[Constraint]) -> tuple[Cause, ...]:
    """One for each row of the tables. Where it binds only one person, it has their name."""
    rows: dict[Hashable, tuple[Source, set[int]]] = {}
    for each in constraints:
        if (row := _row_of(each)) is not None:
            people = rows.setdefault(row, (each.source, set()))[1]
            people.update([each.person] if isinstance(each, OwnRule | Restriction) else [])
    causes = []
    for source, people in rows.values():
        name = f"{instance.staff[min(people)].id}: " if len(people) == 1 else ""
        causes.append(Cause(source.rule, name + source.text, source.place))
    return tuple(causes)


def listed(words: list[str]) -> str:
    if len(words) > _MOST_NAMED:
        words = [*words[: _MOST_NAMED - 1], f"{len(words) - _MOST_NAMED + 1} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
