"""The lines of a roster that are nobody's: head counts, a key to the codes, and remarks."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from nchange.files._notice import notify
from nchange.files._roster_readers.codes import DAY_OFF, names_a_shift
from nchange.files._roster_readers.words import KEY_WORDS, SUMMARY_WORDS, TOTAL_WORDS, has_word
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number, to_decimal
from nchange.files._tables.table import Row, heading_key
from nchange.roster._model.faults import quoted


class Candidate(NamedTuple):
    """A row or a column that may be a person's. Empty lines divide a table into sections."""

    place: str
    name: str
    values: frozenset[str]
    section: int

    @classmethod
    def of(cls, place: object, name: str, texts: Sequence[str], section: int) -> "Candidate":
        """The line with these texts beside its name."""
        return cls(str(place), name, frozenset(map(folded, set(texts))) - DAY_OFF, section)


def find_extras(lines: Sequence[Candidate], staff: Names) -> set[int]:
    """Which of the lines to leave out. Each gets a notice."""
    keys = _keys(lines, staff)
    reasons = dict.fromkeys(keys, "a key or a note")
    others = {at: line for at, line in enumerate(lines) if at not in keys}
    reasons |= dict.fromkeys(_tallies(others, staff), "totals")
    for at, reason in sorted(reasons.items()):
        notify(f"{lines[at].place} is left out: {quoted(lines[at].name)} is taken for {reason}")
    return set(reasons)


def is_remark(row: Row, *, lone: bool) -> bool:
    """A comment is a remark, and so is a lone cell where `lone` says that it can be no more."""
    first, *others = (row.texts[column] for column in row.filled())
    if found := first.startswith("# ") or (lone and not others):
        notify(f"{row} is left out: {quoted(first)} is taken for a remark")
    return found


def _keys(lines: Sequence[Candidate], staff: Names) -> set[int]:
    """A key starts with a word such as Key, or explains a code, and has no shifts of its own."""
    keys, codes, open_section = set[int](), set[str](), None
    for at, line in enumerate(lines):
        if codes and line.name not in staff and codes.isdisjoint(line.values):
            first, *rest = re.split(r" ?[=:] ?| [-–] ", folded(line.name))
            is_figures = bool(line.values) and all(map(is_number, line.values))
            explains = first in codes and bool(rest or max(map(len, line.values), default=0) > 3)
            starts = heading_key(first) in KEY_WORDS or (explains and not is_figures)
            if starts or line.section == open_section:
                keys.add(at)
                open_section = line.section
                continue
        codes |= line.values
        open_section = None
    return keys


def _tallies(lines: dict[int, Candidate], staff: Names) -> list[int]:
    """Numbers may be shifts too, so they also need a name or a place that sets them off."""
    figures = {
        at: line for at, line in lines.items() if line.values and all(map(is_number, line.values))
    }
    coded = [line for at, line in lines.items() if line.values and at not in figures]
    codes = frozenset[str]().union(*(line.values for line in coded))
    are_odd = bool(coded) and not any(map(is_number, codes))

    def is_set_off(line: Candidate) -> bool:
        is_shift = folded(line.name) in codes or names_a_shift(line.name)
        is_head_count = max(map(to_decimal, line.values)) <= len(lines)
        is_odd_one = is_shift or len(lines) < 2 * len(coded)
        return line.section > coded[-1].section or (is_head_count and is_odd_one)

    return [
        at
        for at, line in figures.items()
        if line.name not in staff
        if has_word(line.name, TOTAL_WORDS)
        or (are_odd and (has_word(line.name, SUMMARY_WORDS) or is_set_off(line)))
    ]
