"""A program while the rules add to it. They number days as the ward does; it cuts off the kept."""

from collections.abc import Iterable

import numpy as np

from nchange._engine.automata.counter import Window
from nchange._errors import InputError
from nchange._rules.base import CountingRule
from nchange.roster._constraints.rota import Line, Rota
from nchange.roster._model.limits import MAX_ROW_CELLS, MAX_ROWS, MAX_WINDOWS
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


def values_of(ward: Ward) -> tuple[Assignment, ...]:
    """A day off, each shift with no role, then each shift with each role that is asked on it."""
    with_roles = (Assignment(shift, role) for shift, roles in ward.roles.items() for role in roles)
    return (Assignment(None), *(Assignment(shift.id) for shift in ward.shifts), *with_roles)


def too_large(source: Source, cause: str) -> InputError:
    place = f"{source.place}: " if source.place else ""
    return InputError(f"{place}the ward is too large to plan with '{source.text}': {cause}")


class Draft:
    """The parts of a program so far.

    Attributes:
        past: Everyone's days before the first that is planned.
        free: The days that are planned.
    """

    def __init__(self, past: Rota) -> None:
        self.past, self.ward = past, past.ward
        self.free = range(past.kept, self.ward.days)
        self.values = values_of(self.ward)
        self.everything: Listed = frozenset(value.shift for value in self.values)
        self.costs = np.zeros((len(self.ward.staff), len(self.free), len(self.values)))
        self.offset: float = 0
        self.shares: list[Shares] = []
        self._restrictions: list[Restriction] = []
        self._rules: list[list[RowRule]] = [[] for _ in self.ward.staff]
        self._rows: list[LinearRow] = []
        self._windows = self._row_cells = 0
        self._indices: dict[tuple[Listed, str | None], frozenset[int]] = {}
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

    def positions(self, days: Iterable[int]) -> frozenset[int]:
        """The program's own numbers for those of the days that it plans."""
        if days == self.free:
            return self._every_day
        return frozenset(day - self.free.start for day in days if day in self.free)

    def restrict(
        self, line: Line, days: Iterable[int], values: frozenset[int], source: Source
    ) -> None:
        """On these days, the person takes one of these values."""
        if len(values) < len(self.values) and (positions := self.positions(days)):
            self._restrictions.append(Restriction(line.number, positions, values, source))

    def add_rule(self, line: Line, rule: RowRule) -> None:
        self._windows += len(rule.windows) if isinstance(rule, CountLimit) else 1
        if self._windows > MAX_WINDOWS:
            raise too_large(rule.source, f"the rules have over {MAX_WINDOWS:,} windows in all")
        self._rules[line.number].append(rule)

    def add_misses(
        self, line: Line, misses: CountingRule, weight: float | None, source: Source
    ) -> None:
        """Whatever this counts on the person's row is a miss."""
        none_at_all = Window(0, len(self.free), most=0)
        count = Count(((misses, None),))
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
        return Program(
            self.values,
            self.costs,
            tuple(self._restrictions),
            tuple(map(tuple, self._rules)),
            tuple(self._rows),
            tuple(self.shares),
            self.offset,
        )
