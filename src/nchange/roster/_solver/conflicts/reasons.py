"""Why a person has no schedule, in a planner's terms.

Their own rules are narrowed to a minimal conflict, with the pricing problem as the test.
"""

import math
from dataclasses import replace

import numpy as np

from nchange._engine.rcsp.found import Found
from nchange.roster._compile import Terms, changes_alone, compile_ward
from nchange.roster._constraints.changes import Changes
from nchange.roster._constraints.shorthand import change_limit
from nchange.roster._instance import Instance
from nchange.roster._judge.check import changes_by_person
from nchange.roster._program import Program, RowRule, Source
from nchange.roster._result import Cause
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import (
    Constraint,
    alone_in,
    hard_constraints,
    narrowed,
    with_only,
)
from nchange.roster._solver.heuristics.construction import PATIENCE
from nchange.roster._solver.pricing.person_solver import solver_of, sparing


class Reasons:
    """Asks the solver about one person at a time."""

    def __init__(self, instance: Instance, terms: Terms, program: Program) -> None:
        self._instance, self._terms, self._program = instance, terms, program
        self._changes = changes_alone(instance, terms)

    def fewest_changes(self, person: int, clock: Clock) -> Found:
        """The schedule with the fewest changes, whatever the limit; its cost is their number."""
        alone = alone_in(self._program, person)
        limits = self._limits(person)
        others = [each for each in hard_constraints(alone) if each.source not in limits]
        alone = with_only(alone, others)
        rules: tuple[RowRule, ...] = alone.rules[0] + self._changes.rules[person]
        solver, best = solver_of(replace(alone, rules=(rules,)), 0), Found()
        for effort in range(PATIENCE + 1):
            path, _, bound = solver.some(np.where(solver.domains, 0, np.inf), effort)
            if path is not None and solver.cost(path) < best.cost:
                best = Found(path, solver.cost(path), best.bound)
            best = best._replace(bound=max(best.bound, bound))
            is_settled = best.bound > best.cost - 1 or best.bound == math.inf
            is_enough = best.path is not None and effort > 0 and not solver.exact
            if is_settled or is_enough or not clock.left():
                break
        kept = self._kept_changes(person)
        return Found(best.path, best.cost + kept, best.bound + kept)

    def headline(self, person: int, clock: Clock) -> str:
        """The message for someone who is proved to have no schedule."""
        who = self._instance.staff[person]
        limits = self._limits(person).values()
        if not limits or not clock.left():
            return no_schedule(who.id)
        fewest = self.fewest_changes(person, clock)
        if fewest.path is None:
            return no_schedule(who.id)
        proved = fewest.bound > fewest.cost - 1 or fewest.cost == min(limits) + 1
        return (
            f"{who.id} cannot keep to the limit of {min(limits)} on changes: the fewest "
            f"{'that they could have' if proved else 'found for them'} is {fewest.cost:.0f}"
        )

    def causes(self, person: int, clock: Clock) -> tuple[Cause, ...]:
        """A minimal conflict. The limit on changes is in it only if no other can be found."""
        alone = alone_in(self._program, person)

        def refutes(constraints: list[Constraint]) -> bool:
            if not clock.left():
                return False
            solver = solver_of(with_only(alone, constraints), 0)
            attempts = (solver.some(sparing(solver), e) for e in range(PATIENCE) if clock.left())
            return next((each for each in attempts if each.is_answer), Found()).bound == math.inf

        limits = self._limits(person)
        hard = sorted(hard_constraints(alone), key=lambda each: each.source in limits)
        found = narrowed(hard, lambda each: each.source, refutes)
        sources = dict.fromkeys(each.source for each in found)
        return tuple(Cause(source.rule, source.text, source.place) for source in sources)

    def _limits(self, person: int) -> dict[Source, int]:
        """The hard limits on their changes in the whole period, from wherever they come."""
        instance, who = self._instance, self._instance.staff[person]
        return {
            rule._source(instance): int(rule.at_most)
            for rule in (*change_limit(who, self._terms.max_changes), *instance.rules)
            if isinstance(rule, Changes) and rule.at_most is not None and rule.weight is None
            if not (rule.at_least or rule.per or rule._has_days)
            if who in instance.people(rule.who)
        }

    def _kept_changes(self, person: int) -> int:
        instance, terms = self._instance, self._terms
        days = changes_by_person(instance, terms.start or {}, terms.days_off, terms.previous)
        return sum(day < terms.from_day for day in days[instance.staff[person].id])


def no_schedule(name: str) -> str:
    return f"{name} has no row that meets every rule"


def tightest_limit(instance: Instance, terms: Terms, clock: Clock) -> int:
    """A limit below which someone has no schedule, as far as can be found in the time."""
    if instance.repeats != "no":
        return 0  # The solver plans no closed walks.
    reasons, people = Reasons(instance, terms, compile_ward(instance, terms)), len(instance.staff)
    fewest = (reasons.fewest_changes(person, clock) for person in range(people) if clock.left())
    return max((int(found.cost) for found in fewest if found.path is not None), default=0)
