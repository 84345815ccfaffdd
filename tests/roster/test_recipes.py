"""Each recipe is in the manual's "I want…", is read, has an effect, and can be planned with."""

import csv
import datetime
import re
from pathlib import Path

import pytest
from icalendar import Calendar
from tiny_wards import random_roster
from tuning import tune

from nchange.files import read_instance, write_roster
from nchange.files._instances.recipes import RECIPES
from nchange.roster import check, plan
from nchange.roster._solver import solve as search

pytestmark = pytest.mark.filterwarnings("error::nchange.files._notice.FileNotice")

WARD = {
    "Period": [{"Days": 14, "First day": "2027-03-01"}],
    "Shifts": [
        {"Shift": "E", "Start": "07:00", "End": "15:00"},
        {"Shift": "L", "Start": "14:00", "End": "22:00"},
        {"Shift": "N", "Start": "22:00", "End": "07:00"},
    ],
    "Staff": [
        {"Name": "Ada", "Groups": "Senior, Cook, Lead"},
        {"Name": "Ben", "Groups": "Senior, Part"},
        {"Name": "Cy", "Groups": "Trainee, Cook, Lead"},
    ],
    "Cover": [
        {"Day": "Mon-Wed", "Shift": "E", "Role": "Cook", "Required": 1},
        {"Day": "Friday", "Shift": "E", "Role": "Lead", "Required": 1},
    ],
}
EASTER = {"Period": [{"Days": 14, "First day": "2027-03-22"}]}
NO_ROLES = {"Cover": [{"Day": "Monday", "Shift": "E", "Required": 1}]}
SHORT_RUNS = NO_ROLES | {"Rules": [{"Rule": "in a row", "Max": 3}]}
WHERE_IT_MATTERS = {
    "two people on public holidays in Bavaria": EASTER,
    "public holidays shared out over the year": EASTER,
    "a rota in which everyone moves down a row each period": SHORT_RUNS,
    "the same roster for each person every period": SHORT_RUNS,
}
CALENDARS = "the right times in each person's calendar when the clocks change"


@pytest.fixture(autouse=True)
def no_time_for_ties(monkeypatch):
    tune(monkeypatch, search.TimeParams(tie_seconds=0))


def ward_with(folder, need, **changes):
    tables = {name: [dict(row) for row in rows] for name, rows in (WARD | changes).items()}
    for schema, cells in RECIPES.get(need, []):
        rows = tables.setdefault(schema.name, [])
        if schema.name in ("Period", "Staff"):
            next(row for row in rows if row.get("Name") == cells.get("Name")).update(cells)
        else:
            rows.append(cells)
    folder.mkdir(exist_ok=True)
    for name, rows in tables.items():
        blanks = {"Shift": ""} if name == "Requests" else {}
        headings = list(blanks | {heading: "" for row in rows for heading in row})
        with open(folder / f"{name.lower().replace(' ', '_')}.csv", "w", newline="") as file:
            writer = csv.DictWriter(file, headings)
            writer.writeheader()
            writer.writerows(rows)
    return read_instance(folder)


def roster_of(ward, **rows):
    """Each row is a code or `-` for each day. The other days, and the other people, are off."""
    texts = {p.id: rows.get(p.id, "").replace(" ", "").ljust(ward.days, "-") for p in ward.staff}
    return {name: [None if c == "-" else c for c in text] for name, text in texts.items()}


def holds(ward, **rows):
    return not check(ward, roster_of(ward, **rows)).broken


def planned(ward):
    """The best roster, with each row as `roster_of` takes it."""
    result = plan(ward, threads=1)
    assert result.status == "optimal"
    return {name: "".join(cell or "-" for cell in row) for name, row in result.roster.items()}


def wishing(name, shift, wish="on"):
    """A daily request, which pushes the plan against the rule under test."""
    return {"Requests": [{"Name": name, "Day": "Every day", "Shift": shift, "Wish": wish}]}


def test_the_manual_lists_the_recipes():
    lines = [
        f"| {need if row is rows[0] else ''} | {row.schema.name} | "
        + ", ".join(f"{heading} `{text}`" for heading, text in row.cells.items())
        + " |"
        for need, rows in RECIPES.items()
        for row in rows
    ]
    page = (Path(__file__).parents[2] / "docs" / "rosters.md").read_text("utf-8")
    section = page.split("## I want…")[1].split("\n## ")[0]
    listed = [line for line in section.splitlines() if line.startswith("|")][2:]
    assert listed == [line.replace("|  |", "| |") for line in lines]


@pytest.mark.parametrize("need", [need for need in RECIPES if need != CALENDARS])
def test_recipe(need, tmp_path):
    changes = WHERE_IT_MATTERS.get(need, {})
    before, after = (ward_with(tmp_path / n, n, **changes) for n in ("nothing", need))

    def faults(ward, roster):
        report = check(ward, roster)
        return len(report.broken), report.penalty

    rosters = (random_roster(before, seed) for seed in range(40))
    assert any(faults(after, roster) > faults(before, roster) for roster in rosters)
    result = plan(after, threads=1)
    assert result.status == "optimal"
    assert faults(after, result.roster) == (0, 0)


def test_seven_shifts_a_fortnight(tmp_path):
    period, staff = [{"Days": 28}], [{"Name": "Ada"}]
    ward = ward_with(tmp_path, "seven shifts a fortnight", Period=period, Staff=staff, **NO_ROLES)
    row = planned(ward)["Ada"]
    assert row[:14].count("-") == row[14:].count("-") == 7
    assert holds(ward, Ada="------- EEEEEEE EEEEEEE -------")
    assert not holds(ward, Ada="------E EEEEEEE EEEEEE- -------")


def test_two_people_on_public_holidays_in_bavaria(tmp_path):
    period = [{"Days": 14, "First day": "2027-01-01"}]
    ward = ward_with(
        tmp_path,
        "two people on public holidays in Bavaria",
        Period=period,
        Cover=[{"Day": "Monday", "Shift": "E", "Required": 1, "Over weight": 2}],  # Above a wish.
        **wishing("Everyone", "E"),
    )
    at_work = [3 - day.count("-") for day in zip(*planned(ward).values(), strict=True)]
    assert at_work[:7] == [2, 3, 3, 1, 3, 2, 3]
    assert holds(ward, Ada="E----L", Ben="N----L")
    assert not holds(ward, Ada="E----L", Ben="N-----")  # Epiphany is not kept in all of Germany.


def test_holidays_that_were_worked_earlier_in_the_year_count(tmp_path):
    cover = [{"Day": "Holidays", "Shift": "E", "Min": 1, "Max": 1}]
    staff = [{"Name": "Ada"}, {"Name": "Ben"}]
    need = "public holidays shared out over the year"
    ward = ward_with(tmp_path, need, Cover=cover, Staff=staff, **EASTER)
    earlier = range((ward.start_date - datetime.date(2027, 1, 1)).days)
    previous = {
        "Ada": ["E" if d in (0, 5) else None for d in earlier],
        "Ben": [None for _ in earlier],
    }
    roster = plan(ward, previous=previous, threads=1).roster
    assert [(roster["Ada"][day], roster["Ben"][day]) for day in (4, 7)] == [(None, "E")] * 2


def test_a_clinic_on_first_mondays_but_not_on_holidays(tmp_path):
    need = "a clinic on the first Monday of each month, except on holidays"
    ward = ward_with(tmp_path, need, Period=[{"Days": 91, "First day": "2027-04-01"}])
    days = enumerate(zip(*plan(ward, threads=1).roster.values(), strict=True))
    dates = [str(ward.date(day)) for day, cells in days if "L" in cells]
    assert dates == ["2027-04-05", "2027-06-07"]


def test_a_leaver_has_a_minimum_only_in_whole_weeks_in_post(tmp_path):
    ward = ward_with(
        tmp_path,
        "a weekly minimum for someone who leaves on the 12th",
        **NO_ROLES,
        **wishing("Ben", "work", "off"),
    )
    row = planned(ward)["Ben"]
    assert (row[:7].count("-"), row[7:]) == (3, "-------")
    assert holds(ward, Ben="EEEE--- ----E--")
    assert not holds(ward, Ben="EEE---- ----E--")
    assert not holds(ward, Ben="EEEE--- -----E-")


def test_one_person_is_on_call_all_week_and_nobody_twice_running(tmp_path):
    cover = [{"Day": "Every day", "Shift": "N", "Min": 1}]
    need = "one person on call all week, and nobody two weeks running"
    ward = ward_with(tmp_path, need, Cover=cover, **wishing("Ada", "N"))
    nights = sorted((row[:7].count("N"), row[7:].count("N")) for row in planned(ward).values())
    assert nights == [(0, 0), (0, 7), (7, 0)]
    assert holds(ward, Ada="NNNNNNN", Ben="------- NNNNNNN")
    assert not holds(ward, Ada="NNNNNN-", Ben="------- NNNNNNN", Cy="------N")
    assert not holds(ward, Ada="NNNNNNN NNNNNNN")


def test_no_work_before_two_on_tuesdays(tmp_path):
    ward = ward_with(
        tmp_path, "no work before 14:00 on Tuesdays", **NO_ROLES, **wishing("Ada", "E")
    )
    assert [day for day, code in enumerate(planned(ward)["Ada"]) if code != "E"] == [1, 8]
    assert holds(ward, Ada="ELE---- LN", Ben="NE")
    assert not holds(ward, Ada="------- -E")
    assert not holds(ward, Ada="N")


def test_a_day_of_rest_after_a_night_and_eleven_hours_otherwise(tmp_path):
    ward = ward_with(
        tmp_path,
        "24 hours of rest after a night, and 11 otherwise",
        **NO_ROLES,
        **wishing("Ada", "N"),
    )
    row = planned(ward)["Ada"]
    assert row.count("N") == 7 and not re.search("N[ELN]|LE", row)
    assert holds(ward, Ada="EELLN-E")
    assert not holds(ward, Ada="NN")
    assert not holds(ward, Ada="LE")


def test_a_calendar_shows_the_right_times_when_the_clocks_change(tmp_path):
    cover = [{"Day": "27 March", "Shift": "N", "Who": "Ada", "Min": 1}]
    ward = ward_with(tmp_path / "ward", CALENDARS, Cover=cover, **EASTER)
    write_roster(tmp_path / "{name}.ics", ward, plan(ward, threads=1).roster)
    [night] = Calendar.from_ical((tmp_path / "Ada.ics").read_bytes()).walk("VEVENT")
    times = night.start.isoformat(), night.end.isoformat()
    assert times == ("2027-03-27T22:00:00+00:00", "2027-03-28T07:00:00+01:00")
