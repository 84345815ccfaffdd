"""Every public name, argument and flag of each release is still there, with its default."""

import json
from pathlib import Path

import pytest
import released_surface as surface

RELEASES = {
    path.parent.name: json.loads(path.read_text("utf-8"))
    for path in sorted(Path(__file__).parent.glob("*/surface.json"))
}
HOSTS = {"choco": "pychoco", "cpmpy": "cpmpy", "cpsat": "ortools", "pulp": "pulp", "pyomo": "pyomo"}
# Defaults that are spelt another way today. With no time limit given, the limit is still 60 s.
RESPELT = {"time_limit=60": "time_limit=None", "--time-limit=60": "--time-limit=None"}


def incompatibilities(old, new):
    """What would stop a call that was written for the `old` list of arguments."""
    if old is None:
        return []
    if new is None:
        return ["no longer callable"]

    def kept(argument, among):
        spellings = {*among, *(other.partition("=")[0] for other in among)}
        return argument in spellings or RESPELT.get(argument) in spellings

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


@pytest.mark.parametrize(
    ("release", "module"),
    [(name, module) for name in RELEASES for module in surface.MODULES if module in RELEASES[name]],
)
def test_names_and_arguments(release, module):
    if host := HOSTS.get(module.rpartition(".")[2]):
        pytest.importorskip(host)
    assert faults(RELEASES[release][module], surface.names(module)) == {}


@pytest.mark.parametrize("release", RELEASES)
def test_commands_and_flags(release):
    assert faults(RELEASES[release]["flags"], surface.flags()) == {}


@pytest.mark.parametrize("release", RELEASES)
def test_minizinc_names(release):
    assert set(RELEASES[release]["minizinc"]) <= set(surface.minizinc_names())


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
