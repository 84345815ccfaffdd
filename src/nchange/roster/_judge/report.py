"""What the judge says of a roster."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, field
from typing import NamedTuple

from nchange.roster._model.parts import Cover, Request, TimeRange


@dataclass(frozen=True)
class BrokenRule:
    """One breach of a hard rule.

    Attributes:
        person: None for cover, and for people who are not kept apart.
        rule: The word in the Rules table, or the name of the field that sets the rule, or
            "cover" or "role".
        day: Where it first shows, or None for a total.
        place: The row of the ward that it comes from, if that was read from a file.
        people: With no one person, those whose shifts make the breach.
    """

    person: str | None
    rule: str
    day: int | None
    message: str
    _: KW_ONLY
    place: str = field(default="", compare=False)
    people: tuple[str, ...] = field(default=(), compare=False)


@dataclass(frozen=True)
class Charge:
    """One part of the penalty. The fields are those of `BrokenRule`, and these.

    Attributes:
        rule: The word in the Rules table, or "cover", "on_requests", "off_requests" or "rules".
        text: What the ward's row asks for, in its own headings.
    """

    person: str | None
    rule: str
    day: int | None
    message: str
    penalty: float
    text: str
    place: str = ""
    people: tuple[str, ...] = ()


class Subtotal(NamedTuple):
    """What one row of the ward costs in all."""

    rule: str
    text: str
    place: str
    penalty: float


class Staffing(NamedTuple):
    """How many people count towards some cover, or towards one piece of its time range."""

    cover: Cover
    piece: TimeRange | None
    staffed: int


class Tally(NamedTuple):
    """A count over the period beside its limits: the hard ones, or else the weighted ones."""

    amount: int
    at_least: int | None = None
    at_most: int | None = None


@dataclass(frozen=True)
class Workload:
    """What a person works. `minutes` includes the `leave_minutes` that are credited."""

    minutes: Tally
    leave_minutes: int
    shifts: Mapping[str, Tally]
    weekends: Tally
    changes: Tally


@dataclass(frozen=True, kw_only=True)
class Report:
    """The verdict on a roster.

    Attributes:
        broken: Every breach of a hard rule: person by person, then those of no one person.
        penalty: The penalty for requests, cover and weighted rules. It is an `int`, unless a
            person's own side rule has a weight with a fraction.
        objective: The penalty, plus `change_cost` for each change.
        changes: Each person's number of changes.
        unmet_on_requests: The requests for a shift that is not worked.
        unmet_off_requests: The requests against a shift that is worked.
        charges: The parts of the penalty.
        staffing: The numbers at work, for all the cover in its order.
        workloads: Each person's hours, shifts, weekends and changes.
        already_broken: With `from_day`, the breaches that the earlier days force. They are not
            in `broken`.
    """

    broken: tuple[BrokenRule, ...]
    penalty: float
    objective: float
    changes: Mapping[str, int]
    unmet_on_requests: tuple[Request, ...]
    unmet_off_requests: tuple[Request, ...]
    charges: tuple[Charge, ...] = field(default=(), compare=False, repr=False)
    staffing: tuple[Staffing, ...] = field(default=(), compare=False, repr=False)
    workloads: Mapping[str, Workload] = field(default_factory=dict, compare=False, repr=False)
    already_broken: tuple[BrokenRule, ...] = ()

    def __setstate__(self, state: dict[str, object]) -> None:
        """A pickle may lack the field that has no default on the class."""
        self.__dict__.update({"workloads": {}, **state})

    @property
    def valid(self) -> bool:
        """Whether every hard rule holds."""
        return not self.broken

    @property
    def penalty_by_rule(self) -> tuple[Subtotal, ...]:
        """What each row of the ward costs, the dearest first."""
        totals: dict[tuple[str, str, str], float] = {}
        for charge in self.charges:
            row = charge.rule, charge.text, charge.place
            totals[row] = totals.get(row, 0) + charge.penalty
        subtotals = (Subtotal(*row, penalty) for row, penalty in totals.items())
        return tuple(sorted(subtotals, key=lambda subtotal: -subtotal.penalty))

    @property
    def penalty_by_person(self) -> dict[str, float]:
        """What each person's row costs. The rest is for cover, and for people not kept apart."""
        totals: dict[str, float] = dict.fromkeys(self.changes, 0)
        for charge in self.charges:
            if charge.person is not None:
                totals[charge.person] += charge.penalty
        return totals
