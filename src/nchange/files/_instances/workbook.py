"""A ward as a workbook: a sheet for each table, with drop-down lists, and a sheet of help."""

from nchange.files._instances import headings
from nchange.files._instances.guide import HELP, KEYWORDS
from nchange.files._instances.ward_writer import Rows, ward_tables
from nchange.roster._constraints import RULES
from nchange.roster._instance import Instance

_HELP_WIDTHS = (17, 14, 22, 12, 13, 6, 6, 8, 9, 62)


def render_ward_workbook(instance: Instance) -> bytes:
    """The file's bytes."""
    return render_tables(ward_tables(instance))


def render_tables(tables: dict[headings.Schema, Rows]) -> bytes:
    """The bytes of a workbook with these rows."""
    from nchange.files._tables.xlsx_writer import HEADING, TITLE, Book, Style, Styled

    book = Book()
    for schema, rows in tables.items():
        lists = {h: KEYWORDS[field] for field, h in schema.headings.items() if field in KEYWORDS}
        book.add_table(schema.name, rows, lists)
    sheet = book.add_sheet(headings.HELP_SHEET, _HELP_WIDTHS, freeze=None)
    topic_style, text_style = Style(bold=True, ruled=False), Style(ruled=False)
    book.append(sheet, [Styled("How to fill in a ward", TITLE)])
    for topic, lines in HELP.items():
        for number, line in enumerate(lines):
            topic_cell = Styled(None if number else topic, topic_style)
            book.append(sheet, [topic_cell, Styled(line, text_style)])
    book.append(sheet, [])
    book.append(sheet, [Styled("One example of each rule, to copy into Rules", TITLE)])
    columns = headings.RULES.written.values()
    book.append(sheet, [Styled(heading, HEADING) for heading in columns])
    for word, kind in RULES.items():
        cells = map({"Rule": word, **kind.example}.get, columns)
        book.append(sheet, [int(cell) if cell and cell.isdigit() else cell for cell in cells])
    return book.to_bytes()
