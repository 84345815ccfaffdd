"""Rotations and the calendar at the command: what is rolled out, handed out and shown."""

import datetime
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import row

from nchange.files import read_roster, write_instance, write_roster
from nchange.roster import Cover, Instance, Person, Shift

ROTATION = Instance(
    7,
    [Shift("E", 480), Shift("L", 480)],
    [Person("Ann"), Person("Bob", leave={2: 480}), Person("Cy")],
    cover=[Cover(day, "E", 1) for day in range(7)],
    start_date=datetime.date(2027, 3, 22),
    repeats="rotating",
)
ROWS = {"Ann": row("EEEEE--"), "Bob": row("LL-LLEE"), "Cy": row("---LLLL")}
EASTER = replace(
    ROTATION,
    staff=[Person("Ann", last_day=4), Person("Bob"), Person("Cy", first_day=3)],
    repeats="no",
    holidays="GB-ENG",
    calendar={"Stocktake": {1, 2, 40}},
)


@pytest.fixture
def check(nchange):
    def run(options="", ward=ROTATION):
        write_instance("ward", ward)
        write_roster("rows.csv", ward, ROWS)
        return nchange(f"check ward rows.csv {options}")

    return run


@pytest.mark.parametrize(
    ("repeats", "ann"), [("rotating", "EEEEE--LL-LLEE---LLLLEE"), ("yes", "EEEEE--" * 3 + "EE")]
)
@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_roster_is_rolled_out_to_a_date(check, repeats, ann, name):
    assert check(f"--until 2027-04-13 --out {name}", replace(ROTATION, repeats=repeats)).code == 0
    assert read_roster(name, replace(ROTATION, days=23, repeats="no"))["Ann"] == row(ann)


def test_a_rolled_out_roster_is_the_start_of_any_period_in_it(check, nchange):
    check("--until 31.12.2027 --out year.csv")
    second_week = replace(ROTATION, start_date=ROTATION.date(7), repeats="no")
    write_instance("week", replace(second_week, staff=list(map(Person, ROWS))))
    found = nchange("roster week --start year.csv --move-cost 1 --threads 1 --json").json
    assert found["moved"] == [] and tuple(found["roster"]["Cy"]) == ROWS["Ann"]
    assert "the roster has 285 days" in nchange("check week year.csv").err


@pytest.mark.parametrize(
    ("options", "ward", "message"),
    [
        ("--until 2032-09-11", ROTATION, "the limit is 2,000 days, which is to 2032-09-10"),
        ("--until 9999-12-31", ROTATION, "the limit is 2,000 days"),
        ("--until 2027-03-21", ROTATION, "it starts later"),
        ("--until 04/05/2027", ROTATION, "--until takes a date"),
        ("--until 2027-05-01", EASTER, "Repeats must be 'yes' or 'rotating'"),
        ("--until 2027-05-01", replace(ROTATION, start_date=None), "no First day"),
        ("--out c/{name}.ics", replace(ROTATION, start_date=None), "a calendar needs dates"),
        ("--out {name}/c.ics", ROTATION, "in the name of the file itself"),
        ("--previous rows.csv", ROTATION, "follows on from itself"),
    ],
)
def test_refusals_come_before_any_work(check, nchange, options, ward, message):
    for outcome in check(f"{options} --out x.csv", ward), nchange(f"roster ward {options}"):
        assert outcome.code == 2 and message in outcome.err
    assert sorted(path.name for path in Path().iterdir()) == ["rows.csv", "ward"]


def test_a_calendar_for_each_person(check):
    assert check("--until 2027-04-11 --out calendars/{name}.ics").code == 0
    events = {
        path.name: path.read_text().count("BEGIN:VEVENT") for path in Path("calendars").iterdir()
    }
    assert events == {"Ann.ics": 16, "Bob.ics": 16, "Cy.ics": 16}
    Path("calendars/Bob.ics").unlink()
    Path("calendars/Bob.ics").mkdir()
    outcome = check("--out calendars/{name}.ics")
    assert outcome.code == 2 and "Bob.ics: it is a folder; the roster is saved as" in outcome.err


def test_changes_across_the_join_are_marked_on_the_first_day(check):
    lines = [line.split() for line in check("--out r.html").out.splitlines()]
    assert [(line[0], line[1], line[-1]) for line in lines[3:6]] == [
        ("Ann", ">E", "1"),
        ("Bob", ">L", "2"),
        ("Cy", "-", "1"),
    ]
    assert "everyone moves down a row" in Path("r.html").read_text("utf-8")


def test_holidays_labels_and_days_out_of_post_are_shown(check):
    out = check("--out r.html --out r.xlsx", EASTER).out
    page, book = Path("r.html").read_text("utf-8"), openpyxl.load_workbook("r.xlsx")
    for text in out, page:
        assert "Good Friday" in text and "Tue 2027-03-23 to Wed 2027-03-24" in text
    assert "Cy . . . L" in " ".join(out.split()) and page.count('out_of_post">') == 5 + 1
    assert book["Public holidays"]["B2"].value == book["Roster"]["F3"].comment.text == "Good Friday"
    assert read_roster("r.xlsx", EASTER) == ROWS
    found = check("--json", EASTER).json
    assert found["holidays"] == [{"day": 4, "date": "2027-03-26", "name": "Good Friday"}]
    assert found["labels"] == {"Stocktake": [1, 2]}
    assert found["workloads"]["Ann"]["out_of_post"] == [5, 6]


def test_previous_rosters_may_be_sheets_of_one_workbook(check):
    book = openpyxl.Workbook()
    for title, day, shift in ("Old", 18, "L"), ("New", 20, None):
        sheet = book.create_sheet(title)
        sheet.append(["Name", *(datetime.date(2027, 3, day + at) for at in (0, 1))])
        sheet.append(["Ann", shift, shift])
    book.save("past.xlsx")
    sheets = "--previous past.xlsx --previous-sheet New --previous-sheet Old"
    assert check(f"{sheets} --json", EASTER).json["changes"]["Ann"] == 1
    assert "once for each" in check(f"{sheets} --previous a --previous b", EASTER).err


def test_the_search_is_logged_on_request(check, nchange):
    check(ward=EASTER)
    outcome = nchange("roster ward --threads 1 --verbose --json")
    assert "seconds in each part" in outcome.err and "sizes" in outcome.json["statistics"]
    assert "seconds in each part" not in nchange("roster ward --threads 1").err
