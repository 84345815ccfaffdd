"""Which columns of a list of assignments hold the names and the shifts."""

from collections.abc import Callable, Container
from itertools import chain

from nchange.files._roster_readers import words
from nchange.files._roster_readers.calendar import labels_of
from nchange.files._roster_readers.codes import is_code, names_a_shift, times_of
from nchange.files._roster_readers.down import DayColumn
from nchange.files._roster_readers.label import split_moment
from nchange.files._roster_readers.postings import names_in
from nchange.files._roster_readers.remarks import is_on
from nchange.files._tables.names import Names
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import NOTE_HEADINGS, heading_key

_SAMPLE_ROWS = 500


class Fields:
    """Columns are known by the ward's own IDs, by their headings, or as the only one that fits.

    Attributes:
        names: Several where they are numbered, as `Nurse 1` and `Nurse 2` are.
        in_parts: Whether those columns are parts of one name instead.
        shift: A column of codes, or else those of the start and the end.
    """

    def __init__(
        self, days: DayColumn, staff: Names, shifts: Container[str], *, by_order: bool
    ) -> None:
        self.header = days.header(Names("person", ()))
        rows = days.rows[:_SAMPLE_ROWS]
        self._texts = {
            column: texts
            for column in range(max(len(row.texts) for row in rows))
            if (texts := [text for row in rows if (text := row.text(column))])
        }
        start, self.end = self._headed(words.START_HEADINGS), self._headed(words.END_HEADINGS)
        timed = self._holding(
            lambda text: bool(split_moment(text)[1] or times_of(text) or is_number(text))
        )
        times = [c for c in start if c in timed][:1] + [c for c in self.end if c in timed][:1]
        self.role = self._headed(words.ROLE_HEADINGS)[:1]
        for column in (days.column, *self._headed(NOTE_HEADINGS), *start, *self.end, *self.role):
            self._texts.pop(column, None)
        names, shift = self._headed(words.NAME_HEADINGS), self._headed(words.SHIFT_HEADINGS)
        listed = names_in(chain(*self._texts.values()), staff)
        on_staff = self._holding(lambda text: any(is_on(staff, name) for name in listed[text]))
        on_staff = [column for column in on_staff if column not in shift]
        self.names = self._take_names([c for c in names if c in on_staff] or on_staff or names)
        parts = [] if self.names else self._headed(words.NAME_PARTS)
        self.names, self.in_parts = self.names or parts, len(parts) > 1
        in_ward = self._holding(lambda text: text in shifts)
        self.shift = (
            ([c for c in shift if c in in_ward] or in_ward or shift)[:1]
            or (times if len(times) == 2 else [])
            or _only(self._holding(names_a_shift))
            or _only(self._holding(lambda text: is_code(text) and not is_number(text)))
        )
        others = [
            c for c, texts in self._texts.items() if c not in self.shift and not _are_days(texts)
        ]
        if self.shift and not self.names:
            self.names = _only([c for c in others if not all(map(is_number, self._texts[c]))])
        if by_order:
            self.names = self.names or others[:1]
            self.shift = self.shift or [c for c in others if c not in self.names][:1]

    def _heading(self, column: int) -> str:
        return heading_key(self.header.text(column)) if self.header else ""

    def _headed(self, headings: frozenset[str]) -> list[int]:
        return [c for c in self._texts if self._heading(c).rstrip("0123456789") in headings]

    def _holding(self, fits: Callable[[str], bool]) -> list[int]:
        return [c for c, texts in self._texts.items() if 2 * sum(map(fits, texts)) > len(texts)]

    def _take_names(self, columns: list[int]) -> list[int]:
        numbered = [column for column in columns if self._heading(column)[-1:].isdigit()]
        names = numbered or sorted(columns, key=lambda c: self._heading(c).endswith("id"))[:1]
        for column in names:
            del self._texts[column]
        return names


def _only(columns: list[int]) -> list[int]:
    return columns if len(columns) == 1 else []


def _are_days(texts: list[str]) -> bool:
    labels = labels_of(list(dict.fromkeys(texts)))
    return all(label and (label.dates or label.weekday_is_spelt) for label in labels)
