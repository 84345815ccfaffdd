"""The Cover table."""

import datetime
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from nchange.roster._constraints.base import Clause, Finding
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._constraints.words import counted
from nchange.roster._judge.report import Staffing
from nchange.roster._model.lists import spelt
from nchange.roster._model.parts import DAY, HOUR, Cover, TimeRange
from nchange.roster._model.ward import Ward
from nchange.roster._program import LinearRow, Source


class _Need(NamedTuple):
    """Some cover, or a piece of its time range, with the shifts that count on each day."""

    cover: Cover
    piece: TimeRange | None
    shifts: dict[int, Listed]

    @property
    def last(self) -> int:
        return max(self.shifts, default=self.cover.day)

    @property
    def name(self) -> str:
        who, role = self.cover.who, self.cover.role
        when = self.piece or self.cover.shift
        name = str(when) if isinstance(when, TimeRange) else spelt(when, " and ")
        return name + (f" as {role}" if role else "") + (f" by {spelt(who, ' or ')}" if who else "")

    def source(self, bound: str) -> Source:
        return Source("cover", f"Cover of {self.name}: {bound}", self.cover.place)


def _headcount(rota: Rota, need: _Need, before: int) -> int:
    """How many people count towards a need on the days before this one."""
    total, role = 0, need.cover.role
    for day, listed in need.shifts.items():
        if day < before:
            at_work = rota.at_work(need.cover.who, role)
            total += sum(at_work[day, shift] for shift in listed)
    return total


class CoverNeeds(Clause):
    """Holds if and only if each number at work is within Min and Max. Required has weights.

    A time range goes by the clock, so last night's shift counts in the morning. A piece that only
    shifts outside the period could reach is not judged. If the roster repeats, the night before
    the first day is that of the last: the same rows count on both, in whatever order they come.
    """

    def staffing(self, rota: Rota) -> tuple[Staffing, ...]:
        needs, days = _needs(rota.ward), rota.ward.days
        return tuple(Staffing(n.cover, n.piece, _headcount(rota, n, days)) for n in needs)

    def _judge(self, rota: Rota) -> Iterator[Finding]:
        headcount, ward = partial(_headcount, rota), rota.ward
        for need in _needs(ward):
            cover, staffed, earlier = need.cover, headcount(need, ward.days), headcount(need, 0)
            for bound, least, most, under, over in _bounds(cover):
                if least is not None and staffed < least:
                    missed, weight, forced = least - staffed, under, need.last < rota.kept
                elif most is not None and staffed > max(most, earlier):
                    missed, weight = staffed - max(most, earlier), over
                    forced = staffed == headcount(need, rota.kept)
                else:
                    continue
                text = (
                    f"Cover of {need.name} on {ward.day_name(cover.day)} has "
                    f"{counted(staffed, 'person', 'people')}; {bound.replace(' ', ' is ')}"
                )
                miss = Miss(None, cover.day, missed, text, forced)
                yield Finding(need._replace(piece=None).source(bound), weight, miss)

    def _compile(self, draft: Draft) -> None:
        headcount, first = partial(_headcount, draft.past), draft.free.start

        for need in _needs(draft.ward):
            who, role, given = need.cover.who, need.cover.role, headcount(need, first)
            terms = tuple(
                draft.cells(who, day, listed, role)._replace(lag=need.last - day)
                for day, listed in need.shifts.items()
                if day >= first
            )
            for bound, least, most, under, over in _bounds(need.cover):
                if least is not None:
                    least = max(least - given, 0)
                if most is not None:
                    most = max(most, headcount(need, 0)) - given
                    draft.offset += (over or 0) * max(-most, 0)
                    most = max(most, 0)
                if need.last < first:
                    draft.offset += (under or 0) * (least or 0)
                elif least or most is not None:
                    source = need.source(bound)
                    draft.add_row(LinearRow(need.last, terms, least, most, under, over, source))


def _bounds(cover: Cover) -> Iterator[tuple[str, int | None, int | None, int | None, int | None]]:
    """Required, Min and Max, each as: its text, least, most, under weight and over weight."""
    if cover.required is not None:
        required, under, over = int(cover.required), int(cover.under_weight), int(cover.over_weight)
        yield f"Required {required}", required, required, under, over
    if cover.at_least is not None:
        yield f"Min {cover.at_least}", int(cover.at_least), None, None, None
    if cover.at_most is not None:
        yield f"Max {cover.at_most}", None, int(cover.at_most), None, None


def _needs(ward: Ward) -> Iterator[_Need]:
    pieces: dict[TimeRange, list[tuple[TimeRange, dict[int, Listed]]]] = {}
    for cover in ward.cover:
        day = int(cover.day)
        if not isinstance(cover.shift, TimeRange):
            yield _Need(cover, None, {day: ward.listed(cover.shift)})
            continue
        if cover.shift not in pieces:
            pieces[cover.shift] = list(_pieces(ward, cover.shift))
        for piece, reaching in pieces[cover.shift]:
            days = {ward._wrapped(day + at): listed for at, listed in reaching.items()}
            shifts = {each: listed for each, listed in days.items() if each < ward.days}
            if not reaching or max(shifts, default=-1) >= 0:
                yield _Need(cover, piece, shifts)


def _pieces(ward: Ward, times: TimeRange) -> Iterator[tuple[TimeRange, dict[int, Listed]]]:
    """The range, cut at every shift's start and end, with the shifts that span each piece.

    Those are keyed by the day on which they start: the day before (-1), the day (0) or the next.
    """
    opens, closes = times.span
    spans = {
        (day, shift): (start + day * DAY, end + day * DAY)
        for day in (-1, 0, 1)
        for shift, (start, end) in ward._spans.items()
    }
    cuts = {minute for span in spans.values() for minute in span if opens < minute < closes}
    for start, end in pairwise(sorted({opens, closes, *cuts})):
        reaching: dict[int, Listed] = {}
        for (day, shift), span in spans.items():
            if span[0] <= start and end <= span[1]:
                reaching[day] = reaching.get(day, frozenset()) | {shift}
        yield TimeRange(*(datetime.time(*divmod(m % DAY, HOUR)) for m in (start, end))), reaching
