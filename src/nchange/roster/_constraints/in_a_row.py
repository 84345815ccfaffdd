"""`in a row`: the length of each run of some shifts."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile
from typing import ClassVar

from nchange._rules.regular import Regular
from nchange._rules.stretch import Stretch
from nchange.roster._constraints.base import PersonRule
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.rota import Miss
from nchange.roster._constraints.words import counted
from nchange.roster._model.lists import OFF, spelt
from nchange.roster._model.ward import Row
from nchange.roster._program import Side, Source


class InARow(PersonRule):
    """Holds if and only if each maximal run of `shifts` has a length within Min and Max.

    Min is waived for a run that touches the first known day or the last day, since it may be
    longer than it looks. Days over Max in the previous roster are not judged. On a circle nothing
    is waived, and every day of a run that never ends is over Max.
    """

    word = "in a row"
    columns = ("Who", "Shifts", "Min", "Max", "Weight")
    example: ClassVar = {
        "Shifts": "N",
        "Min": "2",
        "Max": "4",
        "Notes": "Nights come in runs of two to four",
    }

    @property
    def _has_open_ends(self) -> bool:
        return True

    def _misses_of(self, line: Line) -> Iterator[Miss]:
        name, least, most = line.person.id, self._least, self._most
        for start, stop in line.runs(line.ward.listed(self.shifts)):
            if stop is None:
                if most is not None:
                    text = f"{self._says(line, start, stop)}; the limit is {most}"
                    yield Miss(name, 0, line.lap, text, is_run=True)
            elif stop < 0:
                continue
            elif most is not None and (over := min(stop - start - most, stop)) > 0:
                text = f"{self._says(line, start, stop)}; the limit is {most}"
                yield Miss(name, max(start, 0), over, text, stop <= line.kept, is_run=True)
            elif stop - start < least and not self._may_be_longer(line, start, stop):
                text = f"{self._says(line, start, stop)}; the minimum is {least}"
                forced = stop < line.kept or self._is_cut_short(line, start)
                yield Miss(name, max(start, 0), least - (stop - start), text, forced, is_run=True)

    def _may_be_longer(self, line: Line, start: int, stop: int) -> bool:
        at_an_end = not line.circle and (start == line.first or stop == line.stop)
        return at_an_end if self._has_open_ends else stop == line.stop < line.ward.days

    def _says(self, line: Line, start: int, stop: int | None) -> str:
        verb = "is off" if self.shifts == {OFF} else "works"
        of = f" of {spelt(self.shifts, ' or ')}" if self.shifts and verb == "works" else ""
        if stop is None:
            return f"{verb} a run{of} that never ends"
        since = line.ward.day_name(start) if start >= 0 else "the previous roster"
        return f"{verb} a run of {counted(stop - start, 'day')}{of} from {since}"

    def _is_cut_short(self, line: Line, start: int) -> bool:
        """Whether a run that began in the kept days meets an absence before it is long enough."""
        needed = range(line.kept, min(start + self._least, line.end))
        is_work = None not in line.ward.listed(self.shifts)
        is_waivable = self.weight is None and self._has_open_ends and max(start, 0) < line.kept
        return is_waivable and is_work and any(map(line.away, needed))

    def _describe_for(self, line: Line, draft: Draft, source: Source) -> None:
        listed, least, most = line.ward.listed(self.shifts), self._least, self._most
        if most is not None and line.circle:
            most = min(most, max(line.lap, least))  # Only a run that never ends is longer.
        elif most is not None and most >= line.end - line.first:
            most = None
        if most == 0 and self.weight is None:
            draft.restrict(line, draft.free, draft.indices(draft.everything - listed), source)
        elif least <= 1 and most is None:
            return
        elif line.free == draft.free:
            runs = Stretch({listed: (least, most)}, self._has_open_ends, self.weight)
            draft.add_rule(line, Side(runs, self._history(line, draft, most), source=source))
        else:  # Stretch would take the days outside their post for days off.
            step, run = _RunStep(listed, least, most), (0, True)
            for shift in self._history(line, draft, most):
                run, _ = step(run, shift)
            draft.add_misses(line, [Regular(run, step)], self.weight, source)

    def _history(self, line: Line, draft: Draft, most: int | None) -> Row:
        """The shortest history that leaves the run where the person's own days leave it.

        People who are at the same point of a run then have equal rules, and share one automaton.
        """
        listed = line.ward.listed(self.shifts)
        served = len(list(takewhile(listed.__contains__, reversed(line.shifts))))
        inside = (min(listed, key=str),)
        if not self._has_open_ends:
            return inside * min(served, self._least if most is None else most)
        is_waived = served == len(line.shifts) or self._is_cut_short(line, line.stop - served)
        if is_waived or max(served, 1) >= self._least:
            return inside * min(served, most or 0)
        return (min(draft.everything - listed, key=str),) + inside * served


@dataclass(frozen=True)
class _RunStep:
    """A state is the length of the run so far, and whether it touches the first known day."""

    listed: Listed
    least: int
    most: int | None

    def __call__(self, run: tuple[int, bool], shift: str | None) -> tuple[tuple[int, bool], int]:
        length, may_be_longer = run
        if shift not in self.listed:
            is_short = 0 < length < self.least and not may_be_longer
            return (0, False), self.least - length if is_short else 0
        told_apart = self.least if self.most is None else self.most
        return (min(length + 1, told_apart), may_be_longer), int(length == self.most)
