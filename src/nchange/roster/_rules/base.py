"""What every row of the Rules table has."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, fields
from typing import ClassVar

from nchange.roster._faults import Address
from nchange.roster._lists import ShiftList, Who, keep, members
from nchange.roster._rules.per import Per
from nchange.roster._ward import Ward

HEADINGS = {
    "who": "Who",
    "shifts": "Shifts",
    "days": "Days",
    "weekdays": "Days",
    "per": "Per",
    "at_least": "Min",
    "at_most": "Max",
    "weight": "Weight",
    "with_": "With",
}
"""The column of each field."""


@dataclass(frozen=True, kw_only=True, repr=False)
class WardRule:
    """A row of the Rules table. A field that the rule cannot use must be left blank.

    Attributes:
        who, with_: Names and groups. Blank is everyone.
        shifts: Shift IDs, `OFF` and `WORK`. Blank is any shift.
        days, weekdays: The rule looks at these days, and these days of the week, from 0 for
            Monday. With neither, it looks at every day. Days before 0 are the previous roster's.
        per: The windows in which a count is bounded. None is the period.
        at_least, at_most: Min and Max. Hours may have fractions, and go to the nearest minute.
        weight: None makes the rule hard. Otherwise, the penalty for each one by which it is
            missed, a part of an hour counted as a whole one.
        place: The row that it was read from, for reports to cite.
    """

    word: ClassVar[str]
    """Its name in the Rule column."""
    columns: ClassVar[tuple[str, ...]]
    """The headings of the columns that it can use."""
    example: ClassVar[Mapping[str, str]]
    """The cells of a row, by heading, with Notes that say what it means."""
    in_hours: ClassVar[bool] = False
    """Whether Min and Max are hours."""
    _needs_bound: ClassVar[bool] = True

    who: Who = frozenset()
    shifts: ShiftList = frozenset()
    days: Collection[int] = frozenset()
    weekdays: Collection[int] = frozenset()
    per: Per | str | None = None
    at_least: float | None = None
    at_most: float | None = None
    weight: int | None = None
    with_: Who = frozenset()
    notes: str = field(default="", compare=False)
    place: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        for name in ("who", "with_"):
            keep(self, name, members, "a set of names and groups")
        keep(self, "shifts", members, "a shift ID, or a set of them")
        for name in ("days", "weekdays"):
            keep(self, name, frozenset, "a set of numbers")
        if self.per is not None and not isinstance(self.per, Per):
            object.__setattr__(self, "per", Per.parse(str(self.per)))

    def __repr__(self) -> str:
        given = (f.name for f in fields(self) if f.repr and getattr(self, f.name) != f.default)
        return f"{type(self).__name__}({', '.join(f'{n}={getattr(self, n)!r}' for n in given)})"

    def _shift_lists(self) -> tuple[ShiftList, ...]:
        """The lists in its Shifts column."""
        return (self.shifts,)

    def _validate(self, ward: Ward, at: Address) -> None:
        """Raise `InstanceError` for what only this rule could find wrong."""
