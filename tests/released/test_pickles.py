"""Pickles of the earlier releases load, though they name private modules and lack newer fields."""

import dataclasses
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest
import released_ruled_samples as ruled
import released_samples as samples

from nchange.files import read_instance, write_instance, write_roster
from nchange.roster import Cause, Move, check, plan

HERE = Path(__file__).parent


def load(name, release="8b34181"):
    return pickle.loads((HERE / release / "files" / f"{name}.pickle").read_bytes())


def contents(value):
    """Every field all the way down, with those that `==` passes over. A missing one raises."""
    if dataclasses.is_dataclass(value):
        return {f.name: contents(getattr(value, f.name)) for f in dataclasses.fields(value)}
    if isinstance(value, dict):
        return {key: contents(item) for key, item in value.items()}
    return list(map(contents, value)) if isinstance(value, list | tuple) else value


def test_a_ward_of_the_first_release():
    ward, roster = load("ward", "07f6a4a"), samples.awkward_roster()
    assert contents(ward) == contents(samples.awkward_ward())
    assert check(ward, roster) == check(samples.awkward_ward(), roster)


@pytest.mark.parametrize(("release", "made"), [("07f6a4a", samples), ("8b34181", ruled)])
def test_problems(release, made):
    stored = load("problems", release)
    answers = json.loads((HERE / release / "answers.json").read_text("utf-8"))
    assert stored == made.problems()
    assert list(map(repr, stored)) == list(map(repr, made.problems()))
    assert list(map(samples.answers, stored)) == answers["problems"]


def test_wards_reports_and_solutions():
    stored, fresh = load("objects"), ruled.objects()
    assert stored == fresh
    assert contents(stored["ward"]) == contents(fresh["ward"])
    assert stored["report"].penalty_by_person == fresh["report"].penalty_by_person
    assert plan(stored["small ward"], threads=1).roster["A"] == (None, None, "D", "D")


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")  # It has Ann and Ann*.
def test_a_ward_that_was_read_checked_and_planned_before_it_was_stored(tmp_path):
    """It holds the places of its rows, and whatever had been cached on it."""
    ward, roster = load("used_ward"), ruled.ruled_roster()
    assert ward == dataclasses.replace(ward) == ruled.ruled_ward()
    assert contents(check(ward, roster)) == contents(check(dataclasses.replace(ward), roster))
    assert pickle.loads(pickle.dumps(ward)) == ward
    write_roster(tmp_path / "roster.html", ward, roster)
    write_instance(tmp_path / "ward", ward)
    assert read_instance(tmp_path / "ward") == ward


def test_results():
    mended, impossible = load("results")
    assert (mended.status, mended.objective) == ("optimal", 101.5)
    assert mended.moved == (Move("B", 3, "D", None),)
    assert [broken.rule for broken in mended.already_broken] == ["in a row"]
    assert impossible.conflicts[0].causes == (Cause("cover", "Cover of D: Min 3"),)
    assert contents(dataclasses.replace(mended)) == contents(mended)


def test_errors():
    stored = load("errors")
    assert list(map(type, stored)) == list(map(type, ruled.errors()))
    assert str(stored[-1]).startswith("instance.staff[0].days_off[9]: ")


def test_a_cpmpy_model():
    pytest.importorskip("cpmpy")
    model = load("cpmpy")
    assert model.solve()
    assert model.objective_value() == 3


def test_a_pickle_loads_before_anything_is_imported():
    code = "import pickle, sys; pickle.load(sys.stdin.buffer)"
    stored = (HERE / "8b34181" / "files" / "errors.pickle").read_bytes()
    subprocess.run([sys.executable, "-c", code], input=stored, check=True)
