import datetime
import re
from dataclasses import replace
from decimal import Decimal

import pytest
from ward_samples import (
    DATED_WARD,
    ROSTER,
    ROSTER_CSV,
    WARD,
    cells_of,
    row,
    write_text,
    write_workbook,
)

from nchange import InputError
from nchange.files import read_roster
from nchange.files._roster_readers.sequences import read_sequences
from nchange.roster import Instance, Person, Shift

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")

HEADER, BODY = ROSTER_CSV.split("\n", 1)
FOLDED = {name: tuple(s and s.lower() for s in shifts) for name, shifts in ROSTER.items()}


def headed(labels, corner="Name"):
    return f"{corner},{','.join(labels)}\n{BODY}"


def dates(pattern, first=3):
    return [datetime.date(2027, 3, first + day).strftime(pattern) for day in range(7)]


def each_line(change):
    return "".join(f"{change(line)}\n" for line in ROSTER_CSV.splitlines())


def with_column(at, *cells):
    lines = zip((line.split(",") for line in ROSTER_CSV.splitlines()), cells, strict=True)
    return "".join(",".join([*line[:at], cell, *line[at:]]) + "\n" for line, cell in lines)


SAME_ROSTER = {
    "clean": ROSTER_CSV,
    "semicolons": ROSTER_CSV.replace(",", ";"),
    "tabs": ROSTER_CSV.replace(",", "\t"),
    "sep line": "sep=|\n" + ROSTER_CSV.replace(",", "|"),
    "crlf": ROSTER_CSV.replace("\n", "\r\n"),
    "cr": ROSTER_CSV.replace("\n", "\r"),
    "no last line end": ROSTER_CSV.rstrip(),
    "title": "Ward 3, March; draft\n\n" + ROSTER_CSV,
    "title with commas over semicolons": "Ward 3, east, March\n" + ROSTER_CSV.replace(",", ";"),
    "padded title": "Ward 3,,,,,,,\nPrinted,2027-03-01,,,,,,\n,,,,,,,\n" + ROSTER_CSV,
    "empty rows": ROSTER_CSV.replace("\n", "\n\n,,,\n  \n"),
    "spaces": ROSTER_CSV.replace(",", " ,\xa0"),
    "quotes and spaces": each_line(lambda line: ", ".join(f'"{c}" ' for c in line.split(","))),
    "case": ROSTER_CSV.replace(",L", ",l").replace(",N", ",n"),
    "off": f"{HEADER}\nAnn,E,E,-,L,L,OFF,N\nZoë,off,N,N,–,E,L,\nE,L,L,L,-,Off,E,E\n",
    "empty first column": each_line(",{}".format),
    "empty last column": each_line("{},".format),
    "dropped empty cells": f"{HEADER},Notes\n{BODY}",
    "no header": BODY,
    "blank corner": headed("1234567", ""),
    "unknown corner": headed("0123456", "Mitarbeiter"),
    "day of the month": headed("3456789"),
    "worded days": headed([f"Day {n}" for n in range(1, 8)], "Crew"),
    "short days": headed([f"d{n}" for n in range(7)], "emp"),
    "weekdays": headed(dates("%a"), "Ward 3"),
    "weekday initials": headed("WTFSSMT"),
    "weekdays and numbers": headed(dates("%a %d")),
    "foreign weekdays": headed(["Mi", "Do", "Fr", "Sa", "So", "Mo", "Di"], "Pfleger"),
    "iso dates": headed(dates("%Y-%m-%d")),
    "day first": headed(dates("%d/%m")),
    "month first": headed(dates("%m/%d/%y")),
    "month names": headed(dates("%a %d %b")),
    "weekdays above": f",{','.join(dates('%a'))}\n{headed(dates('%d.%m.%Y'))}",
    "weekdays below": f"{HEADER}\n{headed(dates('%A'), '')}",
    "foreign weekdays below": f"{HEADER}\n,Mi,Do,Fr,Sa,So,Mo,Di\n{BODY}",
    "weeks above": f"Week,1,1,1,1,1,2,2\n{ROSTER_CSV}",
    "repeated header": ROSTER_CSV.replace("Zoë", f"{HEADER}\nZoë"),
    "totals column": with_column(8, "Total hours", "42", "36", "40"),
    "grade column": with_column(1, "Grade", "RN", "RN", "HCA"),
    "numbered people": with_column(0, "No.", "1", "2", "3"),
    "totals row": ROSTER_CSV + "Total,2,3,2,1,2,2,2\n",
    "footer": ROSTER_CSV + "\nPrinted on Friday\n# E early, L late\n",
}


@pytest.mark.parametrize("text", SAME_ROSTER.values(), ids=SAME_ROSTER)
def test_each_way_of_keeping_a_roster_reads_the_same(tmp_path, text):
    path = write_text(tmp_path, text)
    assert read_roster(path, WARD) == read_roster(path, DATED_WARD) == ROSTER
    assert read_sequences(path) == FOLDED


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_encodings(tmp_path, encoding):
    path = write_text(tmp_path, ROSTER_CSV, encoding=encoding)
    assert read_roster(path, WARD) == ROSTER
    assert read_sequences(path) == FOLDED


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Dvořák", "cp1250"), ("Ольга", "cp1251"), ("Νίκος", "cp1253"), ("佐藤", "cp932")],
)
def test_the_staff_settle_the_code_page(tmp_path, name, encoding):
    path = write_text(tmp_path, f"Name,1,2\n{name},E,L\n", encoding=encoding)
    assert read_roster(path, replace(WARD, days=2, staff=[Person(name)])) == {name: ("E", "L")}


def test_a_guessed_code_page_is_announced(tmp_path):
    with pytest.warns(UserWarning, match="read as cp1252"):
        read_sequences(write_text(tmp_path, ROSTER_CSV, encoding="cp1252"))


BROKEN = {
    "empty": ("", "the file is empty"),
    "separators only": (",,\n,,\n", "the table is empty"),
    "header only": (HEADER, "a header and no rows"),
    "cut short": (ROSTER_CSV[:-5], "line 4: the line has 6 of the table's 8 cells"),
    "cut in a name": (ROSTER_CSV + "Bo", "line 5: the line has 1 of"),
    "lost cell": (ROSTER_CSV.replace("Ann,E,", "Ann,"), "line 2: the line has 7 of"),
    "extra cell": (ROSTER_CSV.replace("Ann,", "Ann,E,"), "line 2, column I: 'N' is under no"),
    "open quote": (ROSTER_CSV.replace("Zoë", '"Zoë'), "line 3: a quotation mark"),
    "second row": (ROSTER_CSV + "Ann,,,,,,,E\n", "line 5, column A: a second row for 'Ann'"),
    "no name": (ROSTER_CSV + ",E,E,E,,,,\n", "line 5, column A"),
    "days swapped": (headed("1234576"), "column H: '6' is not the day after '7'|'7' is not"),
    "day repeated": (headed("1234456"), "column F: '4' is not the day after '4'"),
    "bad heading": (headed("123?567"), "column E: expected the heading of a day"),
    "bad last heading": (headed("123456?"), "column H: the column '.' is filled like a day"),
    "a day too many": (with_column(4, "Extra", *"ELL"), "column E: the column 'Extra' is filled"),
    "sorted": (f"Bo,E,E,,,,,\n{ROSTER_CSV}", "line 1: this looks like a person's row"),
    "spreadsheet error": (ROSTER_CSV.replace("Zoë,", "Zoë,#REF!"), "line 3, column B: .*'#REF!'"),
    "binary": ("\0\1\2\0" * 9, "not a text file"),
}


@pytest.mark.parametrize(("text", "message"), BROKEN.values(), ids=BROKEN)
def test_a_broken_table_is_refused_by_every_reader(tmp_path, text, message):
    path = write_text(tmp_path, text)
    for read in (read_sequences, lambda path: read_roster(path, WARD)):
        with pytest.raises(InputError, match=f"table.csv.*({message})"):
            read(path)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (ROSTER_CSV.replace("Ann,E", "Ann,X"), "line 2, column B: unknown shift 'X'; if it means"),
        (
            ROSTER_CSV.replace("Ann", "Anne"),
            "line 2, column A: unknown person 'Anne'; is it 'Ann'?",
        ),
        (ROSTER_CSV.replace("Ann,E,E,,L,L,,N\n", ""), "no row for 'Ann'"),
        (with_column(8, *"8EEE"), "line 1: the roster has 8 days, but the instance has 7"),
        (headed(dates("%Y-%m-%d", 10)), "column B: the heading is '2027-03-10', but this day must"),
        (headed(dates("%a", 1)), "must be Wed 2027-03-03"),
    ],
)
def test_a_roster_must_fit_its_instance(tmp_path, text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_roster(write_text(tmp_path, text), DATED_WARD)


def test_names_match_in_any_case_or_order(tmp_path):
    text = f"{HEADER}\ne,L,L,L,,,E,E\nZOE\u0308,,N,N,,E,L,\nann,E,E,,L,L,,N\n"
    assert list(read_roster(write_text(tmp_path, text), WARD).items()) == list(ROSTER.items())


def test_case_matters_only_where_the_instance_tells_shifts_apart(tmp_path):
    ward = Instance(4, [Shift(code, 1) for code in ("ab", "AB", "c", "Off")], [Person("A")])
    path = write_text(tmp_path, "A,ab,AB,C,off\n")
    assert read_roster(path, ward) == {"A": ("ab", "AB", "c", "Off")}
    with pytest.raises(InputError, match="'Ab' could be 'ab' or 'AB'"):
        read_roster(write_text(tmp_path, "A,Ab,AB,C,\n"), ward)


def test_other_codes_for_a_day_off(tmp_path):
    path = write_text(tmp_path, ROSTER_CSV.replace("E,,L", "E,al,L"))
    assert read_roster(path, WARD, off=["AL"]) == ROSTER
    with pytest.raises(InputError, match="'n' is a shift"):
        read_roster(path, WARD, off=["n"])


def test_a_previous_roster_has_its_own_length_and_staff(tmp_path):
    path = write_text(tmp_path, "Name,2027-03-01,2027-03-02\nGone,X,X\nAnn,L,\n")
    with pytest.warns(UserWarning, match="not on the staff: 'Gone'|no history, for 'Zoë', 'E'"):
        assert read_roster(path, DATED_WARD, previous=True) == {"Ann": row("L-")}
    later = replace(DATED_WARD, start_date=datetime.date(2027, 3, 4))
    with pytest.raises(InputError, match="this day must be Tue 2027-03-02"):
        read_roster(path, later, previous=True)


def numbers(*values):
    return tuple(map(Decimal, values))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("4,4,3,4,1", {"row 1": numbers(4, 4, 3, 4, 1)}),
        ("1 2  3\n", {"row 1": numbers(1, 2, 3)}),
        ("1,2,3,\n", {"row 1": numbers(1, 2, 3)}),
        ("Readings\n4,4.0,04\n1,2\n", {"row 1": numbers(4, 4, 4), "row 2": numbers(1, 2)}),
        ("1,5;2,5;-3\n", {"row 1": numbers("1.5", "2.5", -3)}),
        ("E,E,-,L\n", {"row 1": ("e", "e", None, "l")}),
        ("A,1,2,3\n", {"A": numbers(1, 2, 3)}),
        ("A,5,5,6\nB,1,2,3\n", {"A": numbers(5, 5, 6), "B": numbers(1, 2, 3)}),
        ("Name,Pn,Wt,Suma\nAnn,E,L,2\n", {"Ann": ("e", "l")}),
        ("id,1,2\n7,1,2\n", {"7": numbers(1, 2)}),
        ("Pump,1,2,3,4,5\nP,0,1,1,0,0\n", {"P": numbers(0, 1, 1, 0, 0)}),
        ("101,E,L\n102,L,L\n", {"101": ("e", "l"), "102": ("l", "l")}),
        ("Name,1,2\nAnn Lee,,\nDay,N,N\n", {"Ann Lee": (None, None), "Day": ("n", "n")}),
        ("Name,Fri,Mon,Tue,Wed\nA,E,E,L,L\n", {"A": ("e", "e", "l", "l")}),
    ],
)
def test_tables_of_sequences(tmp_path, text, expected):
    assert read_sequences(write_text(tmp_path, text)) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,2,3\n4,4,3\n", "line 1: this row may be a header or values"),
        ("Ann,1,2,3\nBob,1,1,2\n", "line 1: this row may be a header or values"),
        ("1,5,5\n2,5,6\n3,6,6\n", "column A: this column may hold names or values"),
        ("Ann,E,L\nBob,N,N\n", "line 1: this row may be a header or values"),
        ("E,L,L,N\n", "column A: this column may hold names or values"),
        ("Mon,Tue,Wed\nE,E,L\n", "column A: the days start here"),
        ("4\n4\n3\n", "put each sequence along a row"),
        ("Ann E E L\n", "put each sequence along a row"),
    ],
)
def test_an_ambiguous_table_is_not_guessed_at(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        read_sequences(write_text(tmp_path, text))


def test_a_thousands_separator_is_not_guessed_at_where_size_matters(tmp_path):
    with pytest.raises(InputError, match="column B: '1,200' may be thousands"):
        read_sequences(write_text(tmp_path, "900;1,200;3\n"), ordered=True)


def test_a_workbook_with_real_dates_and_a_sheet_of_notes(tmp_path):
    header = ["Name", *(datetime.datetime(2027, 3, day) for day in range(3, 10))]
    sheets = {"Notes": [["Ask Ann"]], "March": [["Ward 3"], [], header, *cells_of(BODY)]}
    assert read_roster(write_workbook(tmp_path, sheets, merge=["A1:H1"]), DATED_WARD) == ROSTER


def test_merged_cells_hold_their_shift_on_every_day(tmp_path):
    path = write_workbook(tmp_path, {"Sheet": cells_of(ROSTER_CSV)}, merge=["B4:D4", "C3:D3"])
    assert read_roster(path, WARD) == ROSTER


@pytest.mark.parametrize(
    ("value", "message"), [("=B2", "the formula has no stored"), ("#N/A", "the cell holds a")]
)
def test_a_cell_with_no_value_is_not_a_day_off(tmp_path, value, message):
    path = write_workbook(tmp_path, {"S": cells_of(ROSTER_CSV.replace("Zoë,", f"Zoë,{value}"))})
    with pytest.raises(InputError, match=f"book.xlsx, sheet S, cell B3: {message}"):
        read_roster(path, WARD)
    totals = cells_of(with_column(8, "Total", *[value] * 3))
    assert read_roster(write_workbook(tmp_path, {"S": totals}), WARD) == ROSTER


def test_one_of_several_rosters_is_not_picked_at_random(tmp_path):
    months = {"March": cells_of(ROSTER_CSV.replace("N\n", "\n")), "April": cells_of(ROSTER_CSV)}
    with pytest.raises(InputError, match="any of 'March', 'April'"):
        read_roster(write_workbook(tmp_path, months), WARD)
    assert (
        read_roster(write_workbook(tmp_path, months | {"roster": months["April"]}), WARD) == ROSTER
    )
