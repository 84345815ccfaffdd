"""A very large neighbourhood (Ahuja, Ergun, Orlin and Punnen, 2002) of a circular roster.

The circles are cut open on some day, and each automaton's state there is pinned to the roster's.
That leaves an ordinary program, in which the join between the rows is a day like any other.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._rules.base import CountingRule
from nchange.roster._program import Count, CountLimit, LinearRow, Restriction
from nchange.roster._solver.circle.cutting import (
    SOURCE,
    Guess,
    count_of,
    guessing,
    limit_on,
    wrapped_limits,
)
from nchange.roster._solver.circle.evaluator import closed_walk
from nchange.roster._solver.circle.model import CircleModel


class Pinned:
    """Schedules that start on day `cut`, and go on into the next row up to that day.

    Attributes:
        program: Its rosters fit the given one at the cut. A window that spans the cut may be held
            in parts, and a rotation's shares are left out, so they may miss those.
        start: The given roster, as one of the program's.
    """

    def __init__(self, model: CircleModel, schedules: Array, cut: int) -> None:
        self._model, self._cut, program = model, cut, model.program
        self._circles = [schedules[circle].astype(np.int16).tobytes() for circle in model.circles]
        rows = (model.cells(person, cut, cut + model.days) for person in range(model.people))
        self._cells = tuple(np.stack(list(rows), axis=1))
        self.start: Array = schedules[self._cells]
        shares = (
            replace(s, counts=tuple(map(self._count, s.people, map(model.terms, s.counts))))
            for s in program.shares * model.repeats_alone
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
            yield Restriction(person, frozenset([day]), values, SOURCE)

    def _turned(self, row: LinearRow) -> LinearRow:
        """The days before the cut are now in the schedule that starts in the row before."""
        model, read = self._model, []
        for cells in row.terms:
            laps, day = divmod(row.day - cells.lag - self._cut, model.days)
            people = (model.neighbour(person, laps) for person in cells.people)
            read.append((day, cells._replace(people=frozenset(people))))
        last = max((day for day, _ in read), default=0)
        return row._replace(day=last, terms=tuple(c._replace(lag=last - day) for day, c in read))

    def _rules(self, person: int, terms: Sequence[Term]) -> list[CountingRule]:
        model, rules = self._model, list[CountingRule]()
        ends = model.positions(person, self._cut, self._cut + model.days + 1)[[0, -1]]
        for automaton, _ in terms:
            walk = closed_walk(automaton, self._circles[model.circle_of[person]])
            rules.append(guessing(automaton, [Guess(*walk.states[ends].tolist())]))
        return rules

    def _count(self, person: int, terms: Sequence[Term]) -> Count:
        return count_of(self._model, terms, self._rules(person, terms), self._cut)

    def _limits(self, person: int) -> Iterator[CountLimit]:
        """The rules of this row as far as they lie in the schedule, and those of the next row."""
        model, cut, following = self._model, self._cut, self._model.neighbour(person, 1)
        windows: dict[Counter, list[Window]] = {}
        for owner, shift in (person, -cut), (following, model.days - cut):
            for counter in model.counters[owner]:
                rules = self._rules(person, counter.terms)
                wrapped, others = wrapped_limits(model, counter, rules, cut)
                yield from wrapped if shift <= 0 else ()
                parts = (self._part(owner, counter, window, shift) for window in others)
                windows.setdefault(counter, []).extend(filter(None, parts))
        for counter, found in windows.items():
            yield limit_on(counter, self._count(person, counter.terms), found)

    def _part(self, owner: int, counter: Counter, window: Window, shift: int) -> Window | None:
        """What lies in the schedule of a window, whose days are there `shift` later."""
        days = self._model.days
        start, stop = max(window.start + shift, 0), min(window.stop + shift, days)
        if start >= stop:
            return None
        if stop - start == window.stop - window.start or window[2:] == (0, 0):
            return window._replace(start=start, stop=stop)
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
