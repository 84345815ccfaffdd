"""Telling a roster's header from its title and from its people."""

from collections.abc import Sequence

from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import is_calendar, labels_of, names_days
from nchange.files._roster_readers.words import NAME_HEADINGS, TIME_HEADINGS
from nchange.files._tables.names import Names, folded
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import MAX_TITLE_ROWS, Row, heading_key

_ENOUGH_TO_TELL = 4
_SAMPLE_ROWS = 200


def left_edge(rows: Sequence[Row]) -> int:
    """The table's first column. A title may stand to the left of it."""
    starts = (filled[0] for row in rows[:_SAMPLE_ROWS] if len(filled := row.filled()) > 1)
    return min(starts, default=0)


def find_header(rows: list[Row], staff: Names) -> tuple[list[Row], list[Row]]:
    """The rows of headings, if any, and the rows below them."""
    top = _Top(rows, staff)
    start = top.header_start()
    if start is None:
        return [], rows
    end = start + 1
    while end < min(len(rows) - 1, MAX_TITLE_ROWS) and top.continues_header(end, start):
        end += 1
    top.require_titles(start, end)
    return rows[start:end], rows[end:]


class _Top:
    """The first rows of a table. A row has a corner, in the first column, and then labels."""

    def __init__(self, rows: list[Row], staff: Names) -> None:
        self.rows, self.staff, self.left = rows, staff, left_edge(rows)
        self.candidates = []
        for index in range(min(len(rows), MAX_TITLE_ROWS)):
            if self._corner(index) in staff and not _is_corner_heading(self._corner(index)):
                break
            if self._labels(index):
                self.candidates.append(index)

    def header_start(self) -> int | None:
        """The best evidence is tried first: days, then a word such as Name, then unlikeness."""
        calendars = [index for index in self.candidates if is_calendar(self._labels(index))]
        if certain := [index for index in calendars if self._is_certain(index)]:
            is_band = len(certain) > 1 and self._numbers_weeks(*certain[:2])
            return certain[is_band]
        widest = max((len(self._labels(index)) for index in self.candidates), default=0)
        wide = [index for index in self.candidates if 2 * len(self._labels(index)) > widest]
        if not wide:
            return None
        if wide[0] in calendars:
            return wide[0] if self._heads_days(wide[0]) else None
        named = [i for i in self.candidates if heading_key(self._corner(i)) in NAME_HEADINGS]
        if named:
            return max(named, key=lambda index: len(self._labels(index)))
        return wide[0] if self._is_unlike_people(wide[0]) else None

    def continues_header(self, index: int, first: int) -> bool:
        """Dates often have a row of weekdays under them, or the heading of the names."""
        dated = (c for c, day in enumerate(labels_of(self.rows[first].texts)) if day)
        texts, start = (
            self.rows[index].texts,
            next((c for c in dated if c > self.left), self.left + 1),
        )
        names, labels = texts[:start], [folded(text) for text in texts[start:] if text]
        if any(name in self.staff for name in names):
            return False
        is_unheaded = not any(map(self._corner, range(first, index)))
        heads_names = is_unheaded and heading_key(self._corner(index)) in NAME_HEADINGS
        if not labels:
            return heads_names
        is_new = self._values(index + 1).isdisjoint(labels)
        if heads_names or all(map(_is_corner_heading, names)):
            is_varied = heads_names or not any(names) or len(set(labels)) >= _ENOUGH_TO_TELL
            return is_calendar(labels) or (is_varied and is_new)
        is_whole = 2 * len(labels) > len(self._labels(first))
        return is_whole and (names_days(labels) or (is_unheaded and is_new and is_calendar(labels)))

    def require_titles(self, start: int, end: int) -> None:
        """Sorting a sheet can leave people above its header, where they would be passed over."""
        values = self._values(end)
        for index in range(start):
            shared = [text for text in self._labels(index) if text in values]
            is_person = len(shared) > 1 or not all(map(is_number, shared))
            if is_person and not _is_corner_heading(self._corner(index)):
                self.rows[index].fail("this looks like a person's row, but is above the header")

    def _is_certain(self, index: int) -> bool:
        labels = filter(None, labels_of(self._labels(index)))
        return _is_corner_heading(self._corner(index)) or any(
            label.weekday_is_spelt or any(date.year for date in label.dates) for label in labels
        )

    def _numbers_weeks(self, index: int, below: int) -> bool:
        """A band such as `Week 1`, with a title between it and the days, is a title itself."""
        is_sparse = 2 * len(self._labels(index)) < len(self._labels(below))
        return is_sparse and below > index + 1 and not self._labels(index + 1)

    def _heads_days(self, index: int) -> bool:
        """`Ann,1,2,3` runs from day to day too, but has values like those below it."""
        labels, values = self._labels(index), self._values(index + 1)
        if index + 1 == len(self.rows):
            return False
        if self.staff.ids or not (values & set(labels) or (values and all(map(is_number, values)))):
            return True
        if len(set(labels)) < min(len(labels), _ENOUGH_TO_TELL):
            return False
        is_long = len(labels) > _ENOUGH_TO_TELL and not values.issuperset(labels)
        return self._take_for_header(index, likely=is_long and not is_number(self._corner(index)))

    def _is_unlike_people(self, index: int) -> bool:
        """Headings in words or a language that we do not know occur nowhere among the values."""
        corner, labels, values = self._corner(index), self._labels(index), self._values(index + 1)
        if corner and _is_corner_heading(corner):
            return True
        if index + 1 == len(self.rows) or not values.isdisjoint(labels):
            return False
        if not corner or self.staff.ids:
            return True
        is_varied = len(set(labels)) >= min(_ENOUGH_TO_TELL, len(labels))
        is_whole = len(labels) >= max(len(self._labels(other)) for other in self.candidates)
        if not is_varied or not is_whole or all(map(is_number, labels)):
            return False
        return self._take_for_header(index, likely=len(labels) >= _ENOUGH_TO_TELL)

    def _take_for_header(self, index: int, *, likely: bool) -> bool:
        if not likely:
            self.rows[index].fail(
                "this row may be a header or values; if it is a header, put Name in its first "
                "cell; if not, add a header or, for a table of values alone, pass --bare"
            )
        notify(f"{self.rows[index]} is taken for the header")
        return True

    def _corner(self, index: int) -> str:
        return self.rows[index].text(self.left)

    def _labels(self, index: int) -> list[str]:
        texts = self.rows[index].texts[self.left + 1 : self.left + 1 + 2 * _SAMPLE_ROWS]
        return [folded(text) for text in texts if text]

    def _values(self, start: int) -> set[str]:
        rows = range(start, min(len(self.rows), start + _SAMPLE_ROWS))
        people = (index for index in rows if not _is_corner_heading(self._corner(index)))
        return {text for index in people for text in self._labels(index)}


def _is_corner_heading(text: str) -> bool:
    return not text or heading_key(text) in NAME_HEADINGS | TIME_HEADINGS
