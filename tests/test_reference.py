"""The reference has every public name as it is today, and the version is a new one."""

import json
import re
import runpy
from pathlib import Path

import nchange

TESTS = Path(__file__).parent
REFERENCE = runpy.run_path(str(TESTS.parent / "docs" / "reference.py"))


def test_the_reference_is_up_to_date():
    is_current = REFERENCE["PAGE"].read_text("utf-8") == REFERENCE["page"]()
    assert is_current, "docs/reference.md is out of date: run `python docs/reference.py`"


def test_every_public_name_has_a_docstring():
    entries = re.split(r"^#+ ", REFERENCE["page"](), flags=re.M)
    assert [entry.split("\n")[0] for entry in entries if REFERENCE["MISSING"] in entry] == []


def test_the_version_is_above_that_of_every_release():
    def numbers(version):
        return tuple(map(int, version.split(".")))

    released = json.loads((TESTS / "released" / "versions.json").read_text("utf-8"))
    assert released.keys() == {path.parent.name for path in TESTS.glob("released/*/surface.json")}
    assert numbers(nchange.__version__) > max(map(numbers, released.values()))
