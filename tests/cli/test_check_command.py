from dataclasses import replace

import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import ROSTER_CSV, WARD, write_text

from nchange.files import write_instance
from nchange.roster import Cover


@pytest.fixture(autouse=True)
def _files(tmp_path):
    write_instance(tmp_path / "ward", replace(WARD, cover=[Cover(0, "N", 1)]))
    write_text(tmp_path, ROSTER_CSV)


def test_a_valid_roster(nchange):
    outcome = nchange("check ward table.csv --change-cost 0.5 --json")
    assert outcome.code == 0
    assert list(outcome.json.items())[:5] == list(
        {
            "valid": True,
            "penalty": 100,
            "objective": 102.5,
            "changes": {"Ann": 2, "Zoë": 2, "E": 1},
            "broken": [],
        }.items()
    )
    assert (
        "Every rule holds.\nPenalty 100 (1 unfilled shift," in nchange("check ward table.csv").out
    )


def test_rules_broken_at_the_seam(nchange, tmp_path):
    write_text(tmp_path, "Name,1,2\nAnn,AL,L\n", "before.csv")
    command = "check ward table.csv --max-changes 2 --previous before.csv --off AL"
    outcome = nchange(f"{command} --json")
    assert outcome.code == 1
    broken = [(item["person"], item["rule"], item["day"]) for item in outcome.json["broken"]]
    assert broken == [("Ann", "not_followed_by", 0), ("Ann", "max_changes", None)]
    assert "Ann has 3 changes; the limit is 2\n2 broken rules." in nchange(command).out


def test_an_edited_roster_can_be_written_to_hand_out(nchange, tmp_path):
    assert nchange("check ward table.csv --out a.xlsx --out a.html").code == 0
    assert "Zoë" in (tmp_path / "a.html").read_text(encoding="utf-8")
    assert nchange("check ward a.xlsx --json").json == nchange("check ward table.csv --json").json


def test_bad_input_leaves_the_output_alone(nchange, tmp_path):
    write_text(tmp_path, ROSTER_CSV.replace("L,L", "L,Q"))
    write_text(tmp_path, "old", "a.html")
    outcome = nchange("check ward table.csv --out a.html")
    assert (outcome.code, (tmp_path / "a.html").read_text()) == (2, "old")
    assert outcome.err.startswith("nchange: table.csv, line 2, column F: unknown shift 'Q'")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("nowhere table.csv", "cannot read nowhere: No such file"),
        ("table.csv ward", "one table is not a ward"),
        ("ward ward", "cannot read ward"),
        ("ward table.csv --out table.csv", "would replace an input"),
    ],
)
def test_wrong_paths(nchange, arguments, message):
    outcome = nchange(f"check {arguments}")
    assert outcome.code == 2 and message in outcome.err
