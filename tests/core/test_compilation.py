"""Kernels compile once, with a notice. No stale or damaged one runs, and other code is let be."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest
from numba.core import event
from numba.experimental import jitclass

import nchange
from nchange._engine.runtime import cache, jit

KERNEL = """
from nchange._engine.runtime.jit import kernel
from {package} import helper

@kernel
def answer():
    return helper.amount()
"""
HELPER = """
from nchange._engine.runtime.jit import inline
from {package}.constants import AMOUNT

@inline
def amount():
    return AMOUNT
"""
PACKAGES = ["nchange._engine.nested", "nchange.above"]
PROGRAM = f"""
import importlib
for package in {PACKAGES}:
    answer = importlib.import_module(package + ".probe").answer
    print(answer(), "cached" if answer.stats.cache_hits else "compiled")
"""


class Copy:
    """The kernels' machinery, with one small kernel inside the engine and one above it."""

    def __init__(self, root):
        self.root = root
        for package in PACKAGES:
            self.folder(package).mkdir(parents=True)
            (self.folder(package) / "probe.py").write_text(KERNEL.format(package=package))
            (self.folder(package) / "helper.py").write_text(HELPER.format(package=package))
            self.edit(package, 1)
        self.folder("nchange._engine.runtime").mkdir()
        for name in ("_errors.py", "_engine/runtime/jit.py", "_engine/runtime/cache.py"):
            shutil.copy(Path(nchange.__file__).parent / name, root / "nchange" / name)
        (root / "nchange" / "__init__.py").touch()

    def folder(self, package):
        return self.root.joinpath(*package.split("."))

    def edit(self, package, amount):
        (self.folder(package) / "constants.py").write_text(f"AMOUNT = {amount}")

    def run(self, home="home", prefix=(), **more):
        inherited = {name: text for name, text in os.environ.items() if "NUMBA" not in name}
        env = inherited | dict.fromkeys(["HOME", "XDG_CACHE_HOME"], str(self.root / home)) | more
        command = [*prefix, sys.executable, "-B", "-c", PROGRAM]
        done = subprocess.run(command, cwd=self.root, env=env, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done.stdout.splitlines(), done.stderr.splitlines()


ONCE = ["nchange: compiling kernels; this is done once."]


def test_an_edit_to_anything_that_a_kernel_can_call_has_it_compiled_again(tmp_path):
    copy = Copy(tmp_path)
    assert copy.run() == (["1 compiled", "1 compiled"], ONCE)
    copy.edit("nchange.above", 2)
    assert copy.run() == (["1 cached", "2 compiled"], ONCE)
    copy.edit("nchange._engine.nested", 3)
    assert copy.run() == (["3 compiled", "2 cached"], ONCE)


def test_the_cache_falls_back_to_the_users_folder_and_then_to_none(tmp_path):
    copy = Copy(tmp_path)
    for package in PACKAGES:
        (copy.folder(package) / "__pycache__").touch()  # A file in the way stops even root.
    (tmp_path / "blocked").touch()
    assert copy.run() == (["1 compiled"] * 2, ONCE)
    assert copy.run() == (["1 cached"] * 2, [])
    answers, [notice] = copy.run("blocked")
    assert answers == ["1 compiled"] * 2 and "NUMBA_CACHE_DIR" in notice


@pytest.mark.parametrize("built", ["beside the source", "in NUMBA_CACHE_DIR"])
def test_a_read_only_cache_is_used_and_another_takes_what_it_lacks(tmp_path, built):
    if os.name != "posix" or not (os.geteuid() or shutil.which("setpriv")):
        pytest.skip("no way to run as a user who cannot write")
    # Permissions stop root only once it has given up its capabilities.
    humbly = [] if os.geteuid() else ["setpriv", "--bounding-set=-all", "--inh-caps=-all"]
    copy = Copy(tmp_path)
    chosen = {"NUMBA_CACHE_DIR": str(tmp_path / "built")} if "NUMBA" in built else {}
    assert copy.run(**chosen) == (["1 compiled"] * 2, ONCE)
    copy.edit("nchange.above", 2)
    (tmp_path / "home").mkdir()
    for path in [tmp_path, *tmp_path.rglob("*")]:
        os.utime(path, (1e9, 1e9))  # An image's layers do not keep the times.
        path.chmod(0o755 if path.name == "home" else 0o555)

    answers, [notice] = copy.run("no home", humbly, **chosen)
    assert answers == ["1 cached", "2 compiled"] and "cannot be kept" in notice
    assert copy.run("home", humbly, **chosen) == (["1 cached", "2 compiled"], ONCE)
    assert copy.run("home", humbly, **chosen) == (["1 cached", "2 cached"], [])


def double(number):
    return 2 * number


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    jit._say_once.cache_clear()
    return tmp_path


def is_cached(number=2):
    kernel = jit.kernel(double)
    assert kernel(number) == 2 * number
    return bool(kernel.stats.cache_hits)


def flipped(data):
    at = data.index(b"double")
    return data[:at] + b"D" + data[at + 1 :]


@pytest.mark.parametrize(
    ("suffix", "damage"),
    [
        ("nbi", lambda data: b""),
        ("nbi", lambda data: data[:-20]),
        ("nbc", lambda data: b"rubbish"),
        ("nbc", flipped),
    ],
)
def test_a_damaged_cache_is_mended(folder, suffix, damage):
    assert not is_cached()
    [path] = folder.rglob(f"*.{suffix}")
    path.write_bytes(damage(path.read_bytes()))
    assert [is_cached(), is_cached()] == [False, True]


def test_code_for_another_signature_is_not_run(folder):
    assert not is_cached(2) and not is_cached(0.25)
    for_ints, for_floats = sorted(folder.rglob("*.nbc"))
    shutil.copy(for_ints, for_floats)
    assert not is_cached(0.25)


def test_code_without_bounds_checks_is_not_run_where_they_are_asked_for(folder, monkeypatch):
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", None)
    assert [is_cached(), is_cached()] == [False, True]
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    assert not is_cached()


def test_a_full_disk_costs_one_line(folder, monkeypatch, capsys):
    def fail(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(cache._SealedFiles, "_save_data", fail)
    assert [is_cached(), is_cached()] == [False, False]
    assert capsys.readouterr().err.count("cannot be kept (No space left on device)") == 1


def test_other_peoples_numba_code_is_left_alone(folder, capsys):
    @jitclass([("size", numba.int64)])
    class Box:
        def __init__(self, size):
            self.size = size

    before = jit.seconds_compiling()
    assert Box(3).size == 3
    assert (jit.seconds_compiling(), capsys.readouterr().err) == (before, "")
    assert not event._registered["numba:compile"]
    assert not is_cached() and jit.seconds_compiling() > before


def test_with_the_compiler_turned_off_the_command_says_so():
    problem = Path(__file__).parents[2] / "examples" / "week.json"
    done = subprocess.run(
        [sys.executable, "-m", "nchange", "filter", problem],
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    [line] = done.stderr.splitlines()
    assert done.returncode == 2 and "NUMBA_DISABLE_JIT" in line
