"""What the counting rules share: things land on days, and their sum is bounded in windows."""

from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import accumulate
from typing import ClassVar

from nchange._engine.automata.counter import Window
from nchange.roster._constraints.base import PersonRule
from nchange.roster._constraints.draft import Draft, too_large
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss
from nchange.roster._constraints.words import figure
from nchange.roster._model.limits import MAX_NUMBER, MAX_WINDOW_DAYS
from nchange.roster._model.ward import Ward
from nchange.roster._program import Count, CountLimit, Source


class Sums:
    """Amounts by day, to be summed over any days."""

    def __init__(self, amounts: Mapping[int, int]) -> None:
        self.days = sorted(amounts)
        self._before = [0, *accumulate(int(amounts[day]) for day in self.days)]

    def __call__(self, start: int, stop: int) -> int:
        first, last = bisect_left(self.days, start), bisect_left(self.days, max(start, stop))
        return self._before[last] - self._before[first]


class CountRule(PersonRule):
    """Holds if and only if what lands in each window is within Min and Max.

    Each thing that is counted *lands* on one day, as a change does on the later of its two days.
    Min holds only in a window whose days are all known. Where the previous roster is already over
    Max, only what is added to it is a miss. Kept days that are over a hard Max are treated alike,
    and a hard Min that they have put out of reach is waived.
    """

    _shows_on_a_day: ClassVar[bool] = False
    """Whether a breach names the day on which Max is passed, even with a blank Per."""
    _most_a_day: ClassVar[int] = MAX_NUMBER
    """The most that can land on one day. A tight figure lets a slack Max be left out."""

    @classmethod
    def _definition_fault(cls) -> str | None:
        if cls.blank_max is None and not {"Min", "Max"} & {*getattr(cls, "columns", ["Max"])}:
            return "would bound nothing: give it the column Min or Max, or a `blank_max`"
        return super()._definition_fault()

    @abstractmethod
    def _landings(self, line: Line) -> Mapping[int, int]:
        """For the judge: the amount that lands on each known day, whatever Days says."""

    @abstractmethod
    def _count(self, line: Line, draft: Draft) -> Count:
        """For the program: library rules that count the same on the days to be planned.

        The line holds only the days before those, which give the rules their history.
        """

    @abstractmethod
    def _says(self, amount: int) -> str:
        """What a person with this count does: `works 3 weekends`."""

    def _reach(self, line: Line, days: Sequence[int]) -> int:
        """No more than this can land on these days."""
        return len(days) * self._most_a_day

    def _needs_work(self, ward: Ward) -> bool:
        """Whether nothing can land on a day off."""
        return False

    def _credit(self, line: Line, start: int) -> Mapping[int, int]:
        """Amounts that count with no shift worked, as leave does, by day from `start` on."""
        return {}

    def _sums(self, ward: Ward, amounts: Mapping[int, int]) -> Sums:
        if self._has_days:
            amounts = {day: n for day, n in amounts.items() if self._looks_at(ward, day)}
        return Sums(amounts)

    def _total(self, line: Line, window: range | None = None) -> int:
        """What lands on the known days of a window, or of the period, with no credit."""
        window = window or range(line.ward.days)
        return self._sums(line.ward, self._landings(line))(window.start, window.stop)

    def _attainable(self, line: Line, start: int, stop: int) -> int:
        """No more than this can be added by planning these days."""
        days = self._within(line.ward, range(max(start, line.settled), min(stop, line.end)))
        if self._needs_work(line.ward):
            days = [day for day in days if not line.away(day)]
        return self._reach(line, days)

    def _misses_of(self, line: Line) -> Iterator[Miss]:
        ward, name, least, most = line.ward, line.person.id, self._least, self._most
        windows = self._windows(ward)
        line = line.since(windows[0].start)
        landed = self._sums(ward, self._landings(line))
        credit = self._sums(ward, self._credit(line, windows[0].start))

        def up_to(start: int, day: int) -> int:
            return landed(start, day + 1) + credit(start, day + 1)

        for window in windows:
            start, stop = window.start, window.stop
            total, added = up_to(start, stop - 1), landed(max(start, line.settled), stop)
            if most is not None and total > (allowed := max(most, landed(start, line.origin))):
                missed, bound, forced = total - allowed, ("limit", most), not added
                day = window[bisect_right(window, allowed, key=partial(up_to, start))]
            elif total < least and line.knows(window):
                missed, bound, day = least - total, ("minimum", least), stop - 1
                forced = total - added + self._attainable(line, start, stop) < least
            else:
                continue
            yield Miss(
                name,
                day if self.per or self._shows_on_a_day else None,
                self._units(missed),
                self._message(ward, window, total, credit(start, stop), *bound),
                forced and max(start, 0) < line.kept,
            )

    def _message(
        self, ward: Ward, window: range, total: int, credit: int, bound: str, amount: int
    ) -> str:
        when, leave = self._when(ward, window), ", leave included" if credit else ""
        return f"{self._says(total)}{when}{leave}; the {bound} is {figure(amount / self._unit)}"

    def _charge_kept_days(self, draft: Draft) -> None:
        """A window may still be open, so `_net_windows` charges what is certain in each."""

    def _describe(self, draft: Draft, source: Source) -> None:
        longest = draft.ward.days if draft.ward.repeats == "no" else MAX_NUMBER
        days = sum(min(len(window), longest) for window in self._windows(draft.ward))
        if days * len(draft.ward.people(self.who)) > MAX_WINDOW_DAYS:
            raise too_large(source, f"its windows have over {MAX_WINDOW_DAYS:,} days in all")
        super()._describe(draft, source)

    def _describe_for(self, line: Line, draft: Draft, source: Source) -> None:
        if windows := tuple(self._net_windows(line, draft, source)):
            count = draft.in_post(line, self._count(line, draft))
            draft.add_rule(line, CountLimit(count, windows, self.weight, self._unit, source=source))

    def _net_windows(self, line: Line, draft: Draft, source: Source) -> Iterator[Window]:
        """The windows that can bind, with Min and Max net of what is in them already.

        A miss that no plan can avoid is charged here, or if hard, leaves the person no schedule.
        """
        ward, is_hard = line.ward, self.weight is None
        certain_days = line.settled_days() if is_hard else line
        windows, landed = self._windows(ward), self._sums(ward, self._landings(certain_days))
        credit = self._sums(ward, self._credit(line, windows[0].start))
        for window in windows:
            start, stop, days = window.start, window.stop, certain_days.to_plan(window)
            given = landed(start, stop) + credit(start, stop)
            least = self._least - given if line.knows(window) else 0
            most = None if self._most is None else max(self._most, landed(start, 0)) - given
            if is_hard and max(start, 0) < line.kept:
                least = least if least <= self._attainable(line, start, stop) else 0
                most = most and max(most, 0)
            certain = self._units(max(0, -(most or 0), 0 if days else least))
            if self.weight is not None:
                draft.offset += self.weight * certain
                most = None if most is None else most + certain * self._unit
            elif certain:
                draft.restrict(line, [max(start, line.free.start)], frozenset(), source)
                continue
            if most is not None and most >= self._reach(line, self._within(ward, days)):
                most = None
            if days and (least > 0 or most is not None):
                yield Window(days.start - line.kept, days.stop - line.kept, max(least, 0), most)

    def _lands(self, draft: Draft, days: Iterable[int] | None = None) -> frozenset[int] | None:
        """The program's positions for the planned days in Days, or for those among `days`.

        None stands for every position.
        """
        wanted = self._within(draft.ward, draft.free if days is None else list(days))
        positions = draft.positions(wanted)
        return None if len(positions) == len(draft.free) else positions
