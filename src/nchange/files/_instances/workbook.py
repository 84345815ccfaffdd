"""A ward as a workbook: a sheet for each table, with drop-down lists, and a sheet of help."""

from nchange.files._instances import headings
from nchange.files._instances.ward_writer import ward_tables
from nchange.roster._constraints import RULES
from nchange.roster._constraints.per import EXAMPLES
from nchange.roster._instance import Instance

_CHOICES = {"Rule": list(RULES), "Per": list(EXAMPLES), "Wish": list(headings.WISHES)}
# Each paragraph is a topic, and its lines.
_HELP = """\
To plan
nchange roster THIS_FILE.xlsx --out roster.xlsx

Period
How many days to plan, and the first date. With no date, days count from 0, a Monday.

Shifts
A code for each shift, and its clock times. Hours are those that count; if blank, End − Start.
Not followed by: the shifts that nobody may work on the day after it.

Staff
Groups: skills, team and contract, in words of your own. FTE: the part of a full post.
The other columns are hard limits for the whole period. To limit a shift X, add Max X shifts.

Cover
Required is the number wanted. The weights are the penalty for each one too few or too many.
Min and Max are hard limits. Who: only these count. Role: only those who work as that count.
Shift may be a time range, as 08:00-12:00. Of rows that differ only in Day, the narrowest wins.

Rules
With no Weight, a rule must hold. A Weight is the penalty for each shift, day or hour it is out.
Per: blank for the whole period, or week, month, any 5 days, any 2 weeks and the like.

Days off
Days on which someone must not work. With Hours it is leave, and each day counts so many.

Fixed shifts
Shifts that are already agreed.

Requests
A wish to work a shift (on) or not to (off), with the penalty for each day that it is unmet.
To ask for a day off, leave Shift blank and wish off.

Who, Name
Names and groups with commas between them, or Everyone.

Day, Days
Dates, ranges (20-27 March), weekdays (Mon-Fri), Weekdays, Weekends or Every day, with commas.

Shift, Shifts
Codes, off or work, with commas between them. 'not N' is all the rest. A blank is work.

Hours
7.5 or 7:30.

Notes
Any sheet may have a column headed Notes.
"""
_HELP_WIDTHS = (17, 14, 22, 12, 13, 6, 6, 8, 9, 62)


def render_ward_workbook(instance: Instance) -> bytes:
    """The file's bytes."""
    from nchange.files._tables.xlsx_writer import HEADING, TITLE, Book, Style, Styled

    tables, book = ward_tables(instance), Book()
    for schema, rows in tables.items():
        book.add_table(schema.name, rows, _CHOICES)
    sheet = book.add_sheet(headings.HELP_SHEET, _HELP_WIDTHS, freeze=None)
    topic_style, text_style = Style(bold=True, ruled=False), Style(ruled=False)
    book.append(sheet, [Styled("How to fill in a ward", TITLE)])
    for topic, *lines in map(str.splitlines, _HELP.split("\n\n")):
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
