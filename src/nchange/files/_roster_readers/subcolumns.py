"""Several columns that make one shift between them, such as Start, End, Break and Hours."""

from collections.abc import Sequence
from typing import NamedTuple

from nchange.files._notice import notify
from nchange.files._roster_readers import words
from nchange.files._roster_readers.codes import DAY_OFF, code_of, times_of
from nchange.files._tables.clock import clock_of
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell

_CLOCK_WORDS = words.START_HEADINGS | words.END_HEADINGS
_CLOCK_COLUMNS = (2, 4)  # A start and an end, or those of a split shift.


class Subcolumn(NamedTuple):
    """One of each day's or person's columns: its distance from the first, heading and values."""

    offset: int
    heading: str
    texts: frozenset[str]

    @property
    def has_clock_heading(self) -> bool:
        return words.has_word(self.heading, _CLOCK_WORDS)

    @property
    def has_figures(self) -> bool:
        return all(text[0].isdigit() or code_of(text) in DAY_OFF for text in self.texts)

    @property
    def is_clock(self) -> bool:
        """A bare `9` is a time only under a heading such as Start."""
        return any(map(clock_of if self.has_clock_heading else _is_one_time, self.texts))


def shift_in(cells: Sequence[Cell]) -> Cell:
    """The one cell, or a start and an end, or those of a split shift, as one."""
    if len(cells) == 1:
        return cells[0]
    texts = []
    for start, end in zip(cells[::2], cells[1::2], strict=True):
        if bool(clock_of(start.text)) != bool(clock_of(end.text)):
            start.fail("a shift needs both its start and its end")
        texts.append(f"{start.text}-{end.text}" if clock_of(start.text) else start.text or end.text)
    worked = [text for text in dict.fromkeys(texts) if code_of(text) not in DAY_OFF]
    return cells[0]._replace(text=", ".join(worked) or texts[0])


def shift_offsets(parts: list[Subcolumn]) -> list[int]:
    """The parts that say which shift it is, and not its hours, breaks or place."""
    kept = [p for p in parts if not words.has_word(p.heading, words.SUMMARY_WORDS)] or parts
    kept = [p for p in kept if not words.has_word(p.heading, words.DETAIL_WORDS)] or kept
    kept = [p for p in kept if not words.heads_figures(p.heading, p.texts)] or kept
    kept = [part for part in kept if part.texts] or kept
    coded = [p for p in kept if words.has_word(p.heading, words.SHIFT_HEADINGS) and not p.is_clock]
    clocks = [part for part in kept if part.is_clock]
    worded = [part for part in kept if part in clocks or not all(map(is_number, part.texts))]
    if len(coded) == 1 and all(part in coded or part in clocks for part in worded):
        return [coded[0].offset]
    if len(kept) == 1 or len(worded) == 1:
        return [(worded or kept)[0].offset]
    others = [part for part in worded if not (part.is_clock and part.has_clock_heading)]
    if len(others) == 1 and others[0].has_figures and len(worded) - 1 in _CLOCK_COLUMNS:
        # An odd one beside Start and End is a length, such as 7:30 under Worked.
        return [part.offset for part in worded if part not in others]
    are_times = clocks == worded and len(clocks) in _CLOCK_COLUMNS
    return [part.offset for part in clocks] if are_times else []


def own_up(parts: list[Subcolumn], offsets: list[int], first: Cell) -> None:
    """Say which columns of words are passed over. `first` heads the first of the parts."""
    for part in parts:
        has_words = any(text.isalpha() and code_of(text) not in DAY_OFF for text in part.texts)
        if has_words and part.offset not in offsets and not part.is_clock:
            place = first._replace(column=first.column + part.offset)
            notify(f"{place}: this column, and those like it, are left out: they hold no shift")


def _is_one_time(text: str) -> bool:
    return (times := times_of(text)) is not None and "-" not in times
