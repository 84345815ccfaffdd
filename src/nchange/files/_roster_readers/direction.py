"""Whether a table's days run down a column, and if so whether they are a list of assignments."""

from nchange.files._roster_readers.calendar import is_calendar, labels_of, names_days
from nchange.files._roster_readers.codes import times_of
from nchange.files._roster_readers.down import DayColumn, day_column
from nchange.files._roster_readers.fields import Fields
from nchange.files._roster_readers.grid import Layout
from nchange.files._roster_readers.header import left_edge
from nchange.files._roster_readers.label import DayLabel, label_of, split_moment
from nchange.files._roster_readers.words import (
    END_HEADINGS,
    NAME_HEADINGS,
    START_HEADINGS,
    TIME_HEADINGS,
)
from nchange.files._tables.names import Names
from nchange.files._tables.table import MAX_TITLE_ROWS, Row, Table, heading_key

# An export may have this many columns about the person before it comes to the day.
_MOST_COLUMNS_BEFORE = 12
_SAMPLE = 400
# What shows that a column holds days, from the weakest sign to the strongest.
_HEADING, _NAMES, _DATES = 1, 2, 3
_DAY_HEADINGS = (TIME_HEADINGS | START_HEADINGS) - {"week", "month", "time"}
_EITHER = "pass --layout days if each row is a day, or --layout people if it is a person"


def find_days_down(table: Table, staff: Names, layout: Layout | None) -> DayColumn | None:
    """The column of days, or None if the days run across."""
    left, is_told = left_edge(table.rows), layout in ("days", "assignments")
    wide = [row for row in table.rows[:MAX_TITLE_ROWS] if len(row.filled()) > 2]
    if not is_told and wide and _heads_people(wide[0], left):
        return None
    found = (day_column(table, column) for column in range(left, left + _MOST_COLUMNS_BEFORE))
    columns = [
        days for days in found if days and 2 * len(days.rows) >= len(table.rows) - len(days.above)
    ]
    # Of two that are as sure, the one with more rows has the days, and the other their weeks.
    for days in sorted(columns, key=lambda days: (-_certainty(days), -len(days.rows))):
        if is_told or _runs_down(days, left, staff):
            return days
    if layout == "assignments":
        table.fail("found no column of days; head it Date, and write them as in 2027-03-04")
    header = next((row for row in table.rows if len(row.filled()) > 1), table.rows[0])
    below = [row for row in table.rows if row.number > header.number]
    if not below or layout == "days":
        return DayColumn(left, below, [header]) if below else None
    # With no days to be seen either way, a blank corner or Day leaves it open which they are.
    is_open = heading_key(header.text(left)) in TIME_HEADINGS or _has_bare_names(header, left)
    is_settled = times_of(header.text(left + 1)) or any(
        is_calendar(row.texts[left + 1 :]) or row.text(left) in staff or _has_names_heading(row)
        for row in table.rows[:MAX_TITLE_ROWS]
    )
    if not is_open or is_settled:
        return None
    if any(text in staff for text in header.texts):
        return DayColumn(left, below, [header])
    if not layout and below[0].text(left):
        below[0].cell(left).fail(f"no days are known, down the side or across the top; {_EITHER}")
    return None


def is_list(days: DayColumn, fields: Fields, staff: Names) -> bool:
    """Whether a day comes more than once, or there is a column for names and one for shifts."""
    texts = [split_moment(row.cell(days.column).text)[0] for row in days.rows[:_SAMPLE]]
    labels = list(filter(None, labels_of(texts)))
    steps = sum(map(lambda day, before: day.follows(before), labels[1:], labels))
    is_mixed = len(set(texts)) < len(texts) and 4 * steps < 3 * (len(texts) - 1)
    headings = map(heading_key, fields.header.texts) if fields.header else ()
    is_headed = not NAME_HEADINGS.isdisjoint(headings)
    has_staff = bool(staff.ids) and not any(t in staff for row in days.above for t in row.texts)
    return is_mixed or bool(fields.names and fields.shift and (is_headed or has_staff))


def _has_bare_names(header: Row, left: int) -> bool:
    """Whether a header has a blank corner, and then what may all be people's names."""
    texts = list(filter(None, header.texts))
    return not header.text(left) and all(text[0].isupper() for text in texts)


def _has_names_heading(row: Row) -> bool:
    return any(heading_key(text) in NAME_HEADINGS for text in row.texts)


def _heads_people(row: Row, left: int) -> bool:
    """The usual header, which spares a search of the columns."""
    return heading_key(row.text(left)) in NAME_HEADINGS and is_calendar(row.texts[left + 1 :])


def _certainty(days: DayColumn) -> int:
    texts = (split_moment(text)[0] for text in days.texts(days.column)[:_SAMPLE] if text)
    distinct = list(dict.fromkeys(texts))
    labels = list(filter(None, labels_of(distinct)))
    is_headed = bool(_headings(days) & _DAY_HEADINGS)
    if labels and all(label.dates and (is_headed or label.dates[0].year) for label in labels):
        return _DATES
    if names_days(distinct):
        return _DATES if all(label.dates for label in labels) else _NAMES
    return _HEADING if is_headed else 0


def _runs_down(days: DayColumn, left: int, staff: Names) -> bool:
    across = [row.texts[left + 1 :] for row in days.above if is_calendar(row.texts[left + 1 :])]
    if days.column > left:
        return _is_inner_day(days, left, across)
    certainty, texts, header = _certainty(days), days.texts(left), days.header(staff)
    if len(days.rows) < 2:
        return certainty == _DATES and bool(_headings(days) & _DAY_HEADINGS) and not across
    if certainty >= _NAMES:
        is_certain = not any(map(names_days, across))
    elif not header or any(map(names_days, across)) or times_of(header.text(left + 1)):
        return False
    elif staff.ids:
        has_staff = any(text in staff for text in header.texts)
        return (has_staff or bool(certainty)) and not all(text in staff for text in texts)
    elif across:  # Both ways are numbered, and Day in the corner may head either.
        if not (certainty and texts[0] == "1"):
            return False
        is_certain = False
    elif certainty or not is_calendar(texts) or _headings(days) & NAME_HEADINGS:
        return bool(certainty)
    else:  # Numbers down the side are days under names alone, as in `,Ann,Bob`.
        is_number = len((label_of(texts[0]) or DayLabel()).word) < 2
        is_certain = is_number and _has_bare_names(header, left)
    if not is_certain:
        days.rows[0].cell(left).fail(f"the days may run down the side or across the top; {_EITHER}")
    return True


def _is_inner_day(days: DayColumn, left: int, across: list[list[str]]) -> bool:
    """A column of dates after the first may also be the day on which each person joined."""
    certainty, headings = _certainty(days), _headings(days)
    if not certainty or any(map(names_days, across)):
        return False
    if across:
        return certainty >= _NAMES and bool(headings & TIME_HEADINGS)
    if headings & _DAY_HEADINGS:
        return True
    people, first = list(filter(None, days.texts(left))), days.rows[0]
    is_header = len(first.filled()) > 3 and names_days(first.texts[left + 1 :])
    return len(days.rows) > 1 and not is_header and not 1 < len(set(people)) == len(people)


def _headings(days: DayColumn) -> set[str]:
    """Start heads the days only in a list that has an End too."""
    keys = {heading_key(row.text(days.column)) for row in days.above}
    has_end = any(heading_key(text) in END_HEADINGS for row in days.above for text in row.texts)
    return keys if has_end else keys - START_HEADINGS
