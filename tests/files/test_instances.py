import datetime
import random
import re
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from ward_samples import (
    BENCHMARK,
    WARD,
    cells_of,
    random_roster,
    random_ward,
    write_text,
    write_workbook,
)

from nchange import InputError
from nchange.files import read_instance, read_roster, write_instance
from nchange.files._instances.example import example_ward
from nchange.roster import Cover, Person, Request, Shift, check

EXAMPLES = Path(__file__).parents[2] / "examples"
TABLES = {
    "period": "Days,First day\n14,2027-03-03\n",
    "shifts": "Shift,Minutes,Not followed by\nE,480,\nL,600,E\n",
    "staff": "Name,Max changes,Max weekends,Max L shifts\nAnn,2,,3\nZoë,,1,\n",
    "days_off": "Name,Day\nAnn,2027-03-04\n",
    "fixed_shifts": "Name,Day,Shift\nZoë,2027-03-16,L\n",
    "requests": "Name,Day,Shift,Wish,Weight\nAnn,2027-03-03,E,on,\nZoë,2027-03-05,L,off,4\n",
    "cover": "Day,Shift,Required\nMonday,E,2\n",
}


def folder(path, **changes):
    for name, text in (TABLES | changes).items():
        if text is not None:
            write_text(path, text, f"{name}.csv")
    return path


def test_benchmark_text(tmp_path):
    ward = read_instance(write_text(tmp_path, BENCHMARK.replace("\n", "\r\n"), "a.txt", "utf-16"))
    assert ward.shifts == (Shift("E", 480), Shift("L", 600, {"E"}))
    assert ward.staff[1] == Person(
        "B",
        max_shifts={"E": 2, "L": 0},
        max_minutes=960,
        max_consecutive_shifts=4,
        min_consecutive_shifts=2,
        min_consecutive_days_off=3,
        max_weekends=0,
        days_off={0, 1},
    )
    assert ward.on_requests + ward.off_requests == (
        Request("A", 0, "L", 2),
        Request("B", 1, "E", 3),
    )
    assert ward.cover[1] == Cover(0, "L", 2, 90, 2)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\n2\n", "\n99999999999\n", "line 3: the number of days must be"),
        ("\n2\n", "\n2\n3\n", "line 4: the horizon must be one number"),
        ("L,600,E", "E,600,", "line 7: the shift ID 'E' is given twice"),
        ("L,600,E", "L,600,X", "line 7: unknown shift 'X'"),
        ("L,600,E", "L,6oo,E", "line 7: expected a whole number, not '6oo'"),
        ("E=2|L=1", "E=2|E=1", "line 10: expected one limit for each shift"),
        ("B,0,1", "B,0,2", "line 15: a day must be a whole number from 0 to 1, not 2"),
        ("B,0,1", "C,0,1", "line 15: unknown person 'C'"),
        ("A,0,L,2", "A,0,L", "line 18: found 3 values, expected 4"),
        ("1,E,0", "0,E,0", "line 26: cover for 'E' on day 0 is given twice"),
        ("SECTION_DAYS_OFF", "SECTION_LEAVE", "line 13: unknown 'SECTION_LEAVE'"),
    ],
)
def test_bad_benchmark_text(tmp_path, old, new, message):
    with pytest.raises(InputError, match=re.escape(f"a.txt, {message}")):
        read_instance(write_text(tmp_path, BENCHMARK.replace(old, new), "a.txt"))


def test_benchmark_text_cut_at_any_point_is_refused(tmp_path):
    for length in range(len(BENCHMARK) - 1):
        with pytest.raises(InputError, match=r"a\.txt"):
            read_instance(write_text(tmp_path, BENCHMARK[:length], "a.txt"))


def test_tables(tmp_path):
    ward = read_instance(folder(tmp_path))
    assert (ward.days, ward.start_date) == (14, datetime.date(2027, 3, 3))
    assert ward.staff == (
        Person("Ann", max_changes=2, max_shifts={"L": 3}, days_off={1}),
        Person("Zoë", max_weekends=1, fixed_shifts={13: "L"}),
    )
    assert (ward.on_requests, ward.off_requests) == (
        (Request("Ann", 0, "E", 1),),
        (Request("Zoë", 2, "L", 4),),
    )
    assert ward.cover == (Cover(5, "E", 2), Cover(12, "E", 2))
    sheets = {name.title(): cells_of(text) for name, text in TABLES.items()}
    assert read_instance(write_workbook(tmp_path, sheets)) == ward


@pytest.mark.filterwarnings("ignore:.*left out")
@pytest.mark.parametrize(
    "changes",
    [
        {"staff": "Ours\n\nmax_l_shifts;NAME;Max weekends;Max changes\n3,0; Ann ;;2\n;Zoë;1;\n"},
        {"staff": "Name,Max changes,Max weekends,Max L shifts,Grade\nAnn,2,,3,RN\nZoë,,1,,RN\n"},
        {"days_off": "Day,Name,Notes\nThu 4 March 2027,ANN,dentist\n,,ask Zoë\n"},
        {"days_off": "Name,Day\nAnn,04.03.2027\n"},
        {"days_off": "Name,Day\nAnn,2027-03-04 00:00:00\n"},
        {"days_off": "Name,Day\nAnn,4/3/27\n", "fixed_shifts": "Name,Day,Shift\nZoë,16/3/27,l\n"},
        {"days_off": "Name,Day\nAnn,3/4/27\n", "fixed_shifts": "Name,Day,Shift\nZoë,3/16/27,l\n"},
        {"roster": "anything at all"},
    ],
)
def test_other_spellings_of_the_same_tables(tmp_path, changes):
    clean = read_instance(folder(tmp_path))
    assert read_instance(folder(tmp_path, **changes)) == clean


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")  # The staff is too few.
def test_the_staff_table_settles_the_code_page_of_the_others(tmp_path):
    folder(tmp_path, staff="Name\nDvořák\n", fixed_shifts=None, requests=None)
    write_text(tmp_path, "Name,Day\nDvořák,2027-03-04\n", "days_off.csv", "cp1250")
    assert read_instance(tmp_path).staff == (Person("Dvořák", days_off={1}),)


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")  # The staff is too few.
def test_the_narrowest_row_of_cover_wins_in_any_order(tmp_path):
    cover = "Day,Shift,Required\n2027-03-07,E,4\nSun,E,3\nEvery day,E,1\nWeekends,E,2\n"
    ward = read_instance(folder(tmp_path, cover=cover))
    assert "".join(str(cover.required) for cover in ward.cover) == "11124111112311"


@pytest.mark.parametrize(
    ("table", "old", "new", "message"),
    [
        ("days_off", "2027-03-04", "03/04/2027", "line 2, column B: '03/04/2027' is ambiguous"),
        ("days_off", "2027-03-04", "03/04", "line 2, column B: '03/04' is ambiguous"),
        ("days_off", "2027-03-04", "Fri 4 March 2027", "expected a date"),
        ("days_off", "2027-03-04", "4", "column B: expected a date"),
        ("cover", "Monday", "2027-03-17", "outside the period, 2027-03-03 to 2027-03-16"),
        ("days_off", "2027-03-04", "13/3/27\nAnn,3/14/27", "has the month first, but '13/3/27'"),
        ("days_off", "Ann", "Anne", "column A: unknown person 'Anne'"),
        ("days_off", "Name,", "Zoë,2027-03-05\nName,", "line 1: this row is above the header"),
        ("days_off", "Day\nAnn,", "Until,Day\nAnn,2027-03-09,", "unknown heading 'Until'"),
        ("period", "14", "1000000", "line 2, column A: the number of days must be"),
        ("shifts", "600,E", "600,E X", "line 3, column C: unknown shift 'X'"),
        ("shifts", "480", "7.5", "line 2, column B: expected a whole number, not '7.5'"),
        ("shifts", "Not followed by", "Not before", "unknown heading 'Not before'"),
        ("shifts", "Shift,Minutes", "Shift,Notes", "the column Minutes is missing"),
        ("staff", "Max changes", "Max chnages", "line 1, column B: unknown heading"),
        ("staff", "Max weekends", "Max changes", "a second column"),
        ("staff", "Max L", "Max X", "line 1, column D: unknown shift 'X'"),
        ("staff", "Ann,2", "Ann,-2", "line 2, column B: max changes must be"),
        ("staff", "Ann,2,,3", "Ann,2,,-3", "line 2, column D: a limit on shifts must be"),
        ("staff", "Ann,2", "Ann,1.000", "may be thousands or a fraction"),
        ("staff", "Zoë", "Ann", "line 3, column A: the person ID 'Ann' is given twice"),
        ("staff", "Zoë,,1,", "Zoë,,1", "line 3: the line has 3 of the table's 4 cells"),
        ("staff", "1,\n", "1,\nTotal,2,1,3\n", "line 4: remove this row of totals"),
        ("fixed_shifts", "L\n", "L\nZoë,2027-03-16,E\n", "line 3, column C: 'Zoë' has another"),
        ("requests", "off,4", "maybe,4", "line 3, column D: the wish must be"),
        ("requests", "off,4", "off,-4", "line 3, column E: a weight must be"),
        ("cover", "2\n", "2\nMon,e,1\n", "line 3: this cover is given twice"),
        ("cover", "E,2", "E,", "line 2, column C: expected a whole number, not a blank"),
        ("cover", "Monday", "T", "either of two weekdays"),
    ],
)
def test_bad_tables(tmp_path, table, old, new, message):
    with pytest.raises(InputError, match=f"{table}.csv.*{re.escape(message)}"):
        read_instance(folder(tmp_path, **{table: TABLES[table].replace(old, new)}))


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"cover": None}, "found no Cover table"),
        ({"days_off": None, "day_off": TABLES["days_off"]}, "if this is the Days off table"),
        ({"days off": TABLES["days_off"]}, "a second Days off table"),
        ({"period": "Days\n14\n"}, "is a date, but the Period table has no first day"),
    ],
)
def test_no_table_goes_missing_unnoticed(tmp_path, changes, message):
    with pytest.raises(InputError, match=message):
        read_instance(folder(tmp_path, **changes))


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")  # The wards are random.
@pytest.mark.parametrize("name", ["ward", "ward.xlsx"])
@pytest.mark.parametrize("seed", range(12))
def test_any_ward_reads_back_the_same(tmp_path, name, seed):
    names = ("=1+1", "<b>", "'@x", 'O"Neil; Jo, Dr', "007", "#N/A", "Ольга", "Name")
    ward = random_ward(random.Random(seed), names, ("-", "e", "E", "7-3", "Long day"))
    write_instance(tmp_path / name, ward)
    assert read_instance(tmp_path / name) == ward


def test_benchmark_text_goes_to_a_workbook_and_back(tmp_path):
    ward = read_instance(write_text(tmp_path, BENCHMARK, "a.txt"))
    write_instance(tmp_path / "b.xlsx", ward)
    write_instance(tmp_path / "c.txt", read_instance(tmp_path / "b.xlsx"))
    assert read_instance(tmp_path / "c.txt") == ward


@pytest.mark.parametrize("seed", range(10))
def test_blank_limits_and_sparse_cover_keep_their_meaning_as_text(tmp_path, seed):
    rng = random.Random(seed)
    ward = random_ward(rng)
    staff = [replace(person, max_changes=None, fixed_shifts={}) for person in ward.staff]
    ward = replace(ward, staff=staff, start_date=None, cover=ward.cover[: seed * seed])
    write_instance(tmp_path / "a.txt", ward)
    roster = random_roster(rng, ward)
    assert check(read_instance(tmp_path / "a.txt"), roster) == check(ward, roster)


@pytest.mark.parametrize(
    ("fields", "loss"),
    [
        ({"start_date": datetime.date(2027, 3, 3)}, "not a Monday"),
        ({"staff": [Person("A", max_changes=0)]}, "own limit on changes"),
        ({"staff": [Person("A", fixed_shifts={0: "E"})]}, "fixed shifts"),
        ({"staff": [Person("Lee, Ann")]}, "the ID 'Lee, Ann'"),
    ],
)
def test_what_text_cannot_hold_is_refused(tmp_path, fields, loss):
    with pytest.raises(InputError, match=loss):
        write_instance(tmp_path / "a.txt", replace(WARD, **fields))
    assert not list(tmp_path.iterdir())


def test_a_ward_workbook_has_no_formulas(tmp_path):
    write_instance(tmp_path / "a.xlsx", replace(WARD, staff=[Person("=1+1")]))
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx")["Staff"]["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_the_example_folder_is_the_template():
    assert read_instance(EXAMPLES / "ward") == example_ward()


def test_the_example_roster_keeps_every_rule():
    roster = read_roster(EXAMPLES / "ward_roster.csv", example_ward())
    report = check(example_ward(), roster)
    assert (report.valid, report.penalty) == (True, 1)
