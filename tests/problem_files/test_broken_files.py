"""A broken problem file gets an InputError that names the file and the place."""

import contextlib
import copy
import json
import random
import re
from pathlib import Path

import pytest
from problem_commands import EXAMPLES, problem_file

from nchange import Infeasible, InputError
from nchange.files._problem.file import read_problem

STORED = Path(__file__).with_name("version-1.json")
PAIR = {"name": "ChangePair", "ctr_x": "=", "ctr_y": "="}

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")


def complaint(path):
    with pytest.raises(InputError) as caught:
        read_problem(path)
    assert str(caught.value).startswith(str(path))
    return str(caught.value).removeprefix(str(path))


def side(name, **keys):
    return {"subject_to": [{"name": name, **keys}]}


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        (
            {"version": 2, "novelty": 1},
            "version: the file has version 2, and this nchange reads up",
        ),
        ({"version": "1"}, 'version: expected a whole number, not "1"'),
        ({"version": 0}, "version: expected 1 or more"),
        ({"atmost": 1}, 'unknown key "atmost"; did you mean "at_most"?'),
        ({"at_most": True}, "at_most: expected a whole number, not true"),
        ({"at_most": -1}, "at_most: expected 0 or more"),
        ({"at_most": 10**30}, "at_most: too large"),
        ({"nchange": [1, 2.5]}, "nchange[1]: expected a whole number, not 2.5"),
        ({"domains": []}, "domains: the problem has no positions"),
        ({"domains": [1, 2]}, "domains[0]: expected a list of values"),
        ({"domains": ["EL"]}, "domains[0]: expected a list of values"),
        ({"domains": [[0, None]]}, "domains[0][1]: expected a value"),
        ({"domains": [[0, True]]}, "domains[0][1]: expected a value"),
        ({"domains": [[float("nan")]]}, "domains[0][0]: NaN is not a finite number"),
        ({"domains": [{"from": 3, "to": 1}]}, "domains[0]: the range runs backwards"),
        ({"domains": [{"from": 3}]}, 'domains[0]: the key "to" is missing'),
        ({"domains": [{"from": 0, "to": 10**12}]}, "domains[0]: too large"),
        ({"domains": [[1], {"repeat": 10**12, "domain": []}]}, "domains[1]: too large"),
        ({"domains": [{"repeat": 0, "domain": [1]}]}, "domains[0].repeat: expected 1 or more"),
        ({"rule": "Change"}, 'rule: expected an object with the "name" of a rule'),
        ({"rule": {"name": "Chnage"}}, 'is not a counting rule; did you mean "Change"?'),
        ({"rule": {"name": "Among"}}, 'rule.name: "Among" is not a counting rule; the choices'),
        ({"rule": {"name": "Change"}}, 'rule: the key "ctr" is missing'),
        ({"rule": {"name": "Change", "ctr": "=>"}}, "rule: unknown relation '=>'"),
        ({"rule": {"name": "Change", "ctr": "=", "idle": "-"}}, "rule.idle: expected a list"),
        ({"rule": {"name": "Smooth", "tolerance": 1, "ctr": "="}}, 'rule: unknown key "ctr"'),
        ({"rule": {"name": "SeqBin", "c": "=", "b": False}}, "rule.b: expected a string"),
        ({"rule": {"name": "CircularChange", "ctr": "="}, "history": [1]}, "history: Circular"),
        ({"rule": {"name": "Change", "ctr": "<"}, "history": ["a"]}, "history: the values"),
        ({"rule": PAIR, "domains": [[[1]]]}, "domains[0]: expected a list of 2 component domains"),
        (
            {"rule": PAIR, "domains": [[[1], [1]]], "history": [1]},
            "history[0]: expected a list of 2",
        ),
        (side("Forbid", pairs=[[1, 2, 3]]), "subject_to[0]: Forbid takes pairs"),
        (side("Stretch", bounds={"E": [2]}), "subject_to[0].bounds.E: expected a list of 2"),
        (side("Stretch", bounds={}, open_ends="no"), "open_ends: expected true or false"),
        (side("Stretch", bounds=[[[0, 1], [1, 2]]]), 'expected a value, or {"any_of"'),
        (side("Stretch", bounds=[[1, [1, 2]]] * 2), "bounds[1][0]: this key is given twice"),
        ({"costs": [[1, 2]]}, "costs: costs has 1 rows for 3 positions"),
        ({"costs": [{"0": 1, "1": 2}] * 3}, "costs: no cost is given for 0 at position 0"),
        ({"costs": [[1, "2"]] * 3}, 'costs[0][1]: expected a number, not "2"'),
        ({"costs": [[1, float("inf")]] * 3}, "costs[0][1]: Infinity is not a finite number"),
        ({"change_cost": 1e308}, "change_cost: change_cost is infinite, or too large"),
        ({"change_cost": [[0, 1, 5]]}, "change_cost[0]: expected a pair [key, entry]"),
        ({"\x1b[2J": 1}, r'unknown key "\u001b[2J"'),
    ],
)
def test_a_wrong_item_is_named_by_its_key_path(tmp_path, keys, message):
    assert message in complaint(problem_file(tmp_path, **keys))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", ": the file is empty"),
        ("[]", ": expected an object"),
        ("{}", ': the key "version" is missing'),
        ('{"version": 1, "version": 1}', ", version: this key is given twice"),
        ('{"version": 1, "domains": [], "rule": {"name": 1, "name": 2}}', ", rule.name: this key"),
        ('{"version": 1e999}', ", version: the number is too large"),
        pytest.param('{"version": ' + "9" * 5000 + "}", ", version: too large", id="digits"),
        pytest.param('{"a": "[[",\n"b":\n' + "[" * 10**6, ", line 3: nested too deeply", id="deep"),
        ('{"version": 1,\n"domains": [1,]}', "JSON allows no comma before a closing bracket"),
        ('{"version": 1,\n// why\n}', ", line 2, column 1: JSON allows no comments"),
        ("{\n'version': 1}", ", line 2, column 1: JSON needs straight double quotes"),
        ('{"version": 1\n"rule": 2}', ", line 2, column 1: not valid JSON"),
    ],
)
def test_broken_json(tmp_path, text, message):
    (tmp_path / "p.json").write_text(text)
    assert message in complaint(tmp_path / "p.json")


def test_a_file_cut_anywhere_names_its_last_line(tmp_path):
    whole, path = STORED.read_text("utf-8").rstrip(), tmp_path / "p.json"
    for end in range(1, len(whole)):
        path.write_text(whole[:end], "utf-8")
        last = whole[:end].rstrip().count("\n") + 1
        assert re.match(rf", line {last}\b", complaint(path))


ODDITIES = [None, True, 0, 1, -1, 2, 1.5, 10**17, -(10**17), 10**40, 1e300, float("nan"), "", "E"]
ODDITIES += ["<", "\ud800", [], {}, [[]], [0, 1], [[0, 1]], [None], {"from": 0, "to": 10**17}]
ODDITIES += [{"repeat": 2, "domain": [[0], [1]]}, {"any_of": []}, [[0, 1], [0, 1]], PAIR]


def slots(content):
    keys = content if isinstance(content, dict) else range(len(content))
    for key in keys:
        yield content, key
        if isinstance(content[key], dict | list):
            yield from slots(content[key])


def with_an_item_changed(rng, data):
    document = json.loads(data)
    for _ in range(rng.randint(1, 2)):
        (parent, key), (other, other_key) = rng.choices(list(slots(document)), k=2)
        if rng.random() < 0.2:
            del parent[key]
        else:
            parent[key] = copy.deepcopy(rng.choice([*ODDITIES, *[other[other_key]] * 10]))
    return json.dumps(document).encode()


def with_bytes_changed(rng, data):
    start = rng.randrange(len(data))
    new = rng.choice([b"", rng.randbytes(1), *(bytes([byte]) for byte in b'[]{}",:-.e019\\')])
    return data[:start] + new + data[start + rng.randint(0, 3) :]


def valid_files():
    files = [path.read_bytes() for path in [STORED, *sorted(EXAMPLES.glob("*.json"))]]
    for rule in json.loads(STORED.with_name("version-1-rules.json").read_text()):
        on_tuples = rule["name"] in {"ChangePair", "ChangeVectors", "DistanceChange"}
        domain = [[0, 1], [1, 2]] if on_tuples else [0, 1, 2]
        keys = {"version": 1, "rule": rule, "domains": [domain] * 3, "nchange": [1, 2]}
        files.append(json.dumps(keys | {"history": [], "change_cost": 1}).encode())
    return files


@pytest.mark.parametrize("mutate", [with_an_item_changed, with_bytes_changed])
def test_a_mutated_file_gives_a_result_or_an_input_error(tmp_path, mutate):
    rng, path, files, results = random.Random(1), tmp_path / "p.json", valid_files(), 0
    for _ in range(2000):
        path.write_bytes(mutate(rng, rng.choice([*files, *files[:5] * 2])))
        try:
            file = read_problem(path)
        except InputError as error:
            assert str(error).startswith(str(path))
            continue
        results += 1
        with contextlib.suppress(Infeasible):
            assert file.best().nchange in file.problem.filter().nchange
            assert file.priced(file.problem.sample(1)).cost >= file.best().cost
    assert 100 < results < 1900
