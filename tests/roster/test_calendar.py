"""Worked cases of the calendar and of rosters that repeat, and what is refused in them."""

import datetime
import re
from dataclasses import replace
from datetime import time

import pytest

from nchange import InputError, Stretch
from nchange.roster import (
    Apart,
    Cover,
    FairShifts,
    InARow,
    Instance,
    OnlyWith,
    People,
    Person,
    Shift,
    Shifts,
    TimeRange,
    Unavailable,
    check,
    plan,
    roll_out,
)
from nchange.roster._compile import Terms, compile_ward

SHIFTS = Shift("E", start=time(7), end=time(15)), Shift("N", start=time(22), end=time(7))
A, B = Person("A", groups="Senior"), Person("B")
WARD = Instance(7, SHIFTS, [A, B], start_date=datetime.date(2027, 3, 1))
NIGHTS = [Cover(day, "N", at_least=1) for day in range(7)]
ON_CALL = People(shifts="N", per="week", at_most=1)


def rows(**texts):
    return {name: [None if c == "-" else c for c in text] for name, text in texts.items()}


@pytest.mark.parametrize(
    ("word", "dates"),
    [
        ("first Monday", ["03-01", "04-05"]),
        ("second Monday", ["03-08", "04-12"]),
        ("third Sunday", ["03-21", "04-18"]),
        ("fourth Wednesday", ["03-24", "04-28"]),
        ("last Wednesday", ["03-31", "04-28"]),
        ("Holidays", ["03-02", "03-26", "03-29"]),
    ],
)
def test_the_days_that_a_word_names(word, dates):
    ward = replace(WARD, days=61, holidays="DE-BY", calendar={"Holidays": [1]})
    days = sorted(day for day in ward.days_named(word) if day >= 0)
    assert [f"{ward.date(day):%m-%d}" for day in days] == dates


@pytest.mark.parametrize(
    ("repeats", "changes"), [("no", [0, 0]), ("yes", [0, 0]), ("rotating", [1, 1])]
)
def test_changes_across_the_join(repeats, changes):
    report = check(replace(WARD, repeats=repeats), rows(A="EE-----", B="---NN--"))
    assert list(report.changes.values()) == changes


def test_a_run_goes_on_into_the_next_row():
    ward = replace(WARD, repeats="rotating", rules=[InARow(at_least=3, at_most=99)])
    assert check(ward, rows(A="E-----E", B="EE---EE")).valid
    assert not check(replace(ward, repeats="yes"), rows(A="E-----E", B="EE---EE")).valid
    (breach,) = check(ward, rows(A="EEEEEEE", B="EEEEEEE")).broken
    assert breach.message == "A works a run that never ends; the limit is 99"


def test_the_years_nights_are_evened_out():
    ward = replace(
        WARD,
        days=4,
        staff=list(map(Person, "ABCD")),
        cover=[Cover(day, "N", at_least=1, at_most=1) for day in range(4)],
        rules=[FairShifts(shifts="N", per="year", weight=1)],
    )
    previous = rows(A="NNN-----", B="---NNN--", C="------N-", D="-------N")
    roster = plan(ward, previous=previous, threads=1).roster
    assert [row.count("N") for row in roster.values()] == [0, 0, 2, 2]


def test_a_conflict_names_the_new_rows():
    mornings = Unavailable(1, TimeRange(time(0), time(14)))
    staff = [replace(A, last_day=3), replace(B, unavailable=[mornings])]
    (conflict,) = plan(replace(WARD, staff=staff, cover=NIGHTS, rules=[ON_CALL])).conflicts
    assert {cause.text for cause in conflict.causes} == {
        "people: Shifts N; Per week; Max 1",
        "Cover of N: Min 1",
        "A: Until Thu 2027-03-04",
        "B: Day off: 00:00-14:00 on Tue 2027-03-02",
    }


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"repeats": "rotation"}, "is it 'rotating'?"),
        ({"repeats": True}, "write 'no', 'yes' or 'rotating'"),
        ({"holidays": "DE-BAY"}, "is it 'DE-BY'?"),
        ({"holidays": "England"}, "is it 'GB-ENG'?"),
        ({"holidays": "DE", "start_date": None}, "need the period's First day"),
        ({"holidays": "DE", "start_date": datetime.date(2190, 1, 1)}, "are known only from"),
        ({"time_zone": "London"}, "is it 'Europe/London'?"),
        ({"time_zone": "America/New York"}, "is it 'America/New_York'?"),
        ({"time_zone": "BST"}, "write one such as"),
        ({"time_zone": "GMT+1"}, "write one such as"),
        ({"calendar": {str(n): [0] for n in range(201)}}, "more labels than the limit of 200"),
        ({"calendar": {"Audit": [10**6]}}, "calendar['Audit']: a day must be"),
        (
            {"calendar": {"Audit": [0]}, "rules": [Apart(except_days="Audt")]},
            "except_days: unknown label 'Audt'; is it 'Audit'?",
        ),
        ({"rules": [Apart(days="Holidays")]}, "needs a country or region"),
        ({"rules": [Apart(days="last Friday")], "start_date": None}, "needs the period's First"),
        ({"rules": [FairShifts(per="year")]}, "needs a Weight"),
        ({"rules": [FairShifts(per="month", weight=1)]}, "cannot use Per 'month'"),
        ({"staff": [Person("A", first_day=5, last_day=2)]}, "is before From"),
        ({"staff": [Person("A", first_day=10**6)]}, "first_day: a day must be"),
        ({"repeats": "yes", "days": 8}, "must be whole weeks"),
        ({"repeats": "yes", "rules": [Shifts(per="month", at_most=3)]}, "has no Per 'month'"),
        ({"repeats": "yes", "staff": [Person("A", last_day=3)]}, "in post for the whole period"),
        ({"repeats": "yes", "staff": [Person("A", rules=[Stretch({"E": (1, 2)})])]}, "no ends"),
    ],
)
def test_what_makes_no_sense_is_refused(fields, message):
    with pytest.raises(InputError, match=re.escape(message)):
        replace(WARD, **fields)


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({"rules": [Shifts(who="Senior", at_most=3)]}, "Who cannot leave out 'B'"),
        ({"rules": [OnlyWith(with_="Senior")]}, "With cannot leave out 'B'"),
        ({"cover": [Cover(0, "E", 1, who="Senior")]}, "Who cannot leave out 'B'"),
        ({"cover": [Cover(0, "E", 1, role="Senior")]}, "'B' needs 'Senior' among their Groups"),
        ({"staff": [A, replace(B, max_shifts={"N": 1})]}, "the limits of 'B' and 'A' must be"),
        ({"staff": [A, replace(B, fte=0.5)], "rules": [FairShifts()]}, "'fair shifts' cannot"),
    ],
)
def test_what_cannot_hold_in_a_rotation_is_refused_with_the_reason(fields, message):
    ward = replace(WARD, repeats="yes", **fields)
    with pytest.raises(InputError, match=f"everyone works every row, so {message}"):
        replace(ward, repeats="rotating")


def test_a_roster_that_repeats_has_no_days_before_it():
    ward, roster = replace(WARD, repeats="yes"), rows(A="E------", B="-------")
    with pytest.raises(InputError, match="it has no previous one"):
        check(ward, roster, previous=roster)
    with pytest.raises(InputError, match="no earlier days can be kept"):
        check(ward, roster, from_day=1)


@pytest.mark.parametrize(
    ("repeats", "until", "message"),
    [
        ("no", datetime.date(2027, 4, 1), "Repeats must be 'yes' or 'rotating'"),
        ("yes", datetime.date(2027, 2, 28), "it starts later"),
        ("yes", datetime.date(2032, 8, 21), "the limit is 2,000 days, which is to 2032-08-20"),
        ("yes", "2027-04-01", "until must be a date"),
    ],
)
def test_what_cannot_be_rolled_out(repeats, until, message):
    with pytest.raises(InputError, match=message):
        roll_out(replace(WARD, repeats=repeats), rows(A="E------", B="-------"), until)


def test_people_rules_on_different_people_do_not_multiply():
    staff = [Person(str(number)) for number in range(30)]
    own = [replace(ON_CALL, who=person.id, at_least=1) for person in staff]
    assert len(compile_ward(replace(WARD, staff=staff, rules=own), Terms()).values) == 3 * 2
    daily = [replace(ON_CALL, weekdays={day}) for day in range(7)]
    with pytest.raises(InputError, match="too large to plan with 'people: "):
        compile_ward(replace(WARD, rules=daily), Terms())
