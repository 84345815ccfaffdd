"""What the planner reports, while it runs and when it ends."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal

from nchange.roster._instance import Row
from nchange.roster._judge.report import BrokenRule

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

_MOST_CAUSES = 25  # The causes that are printed. A conflict has more only if the time ran out.


@dataclass(frozen=True, kw_only=True)
class Progress:
    """A search in mid-run: the best objective so far and a lower bound, each `None` at first."""

    seconds: float
    objective: float | None
    bound: float | None


@dataclass(frozen=True)
class Move:
    """A cell that differs from the roster that the search started from. `None` is a day off."""

    person: str
    day: int
    before: str | None
    after: str | None


@dataclass(frozen=True)
class Cause:
    """A hard rule in a conflict: its name as `check` has it, its words, and its table and row."""

    rule: str
    text: str
    place: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.place})" if self.place else self.text


@dataclass(frozen=True)
class Conflict:
    """Hard rules that no roster meets together, and the one person or day that they are about."""

    message: str
    causes: tuple[Cause, ...] = ()
    person: str | None = None
    day: int | None = None

    def __str__(self) -> str:
        lines = [self.message, *map(str, self.causes[:_MOST_CAUSES])]
        if more := len(self.causes[_MOST_CAUSES:]):
            lines.append(f"and {more} more")
        return "\n  ".join(lines)


@dataclass(frozen=True, kw_only=True)
class Result:
    """The outcome of a search. `optimal` and `infeasible` are said only when proved.

    Attributes:
        roster: The best roster found, passed by `check`, or `None`.
        penalty: Its penalty for requests, cover and weighted rules.
        objective: What was minimised: the penalty, plus `change_cost` for each change and
            `move_cost` for each moved cell.
        bound: No roster has a lower objective. `None` where no bound is known.
        changes: Each person's number of changes; empty with no roster.
        max_changes: The limit that was asked for.
        reasons: With no roster, a sentence for each person who has no row, by ID.
        interrupted: Whether Ctrl-C ended the search.
        conflicts: Where the status is `infeasible`, small sets of rules that are to blame.
        moved: The cells that differ from `start`, person by person.
        already_broken: The hard rules that the days before `from_day` break.
        notices: What a planner may not expect of the roster, a sentence each.
        statistics: What the search did: its sizes, how each person was priced, the seconds in each
            part, and each better roster and bound. Its keys are not stable between releases.
    """

    status: Status
    roster: Mapping[str, Row] | None
    penalty: float | None
    objective: float | None
    bound: float | None
    changes: Mapping[str, int]
    max_changes: int | None
    reasons: Mapping[str, str]
    seconds: float
    interrupted: bool
    conflicts: tuple[Conflict, ...] = ()
    moved: tuple[Move, ...] = ()
    already_broken: tuple[BrokenRule, ...] = ()
    notices: tuple[str, ...] = ()
    statistics: Mapping[str, Any] | None = field(default=None, compare=False, repr=False)
