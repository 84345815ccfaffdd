"""Rosters as people type them: two spellings of one thing, and columns that are no days."""

import datetime
from datetime import time

import pytest
from babel.dates import format_date
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import cells_of, write_text, write_workbook

from nchange import InputError
from nchange.files import read_roster
from nchange.files._roster_readers.sequences import read_sequences
from nchange.files._tables.languages import LATIN
from nchange.files._tables.names import unaccented
from nchange.roster import Instance, Person, Shift

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")

MONDAY = datetime.date(2027, 3, 1)
WEEK = "Mon,Tue,Wed,Thu,Fri,Sat,Sun"
TWO = {"Ann": 0, "Bob": 1}


@pytest.fixture
def saved(tmp_path):
    return lambda text: write_text(tmp_path, text.replace("|", "\n") + "\n")


@pytest.fixture
def count(nchange, saved):
    """The changes in a table with `|` between its lines, and all that was said of it."""

    def run(text):
        outcome = nchange(f"count {saved(text).name} --json")
        assert outcome.code == 0, outcome.err
        return outcome.json["changes"], outcome.err

    return run


def ward(*shifts, days=2, staff=("Ann", "Bob")):
    timed = [Shift(code, start=time(start), end=time(end)) for code, start, end in shifts]
    return Instance(
        days, timed or [Shift("E", 60), Shift("L", 60)], list(map(Person, staff)), start_date=MONDAY
    )


@pytest.mark.parametrize(
    "spellings",
    [
        "9-5,9am-5pm,09:00-17:00,9:00-5:00,9.00-17.00",
        "9 to 5,9a-5p,9 A.M. – 5 P.M.,9-5pm,9am-5,0900-1700,9h-17h,09:00 17:00",
        "09:00-05:00,09:00-17:00,9-5 (from home),9-5*",
        "2pm-10pm,14:00-22:00,2-10pm,2-10,2:00-10:00",
        "10pm-6am,22-6,10-6am,2200-0600",
        "noon-8,12-8,12pm-8pm,12:00-20:00",
        "4pm-midnight,16-24,4-12",
        "7:30-8,7.30am-8pm,7:30-8pm,0730-2000",
        "2pm,14:00,2:00",
        "9-1 / 5-9,09:00-13:00; 17:00-21:00,9am-1pm & 5pm-9pm",
        "12noon-8pm,12 noon - 8pm,12:00-20:00",
        "9 a 17,de 9 a 17,9 bis 17,09:00-17:00",
        "9-close,9am-close,9:00 - Close",
        "12-8,12-8 8h,12-8 (7.5h)",
        "Long day,long-day,Longday",
        "Früh,Fruh,FRÜH",
        "Till 9-5,Till 9am-5pm,till 09:00-17:00",
        "E,off (asked),E,OFF*",
    ],
)
def test_spellings_of_one_shift(count, spellings):
    days = ",".join(str(day + 1) for day in range(spellings.count(",") + 1))
    assert count(f"Name,{days}|Ann,{spellings}")[0] == {"Ann": 0}


@pytest.mark.parametrize(
    ("cells", "is_doubtful"),
    [
        ("7am-7pm,7pm-7am", False),
        ("08:00-08:00,08:00-20:00", False),
        ("14:00-08:00,14:00-20:00", False),
        ("E,E2", False),
        ("10-6,22:00-06:00", True),
        ("4:00-12:00,16:00-24:00", True),
        ("E,E*", True),
        ("N,N (ICU)", True),
        ("A/L,AL", True),
        ("Late,Lates", True),
        ("open-3pm,open-5pm", False),
    ],
)
def test_shifts_that_may_differ_are_kept_apart(count, cells, is_doubtful):
    changes, said = count(f"Name,Mon,Tue|Ann,{cells}")
    assert (changes, "different shifts" in said) == ({"Ann": 1}, is_doubtful)


def test_times_on_the_dial_against_a_ward(saved):
    three = ward(("D", 9, 17), ("L", 14, 22), ("N", 22, 6))
    found = read_roster(saved("Name,Mon,Tue|Ann,9-5,09:00-05:00|Bob,2-10pm,9:00-5:00"), three)
    assert found == {"Ann": ("D", "D"), "Bob": ("L", "D")}
    with pytest.warns(UserWarning, match="'10-6' is read as 22:00-06:00"):
        assert read_roster(saved("Name,Mon,Tue|Ann,10-6,|Bob,,"), three)["Ann"] == ("N", None)
    with pytest.raises(InputError, match="'7-7' could be 'D' or 'N'"):
        read_roster(saved("Name,Mon,Tue|Ann,7-7,|Bob,,"), ward(("D", 7, 19), ("N", 19, 7)))


NAMED_ONCE_AS = {
    "shifts": "Date,Early,Late|2027-03-01,Ann,Bob|2027-03-02,Bob,{}|2027-03-03,Ann,Bob",
    "shifts across": "Shift,Mon,Tue,Wed|Early,Ann,Bob,Ann|Late,Bob,{},Bob",
    "assignments": "Name,Date,Shift|Ann,1 Mar,Early|Bob,1 Mar,Late|{},2 Mar,Late|Bob,2 Mar,Early"
    "|Ann,3 Mar,Early|Bob,3 Mar,Late",
    "blocks": "Name,1 Mar,2 Mar|Ann,Early,Late|Bob,Late,Early|,,"
    "|Name,3 Mar,4 Mar|{},Early,|Bob,Late,",
}


@pytest.mark.parametrize("layout", NAMED_ONCE_AS)
@pytest.mark.parametrize(
    "name",
    [
        *("Ann (till 8)", "Ann*", "*Ann", "Ann?", "Ann (PT)", "Ann [1/2 day]", "Ann¹", "Ann."),
        *("Ann till 8", "Ann - in late", "Ann 9-5", "Ann\n(on call)", "Ánn", "Ann (A, B)"),
        *("Ann, till 8", "Ann/till noon", "Ann 1/2", "Ann TBC", "(Ann)", "Ann <late>"),
    ],
)
def test_a_name_with_a_remark(count, saved, layout, name):
    text = NAMED_ONCE_AS[layout].format(f'"{name}"')
    changes, said = count(text)
    assert changes == {"Ann": 2, "Bob": 2} and "is read as 'Ann'" in said
    shifts, days = (("Early", 7, 15), ("Late", 14, 22)), 4 if layout == "blocks" else 3
    assert read_roster(saved(text), ward(*shifts, days=days))["Ann"][:3] == (
        "Early",
        "Late",
        "Early",
    )


@pytest.mark.parametrize(
    ("cells", "people"),
    [
        ("Ann,Ann (PT)|2 Mar,Ann,Ann (PT)", {"Ann", "Ann (PT)"}),
        ("Lee (A),Bob|2 Mar,Bob,Lee (B)", {"Lee (A)", "Lee (B)", "Bob"}),
        ("Ann,Bob|2 Mar,Bob,Anne", {"Ann", "Anne", "Bob"}),
        ("Ann Lee,Bob|2 Mar,Bob,Ann", {"Ann", "Ann Lee", "Bob"}),
        ("Ann Lee,Bob|2 Mar,Bob,Lee Ann", {"Lee Ann", "Ann Lee", "Bob"}),
    ],
)
def test_names_that_may_be_two_people_are_kept_apart_with_a_notice(count, cells, people):
    changes, said = count(f"Date,Early,Late|1 Mar,{cells}")
    assert set(changes) == people and "are counted as different people" in said


def test_a_remark_beside_a_name_in_its_own_row(saved):
    text = "Name,Sat,Sun|Ann (PT),E,L|Bob*,L,L"
    assert read_roster(saved(text), ward(), previous=True) == {"Ann": ("E", "L"), "Bob": ("L", "L")}
    namesake = "Name,Sat,Sun|Ann (agency),E,L|Ann,L,L"
    assert read_roster(saved(namesake), ward(), previous=True) == {"Ann": ("L", "L")}
    with pytest.raises(InputError, match="expected a person"):
        read_roster(saved("Name,Mon,Tue|Lee (B),E,L"), ward(staff=["Lee (A)"]))


@pytest.mark.parametrize(
    "text",
    [
        "Name,Contact,Location,Jan,Feb,Mar|Ann,07700 900001,North,E,E,E"
        "|Bob,07700 900002,South,L,L,E",
        "Name,Base,Jan,Feb,Mar,Mentor|Ann,North,Weld,Weld,Weld,Jo|Bob,South,Cut,Cut,Weld,Al",
        "Name,Base,a,b,c,Reach|Ann,North,E,E,E,a@b.org|Bob,South,L,L,E,b@b.org",
        "Name,Joined,Age,a,b,c|Ann,2020-01-05,41,E,E,E|Bob,2019-06-01,29,L,L,E",
        "Name,Driver,Aider,a,b,c|Ann,yes,no,E,E,E|Bob,no,yes,L,L,E",
        "Name,Home,Base,a,b,c|Ann,Leeds,York,E,E,E|Bob,York,York,L,L,E",
        "Name,Cert 1,Cert 2,Cert 3,Jan,Feb,Mar|Ann,A,B,C,E,E,E|Bob,B,C,A,L,L,E",
        "Name,Cert 1,Cert 2,Cert 3,Cert 4,Day 1,Day 2,Day 3|Ann,A,B,C,D,E,E,E|Bob,B,C,D,A,L,L,E",
        "Name,Wk 1,,,Wk 2,,|,Mon,Wed,Fri,Mon,Wed,Fri|Ann,E,E,E,E,E,E|Bob,L,L,L,E,E,E",
        "Date,Location,Ann,Bob|1 Mar,North,E,L|2 Mar,South,E,E",
        "Name,a,b,Team,c|Ann,E,E,A,E|Bob,L,L,B,E",
        "Name,Phone 1,Phone 2,Mon,Tue,Wed|Ann,07700 900001,0770 2,E,E,E"
        "|Bob,07700 9002,0770 3,L,L,E",
        "Name,Lang 1,Lang 2,Lang 3,Mon,Tue|Ann,Urdu,Thai,Lao,E,E|Bob,Thai,Lao,Urdu,L,E",
        "Name,Skill 1,Skill 2,1,2,3|Ann,ICU,ER,E,E,E|Bob,ER,,L,L,E",
        "Name,Day 1,Day 2,Day 3,Week 1,Day 4|Ann,E,E,E,24,E|Bob,L,L,L,24,E",
        "Name,Base,Car,Keys,Mentor,Mon,Tue,Wed|Ann,North,yes,no,Jo,E,E,E|Bob,South,no,no,Al,L,L,E",
        "Name,Phone,Email,Team,Grade,1,2,3|Ann,123,a@b,A,B,E,E,E|Bob,456,b@b,B,B,L,L,E",
        "Name,Sat,Sun,Total,,Name,Mon,Tue|Ann,E,E,16,,Ann,E,E|Bob,L,L,16,,Bob,L,E",
        "Name,Sat,Sun,Worked,Mon|Ann,E,E,16,E|Bob,L,L,16,E",
        "Name,1 Mar,2 Mar,3 Mar,M,T,N|Ann,M,M,M,3,0,0|Bob,T,T,M,1,2,0",
        "Name,Mon,Tue,Wed,Sat,Sun|Ann,E,E,E,,|Bob,L,L,L,L,E",
        "Machine,Job 1,Job 2,Job 3|Ann,red,red,red|Bob,red,red,blue",
        "Nombre,Teléfono,Correo,Zona,Lun,Mar,Mie,Horas|Ann,1,a@b,Sur,M,M,M,24|Bob,2,b@b,Sur,M,M,T,24",
        "Nome,2ª,3ª,4ª,5ª,6ª,Sáb|Ann,M,M,M,M,M,M|Bob,M,M,M,M,M,T",
        "Imię,Pn,Wt,Sr,Cz,Pt,Sb,Nd|Ann,D,D,D,D,D,D,D|Bob,D,D,D,D,D,D,N",
        "Name,Mon,Tues,Weds,Thurs|Ann,E,E,E,E|Bob,L,L,E,E",
        "Week,Day,Ann,Bob|Week 1,Sat,E,L|,Sun,E,L|Week 2,Mon,E,E|,Tue,E,E",
        "Name,Mon,Tue|Ann,E,E|Hours,8,7|Bob,L,E|Hours,8,8",
        "Date,Ann,Hours,Bob,Hours|1 Mar,E,8,L,8|2 Mar,E,8,E,7",
    ],
)
def test_columns_that_are_no_days(count, text):
    assert count(text)[0] == TWO


def test_a_column_in_doubt_is_pointed_out(count, saved):
    assert (
        "'Base' is read as a day"
        in count("Name,Base,a,b|Ann,North,Weld,Weld|Bob,South,Cut,Weld")[1]
    )
    with pytest.raises(InputError, match="'Satrday' may be a day that is misspelt"):
        read_sequences(saved("Name,Thursday,Friday,Satrday|Ann,E,E,L"))


@pytest.mark.parametrize("language", [*LATIN, "el", "ru"])
def test_weekdays_in_capitals_or_without_accents(saved, language):
    dates = [MONDAY + datetime.timedelta(day) for day in range(7)]
    for pattern in "EEEE", "EEE":
        names = ",".join(format_date(date, pattern, language) for date in dates)
        capitals = (names.replace("i", "İ") if language == "tr" else names).upper()
        for header in capitals, unaccented(names):
            found = read_sequences(saved(f"Name,{header},Worked|Ann,E,E,E,E,E,L,N,7"))
            assert found == {"Ann": tuple("eeeeeln")} and found.grid.calendars, header


FORTNIGHT = "Ann,E,E,E,E,E,,,E,E,E,E,E,,|Bob,L,L,L,,,L,L,E,E,,,E,E,E"


@pytest.mark.parametrize(
    "header",
    [
        f",Week 1,,,,,,,Week 2,,,,,,|Name,{WEEK},{WEEK}",
        f"Name,Wk 9,,,,,,,Wk 10,,,,,,|,{WEEK},{WEEK}",
        f"Week,1,,,,,,,2,,,,,,|Name,{WEEK},{WEEK}",
        f"Week,1,1,1,1,1,1,1,2,2,2,2,2,2,2|Name,{WEEK},{WEEK}",
        f"Name,{WEEK},{WEEK}|,Week 1,,,,,,,Week 2,,,,,,",
        f",01/03/2027,,,,,,,08/03/2027,,,,,,|Name,{WEEK},{WEEK}",
        f",w/c 1 March,,,,,,,w/c 8 March,,,,,,|Name,{WEEK},{WEEK}",
        f",Week 1,,,,,,,Week 2,,,,,,|Ward three{',' * 14}|Name,{WEEK},{WEEK}",
        ",Week 1,,,,,,,Week 2,,,,,,|Name,M,T,W,T,F,S,S,M,T,W,T,F,S,S",
        f",March 2027{',' * 13}|,Woche 9,,,,,,,Woche 10,,,,,,|,{WEEK},{WEEK}"
        "|Name,1,2,3,4,5,6,7,8,9,10,11,12,13,14",
    ],
)
def test_a_band_of_weeks_or_months(count, saved, tmp_path, header):
    text = f"{header}|{FORTNIGHT}"
    assert count(text)[0] == TWO
    merged = ["B1:H1", "I1:O1"] if header.startswith(",W") else []
    book = write_workbook(tmp_path, {"S": cells_of(text.replace("|", "\n"))}, merged)
    assert read_roster(book, ward(days=14)) == read_roster(saved(text), ward(days=14))


def test_the_dates_of_a_band_must_be_the_wards(saved):
    text = f",2027-03-08,,,,,,,2027-03-15,,,,,,|Name,{WEEK},{WEEK}|{FORTNIGHT}"
    with pytest.raises(InputError, match="'2027-03-08', but this day must be Mon 2027-03-01"):
        read_roster(saved(text), ward(days=14))


@pytest.mark.parametrize(
    "text",
    [
        ",Mon,,,Tue,,|Name,Start,End,Hours,Start,End,Hours|Ann,9:00,17:00,8,9:00,5:00,8"
        "|Bob,9:00,17:00,8,12:00,20:00,8",
        ",Mon,,,,Tue,,,,|Name,In,Break,Out,Total,In,Break,Out,Total,Week total"
        "|Ann,9,0:30,5,7:30,9,1:00,17,7:00,14:30|Bob,9,0:30,5,7:30,12,,8,8:00,15:30",
        ",1 Mar,,,2 Mar,,|,Mon,,,Tue,,|Name,From,To,Paid,From,To,Paid"
        "|Ann,9am,5pm,8,9am,5pm,7.5|Bob,9am,5pm,8,noon,8pm,8",
        ",Mon,,,Tue,,|Name,Start,End,Worked,Start,End,Worked|Ann,9:00,17:00,8:00,9:00,17:00,7.5h"
        "|Bob,9:00,17:00,8:00,12:00,20:00,8h",
        ",,Mon,,,Tue,,|Name,Role,Start,End,Hours,Start,End,Hours|Ann,Cook,9,17,8,9,17,8"
        "|Bob,Waiter,9,17,8,12,20,8",
        ",Mon,,Tue,|Name,Shift,Hrs,Shift,Hrs|Ann,E,8,E,7|Bob,E,8,L,8",
        ",Mon,,,Tue,,|Name,Shift,Start,End,Shift,Start,End|Ann,E,9:00,17:00,E,9:00,16:00"
        "|Bob,E,9:00,17:00,L,12:00,20:00",
        "Name,Mon,,Tue,|Ann,9:00,17:00,9:00,17:00|Bob,9:00,17:00,12:00,20:00",
        ",Mon,,,Tue,,|Name,In,Out,Lunch,In,Out,Lunch|Ann,9,5,0:30,9,5,1:00|Bob,9,5,0:30,12,20,"
        "|Total,,,1,,,1",
        "Name,Mon,Hours,Tue,Hours|Ann,E,8,E,7|Bob,E,8,L,8",
        "Name,Mon,Mon hrs,Tue,Tue hrs|Ann,E,8,E,7|Bob,E,8,L,8",
        "Name,Mon Shift,Mon Hrs,Tue Shift,Tue Hrs|Ann,E,8,E,7|Bob,E,8,L,8",
        "Name,Mon Start Time,Mon End Time,Mon Hours,Tue Start Time,Tue End Time,Tue Hours"
        "|Ann,9:00,17:00,8,9:00,17:00,8|Bob,9:00,17:00,8,12:00,20:00,8",
        ",Mon,,,Tue,|Name,In,Out,,In,Out|Ann,9:00,17:00,,9:00,17:00|Bob,9:00,17:00,,12:00,20:00",
        "Name,Date,Start,End,Break,Hours|Ann,1 Mar,9:00,5:00,30,7.5|Ann,2 Mar,09:00,17:00,60,7"
        "|Bob,1 Mar,9:00,17:00,0,8|Bob,2 Mar,12:00,8:00,0,8",
        ",Ann,,,Bob,,|Date,Start,End,Hours,Start,End,Hours|1 Mar,9:00,17:00,8,9:00,17:00,8"
        "|2 Mar,9:00,17:00,8,12:00,20:00,8",
    ],
)
def test_hours_breaks_and_totals_beside_each_day(count, saved, text):
    assert count(text)[0] == TWO
    expected = {"Ann": ("E", "E"), "Bob": ("E", "L")}
    assert read_roster(saved(text), ward(("E", 9, 17), ("L", 12, 20))) == expected


def test_a_split_shift_in_four_columns(count):
    header = ",Mon,,,,Tue,,,|Name,In,Out,In,Out,In,Out,In,Out"
    assert count(f"{header}|Ann,9,13,17,21,9,1,5,9|Bob,9,13,17,21,9,13,,")[0] == TWO
    header = ",Mon,,,,Tue,,,|Name,In,Out,In2,Out2,In,Out,In2,Out2"
    rows = "Ann,9:00,13:00,,,9:00,13:00,,|Bob,9:00,13:00,14:00,18:00,9:00,13:00,17:00,21:00"
    assert count(f"{header}|{rows}")[0] == TWO


def test_a_duty_may_be_named_like_a_detail(count):
    text = "Date,Early,Late,Night,Phone,Lunch|1 Mar,Ann,Bob,Cy,Di,Ed|2 Mar,Ann,Di,Cy,Ed,Bob"
    assert count(text)[0] == {"Ann": 0, "Bob": 1, "Cy": 0, "Di": 1, "Ed": 1}


def test_what_is_left_out_beside_a_day_is_said(count, saved):
    assert (
        "column C: this column" in count(",Mon,,Tue,|Name,Task,Room,Task,Room|Ann,E,Up,E,Down")[1]
    )
    header = ",Mon,,Tue,,Wdnesday,|Name,In,Out,In,Out,In,Out"
    assert "column F is left out" in count(f"{header}|Ann,9,5,9,5,12,8")[1]
    with pytest.raises(InputError, match="each day has 2 columns"):
        read_sequences(saved(",Mon,,Tue,|Name,Day shift,Night,Day shift,Night|Ann,D,,,N"))
    with pytest.raises(InputError, match="move the names"):
        read_sequences(saved("Mon,Tue,Wed,Name|E,E,L,Ann"), layout="people")
