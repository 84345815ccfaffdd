"""A ward in the library's own terms: all that the search knows of it.

A person is an index, and so is a value: a place in `Program.values`, where 0 is a day off.
A weight of None makes a bound hard.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from nchange._engine.arrays import Array
from nchange._engine.automata.counter import Window
from nchange._rules.arguments import Value
from nchange._rules.base import CountingRule, SideRule, Values


class Assignment(NamedTuple):
    """What a person can have on a day.

    Attributes:
        mark: A note that some rule on the row keeps for linear rows to count, and that no roster
            shows. Only a ward with the rule `people` has marks other than 0.
    """

    shift: str | None
    role: str | None = None
    mark: int = 0

    @property
    def cell(self) -> tuple[str | None, str | None]:
        """What a roster shows of it."""
        return self.shift, self.role


Label = Callable[[Assignment], Value]
"""What a rule reads of a value. It can be hashed, and what it gives is None or can be sorted."""


def shift_of(value: Assignment) -> str | None:
    return value.shift


def role_of(value: Assignment) -> str | None:
    return value.role


@dataclass(frozen=True)
class Source:
    """The part of the ward that a constraint comes from, in the planner's own words.

    Attributes:
        rule: The rule's name, as the judge reports it.
        place: Its table and row.
    """

    rule: str
    text: str
    place: str = ""


@dataclass(frozen=True)
class Count:
    """The sum of what library rules count on the labels of a row's values.

    Attributes:
        terms: Each rule, with the days on which it counts, or None for all.
        history: The labels before the first day. None is a day off, or no role.
    """

    terms: tuple[tuple[CountingRule, frozenset[int] | None], ...]
    history: Values = ()
    label: Label = shift_of

    @property
    def on_roles(self) -> bool:
        return self.label is role_of


@dataclass(frozen=True)
class CountLimit:
    """Bounds on a count in each window. Each `unit` of a miss, or part of one, costs `weight`."""

    count: Count
    windows: tuple[Window, ...]
    weight: float | None = None
    unit: int = 1
    source: Source = field(compare=False, kw_only=True)


@dataclass(frozen=True)
class Side:
    """A side rule of the library on a row's shifts, which follow `history`."""

    rule: SideRule
    history: Values = ()
    source: Source = field(compare=False, kw_only=True)


RowRule = CountLimit | Side


class Restriction(NamedTuple):
    """On these days, the person takes one of these values."""

    person: int
    days: frozenset[int]
    values: frozenset[int]
    source: Source


class Cells(NamedTuple):
    """`coefficient` for each of these people who takes one of these values, `lag` days earlier."""

    people: frozenset[int]
    values: frozenset[int]
    coefficient: int = 1
    lag: int = 0


class LinearRow(NamedTuple):
    """Bounds on a sum over cells up to `day`, and the weight of each one under and over them."""

    day: int
    terms: tuple[Cells, ...]
    least: int | None
    most: int | None
    under: float | None
    over: float | None
    source: Source


@dataclass(frozen=True)
class Shares:
    """Each person's count lies within `tolerance` units of their share of the total.

    Attributes:
        people, counts, parts, already: For each person: their index, what is counted, their part
            of the total as a whole number, and what they have counted before the first day.
        unit: Shares are rounded down or up to a multiple of this, and misses are in it too.
    """

    people: tuple[int, ...]
    counts: tuple[Count, ...]
    parts: tuple[int, ...]
    already: tuple[int, ...]
    tolerance: float
    weight: float | None
    unit: int
    source: Source

    def bounds(self, place: int, total: int) -> tuple[int, int]:
        """The least and most for `people[place]`. They and the total include `already`."""
        share, whole = self.parts[place] * total, sum(self.parts) * self.unit
        down, up = share // whole, -(-share // whole)
        return round((down - self.tolerance) * self.unit), round((up + self.tolerance) * self.unit)


@dataclass(frozen=True, eq=False)
class Program:
    """Minimise the cells' costs and the weighted misses, plus `offset`.

    Attributes:
        costs: By person, day and value; finite, and not below 0.
        rules: For each person, the rules on their own row.
        offset: What every roster costs besides, so that the objective is the judge's.
        successor: If the roster repeats, for each person the one whose first day follows their
            last. No rule then has a history or a final amount: its automaton makes a closed walk
            round the person's circle. A window that starts below 0 reaches back into the rows
            before, on the same days of each, and so does a lag.
    """

    values: tuple[Assignment, ...]
    costs: Array
    restrictions: tuple[Restriction, ...]
    rules: tuple[tuple[RowRule, ...], ...]
    rows: tuple[LinearRow, ...]
    shares: tuple[Shares, ...]
    offset: float = 0
    successor: tuple[int, ...] | None = None
