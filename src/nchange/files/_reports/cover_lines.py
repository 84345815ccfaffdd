"""The cover under a roster: a line for each shift, and for each other thing that is asked for."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from nchange.roster._instance import Instance, Roster
from nchange.roster._judge.report import Staffing
from nchange.roster._model.lists import spelt
from nchange.roster._model.parts import Cover, TimeRange


class Level(NamedTuple):
    """The people who count on a day, and what is asked for, if anything."""

    staffed: int
    cover: Cover | None = None

    @property
    def surplus(self) -> int:
        """How many too many, or too few if negative, where that costs or breaks anything."""
        if not (cover := self.cover):
            return 0
        least, most = cover.at_least or 0, self.staffed if cover.at_most is None else cover.at_most
        if cover.required is not None:
            least = max(least, cover.required if cover.under_weight else 0)
            most = min(most, cover.required if cover.over_weight else most)
        return self.staffed - least if self.staffed < least else max(0, self.staffed - most)

    @property
    def broken(self) -> bool:
        """Whether it is outside Min and Max."""
        least, most = (self.cover.at_least, self.cover.at_most) if self.cover else (None, None)
        return self.staffed < (least or 0) or (most is not None and self.staffed > most)

    @property
    def is_fault(self) -> bool:
        """Whether it calls for action: too many people matter only past Max."""
        return self.surplus < 0 or self.broken

    def __str__(self) -> str:
        """`3/4` against Required, or else `3/1+` or `3/0-2` against Min and Max, after any mark."""
        if not (cover := self.cover):
            return str(self.staffed)
        limits = f"{cover.at_least or 0}{'+' if cover.at_most is None else f'-{cover.at_most}'}"
        mark = "▼" if self.surplus < 0 else "▲" if self.surplus else ""
        return f"{mark}{self.staffed}/{limits if cover.required is None else cover.required}"


class CoverLine(NamedTuple):
    """`shift` is the one shift that it is about, if there is one. A day may have no level."""

    label: str
    shift: str | None
    levels: list[Level | None]


def cover_lines(
    instance: Instance, roster: Roster, staffing: Iterable[Staffing]
) -> list[CoverLine]:
    """Shift by shift, and then the lists of shifts and the times of day."""
    working = Counter(
        (day, instance.split(cell)[0]) for row in roster.values() for day, cell in enumerate(row)
    )
    days, rank = range(instance.days), {s.id: index for index, s in enumerate(instance.shifts)}
    lines: dict[object, CoverLine] = {
        (shift, None, frozenset(), None): CoverLine(
            shift, shift, [Level(working[day, shift]) for day in days]
        )
        for shift in rank
    }
    for cover, piece, staffed in sorted(staffing, key=_order):
        key = cover.shift, piece, cover.who, cover.role
        if key not in lines:
            shift = cover.shift if isinstance(cover.shift, str) else None
            lines[key] = CoverLine(_label(cover, piece), shift, [None] * instance.days)
        lines[key].levels[cover.day] = Level(staffed, cover)
    return sorted(lines.values(), key=lambda line: rank.get(line.shift or "", len(rank)))


def unfilled(staffing: Iterable[Staffing]) -> int:
    """How many people are lacking in all. A time range lacks as many as its worst piece."""
    lacking: dict[Cover, int] = {}
    for cover, _, staffed in staffing:
        lacking[cover] = max(lacking.get(cover, 0), -Level(staffed, cover).surplus)
    return sum(lacking.values())


def _order(staffing: Staffing) -> tuple[list[str], str, tuple[int, ...]]:
    cover, piece, _ = staffing
    return sorted(cover.who), cover.role or "", piece.span if piece else ()


def _label(cover: Cover, piece: TimeRange | None) -> str:
    when = str(piece or cover.shift) if isinstance(cover.shift, TimeRange) else spelt(cover.shift)
    role = f"/{cover.role}" if cover.role else ""
    return f"{when}{role} ({spelt(cover.who)})" if cover.who else f"{when}{role}"
