"""Circles cut open into ordinary programs, for the search that plans any ward.

With the ends left loose, the program is a relaxation, whose bound holds on the circles. With the
automata's states at the cut pinned to those of some roster, it is a very large neighbourhood.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._rules.base import CountingRule
from nchange._rules.regular import Regular
from nchange.roster._program import (
    Assignment,
    Count,
    CountLimit,
    LinearRow,
    Program,
    Restriction,
    Source,
)
from nchange.roster._solver.circle.evaluator import closed_walk
from nchange.roster._solver.circle.model import CircleModel

_SOURCE = Source("circle", "the rules of a roster that repeats")
_States = frozenset[int]


@dataclass(frozen=True)
class _Subsets:
    """The subset construction: a step from all the states that an automaton may be in.

    It adds the least that any of them does, and also reads a value as its index.
    """

    automaton: Automaton

    def __call__(self, states: _States, value: int) -> tuple[_States, int] | None:
        target, add = self.automaton.target[:, value], self.automaton.add[:, value]
        if not (able := [state for state in states if target[state] != NEVER]):
            return None
        return frozenset(target[able].tolist()), int(add[able].min())


@dataclass(frozen=True)
class _EndsIn:
    state: int

    def __call__(self, states: _States) -> int | None:
        return 0 if self.state in states else None


@dataclass(frozen=True)
class _IndexIn:
    values: tuple[Assignment, ...]

    def __call__(self, value: Assignment) -> int:
        return self.values.index(value)


def loosened(model: CircleModel) -> Program:
    """Every roster of the circles is one of this program, and costs no more in it."""

    def count(terms: Sequence[Term]) -> Count:
        rules = (Regular(frozenset(range(len(a.target))), _Subsets(a)) for a, _ in terms)
        return _count(model, terms, list(rules), 0)

    def limit(counter: Counter) -> CountLimit:
        is_exact = _is_certain(counter.terms, model.days)
        windows = tuple(
            Window(max(start, 0), stop, least if is_exact and start >= 0 else 0, most)
            for start, stop, least, most in counter.windows
        )
        return _limit(counter, count(counter.terms), windows)

    shares = (
        replace(each, counts=tuple(count(model.terms(own)) for own in each.counts))
        for each in model.program.shares
        if all(_is_certain(model.terms(own), model.days) for own in each.counts)
    )
    limits = {counter: limit(counter) for counter in set().union(*model.counters)}
    rules = tuple(tuple(limits[counter] for counter in own) for own in model.counters)
    return replace(model.program, rules=rules, shares=tuple(shares), successor=None)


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


class Pinned:
    """Schedules that start on day `cut`, and go on into the next row up to that day.

    Attributes:
        program: Its rosters fit the given one at the cut. A window that spans the cut is held in
            each of its parts, and a rotation's shares are left out, so they may still miss those.
        start: The given roster, as one of the program's.
    """

    def __init__(self, model: CircleModel, schedules: Array, cut: int) -> None:
        self._model, self._cut, program = model, cut, model.program
        self._circles = [schedules[circle].astype(np.int16).tobytes() for circle in model.circles]
        rows = (model.cells(person, cut, cut + model.days) for person in range(model.people))
        self._cells = tuple(np.stack(list(rows), axis=1))
        self.start: Array = schedules[self._cells]
        repeats = len(model.circles) == model.people
        shares = (
            replace(s, counts=tuple(map(self._count, s.people, map(model.terms, s.counts))))
            for s in program.shares * repeats
        )
        self.program = replace(
            program,
            costs=program.costs[self._cells],
            restrictions=tuple(self._restrictions()),
            rules=tuple(tuple(self._limits(person)) for person in range(model.people)),
            rows=tuple(map(self._turned, program.rows)),
            shares=tuple(shares),
            successor=None,
        )

    def on_circles(self, schedules: Array) -> Array:
        roster = np.zeros_like(schedules)
        roster[self._cells] = schedules
        return roster

    def _restrictions(self) -> Iterator[Restriction]:
        domains = self._model.domains[self._cells]
        for person, day in np.argwhere(~domains.all(axis=2)).tolist():
            values = frozenset(np.flatnonzero(domains[person, day]).tolist())
            yield Restriction(person, frozenset([day]), values, _SOURCE)

    def _turned(self, row: LinearRow) -> LinearRow:
        """The days before the cut are now in the schedule that starts in the row before."""
        model, read = self._model, []
        for cells in row.terms:
            laps, day = divmod(row.day - cells.lag - self._cut, model.days)
            people = (model.neighbour(person, laps) for person in cells.people)
            read.append((day, cells._replace(people=frozenset(people))))
        last = max((day for day, _ in read), default=0)
        return row._replace(day=last, terms=tuple(c._replace(lag=last - day) for day, c in read))

    def _count(self, person: int, terms: Sequence[Term]) -> Count:
        model, rules = self._model, list[CountingRule]()
        ends = model.positions(person, self._cut, self._cut + model.days + 1)[[0, -1]]
        for automaton, _ in terms:
            walk = closed_walk(automaton, self._circles[model.circle_of[person]])
            first, last = walk.states[ends].tolist()
            rules.append(Regular(frozenset([first]), _Subsets(automaton), _EndsIn(last)))
        return _count(model, terms, rules, self._cut)

    def _limits(self, person: int) -> Iterator[CountLimit]:
        """The rules of this row as far as they lie in the schedule, and those of the next row."""
        model, days = self._model, self._model.days
        windows: dict[Counter, list[Window]] = {}
        for owner, shift in (person, -self._cut), (model.neighbour(person, 1), days - self._cut):
            for counter in dict.fromkeys(model.counters[owner]):
                parts = (self._part(owner, counter, each, shift) for each in counter.windows)
                times = model.counters[owner].count(counter)
                windows.setdefault(counter, []).extend(times * list(filter(None, parts)))
        for counter, found in windows.items():
            yield _limit(
                counter,
                self._count(person, counter.terms),
                tuple(sorted(found, key=lambda w: w[:2])),
            )

    def _part(self, owner: int, counter: Counter, window: Window, shift: int) -> Window | None:
        """What lies in the schedule of a window, whose days are there `shift` later."""
        model, days = self._model, self._model.days
        if window.stop - window.start == days == len(self._circles[model.circle_of[owner]]) // 2:
            return window._replace(start=0, stop=days) if shift <= 0 else None
        start, stop = max(window.start + shift, 0), min(window.stop + shift, days)
        if start >= stop:
            return None
        inside = self._amount(owner, counter, start - shift, stop - shift)
        outside = self._amount(owner, counter, window.start, window.stop) - inside
        least = max(window.least - outside, 0)
        most = None if window.most is None else max(window.most - outside, 0)
        if window.stop + shift > days:  # The slack goes to the window's last part alone.
            least, most = inside if window.least else 0, None if most is None else inside
        return Window(start, stop, least, most)

    def _amount(self, person: int, counter: Counter, start: int, stop: int) -> int:
        model, amount = self._model, 0
        positions = model.positions(person, start, stop)
        for automaton, lands in counter.terms:
            added = closed_walk(automaton, self._circles[model.circle_of[person]]).added[positions]
            amount += int((added if lands is None else added * lands[positions % model.days]).sum())
        return amount


def _count(
    model: CircleModel, terms: Sequence[Term], rules: Sequence[CountingRule], cut: int
) -> Count:
    days = (
        None if lands is None else frozenset(np.flatnonzero(np.roll(lands, -cut)).tolist())
        for _, lands in terms
    )
    return Count(tuple(zip(rules, days, strict=True)), label=_IndexIn(model.program.values))


def _limit(counter: Counter, count: Count, windows: tuple[Window, ...]) -> CountLimit:
    binding = tuple(window for window in windows if window.least or window.most is not None)
    return CountLimit(count, binding, counter.weight, counter.unit, source=_SOURCE)
