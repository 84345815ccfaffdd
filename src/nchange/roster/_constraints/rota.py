"""A roster as the rules read it: each person's known days, the previous roster's included."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from itertools import compress
from typing import Any, NamedTuple, TypeVar

from nchange.roster._constraints.line import Circle, Line
from nchange.roster._model.lists import Who
from nchange.roster._model.ward import DaysOff, Roster, Row, Ward

Found = TypeVar("Found")
Memory = dict[str, tuple[Line, dict[Hashable, Any]]]
"""For each person of one ward: their line as it was last judged, and what was found in it."""


class Miss(NamedTuple):
    """By how much a roster misses a rule in one place.

    Attributes:
        message: A sentence, which goes on from the person's name if there is one.
        forced: The days that are kept leave a plan no way to avoid it.
        people: With no one person, those whose shifts make it.
        is_run: It is about the run of days that begins on `day`.
    """

    person: str | None
    day: int | None
    amount: int
    message: str
    forced: bool = False
    people: tuple[str, ...] = ()
    is_run: bool = False


class Rota:
    """Everyone's lines. The rows of `roster` may end before the period does.

    With a `memory`, an editor has only the lines judged again that have changed.

    Attributes:
        rows: Each person's shifts as the roster has them, even on days outside their post.
    """

    def __init__(
        self,
        ward: Ward,
        roster: Roster,
        previous: Roster | None,
        days_off: DaysOff,
        kept: int,
        memory: Memory | None = None,
    ) -> None:
        self.ward, self.kept = ward, kept
        self._at_work: dict[tuple[Who, str | None], Counter[tuple[int, str | None]]] = {}
        self.rows: dict[str, Row] = {}
        lines = []
        for number, person in enumerate(ward.staff):
            history, post = tuple((previous or {}).get(person.id, ())), ward.in_post(person)
            shifts, roles = _parts(ward, history + tuple(roster.get(person.id, ())))
            self.rows[person.id] = shifts[len(history) :]
            end = min(ward.days, post.stop)
            first = min(max(-len(history), post.start), end)
            known = slice(max(first + len(history), 0), max(end + len(history), 0))
            cells = shifts[known], roles[known]
            lines.append(Line(ward, person, number, first, end, *cells, kept, days_off))
        if ward.repeats != "no":
            circles = [lines] if ward.repeats == "rotating" else [[line] for line in lines]
            lines = [line for circle in circles for line in _joined(circle)]
        self.line = {line.person.id: line for line in lines}
        self._found: dict[str, dict[Hashable, Any]] = {}
        if memory is not None:
            for name, line in self.line.items():
                before, found = memory.get(name, (None, {}))
                self._found[name] = found if line == before else {}
                memory[name] = line, self._found[name]

    def recall(self, line: Line, key: Hashable, find: Callable[[Line], Found]) -> Found:
        """What `find` gives, which must depend on nothing but the line and the key."""
        if (found := self._found.get(line.person.id)) is None:
            return find(line)
        if key not in found:
            found[key] = find(line)
        answer: Found = found[key]
        return answer

    def lines(self, who: Who = ()) -> list[Line]:
        return [self.line[person.id] for person in self.ward.people(who)]

    def locate(self, line: Line, day: int) -> tuple[Line, int]:
        """The row that holds a day of this line, and the day in it. On a circle, it may differ."""
        if not line.circle:
            return line, day
        row, day = divmod(line.offset + day, self.ward.days)
        return self.line[line.circle.people[row % len(line.circle.people)].id], day

    def at_work(self, who: Who, role: str | None = None) -> Counter[tuple[int, str | None]]:
        """How many of them have each (day, shift), in this role if one is given."""
        if (who, role) not in self._at_work:
            found = self._at_work[who, role] = Counter()
            for line in self.lines(who):
                cells = enumerate(line.shifts, line.first)
                found.update(
                    compress(cells, (role == each for each in line.roles)) if role else cells
                )
        return self._at_work[who, role]


def _parts(ward: Ward, cells: Row) -> tuple[Row, Row]:
    """The shifts and the roles."""
    split = {cell: ward.split(cell) for cell in set(cells)}
    return tuple([split[cell][0] for cell in cells]), tuple([split[cell][1] for cell in cells])


def _joined(lines: Sequence[Line]) -> list[Line]:
    """The lines as one circle, each with the rows before it as its earlier days."""
    circle = Circle(
        tuple(line.person for line in lines),
        tuple(shift for line in lines for shift in line.shifts),
        tuple(role for line in lines for role in line.roles),
    )
    return [
        replace(line, circle=circle, offset=row * line.ward.days).since(0)
        for row, line in enumerate(lines)
    ]
