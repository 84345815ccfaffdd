"""Files of release 0.1.0 open, whole, and mean what they meant.

That release (commit 07f6a4a) wrote the files and the answers here. They are never written again.
"""

import json
import pickle
import shutil
from pathlib import Path

import pytest
import released_samples as samples
from ward_command import command_in_scratch_folder  # noqa: F401

from nchange.files import read_instance, read_roster, write_instance, write_roster
from nchange.roster import check

FILES = Path(__file__).parent / "files"
ANSWERS = json.loads((FILES.parent / "answers.json").read_text("utf-8"))
WARDS = {
    "ward": samples.awkward_ward,
    "ward.xlsx": samples.awkward_ward,
    "undated.txt": samples.undated_ward,
    "undated.xlsx": samples.undated_ward,
}
# Keys that must be there, but whose values are wording, a time, or a choice among equals.
FREE = {
    "": {"message"},
    "roster": {"seconds", "roster", "changes"},
    "--sample": {"values", "changes"},
}

pytestmark = pytest.mark.filterwarnings("error::nchange.files._notice.FileNotice")


@pytest.mark.parametrize("name", WARDS)
def test_a_ward_reads_as_it_was_and_can_be_written_again(name, tmp_path):
    assert read_instance(FILES / name) == WARDS[name]()
    write_instance(tmp_path / name, WARDS[name]())
    assert read_instance(tmp_path / name) == WARDS[name]()


@pytest.mark.parametrize("name", ["roster.csv", "roster.xlsx"])
def test_a_roster_reads_as_it_was_and_can_be_written_again(name, tmp_path):
    ward, roster = samples.awkward_ward(), samples.awkward_roster()
    assert read_roster(FILES / name, ward) == roster
    write_roster(tmp_path / name, ward, roster)
    assert read_roster(tmp_path / name, ward) == roster


def test_a_pickled_ward():
    ward, roster = pickle.loads((FILES / "ward.pickle").read_bytes()), samples.awkward_roster()
    assert ward == samples.awkward_ward()
    assert check(ward, roster) == check(samples.awkward_ward(), roster)


def test_pickled_problems():
    stored = pickle.loads((FILES / "problems.pickle").read_bytes())
    assert stored == samples.problems()
    assert list(map(repr, stored)) == list(map(repr, samples.problems()))
    assert list(map(samples.answers, stored)) == ANSWERS["problems"]


@pytest.mark.parametrize("command", ANSWERS["commands"])
def test_a_command_gives_the_same_answer(command, nchange, tmp_path):
    shutil.copytree(FILES, tmp_path, dirs_exist_ok=True)
    outcome, released = nchange(f"{command} --json"), ANSWERS["commands"][command]
    assert outcome.code == released["exit"], outcome.err
    free = FREE[""].union(*(FREE.get(word, ()) for word in command.split()))
    assert as_released(outcome.json, released["json"], free) == released["json"]


def as_released(new, old, free):
    """Today's answer, less the keys that have been added since."""
    if isinstance(old, list) and isinstance(new, list) and len(new) == len(old):
        return [as_released(*pair, free) for pair in zip(new, old, strict=True)]
    if not (isinstance(old, dict) and isinstance(new, dict)):
        return new
    kept = {}
    for key in old.keys() & new.keys():
        if key == "reasons":
            kept[key] = {name: old[key].get(name) for name in new[key]}
        elif key in free and type(new[key]) is type(old[key]):
            kept[key] = old[key]
        else:  # The keys of `changes` are people, and one more of those is another answer.
            kept[key] = new[key] if key == "changes" else as_released(new[key], old[key], free)
    return kept
