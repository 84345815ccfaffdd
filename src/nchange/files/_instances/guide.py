"""Help with filling in a ward: a few lines on each table, and the words that a column takes."""

from typing import get_args

from nchange.files._instances import headings
from nchange.files._instances.headings import EVERY_DAY, EVERYONE, Schema
from nchange.roster._constraints import RULES
from nchange.roster._constraints.per import EXAMPLES
from nchange.roster._instance import WEEKDAYS, Instance
from nchange.roster._model.day_words import MONTHLY
from nchange.roster._model.lists import OFF, WORK
from nchange.roster._model.ward import Repeats

_PARAGRAPHS = """\
To plan
nchange roster THIS_FILE.xlsx --out roster.xlsx

Period
How many days to plan, and the first date. With no date, days count from 0, a Monday.
Repeats: yes, and each person starts their row again; rotating, and everyone moves down a row.
Holidays: a country or region, as GB-ENG or DE-BY. Its public holidays get the label Holidays.
Time zone: as Europe/London. It places the times in the calendars (.ics) that you hand out.

Shifts
A code for each shift, and its clock times. Hours are those that count; if blank, End − Start.
Not followed by: the shifts that nobody may work on the day after it.

Staff
Groups: skills, team and contract, in words of your own. FTE: the part of a full post.
The other columns are hard limits for the whole period. To limit a shift X, add Max X shifts.
From, Until: the first and last day in post, for someone who joins or leaves.

Cover
Required is the number wanted. The weights are the penalty for each one too few or too many.
Min and Max are hard limits. Who: only these count. Role: only those who work as that count.
Shift may be a time range, as 08:00-12:00. Of rows that differ only in Day, the narrowest wins.

Rules
With no Weight, a rule must hold. A Weight is the penalty for each shift, day or hour it is out.
Per: blank for the whole period, or week, fortnight, 4 weeks, month, year, any 5 days and the like.

Days off
Days on which someone must not work. With Hours it is leave, and each day counts so many.
With a Shift, only those shifts are barred, or those that overlap a time range, as 00:00-14:00.

Fixed shifts
Shifts that are already agreed.

Requests
A wish to work a shift (on) or not to (off), with the penalty for each day that it is unmet.
To ask for a day off, leave Shift blank and wish off. Shift may be a time range, as 08:00-12:00.

Calendar
Labels of your own for days, as School holidays. A label may have many rows, and fits any Day cell.
Rows here, and in the three tables before, may lie outside the period, so one ward serves all year.

Who, Name
Names and groups with commas between them, or Everyone.

Day, Days
Dates, ranges (20-27 March), weekdays (Mon-Fri), Weekdays, Weekends or Every day, with commas.
Also labels, and first Monday to last Friday of each month. All that follows 'except' is taken out.

Shift, Shifts
Codes, off or work, with commas between them. 'not N' is all the rest. A blank is work.

Hours
7.5 or 7:30.

Notes
Any sheet may have a column headed Notes.
"""
HELP = {topic: lines for topic, *lines in map(str.splitlines, _PARAGRAPHS.split("\n\n"))}
"""The lines on each topic. Each table's name is a topic, and so is each kind of cell."""

KEYWORDS = {
    "word": list(RULES),
    "per": list(EXAMPLES),
    "wish": list(headings.WISHES),
    "repeats": list(get_args(Repeats)),
}
"""By field, the words that are the same in every ward."""


def choices(schema: Schema, field: str, ward: Instance | None = None) -> list[str]:
    """The words to offer in a column. Most columns also take lists of them, or other text."""
    codes = [shift.id for shift in ward.shifts] if ward else []
    names = [person.id for person in ward.staff] if ward else []
    groups = sorted(ward.groups) if ward else []
    labels = sorted(ward.labels) if ward else []
    match field:
        case "person" | "who" | "with_":
            return [EVERYONE, *groups, *names]
        case "role" | "groups" | "skills":
            return groups
        case "shift" | "shifts":
            return [*codes, str(WORK), str(OFF)]
        case "not_followed_by":
            return codes
        case "day" | "days" if schema.holds_days(field):
            return [EVERY_DAY, "Weekdays", "Weekends", *labels, *WEEKDAYS, *MONTHLY]
        case "label":
            return labels
    return KEYWORDS.get(field, [])
