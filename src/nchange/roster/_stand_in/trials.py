"""Judging many small changes to one roster, each by only the rules that it can touch."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from typing import Any, NamedTuple

from nchange.roster._compile import Terms
from nchange.roster._constraints.base import Clause, Finding, PersonRule
from nchange.roster._constraints.clauses import clauses
from nchange.roster._constraints.cover import CoverNeeds
from nchange.roster._constraints.rota import Rota
from nchange.roster._constraints.shorthand import change_price
from nchange.roster._instance import Instance
from nchange.roster._model.parts import Person
from nchange.roster._model.ward import Roster, Ward
from nchange.roster._result import Move

Moves = tuple[Move, ...]


class Effect(NamedTuple):
    """What some moves add to the penalty and to the objective, and the hard rules they break."""

    penalty: float = 0
    objective: float = 0
    breaches: tuple[Finding, ...] = ()

    def plus(self, other: "Effect") -> "Effect":
        return Effect(
            self.penalty + other.penalty,
            self.objective + other.objective,
            self.breaches + other.breaches,
        )

    def breaks_only(self, excused: Sequence[Finding]) -> bool:
        return all(breach in excused for breach in self.breaches)


class Trials:
    """The judge's rules in three parts: each person's own, the cover, and those between people.

    A breach that the roster had already is not held against a move, unless the move deepens it.
    """

    def __init__(self, instance: Instance, roster: Roster, terms: Terms) -> None:
        self._instance, self._roster, self._terms = instance, roster, terms
        self._own: dict[str, _JudgedClauses] = {}
        self._own_effects: dict[Moves, Effect] = {}
        self._cover = _JudgedClauses(instance, [CoverNeeds()], roster, terms)
        self._cover_effects: dict[frozenset[object], Effect] = {}
        whos = {cover.who for cover in instance.cover}
        self._counts_as = {
            person.id: frozenset(who for who in whos if person in instance.people(who))
            for person in instance.staff
        }
        shared: list[Clause] = [r for r in instance.rules if not isinstance(r, PersonRule)]
        # In a rotation each row runs on into the next, so no rule is one person's own.
        self._rotates = instance.repeats == "rotating"
        if self._rotates:
            shared = _all_but_cover(instance, instance.rules, terms)
        self._between = _JudgedClauses(instance, shared, roster, terms)
        self.has_rules_between = bool(shared)

    def own(self, name: str, moves: Moves) -> Effect:
        """By this person's own rules and requests. The first of the moves is the absence.

        One breach rules a helper out, so the rest of their rules are then left unjudged.
        """
        if self._rotates:
            return Effect()
        theirs = tuple(move for move in moves if move.person == name)
        if theirs not in self._own_effects:
            if name not in self._own:
                self._own[name] = self._part_of(self._instance.people(name)[0])
            is_helper = name != moves[0].person
            self._own_effects[theirs] = self._own[name].effect(theirs, until_breach=is_helper)
        return self._own_effects[theirs]

    def cover(self, moves: Moves) -> Effect:
        """By the cover, which cannot tell apart people who count towards the same rows."""
        net: Counter[object] = Counter()
        for move in moves:
            net[self._counts_as[move.person], move.day, move.after] += 1
            net[self._counts_as[move.person], move.day, move.before] -= 1
        key: frozenset[object] = frozenset(item for item in net.items() if item[1])
        if key not in self._cover_effects:
            self._cover_effects[key] = self._cover.effect(moves)
        return self._cover_effects[key]

    def between(self, moves: Moves) -> Effect:
        """By the rules between people. Unlike the other parts, this is never known already."""
        return self._between.effect(moves) if self.has_rules_between else Effect()

    def least_with(self, effect: Effect) -> float:
        """The objective of an effect, were the rules between people to cost nothing any more."""
        return effect.objective - self._between.before.objective

    def _part_of(self, person: Person) -> "_JudgedClauses":
        instance = self._instance
        parts: dict[str, Any] = {f.name: getattr(instance, f.name) for f in fields(Ward)}
        parts["staff"] = (person,)
        parts["cover"] = tuple(cover for cover in instance.cover if cover.role)
        for wishes in ("on_requests", "off_requests"):
            parts[wishes] = tuple(each for each in parts[wishes] if each.person == person.id)
        rules = [
            replace(rule, who=())
            for rule in instance.rules
            if isinstance(rule, PersonRule) and person in instance.people(rule.who)
        ]
        alone = Ward(**parts)
        return _JudgedClauses(
            alone, _all_but_cover(alone, rules, self._terms), self._roster, self._terms
        )


def _all_but_cover(ward: Ward, rules: Sequence[Any], terms: Terms) -> list[Clause]:
    asked = [c for c in clauses(ward, rules, terms.max_changes) if not isinstance(c, CoverNeeds)]
    return [*asked, change_price(terms.change_cost)] if terms.change_cost else asked


class _JudgedClauses:
    """Some clauses, and what they find in the roster as it stands."""

    def __init__(self, ward: Ward, asked: list[Clause], roster: Roster, terms: Terms) -> None:
        self._ward, self._terms = ward, terms
        # Soft rules come last, since they cannot rule a move out.
        self._clauses = sorted(
            asked, key=lambda clause: getattr(clause, "weight", None) is not None
        )
        self._rows = {person.id: roster[person.id] for person in ward.staff}
        self.before = self._judged(())
        self._tolerated = _depths(self.before.breaches)

    def effect(self, moves: Moves, *, until_breach: bool = False) -> Effect:
        after = self._judged(moves, until_breach)
        deeper = _depths(after.breaches) - self._tolerated
        return Effect(
            after.penalty - self.before.penalty,
            after.objective - self.before.objective,
            tuple(breach for breach in after.breaches if _identity(breach) in deeper),
        )

    def _judged(self, moves: Moves, until_breach: bool = False) -> Effect:
        rows, terms = dict(self._rows), self._terms
        for move in moves:
            row = rows[move.person]
            rows[move.person] = (*row[: move.day], move.after, *row[move.day + 1 :])
        rota = Rota(self._ward, rows, terms.previous, terms.days_off, terms.from_day)
        penalty, objective, breaches = 0.0, 0.0, []
        for finding in (finding for clause in self._clauses for finding in clause._judge(rota)):
            if finding.weight is not None:
                cost = finding.weight * finding.miss.amount
                objective += cost
                penalty += 0 if finding.source.rule == "change_cost" else cost
            elif not finding.miss.forced:
                breaches.append(finding)
                if until_breach and _depths(breaches) - self._tolerated:
                    break
        return Effect(penalty, objective, tuple(breaches))


def _identity(breach: Finding) -> object:
    return breach.source, breach.miss.person, breach.miss.day


def _depths(breaches: Iterable[Finding]) -> Counter[object]:
    depths: Counter[object] = Counter()
    for breach in breaches:
        depths[_identity(breach)] += breach.miss.amount
    return depths
