"""How quickly the planner's page answers, in a real Chromium.

    python benchmarks/browser.py

Times are taken inside the page, from an event to the end of the frame that shows its outcome.
"""

import statistics
import sys
import tempfile
import time
from pathlib import Path

from browser_ward import ward_and_roster
from timing import heading, milliseconds, row

from nchange.files import write_instance, write_roster

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browsing import Server, button, chromium

SIZES = (50, 31, 20), (150, 365, 3)  # People, days, and how many edits are timed.
OPENINGS = ABSENCES = 3
SECONDS_TO_SETTLE = 4  # A page that has just opened has the search loaded in the background.

# `painted` gives the time at which the next frame has been laid out and painted.
# `watch` starts a stopwatch at the next key, and stops it once an element's text has changed.
STOPWATCH = """
const textOf = (selector) => document.querySelector(selector)?.textContent;
window.painted = () => new Promise((resolve) => {
  requestAnimationFrame(() => setTimeout(() => resolve(performance.now())));
});
const changed = (selector) => new Promise((resolve) => {
  const before = textOf(selector);
  const observer = new MutationObserver(() => {
    if ([before, undefined].includes(textOf(selector))) return;
    observer.disconnect();
    resolve(painted());
  });
  observer.observe(document, { subtree: true, childList: true, characterData: true });
});
window.usable = changed("[role=status]");
window.watch = (selector) => {
  let start;
  addEventListener("keydown", (event) => (start = event.timeStamp), { once: true, capture: true });
  window.taken = changed(selector).then((end) => end - start);
};
"""
SCROLL = """async () => {
  const start = await painted();
  document.querySelector("[role=grid]").scrollBy(200, 200);
  await painted();
  return (await painted()) - start;
}"""


def opened(browser, folder):
    """A server and its page; and the seconds to a usable grid, from the command and the address."""
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.add_init_script(STOPWATCH)
    started = time.perf_counter()
    server = Server(folder, "ward.xlsx", "roster.csv")
    page.goto(server.address, wait_until="commit")
    in_page = page.evaluate("usable") / 1000
    return server, page, time.perf_counter() - started, in_page


def after_key(page, key, selector):
    """The seconds from a key to a new text in an element."""
    page.evaluate("(selector) => watch(selector)", selector)
    page.keyboard.press(key)
    return page.evaluate("taken") / 1000


def go_to(page, person, day):
    page.locator(f'[aria-rowindex="{person + 2}"] > [aria-colindex="{day + 2}"]').click()


def edits(page, roster, count, shift):
    """Each gives someone the shift on a day off, down the first rows of the grid."""
    for person, cells in enumerate(list(roster.values())[:count]):
        go_to(page, person, cells.index(None))
        page.keyboard.type(shift)
        page.evaluate("painted()")
        yield after_key(page, "Enter", "[role=status]")


def absences(page, roster):
    """Each is from marking someone absent to the list of ways, and is then undone."""
    for person, cells in enumerate(list(roster.values())[:ABSENCES]):
        go_to(page, person, cells.index("L", 7))
        yield after_key(page, "Alt+a", ".way")
        after_key(page, "Control+z", "[role=status]")


def measure(browser, folder, people, days, count):
    ward, roster = ward_and_roster(people, days)
    write_instance(folder / "ward.xlsx", ward)
    write_roster(folder / "roster.csv", ward, roster)
    is_month = days <= 31
    times = {"From the command to a usable page": [], "From the address to a usable page": []}
    for left in reversed(range(OPENINGS if is_month else 1)):
        server, page, *seconds = opened(browser, folder)
        for each, taken in zip(times.values(), seconds, strict=True):
            each.append(taken)
        if left:
            page.close()
            server.kill()
    try:
        time.sleep(SECONDS_TO_SETTLE)
        if is_month:
            times["From an absence to its stand-ins"] = list(absences(page, roster))
        times["From Enter to the verdict"] = list(edits(page, roster, count, "N"))
        times["Two frames of scrolling"] = [page.evaluate(SCROLL) / 1000 for _ in range(10)]
        if is_month:
            button(page, "Plan").click()
            page.get_by_text("Searching…").wait_for(timeout=600_000)
            times["The verdict, while searching"] = list(edits(page, roster, count // 2, "E"))
    finally:
        page.close()
        server.kill()
    for name, seconds in times.items():
        figures = map(milliseconds, (statistics.median(seconds), max(seconds)))
        row(f"{people} × {days}", name, len(seconds), *figures)


def main():
    heading("People × days", "What", "Times taken", "Median", "Worst")
    with chromium() as browser:
        for size in SIZES:
            with tempfile.TemporaryDirectory() as folder:
                measure(browser, Path(folder), *size)


if __name__ == "__main__":
    main()
