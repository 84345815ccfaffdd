"""A ward rule is its file, its listing and export, a test entry and a row in the docs.

Whichever of these is missing, something here fails and says what to add.
"""

import importlib
import pkgutil
import re
from pathlib import Path

import pytest
from tiny_wards import Draw
from ward_meanings import KINDS

from nchange import roster
from nchange.roster import Shifts, _constraints
from nchange.roster._constraints import RULES
from nchange.roster._constraints.base import HEADINGS
from nchange.roster._constraints.count import CountRule

MANUAL = Path(__file__).parents[2] / "docs" / "files.md"


def written_rules():
    """Every class in the package that has a word of its own, whether it is listed or not."""
    for found in pkgutil.iter_modules(_constraints.__path__, f"{_constraints.__name__}."):
        for kind in vars(importlib.import_module(found.name)).values():
            if isinstance(kind, type) and kind.__module__ == found.name and "word" in vars(kind):
                yield kind


@pytest.mark.parametrize("kind", list(written_rules()), ids=lambda kind: kind.__name__)
def test_a_rule_has_all_its_pieces(kind):
    name, word = kind.__name__, kind.word
    section = MANUAL.read_text("utf-8").split("\n## Rules\n")[1].split("\n## ")[0]
    first_cells = "".join(re.findall(r"^\|([^|]*)\|", section, re.M))
    is_done = {
        f"write its methods {sorted(kind.__abstractmethods__)}": not kind.__abstractmethods__,
        "list it in roster/_constraints/__init__.py, with a word that no other rule has": (
            RULES.get(word) is kind
        ),
        "export it from roster/__init__.py": (
            name in roster.__all__ and getattr(roster, name, None) is kind
        ),
        f"give '{word}' a `kind` in tests/ward_meanings.py": word in KINDS,
        f"give `{word}` a row under Rules in docs/files.md": f"`{word}`" in first_cells,
    }
    to_do = [step for step, done in is_done.items() if not done]
    assert not to_do, f"{name} is not finished: {'; '.join(to_do)}"


@pytest.mark.parametrize("word", KINDS)
def test_the_harness_fills_every_column_of_a_rule(word):
    """Otherwise a rule could offer a column and ignore it."""
    rules = [Draw(seed, 7).rule(word) for seed in range(40)]
    filled = {h for field, h in HEADINGS.items() if any(getattr(rule, field) for rule in rules)}
    filled |= {"Shifts" for rule in rules if any(rule._shift_lists())}
    assert filled == set(RULES[word].columns)


def test_the_harness_has_no_rule_that_is_gone():
    assert set(KINDS) <= set(RULES)


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"columns": ()}, "would bound nothing"),
        ({"columns": ("Who", "Weight")}, "would bound nothing"),
        ({"columns": ("Max", "When")}, "has a column that the Rules table lacks: When"),
        ({"example": {}}, "needs `example`"),
        ({"example": {"Max": "1"}}, "needs an `example` with Notes"),
        ({"example": {"With": "Ann", "Notes": "x"}}, "only its own columns"),
    ],
)
def test_a_class_that_lacks_a_piece_cannot_be_made(changes, fault):
    whole = {"word": "new", "columns": Shifts.columns, "example": Shifts.example}
    with pytest.raises(TypeError, match=f"the ward rule New .*{fault}"):
        type("New", (CountRule,), whole | changes)
