from dataclasses import replace

import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import SHIFTS, row, write_text

from nchange.files import read_roster, write_instance
from nchange.roster import Instance, Person, Progress, Request, plan

# Meeting every request takes two changes, and each change fewer costs one more request.
WISHES = [Request("[b]A", 0, "E", 9), Request("[b]A", 1, "L", 5), Request("[b]A", 2, "N", 2)]
WARD = Instance(3, SHIFTS, [Person("[b]A", min_minutes=1440)], on_requests=WISHES)


@pytest.fixture(autouse=True)
def _ward(tmp_path):
    write_instance(tmp_path / "ward", WARD)


def test_the_roster_is_written_in_each_format(nchange, tmp_path):
    outcome = nchange("roster ward --max-changes 1 --json --out a.csv --out a.xlsx --out a.html")
    result = outcome.json
    assert (outcome.code, result["status"], result["penalty"], result["bound"]) == (
        0,
        "optimal",
        2,
        2,
    )
    assert (result["roster"], result["changes"]) == ({"[b]A": ["E", "L", "L"]}, {"[b]A": 1})
    assert read_roster("a.csv", WARD) == read_roster("a.xlsx", WARD) == {"[b]A": row("ELL")}
    assert "[b]A" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_changes_are_marked_with_and_without_colour(nchange, monkeypatch):
    out = nchange("roster ward --max-changes 1").out
    assert "[b]A  E >L  L   1 of 1\n" in out and "Proved optimal" in out and "\x1b" not in out
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    assert "\x1b[1;7;32m>L\x1b[0m" in nchange("roster ward --max-changes 1").out


@pytest.mark.parametrize(
    ("options", "penalty", "objective"),
    [
        ("--change-cost 2.5", 2, 4.5),
        ("--max-changes 0 --previous before.csv --off x", 14, 14),
        ("--max-changes 0 --previous before.csv --off x --days-off reset", 7, 7),
        ("--max-changes 1 --start start.csv --seed 3 --threads 1 --time-limit 20", 2, 2),
    ],
)
def test_options_reach_the_search(nchange, tmp_path, options, penalty, objective):
    write_text(tmp_path, "Name,1,2\n[b]A,N,X\n", "before.csv")
    write_text(tmp_path, "Name,1,2,3\n[b]A,L,E,\n", "start.csv")
    result = nchange(f"roster ward --json {options}").json
    assert (result["penalty"], result["objective"]) == (penalty, objective)


@pytest.mark.parametrize(
    ("options", "penalties", "chosen"),
    [
        ("--tradeoff --limits 0..3", [7, 2, 0, 0], 2),
        ("--limits 0,2 --max-changes 1", [7, 2, 0], 1),
        ("--tradeoff --max-changes 1", [7, 2], 1),
    ],
)
def test_a_tradeoff(nchange, tmp_path, options, penalties, chosen):
    result = nchange(f"roster ward --json --out a.html {options}").json
    assert [point["penalty"] for point in result["tradeoff"]] == penalties
    assert (result["max_changes"], result["penalty"]) == (chosen, penalties[chosen])
    assert "<polyline" in (tmp_path / "a.html").read_text(encoding="utf-8")


def test_a_tradeoff_is_printed_as_a_table(nchange):
    lines = [line.split() for line in nchange("roster ward --tradeoff").out.splitlines()]
    assert lines[:2] == [["Limit", "Penalty", "Bound", "Changes", "Status"], [*"0770", "optimal"]]


def test_with_no_roster_the_person_is_named_and_no_file_is_touched(nchange, tmp_path):
    write_instance(
        tmp_path / "ward", replace(WARD, staff=[Person("[b]A", fixed_shifts={0: "E", 2: "N"})])
    )
    write_text(tmp_path, "old", "a.csv")
    outcome = nchange("roster ward --max-changes 0 --out a.csv --json")
    assert (outcome.code, outcome.json["status"], outcome.json["penalty"]) == (
        1,
        "infeasible",
        None,
    )
    assert "[b]A" in outcome.err and (tmp_path / "a.csv").read_text() == "old"


def test_an_interrupted_search_keeps_its_roster_and_logs_sparsely(nchange, monkeypatch):
    best = plan(WARD, max_changes=0)

    def interrupted(instance, *, progress, **options):
        for tick in range(30):
            progress(Progress(seconds=tick / 4, objective=7 if tick else None, bound=3.5))
        return replace(best, status="feasible", bound=3.5, interrupted=True)

    monkeypatch.setattr("nchange._cli.commands.roster.plan", interrupted)
    outcome = nchange("roster ward --out a.csv")
    assert (outcome.code, read_roster("a.csv", WARD)) == (0, best.roster)
    assert "when interrupted" in outcome.out
    assert [line for line in outcome.err.splitlines() if " s  " in line] == [
        "  0.2 s  penalty 7  bound 3.5  gap 50.0%",
        "  5.2 s  penalty 7  bound 3.5  gap 50.0%",
    ]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--out a.pdf", "must end in .csv, .xlsx, .html or .ics"),
        ("--out nowhere/a.csv", "its folder does not exist"),
        ("--out ward/staff.csv", "would replace an input"),
        ("--limits 3..1", "a rising range"),
        ("--limits 0..999", "at most 100"),
        ("--change-cost nan", "the cost of a change"),
        ("--start nothing.csv", "cannot read nothing.csv"),
    ],
)
def test_bad_options_are_refused_before_the_search(nchange, monkeypatch, options, message):
    monkeypatch.setattr("nchange._cli.commands.roster.plan", None)
    monkeypatch.setattr("nchange._cli.commands.roster.tradeoff", None)
    outcome = nchange(f"roster ward {options}")
    assert (outcome.code, outcome.out) == (2, "") and message in outcome.err
