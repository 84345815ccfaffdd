"""Labels, holidays, `except`, days in post, and rows outside the period."""

import datetime
import random
import re
import subprocess
import sys
import warnings

import pytest
from ward_tables import read_tables

from nchange import InputError
from nchange.files import read_instance
from nchange.files._instances.formats import convert_ward
from nchange.roster import Request, Shifts, TimeRange, Unavailable

no_notice = pytest.mark.filterwarnings("error::nchange.files._notice.FileNotice")

# From a Monday. Good Friday is on the 26th, and Easter Monday on the 29th.
MARCH = "Days,First day,Holidays\n31,2027-03-01,DE-BY\n"
CALENDAR = (
    'Label,Day\nHalf-term,8-10 March\nhalf-term,12 March\n"Bread, and games",17 March\n'
    "Quiet,Half-term except Tuesday\nholidays,19 March\nWeekend,Sunday\n"
)


def dates_off(folder, text, **tables):
    tables = {"period": MARCH, "calendar": CALENDAR} | tables
    ward = read_tables(folder, days_off=f'Name,Day\nAnn,"{text}"\n', **tables)
    return [day + 1 for day in sorted(ward.staff[0].days_off)]


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("Holidays", [19, 26, 29]),
        ("half term", [8, 9, 10, 12]),
        ("2 March, Bread, and games and Quiet", [2, 8, 10, 12, 17]),
        ("Weekend", [7, 14, 21, 28]),
        ("Fri except Holidays, 24 December", [5, 12]),
        ("Mon, Fri EXCEPT Half-term and 19-31 March", [1, 5, 15]),
        ("1-9 March except Weekends, Mon-Wed", [4, 5]),
        ("except Mon-Sat, Half-term", [7, 14, 21, 28]),
        ("1-8 March except Sunday, 3 March", [1, 2, 4, 5, 6, 8]),
        ("first Monday, last Wed", [1, 31]),
        ("2nd and 4th Tuesday of each month", [9, 23]),
        ("1-8 March except 3 March, Sunday", [1, 2, 4, 5, 6, 8]),
        ("last Friday except Holidays", []),
    ],
)
@no_notice
def test_days_in_march(tmp_path, text, dates):
    assert dates_off(tmp_path, text) == dates


@pytest.mark.parametrize(
    ("text", "tables", "message"),
    [
        ("Halfterms", {}, "is it 'Half-term'?"),
        ("Weekdays except Holydays", {}, "is it 'Holidays'?"),
        ("Weekdays exept Holidays", {}, "write 'except'"),
        ("Weekdays except", {}, "the day is missing"),
        ("frist Monday", {}, "is it 'first Monday'?"),
        ("fifth Monday", {}, "is it 'last Monday'?"),
        ("Holidays", {"period": "Days\n7\n", "calendar": ""}, "needs a region in Period's"),
        ("first Monday", {"period": "Days\n7\n", "calendar": ""}, "needs the period's First day"),
        ("Mon", {"period": MARCH.replace("BY", "BAY")}, "C: unknown country or region 'DE-BAY'"),
        ("Holidays", {"period": MARCH.replace("DE-BY", "Germany")}, "is it 'DE'?"),
        ("0", {"period": "Days,Time zone\n7,Europe/Londn\n"}, "is it 'Europe/London'?"),
        ("0", {"period": "Days,Repeats\n7,rotate\n"}, "is it 'rotating'?"),
        ("0", {"period": "Days,Repeats\n8,Yes\n"}, "A: a roster that repeats must be whole weeks"),
        ("A", {"calendar": "Label,Day\nA,B\nB,A\n"}, "is defined in terms of itself"),
        ("A", {"calendar": "Label,Day\nA,32 March\n"}, "calendar.csv, line 2, column B"),
        ("A", {"calendar": "Label,Day\nA,Mon\n3 May,Mon\n"}, "could not be told from a day"),
        ("A0", {"calendar": "Label,Day\n" + "".join(f"A{n},Mon\n" for n in range(201))}, "limit"),
        ("Mon", {"staff": "Name,From,Until\nAnn,9 March,3 March\n"}, "C: Until, Wed 2027-03-03"),
        ("Mon", {"staff": "Name,Until\nAnn,12 Marhc\n"}, "B: expected a date"),
        ("Mon", {"cover": "Day,Shift,Min\n25 December,E,1\n"}, "give its days a label"),
        ("Mon", {"rules": "Rule,Days,Max\nshifts,2026-03-03,0\n"}, "is outside the period"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*calendar.csv is left out")
def test_what_is_refused(tmp_path, text, tables, message):
    with pytest.raises(InputError, match=re.escape(message)):
        dates_off(tmp_path, text, **tables)


@pytest.mark.parametrize("seed", range(30))
def test_any_cell_names_the_days_that_its_words_say(tmp_path, seed):
    rng = random.Random(seed)
    start = datetime.date(2027, 10, 1) + datetime.timedelta(rng.randrange(200))
    meanings = {
        "Weekdays": lambda d: d.weekday() < 5,
        "Sat": lambda d: d.weekday() == 5,
        "second Tuesday": lambda d: d.weekday() == 1 and 8 <= d.day <= 14,
        "last Friday": lambda d: d.weekday() == 4 and (d + datetime.timedelta(7)).day <= 7,
        "Winter": lambda d: (d.month, d.day) >= (12, 20) or d.month <= 2,
        "24 December": lambda d: (d.month, d.day) == (12, 24),
        "2027-11-20 to 2028-01-10": lambda d: "2027-11-20" <= str(d) <= "2028-01-10",
    }
    named, excepted = (rng.sample(sorted(meanings), rng.randint(1, 3)) for _ in "ab")
    text = f"{'; '.join(named)} except {'; '.join(excepted)}"
    with warnings.catch_warnings(action="ignore"):
        found = dates_off(
            tmp_path,
            text,
            period=f"Days,First day\n70,{start}\n",
            calendar="Label,Day\nWinter,20 Dec - 29 Feb\n",
        )
    dates = enumerate((start + datetime.timedelta(day) for day in range(70)), start=1)
    assert found == [
        number
        for number, date in dates
        if any(meanings[w](date) for w in named) and not any(meanings[w](date) for w in excepted)
    ]


def test_rows_outside_the_period_get_one_notice_and_ranges_past_it_another(tmp_path):
    with pytest.warns(UserWarning) as notices:
        ward = read_tables(
            tmp_path,
            days_off="Name,Day\nAnn,2026-03-04\nGone,1-5 June\nBen,25 Feb - 2 March\n",
            fixed_shifts="Name,Day,Shift\nAnn,4 May,E\n",
            requests="Name,Day,Shift,Wish\nCy,13-20 March,E,on\nCy,15 March,E,on\n",
        )
    outside, clipped = (str(notice.message) for notice in notices)
    assert "line 2, column B: '2026-03-04' is outside" in outside and "4 rows are" in outside
    assert "'25 Feb - 2 March' is partly outside" in clipped and "2 rows are" in clipped
    assert [person.days_off for person in ward.staff] == [set(), {0, 1}, set()]
    assert ward.on_requests == (Request("Cy", 12, "E"), Request("Cy", 13, "E"))


def test_labels_and_holidays_reach_back_over_earlier_rosters(tmp_path):
    rules = 'Rule,Days,Per,Max\nshifts,"Holidays, 2 Feb except Fair, Sun",year,3\n'
    with pytest.warns(UserWarning, match="1 row is passed over"):
        ward = read_tables(tmp_path, period=MARCH, calendar="Label,Day\nFair,6 Jan\n", rules=rules)
    days, excepted = {"Holidays", -27}, {"Fair", "Sunday"}
    assert ward.rules == (Shifts(days=days, except_days=excepted, per="year", at_most=3),)
    assert ward.days_named("Fair") == {-54} and {-59, -54} <= ward.days_named("Holidays")


@no_notice
def test_cover_on_holidays_is_narrower_than_on_weekdays(tmp_path):
    cover = "Day,Shift,Required\nWeekdays,E,3\nHolidays,E,1\nFair,E,2\nRace,E,2\n"
    calendar = "Label,Day\nFair,Mon except Mon\nRace,Tue except Tue\n"
    ward = read_tables(tmp_path, period=MARCH, cover=cover, calendar=calendar)
    assert {c.day + 1: c.required for c in ward.cover if c.required != 3} == {26: 1, 29: 1}


@no_notice
def test_posts_and_parts_of_days(tmp_path):
    ward = read_tables(
        tmp_path,
        staff="Name,From,Until\nAnn,2019-03-01,12 March\nBen,20 December,\n",
        days_off="Name,Day,Shift\nAnn,2 March,00:00-14:00\nAnn,3 March,not E\nBen,4 March,work\n",
        requests="Name,Day,Shift,Wish\nBen,5 March,6-11pm,off\n",
    )
    ann, ben = ward.staff
    assert [(p.first_day, p.last_day) for p in ward.staff] == [(-2922, 11), (-71, None)]
    morning, evening = (TimeRange(*map(datetime.time, hours)) for hours in ((0, 14), (18, 23)))
    assert ann.unavailable == (Unavailable(1, morning), Unavailable(2, {"L", "N"}))
    assert (ann.days_off, ben.days_off) == (set(), {3})
    assert ward.off_requests == (Request("Ben", 4, evening),)


@pytest.mark.parametrize(
    ("row", "message"), [("E,8", "D: a row with a Shift"), ("X,", "C: unknown shift 'X'")]
)
def test_a_day_off_from_some_shifts_that_makes_no_sense(tmp_path, row, message):
    with pytest.raises(InputError, match=message):
        read_tables(tmp_path, days_off=f"Name,Day,Shift,Hours\nAnn,Mon,{row}\n")


@pytest.mark.parametrize(
    "tables",
    [
        {"period": "Days,First day,Holidays\n14,2027-03-01,Christmas\n"},
        {"period": "Days,First day,Repeats\n14,2027-03-01,monthly\n"},
        {"period": "Days,First day,Time zone\n14,2027-03-01,local time\n"},
        {"staff": "Name,Groups,From\nAnn,Senior;Cook,Agency\nBen,Cook,2nd floor\nCy,\n"},
        {"days_off": "Name,Day,Shift\nAnn,Mon,E\nAnn,Mon,1/2 day\n"},
        {"days_off": "Name,Day,Shift\nAnn,Mon,off\n"},
        {"calendar": "Mon,Tue\n1,2\n"},
        {"calendar": "Label,Day\nParty,some time soon\n"},
        {"calendar": "Label,Day,Guests\nParty,3 March,40\n"},
    ],
)
@no_notice
def test_older_remarks_under_a_recent_heading_are_left_out(tmp_path, tables):
    off = {"days_off": "Name,Day\nAnn,Mon\n"}
    expected = read_tables(tmp_path, **off)
    with pytest.warns(UserWarning, match="is left out.*To have it read"):
        assert read_tables(tmp_path, **off | tables) == expected


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")
@pytest.mark.parametrize("start", ["2027-05-01", "2027-12-20"])
def test_a_converted_ward_still_serves_all_year(tmp_path, start):
    (source := tmp_path / "a").mkdir()
    read_tables(
        source,
        period="Days,First day,Holidays,Time zone\n14,13/03/2027,GB-ENG,Europe/London\n",
        calendar="Label,Day\nFair,4-6 May\nFair,2027-12-22\n",
        cover='Day,Shift,Required\n"Weekdays except Holidays, 24 December",E,1\nFair,L,2\n',
        days_off='Name,Day,Hours\n"Ann\nBen",05/05/2027 to 13/05/2027,7.5\nCy,first Monday,\n',
        requests="Name,Day,Shift,Wish\nCy,2027-12-30,,off\n",
    )
    convert_ward(source, tmp_path / "b.xlsx")
    convert_ward(tmp_path / "b.xlsx", tmp_path / "c")
    assert read_instance(tmp_path / "c") == read_instance(source)
    for folder in (source, tmp_path / "c"):
        period = folder / "period.csv"
        period.write_text(period.read_text().replace("13/03/2027", start))
    assert read_instance(tmp_path / "c") == read_instance(source)


def test_holidays_are_loaded_only_for_a_ward_that_names_a_region(tmp_path):
    read_tables(tmp_path, calendar="Label,Day\nHolidays,3 March\n")
    code = "import sys, nchange.files as f; f.read_instance('.'); print('holidays' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path).strip() == b"False"
