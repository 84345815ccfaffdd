"""A circular program as the search reads it: its circles, and rules that never reach an end."""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import Automaton
from nchange._engine.automata.counter import Counter, Term
from nchange.roster._program import (
    Assignment,
    Count,
    CountLimit,
    Program,
    RowRule,
)
from nchange.roster._solver.counters import counters_of, domains_of, terms_of
from nchange.roster._solver.mip.bundles import bundles_of, tightened

_ENDLESS = 1_000_000
"""The days for which an automaton is built. It leaves out the states that so many cannot reach."""

_REMEMBERED = 4096  # Entries in each cache. People share most of their rules.


class CircleModel:
    """A circle's *positions* number the days of its rows, laid end to end.

    Attributes:
        circles: The people of each circle, in the order in which their rows follow one another.
        repeats_alone: Each row is a circle by itself.
        circle_of, place: For each person, their circle's index and their own place in it.
        counters: For each person. Rows with equal rules have the same objects.
    """

    def __init__(self, program: Program) -> None:
        assert program.successor is not None
        self.people, self.days, _ = program.costs.shape
        self.program, self.domains = program, domains_of(program)
        self.circles = _cycles(program.successor)
        self.repeats_alone = len(self.circles) == self.people
        self.circle_of, self.place = np.zeros((2, self.people), int)
        self.counters: list[list[Counter]] = [[] for _ in range(self.people)]
        for index, circle in enumerate(self.circles):
            self.circle_of[circle], self.place[circle] = index, np.arange(len(circle))
            everywhere = set.intersection(*(set(program.rules[person]) for person in circle))
            for person in circle:
                for rule in program.rules[person]:
                    found = _counters(rule, program.values, self.days, rule in everywhere)
                    self.counters[person] += found

    def positions(self, person: int, start: int, stop: int) -> Array:
        """Of these days of a person's row, which may reach past its ends, even by whole laps."""
        length = len(self.circles[self.circle_of[person]]) * self.days
        positions: Array = (self.place[person] * self.days + np.arange(start, stop)) % length
        return positions

    def cells(self, person: int, start: int, stop: int) -> tuple[Array, Array]:
        """The same days, as the person and the day of each."""
        places, days = np.divmod(self.positions(person, start, stop), self.days)
        return self.circles[self.circle_of[person]][places], days

    def neighbour(self, person: int, rows: int) -> int:
        """The person so many rows further round the circle."""
        circle = self.circles[self.circle_of[person]]
        return int(circle[(self.place[person] + rows) % len(circle)])

    def terms(self, count: Count) -> tuple[Term, ...]:
        return _terms(count, self.program.values, self.days)

    def columns_per_day(self, person: int) -> int:
        """About how many columns one day of a person's row takes in the compact MIP."""
        automata = dict.fromkeys(a for counter in self.counters[person] for a, _ in counter.terms)
        bundles = bundles_of(tuple(automata), closed=True)
        return len(self.program.values) + sum(bundle.arcs for bundle in bundles)

    @property
    def columns(self) -> int:
        open_days = (self.domains.sum(axis=2) > 1).sum(axis=1).tolist()
        return sum(days * self.columns_per_day(person) for person, days in enumerate(open_days))


def _cycles(successor: tuple[int, ...]) -> list[Array]:
    cycles, seen = [], set[int]()
    for person in range(len(successor)):
        cycle = []
        while person not in seen:
            seen.add(person)
            cycle.append(person)
            person = successor[person]
        if cycle:
            cycles.append(np.array(cycle))
    return cycles


@lru_cache(_REMEMBERED)
def _counters(
    rule: RowRule, values: tuple[Assignment, ...], days: int, is_everywhere: bool
) -> list[Counter]:
    """An automaton walks the whole circle, so it may enforce a ban only if every row has it."""
    if isinstance(rule, CountLimit):
        counter = Counter(_terms(rule.count, values, days), rule.windows, rule.weight, rule.unit)
        return [tightened(counter, days) if is_everywhere else counter]
    return [
        replace(
            counter,
            terms=tuple(Term(_without_end(automaton)) for automaton, _ in counter.terms),
            windows=tuple(window._replace(stop=days) for window in counter.windows),
        )
        for counter in counters_of(rule, values, _ENDLESS)
    ]


@lru_cache(_REMEMBERED)
def _terms(count: Count, values: tuple[Assignment, ...], days: int) -> tuple[Term, ...]:
    on_all_days = replace(count, terms=tuple((rule, None) for rule, _ in count.terms))
    automata = (term.automaton for term in terms_of(on_all_days, values, _ENDLESS))
    return tuple(
        Term(_without_end(automaton), None if lands is None else np.isin(range(days), list(lands)))
        for automaton, (_, lands) in zip(automata, count.terms, strict=True)
    )


@lru_cache(_REMEMBERED)
def _without_end(automaton: Automaton) -> Automaton:
    return replace(automaton, final=np.zeros_like(automaton.final)).minimised()
