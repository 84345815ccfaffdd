"""`shifts`: how many days have one of some shifts."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import ClassVar

from nchange._engine.automata.counter import Window
from nchange._rules.total import Total
from nchange.roster._constraints.count import CountRule
from nchange.roster._constraints.draft import Draft, Listed
from nchange.roster._constraints.line import Line
from nchange.roster._constraints.words import counted
from nchange.roster._model.limits import MAX_SHIFTS
from nchange.roster._model.lists import OFF, spelt
from nchange.roster._model.ward import Ward
from nchange.roster._program import Count, Source


@lru_cache(MAX_SHIFTS)
def one_for_each(listed: Listed) -> Total:
    return Total(dict.fromkeys(listed, 1))


class Shifts(CountRule):
    """Counts the days with one of `shifts`."""

    word = "shifts"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example: ClassVar = {
        "Shifts": "N",
        "Per": "any 7 days",
        "Max": "3",
        "Notes": "At most three nights in any seven days",
    }
    _most_a_day = 1

    def _landings(self, line: Line) -> Mapping[int, int]:
        listed = line.ward.listed(self.shifts)
        return {day: 1 for shift in listed for day in line.days_by_shift.get(shift, ())}

    def _says(self, amount: int) -> str:
        if not self.shifts:
            return f"works {counted(amount, 'shift')}"
        verb = "is" if self.shifts == {OFF} else "works"
        return f"{verb} {spelt(self.shifts, ' or ')} on {counted(amount, 'day')}"

    def _needs_work(self, ward: Ward) -> bool:
        return None not in ward.listed(self.shifts)

    def _count(self, line: Line, draft: Draft) -> Count:
        return Count(((one_for_each(line.ward.listed(self.shifts)), self._lands(draft)),))

    def _net_windows(self, line: Line, draft: Draft, source: Source) -> Iterator[Window]:
        """A hard limit of none needs no counter: it takes the shifts away."""
        for window in super()._net_windows(line, draft, source):
            if self.weight is None and window.most == 0 and not window.least:
                positions = range(window.start, window.stop)
                days = self._within(
                    line.ward, [draft.free[at % len(draft.free)] for at in positions]
                )
                others = draft.everything - line.ward.listed(self.shifts)
                draft.restrict(line, days, draft.indices(others), source)
            else:
                yield window
