"""What a Day cell names, before it is laid over the period."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from nchange.roster._model.day_words import WEEKDAYS
from nchange.roster._model.limits import MAX_DAYS
from nchange.roster._model.ward import Ward

REACH = range(-MAX_DAYS, 2 * MAX_DAYS)
"""The days that a label or a rule may name, since windows reach beyond the period."""


class NamedDays(NamedTuple):
    """One side of `except`.

    Attributes:
        runs: The dates and ranges, as days that may lie outside the period.
        words: Labels, and words such as `first Monday`.
    """

    runs: frozenset[range] = frozenset()
    weekdays: frozenset[int] = frozenset()
    words: frozenset[str] = frozenset()

    def dated(self, span: range = REACH) -> set[int]:
        """Those days of the span that its runs name."""
        return set().union(*(overlap(run, span) for run in self.runs))

    def recurring(self, span: range, ward: Ward, named: Callable[[str], Iterable[int]]) -> set[int]:
        """Those days of the span that its weekdays and words name."""
        weekly = (ward.every(weekday, span) for weekday in self.weekdays)
        return {day for word in self.words for day in named(word) if day in span}.union(*weekly)


_EVERY_DAY = NamedDays(weekdays=frozenset(range(7)))


class Selection(NamedTuple):
    """The days that are named, less those that are excepted."""

    named: NamedDays
    excepted: NamedDays = NamedDays()

    @property
    def is_dated(self) -> bool:
        """Whether it names dates alone."""
        return not (self.named.weekdays or self.named.words)

    def days(self, ward: Ward) -> list[int]:
        """Its days in the period, in order."""
        period = range(ward.days)
        named, excepted = (
            terms.dated(period) | terms.recurring(period, ward, ward.days_named) for terms in self
        )
        return sorted(named - excepted)

    def lies_outside(self, span: range) -> bool:
        """Whether it names only dates, and none of them is in the span."""
        return self.is_dated and not any(overlap(run, span) for run in self.named.runs)

    def runs_past(self, span: range) -> bool:
        """Whether any of its dates is outside the span."""
        return any(overlap(run, span) != run for run in self.named.runs)

    def rule_fields(self) -> dict[str, object]:
        """As a rule holds it: labels stay words, so that they reach back over earlier rosters."""
        named, excepted = self
        weekdays = (WEEKDAYS[weekday] for weekday in excepted.weekdays)
        return {
            "days": {*named.dated(), *named.words},
            "weekdays": () if any(excepted) and named == _EVERY_DAY else named.weekdays,
            "except_days": {*excepted.dated(), *excepted.words, *weekdays},
        }


def overlap(run: range, span: range) -> range:
    """The days that are in both."""
    return range(max(run.start, span.start), min(run.stop, span.stop))
