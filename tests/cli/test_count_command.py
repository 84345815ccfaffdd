import os
import subprocess
import sys

import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import ROSTER_CSV, write_text


@pytest.mark.parametrize(
    ("text", "options", "count"),
    [
        ("E,E,-,L,L,-,L,E", "", 2),
        ("E,E,-,L,L,-,L,E", "--days-off reset", 1),
        ("E,E,-,L,L,-,L,E", "--days-off count", 5),
        ("E,e,AL,E,x", "--off al --off X", 0),
        ("4,4,3,4,1", "", 3),
        ("4,4,3,4,1", "--relation eq", 1),
        ("1,2,4,3,7", "--relation gt", 1),
        ("9,10,,11,2.5", "--relation <", 2),
        ("E,L,L,N", "--bare", 2),
        (",E,L,", "--bare --days-off count", 3),
    ],
)
def test_counts(nchange, tmp_path, text, options, count):
    write_text(tmp_path, text)
    assert nchange(f"count table.csv --json {options}").json["changes"] == {"row 1": count}


def test_a_row_over_the_limit_is_named_and_fails(nchange, tmp_path):
    write_text(tmp_path, ROSTER_CSV)
    assert nchange("count table.csv --max-changes 2").code == 0
    outcome = nchange("count table.csv --max-changes 1 --json")
    assert (outcome.code, outcome.json["over_limit"]) == (1, ["Ann", "Zoë"])
    assert "Ann         2  over the limit of 1\n" in nchange("count table.csv --max-changes 1").out


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ROSTER_CSV, "--relation lt", "table.csv, line 2, column B: the relation compares numbers"),
        (ROSTER_CSV, "--relation like", "unknown relation"),
        (ROSTER_CSV, "--max-changes -1", "the limit on changes must be"),
        ("4,,3", "--relation lt --days-off count", "a day off has no order"),
    ],
)
def test_bad_input(nchange, tmp_path, text, options, message):
    write_text(tmp_path, text)
    outcome = nchange(f"count table.csv --json {options}")
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_names_cannot_steer_the_terminal(nchange, tmp_path):
    write_text(tmp_path, "Name,1,2\n[red]A[/] :x:,E,L\n\x1b[2JB,E,E\n")
    out = nchange("count table.csv").out
    assert "[red]A[/] :x:" in out and r"\x1b[2JB" in out and "\x1b" not in out


def test_notices_go_to_standard_error(nchange, tmp_path):
    write_text(tmp_path, ROSTER_CSV, encoding="cp1252")
    outcome = nchange("count table.csv --json")
    assert "Zoë" in outcome.json["changes"]
    assert outcome.err.startswith("nchange: table.csv is not UTF-8")
    assert "not UTF-8" in outcome.json["notices"][0]


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [("--help", "roster"), ("--version", "nchange 0."), ("count table.csv", r"Zo\xeb")],
)
def test_light_commands_load_nothing_heavy_and_run_on_an_ascii_console(tmp_path, arguments, shown):
    write_text(tmp_path, ROSTER_CSV)
    run = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "nchange", *arguments.split()],
        cwd=tmp_path,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        text=True,
        check=True,
    )
    imported = {line.rpartition("|")[2].strip() for line in run.stderr.splitlines()}
    assert shown in run.stdout and "typer" in imported
    assert imported.isdisjoint({"numba", "highspy", "openpyxl", "jinja2", "babel"})
