"""A program under construction, to which each of a ward's rules adds its part.

Rules give days as the ward numbers them. A program has no kept days, so it numbers its days,
its *positions*, from the first that is planned.
"""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from nchange._engine.automata.counter import Window
from nchange._errors import InputError
from nchange._rules.base import CountingRule
from nchange.roster._constraints.late_start import LateStart
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.marks import Marks
from nchange.roster._constraints.rota import Rota
from nchange.roster._model.limits import MAX_ROW_CELLS, MAX_ROWS, MAX_WINDOWS
from nchange.roster._model.lists import Who
from nchange.roster._model.ward import Ward
from nchange.roster._program import (
    Assignment,
    Cells,
    Count,
    CountLimit,
    LinearRow,
    Program,
    Restriction,
    RowRule,
    Shares,
    Source,
)

Listed = frozenset[str | None]
"""Shift IDs, and None for a day off."""

DAY_OFF: Listed = frozenset([None])


def values_of(ward: Ward, marks: int = 1) -> tuple[Assignment, ...]:
    """A program's values: a day off, the shifts, then the shifts with each of their roles.

    That list is repeated once for each mark.
    """
    with_roles = ((shift, role) for shift, roles in ward.roles.items() for role in roles)
    cells = [(None, None), *((shift.id, None) for shift in ward.shifts), *with_roles]
    return tuple(Assignment(*cell, mark) for mark in range(marks) for cell in cells)


def too_large(source: Source, cause: str) -> InputError:
    place = f"{source.place}: " if source.place else ""
    return InputError(f"{place}the ward is too large to plan with '{source.text}': {cause}")


class Draft:
    """The parts of a program so far.

    Attributes:
        past: Everyone's days before the first that is planned.
        free: The days that are planned.
    """

    def __init__(self, past: Rota, marks: Marks) -> None:
        self.past, self.ward, self.marks = past, past.ward, marks
        self.free = range(past.kept, self.ward.days)
        self.values = values_of(self.ward, marks.count)
        self.everything: Listed = frozenset(value.shift for value in self.values)
        self.costs = np.zeros((len(self.ward.staff), len(self.free), len(self.values)))
        self.offset: float = 0
        self.shares: list[Shares] = []
        self._restrictions: list[Restriction] = []
        self._rules: list[list[RowRule]] = [[] for _ in self.ward.staff]
        self._rows: list[LinearRow] = []
        self._windows = self._row_cells = 0
        self._indices: dict[tuple[Listed, str | None], frozenset[int]] = {}
        self._people: dict[Who, frozenset[int]] = {}
        self._every_day = frozenset(range(len(self.free)))

    def indices(self, shifts: Listed, role: str | None = None) -> frozenset[int]:
        """The values with one of these shifts, and with this role if one is given."""
        if (shifts, role) not in self._indices:
            self._indices[shifts, role] = frozenset(
                index
                for index, value in enumerate(self.values)
                if value.shift in shifts and role in (None, value.role)
            )
        return self._indices[shifts, role]

    def cells(self, who: Who, day: int, shifts: Listed, role: str | None = None) -> Cells:
        """Those of `who` with one of these shifts on a day. Whoever is not in post is not off."""
        if who not in self._people:
            self._people[who] = frozenset(line.number for line in self.past.lines(who))
        people = self._people[who]
        if None in shifts:
            people = frozenset(line.number for line in self.past.lines(who) if day in line.free)
        return Cells(people, self.indices(shifts, role))

    def positions(self, days: Iterable[int]) -> frozenset[int]:
        """The program's own numbers for those of the days that it plans."""
        if days == self.free:
            return self._every_day
        return frozenset(day - self.free.start for day in days if day in self.free)

    def restrict(
        self, line: Line, days: Iterable[int], values: frozenset[int], source: Source
    ) -> None:
        """On those of these days that they are in post, the person takes one of these values."""
        if line.free != self.free:
            days = [day for day in days if day in line.free]
        self.restrict_any_days(line, days, values, source)

    def restrict_any_days(
        self, line: Line, days: Iterable[int], values: frozenset[int], source: Source
    ) -> None:
        """On these days, in post or not, the person takes one of these values."""
        if len(values) < len(self.values) and (positions := self.positions(days)):
            self._restrictions.append(Restriction(line.number, positions, values, source))

    def on_days(self, count: Count, days: range) -> Count:
        """The same count, with only what lands on these days."""
        if len(positions := self.positions(days)) == len(self.free):
            return count
        terms = ((rule, positions if own is None else positions & own) for rule, own in count.terms)
        return replace(count, terms=tuple(terms))

    def in_post(self, line: Line, count: Count) -> Count:
        """The same count, begun on the person's first day in post and ended on their last."""
        if line.free and (wait := line.free.start - self.free.start):
            terms = ((LateStart(rule, wait), lands) for rule, lands in count.terms)
            count = replace(count, terms=tuple(terms))
        return self.on_days(count, line.free)

    def add_rule(self, line: Line, rule: RowRule) -> None:
        """Add a rule that reads the whole row, whether the person is in post or not."""
        self._windows += len(rule.windows) if isinstance(rule, CountLimit) else 1
        if self._windows > MAX_WINDOWS:
            raise too_large(rule.source, f"the rules have over {MAX_WINDOWS:,} windows in all")
        self._rules[line.number].append(rule)

    def add_misses(
        self,
        line: Line,
        misses: Iterable[CountingRule],
        weight: float | None,
        source: Source,
        days: Iterable[int] | None = None,
    ) -> None:
        """Make a miss of whatever these rules count in the person's post, on `days` if given."""
        none_at_all = Window(0, len(self.free), most=0)
        lands = None if days is None else self.positions(days)
        count = self.in_post(line, Count(tuple((rule, lands) for rule in misses)))
        self.add_rule(line, CountLimit(count, (none_at_all,), weight, source=source))

    def add_row(self, row: LinearRow) -> None:
        self._rows.append(row._replace(day=row.day - self.free.start))
        self._row_cells += sum(len(cells.people) * len(cells.values) for cells in row.terms)
        if len(self._rows) > MAX_ROWS or self._row_cells > MAX_ROW_CELLS:
            cause = f"over {MAX_ROWS:,} limits between people, or {MAX_ROW_CELLS:,} cells in them"
            raise too_large(row.source, f"that makes {cause}")

    def add_ceiling(
        self, day: int, terms: tuple[Cells, ...], most: int, weight: float | None, source: Source
    ) -> None:
        """A sum over a day's cells is at most this, or each one over costs the weight."""
        under = None if weight is None else 0
        self.add_row(LinearRow(day, terms, None, most, under, weight, source))

    def finish(self) -> Program:
        following = (self.past.locate(line, self.ward.days)[0] for line in self.past.lines())
        return Program(
            self.values,
            self.costs,
            tuple(self._restrictions),
            tuple(map(tuple, self._rules)),
            tuple(self._rows),
            tuple(self.shares),
            self.offset,
            None if self.ward.repeats == "no" else tuple(line.number for line in following),
        )
