"""A ward's tables as records: rows whose cells are found by heading, in any order."""

from collections.abc import Callable, Sequence
from pathlib import PurePath

from nchange._errors import InputError
from nchange.files._instances.headings import MAX_SHIFTS_PATTERN, RULES, STAFF, Schema
from nchange.files._instances.notices import leave_out
from nchange.files._tables.dates import readings_of
from nchange.files._tables.numbers import is_number, read_whole_number
from nchange.files._tables.table import (
    MAX_TITLE_ROWS,
    NOTE_HEADINGS,
    TOTAL_HEADINGS,
    Cell,
    Row,
    Table,
    heading_key,
)
from nchange.roster._model.faults import quoted, suggestion


class Record:
    """A row under its headings."""

    def __init__(self, row: Row, columns: dict[str, int]) -> None:
        self.row = row
        self._columns = columns

    def __getitem__(self, field: str) -> Cell:
        """The field's cell, which is blank if its column is left out."""
        column = self._columns.get(field)
        return Cell(self.row, 0, "") if column is None else self.row.cell(column)

    def where(self, field: str) -> Cell | Row:
        """The field's cell, or the whole row if the field has no column."""
        return self[field] if field in self._columns else self.row

    @property
    def origin(self) -> str:
        """The row as a report cites it: `Rules, row 3`, or `rules.csv, line 3`."""
        table, number = self.row.table, self.row.number
        if table.from_text:
            return f"{PurePath(table.place).name}, line {number}"
        return f"{table.name}, row {number}"

    def numbers(self, *fields: str) -> dict[str, int]:
        """Those of the fields that are not blank."""
        return {f: read_whole_number(cell) for f in fields if (cell := self[f]).text}

    def weights(self, *fields: str, if_hard: str) -> dict[str, int]:
        """The same for weights. A word such as `hard` is refused with the way to say that."""
        for cell in (self[field] for field in fields):
            if cell.text and not is_number(cell.text):
                cell.fail(
                    f"expected a whole number as the penalty, not {quoted(cell.text)}; {if_hard}"
                )
        return self.numbers(*fields)


class Records(list[Record]):
    """The rows of a table.

    Attributes:
        shift_headings: Each names the shift that its column limits.
        remarks: By field, the headings of added columns that a basic ward might have as remarks.
        is_basic: Whether the table is whole without those, and has no other added column.
    """

    def __init__(self, table: Table | None, schema: Schema) -> None:
        self.table = table or Table("", schema.name)
        self.shift_headings: list[Cell] = []
        self.remarks: dict[str, Cell] = {}
        self.is_basic = table is None
        self._columns: dict[str, int] = {}
        self._recent_remarks: dict[str, Cell] = {}
        if table is None:
            return
        header = header_of(table, schema)
        start = table.rows.index(header)
        rows = [row for row in table.rows[start + 1 :] if not _is_filler(row, header)]
        self._find_columns(header, rows, schema)
        needed = {
            column for field, column in self._columns.items() if not self._may_be_remarks(field)
        }
        needed |= {cell.column for cell in self.shift_headings}
        needed -= {self._columns.get("notes")}
        _require_titles(table.rows[:start], needed)
        table.require_width(rows, 1 + max(needed))
        headed = set(header.filled())
        for row in rows:
            row.require_headings(headed)
        self.extend(Record(row, self._columns) for row in rows)
        if len(self) > 1 and heading_key(self[-1]["id"].text) in TOTAL_HEADINGS:
            rows[-1].fail("remove this row of totals")

    def drop_remarks(self) -> None:
        """From now on, those columns read as blank."""
        for field in self.remarks:
            del self._columns[field]

    def leave_out_remarks(
        self, field: str, read: Callable[[Cell], object], is_slip: Callable[[str], object]
    ) -> None:
        """Leave out a recent column with a text that is neither a value nor a slip from one."""
        if field not in self._recent_remarks:
            return
        for text, cell in {r[field].text: r[field] for r in self if r[field].text}.items():
            try:
                read(cell)
            except InputError as error:
                if not is_slip(text):
                    leave_out(self._recent_remarks.pop(field), f". To have it read, mend {error}")
                    del self._columns[field]
                    return

    def _may_be_remarks(self, field: str) -> bool:
        return field in self.remarks or field in self._recent_remarks

    def _find_columns(self, header: Row, rows: list[Row], schema: Schema) -> None:
        fields = _fields(schema)
        present = {fields[key] for key in map(heading_key, header.texts) if key in fields}
        if not present:
            header.fail(f"expected the headings {', '.join(schema.written.values())}")
        # With every heading present, no other is a misspelling. The staff's rules are numbers.
        given = present | schema.recent
        has_basics = schema is STAFF or schema.headings.keys() - schema.added <= given
        allows_others = has_basics or schema.written.keys() <= given
        for cell in map(header.cell, header.filled()):
            field = fields.get(key := heading_key(cell.text))
            if schema is STAFF and (match := MAX_SHIFTS_PATTERN.fullmatch(cell.text)):
                self.shift_headings.append(cell._replace(text=match[1].strip()))
            elif field and field not in self._columns:
                self._columns[field] = cell.column
                if field in schema.added and has_basics and not _may_hold_a_rule(cell, rows):
                    self.remarks[field] = cell
                if field in schema.recent and allows_others and not _may_hold_a_rule(cell, rows):
                    self._recent_remarks[field] = cell
            elif key in NOTE_HEADINGS:
                continue
            elif field and not self._may_be_remarks(field):
                cell.fail(f"a second column {quoted(cell.text)}")
            elif allows_others and not _may_hold_a_rule(cell, rows):
                leave_out(cell, _advice(cell, schema))
            else:
                cell.fail(f"unknown heading {quoted(cell.text)}{_advice(cell, schema)}")
        for choices in map(str.split, schema.required):
            if present.isdisjoint(choices):
                first, *others = (schema.headings[field] for field in choices)
                instead = f"; {' or '.join(others)} will also do" if others else ""
                header.fail(f"the column {first} is missing{instead}")
        self.is_basic = schema is not RULES and present & schema.added <= self.remarks.keys()


def header_of(table: Table, schema: Schema) -> Row:
    """The row near the top with the most of the table's headings."""
    fields = _fields(schema)
    return max(table.rows[:MAX_TITLE_ROWS], key=lambda row: _known(row, fields))


def _fields(schema: Schema) -> dict[str, str]:
    """By heading. Rules has the plural where the other tables have the singular; either will do."""
    fields = {heading_key(heading): field for field, heading in schema.headings.items()}
    return fields | {"shift": "shifts", "day": "days"} if schema is RULES else fields


def _advice(heading: Cell, schema: Schema) -> str:
    known = dict.fromkeys(
        [*schema.written.values(), *["Max X shifts"] * (schema is STAFF), "Notes"]
    )
    others = set(schema.headings.values()) - {heading.text}
    near = suggestion(heading.text, others)
    return (
        f"{near} The headings are {', '.join(known)}" if near else f"; expected {', '.join(known)}"
    )


def _known(row: Row, fields: dict[str, str]) -> int:
    return len(fields.keys() & map(heading_key, set(row.texts)))


def _may_hold_a_rule(heading: Cell, rows: Sequence[Row]) -> bool:
    values = {row.text(heading.column) for row in rows}
    is_limit = heading_key(heading.text).startswith(("max", "min"))
    return is_limit or any(is_number(text) or readings_of(text) for text in values)


def _require_titles(rows: Sequence[Row], used: set[int]) -> None:
    """Sorting a sheet can leave rows of data above its header."""
    for row in rows:
        if len(used.intersection(row.filled())) > 1 and not row.texts[0].startswith("#"):
            row.fail("this row is above the header; move it below, or keep a title to one cell")


def _is_filler(row: Row, header: Row) -> bool:
    """A repeat of the header, or a note on its own."""
    notes = (heading_key(header.text(column)) in NOTE_HEADINGS for column in row.filled())
    return row.texts == header.texts or all(notes)
