"""The library's side rules that a person is given from Python."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from nchange._errors import InputError
from nchange._rules.among import Among
from nchange._rules.base import CountingRule, SideRule
from nchange._rules.limit import Limit
from nchange._rules.stretch import Stretch
from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.in_a_row import InARow
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._model.parts import Person
from nchange.roster._model.ward import Row, Ward
from nchange.roster._program import Count, CountLimit, Side, Source


def side_rules(person: Person) -> Iterator[Clause]:
    """A person's side rules. Counts and runs become ward rules, which allow for kept days."""
    for rule in person.rules:
        source = Source("rules", repr(rule), person.place)
        if isinstance(rule, Among):
            yield _Limited.of(rule._limit, person, source)
        elif isinstance(rule, Limit) and not rule._rule._why_no_sum:
            yield _Limited.of(rule, person, source)
        elif isinstance(rule, Stretch):
            yield from (
                _Stretched(
                    who=person.id,
                    shifts=listed,
                    at_least=shortest,
                    at_most=longest,
                    weight=rule._weight,
                    open_ends=rule._open_ends,
                    _shorthand=source,
                )
                for listed, shortest, longest in rule._entries
                if listed
            )
        else:
            yield _AsItIs(person.id, rule, source)


def _cut(line: Line, day: int) -> tuple[Row, Row]:
    """The shifts from this day on, and their history."""
    return line.shifts[day - line.first :], line.shifts[: day - line.first]


@dataclass(frozen=True)
class _AsItIs(Clause):
    """Any other side rule. The program gives it the kept days as a part of its history."""

    name: str
    rule: SideRule
    source: Source

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        line, rule = rota.line[self.name], self.rule
        if not rule._holds(*_cut(line, 0)):
            forced = not isinstance(rule, Limit) and rule._holds(*_cut(line, line.kept))
            yield Finding(self.source, None, Miss(self.name, None, 1, f"breaks {rule}", forced))
        elif rule._weight and (missed := round(rule._penalty(*_cut(line, 0)) / rule._weight)):
            miss = Miss(self.name, None, missed, f"misses {rule} by {missed}")
            yield Finding(self.source, rule._weight, miss)

    def _compile(self, draft: Draft) -> None:
        line = draft.past.line[self.name]
        if line.kept and isinstance(self.rule, Limit):
            cause = self.rule._rule._why_no_sum
            raise InputError(f"no days can be kept under {self.name}'s {self.rule}: {cause}")
        draft.add_rule(line, Side(self.rule, line.shifts, source=self.source))


@dataclass(frozen=True, kw_only=True, repr=False)
class _Stretched(InARow):
    """One entry of a `Stretch`."""

    open_ends: bool

    @property
    def _has_open_ends(self) -> bool:
        return self.open_ends


@dataclass(frozen=True, kw_only=True, repr=False)
class _Limited(CountRule):
    """A `Limit` on a sum."""

    limit: Limit

    @staticmethod
    def of(limit: Limit, person: Person, source: Source) -> "_Limited":
        return _Limited(
            limit=limit,
            who=person.id,
            at_least=limit._at_least,
            at_most=limit._at_most,
            weight=limit._weight,
            _shorthand=source,
        )

    @property
    def _rule(self) -> CountingRule:
        return self.limit._rule

    def _windows(self, ward: Ward) -> list[range]:
        if length := self.limit._window:
            return [range(stop - length, stop) for stop in range(1, ward.days + 1)]
        length = self.limit._period or ward.days
        return [range(start, start + length) for start in range(0, ward.days, length)]

    def _landings(self, line: Line) -> Mapping[int, int]:
        if line.stop < line.ward.days:
            return dict(enumerate(self._rule._amounts_in(line.shifts), line.first))
        row, history = _cut(line, 0)
        amounts = [*self._rule._amounts_in(history), *self._rule._amounts(row, history)]
        return dict(enumerate(amounts, line.first))

    def _reach(self, line: Line, days: Sequence[int]) -> int:
        return self._rule._most(len(days), (None,)) if days else 0

    def _says(self, amount: int) -> str:
        return f"has a count of {amount} for {self._rule}"

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        (line,) = rota.lines(self.who)
        if self._rule._allows(*_cut(line, 0)):
            yield from super()._judge(rota)
        else:
            forced = self._rule._allows(*_cut(line, line.kept))
            miss = Miss(line.person.id, None, 1, f"has a row that {self._rule} forbids", forced)
            yield Finding(self._source(rota.ward), None, miss)

    def _count(self, line: Line, draft: Draft) -> Count:
        return Count(((self._rule, None),), line.shifts)

    def _compile(self, draft: Draft) -> None:
        """What the counting rule forbids stays forbidden, even if no window can bind."""
        (line,), source = draft.past.lines(self.who), self._source(draft.ward)
        windows = tuple(self._net_windows(line, draft, source))
        draft.add_rule(
            line, CountLimit(self._count(line, draft), windows, self.weight, source=source)
        )
