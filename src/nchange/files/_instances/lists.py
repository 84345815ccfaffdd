"""The cells that list people or shifts. A ward's own names and codes come before any keyword."""

import re
from collections.abc import Collection
from typing import NoReturn

from nchange.files._instances.headings import EVERYONE, LIST_SEPARATOR
from nchange.files._instances.likeness import Vocabulary
from nchange.files._instances.time_ranges import TimeRanges
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell, TableError
from nchange.roster._model.faults import quoted, suggestion
from nchange.roster._model.limits import MAX_ID_LENGTH
from nchange.roster._model.lists import OFF, WORK, Duty, ShiftList, one_or_set
from nchange.roster._model.parts import TimeRange
from nchange.roster._model.ward import Ward

Listed = frozenset[str | Duty]

ANY, THEN, NOT = "any", "then", "not"
_DUTIES = {duty.value: duty for duty in Duty}
_NOT = re.compile(rf"{NOT}\s+(.+)", re.IGNORECASE | re.DOTALL)
_THEN = re.compile(rf"(?<![^\s,]){THEN}(?![^\s,])", re.IGNORECASE)
_SEPARATOR = re.compile(f"({LIST_SEPARATOR.pattern})")


class MisspeltError(TableError):
    """A word that is a slip away from one that the ward knows."""


class Lists:
    """Reads the Who and Shift cells of one ward.

    Attributes:
        named_groups: The groups that some cell has named so far.
    """

    def __init__(self, ward: Ward) -> None:
        self.codes = Names("shift", (shift.id for shift in ward.shifts))
        self._ranges = TimeRanges(ward.shifts)
        self._staff = Vocabulary("person", (person.id for person in ward.staff))
        self._groups = Vocabulary("group", sorted(ward.groups))
        self.named_groups: set[str] = set()

    def who(self, cell: Cell) -> frozenset[str]:
        """The names and groups in a cell. With none, it is everyone."""
        words = [self._person_or_group(item) for item in split(cell, self._staff)]
        self.named_groups.update(self._groups.ids.keys() & filter(None, words))
        return frozenset() if None in words else frozenset(filter(None, words))

    def group(self, cell: Cell) -> str:
        """The one group in a cell."""
        if cell.text not in self._groups:
            _refuse(cell, "group", self._groups.ids, "; a role is a word in someone's Groups")
        self.named_groups.add(group := self._groups.read(cell))
        return group

    def shifts(self, cell: Cell) -> Listed:
        """The shifts in a cell, or none if it is blank."""
        items = split(cell, self.codes)
        negated = _NOT.fullmatch(cell.text) if items and items[0].text not in self.codes else None
        if not negated:
            return frozenset(map(self._shift, items))
        barred = set(map(self._shift, split(cell._replace(text=negated[1]), self.codes)))
        working = () if WORK in barred else self.codes.ids.keys() - barred
        if not (rest := frozenset([*working, OFF]) - barred):
            cell.fail(f"{quoted(cell.text)} leaves no shift at all")
        return frozenset([WORK]) if barred == {OFF} else rest

    def shifts_or_times(self, cell: Cell) -> ShiftList | TimeRange:
        """The shifts or the time range in a cell. A blank is `work`."""
        times = None if cell.text in self.codes else self._ranges.read(cell)
        return times or one_or_set(self.shifts(cell) or WORK)

    def steps(self, cell: Cell) -> tuple[Listed, ...]:
        """The lists in `N then off then work`."""
        texts = [cell.text] if cell.text in self.codes else _THEN.split(cell.text)
        steps = [cell._replace(text=text.strip()) for text in texts]
        if not all(step.text for step in steps):
            cell.fail(f"expected steps such as 'N then off then work', not {quoted(cell.text)}")
        return tuple(
            frozenset(Duty)
            if folded(step.text) == ANY and step.text not in self.codes
            else self.shifts(step)
            for step in steps
        )

    def _person_or_group(self, item: Cell) -> str | None:
        if item.text in self._staff.ids or item.text in self._groups.ids:
            return item.text
        for names in (self._staff, self._groups):
            if item.text in names:
                return names.read(item)
        if folded(item.text) != folded(EVERYONE):
            noun = "person or group" if self._groups.ids else "person"
            advice = "" if self._groups.ids else "; nor has anyone in Staff any Groups"
            _refuse(item, noun, [*self._staff.ids, *self._groups.ids, EVERYONE], advice)
        return None

    def _shift(self, item: Cell) -> str | Duty:
        if item.text in self.codes:
            return self.codes.read(item)
        if folded(item.text) not in _DUTIES:
            known = [*self.codes.ids, *_DUTIES]
            _refuse(item, "shift", known, f"; expected {_some(known)}")
        return _DUTIES[folded(item.text)]


def split(cell: Cell, known: Names | None = None) -> list[Cell]:
    """The items of a list. A `known` name stays whole, even with a comma in it."""
    if known and cell.text in known:
        return [cell]
    parts, items, start = _SEPARATOR.split(cell.text), [], 0
    while start < len(parts):
        stop = end_of_name(parts, start, known) if known else start + 1
        items.append("".join(parts[start:stop]).strip())
        start = stop + 1
    if cell.text and not any(items):
        cell.fail(f"expected a list of words, not {quoted(cell.text)}")
    return [cell._replace(text=item) for item in items if item]


def end_of_name(parts: list[str], start: int, known: Names) -> int:
    """Where the longest known name from here ends. Every other part is a separator."""
    stop = start + 1
    for end in range(start + 3, len(parts) + 1 if known.ids else 0, 2):
        if len(text := "".join(parts[start:end]).strip()) > MAX_ID_LENGTH:
            break
        if text in known:
            stop = end
    return stop


def _refuse(item: Cell, noun: str, known: Collection[str], advice: str) -> NoReturn:
    cause = f"unknown {noun} {quoted(item.text)}"
    if near := suggestion(item.text, known):
        raise MisspeltError.at(item, cause + near)
    item.fail(cause + advice)


def _some(words: list[str]) -> str:
    """The first few and the last two."""
    return ", ".join(words if len(words) <= 12 else [*words[:8], "…", *words[-2:]])
