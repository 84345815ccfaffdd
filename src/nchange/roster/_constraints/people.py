"""`people`: how many different people are drawn on in each window."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import ClassVar

from nchange._engine.automata.counter import Window
from nchange._rules.regular import Regular
from nchange.roster._constraints.base import WardRule
from nchange.roster._constraints.count import Sums
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.marks import Digit
from nchange.roster._constraints.rota import Miss, Rota
from nchange.roster._constraints.words import counted
from nchange.roster._model.lists import OFF, spelt
from nchange.roster._model.ward import Ward
from nchange.roster._program import Assignment, Cells, Count, CountLimit, LinearRow, Source

_NAMED = 6
"""A message names the people only if there are no more than this, to stay short."""


class People(WardRule):
    """Holds if and only if, in each window, the number of `who` who have one of `shifts` on any
    of its days is within Min and Max.

    Min holds only in a window that is known for everyone who is in post. Where the previous roster
    is already over Max, only the people who are added are a miss. Kept days that are over a hard
    Max are treated alike.

    In a program, each of a person's values is marked with the number of open windows in which they
    have been counted so far. A linear row then counts the marks on each window's last day.
    """

    word = "people"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Shifts": "N",
        "Per": "week",
        "Max": "2",
        "Notes": "No more than two people share a week's nights",
    }

    def _hits(self, line: Line) -> list[int]:
        """The known days on which the person counts."""
        listed = line.ward.listed(self.shifts)
        days = [day for shift in listed for day in line.days_by_shift.get(shift, ())]
        return list(self._within(line.ward, days))

    def _drawn_on(self, rota: Rota) -> Iterator[tuple[range, list[str], int, int]]:
        """Each window, the people in it, and how many of them the previous and kept days put in."""
        windows = self._windows(rota.ward)
        lines = [line.since(windows[0].start) for line in rota.lines(self.who)]
        hits = [(line, Sums(dict.fromkeys(self._hits(line), 1))) for line in lines]
        for window in windows:
            names = [line.person.id for line, sums in hits if sums(window.start, window.stop)]
            earlier = sum(sums(window.start, line.origin) > 0 for line, sums in hits)
            kept = sum(sums(window.start, min(window.stop, rota.kept)) > 0 for _, sums in hits)
            yield window, names, earlier, kept

    def _is_known(self, rota: Rota, window: range) -> bool:
        for line in rota.lines(self.who):
            post = rota.ward.in_post(line.person)
            days = range(max(window.start, post.start), min(window.stop, post.stop))
            if days and not line.knows(days):
                return False
        return True

    def _misses(self, rota: Rota) -> Iterator[Miss]:
        ward, least, most = rota.ward, self._least, self._most
        for window, names, earlier, kept in self._drawn_on(rota):
            last = min(window.stop, ward.days) - 1
            if most is not None and (missed := len(names) - max(most, earlier)) > 0:
                bound, forced = f"limit is {most}", rota.kept > 0 and kept == len(names)
            elif (missed := least - len(names)) > 0 and self._is_known(rota, window):
                bound, forced = f"minimum is {least}", last < rota.kept
            else:
                continue
            text = f"{self._says(names)}{self._when(ward, window)}; the {bound}"
            yield Miss(None, last if self.per else None, missed, text, forced, tuple(names))

    def _says(self, names: Sequence[str]) -> str:
        who = counted(len(names), "person", "people")
        who += f" of {spelt(self.who)}" if self.who else ""
        who += f" ({spelt(names, ' and ')})" if 0 < len(names) <= _NAMED else ""
        if self.shifts == {OFF}:
            return f"{who} {'is' if len(names) == 1 else 'are'} off"
        verb = "works" if len(names) == 1 else "work"
        return f"{who} {verb} {spelt(self.shifts, ' or ')}".rstrip()

    def _charge_kept_days(self, draft: Draft) -> None:
        """A window that is still open is charged by its linear row."""
        if self.weight and draft.past.kept:
            closed = (
                m for m in self._misses(draft.past) if m.day is not None and m.day < draft.past.kept
            )
            draft.offset += self.weight * sum(miss.amount for miss in closed)

    def _describe(self, draft: Draft, source: Source) -> None:
        ward, digit, lines = draft.ward, draft.marks.digits[self], draft.past.lines(self.who)
        for line in lines:
            draft.add_rule(line, self._marking(line, draft, source))
        people = frozenset(line.number for line in lines)
        marked = frozenset(at for at, value in enumerate(draft.values) if digit.of(value))
        for window, _, earlier, kept in self._drawn_on(draft.past):
            least = self._least if self._is_known(draft.past, window) else 0
            given = kept if self.weight is None else earlier
            most = None if self._most is None else max(self._most, given)
            if (last := min(window.stop, ward.days) - 1) in draft.free and (
                least or most is not None
            ):
                terms, weight = (Cells(people, marked),), self.weight
                draft.add_row(LinearRow(last, terms, least or None, most, weight, weight, source))

    def _overlap(self, ward: Ward) -> int:
        """In how many windows a day can lie."""
        first, *others = self._windows(ward)
        overlap = len(first) // (others[0].start - first.start if others else ward.days)
        return overlap if ward.repeats != "no" else max(1, min(overlap, 1 + len(others)))

    def _after_windows(self, ward: Ward) -> frozenset[int]:
        """The days of the period that follow the last day of a window."""
        return frozenset(ward._wrapped(window.stop) for window in self._windows(ward))

    def _marks(self, line: Line, stop: int) -> list[int]:
        """The person's mark on each day from -1 to before `stop`."""
        ward, windows = line.ward, self._windows(line.ward)
        line, overlap = line.since(windows[0].start), self._overlap(ward)
        hits, after = set(self._hits(line)), self._after_windows(ward)
        latest = max((day for day in hits if day < line.origin), default=None)
        marks = [sum(latest in window for window in windows) if latest is not None else 0]
        for day in range(line.origin, stop):
            closes = ward._wrapped(day) in after
            marks.append(overlap if day in hits else max(marks[-1] - closes, 0))
        return marks[-stop - 1 :]

    def _marking(self, line: Line, draft: Draft, source: Source) -> CountLimit:
        """The hard rule that each mark follows from the one before, and from the day's shift."""
        ward, digit = draft.ward, draft.marks.digits[self]
        after, looked_at = self._after_windows(ward), set(self._within(ward, line.free))
        start, terms = self._marks(line, line.kept)[-1], []
        for closes, counts in product((False, True), repeat=2):
            days = [d for d in draft.free if (d in after, d in looked_at) == (closes, counts)]
            if days:
                step = _MarkStep(digit.base - 1 if counts else None, closes)
                terms.append((Regular(start, step), draft.positions(days)))
        count = Count(tuple(terms), label=_MarkAndShift(digit, ward.listed(self.shifts)))
        return CountLimit(count, (Window(0, len(draft.free), most=0),), source=source)


@dataclass(frozen=True)
class _MarkAndShift:
    """Reads a value's mark, and whether its shift is listed."""

    digit: Digit
    listed: Listed

    def __call__(self, value: Assignment) -> tuple[int, bool]:
        return self.digit.of(value), value.shift in self.listed


@dataclass(frozen=True)
class _MarkStep:
    """A state is the last mark, and a wrong mark counts 1.

    Attributes:
        fresh: The mark of a listed shift, or None on a day that the rule does not look at.
        closes: A window ended the day before.
    """

    fresh: int | None
    closes: bool

    def __call__(self, last: int, label: tuple[int, bool]) -> tuple[int, int]:
        mark, is_listed = label
        right = self.fresh if is_listed and self.fresh else max(last - self.closes, 0)
        return mark, int(mark != right)
