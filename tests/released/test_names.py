"""Every public name, argument and flag of release 0.1.0 is still there, with its default."""

import json
from pathlib import Path

import pytest
import released_surface as surface

RELEASED = json.loads((Path(__file__).parent / "surface.json").read_text("utf-8"))
HOSTS = {"choco": "pychoco", "cpmpy": "cpmpy", "cpsat": "ortools"}


def incompatibilities(old, new):
    """What would stop a call that was written for the `old` list of arguments."""
    if old is None:
        return []
    if new is None:
        return ["no longer callable"]

    def kept(argument, among):
        return argument in among or argument in (other.partition("=")[0] for other in among)

    by_position = old[: old.index("*")]
    moved = [a for at, a in enumerate(by_position) if not kept(a, new[: new.index("*")][at:][:1])]
    lost = [argument for argument in old if not kept(argument, new)]
    newly_required = [argument for argument in new if "=" not in argument and argument not in old]
    return moved + lost + newly_required


def faults(released, today):
    found = {
        name: incompatibilities(old, today[name]) if name in today else ["gone"]
        for name, old in released.items()
    }
    return {name: causes for name, causes in found.items() if causes}


@pytest.mark.parametrize("module", surface.MODULES)
def test_names_and_arguments(module):
    if host := HOSTS.get(module.rpartition(".")[2]):
        pytest.importorskip(host)
    assert faults(RELEASED[module], surface.names(module)) == {}


def test_commands_and_flags():
    assert faults(RELEASED["flags"], surface.flags()) == {}


def test_minizinc_names():
    assert set(RELEASED["minizinc"]) <= set(surface.minizinc_names())


@pytest.mark.parametrize(
    ("new", "is_compatible"),
    [
        (["a=0", "b=1", "c=2", "d=3", "*", "e=4"], True),
        (["b=1", "a", "*", "c=2"], False),
        (["a", "*", "b=1", "c=2"], False),
        (["a", "b=1", "*", "c=3"], False),
        (["a", "b=1", "*", "c=2", "d"], False),
        (["a", "b=1", "*"], False),
    ],
)
def test_the_comparison_itself(new, is_compatible):
    assert (not incompatibilities(["a", "b=1", "*", "c=2"], new)) == is_compatible
