"""From the template to the next period, in a real browser."""

import re
import zipfile
from datetime import date, timedelta
from pathlib import Path

from browsing import button, cell, type_in
from playwright.sync_api import expect
from tiny_wards import ward_of

from nchange.files import read_instance, read_roster, write_instance
from nchange.roster import check

COMPILING = 600_000  # Milliseconds, for a search whose kernels may not be compiled yet.


def search(page, name, outcome):
    button(page, name).click()
    expect(page.get_by_role("region", name="Search")).to_contain_text(outcome, timeout=COMPILING)


def download(page, name):
    button(page, "Hand out").click()
    with page.expect_download() as event:
        page.get_by_role("button", name=name).click()
    event.value.save_as(path := Path("downloads", event.value.suggested_filename))
    return path


def test_plan_pin_mend_and_hand_out(serve, visit):
    page = visit(serve("--threads", "1"))
    status, outcome = page.get_by_role("status"), page.get_by_role("region", name="Search")
    search(page, "Plan", "Proved optimal")
    expect(status).to_contain_text("Every hard rule holds Penalty 1 ")

    # A pin on a day of leave is named, with the row that it goes against.
    type_in(page, "Ben, 2027-03-11", "E")
    button(page, "Pin").click()
    search(page, "Plan", "No roster meets every rule")
    outcome.get_by_role("button", name="Days off, row").click()
    expect(page.locator("input:focus")).to_have_value("Ben")
    outcome.get_by_role("button", name="Go to the cell").click()
    expect(cell(page, "Ben, 2027-03-11")).to_be_focused()
    page.keyboard.press("Delete")

    # Hugo had asked for this shift, so only the pin can keep it from him.
    cell(page, "Hugo, 2027-03-11").click()
    page.keyboard.press("Delete")
    page.keyboard.press("Alt+p")
    search(page, "Plan", "Proved optimal")
    moved = page.get_by_role("gridcell", name="moved")
    expect(moved.first).to_be_visible()
    expect(cell(page, "Hugo, 2027-03-11")).to_have_accessible_name(re.compile("day off.*pinned"))
    button(page, "Reject").click()
    expect(status).to_contain_text("1 unfilled shift")
    button(page, "Undo").click()
    button(page, "Accept").click()
    expect(moved).to_have_count(0)
    expect(status).to_contain_text("Every hard rule holds")

    button(page, "Next period").click()
    expect(page.get_by_role("heading", level=1)).to_have_text("15 to 28 March 2027")
    expect(page.get_by_text("Follows on from a previous roster of 14 days")).to_be_visible()
    button(page, "Undo").click()
    ward = read_instance("ward.xlsx")
    roster = read_roster("ward-roster.xlsx", ward)
    assert check(ward, roster).valid and roster["Hugo"][10] is None
    assert read_roster(download(page, "the workbook"), ward) == roster
    assert "Amara" in download(page, "printable page").read_text("utf-8")
    with zipfile.ZipFile(download(page, "the calendars")) as calendars:
        assert calendars.read("Hugo.ics").count(b"BEGIN:VEVENT") == sum(map(bool, roster["Hugo"]))

    button(page, "Options").click()
    page.get_by_label("Time limit").fill("4")
    button(page, "Apply").click()
    search(page, "Trade-off", "Changes against penalty")
    choice = page.get_by_role("button", name="Use the limit").first
    limit = choice.get_attribute("aria-label").split()[-1]
    choice.click()
    expect(page.get_by_text(re.compile(f"At most {limit} changes? each"))).to_be_visible()
    expect(status).to_contain_text("Every hard rule holds")

    # A search too long to wait for: the page goes on, and stopping keeps the best and the edit.
    write_instance("large.txt", ward_of(40, 56))
    page.get_by_label("Ward file").set_input_files("large.txt")
    button(page, "Options").click()
    page.get_by_label("Time limit").fill("600")
    page.get_by_label("Most changes").fill("5")
    button(page, "Apply").click()
    expect(cell(page, "P0, day 0")).to_be_visible()
    search(page, "Plan", re.compile(r"Searching….*Penalty\d"))
    type_in(page, "P0, day 3", "N")
    expect(cell(page, "Hours of P0")).to_have_text("▼10")
    search(page, "Stop", "Stopped, with the best so far")
    expect(cell(page, "P0, day 3")).to_have_text("N")
    expect(cell(page, "Hours of P1")).not_to_contain_text("▼")


def test_cover_for_someone_who_is_absent(serve, visit):
    page = visit(serve("ward"))
    page.get_by_label("Roster file", exact=True).set_input_files("roster.csv")
    expect(page.get_by_role("status")).to_contain_text("Every hard rule holds")
    cell(page, "Hugo, 2027-03-10").click()
    page.keyboard.press("Alt+a")
    expect(page.get_by_role("list", name="Who cannot help")).to_contain_text("minimum rest is 11")
    best = page.get_by_role("list", name="Ways to cover").get_by_role("button").first
    expect(best).to_contain_text("Elena takes EPenalty 11")
    page.keyboard.press("Tab")
    expect(best).to_be_focused()
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_contain_text("Every hard rule holds Penalty 11 ")
    button(page, "Save").click()
    expect(page.get_by_text("Saved ward and roster.csv.")).to_be_visible()
    ward = read_instance("ward")
    assert ward.people("Hugo")[0].days_off == {9}
    assert check(ward, read_roster("roster.csv", ward)).penalty == 11


def test_a_rotation_with_holidays_to_hand_out(serve, visit):
    tables = {
        "period": "Days,First day\n7,2027-03-22\n",
        "shifts": "Shift,Start,End\nD,08:00,16:00\n",
        "staff": "Name\nAnn\nBo\n",
        "cover": "Shift,Day,Min,Max\nD,Every day,1,1\n",
        "rules": "Rule,Max\nin a row,4\n",
    }
    Path("rota").mkdir()
    for name, text in tables.items():
        Path(f"rota/{name}.csv").write_text(text)
    Path("rota.csv").write_text("Name,Mon,Tue,Wed,Thu,Fri,Sat,Sun\nAnn,,,,D,D,D,D\nBo,D,D,D,,,,\n")
    page = visit(serve("rota", "rota.csv", "--threads", "1"))
    status = page.get_by_role("status")
    expect(status).to_contain_text("Every hard rule holds")

    button(page, "Ward").click()
    page.get_by_role("tab", name="Period").click()
    period = {"Repeats": "rotating", "Holidays": "DE-BY", "Time zone": "Europe/Berlin"}
    for heading, text in period.items():
        page.get_by_label(f"{heading}, row 2").fill(text)
        page.keyboard.press("Enter")
    button(page, "Roster").click()
    expect(page.get_by_role("columnheader", name="Fri 2027-03-26, ")).to_be_visible()
    expect(page.get_by_text("Every week everyone moves down a row")).to_be_visible()
    expect(status).to_contain_text("1 broken rule")  # Ann's last days run on into Bo's first.
    search(page, "Plan", "Proved optimal")
    expect(status).to_contain_text("Every hard rule holds")

    button(page, "Options").click()
    page.get_by_label("Hand out the repeats until").fill("2027-04-04")
    button(page, "Apply").click()
    with zipfile.ZipFile(download(page, "the calendars")) as calendars:
        events = calendars.read("Ann.ics")
    # In two weeks she works both rows.
    assert events.count(b"BEGIN:VEVENT") - events.count(b"STATUS:CANCELLED") == 7
    assert b"TZID=Europe/Berlin" in events

    button(page, "Next period").click()
    expect(cell(page, "Ann, 2027-03-29")).to_be_visible()
    worked = read_roster("rota.csv", read_instance("rota"))
    for day, shift in enumerate(worked["Bo"]):
        expect(cell(page, f"Ann, {date(2027, 3, 29) + timedelta(day)}")).to_have_text(shift or "")
