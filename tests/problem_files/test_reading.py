"""A problem file means what the same arguments mean in Python."""

import json
from pathlib import Path

import harness
import pytest
from problem_commands import problem_file

import nchange as nc
from nchange._rules.base import CountingRule, SideRule
from nchange._rules.relation import Relation
from nchange.files._notice import FileNotice
from nchange.files._problem.file import read_problem
from nchange.files._problem.rules import rule_classes

STORED = Path(__file__).with_name("version-1.json")


def test_the_stored_version_1_file_opens():
    file, labels = read_problem(STORED), ["E", "-", 1, "1"]
    assert file.problem == nc.Problem(
        [["E", "Frühdienst"], labels, labels, range(3), [1]],
        nc.Change("!=", idle={"-"}, on_idle="reset"),
        {1, 2, 3},
        history=["-", "E"],
        subject_to=[
            nc.Stretch({"E": (2, None)}, open_ends=True),
            nc.Stretch({frozenset({0, 1}): (1, 3), "1": (1, 1)}),
            nc.Forbid([("1", 1)]),
            nc.Among({"-"}, 0, 1),
            nc.Pattern([("E", "-"), ("E", 1), ("E", "1"), ("-", 1), ("1", "-")]),
        ],
    )
    assert file.change_cost == {("E", "1"): 0.25, ("E", 1): 10}
    assert file.best() == (("E", "1", "-", 1, 1), 1, 1 - 0.5 + 1 + 0.25)


def test_the_stored_version_1_rules_open(tmp_path):
    """The keys come from the classes, so this is what stops a renamed argument."""
    expected = [
        *[nc.Change("!="), nc.CircularChange("<"), nc.CyclicChange(3, "!=")],
        *[nc.CyclicChangeJoker(2, "="), nc.Smooth(1), nc.ChangePartition([{0, 2}, {1}])],
        *[nc.ChangePair("!=", ">"), nc.ChangeVectors(["<", ">="]), nc.DistanceChange("!=")],
        *[nc.LongestChange("<="), nc.SeqBin("=", ">="), nc.SeqBin("<"), nc.IncreasingNValue()],
    ]
    stored = json.loads(STORED.with_name("version-1-rules.json").read_text())
    for written, rule in zip(stored, expected, strict=True):
        domain = [[0, 1], {"from": 0, "to": 2}] if rule._components else [0, 1]
        assert (
            read_problem(problem_file(tmp_path, rule=written, domains=[domain])).problem.rule
            == rule
        )


@pytest.mark.parametrize("family", [CountingRule, SideRule])
def test_the_rules_on_offer_are_the_public_ones(family):
    public = [getattr(nc, name) for name in nc.__all__]
    expected = {each for each in public if isinstance(each, type) and issubclass(each, family)}
    assert set(rule_classes(family).values()) == expected - {nc.Regular}


def written(rule):
    def plain(argument):
        if isinstance(argument, Relation):
            return argument.symbol or argument.test
        if isinstance(argument, CountingRule):
            return written(argument)
        if isinstance(argument, dict):
            return list(argument.items())
        return list(map(plain, argument)) if isinstance(argument, tuple | frozenset) else argument

    keys = {key: plain(argument) for key, argument in rule._arguments().items()}
    if "bounds" in keys:
        keys["bounds"] = [[{"any_of": values}, lengths] for values, *lengths in keys["bounds"]]
    return {"name": type(rule).__name__, **keys}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("make", [m for m in harness.ALL_COUNTING if m is not harness.regular])
def test_every_rule_from_a_file_against_the_brute_force(make, tmp_path):
    tried = 0
    for seed in range(60):
        case = harness.random_case(make, seed, among=harness.ALL_SIDES, most_sequences=100)
        keys = {
            "domains": case.domains,
            "rule": written(case.counting.rule),
            "nchange": case.nchange and sorted(case.nchange),
            "history": case.history,
            "subject_to": [written(side.rule) for side in case.sides],
        }
        twice = any(
            len(bounds) > len({str(sorted(key["any_of"])) for key, _ in bounds})
            for bounds in (rule.get("bounds", []) for rule in keys["subject_to"])
        )
        has_functions = "Listed" in str(keys) or "Regular" in str(keys)
        has_stray = case.counting.components and "1000" in str(keys)  # A pattern's is no tuple.
        if not (has_functions or has_stray or twice):
            problem = read_problem(problem_file(tmp_path, **keys)).problem
            assert problem.subject_to == case.problem().subject_to
            assert {s.values: s.nchange for s in problem.solutions()} == case.solutions(), keys
            tried += 1
    assert tried > 15


@pytest.mark.parametrize(
    ("change_cost", "expected"),
    [(2.5, 2.5), ({"a": {"b": 3}, "b": {}}, {("a", "b"): 3}), ([[["b", "a"], 1]], {("b", "a"): 1})],
)
def test_the_forms_of_change_cost(tmp_path, change_cost, expected):
    path = problem_file(tmp_path, domains=[["a", "b"]] * 2, change_cost=change_cost)
    assert read_problem(path).change_cost == expected


def test_costs_on_tuples(tmp_path):
    path = problem_file(
        tmp_path,
        rule={"name": "DistanceChange", "ctr": "ne"},
        domains=[[[0], [5]], [[0, 1], [5]]],
        costs=[[[[0, 5], 1]], [[[0, 5], 9], [[1, 5], 2]]],
        change_cost=[[[[0, 5], [1, 5]], 4]],
    )
    assert read_problem(path).best() == (((0, 5), (1, 5)), 1, 7)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_encodings_and_line_endings(tmp_path, encoding):
    path = tmp_path / "p.json"
    path.write_text(STORED.read_text("utf-8"), encoding, newline="\r\n")
    assert read_problem(path) == read_problem(STORED)


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ({"history": ["1"]}, r'history\[0\]: "1" is in no domain, but 1 is'),
        ({"change_cost": {"0": {"1": 5}}}, r'change_cost\["0"\]: "0" is in no domain, but 0 is'),
        (
            {"domains": [["E"]], "subject_to": [{"name": "Among", "values": ["e "]}]},
            r'subject_to\[0\].values\[0\]: "e " is in no domain, but "E" is',
        ),
    ],
)
def test_a_value_that_only_looks_like_one_of_the_domains_is_pointed_out(tmp_path, keys, place):
    with pytest.warns(FileNotice, match=place):
        read_problem(problem_file(tmp_path, **keys))


def test_whole_numbers_with_a_point_and_a_decomposed_sign(tmp_path):
    rule = {"name": "Change", "ctr": "=\N{COMBINING LONG SOLIDUS OVERLAY}"}
    path = problem_file(tmp_path, version=1.0, domains=[[2.0], [-3.0]], rule=rule, at_most=1.0)
    assert repr(read_problem(path).best()) == "Solution(values=(2, -3), nchange=1, cost=0)"


def test_a_letter_is_the_same_however_its_accent_is_typed(tmp_path):
    path = problem_file(tmp_path, domains=[["u\u0308"], ["ü"]], costs=[{"ü": 1}, {"u\u0308": 2}])
    assert read_problem(path).best() == (("ü", "ü"), 0, 3)


def test_the_short_forms_of_amounts_and_steps(tmp_path):
    path = problem_file(
        tmp_path,
        domains=[["E", "L", 0]] * 3,
        rule={"name": "Changeover", "amounts": {"E": {"L": 2}}, "idle": [0]},
        subject_to=[
            {"name": "Limit", "rule": {"name": "Total", "amounts": {"E": 8}}, "at_most": 16},
            {"name": "limit", "rule": {"name": "Matches", "steps": ["EL", 0, ["E"]]}, "weight": 2},
        ],
    )
    problem = read_problem(path).problem
    assert problem.rule == nc.Changeover({("E", "L"): 2}, idle={0})
    assert problem.subject_to == (
        nc.Limit(nc.Total({"E": 8}), at_most=16),
        nc.Limit(nc.Matches([{"E", "L"}, {0}, {"E"}]), weight=2),
    )


@pytest.mark.parametrize(
    ("side", "message"),
    [
        ({"name": "Total", "amounts": {}}, 'name: "Total" is not a side rule; .* "Limit"'),
        ({"name": "Limit", "rule": {"name": "Regular"}}, "rule.name: Regular is made of Python"),
        ({"name": "Limit", "rule": {"name": "Limit"}}, 'rule.name: "Limit" is not a counting'),
        ({"name": "Stretch", "bounds": {}, "weight": "1"}, "weight: expected a number"),
        (
            {"name": "Limit", "rule": {"name": "Total", "amounts": [[{"any_of": [1]}, 1]]}},
            r"rule.amounts\[0\]\[0\]: expected a value",
        ),
        (
            {"name": "Limit", "rule": {"name": "Total", "amounts": {"E": 7.5}}},
            "rule.amounts.E: expected a whole number",
        ),
    ],
)
def test_a_wrong_limit_is_refused_at_its_place(tmp_path, side, message):
    with pytest.raises(nc.InputError, match=rf"subject_to\[0\]\.{message}"):
        read_problem(problem_file(tmp_path, subject_to=[side]))
