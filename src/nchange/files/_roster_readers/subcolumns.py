"""Several columns that make one shift between them, such as Start, End, Break and Hours."""

from collections.abc import Sequence
from typing import NamedTuple

from nchange.files._roster_readers import words
from nchange.files._roster_readers.codes import DAY_OFF, code_of, times_of
from nchange.files._tables.clock import clock_of
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import Cell

_CLOCK_WORDS = words.START_HEADINGS | words.END_HEADINGS


class Subcolumn(NamedTuple):
    """One of each day's or person's columns: its distance from the first, heading and values."""

    offset: int
    heading: str
    texts: frozenset[str]

    @property
    def is_clock(self) -> bool:
        """A bare `9` is a time only under a heading such as Start."""
        is_headed = words.has_word(self.heading, _CLOCK_WORDS)
        return any(map(clock_of if is_headed else _is_one_time, self.texts))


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
    if len(coded) == 1:
        return [coded[0].offset]
    if len(kept) == 1 or len(worded) == 1:
        return [(worded or kept)[0].offset]
    return [part.offset for part in clocks] if clocks == worded and len(clocks) in (2, 4) else []


def _is_one_time(text: str) -> bool:
    return (times := times_of(text)) is not None and "-" not in times
