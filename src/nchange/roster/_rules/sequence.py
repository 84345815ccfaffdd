"""`sequence`."""

from collections.abc import Sequence
from dataclasses import dataclass

from nchange.roster._lists import ShiftList, keep, members
from nchange.roster._rules.base import WardRule


@dataclass(frozen=True, kw_only=True, repr=False)
class ShiftSequence(WardRule):
    """The rule `sequence`."""

    word = "sequence"
    columns = ("Who", "Shifts", "Days", "Per", "Min", "Max", "Weight")
    example = {
        "Shifts": "N then off then work",
        "Max": "0",
        "Notes": "Never just one day off after a night",
    }

    steps: Sequence[ShiftList] = ()

    def __post_init__(self) -> None:
        super().__post_init__()
        keep(self, "steps", tuple, "a sequence of lists of shifts")
        keep(self, "steps", lambda steps: tuple(map(members, steps)), "lists of shifts")

    def _shift_lists(self) -> tuple[ShiftList, ...]:
        return tuple(self.steps)
