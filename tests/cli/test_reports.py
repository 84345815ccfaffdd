"""What the terminal, the JSON, the page and the workbook say of one ward, worked out by hand."""

import re
from pathlib import Path

import openpyxl
import pytest
from ward_command import command_in_scratch_folder  # noqa: F401

from nchange.files import read_instance, read_roster

FILES = {
    "ward/period.csv": "Days,First day\n3,2027-03-05",
    "ward/shifts.csv": "Shift,Start,End\nE,07:00,15:00\nL,14:00,21:30",
    "ward/staff.csv": "Name,Groups,Min hours,Max hours\nAnn,Cook,8,20\nBob,Keys,,\nCy,,,",
    "ward/days_off.csv": "Name,Day,Hours\nBob,2027-03-06,6",
    "ward/requests.csv": 'Name,Day,Shift,Wish,Weight\nCy,2027-03-05,"E, L",on,3',
    "ward/cover.csv": (
        "Day,Shift,Who,Role,Required,Min,Max\n"
        "Every day,E,,Cook,1,,\n"
        "Friday,14:00-16:00,Keys,,,1,\n"
        'Sunday,"E, L",,,,,2'
    ),
    "ward/rules.csv": "Rule,Who,Shifts,Max,Weight\nshifts,Ann,E,1,7",
    "old.csv": "Name,2027-03-05,2027-03-06,2027-03-07\nAnn,E/Cook,E/Cook,\nBob,E,,L\nCy,,,E",
    "new.csv": "Name,2027-03-05,2027-03-06,2027-03-07\nAnn,E/Cook,E/Cook,L\nBob,E,,L\nCy,,,",
}
CHECK = "check ward new.csv --start old.csv"


@pytest.fixture(autouse=True)
def _files(tmp_path):
    (tmp_path / "ward").mkdir()
    for name, text in FILES.items():
        (tmp_path / name).write_text(text + "\n")


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def test_the_terminal(nchange):
    lines = squeezed(nchange(CHECK).out)
    for line in (
        "Ann E/Cook E/Cook *>L 1",
        "Bob E ~ >L 1",
        "Cy - - *- 0",
        "Cover E/Cook -1",
        "Cover 15:00-16:00 (Keys) !-1",
        "Name Hours Of which leave E L Weekends Changes Penalty",
        "Ann !23.5 of 8-20 !2 of 1 1 1 1 7",
        "Bob 21.5 6 1 1 1 1 0",
        "Ann Sun 2027-03-07 day off L",
        "2 cells moved, for 2 people.",
        "2 broken rules.",
        "Penalty 110 (2 unfilled shifts, 1 unmet request, 1 missed rule), with 2 changes in all.",
    ):
        assert line in lines
    for pattern in (r"7 .* Ann rules.csv, line 2", r"Cy 3 Cy asked .* requests.csv, line 2"):
        assert any(re.fullmatch(pattern, line) for line in lines)


def test_the_json(nchange):
    result = nchange(f"{CHECK} --json").json
    assert [(row["place"], row["penalty"]) for row in result["penalty_by_rule"]] == [
        ("cover.csv, line 2", 100),
        ("rules.csv, line 2", 7),
        ("requests.csv, line 2", 3),
    ]
    assert result["penalty_by_person"] == {"Ann": 7, "Bob": 0, "Cy": 3}
    assert sum(charge["penalty"] for charge in result["charges"]) == result["penalty"] == 110
    assert result["moved"] == [
        {"person": "Ann", "day": 2, "from": None, "to": "L"},
        {"person": "Cy", "day": 2, "from": "E", "to": None},
    ]
    ann, bob = result["workloads"]["Ann"], result["workloads"]["Bob"]
    assert ann["hours"] == {"amount": 23.5, "min": 8, "max": 20}
    assert (bob["leave"], bob["leave_hours"], bob["weekends"]["amount"]) == ([1], 6, 1)
    assert sorted((c["what"], c["day"], c["staffed"]) for c in result["cover"]) == [
        ("14:00-15:00 (Keys)", 0, 1),
        ("15:00-16:00 (Keys)", 0, 0),
        ("E, L", 2, 2),
        *[("E/Cook", day, int(day < 2)) for day in range(3)],
    ]


def test_the_page(nchange):
    nchange(f"{CHECK} --out a.html")
    page = Path("a.html").read_text("utf-8")
    for part in (
        '<td class="s0">E<small>Cook</small></td>',
        '<td class="weekend leave"><small>leave</small></td>',
        '<td class="s1 change moved" title="Was a day off">L</td>',
        '<th class="name broken" title="Ann works 23.5 hours; the limit is 20"',
        '<td class="under broken">▼0/1+</td>',
        '<td class="weekend">2/0-2</td>',
        "▲23.5 <span>of 8-20</span>",
        "<td>rules.csv, line 2</td>",
        "<td>E or L</td>",
        "07:00-15:00, 8 h",
    ):
        assert part in page


def test_the_workbook_marks_its_first_sheet_and_reads_back(nchange):
    nchange(f"{CHECK} --out a.xlsx")
    book = openpyxl.load_workbook("a.xlsx")
    sheet = book.worksheets[0]
    assert sheet["A2"].value.startswith("2 broken rules, framed in red. 2 unfilled shifts")
    assert [row[:4] for row in sheet.values][4:] == [
        ("Ann", "E/Cook", "E/Cook", "L"),
        ("Bob", "E", "leave", "L"),
        ("Cy", None, None, None),
        (None,) * 4,
        ("▼ E/Cook", None, None, "▼0/1"),
        ("▼ 15:00-16:00 (Keys)", "▼0/1+", None, None),
    ]
    framed = {
        c.coordinate: c.comment
        for row in sheet
        for c in row
        if c.has_style and getattr(c.border.right, "style", 0)
    }
    assert {at: comment and comment.text for at, comment in framed.items()} == {
        "A5": "Ann works 23.5 hours; the limit is 20",
        "D5": "Was a day off",
        "D7": "Was E",
        "B10": None,
    }
    assert [row[:3] for row in book["People"].values][:2] == [
        ("Name", "Hours", "Hours limit"),
        ("Ann", 23.5, "8-20"),
    ]
    assert [row[0] for row in book["Penalty by rule"].values] == ["Penalty", 100, 7, 3]
    assert list(book["Moved"].values)[2] == ("Cy", "Sun 2027-03-07", "E", "day off")
    ward = read_instance("ward")
    assert read_roster("a.xlsx", ward) == read_roster("new.csv", ward)
    again = nchange("check ward a.xlsx")
    assert (again.err, again.out) == ("", nchange("check ward new.csv").out)
    assert nchange("count a.xlsx --json").json["changes"] == {"Ann": 1, "Bob": 1, "Cy": 0}


def test_a_broken_day_is_marked_everywhere(nchange):
    Path("new.csv").write_text(FILES["new.csv"].replace("Bob,E,,", "Bob,E,E,"))
    assert "Bob E !E >L 1" in squeezed(nchange("check ward new.csv --out a.xlsx --out a.html").out)
    assert "Bob works E" in openpyxl.load_workbook("a.xlsx")["Roster"]["C6"].comment.text
    assert '<td class="s0 broken" title="Bob works E' in Path("a.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "verdict"),
    [("roster ward", r"Proved optimal in \S+ s"), ("check ward good.csv", "Every rule holds")],
)
def test_a_verdict_owns_up_to_what_was_not_read(nchange, command, verdict):
    Path("good.csv").write_text(FILES["old.csv"].replace("Bob,E", "Bob,L"))
    assert re.search(rf"^{verdict}\.$", nchange(command).out, re.M)
    Path("ward/holidays.csv").write_text("Name,Day\nAnn,2027-03-05\n")
    outcome, result = nchange(f"{command} --out a.html"), nchange(f"{command} --json").json
    [part], [notice] = result["left_out"], [n for n in result["notices"] if "holidays" in n]
    assert "holidays" in part and outcome.code == 0
    assert re.search(verdict + re.escape(f", but {part} was left out.\n  {notice}"), outcome.out)
    assert "holidays" in Path("a.html").read_text("utf-8")


def test_mending_keeps_the_past_and_says_what_it_broke(nchange):
    command = "roster ward --start new.csv --from 2027-03-07 --move-cost 0.5"
    result = nchange(f"{command} --json").json
    assert [breach["place"] for breach in result["already_broken"]] == ["cover.csv, line 3"]
    assert result["moved"] == [{"person": "Ann", "day": 2, "from": "L", "to": None}]
    assert (result["status"], result["objective"]) == ("optimal", 110.5)
    out = nchange(f"{command} --out mended.csv").out
    assert "The days before Sun 2027-03-07 already break:\n  Cover" in out
    assert "1 cell moved, for 1 person." in out and "objective 110.5." in out
    assert "Every other rule holds." in nchange("check ward mended.csv --from 2027-03-07").out


def test_with_no_roster_the_rows_in_conflict_are_named(nchange):
    Path("ward/days_off.csv").write_text("Name,Day\nBob,2027-03-05\n")
    outcome = nchange("roster ward --json")
    places = {cause["place"] for each in outcome.json["conflicts"] for cause in each["causes"]}
    assert (outcome.code, places) == (1, {"cover.csv, line 3", "days_off.csv, line 2"})
    assert all(place in outcome.err for place in places) and outcome.json["moved"] == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--from 2027-03-06", "--from needs --start"),
        ("--move-cost 1", "--move-cost needs --start"),
        ("--start old.csv --from 2027-04-01", "--from"),
        ("--start old.csv --layout sideways", "sideways"),
        ("--encoding klingon", "klingon"),
    ],
)
def test_options_that_make_no_sense(nchange, options, message):
    outcome = nchange(f"roster ward {options}")
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err


def test_this_month_and_the_last_may_be_sheets_of_one_workbook(nchange):
    book = openpyxl.Workbook()
    for row in [("Name", "2027-03-03", "2027-03-04"), ("Ann", "L", None)]:
        book.active.append(row)
    book.active.title, sheet = "Last", book.create_sheet("This")
    for row in zip(*(line.split(",") for line in FILES["new.csv"].splitlines()), strict=True):
        sheet.append(row)
    book.save("both.xlsx")
    options = "--sheet This --layout days --previous both.xlsx --previous-sheet Last --json"
    assert nchange(f"check ward both.xlsx {options}").json["changes"]["Ann"] == 2
