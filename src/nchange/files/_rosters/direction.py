"""Whether a table's days run down a column, and if so whether they are a list of assignments."""

from nchange.files._rosters.calendar import is_calendar, labels_of, names_days
from nchange.files._rosters.down import DayColumn, day_column
from nchange.files._rosters.fields import Fields
from nchange.files._rosters.grid import Layout
from nchange.files._rosters.header import left_edge
from nchange.files._rosters.label import split_moment
from nchange.files._rosters.words import NAME_HEADINGS, START_HEADINGS, TIME_HEADINGS
from nchange.files._tables.names import Names
from nchange.files._tables.numbers import is_number
from nchange.files._tables.table import MAX_TITLE_ROWS, Row, Table, heading_key

# An export may have this many columns about the person before it comes to the day.
_MOST_COLUMNS_BEFORE = 12
_SAMPLE = 400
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
    for days in sorted(columns, key=lambda days: -_certainty(days)):
        if is_told or _runs_down(days, left, staff):
            return days
    if layout == "assignments":
        table.fail("found no column of days; head it Date, and write them as in 2027-03-04")
    header = next((row for row in table.rows if len(row.filled()) > 1), table.rows[0])
    below = [row for row in table.rows if row.number > header.number]
    is_headed = heading_key(header.text(left)) in TIME_HEADINGS and not any(
        is_calendar(row.texts[left + 1 :]) or row.text(left) in staff
        for row in table.rows[:MAX_TITLE_ROWS]
    )
    if below and (layout == "days" or (is_headed and layout)):
        return DayColumn(left, below, [header])
    if below and is_headed:
        below[0].cell(left).fail(f"this is not known as a day; {_EITHER}")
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


def _heads_people(row: Row, left: int) -> bool:
    """The usual header, which spares a search of the columns."""
    return heading_key(row.text(left)) in NAME_HEADINGS and is_calendar(row.texts[left + 1 :])


def _certainty(days: DayColumn) -> int:
    """3 for dates, 2 for other names of days, 1 for numbers under Day, and otherwise 0."""
    texts = (split_moment(text)[0] for text in days.texts(days.column)[:_SAMPLE] if text)
    distinct = list(dict.fromkeys(texts))
    labels = list(filter(None, labels_of(distinct)))
    keys = {heading_key(row.text(days.column)) for row in days.above}
    is_headed = bool(keys & _DAY_HEADINGS)
    if all(label.dates and (is_headed or label.dates[0].year) for label in labels):
        return 3
    if names_days(distinct):
        return 3 if all(label.dates for label in labels) else 2
    return int(is_headed and not keys & START_HEADINGS)


def _runs_down(days: DayColumn, left: int, staff: Names) -> bool:
    certainty, texts = _certainty(days), days.texts(days.column)
    first, header = days.rows[0].cell(days.column), days.header(staff)
    across = [row.texts[left + 1 :] for row in days.above if is_calendar(row.texts[left + 1 :])]
    if not certainty and days.column > left:
        return False
    if days.column > left:  # It may be the day on which each person joined.
        people = list(filter(None, days.texts(left)))
        is_headed = any(heading_key(row.text(days.column)) in _DAY_HEADINGS for row in days.above)
        is_own = len(set(people)) == len(people) > 1
        is_header = len(days.rows[0].filled()) > 3 and names_days(days.rows[0].texts[left + 1 :])
        is_doubtful = is_own or is_header or len(days.rows) == 1
        return not any(map(names_days, across)) and (is_headed or not is_doubtful)
    if len(days.rows) < 2 or not (certainty or is_calendar(texts)):
        return False
    if certainty < 2 and staff.ids:
        return (
            not all(text in staff for text in texts)
            and header is not None
            and (certainty > 0 or any(text in staff for text in header.texts))
        )
    if certainty >= 2:
        is_certain = not any(map(names_days, across))
    elif (
        not header or any(map(names_days, across)) or not (certainty or all(map(is_number, texts)))
    ):
        return False
    elif certainty:
        is_certain = not across
    elif across or heading_key(header.text(left)) in NAME_HEADINGS:
        return False
    else:
        is_certain = not header.text(left) and all(t[0].isupper() for t in header.texts if t)
    if not is_certain:
        first.fail(f"the days may run down the side or across the top; {_EITHER}")
    return True
