"""What the rules on fair shares have in common."""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import ClassVar

from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.per import Per
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._constraints.words import figure
from nchange.roster._model.faults import Address, InstanceError
from nchange.roster._model.ward import Ward
from nchange.roster._program import Shares, Source

_FINEST_FTE = 10_000
"""An FTE is read as the nearest fraction with no larger a denominator, so a third is exact."""


class FairRule(WardRule):
    """Holds if and only if each person's count is within Max of their share of the total.

    The share is rounded down or up, and goes by FTE × the days in post and not on leave. Per
    `year`, counts and shares include the days of that year in the previous roster. A hard rule
    that the kept days have put out of someone's reach is waived.
    """

    columns = ("Who", "Shifts", "Days", "Per", "Max", "Weight")
    blank_max = 0
    _counts: ClassVar[type[CountRule]]

    def _validate(self, ward: Ward, at: Address) -> None:
        if self.per not in (None, Per("year")):
            cause = f"'{self.word}' shares out the period, or with Per 'year' the year"
            raise InstanceError((*at, "per"), f"{cause}; it cannot use Per '{self.per}'")
        if self.per and self.weight is None:
            cause = "needs a Weight, since earlier rosters may have put a fair share out of reach"
            raise InstanceError((*at, "weight"), f"'{self.word}' with Per 'year' {cause}")
        if ward.repeats == "rotating" and len({person.fte for person in ward.staff}) > 1:
            cause = f"so '{self.word}' cannot give shares to people whose FTE differs"
            raise InstanceError((*at, "word"), f"in a rotation everyone works every row, {cause}")

    @property
    def _counted(self) -> CountRule:
        return self._counts(
            shifts=self.shifts, days=self.days, weekdays=self.weekdays, except_days=self.except_days
        )

    def _allowed(self, share: Fraction) -> tuple[int, int]:
        down, up = math.floor(share / self._unit), math.ceil(share / self._unit)
        return down * self._unit - (self._most or 0), up * self._unit + (self._most or 0)

    def _misses(self, rota: Rota) -> Iterator[Miss]:
        lines, counted = rota.lines(self.who), self._counted
        forced = self.weight is None and self._is_out_of_reach(lines)
        for window in self._windows(rota.ward):
            counts, parts = [counted._total(line, window) for line in lines], _parts(lines, window)
            for line, count, part in zip(lines, counts, parts, strict=True) if any(parts) else ():
                least, most = self._allowed(Fraction(part * sum(counts), sum(parts)))
                if (missed := max(least - count, count - most)) > 0:
                    text = self._message(rota.ward, window, count, least, most)
                    yield Miss(line.person.id, None, self._units(missed), text, forced)

    def _message(self, ward: Ward, window: range, count: int, least: int, most: int) -> str:
        low, high = (figure(max(bound, 0) / self._unit) for bound in (least, most))
        fair = low if low == high else f"from {low} to {high}"
        year = f" in {first.year}" if self.per and (first := ward.date(window.start)) else ""
        return f"{self._counted._says(count)}{year}; a fair share is {fair}"

    def _is_out_of_reach(self, lines: Sequence[Line]) -> bool:
        """Whether the kept days leave someone no way to a fair share.

        Either they are over it even if the others do all the work that is left, or they are under
        it even if they alone do all that they can.
        """
        counted, parts = self._counted, _parts(lines, range(lines[0].ward.days))
        if not lines[0].kept or not any(parts):
            return False
        already = [counted._total(line.settled_days()) for line in lines]
        more = [counted._attainable(line, 0, line.ward.days) for line in lines]
        total, greatest, whole = sum(already), sum(already) + sum(more), sum(parts)
        return any(
            has > self._allowed(Fraction(part * (greatest - own), whole))[1]
            or has + own < self._allowed(Fraction(part * (total + own), whole))[0]
            for has, own, part in zip(already, more, parts, strict=True)
        )

    def _charge_kept_days(self, draft: Draft) -> None:
        """A share is not known before the whole roster is."""

    def _describe(self, draft: Draft, source: Source) -> None:
        lines = draft.past.lines(self.who)
        if self.weight or not self._is_out_of_reach(lines):
            shares = (self._shares(draft, source, window) for window in self._windows(draft.ward))
            draft.shares += [each for each in shares if any(each.parts)]

    def _shares(self, draft: Draft, source: Source, window: range) -> Shares:
        lines, counted, slack = draft.past.lines(self.who), self._counted, self._most or 0
        counts = (draft.in_post(line, counted._count(line, draft)) for line in lines)
        return Shares(
            people=tuple(line.number for line in lines),
            counts=tuple(draft.on_days(count, window) for count in counts),
            parts=_parts(lines, window),
            already=tuple(counted._total(line, window) for line in lines),
            tolerance=slack / self._unit if slack % self._unit else slack // self._unit,
            weight=self.weight,
            unit=self._unit,
            source=source,
        )


def _parts(lines: Sequence[Line], window: range) -> tuple[int, ...]:
    """FTE × the known days not on leave, as the least whole numbers in the same proportion."""
    exact = []
    for line in lines:
        known = range(max(window.start, line.first), min(window.stop, line.end))
        days = len(known) - sum(day in known for day in line.person.leave)
        exact.append(Fraction(float(line.person.fte)).limit_denominator(_FINEST_FTE) * days)
    scale = math.lcm(*(part.denominator for part in exact))
    whole = [int(part * scale) for part in exact]
    common = math.gcd(*whole) or 1
    return tuple(part // common for part in whole)
