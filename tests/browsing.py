"""Starting the planner and a browser, and finding things in the page by their accessible names."""

import contextlib
import json
import os
import shutil
import subprocess
import sys

PATIENCE = 90_000
"""In milliseconds. A wait ends as soon as it is met, and the machine may be busy."""

_QUIET = (
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
)
_NO_BROWSER = (
    "the browser tests need Chromium: install Debian's with `apt-get install chromium`, "
    "or Playwright's with `playwright install chromium`"
)


@contextlib.contextmanager
def chromium():
    """The system's, or else Playwright's own. A missing one is a failure, and never a skip."""
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=PATIENCE)
    with sync_playwright() as playwright:
        found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
        if not os.path.exists(path := next(found, playwright.chromium.executable_path)):
            raise RuntimeError(_NO_BROWSER)
        browser = playwright.chromium.launch(executable_path=path, args=_QUIET)
        with contextlib.closing(browser):
            yield browser


class Server:
    """`nchange open`, run in a folder."""

    def __init__(self, folder, *arguments):
        command = [sys.executable, "-m", "nchange", "open", "--no-browser", *arguments]
        self.process = subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.origin, self.token = self.address.split("/?token=")

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()


def cell(page, name):
    """`name` is such as `Ann, 2027-03-01`. To go by role would work out every cell's name first."""
    return page.locator(f"[role=gridcell][aria-label^={json.dumps(f'{name}:')}]")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def type_in(page, name, text):
    cell(page, name).click()
    page.keyboard.type(text)
    page.keyboard.press("Enter")
