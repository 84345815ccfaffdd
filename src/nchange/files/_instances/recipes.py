"""What planners often want, and the rows that say it. The manual lists these under "I want…"."""

from typing import NamedTuple

from nchange.files._instances.headings import (
    CALENDAR,
    COVER,
    DAYS_OFF,
    FIXED_SHIFTS,
    PERIOD,
    REQUESTS,
    RULES,
    STAFF,
    Schema,
)


class RecipeRow(NamedTuple):
    """A row's cells, by heading. A row of Period, Shifts or Staff amends one that is there."""

    schema: Schema
    cells: dict[str, str]


def _row(schema: Schema, **cells: str) -> RecipeRow:
    return RecipeRow(schema, cells)


RECIPES: dict[str, list[RecipeRow]] = {
    "64 to 80 hours each in the period": [_row(RULES, Rule="hours", Min="64", Max="80")],
    "at most 48 hours in any seven days": [_row(RULES, Rule="hours", Per="any 7 days", Max="48")],
    "three days a week for part-timers": [
        _row(RULES, Rule="shifts", Who="Part", Per="week", Min="3", Max="3")
    ],
    "seven shifts a fortnight": [_row(RULES, Rule="shifts", Per="fortnight", Min="7", Max="7")],
    "no nights for trainees": [_row(RULES, Rule="shifts", Who="Trainee", Shifts="N", Max="0")],
    "five clear days between nights": [
        _row(RULES, Rule="shifts", Shifts="N", Per="any 6 days", Max="1")
    ],
    "eleven hours of rest between shifts": [_row(RULES, Rule="rest hours", Min="11")],
    "24 hours of rest after a night, and 11 otherwise": [
        _row(RULES, Rule="rest hours", Shifts="N", Min="24"),
        _row(RULES, Rule="rest hours", Min="11"),
    ],
    "at most five working days running": [_row(RULES, Rule="in a row", Max="5")],
    "nights in blocks of two to four": [_row(RULES, Rule="in a row", Shifts="N", Min="2", Max="4")],
    "days off in pairs, where possible": [
        _row(RULES, Rule="in a row", Shifts="off", Min="2", Weight="5")
    ],
    "two days off after nights": [_row(RULES, Rule="days off after", Shifts="N", Min="2")],
    "no early after a night and one day off": [
        _row(RULES, Rule="sequence", Shifts="N then off then E", Max="0")
    ],
    "every other weekend free": [_row(RULES, Rule="weekends", Per="any 2 weeks", Max="1")],
    "whole weekends, where possible": [_row(RULES, Rule="split weekends", Max="0", Weight="10")],
    "one change of shift a week": [_row(RULES, Rule="changes", Per="week", Max="1")],
    "people to stay in one role": [_row(RULES, Rule="role changes", Max="0", Weight="2")],
    "nights shared out, give or take one": [_row(RULES, Rule="fair shifts", Shifts="N", Max="1")],
    "weekends shared out": [_row(RULES, Rule="fair weekends")],
    "hours shared out, to within a shift": [_row(RULES, Rule="fair hours", Max="8", Weight="1")],
    "public holidays shared out over the year": [
        _row(PERIOD, Holidays="DE-BY"),
        _row(RULES, Rule="fair shifts", Days="Holidays", Per="year", Weight="10"),
    ],
    "one person on call all week, and nobody two weeks running": [
        _row(RULES, Rule="people", Shifts="N", Per="week", Max="1"),
        _row(RULES, Rule="shifts", Shifts="N", Per="any 2 weeks", Max="7"),
    ],
    "two people never on the same shift": [_row(RULES, Rule="apart", Who="Ada, Ben")],
    "trainees only beside a senior": [_row(RULES, Rule="only with", Who="Trainee", With="Senior")],
    "a senior on every night": [_row(COVER, Day="Every day", Shift="N", Who="Senior", Min="1")],
    "exactly one person on each late": [_row(COVER, Day="Weekdays", Shift="L", Min="1", Max="1")],
    "somebody working as the cook": [
        _row(COVER, Day="Weekends", Shift="L", Role="Cook", Required="1")
    ],
    "two people in over lunch": [_row(COVER, Day="Mon-Fri", Shift="12:00-14:00", Required="2")],
    "nobody in on Sundays": [_row(COVER, Day="Sunday", Shift="work", Max="0")],
    "two people on public holidays in Bavaria": [
        _row(PERIOD, Holidays="DE-BY"),
        _row(COVER, Day="Holidays", Shift="work", Min="2", Max="2"),
    ],
    "a clinic on the first Monday of each month, except on holidays": [
        _row(PERIOD, Holidays="GB-ENG"),
        _row(COVER, Day="first Monday except Holidays", Shift="L", Required="1"),
    ],
    "more people in the school holidays": [
        _row(CALENDAR, Label="School holidays", Day="8-19 March"),
        _row(COVER, Day="School holidays", Shift="L", Required="2"),
    ],
    "a weekly minimum for someone who leaves on the 12th": [
        _row(STAFF, Name="Ben", Until="12 March"),
        _row(RULES, Rule="hours", Who="Ben", Per="week", Min="30"),
    ],
    "leave that counts as hours": [_row(DAYS_OFF, Name="Ada", Day="8-12 March", Hours="7.5")],
    "the same day off each week": [_row(DAYS_OFF, Name="Ben", Day="Thursday")],
    "no work before 14:00 on Tuesdays": [
        _row(DAYS_OFF, Name="Ada", Day="Tuesday", Shift="00:00-14:00")
    ],
    "a shift that is already agreed": [_row(FIXED_SHIFTS, Name="Ada", Day="3 March", Shift="L")],
    "weekends off, if it can be done": [
        _row(REQUESTS, Name="Ben", Day="Weekends", Wish="off", Weight="3")
    ],
    "a free evening, if it can be done": [
        _row(REQUESTS, Name="Ada", Day="Friday", Shift="18:00-23:00", Wish="off")
    ],
    "a rota in which everyone moves down a row each period": [_row(PERIOD, Repeats="rotating")],
    "the same roster for each person every period": [_row(PERIOD, Repeats="yes")],
    "the right times in each person's calendar when the clocks change": [
        _row(PERIOD, **{"Time zone": "Europe/London"})
    ],
}
"""The rows for each need. Names, groups, codes and dates are examples, for a planner to replace."""
