"""A roster in blocks, one under the other, each with its own header: weeks, or teams."""

from dataclasses import replace

from nchange.files._notice import notify
from nchange.files._roster_readers.calendar import is_calendar, names_days
from nchange.files._roster_readers.grid import Grid
from nchange.files._roster_readers.label import label_of
from nchange.files._roster_readers.remarks import without_remark
from nchange.files._roster_readers.spellings import people_named
from nchange.files._roster_readers.words import NAME_HEADINGS, TIME_HEADINGS
from nchange.files._tables.names import Names, folded
from nchange.files._tables.table import Cell, Row, heading_key

Block = tuple[list[Row], list[Row]]


def split_blocks(header: list[Row], body: list[Row], names: int, staff: Names) -> list[Block]:
    """Each header, with the rows under it."""
    blocks: list[Block] = [(header, [])]
    for row in body:
        headings, rows = blocks[-1]
        if not _is_heading(row, header, names, staff):
            rows.append(row)
        elif rows:
            while len(rows) > 1 and _is_title(rows[-1], rows[-2], staff):
                rows.pop()
            blocks.append(([row], []))
        else:
            headings.append(row)
    return [block for block in blocks if block[1]] or blocks[:1]


def joined(blocks: list[Grid], staff: Names) -> Grid:
    """Blocks with the same days and other names are one. Any other goes on where the last ended."""
    periods = blocks[:1]
    for block in blocks[1:]:
        last = periods[-1]
        if _days(block) == _days(last) and not _repeats_a_name(last, block):
            periods[-1] = replace(last, rows=last.rows + block.rows)
        else:
            periods.append(block)
    if len(periods) == 1:
        return periods[0]
    mentions = [(name, at) for at, period in enumerate(periods) for name, _ in period.rows]
    people = people_named([mention for mention in mentions if mention[0].text], staff)
    table, parts = periods[0].table, [_by_name(period, people) for period in periods]
    names = {key: name for part in reversed(parts) for key, (name, _) in part.items()}
    lengths = [len(period.rows[0][1]) for period in periods]
    table.require_size(len(names) * sum(lengths))
    rows = []
    keys = dict.fromkeys(key for part in parts for key in part)
    order = {name: at for at, (name, count) in enumerate(keys) if count == 1}
    for key in sorted(keys, key=lambda key: order[key[0]]):
        cells = []
        for part, length in zip(parts, lengths, strict=True):
            cells += part[key][1] if key in part else [names[key]._replace(text="")] * length
        rows.append((names[key], cells))
    notify(
        f"{table.place}: its {len(periods)} blocks are read as one period after another"
        + "; a name that a block lacks is off on its days" * any(len(p) < len(names) for p in parts)
    )
    calendars = zip(*(reversed(period.calendars) for period in periods), strict=False)
    return Grid(table, [[c for line in lines for c in line] for lines in calendars], rows, "people")


def _is_heading(row: Row, header: list[Row], names: int, staff: Names) -> bool:
    name, texts = row.text(names), row.texts[names + 1 :]
    if name in staff and heading_key(name) not in NAME_HEADINGS:
        return False
    if name in (heading.text(names) for heading in header) or _names_a_period(name):
        is_repeat = any(row.texts == heading.texts for heading in header)
        if is_repeat or (is_calendar(texts) and all(map(label_of, filter(None, texts[:3])))):
            return True
    # Shifts such as 7-3 and 8-3 look like dates, but nobody works a longer run of those.
    return len(set(texts) - {""}) > 2 and names_days(texts)


def _is_title(row: Row, above: Row, staff: Names) -> bool:
    """A lone cell over a header, unless it may be the last of the people above, with no shifts."""
    first, *others = filter(None, row.texts)
    is_apart = row.number > above.number + 1 or _names_a_period(first)
    return not others and first not in staff and is_apart


def _names_a_period(text: str) -> bool:
    return heading_key(text.partition(" ")[0]) in TIME_HEADINGS


def _days(block: Grid) -> list[str]:
    return [folded(cell.text) for line in block.calendars[-1:] for cell in line]


def _repeats_a_name(first: Grid, second: Grid) -> bool:
    """One name that differs by a remark may be a namesake in another team, but not every name."""
    names, others = ({folded(name.text) for name, _ in g.rows} - {""} for g in (first, second))
    bare, other_bare = (set(map(without_remark, texts)) for texts in (names, others))
    return not names.isdisjoint(others) or bare == other_bare


def _by_name(block: Grid, people: dict[str, str]) -> dict[tuple[str, int], tuple[Cell, list[Cell]]]:
    """A shift may have several rows, with its name on the first alone, so they are numbered."""
    rows: dict[tuple[str, int], tuple[Cell, list[Cell]]] = {}
    key, counts = "", dict[str, int]()
    for name, cells in block.rows:
        name = name._replace(text=people.get(name.text, ""))
        key = name.text or key
        counts[key] = counts.get(key, 0) + 1
        rows[key, counts[key]] = name, cells
    return rows
