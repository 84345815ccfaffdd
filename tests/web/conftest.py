"""A real Chromium for the journeys, and `nchange open` as a planner would start it."""

import shutil
from pathlib import Path

import pytest
from browsing import PATIENCE, Server, chromium

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The example ward and its roster, in the working folder."""
    shutil.copytree(EXAMPLES / "ward", tmp_path / "ward")
    shutil.copy(EXAMPLES / "ward_roster.csv", tmp_path / "roster.csv")
    monkeypatch.chdir(tmp_path)
    return tmp_path


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def serve(folder):
    servers = []

    def start(*arguments):
        servers.append(Server(folder, *arguments))
        return servers[-1]

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def visit(browser):
    """Opens a tab. No tab may have an error in its scripts, or ask anything of another host."""
    context, faults = browser.new_context(viewport={"width": 1366, "height": 768}), []
    context.set_default_timeout(PATIENCE)

    def tab(server):
        page = context.new_page()
        page.route("**/warm_up", lambda route: route.abort())  # Only a test that plans loads Numba.
        page.on("pageerror", lambda error: faults.append(error.stack))
        page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
        page.on("request", lambda asked: server.origin in asked.url or faults.append(asked.url))
        page.goto(server.address)
        page.get_by_role("status").wait_for()
        return page

    yield tab
    context.close()
    assert faults == []
