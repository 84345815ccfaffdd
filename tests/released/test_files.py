"""Files of the earlier releases open, whole, and mean what they meant.

Each folder is named for the commit that wrote its files and answers. They are never written again.
"""

import json
import shutil
from pathlib import Path

import pytest
import released_ruled_samples as ruled
import released_samples as samples
from ward_command import command_in_scratch_folder  # noqa: F401

from nchange.files import read_instance, read_roster, write_instance, write_roster

HERE = Path(__file__).parent
COMMANDS = {
    (path.parent.name, command): answer
    for path in sorted(HERE.glob("*/answers.json"))
    for command, answer in json.loads(path.read_text("utf-8"))["commands"].items()
}
WARDS = {
    "07f6a4a/files/ward": samples.awkward_ward,
    "07f6a4a/files/ward.xlsx": samples.awkward_ward,
    "07f6a4a/files/undated.txt": samples.undated_ward,
    "07f6a4a/files/undated.xlsx": samples.undated_ward,
    "8b34181/files/ward": ruled.ruled_ward,
    "8b34181/files/ward.xlsx": ruled.ruled_ward,
}
ROSTERS = {
    "07f6a4a": (samples.awkward_ward, samples.awkward_roster),
    "8b34181": (ruled.ruled_ward, ruled.ruled_roster),
}
# Keys that must be there, but whose values are wording, a time, or a choice among equals.
FREE = {
    "": {"message", "notices"},
    "roster": {"seconds", "roster", "changes", "moved", "workloads"},
    "--sample": {"values", "changes"},
}

# The staff has both Ann and Ann* on purpose, which is worth a notice and means what it meant.
pytestmark = pytest.mark.filterwarnings(
    "error::nchange.files._notice.FileNotice", "ignore:.*are read as two people"
)


@pytest.mark.parametrize("name", WARDS)
def test_a_ward_reads_as_it_was_and_can_be_written_again(name, tmp_path):
    ward, copy = WARDS[name](), tmp_path / Path(name).name
    assert read_instance(HERE / name) == ward
    write_instance(copy, ward)
    assert read_instance(copy) == ward


@pytest.mark.parametrize("release", ROSTERS)
@pytest.mark.parametrize("name", ["roster.csv", "roster.xlsx"])
def test_a_roster_reads_as_it_was_and_can_be_written_again(release, name, tmp_path):
    ward, roster = (make() for make in ROSTERS[release])
    assert read_roster(HERE / release / "files" / name, ward) == roster
    write_roster(tmp_path / name, ward, roster)
    assert read_roster(tmp_path / name, ward) == roster


@pytest.mark.parametrize(("release", "command"), COMMANDS)
def test_a_command_gives_the_same_answer(release, command, nchange, tmp_path):
    shutil.copytree(HERE / release / "files", tmp_path, dirs_exist_ok=True)
    outcome, released = nchange(f"{command} --json"), COMMANDS[release, command]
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
