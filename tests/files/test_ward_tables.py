"""Groups, clock times, leave, cover and the Rules table."""

import datetime
import re
from datetime import time

import pytest
from ward_samples import cells_of, write_workbook
from ward_tables import TABLES, read_tables

from nchange import InputError
from nchange.files import read_instance
from nchange.roster import (
    OFF,
    WORK,
    Cover,
    Hours,
    OnlyWith,
    Person,
    Request,
    Shift,
    Shifts,
    ShiftSequence,
    TimeRange,
)

pytestmark = pytest.mark.filterwarnings("error::nchange.files._notice.FileNotice")

RULES = "Rule,Who,Shifts,Days,Per,Min,Max,Weight,With,Notes\n"
BASIC = {
    "shifts": "Shift,Minutes,Not followed by\nE,480,\n",
    "staff": "Name\nAnn\n",
    "days_off": "Name,Day\nAnn,2027-03-02\n",
    "cover": "Day,Shift,Required,Under weight,Over weight\nMonday,E,1,,\n",
}


@pytest.mark.parametrize(
    ("text", "minutes"),
    [
        ("7.5", 450),
        ('"7,5"', 450),
        ("7:30", 450),
        ("07:30:00", 450),
        ("7.33", 440),
        ("8 h", 480),
        ("", 600),
    ],
)
def test_hours(tmp_path, text, minutes):
    ward = read_tables(tmp_path, shifts=f"Shift,Start,End,Hours\nE,9:30 pm,7.30,{text}\n")
    assert ward.shifts == (Shift("E", minutes, start=time(21, 30), end=time(7, 30)),)


def test_a_spreadsheets_own_times_and_durations(tmp_path):
    sheets = {name: cells_of(TABLES[name]) for name in ("period", "cover")}
    sheets["Shifts"] = [["Shift", "Start", "End", "Hours"], ["E", time(16), time(0), time(7, 30)]]
    long = datetime.timedelta(hours=72)
    sheets["Staff"] = [["Name", "Min hours", "Max minutes", "FTE"], ["Ann", 37.5, long, 0.8]]
    ward = read_instance(write_workbook(tmp_path, sheets))
    assert ward.shifts == (Shift("E", 450, start=time(16), end=time(0)),)
    assert ward.staff == (Person("Ann", min_minutes=2250, max_minutes=4320, fte=0.8),)
    assert ward.staff[0].place == "Staff, row 2"


def test_groups_leave_and_requests(tmp_path):
    ward = read_tables(
        tmp_path,
        staff='Name,Skills,FTE\nAnn,"Senior; Cook",80%\n"Lee, Jo",cook,\nCy,,"0,5"\n',
        days_off='Name,Day,Hours\nCOOK,1-2 March,7:30\n"Cy, Lee, Jo",Sunday,\nCy,3 March,0\n',
        requests="Name,Day,Shift,Wish\nEveryone,5 March,,off\nAnn,6-7 March,not N,on\n",
    )
    assert ward.staff == (
        Person("Ann", groups={"Senior", "Cook"}, fte=0.8, leave={0: 450, 1: 450}),
        Person("Lee, Jo", groups={"Cook"}, leave={0: 450, 1: 450}, days_off={6, 13}),
        Person("Cy", fte=0.5, leave={2: 0}, days_off={6, 13}),
    )
    assert ward.off_requests == tuple(Request(name, 4, WORK) for name in ("Ann", "Lee, Jo", "Cy"))
    assert ward.on_requests == tuple(Request("Ann", day, {"E", "L", OFF}) for day in (5, 6))
    assert ward.on_requests[1].place == "requests.csv, line 3"
    assert ward.staff[2].day_places["leave", 2] == "days_off.csv, line 4"


def test_cover_that_differs_in_shift_who_or_role_all_holds(tmp_path):
    cover = (
        "Day,Shift,Who,Role,Required,Min,Max\n1 March,E,,,2,,\n1 March,E,senior,,,1,\n"
        '1 March,E,,cook,1,,1\n1 March,"L, E",,,3,,\n1 March,22:00-6:00,,,,,4\n'
    )
    assert set(read_tables(tmp_path, cover=cover).cover) == {
        Cover(0, "E", 2),
        Cover(0, "E", who="Senior", at_least=1),
        Cover(0, "E", 1, role="Cook", at_most=1),
        Cover(0, {"E", "L"}, 3),
        Cover(0, TimeRange(time(22), time(6)), at_most=4),
    }


def test_the_day_with_the_fewest_days_wins(tmp_path):
    cover = "Day,Shift,Required\n3-5 March,E,3\nEvery day,E,1\n4 March,E,0\nMon-Thu,E,2\n"
    assert (
        "".join(str(c.required) for c in read_tables(tmp_path, cover=cover).cover)
        == "22303112222111"
    )


def test_rules(tmp_path):
    rows = (
        'Hours,Cook,,,Any 2 weeks,37:30,"40,5",3,,contract\n'
        'shifts,,not off,"Weekends, 1 March",month,,2,,,\n'
        'sequence,Everyone,"N then any then E, off",Fri,,,0,,,\n'
        'only_with,"ben, Cy",,,,,,,Senior,\n'
    )
    rules = read_tables(tmp_path, rules=RULES + rows).rules
    assert rules == (
        Hours(who="Cook", per="any 2 weeks", at_least=37.5, at_most=40.5, weight=3),
        Shifts(shifts=WORK, days={0}, weekdays={5, 6}, per="month", at_most=2),
        ShiftSequence(steps=["N", {WORK, OFF}, {"E", OFF}], weekdays={4}, at_most=0),
        OnlyWith(who={"Ben", "Cy"}, with_="Senior"),
    )
    assert (rules[0].notes, rules[0].place) == ("contract", "rules.csv, line 2")


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("rest hour,,,,,11,,,,", "A: unknown rule 'rest hour'; is it 'rest hours'?"),
        ("Max hours,,,,,,40,,,", "A: unknown rule 'Max hours'; is it 'hours'?"),
        ("zzz,,,,,11,,,,", "A: unknown rule 'zzz'; the rules are shifts, hours"),
        (",,N,,,1,,,,", "A: the rule is missing"),
        ("shifts,Senoir,,,,,1,,,", "B: unknown person or group 'Senoir'; is it 'Senior'?"),
        ("shifts,,of,,,,1,,,", "C: unknown shift 'of'; is it 'off'?"),
        ('shifts,,"not work, off",,,,1,,,', "C: 'not work, off' leaves no shift"),
        ("sequence,,N then,,,,0,,,", "C: expected steps such as"),
        ("sequence,,,,,,0,,,", "C: expected steps such as"),
        ("in a row,,,Every day,,,5,,,", "D: 'in a row' cannot use Days"),
        ("in a row,,,,week,,5,,,", "E: 'in a row' cannot use Per"),
        ("shifts,,,,weak,,1,,,", "E: unknown Per 'weak'; is it 'week'?"),
        ("shifts,,,,,3,2,,,", "F: Min 3 is above Max 2"),
        ("shifts,,,,,,,,,", "F: 'shifts' needs a Min or a Max"),
        ("shifts,,,,,,2.5,,,", "G: expected a whole number"),
        ("hours,,,,,,lots,,,", "G: expected hours such as 7.5"),
        ("hours,,,,,,1.720,,,", "G: '1.720' may be thousands"),
        ("shifts,,,,,,2,-1,,", "H: a weight must be"),
        ("shifts,,,,,,2,,Everyone,", "I: 'shifts' cannot use With"),
    ],
)
def test_a_rule_that_makes_no_sense(tmp_path, row, message):
    with pytest.raises(InputError, match=re.escape(f"rules.csv, line 2, column {message}")):
        read_tables(tmp_path, rules=f"{RULES}{row}\n")


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"shifts": "Shift,Hours\nE,8\n", "rules": "Rule,Min\nrest hours,11\n"},
            "A: 'rest hours' needs",
        ),
        ({"shifts": "Shift,Start,End\nE,7:00,\n"}, "C: a shift needs both a Start and an End"),
        ({"shifts": "Shift,Start,End\nE,7:00,25:00\n"}, "C: expected a time of day"),
        ({"shifts": "Shift,Start,End\nE,0.25,14:00\n"}, "B: expected a time of day"),
        ({"shifts": "Shift,Hours\nE,480\n"}, "B: a shift's minutes must be"),
        ({"shifts": "Shift,Hours,Minutes\nE,8,450\n"}, "B: Hours and Minutes differ"),
        ({"days_off": "Name,Day\n,1 March\n"}, "A: the person is missing"),
        ({"days_off": "Name,Day,Hours\nAnn,Mon,8\nCook,1 March,4\n"}, "C: 'Ann' has other Hours"),
        ({"cover": "Day,Shift,Role,Min\nMon,E,Cok,1\n"}, "C: unknown group 'Cok'; is it 'Cook'?"),
        ({"cover": "Day,Shift,Min,Max\nMon,E,2,1\n"}, "C: Min 2 is above Max 1"),
        ({"cover": "Day,Shift,Min\nMon,9-25,1\n"}, "B: unknown shift '9-25'"),
        ({"cover": "Day,Shift,Min\nMon-Tue,E,1\nTue-Wed,E,2\n"}, "Neither is narrower"),
        (
            BASIC | {"cover": BASIC["cover"].replace("\nM", ",Who\nM").replace(",,", ",,,Anne")},
            "is it 'Ann'",
        ),
    ],
)
def test_a_table_that_makes_no_sense(tmp_path, tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_tables(tmp_path, **tables)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"shifts": "Shift,Minutes\nE,8\n"}, "8 is read as minutes.*head the column Hours"),
        ({"staff": "Name,Max minutes\nAnn,150\n"}, "150 is read as minutes.*column Max hours"),
        ({"staff": "Name,Max hours\nAnn,137.30\n"}, "137.30 hours is read as 137:18"),
        ({"cover": "Day,Shift,Required\n"}, "no cover is asked for"),
        ({"cover": "Day,Shift,Min,Under weight\nMon,E,1,5\n"}, "Min and Max are hard"),
        ({"cover": "Day,Shift,Min\n1-7 March,E,1\nMon,E,2\n"}, "line 2 gives way to .*line 3"),
    ],
)
def test_a_likely_slip_gets_a_notice(tmp_path, tables, message):
    with pytest.warns(UserWarning, match=message):
        read_tables(tmp_path, **tables)


def test_a_sheet_that_is_left_out_says_how_to_have_it_read(tmp_path):
    sheets = {name: cells_of(text) for name, text in (TABLES | BASIC).items()}
    sheets["Holidays"] = sheets.pop("days_off")
    with pytest.warns(UserWarning, match="To have it read, name it Days off") as notices:
        read_instance(write_workbook(tmp_path, sheets))
    assert [notice.message.left_out for notice in notices] == ["the sheet 'Holidays'"]


@pytest.mark.parametrize(
    "tables",
    [
        {"shifts": "Shift,Minutes,Not followed by,Start\nE,480,,07:00\n"},
        {"shifts": "Shift,Minutes,Not followed by,Hours\nE,480,,07:00-15:00\n"},
        {"shifts": "Shift,Minutes,Not followed by,Hours\nE,480,,7:30\n"},
        {"staff": "Name,FTE\nAnn,full time\n"},
        {"staff": f"Name,Skills\nAnn,{'very ' * 30}good\n"},
        {"days_off": "Name,Day,Hours\nAnn,2027-03-02,all day\n"},
        {"cover": "Day,Shift,Required,Under weight,Over weight,Role\nMonday,E,1,,,nurse\n"},
        {"cover": "Day,Shift,Required,Under weight,Over weight,Who\nMonday,E,1,,,whoever\n"},
        {"rules": 'Be kind.\n"Swap only with consent\n'},
        {"rules": "Who,What\nAnn,no nights\n"},
        {"rules": ""},
        {"roles": "Name,Role\nAnn,Lead\n"},
    ],
)
def test_remarks_under_an_added_heading_are_left_out_of_a_basic_ward(tmp_path, tables):
    expected = read_tables(tmp_path, **BASIC)
    with pytest.warns(UserWarning, match="is left out.*To have it read"):
        assert read_tables(tmp_path, **BASIC | tables) == expected


def test_a_wards_own_names_come_before_keywords(tmp_path):
    codes = ["Off", "work", "not work", "E, L", "08:00-12:00", "E/x", "E", "L"]
    ward = read_tables(
        tmp_path,
        shifts="Shift,Hours\n" + "".join(f'"{code}",8\n' for code in codes),
        staff="Name,Groups\nEveryone,x\nAnn,\nBen,Ann\n",
        days_off="Name,Day\neveryone,1 March\nAnn,2 March\n",
        fixed_shifts="Name,Day,Shift\nBen,3 March,E/x\n",
        cover="Day,Shift,Required\n" + "".join(f'1 March,"{code.lower()}",1\n' for code in codes),
    )
    assert [cover.shift for cover in ward.cover] == codes
    assert [person.days_off for person in ward.staff] == [{0}, {1}, set()]
    assert ward.staff[2].fixed_shifts == {2: "E/x"}


def test_the_encoding_can_be_named(tmp_path):
    read_tables(tmp_path)
    (tmp_path / "staff.csv").write_bytes("Name\nÞóra\n".encode("cp1252"))
    assert read_instance(tmp_path, encoding="cp1254").staff[0].id == "Şóra"
