"""When the system fails, the command says so in a line, loses no roster, and does not exit 1."""

import dataclasses
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import ROSTER, ROSTER_CSV, WARD, write_text

from nchange.files import read_roster, write_instance
from nchange.files._output import write_together
from nchange.roster import Cover, plan

OUTPUTS = "--out a.csv --out b.xlsx --out c.html"
posix_only = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits and devices")


@pytest.fixture(autouse=True)
def _files(tmp_path):
    write_instance(tmp_path / "ward", dataclasses.replace(WARD, cover=[Cover(0, "E", 1)]))
    write_text(tmp_path, ROSTER_CSV)
    for name in OUTPUTS.split()[1::2]:
        write_text(tmp_path, "old", name)


def names(folder):
    return sorted(path.name for path in folder.iterdir() if path.name not in ("ward", "table.csv"))


def spawn(folder, arguments, **options):
    command = [sys.executable, "-m", "nchange", *arguments.split()]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    return subprocess.run(command, cwd=folder, text=True, **streams)


@pytest.mark.parametrize("command", ["roster ward", "check ward table.csv"])
def test_a_workbook_that_is_open_is_saved_beside_itself(nchange, tmp_path, monkeypatch, command):
    replace, drafts = Path.replace, []

    def as_on_windows(draft, target):
        drafts.append(len(list(tmp_path.glob(".nchange-*"))))
        if target.name == "b.xlsx":
            raise PermissionError(13, "Permission denied")
        return replace(draft, target)

    write_text(tmp_path, "mine", "b-1.xlsx")
    monkeypatch.setattr(Path, "replace", as_on_windows)
    outcome = nchange(f"{command} {OUTPUTS} --json")
    assert (outcome.code, drafts[0], outcome.json["penalty"]) == (2, 3, 0)
    assert (
        "nchange: cannot write b.xlsx: Permission denied (is it open in another program?); "
        "the roster is saved as b-2.xlsx instead\n"
    ) in outcome.err
    assert names(tmp_path) == ["a.csv", "b-1.xlsx", "b-2.xlsx", "b.xlsx", "c.html"]
    assert read_roster("b-2.xlsx", WARD) == read_roster("a.csv", WARD)
    assert [Path(name).read_text() for name in ("b.xlsx", "b-1.xlsx")] == ["old", "mine"]
    assert Path("c.html").read_text("utf-8").startswith("<!DOCTYPE")


@posix_only
def test_where_only_a_small_file_fits_the_grid_is_saved(tmp_path):
    import resource

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    done = spawn(tmp_path, f"check ward table.csv {OUTPUTS}", preexec_fn=limit)
    assert done.returncode == 2 and "Every rule holds" in done.stdout
    assert done.stderr.splitlines() == [
        f"nchange: cannot write {name}: File too large; the roster is saved as {copy} instead"
        for name, copy in [("b.xlsx", "b-1.csv"), ("c.html", "c-1.csv")]
    ]
    assert names(tmp_path) == ["a.csv", "b-1.csv", "b.xlsx", "c-1.csv", "c.html"]
    assert read_roster(tmp_path / "b-1.csv", WARD) == ROSTER
    assert (tmp_path / "b.xlsx").read_text() == (tmp_path / "c.html").read_text() == "old"


def test_a_folder_that_goes_during_the_search_does_not_lose_it(nchange, tmp_path, monkeypatch):
    def plan_and_unplug(*arguments, **options):
        Path("stick").rmdir()
        return plan(*arguments, **options)

    for folder in "stick", "spare":
        Path(folder).mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "spare"))
    monkeypatch.setattr("nchange._cli.commands.roster.plan", plan_and_unplug)
    outcome = nchange("roster ward --out stick/a.csv")
    assert outcome.code == 2 and str(tmp_path / "spare" / "a-1.csv") in outcome.err
    assert set(read_roster("spare/a-1.csv", WARD)) == set(ROSTER)


def test_files_that_belong_together_are_not_half_replaced(tmp_path):
    with pytest.raises(ValueError, match="its folder does not exist"):
        write_together({tmp_path / "a.csv": b"new", tmp_path / "nowhere" / "b.csv": b"new"})
    assert (tmp_path / "a.csv").read_text() == "old" and len(names(tmp_path)) == 3


@posix_only
@pytest.mark.parametrize("arguments", ["--help", f"check ward table.csv {OUTPUTS}"])
def test_a_closed_pipe_is_quiet_and_the_files_are_written(tmp_path, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = spawn(tmp_path, arguments, stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, "")
    assert ((tmp_path / "a.csv").read_text("utf-8") != "old") == ("--out" in arguments)


@posix_only
def test_a_full_disk_under_either_stream(tmp_path):
    with open("/dev/full", "w") as full:
        done = spawn(tmp_path, "check ward table.csv --json", stdout=full)
        assert done.returncode == 2
        assert done.stderr == "nchange: cannot write the output: No space left on device\n"
        assert spawn(tmp_path, "check ward nothing.csv", stderr=full).returncode == 2


@pytest.mark.parametrize(
    ("error", "code", "message"),
    [
        (MemoryError(), 2, "not enough memory"),
        (ImportError("undefined symbol"), 2, "cannot be loaded, so install it again: undefined"),
        (OSError(24, "Too many open files"), 2, "nchange: Too many open files"),
        (ZeroDivisionError(), 3, "a fault in nchange itself\nTraceback"),
    ],
)
def test_no_failure_passes_for_no_solution(nchange, monkeypatch, error, code, message):
    def fail(*_, **__):
        raise error

    monkeypatch.setattr("nchange._cli.commands.roster.plan", fail)
    outcome = nchange("roster ward")
    assert (outcome.code, outcome.out) == (code, "") and message in outcome.err


def test_what_a_compiled_library_prints_stays_out_of_the_json(tmp_path):
    program = """if True:
        import os
        from nchange._cli.app import main
        from nchange._cli.commands import roster

        def noisy(*arguments, plan=roster.plan, **options):
            os.write(1, b"Running HiGHS")
            return plan(*arguments, **options)

        roster.plan = noisy
        main()
    """
    command = [sys.executable, "-c", program, "roster", "ward", "--json"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.startswith('{"status": "optimal"'), done.stderr


def test_arguments_are_not_expanded_on_windows(nchange, monkeypatch):
    options = {}

    def app(**given):
        options.update(given)
        sys.exit(0)

    monkeypatch.setattr("nchange._cli.app.app", app)
    assert nchange("count table.csv --off *").code == 0
    assert options["windows_expand_args"] is False


@posix_only
def test_a_notice_about_an_oddly_named_file_does_not_stop_the_writing(nchange, tmp_path):
    write_text(tmp_path / "ward", "Name,Day\n", os.fsdecode(b"caf\xe9\x07.csv"))
    assert nchange(f"check ward table.csv {OUTPUTS}").code == 0
    assert read_roster("b.xlsx", WARD) == ROSTER and "caf" in Path("c.html").read_text("utf-8")


def test_planning_lets_other_users_of_highs_be():
    """HiGHS fixes a thread's pool at its first run, and then refuses any other size."""
    import highspy

    def run_with_three_threads():
        model = highspy.Highs()
        model.silent()
        model.setOptionValue("threads", 3)
        model.addVariable(obj=1)
        return model.run()

    def around():
        ward = dataclasses.replace(WARD, cover=[Cover(0, "E", 9)])
        return [(plan(ward).status, run_with_three_threads()) for _ in range(2)]

    with ThreadPoolExecutor(1) as fresh_thread:
        assert fresh_thread.submit(around).result() == [("optimal", highspy.HighsStatus.kOk)] * 2
