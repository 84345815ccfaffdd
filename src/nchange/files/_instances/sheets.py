"""Which sheet or file holds which of a ward's tables."""

import difflib
from collections.abc import Iterable, Sequence

from nchange._errors import InputError
from nchange.files._instances.headings import (
    HELP_SHEET,
    OPTIONAL_SCHEMAS,
    SCHEMAS,
    SHARED_NAMES,
    Schema,
)
from nchange.files._instances.notices import leave_out_table
from nchange.files._tables.table import MAX_TITLE_ROWS, Table, heading_key


def schema_named(name: str) -> Schema | None:
    """The table that a sheet or a file of this name holds."""
    return next((s for s in SCHEMAS if heading_key(s.name) == heading_key(name)), None)


def assign_tables(tables: Iterable[Table], source: str) -> dict[Schema, Table]:
    """The tables by their schemas. Only the optional ones may be absent."""
    found: dict[Schema, Table] = {}
    others = []
    for table in tables:
        schema = schema_named(table.name)
        if schema is None or (schema in SHARED_NAMES and not _fits(table, schema)):
            others.append(table)
        elif found.setdefault(schema, table) is not table:
            table.fail(f"a second {schema.name} table, beside {found[schema].place}")
    for schema in SCHEMAS:
        # A sheet called Roles or House rules may well be the planner's own.
        if schema not in found and schema not in SHARED_NAMES:
            _account_for_absence(schema, others, source)
    for table in others:
        if table.name != HELP_SHEET:
            leave_out_table(table, _why_left_out(table, found))
    return found


def _account_for_absence(schema: Schema, others: Sequence[Table], source: str) -> None:
    keys = {heading_key(table.name): table for table in others}
    for key in difflib.get_close_matches(heading_key(schema.name), keys, n=1, cutoff=0.75):
        keys[key].fail(f"if this is the {schema.name} table, name it so; if not, rename it")
    if schema not in OPTIONAL_SCHEMAS:
        raise InputError(
            f"{source}: found no {schema.name} table; `nchange template` writes an example ward"
        )


def _why_left_out(table: Table, found: dict[Schema, Table]) -> str:
    if named := schema_named(table.name):
        needed = " and ".join(named.headings[field] for field in named.required)
        return f"it has no {needed} heading. To have it read, put its rows under {needed}"
    cause = "it is not one of a ward's tables. To have it read,"
    fitting = [schema for schema in SCHEMAS if _fits(table, schema)]
    if not fitting:
        return f"{cause} move its rows to one of {', '.join(schema.name for schema in SCHEMAS)}"
    schema = max(fitting, key=lambda schema: len(schema.required))
    return f"{cause} {'move its rows to' if schema in found else 'name it'} {schema.name}"


def _fits(table: Table, schema: Schema) -> bool:
    """Whether a row near the top has the headings that the table needs."""
    needed = [{heading_key(schema.headings[f]) for f in each.split()} for each in schema.required]
    rows = (set(map(heading_key, row.texts)) for row in table.rows[:MAX_TITLE_ROWS])
    return any(all(keys & choices for choices in needed) for keys in rows)
