"""Nobody else gets in, and nothing is left running."""

import base64
import http.client
import json
import signal
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from ward_command import command_in_scratch_folder  # noqa: F401


def ask(server, path, headers=None, body=None):
    connection = http.client.HTTPConnection(server.origin.removeprefix("http://"), timeout=90)
    method, body = ("GET", None) if body is None else ("POST", json.dumps(body))
    connection.request(method, path, body, headers or {})
    response = connection.getresponse()
    answer = response.status, response.read().decode(), response.headers
    connection.close()
    return answer


def upload(server, name, data):
    files = [{"name": name, "data": base64.b64encode(data).decode()}]
    return ask(server, f"/{server.token}/actions/open_roster", body={"files": files})


def test_the_guards(serve, folder):
    server = serve("ward", "roster.csv")
    token, port = server.token, server.origin.rpartition(":")[2]
    assert server.origin == f"http://127.0.0.1:{port}"
    status, _, headers = ask(server, f"/?token={token}")
    assert status == 200 and "default-src 'none'" in headers["Content-Security-Policy"]
    assert "unsafe" not in headers["Content-Security-Policy"] and "Set-Cookie" not in headers

    inner = "static/js/main.js", "downloads/csv", "print"
    assert [ask(server, f"/{token}/{path}")[0] for path in inner] == [200] * 3
    wrong = token[:-1], token + "x", "%C3%A9"
    for path in ("/", "/?token=", *(f"/?token={each}" for each in wrong)):
        assert ask(server, path)[0] == 403
    for path in (*inner, "events", "actions/save"):
        assert {ask(server, f"{start}/{path}")[0] for start in ("", "/", f"/{wrong[0]}")} == {403}
    for foreign in (
        {"Host": f"example.org:{port}"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.org"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ):
        assert ask(server, f"/?token={token}", foreign)[0] == 403
        assert ask(server, f"/{token}/actions/save", foreign, {})[0] == 403
    for path in ("static/../session.py", "static/%2e%2e/session.py", "downloads/..%2Froster.csv"):
        assert ask(server, f"/{token}/{path}")[0] == 404
    assert ask(server, f"/{token}/actions/save", body={"path": "elsewhere"})[0] == 400

    before = set(folder.parent.iterdir())
    assert upload(server, "../../other.csv", Path("roster.csv").read_bytes())[0] == 200
    assert Path("other.csv").exists() and set(folder.parent.iterdir()) == before
    for size in (20_000_001, 21_000_000):
        assert "past the limit of 20 MB" in upload(server, "large.csv", b"x" * size)[1]
    assert "damaged" in upload(server, "cut.xlsx", b"PK\x03\x04")[1]
    assert not Path("large.csv").exists() and not Path("cut.xlsx").exists()

    server.process.send_signal(signal.SIGINT)
    assert server.process.wait(90) == 0


def test_the_search_dies_with_the_server():
    """Its standard error is shared with the search, so that pipe closes only once both are gone."""
    script = (
        "import os; from nchange._web.search.process import WorkerProcess;"
        "WorkerProcess(print); os._exit(9)"
    )
    done = subprocess.run([sys.executable, "-c", script], stderr=subprocess.PIPE, timeout=120)
    assert done.returncode == 9


def test_without_the_extra_it_says_how_to_install_it(nchange, monkeypatch):
    monkeypatch.setitem(sys.modules, "starlette", None)
    outcome = nchange("open")
    assert outcome.code == 2 and "pip install 'nchange[web]'" in outcome.err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [("nowhere.xlsx", "cannot read"), ("--max-changes -1", "limit on changes"), ("", "in use")],
)
def test_bad_arguments(nchange, arguments, message):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        outcome = nchange(f"open --no-browser --port {taken.getsockname()[1]} {arguments}")
    assert outcome.code == 2 and message in outcome.err
