"""The base classes of a ward's rules. Each rule is stated twice.

Its *judge* reads the misses straight off a roster. Its *description* adds the same rule to the
program that the search solves. When a roster is mended, its first days are *kept*: no plan can
change them, so what they force is reported apart, and left out of the program's hard rules.
"""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from typing import ClassVar, NamedTuple

from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.per import Per
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._constraints.words import day_list, figure, span
from nchange.roster._model.faults import Address, InstanceError
from nchange.roster._model.lists import ShiftList, Who, keep, members, spelt
from nchange.roster._model.parts import HOUR
from nchange.roster._model.ward import WEEKDAYS, Ward
from nchange.roster._program import Source

HEADINGS = {
    "who": "Who",
    "shifts": "Shifts",
    "days": "Days",
    "weekdays": "Days",
    "per": "Per",
    "at_least": "Min",
    "at_most": "Max",
    "weight": "Weight",
    "with_": "With",
}
"""The column of each field."""


class Finding(NamedTuple):
    """A miss, and the part of the ward that is missed. With no weight, that part is hard."""

    source: Source
    weight: float | None
    miss: Miss


def own_breach(source: Source, line: Line, day: int, text: str) -> Finding:
    """A hard rule that one cell of a person's row breaks."""
    return Finding(source, None, Miss(line.person.id, day, 1, text, day < line.kept))


class Clause(ABC):
    """Anything that a ward asks of a roster."""

    @abstractmethod
    def _judge(self, rota: Rota) -> Iterator[Finding]:
        """Read the misses straight off the roster, with no automaton and no program."""

    @abstractmethod
    def _compile(self, draft: Draft) -> None:
        """Add the clause to a program. A breach that the kept days force is left out."""


@dataclass(frozen=True, kw_only=True, repr=False)
class WardRule(Clause):
    """A row of the Rules table. A field that the rule cannot use must be left blank.

    Attributes:
        who, with_: Names and groups. Blank is everyone.
        shifts: Shift IDs, `OFF` and `WORK`. Blank is any shift.
        days, weekdays: The rule looks at these days, and these days of the week, from 0 for
            Monday. With neither, it looks at every day. Days before 0 are the previous roster's.
            Among `days` may be words: a label of the ward, or one such as "first Monday".
        except_days: Days and words, "Sunday" among them, that are taken out of those.
        per: The windows in which a count is bounded. None is the period.
        at_least, at_most: Min and Max. Hours may have fractions, and go to the nearest minute.
        weight: None makes the rule hard. Otherwise, a whole number: the penalty for each one by
            which it is missed, a part of an hour counted as a whole one.
        place: The row that it was read from, for reports to cite.
    """

    word: ClassVar[str]
    """Its name in the Rule column."""
    columns: ClassVar[tuple[str, ...]]
    """The headings of the columns that it can use."""
    example: ClassVar[Mapping[str, str]]
    """The cells of a row, by heading, with Notes that say what it means."""
    in_hours: ClassVar[bool] = False
    """Whether Min and Max are hours."""
    blank_max: ClassVar[int | None] = None
    """What a blank Max stands for. If nothing, a rule that can use Min or Max must have one."""

    who: Who = frozenset()
    shifts: ShiftList = frozenset()
    days: Collection[int | str] | str = frozenset()
    weekdays: Collection[int] = frozenset()
    except_days: Collection[int | str] | str = frozenset()
    per: Per | str | None = None
    at_least: float | None = None
    at_most: float | None = None
    weight: float | None = None
    with_: Who = frozenset()
    notes: str = field(default="", compare=False)
    place: str = field(default="", compare=False, repr=False)
    _shorthand: Source | None = field(default=None, compare=False, repr=False)
    """The Staff column or the option that the rule stands for."""

    def __init_subclass__(cls) -> None:
        """Refuse a class with a `word` that lacks something which the Rules table needs."""
        if "word" in vars(cls) and (fault := cls._definition_fault()):
            raise TypeError(f"the ward rule {cls.__name__} {fault}")

    @classmethod
    def _definition_fault(cls) -> str | None:
        for name in ("columns", "example"):
            if not getattr(cls, name, None):
                return f"needs `{name}`"
        if unknown := {*cls.columns} - {*HEADINGS.values()}:
            return f"has a column that the Rules table lacks: {min(unknown)}"
        if "Notes" not in cls.example or {*cls.example} - {"Notes", *cls.columns}:
            return "needs an `example` with Notes, and otherwise only its own columns"
        return None

    def __post_init__(self) -> None:
        for name in ("who", "with_"):
            keep(self, name, members, "a set of names and groups")
        keep(self, "shifts", members, "a shift ID, or a set of them")
        for name in ("days", "except_days"):
            keep(self, name, members, "a set of days and labels")
        keep(self, "weekdays", frozenset, "a set of numbers")
        if self.per is not None and not isinstance(self.per, Per):
            object.__setattr__(self, "per", Per.parse(str(self.per)))

    def __repr__(self) -> str:
        given = (f.name for f in fields(self) if f.repr and getattr(self, f.name) != f.default)
        return f"{type(self).__name__}({', '.join(f'{n}={getattr(self, n)!r}' for n in given)})"

    def _shift_lists(self) -> tuple[ShiftList, ...]:
        """The lists in its Shifts column."""
        return (self.shifts,)

    def _validate(self, ward: Ward, at: Address) -> None:
        """Raise `InstanceError` for what only this rule could find wrong."""

    def _require_work(self, ward: Ward, at: Address) -> None:
        if None in ward.listed(self.shifts):
            cause = f"'{self.word}' follows shifts that are worked, so Shifts cannot include off"
            raise InstanceError((*at, "shifts"), cause)

    @abstractmethod
    def _misses(self, rota: Rota) -> Iterator[Miss]:
        """The judge: each place where the roster misses the rule, whatever its weight."""

    @abstractmethod
    def _describe(self, draft: Draft, source: Source) -> None:
        """The description: add the library rules or linear rows that the rule becomes."""

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        source = None
        for miss in self._misses(rota):
            source = source or self._source(rota.ward)
            yield Finding(source, self.weight, miss)

    def _compile(self, draft: Draft) -> None:
        if self.weight != 0:
            self._charge_kept_days(draft)
            self._describe(draft, self._source(draft.ward))

    def _charge_kept_days(self, draft: Draft) -> None:
        """Add the penalty on the kept days to the program's constant.

        Override this if the planned days can still alter those misses.
        """
        if self.weight and draft.past.kept:
            draft.offset += self.weight * sum(miss.amount for miss in self._misses(draft.past))

    @property
    def _unit(self) -> int:
        """How much of the measure makes a miss of 1: 60 minutes for hours, and otherwise 1."""
        return HOUR if self.in_hours else 1

    @property
    def _least(self) -> int:
        return round((self.at_least or 0) * self._unit)

    @property
    def _most(self) -> int | None:
        most = self.blank_max if self.at_most is None else self.at_most
        return None if most is None else round(most * self._unit)

    def _units(self, amount: int) -> int:
        """An amount of the measure as a miss. A part of an hour counts as a whole one."""
        return -(-amount // self._unit)

    @property
    def _has_days(self) -> bool:
        """Whether its Days cell is filled."""
        return bool(self.days or self.weekdays or self.except_days)

    def _looks_at(self, ward: Ward, day: int) -> bool:
        """Whether the day is in the rule's Days."""
        day = ward._wrapped(day)
        is_named = day in ward._days_of(members(self.days)) or ward.weekday(day) in self.weekdays
        is_excepted = day in ward._days_of(members(self.except_days))
        return (is_named or not (self.days or self.weekdays)) and not is_excepted

    def _within(self, ward: Ward, days: Sequence[int]) -> Sequence[int]:
        """Those of these days that are in the rule's Days."""
        if not self._has_days:
            return days
        return [day for day in days if self._looks_at(ward, day)]

    def _windows(self, ward: Ward) -> list[range]:
        return self.per.windows(ward) if isinstance(self.per, Per) else [range(ward.days)]

    def _when(self, ward: Ward, window: range) -> str:
        """The part of a message that says which days were counted."""
        on = " on the rule's Days" if self._has_days else ""
        if not self.per:
            return on
        if window.start < 0 and ward.repeats != "no":
            return f"{on} in the {len(window)} days up to {ward.day_name(window[-1])}"
        return f"{on} {'from' if len(window) > 1 else 'on'} {span(ward, window)}"

    def _source(self, ward: Ward) -> Source:
        """The rule as reports cite it: `hours: Per week; Max 40`."""
        if self._shorthand:
            return self._shorthand
        weekdays = [WEEKDAYS[weekday][:3] for weekday in sorted(self.weekdays)]
        days = ", ".join([*weekdays, *day_list(ward, members(self.days))])
        if self.except_days:
            excepted = ", ".join(day_list(ward, members(self.except_days)))
            days = f"{days or 'Every day'} except {excepted}"
        numbers = {"Min": self.at_least, "Max": self.at_most, "Weight": self.weight}
        cells = {
            "Who": spelt(self.who),
            "Shifts": " then ".join(map(spelt, self._shift_lists())),
            "Days": days,
            "Per": str(self.per or ""),
            "With": spelt(self.with_),
            **{heading: figure(n) for heading, n in numbers.items() if n is not None},
        }
        filled = "; ".join(f"{heading} {cell}" for heading, cell in cells.items() if cell)
        return Source(self.word, f"{self.word}: {filled}" if filled else self.word, self.place)


class PersonRule(WardRule):
    """A rule that holds for each person of Who by themselves."""

    @abstractmethod
    def _misses_of(self, line: Line) -> Iterator[Miss]:
        """The judge: each place where one person's days miss the rule."""

    @abstractmethod
    def _describe_for(self, line: Line, draft: Draft, source: Source) -> None:
        """Add the library rules for one person, whose line ends with the kept days."""

    def _misses(self, rota: Rota) -> Iterator[Miss]:
        for line in rota.lines(self.who):
            yield from rota.recall(line, self, lambda own: list(self._misses_of(own)))

    def _describe(self, draft: Draft, source: Source) -> None:
        for line in draft.past.lines(self.who):
            self._describe_for(line, draft, source)
