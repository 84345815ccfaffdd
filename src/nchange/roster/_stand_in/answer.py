"""What `stand_ins` gives."""

from dataclasses import dataclass
from typing import Literal

from nchange.roster._judge.report import BrokenRule
from nchange.roster._result import Move

Kind = Literal["stand-in", "swap", "chain", "nobody"]


@dataclass(frozen=True, kw_only=True)
class StandIn:
    """One way to cover an absence.

    Attributes:
        person: Who takes the shift, or None if nobody does.
        moved: The cells that change: the absence, then that person's, then any others.
        penalty, objective: Those of the whole roster afterwards.
        broken: The hard rules that it would break, a sentence each. An option has none.
    """

    kind: Kind
    person: str | None
    moved: tuple[Move, ...]
    penalty: float
    objective: float
    broken: tuple[str, ...] = ()


@dataclass(frozen=True)
class RuledOut:
    """Why someone cannot take the shift, and the row of the ward that says so, if one does."""

    person: str
    message: str
    place: str = ""


@dataclass(frozen=True, kw_only=True)
class StandIns:
    """The ways to cover an absence.

    Attributes:
        options: Those that break no hard rule: the lowest objective first, then the fewest moves.
        ruled_out: Everyone else who takes the shift in no option.
        last_resorts: Ways that leave broken only what the absence itself breaks of the absent
            person's own rules, such as their Min hours. Swaps and chains come only if nothing else
            will do.
        uncovered: What comes of leaving the shift empty.
        already_broken: What the days before `from_day` force, whatever is done.
    """

    options: tuple[StandIn, ...]
    ruled_out: tuple[RuledOut, ...]
    last_resorts: tuple[StandIn, ...]
    uncovered: StandIn
    already_broken: tuple[BrokenRule, ...]
