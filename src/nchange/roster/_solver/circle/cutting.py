"""Circles cut open into an ordinary program, for the search that plans any ward.

A schedule's automata may be entered in any state, which the subset construction makes deterministic
(Rabin and Scott, 1959). So the program is a relaxation, and its bound holds on the circles. Where a
row repeats by itself, each walk can also remember its first state and be made to end there.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._rules.base import CountingRule
from nchange._rules.regular import Regular
from nchange.roster._program import Assignment, Count, CountLimit, Program, Source
from nchange.roster._solver.circle.model import CircleModel

SOURCE = Source("circle", "the rules of a roster that repeats")

_MOST_WRAPPED = 3
"""Windows of one counter that are kept whole across a cut. Each multiplies a schedule's states."""


class Guess(NamedTuple):
    """A walk that is possible so far: its state, the one it must end in, and what it has to add."""

    state: int
    goal: int | None = None
    owed: int = 0


@dataclass(frozen=True)
class _Step:
    """Adds the least that any guess does. If it `defers`, the others owe the difference."""

    automaton: Automaton
    defers: bool

    def __call__(
        self, guesses: frozenset[Guess], value: int
    ) -> tuple[frozenset[Guess], int] | None:
        target, add = (
            self.automaton.target[:, value].tolist(),
            self.automaton.add[:, value].tolist(),
        )
        moved = [Guess(target[at], goal, owed + add[at]) for at, goal, owed in guesses]
        if not (moved := [guess for guess in moved if guess.state != NEVER]):
            return None
        least = min(guess.owed for guess in moved)
        return frozenset(g._replace(owed=(g.owed - least) * self.defers) for g in moved), least


def _finish(guesses: frozenset[Guess]) -> int | None:
    return min((owed for state, goal, owed in guesses if goal in (None, state)), default=None)


def guessing(automaton: Automaton, guesses: Iterable[Guess], defers: bool = False) -> Regular:
    return Regular(frozenset(guesses), _Step(automaton, defers), _finish)


@dataclass(frozen=True)
class _IndexIn:
    values: tuple[Assignment, ...]

    def __call__(self, value: Assignment) -> int:
        return self.values.index(value)


def cut_open(model: CircleModel, *, closes: bool) -> Program:
    """Every roster of the circles is one of this program, and costs no more in it.

    `closes` is for rows that repeat by themselves. Most such wards then lose nothing.
    """

    def rules(terms: Sequence[Term], defers: bool = False) -> list[CountingRule]:
        return [
            guessing(a, (Guess(s, s if closes else None) for s in range(len(a.target))), defers)
            for a, _ in terms
        ]

    def limits(counter: Counter) -> Iterator[CountLimit]:
        terms, days = counter.terms, model.days
        is_total = all(w[:2] == (0, days) for w in counter.windows)
        defers = closes and is_total and all(lands is None for _, lands in terms)
        if not (defers or _is_certain(terms, days)):
            counter = replace(counter, windows=tuple(w._replace(least=0) for w in counter.windows))
        wrapped, others = wrapped_limits(model, counter, rules(terms, defers), 0)
        yield from wrapped
        windows = (w if w.start >= 0 else w._replace(start=0, least=0) for w in others)
        yield limit_on(counter, count_of(model, terms, rules(terms, defers), 0), windows)

    shares = (
        replace(each, counts=tuple(count_of(model, terms, rules(terms), 0) for terms in counted))
        for each in model.program.shares
        for counted in [list(map(model.terms, each.counts))]
        if all(_is_certain(terms, model.days) for terms in counted)
    )
    found = {counter: tuple(limits(counter)) for counter in set().union(*model.counters)}
    own = tuple(tuple(rule for c in counters for rule in found[c]) for counters in model.counters)
    return replace(model.program, rules=own, shares=tuple(shares), successor=None)


def _is_certain(terms: Sequence[Term], days: int) -> bool:
    """Whether what lands on a row is the same in whichever states the row is entered."""
    for automaton, lands in terms:
        target, add = automaton.target, automaton.add
        # The pairs of states that the same values may have led to.
        pairs = np.ones((len(target), len(target)), bool)
        for day in range(days):
            first, second = np.nonzero(pairs)
            both = (target[first] != NEVER) & (target[second] != NEVER)
            if (lands is None or lands[day]) and (add[first] != add[second])[both].any():
                return False
            pairs[:] = False
            pairs[target[first][both], target[second][both]] = True
    return True


def wrapped_limits(
    model: CircleModel, counter: Counter, rules: Sequence[CountingRule], cut: int
) -> tuple[list[CountLimit], list[Window]]:
    """A limit for each window that spans the cut of a row that repeats; and the other windows."""
    days = model.days
    spanning = [w for w in counter.windows if (w.start - cut) // days != (w.stop - 1 - cut) // days]
    if not model.repeats_alone or len(spanning) > _MOST_WRAPPED:
        return [], list(counter.windows)
    limits = []
    for window in spanning:
        times = np.bincount(np.arange(window.start, window.stop) % days, minlength=days)
        laps = range(times.max())
        terms = [
            Term(automaton, (times > lap) & (True if lands is None else lands))
            for lap in laps
            for automaton, lands in counter.terms
        ]
        count = count_of(model, terms, len(laps) * list(rules), cut)
        limits.append(limit_on(counter, count, [window._replace(start=0, stop=days)]))
    return limits, [window for window in counter.windows if window not in spanning]


def count_of(
    model: CircleModel, terms: Sequence[Term], rules: Sequence[CountingRule], cut: int
) -> Count:
    """The terms with these rules for their automata, on a schedule that starts on day `cut`."""
    days = (
        None
        if lands is None or lands.all()
        else frozenset(np.flatnonzero(np.roll(lands, -cut)).tolist())
        for _, lands in terms
    )
    return Count(tuple(zip(rules, days, strict=True)), label=_IndexIn(model.program.values))


def limit_on(counter: Counter, count: Count, windows: Iterable[Window]) -> CountLimit:
    binding = sorted((w for w in windows if w.least or w.most is not None), key=lambda w: w[:2])
    return CountLimit(count, tuple(binding), counter.weight, counter.unit, source=SOURCE)
