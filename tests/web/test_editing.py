"""Editing the grid and the ward's tables in a real browser."""

import re
from pathlib import Path

import pytest
from browsing import button, cell, type_in
from playwright.sync_api import expect
from tiny_wards import ward_of

from nchange.files import read_instance, read_roster, write_instance


def test_the_grid_by_keyboard_and_by_mouse(serve, visit):
    page = visit(serve("ward", "roster.csv"))
    status, keys = page.get_by_role("status"), page.keyboard
    expect(status).to_contain_text("Every hard rule holds Penalty 1 ")
    for name in ("Plan", "Undo", "Save"):
        expect(page.get_by_role("button", name=name)).to_have_count(1)

    expect(page.get_by_role("gridcell", name="Amara, 2027-03-01")).to_be_focused()
    for key in ("ArrowDown", "ArrowDown", "ArrowDown", "End", *["ArrowLeft"] * 4, "e", "Enter"):
        keys.press(key)
    early = cell(page, "Dev, 2027-03-10")
    expect(early).to_have_accessible_name(re.compile(": E, breaks a rule"))
    expect(early).to_be_focused()
    expect(status).to_contain_text("2 broken rules Penalty 2 ")
    expect(cell(page, "Cover of E, 2027-03-10")).to_have_accessible_name(
        re.compile("4/3, too many")
    )
    expect(cell(page, "Hours of Dev")).to_have_text("75")
    reasons = page.get_by_role("list", name="Reasons")
    expect(reasons).to_contain_text("9 hours after the end of L; the minimum rest is 11")
    keys.press("Delete")
    expect(status).to_contain_text("Every hard rule holds Penalty 1 ")
    keys.press("Control+z")
    expect(early).to_have_text("E")
    keys.press("Control+y")
    expect(early).to_have_text("")

    keys.type("Q\n")
    expect(page.get_by_role("alert")).to_contain_text("Unknown shift 'Q'; the shifts are E, L, N")
    expect(early).to_have_text("")
    for key in ("Enter", "ArrowDown", "ArrowDown", "Enter", "Shift+Space", "Alt+p"):
        keys.press(key)
    expect(early).to_have_text("L")
    expect(page.get_by_role("gridcell", name="pinned")).to_have_count(14)

    cell(page, "Jonas, 2027-03-05").drag_to(cell(page, "Jonas, 2027-03-07"))
    page.get_by_role("button", name="N 21:30").click()
    expect(cell(page, "Hours of Jonas")).to_have_text("58.5")
    keys.press("Control+c")
    cell(page, "Elena, 2027-03-06").click()
    keys.press("Control+v")
    expect(cell(page, "Elena, 2027-03-08")).to_have_text("N")
    cell(page, "Ben, 2027-03-01").dblclick()
    page.get_by_role("option", name="L").click()
    expect(cell(page, "Ben, 2027-03-01")).to_have_text("L")

    keys.press("Control+s")
    expect(page.get_by_text("Saved roster.csv.")).to_be_visible()
    saved = read_roster("roster.csv", read_instance("ward"))
    assert (saved["Ben"][0], saved["Dev"][9], saved["Elena"][5:8]) == ("L", "L", ("N",) * 3)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_errors_are_mended_at_their_cells_and_names_stay_text(serve, visit):
    rules, roster = Path("ward/rules.csv"), Path("roster.csv")
    rules.write_text(rules.read_text().replace("Part time", "Part tmie"))
    roster.write_text(roster.read_text().replace("Jonas,L", "Jonas,X"))
    page = visit(serve("ward", "roster.csv"))
    who = page.get_by_role("combobox", name="Who, row 3")
    expect(who).to_be_focused()
    expect(who).to_have_accessible_description(re.compile("is it 'Part time'"))
    who.fill("part")
    page.get_by_role("option", name="Part time").click()
    button(page, "Go to the error").wait_for()
    expect(page.get_by_role("alert")).to_contain_text("unknown shift 'X'")
    button(page, "Go to the error").click()
    expect(page.get_by_label("B, row 11")).to_be_focused()
    page.keyboard.press("Control+a")
    page.keyboard.type("L\n")
    expect(page.get_by_role("status")).to_contain_text("Every hard rule holds Penalty 1 ")

    name = "<script>alert(1)</script><img src=x>"
    page.get_by_role("tab", name="Staff").click()
    page.get_by_label("Name, row 4").fill(name)
    page.get_by_label("Name, new row").fill("Kim")
    page.keyboard.press("Tab")
    expect(page.get_by_label("Groups, row 12")).to_be_focused()
    button(page, "I want…").click()
    page.get_by_role("button", name="nights in blocks of two to four").click()
    expect(page.get_by_label("Rule, row 11")).to_have_value("in a row")
    button(page, "Delete row 10").click()
    expect(page.get_by_label("Rule, row 10")).to_have_count(0)
    button(page, "Roster").click()
    expect(cell(page, f"{name}, 2027-03-03")).to_have_accessible_name(re.compile("has a penalty"))
    expect(page.locator("#app script, #app img[src=x]")).to_have_count(0)

    button(page, "Save").click()
    expect(page.get_by_text(re.compile("^Saved ward and roster"))).to_be_visible()
    ward = read_instance("ward")
    assert [person.id for person in ward.staff][2::8] == [name, "Kim"]
    assert [rule.word for rule in ward.rules][-2:] == ["fair shifts", "in a row"]


def test_a_year_of_150_people_scrolls_and_edits(serve, visit):
    write_instance("year", ward_of(150, 365))
    page = visit(serve("year"))
    expect(page.get_by_role("grid")).to_have_attribute("aria-rowcount", "154")
    assert page.locator("[role=gridcell]").count() < 3000
    page.get_by_role("grid").hover()
    page.mouse.wheel(5000, 2000)
    expect(cell(page, "P85, day 220")).to_be_in_viewport()
    page.keyboard.press("Control+End")
    page.keyboard.type("N\n")
    last = cell(page, "P149, day 364")
    expect(last).to_be_in_viewport()
    expect(last).to_have_attribute("aria-colindex", "366")
    expect(cell(page, "Hours of P149")).to_have_text("▼10")


def test_work_outlives_tabs_and_the_server(serve, visit):
    server = serve("ward", "roster.csv")
    one, other = visit(server), visit(server)
    type_in(one, "Ben, 2027-03-01", "L")
    type_in(other, "Ines, 2027-03-01", "N")
    expect(cell(one, "Ines, 2027-03-01")).to_have_text("N")
    expect(cell(other, "Ben, 2027-03-01")).to_have_text("L")
    for page, days in ((one, "0.5"), (other, "0.7")):
        button(page, "Ward").click()
        page.get_by_label("FTE, row 2").fill(days)
    one.keyboard.press("Enter")
    expect(button(other, "Undo")).to_have_attribute("title", re.compile("Staff"))
    other.keyboard.press("Enter")
    expect(other.get_by_role("alert")).to_contain_text("Another tab has just changed that cell")
    expect(other.get_by_label("FTE, row 2")).to_have_value("0.5")
    other.close()
    one.reload()
    expect(cell(one, "Ben, 2027-03-01")).to_have_text("L")

    server.kill()
    expect(one.get_by_role("alert")).to_contain_text("nchange has stopped")
    again = visit(serve("ward", "roster.csv"))
    expect(cell(again, "Ines, 2027-03-01")).to_have_text("N")
    button(again, "Discard it").click()
    expect(cell(again, "Ines, 2027-03-01")).to_have_text("")
    assert list(Path().glob(".nchange*")) == []
