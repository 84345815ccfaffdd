"""`nchange filter` and `nchange solve`."""

import json
import subprocess
import sys
from decimal import Decimal

import pytest
from problem_commands import EXAMPLES, problem_file, run

CATALOG, PUMP = EXAMPLES / "catalog.json", EXAMPLES / "pump.json"


def answer(*arguments):
    outcome = run(*arguments, "--json")
    assert outcome.code == 0, outcome.err
    return json.loads(outcome.out, parse_int=Decimal)


def test_filter(tmp_path):
    path = problem_file(tmp_path, domains=[[1], [0, 1, 2, 3, 4, "1"], [1]], at_most=1)
    assert answer("filter", path) == {"status": "feasible", "domains": [[1]] * 3, "nchange": [0]}
    assert run("filter", path).out.splitlines() == [
        "Position  Kept  Removed",
        "       0  1",
        "       1  1     0 2..4 '1'",
        "       2  1",
        "   Count  0     1",
    ]


def test_tuples_are_filtered_by_component_and_solved_as_tuples(tmp_path):
    rule = {"name": "ChangePair", "ctr_x": "!=", "ctr_y": "<"}
    path = problem_file(tmp_path, rule=rule, domains=[[[0, 1], [2]], [[1], [2, 3]]], nchange=0)
    assert answer("filter", path)["domains"] == [[[1], [2]], [[1], [2]]]
    assert "    1[1]  2     3\n" in run("filter", path).out
    assert answer("solve", path)["values"] == [[1, 2], [1, 2]]
    assert "(1, 2) (1, 2)" in run("solve", path).out


def test_the_best_solution_has_its_changes_marked():
    assert run("solve", PUMP).out.splitlines()[1] == "    3         6   0 0|1 0|1 0|1 1"
    assert answer("solve", PUMP) == {
        "status": "optimal",
        "values": [0, 0, 1, 0, 1, 0, 1, 1],
        "nchange": 3,
        "cost": 6,
        "changes": [2, 4, 6],
    }


def test_the_frontier():
    found = answer("solve", PUMP, "--frontier")["solutions"]
    assert [(each["nchange"], each["cost"]) for each in found] == [(1, 14), (2, 12), (3, 6)]


def test_listed_and_sampled_solutions_carry_their_cost():
    found = [*answer("solve", PUMP, "--all")["solutions"], answer("solve", PUMP, "--sample")]
    for each in found:
        prices = zip([1, 9, 1, 9, 1, 9, 2, 2], each["values"], strict=True)
        assert each["cost"] == sum(price * on for price, on in prices)
    assert len(found) - 1 == answer("solve", PUMP, "--count")["count"]


@pytest.mark.parametrize(("limit", "shown"), [(1, 1), (8, 8), (9, 9), (10**30, 9)])
def test_a_limit_says_whether_it_cut_the_list(limit, shown):
    found = answer("solve", CATALOG, "--all", "--limit", limit)
    assert (len(found["solutions"]), found["complete"]) == (shown, shown == 9)
    outcome = run("solve", CATALOG, "--all", "--limit", limit)
    assert (len(outcome.out.splitlines()), "more" in outcome.err) == (1 + shown, shown < 9)


def test_a_seed_fixes_the_sample():
    samples = [run("solve", PUMP, "--sample", "--seed", seed).out for seed in [0, 0, 1, 2, 3]]
    assert samples[0] == samples[1]
    assert len(set(samples)) > 2


def test_a_count_of_more_than_4300_digits(tmp_path):
    path = problem_file(tmp_path, domains=[{"repeat": 4400, "domain": {"from": 0, "to": 9}}])
    assert run("solve", path, "--count").out == "1" + "0" * 4400 + "\n"
    assert answer("solve", path, "--count")["count"] == 10**4400


def test_an_endless_list_streams_and_ends_quietly_with_its_reader(tmp_path):
    path = problem_file(tmp_path, domains=[{"repeat": 100, "domain": [0, 1]}])
    command = [sys.executable, "-m", "nchange", "solve", path, "--all"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        lines = [process.stdout.readline() for _ in range(3)]
        process.stdout.close()
        assert b"Error" not in process.stderr.read()
    assert lines[2].rstrip().endswith(b"0 0|1")


@pytest.mark.parametrize(
    "mode",
    ["filter", "solve", "solve --all", "solve --count", "solve --sample", "solve --frontier"],
)
@pytest.mark.parametrize(
    ("keys", "reason"),
    [
        ({"domains": [[0], [0, 1], [0]], "nchange": 1}, "it can only be 0 or 2"),
        ({"domains": [[]], "costs": [[]]}, "the domain at position 0 is empty"),
    ],
)
def test_no_solution_exits_1_and_says_why(tmp_path, mode, keys, reason):
    path = problem_file(tmp_path, **keys)
    plain, as_json = run(*mode.split(), path), run(*mode.split(), path, "--json")
    assert (plain.code, as_json.code) == (1, 1)
    assert plain.out == ("0\n" if "--count" in mode else "")
    assert reason in plain.err
    assert reason in json.loads(as_json.out)["reason"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([CATALOG, "--all", "--count"], "choose one of"),
        ([CATALOG, "--limit", 3], "--limit needs --all"),
        ([CATALOG, "--seed", 0], "--seed needs --sample"),
        (["absent.json"], "cannot read absent.json"),
    ],
)
def test_bad_input_exits_2(arguments, message):
    outcome = run("solve", *arguments)
    assert (outcome.code, outcome.out) == (2, "")
    assert message in outcome.err


def test_labels_stay_text_and_stay_apart(tmp_path):
    labels = [1, "1", "[red]", "a|b", "\x1b[2J", "", "\ud800"]
    path = problem_file(tmp_path, domains=[[label] for label in labels])
    cells = run("solve", path).out.splitlines()[1].replace(" ", "")
    assert cells == r"61|'1'|[red]|'a|b'|'\x1b[2J'|''|'\ud800'"
    assert run("filter", path).out.replace("\n", "").isprintable()
    assert answer("solve", path)["values"] == labels


def test_the_colour_switches_at_a_change_in_a_terminal(monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    assert "\x1b[36m2\x1b[0m|\x1b[33m1\x1b[0m \x1b[33m4" in run("solve", CATALOG, "--all").out
    monkeypatch.setenv("NO_COLOR", "1")
    assert "\x1b" not in run("solve", CATALOG, "--all").out


ONES = {"name": "Total", "amounts": [[1, 3]]}


def test_a_weight_is_a_cost_in_every_way_of_solving(tmp_path):
    limit = {"name": "Limit", "rule": ONES, "at_least": 6, "window": 2, "weight": 0.5}
    path = problem_file(tmp_path, rule=ONES, domains=[[0, 1], [1], [0]], subject_to=[limit])
    best = {"values": [1, 1, 0], "nchange": 6, "cost": 1.5, "changes": [0, 1]}
    assert answer("solve", path) == {"status": "optimal", **best}
    for way in "--all", "--frontier":
        assert [each["cost"] for each in answer("solve", path, way)["solutions"]] == [3, 1.5]
    assert answer("solve", path, "--sample")["cost"] in (3, 1.5)
    assert "Cost" in run("solve", path).out
    assert answer("filter", path)["nchange"] == [3, 6]


def test_the_window_that_cannot_be_met_is_named(tmp_path):
    limit = {"name": "Limit", "rule": ONES, "at_most": 5, "window": 2}
    outcome = run("filter", problem_file(tmp_path, domains=[[0], [1], [1]], subject_to=[limit]))
    assert outcome.code == 1 and "in the window of positions 1..2" in outcome.err


def test_a_rule_of_amounts_is_drawn_as_its_solutions(tmp_path):
    pytest.importorskip("graphviz")
    outcome = run("draw", problem_file(tmp_path, rule=ONES), "--format", "dot", "--out", tmp_path)
    assert outcome.code == 0 and "Total is not a plain count" in outcome.err
    assert "All 8 solutions" in (tmp_path / "solutions.dot").read_text()
