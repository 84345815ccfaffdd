"""What every rule offers to users, and what it tells the layers above."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar, Self, TypeVar, cast

from nchange._engine.automata.automaton import Automaton, State, explore
from nchange._engine.automata.counter import Counter, Term
from nchange._engine.automata.neighbours import Description, Neighbours, Pairs
from nchange._errors import InputError
from nchange._rules.arguments import (
    Value,
    check_ordered,
    in_order,
    is_rising,
    items,
    sequence,
    whole_number,
)
from nchange._rules.frames.categories import order_of
from nchange._rules.history import check_letters, rounded
from nchange._rules.relation import Relation
from nchange._rules.terms import Arithmetic

Values = tuple[Value, ...]
Frame = TypeVar("Frame")


@dataclass
class Setting:
    """What a rule is described for. A description knows a value by its index in `values`.

    Attributes:
        values: Every value of the domains and the history, as `in_order` arranges them.
        most: Counts above this need not be told apart.
    """

    values: Sequence[Value]
    positions: int
    history: Values = ()
    most: int | None = None
    known_pairs: dict[int, Pairs] = field(default_factory=dict)

    @cached_property
    def index(self) -> dict[Value, int]:
        return {value: index for index, value in enumerate(self.values)}

    @property
    def before(self) -> int | None:
        return self.index[self.history[-1]] if self.history else None

    def pairs(self, relation: Relation) -> Pairs:
        """The relation on these values. A predicate is asked about each pair only once."""
        if id(relation.test) not in self.known_pairs:
            self.known_pairs[id(relation.test)] = relation.pairs(self.values)
        return self.known_pairs[id(relation.test)]


class Rule(ABC):
    """An immutable value, equal to any rule of its class with the same arguments."""

    @abstractmethod
    def _arguments(self) -> dict[str, Any]:
        """The constructor's arguments in a hashable normal form, the optional defaults left out."""

    def _named(self) -> Sequence[frozenset[Value]] | None:
        """Sets of values, if all that the rule asks of a value is which of them it is in."""
        return None

    def _following(self, columns: Iterable[Any]) -> Self:
        """The rule with its comparisons in the order that these columns give their categories."""
        return self

    def _set(self, **attributes: Any) -> None:
        self.__dict__.update(attributes)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"a {type(self).__name__} cannot be changed")

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and self._arguments() == other._arguments()

    def __hash__(self) -> int:
        return hash((type(self), *self._arguments().values()))

    def __repr__(self) -> str:
        shown = (
            (f"{name}=" if index else "") + _show(argument)
            for index, (name, argument) in enumerate(self._arguments().items())
        )
        return f"{type(self).__name__}({', '.join(shown)})"

    def _explore(
        self,
        setting: Setting,
        start: State,
        step: Callable[[State, int], tuple[State, int] | None],
        finish: Callable[[State], int] = lambda state: 0,
    ) -> Automaton:
        size, what = len(setting.values), f"the automaton of {type(self).__name__}"
        return explore(start, step, finish, values=size, depth=setting.positions, what=what)


def _show(argument: Any) -> str:
    """A `repr` that lists sets in a fixed order."""
    if isinstance(argument, frozenset) and argument:
        return "{" + ", ".join(map(repr, in_order(argument))) + "}"
    if type(argument) is tuple and any(isinstance(item, frozenset) for item in argument):
        return "[" + ", ".join(map(_show, argument)) + "]"
    return repr(argument)


def _kept(history: Iterable[Value]) -> Iterable[Value]:
    """A history that can be read twice."""
    return items(history, "the history") if isinstance(history, Iterator) else history


class CountingRule(Rule):
    """A rule that gives each sequence a count."""

    _components: int | None = None
    """For a rule on tuples, their length."""

    _base: ClassVar[int] = 0
    """The count of a sequence with no change."""

    _why_no_sum: ClassVar[str | None] = None
    """Why the count cannot be split into windows, if it cannot."""

    def count(self, values: Iterable[Value], *, history: Iterable[Value] = ()) -> int:
        """The count of a sequence of one value or more. One that the rule forbids has none.

        `history` has the values that came just before. The pair at the seam is counted.
        """
        if (count := self._quick_count(values, history := _kept(history))) is not None:
            return count
        rule, found, past = self._allowed(values, history)
        return rule._count(found, past)

    def where(self, values: Iterable[Value], *, history: Iterable[Value] = ()) -> list[int]:
        """The positions on which something is counted. A change lands on the later of its pair."""
        if (positions := self._quick_where(values, history := _kept(history))) is not None:
            return positions
        rule, found, past = self._allowed(values, history)
        return rule._changes(found, past)

    def holds(self, nchange: int, values: Iterable[Value]) -> bool:
        """Whether the sequence is allowed and has this count."""
        nchange = whole_number(nchange, "the count", least=None)
        if (count := self._quick_count(values)) is not None:
            return count == nchange
        rule = self._following([values])
        found = rule._read(values)
        return rule._allows(found) and rule._count(found) == nchange

    def count_by(
        self,
        frame: Frame,
        column: str,
        *,
        by: str | Iterable[str],
        order_by: str | Iterable[str] | None = None,
    ) -> Frame:
        """The count of `column` in each group of rows: a frame with the `by` columns and `nchange`.

        The frame is one of pandas, Polars, PyArrow, DuckDB or Spark, and so is the result. `Change`
        with one of the six comparisons, `Smooth` and `Variation` run in the frame's own engine, and
        a lazy frame stays lazy. Any other rule needs a frame in memory.

        A null or NaN is read as None. Where `count` would refuse a group's values, a frame in
        memory raises InputError, and a lazy one has a null for that group.

        Args:
            by: The columns that name a group. Null keys make a group too.
            order_by: The columns that order a group's rows. Nulls come first, and rows that tie
                are in the order of their values. With None the rows are read as they stand, which
                DuckDB and Spark cannot do.
        """
        from nchange._rules.frames.count_by import count_by

        return cast(Frame, count_by(self, frame, column, by, order_by))

    def _quick_count(self, values: Iterable[Value], history: Iterable[Value] = ()) -> int | None:
        """The count, where there is a quicker way to it than the plain checker."""
        return None

    def _quick_where(
        self, values: Iterable[Value], history: Iterable[Value] = ()
    ) -> list[int] | None:
        return None

    def _following(self, columns: Iterable[Any]) -> Self:
        order = order_of(columns) if self._needs_order() else None
        if order is None or is_rising(order):
            return self
        rule, held = copy.copy(self), vars(self).items()
        rule._set(**{name: r.following(order) for name, r in held if isinstance(r, Relation)})
        return rule

    def _allowed(
        self, values: Iterable[Value], history: Iterable[Value]
    ) -> tuple[Self, Values, Values]:
        """The rule as it reads these columns, their sequence if it allows that, and the history."""
        rule = self._following([values, history])
        found = rule._read(values)
        rule._check_allowed(found, past := rule._read_history(history, found))
        return rule, found, past

    def _read(self, values: Iterable[Value]) -> Values:
        found = self._items(values, "the sequence")
        if not found:
            raise InputError("the sequence has no positions")
        distinct = in_order(set(found))
        self._check_values(distinct)
        if len(found) > 1 and distinct == [None]:  # It has no order, even beside itself.
            self._check_values([None, None])
        return found

    def _read_history(self, history: Iterable[Value], values: Values) -> Values:
        if past := self._items(history, "the history"):
            check_letters(history, labels := set(values))
            self._most(len(values), past := rounded(past, labels))  # It may refuse any history.
            self._check_values(in_order(labels.union(past)))
        return past

    def _items(self, values: Iterable[Value], what: str) -> Values:
        return sequence(values, what)

    def _check_values(self, values: Sequence[Value]) -> None:
        """Raise InputError unless the rule has a meaning on these distinct values, in order."""
        if self._needs_order():
            check_ordered(values)

    def _needs_order(self) -> bool:
        return False

    def _check_allowed(self, values: Values, history: Values) -> None:
        """Raise InputError, with the place, unless the rule allows the sequence."""

    def _allows(self, values: Values, history: Values = ()) -> bool:
        return True

    def _count(self, values: Values, history: Values = ()) -> int:
        return self._base + sum(self._amounts(values, history))

    def _changes(self, values: Values, history: Values = ()) -> list[int]:
        """The positions on which something lands."""
        return [position for position, lands in enumerate(self._amounts(values, history)) if lands]

    def _amounts_in(self, history: Values) -> list[int]:
        """What landed on each position of a history, which the sequence then continues."""
        return self._amounts(history)

    @abstractmethod
    def _most(self, positions: int, history: Values) -> int:
        """No sequence has a greater count."""

    @abstractmethod
    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        """The plain checker: what lands on each position of a sequence that the rule allows."""

    @abstractmethod
    def _describe(self, setting: Setting) -> Description:
        """The rule as states and transitions. `_check_values` has passed the setting's values."""


class PairRule(CountingRule):
    """A counting rule that looks at each pair of neighbours by itself."""

    _required: Relation | None = None
    """What must hold on every pair."""

    @abstractmethod
    def _counts(self, a: Value, b: Value) -> Any:
        """Whether the pair is counted. Written with `&`, `|` and `^`, it also reads terms."""

    @abstractmethod
    def _pairs(self, setting: Setting) -> Pairs:
        """The same, for all pairs at once."""

    def _most(self, positions: int, history: Values) -> int:
        return self._base + positions - (not history)

    def _amounts(self, values: Values, history: Values = ()) -> list[int]:
        counted = [1 if self._counts(a, b) else 0 for a, b in pairwise(history[-1:] + values)]
        return [0] * (len(values) - len(counted)) + counted

    def _describe(self, setting: Setting) -> Description:
        return Neighbours(self._pairs(setting), setting.before, self._base)

    def _predicates(self) -> list[bool]:
        """For each component, or else for the one value, whether a predicate is asked about it."""
        return [any(isinstance(a, Relation) and not a.symbol for a in self._arguments().values())]

    def _effort(self, values: int, positions: int) -> int:
        """About how many steps the description takes to build, and to follow for one position."""
        return values**2 if self._components or any(self._predicates()) else values

    def _compared(self, terms: Values, history: Values, solver: Arithmetic) -> Iterable[Values]:
        """The pairs of a solver's terms that `_counts` is asked about."""
        return pairwise(history[-1:] + terms)

    def _total(self, counted: Sequence[Any], history: Values, solver: Arithmetic) -> Any:
        """The count as a solver's term, from whether each of those pairs is counted."""
        return solver.total(counted) + self._base


class RelationRule(PairRule):
    """A counting rule built on the pairs where one relation holds."""

    _relation: Relation

    def __init__(self, ctr: str | Callable[[Value, Value], Any]) -> None:
        self._set(_relation=Relation.of(ctr))

    def _arguments(self) -> dict[str, Any]:
        return {"ctr": self._relation}

    def _needs_order(self) -> bool:
        return self._relation.needs_order

    def _counts(self, a: Value, b: Value) -> Any:
        return self._relation(a, b)

    def _pairs(self, setting: Setting) -> Pairs:
        return setting.pairs(self._relation)


class SideRule(Rule):
    """A rule beside the count: it excludes the sequences that miss it, or has a weight."""

    _sees_repeats: ClassVar[bool] = False
    """It matters whether two neighbours that the rule does not name are equal."""

    _weight: float | None = None
    """What each unit of a miss costs. With None, the rule is hard."""

    def holds(self, values: Iterable[Value]) -> bool:
        """Whether the rule allows the sequence. A miss that has a weight is allowed."""
        rule = self._following([values])
        return rule._holds(rule._read(values))

    def _read(self, values: Iterable[Value]) -> Values:
        return sequence(values, "the sequence")

    def _penalty(self, values: Values, history: Values = ()) -> float:
        """What the weight adds to the cost of a sequence that the rule allows."""
        return 0

    @abstractmethod
    def _holds(self, values: Values, history: Values = ()) -> bool:
        """The plain checker."""

    @abstractmethod
    def _counters(self, setting: Setting) -> list[Counter]:
        """The rule holds if and only if they all do, and costs what they do together."""


class AutomatonRule(SideRule):
    """A hard side rule that is one automaton."""

    @abstractmethod
    def _describe(self, setting: Setting) -> Automaton:
        """The rule as states and transitions that add nothing."""

    def _counters(self, setting: Setting) -> list[Counter]:
        return [Counter((Term(self._describe(setting)),))]
