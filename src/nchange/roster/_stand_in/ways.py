"""The ways to cover a shift: a stand-in, a swap, and a short chain."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from nchange.roster._model.ward import Roster
from nchange.roster._result import Move
from nchange.roster._stand_in.trials import Moves

SWAP_DAYS = 28
"""How far from the absence a shift may be given in return."""
CHAIN_DAYS = 6
"""How far from it a helper may hand on a shift: rest, runs and weekly hours reach no farther."""


@dataclass(frozen=True)
class Ways:
    """Each way begins with the absence, and then the helper's move into the shift."""

    roster: Roster
    absence: Move
    from_day: int
    pinned: Collection[tuple[str, int]]

    def stand_in(self, helper: str) -> Moves:
        """The helper takes the shift, and leaves any other that they had that day."""
        day, shift = self.absence.day, self.absence.before
        return self.absence, Move(helper, day, self.roster[helper][day], shift)

    def swaps(self, helper: str) -> Iterator[Moves]:
        """A helper who is off takes the shift, and the two exchange their cells on another day."""
        absent = self.absence.person
        for day in self._days(helper, SWAP_DAYS):
            if self.roster[helper][day] != self.roster[absent][day] and self._is_free(absent, day):
                yield *self.stand_in(helper), *self._exchange(absent, helper, day)

    def chains(self, helper: str) -> Iterator[Moves]:
        """The helper takes the shift, and hands one of their own to someone who is off."""
        first = self.stand_in(helper)
        if (vacated := first[1].before) is not None:
            day = self.absence.day
            yield from ((*first, Move(name, day, None, vacated)) for name in self._off_on(day))
        for day in self._days(helper, CHAIN_DAYS):
            if self.roster[helper][day] is not None:
                for name in self._off_on(day):
                    yield *first, *self._exchange(helper, name, day)

    def _days(self, helper: str, reach: int) -> list[int]:
        """The other days on which a helper who is off may move, the nearest first."""
        row, today = self.roster[helper], self.absence.day
        days = range(max(self.from_day, today - reach), min(len(row), today + reach + 1))
        others = (day for day in days if day != today and self._is_free(helper, day))
        return [] if row[today] else sorted(others, key=lambda day: abs(day - today))

    def _off_on(self, day: int) -> Iterator[str]:
        for name, row in self.roster.items():
            if row[day] is None and name != self.absence.person and self._is_free(name, day):
                yield name

    def _is_free(self, name: str, day: int) -> bool:
        return (name, day) not in self.pinned

    def _exchange(self, one: str, other: str, day: int) -> Moves:
        mine, theirs = self.roster[one][day], self.roster[other][day]
        return Move(one, day, mine, theirs), Move(other, day, theirs, mine)
