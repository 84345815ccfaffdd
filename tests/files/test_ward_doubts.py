"""A value that is legal but plainly not meant gets a notice, and a sound one gets none."""

import re
import warnings
from pathlib import Path

import pytest
from ward_tables import read_tables

from nchange import InputError
from nchange.files import read_instance
from nchange.roster import check

ROOT = Path(__file__).parents[2]
TIMES = "Shift,Start,End,Hours\nE,"
RULE = "Rule,Who,Shifts,Per,Min,Max,Weight\n"
COVER = "Day,Shift,Who,Required,Min,Max,Under weight,Over weight\nMon,"
LEAVE = "Name,Day,Hours\nAnn,"
WISH = "Name,Day,Shift,Wish,Weight\nAnn,3 March,"
SENIORS = {"rules": RULE + "shifts,Senior,,,,5,\n"}
PART_TIME = {"rules": RULE + "shifts,Part time,,,,5,\n"}
FAIR = {"rules": "Rule\nfair shifts\n"}


def notices(folder, tables):
    with warnings.catch_warnings(record=True, action="always") as caught:
        read_tables(folder, **{name: text.rstrip("\n") + "\n" for name, text in tables.items()})
    assert all(each.message.where is not None for each in caught)
    return [str(each.message) for each in caught]


def groups(*cells):
    return {"staff": "Name,Groups\n" + "".join(f"P{n},{c}\n" for n, c in enumerate(cells))}


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"period": "Days,First day\n14,1972-03-01"}, "B: the period starts in 1972"),
        (
            {"period": "Days,First day,Repeats\n14,2027-03-01,yes"}
            | {"days_off": "Name,Day\nAnn,first Monday"},
            "'first Monday' is read for the first period alone",
        ),
        ({"shifts": TIMES + "7:00,3:00,"}, "C: 07:00-03:00 is 20 hours; is the End 15:00"),
        ({"shifts": TIMES + "07:00,03:00,"}, "is the End 15:00"),
        ({"shifts": TIMES + "7,3,7.5"}, "is the End 15:00"),
        ({"shifts": TIMES + "09:00,01:00,4"}, "is the End 13:00"),
        ({"shifts": TIMES + "9:00,1:00,"}, "is the End 13:00"),
        ({"shifts": TIMES + "11:00,7:00,"}, "or the Start 23:00"),
        ({"shifts": TIMES + "8:00,8:00,"}, "is the End 20:00"),
        ({"shifts": TIMES + "7:00,7:30,"}, "is the End 19:30"),
        ({"shifts": TIMES + "15:00,11:00,"}, "is the End 23:00"),
        ({"shifts": TIMES + "4pm,12pm,"}, "is the End 00:00"),
        ({"shifts": TIMES + "3:00,11:00,"}, "is it 15:00-23:00"),
        ({"shifts": TIMES + "15:00,07:00,7.5"}, "are Start and End swapped"),
        ({"shifts": TIMES + "07:00,15:00,12"}, "D: 07:00-15:00 is 8 hours, but counts 12 hours"),
        ({"shifts": TIMES + "07:00,15:00,0.5"}, "but counts 0.5 hours; is it 8?"),
        ({"shifts": TIMES + "07:00,15:00,0"}, "leave Hours blank"),
        ({"shifts": "Shift,Hours\nE,37.5"}, "is it a week's, and so 7.5?"),
        ({"shifts": "Shift,Hours\nE,75"}, "has it lost its point, and so 7.5?"),
        ({"shifts": "Shift,Hours\nE,20"}, "'E' counts 20 hours"),
        ({"shifts": "Shift,Hours\nE,0.35"}, "is it a part of a day, and so 8:24?"),
        ({"shifts": "Shift,Hours\nE,8\nOFF,0"}, "counts as a day worked"),
        ({"shifts": "Shift,Hours\nE,8\nN-1,8\nN1,8"}, "are read as two shifts"),
        ({"shifts": "Shift,Hours\nE,8\n9-5,8\n09:00-17:00,8"}, "are read as two shifts"),
        ({"staff": "Name\nAnn\nAnn (bank)"}, "line 3, column A: 'Ann' and 'Ann (bank)' are read"),
        ({"staff": "Name\nZoë\nZOE"}, "two people"),
        ({"staff": 'Name\nJo Lee\n"Lee, Jo"'}, "two people"),
        ({"staff": "Name\nMary-Ann\nMary Ann"}, "two people"),
        (
            groups("Senior", "Seniors") | SENIORS,
            "line 3, column B: 'Seniors' is a group of its own",
        ),
        (groups("Cook", "Cooks") | {"days_off": "Name,Day\nCook,Mon"}, "is it 'Cook'?"),
        (groups("Senior*", "Senior") | SENIORS, "is it 'Senior'?"),
        (groups("Senior", "Senior (acting)") | SENIORS, "is it 'Senior'?"),
        (groups("Senior", "Senoir") | SENIORS, "is it 'Senior'?"),
        (groups("Part time", "Part-timer") | PART_TIME, "is it 'Part time'?"),
        (groups("Part time", "Part/time") | PART_TIME, "is it 'Part time'?"),
        (groups("Part time", "P/T") | PART_TIME, "is it 'Part time'?"),
        (groups("Senior", "Senior/Cook") | SENIORS, "is it 'Senior, Cook'?"),
        (groups("Senior", "Cook", "Senior Cook") | SENIORS, "is it 'Senior, Cook'?"),
        (groups("Bébé care", "bebe_care"), "is read as the group 'Bébé care'"),
        ({"calendar": "Label,Day\nFair,1 March\nFairs,2 March"}, "are read as two labels"),
        ({"staff": "Name,FTE\nAnn,80\nBen,"}, "is it 80%?"),
        ({"staff": "Name,FTE\nAnn,8\nBen,1"}, "is it 0.8?"),
        ({"staff": "Name,FTE\nAnn,30\nBen,1"}, "0.8 for 30 hours"),
        ({"staff": "Name,FTE\nAnn,0.8%\nBen,1"}, "is it 0.8?"),
        ({"staff": "Name,FTE\nAnn,0\nBen,1"} | FAIR, "gives 'Ann' no share"),
        ({"staff": "Name,Min hours,Max hours\nAnn,90,80"}, "are the two swapped?"),
        ({"staff": "Name,Min days in a row,Max days in a row\nAnn,5,2"}, "swapped"),
        ({"staff": "Name,Max days in a row\nAnn,0"}, "a blank is no limit"),
        ({"staff": "Name,Max hours\nAnn,4800"}, "is it minutes, and so 80?"),
        ({"staff": "Name,Min hours\nAnn,160"}, "160 hours cannot be worked in 14 days"),
        ({"staff": "Name,Max hours\nAnn,5\nBen,"}, "less than any shift"),
        ({"staff": "Name,Max hours\nAnn,40\nBen,40"}, "use the rule 'hours' with Per 'week'"),
        ({"staff": "Name,Max N shifts\nAnn,40"}, "Max N shifts 40 can never bind"),
        ({"staff": "Name,Until\nAnn,2026-03-12"}, "so 'Ann' does not work"),
        ({"cover": COVER + "E,,20,,,,"}, "20 people are wanted, and only 3"),
        ({"cover": COVER + "E,Senior,,2,,,"}, "E: 2 people are wanted, and only 1"),
        ({"cover": COVER + "E,,3,,2,,"}, "Required 3 is above Max 2"),
        ({"cover": COVER + "E,,1,2,,,"}, "Required 1 is below Min 2"),
        ({"cover": COVER + "E,,1,,,0,"}, "G: with an Under weight of 0"),
        ({"cover": COVER + "9:00-5:00,,1,,,,"}, "is read as 09:00-17:00; if "),
        ({"cover": COVER + "2-6,,1,,,,"}, "if 14:00-18:00 is meant"),
        ({"cover": COVER + "8:00-8:00,,1,,,,"}, "is read as 08:00-08:00; if 08:00-20:00"),
        ({"shifts": TIMES + "9,17,", "cover": COVER + "09:00-05:00,,1,,,,"}, "if 09:00-17:00"),
        ({"shifts": TIMES + "9,17,", "cover": COVER + "20:00-22:00,,1,,,,"}, "no shift is worked"),
        ({"rules": RULE + "in a row,,,,,3,0"}, "G: the rule does nothing: its Weight is 0"),
        ({"rules": RULE + "shifts,,N,,0,,"}, "Is it a Max?"),
        ({"rules": RULE + "apart,Ann,,,,,"}, "and Who is 1"),
        ({"rules": RULE + "fair shifts,Senior,,,,,"}, "which is one person"),
        ({"rules": RULE + "people,Cook,,week,3,,"}, "since Who is 2"),
        ({"rules": "Rule,With\nonly with,Senior"}, "'Ann' is in Who, and has nobody else"),
        ({"rules": RULE + "role changes,,,,,0,"}, "no row of Cover has a Role"),
        ({"rules": RULE + "shifts,,,week,,40,"}, "it counts days, not hours"),
        ({"rules": RULE + "shifts,,,week,8,,"}, "Min 8 can never be met in 7 days"),
        ({"rules": RULE + "hours,,,week,,2400,"}, "is it minutes, and so 40?"),
        ({"rules": RULE + "hours,,,week,,160,"}, "Max 160 can never bind in 7 days"),
        ({"rules": RULE + "weekends,,,week,,1,"}, "a week has one weekend"),
        ({"rules": RULE + "split weekends,,,,1,,"}, "is it a Max?"),
        ({"rules": RULE + "apart,Cook,,,,0,"}, "a blank keeps them apart"),
        ({"rules": RULE + "hours,,,week,150,,"}, "Min 150 can never be met"),
        ({"rules": RULE + "hours,,,week,,5,"}, "less than any shift"),
        ({"rules": RULE + "hours,,,,,30,"}, "is the limit for all 14 days"),
        ({"rules": RULE + "weekends,,,any 2 weeks,,4,"}, "it counts weekends"),
        ({"rules": RULE + "rest hours,,,,660,,"}, "is it minutes, and so 11?"),
        ({"rules": RULE + "rest hours,,,,2,,"}, "is it days, and so 48?"),
        ({"rules": RULE + "days off after,,N,,48,,"}, "use 'rest hours'"),
        ({"rules": RULE + "in a row,,,,,48,"}, "a run of 48 days"),
        ({"rules": RULE + "shifts,Ann,not N,,,0,"}, "allows no day off"),
        ({"rules": RULE + "in a row,,,,,0,"}, "keeps everyone from all work"),
        ({"rules": RULE + "in a row,,,,,5,\n" * 2}, "the same as rules.csv, line 2"),
        ({"days_off": LEAVE + "1-5 March,37.5"}, "counts 37.5 hours; is it 7.5 a day?"),
        ({"days_off": LEAVE + "1-7 March,40"}, "is it 8 a day?"),
        ({"days_off": LEAVE + "1-2 March,16"}, "is it 8 a day?"),
        ({"days_off": LEAVE + "1-2 March,1"}, "for a whole day, is it 8?"),
        ({"days_off": LEAVE + "1-7 March,8", "rules": RULE + "hours,,,week,,40,"}, "56 hours"),
        ({"requests": WISH + "off,off,"}, "asks to work E or L or N; for a day off, leave Shift"),
        ({"requests": WISH + "not N,off,"}, "asks to work N"),
        ({"requests": WISH + "06:00-23:00,on,"}, "no one shift covers all of 06:00-23:00"),
        ({"requests": WISH + "E,on,0"}, "its Weight is 0"),
        ({"requests": WISH + "E,on,\nAnn,3 March,E,off,"}, "asks for the opposite of"),
        ({"requests": WISH + "E,on,\nAnn,3 March,E,on,"}, "repeats requests.csv, line 2"),
        (
            {"staff": "Name,From\nAnn,5 March", "fixed_shifts": "Name,Day,Shift\nAnn,3 March,E"},
            "'Ann' is not in post on Wed 2027-03-03",
        ),
    ],
)
def test_one_notice_offers_the_likely_value(tmp_path, tables, message):
    [notice] = notices(tmp_path, tables)
    assert message in notice


@pytest.mark.parametrize(
    "tables",
    [
        {"shifts": TIMES + "08:00,08:00,\nC,17:00,09:00,\nS,20:00,08:00,8\nB,03:00,11:00,"},
        {"shifts": TIMES + "7:00,19:30,11.5\nN,22:00,6:00,\nM,8:00,12:00,\nD,8:00,8:00,24"},
        {"shifts": "Shift,Hours\nE,24\nW,48\nN,10\nn,8\nN*,10"},
        {"staff": "Name\nAnn (A)\nAnn (B)\nAnna\nA\na\nP1\nP11\nP1.1"},
        {"staff": "Name,FTE\nAnn,80\nBen,100"} | FAIR,
        {"staff": "Name,Max hours,Max weekends,Max days in a row\nAnn,160,3,20\nBen,20,0,"},
        groups("Senior", "Junior", "Senior nurse", "senior") | SENIORS,
        groups("Team A", "Team B", "Team Å", "A team", "B team")
        | {"rules": RULE + "shifts,Team A,,,,5,\nshifts,A team,,,,5,"},
        groups("Band 5", "Band 6", "Band 5.1", "Band 51") | {"rules": RULE + "shifts,Band 5,,,,5,"},
        groups("C", "C++", "A-", "A+"),
        {
            "cover": COVER
            + "E,,1,,,0,5\nMon,8:00-12:00,,1,,,,\nTue,10pm-6,,1,,,,\nWed,9am-5pm,,1,,,,"
        },
        {"rules": RULE + "shifts,,,week,3,7,\nhours,,,week,,72,\nshifts,,,,,22,\nshifts,Cy,,,,0,"},
        {"days_off": LEAVE + "1-5 March,12"},
        {"requests": WISH + "off,on,\nAnn,Wednesday,off,on,"},
    ],
)
def test_a_sound_ward_gets_no_notice(tmp_path, tables):
    assert notices(tmp_path, tables) == []


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("period", [*ROOT.glob("examples/*/period.csv")])
def test_nor_does_an_example(period):
    assert read_instance(period.parent).staff


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"staff": "Name,FTE\nAnn,80\nBen,1\n"} | FAIR, "line 2, column B: an FTE of 80 is 80"),
        ({"rules": RULE + "in a row,,,,,3,hard\n"}, "a blank Weight makes the rule hard"),
        ({"cover": COVER + "E,,1,,,must,\n"}, "Min and Max make cover hard"),
        ({"requests": WISH + "E,on,high\n"}, "a row of Days off or of Fixed shifts"),
        ({"requests": WISH + "before 2pm,off,\n"}, "is it '00:00-14:00'?"),
        ({"shifts": "Shift,Hours\nE,450\n"}, "if it is minutes, write 7.5"),
        ({"days_off": LEAVE + "1 March,450\n"}, "if it is minutes, write 7.5"),
    ],
)
def test_what_is_refused_says_the_way_out(tmp_path, tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_tables(tmp_path, **tables)


def test_many_of_a_kind_are_counted(tmp_path):
    staff = "Name,Max hours\n" + "".join(f"P{n},4800\n" for n in range(9))
    *_, last = found = notices(tmp_path, {"staff": staff})
    assert len(found) == 3 and last.endswith("(and 6 more like it)")


def test_a_limit_on_a_group_reaches_each_spelling_of_it(tmp_path):
    staff = "Name,Groups\nAnn,Part-time\nZoë,Part time\n"
    rules, off = RULE + "hours,parttime,,week,,16,\n", "Name,Day\nZoe,1 March\n"
    with pytest.warns(UserWarning, match="'Part time' is read as the group 'Part-time'"):
        ward = read_tables(tmp_path, staff=staff, rules=rules, days_off=off)
    row = (None, "E", "E", "E", *[None] * 10)
    assert [each.person for each in check(ward, {"Ann": row, "Zoë": row}).broken] == ["Ann", "Zoë"]
    assert ward.staff[1].days_off == {0}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "meant"),
    [("9:00-5:00", "09:00-17:00"), ("9-5", "09:00-17:00"), ("1:00-5:00", "13:00-17:00")],
)
def test_the_shifts_settle_a_range_on_the_dial(tmp_path, text, meant):
    ward = read_tables(tmp_path, shifts=TIMES + "9,17,\n", cover=f"{COVER}{text},,1,,,,\n")
    assert str(ward.cover[0].shift) == meant
