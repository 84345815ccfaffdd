"""The commands in the README and the docs run, and print what is shown. Links lead somewhere."""

import doctest
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# Whether these lines come at all depends on the machine's speed and on its cache.
PROGRESS = re.compile(r"^(?: *[0-9.]+ s  |nchange: compiling kernels).*\n", re.M)
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def commands(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        for entry in re.split(r"^\$ ", block, flags=re.M)[1:]:
            yield entry.split("\n", 1)


@each_page
def test_commands(page, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    environment = os.environ | {"PATH": path, "COLUMNS": "100"}
    for command, shown in commands(page):
        for tool, name in {"minizinc": "minizinc ", "dot": "nchange draw"}.items():
            if command.startswith(name) and not shutil.which(tool):
                pytest.skip(f"{tool} is not installed")
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        # A page may leave out what goes to standard error: notices and progress.
        said = PROGRESS.sub("", done.stderr)
        printed = done.stdout, done.stdout + said, said + done.stdout
        flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
        matches = [doctest.OutputChecker().check_output(shown, text, flags) for text in printed]
        assert any(matches), f"$ {command}\n{printed[1]}"
        assert "Traceback" not in done.stderr
        assert done.returncode < 2 or not matches[0], f"$ {command}\n{done.stderr}"


@each_page
def test_links(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_architecture_page_quotes_the_ward_rule_as_it_is():
    page = (ROOT / "docs/architecture.md").read_text("utf-8")
    quoted = re.search(r"^class RoleChanges.*?(?=^```)", page, re.M | re.S)[0]
    assert quoted in (ROOT / "src/nchange/roster/_constraints/role_changes.py").read_text("utf-8")
