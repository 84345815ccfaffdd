"""Each row of the manual's "I want…" table is read, has an effect, and can be planned with."""

import csv
import re
from pathlib import Path

import pytest
from tiny_wards import random_roster

from nchange.files import read_instance
from nchange.roster import check, plan
from nchange.roster._constraints import RULES
from nchange.roster._solver import solve as search

PAGE = (Path(__file__).parents[2] / "docs" / "rosters.md").read_text("utf-8")
RECIPES = [
    pytest.param(table, dict(re.findall(r"(\w+) `([^`]+)`", cells)), id=wish)
    for wish, table, cells in re.findall(
        r"^\| (.+) \| (.+) \| (\w+ `.+) \|$", PAGE.split("## I want…")[1].split("\n## ")[0], re.M
    )
]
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


def ward_with(folder, table, rows):
    folder.mkdir()
    for name, lines in (WARD | {table: WARD.get(table, []) + rows}).items():
        if lines:
            blanks = {"Shift": ""} if name == "Requests" else {}
            headings = list(blanks | {heading: "" for line in lines for heading in line})
            with open(folder / f"{name.lower().replace(' ', '_')}.csv", "w", newline="") as file:
                writer = csv.DictWriter(file, headings)
                writer.writeheader()
                writer.writerows(lines)
    return read_instance(folder)


def test_every_rule_has_a_recipe():
    assert {recipe.values[1].get("Rule") for recipe in RECIPES} == {None, *RULES}


@pytest.mark.parametrize(("table", "row"), RECIPES)
def test_recipe(table, row, tmp_path, monkeypatch):
    monkeypatch.setattr(search, "_TIE_SECONDS", 0)
    before, after = (ward_with(tmp_path / str(n), table, [row] * n) for n in (0, 1))

    def faults(ward, roster):
        report = check(ward, roster)
        return len(report.broken), report.penalty

    rosters = (random_roster(before, seed) for seed in range(40))
    assert any(faults(after, roster) > faults(before, roster) for roster in rosters)
    result = plan(after, threads=1)
    assert result.status == "optimal"
    assert faults(after, result.roster) == (0, 0)
