"""Nothing is lost: the page's actions on real files, with no browser."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.styles import Font
from tiny_wards import ward_of

from nchange import InputError
from nchange._web.actions import perform
from nchange._web.session import Session
from nchange._web.storage import opening
from nchange._web.storage.downloads import download
from nchange._web.work.settings import Settings
from nchange.files import read_instance, read_roster, write_instance, write_roster

pytestmark = [pytest.mark.usefixtures("folder"), pytest.mark.filterwarnings("ignore::UserWarning")]


class Planner:
    def __init__(self, ward="ward", roster="roster.csv"):
        document = opening.open_ward(Path(ward).absolute(), Settings())
        document = opening.open_roster(document, Path(roster).absolute()) if roster else document
        self.session = Session(document)

    def __call__(self, action, **arguments):
        return perform(self.session, action, arguments)["answer"]

    def edit_both(self):
        self("set_cells", cells=[["Ben", 0, "L"]])
        self("set_text", table="Staff", row=2, column="FTE", text="0.9", was="")
        return self


def has_both_edits(ward, roster):
    ward = read_instance(ward)
    return ward.staff[0].fte == 0.9 and read_roster(roster, ward)["Ben"][0] == "L"


def contents():
    return {p: p.read_bytes() for p in Path().rglob("*") if p.is_file() and p.name[0] != "."}


def workbook(change):
    write_instance("ward.xlsx", read_instance("ward"))
    book = openpyxl.load_workbook("ward.xlsx")
    change(book)
    book.save("ward.xlsx")


def test_a_workbook_keeps_all_that_is_the_planners_own():
    def add_own(book):
        del book["Days off"]
        book["Staff"]["T1"], book["Staff"]["T2"] = "Locker", "by the door"
        book["Staff"]["C2"].font = Font(bold=True)
        book["Staff"]["C2"].number_format = "hh:mm"
        book["Staff"]["A3"].comment = Comment("On the bank list", "Me")
        budget, chart = book.create_sheet("Budget"), BarChart()
        budget.append([3, "=A1*2"])
        chart.add_data(Reference(budget, 1, 1, 1, 1))
        budget.add_chart(chart)
        roster = book.create_sheet("Roster")
        for line in Path("roster.csv").read_text().splitlines():
            roster.append([*(text or None for text in line.split(",")), "Notes"])

    workbook(add_own)
    with zipfile.ZipFile("ward.xlsx") as old:
        charts = {name: old.read(name) for name in old.namelist() if "chart" in name}
    planner = Planner("ward.xlsx", "ward.xlsx").edit_both()
    planner("mark_absent", cells=[["Hugo", 9], ["Hugo", 10]])
    planner(
        "set_text",
        table="Rules",
        row=4,
        column="Notes",
        text="=1+1",
        was="So no early after a late",
    )
    assert planner("save").startswith("Saved ward.xlsx.")
    assert has_both_edits("ward.xlsx", "ward.xlsx")
    assert read_instance("ward.xlsx").people("Hugo")[0].days_off == {9, 10}
    book = openpyxl.load_workbook("ward.xlsx")
    assert (book["Staff"]["T2"].value, book["Budget"]["B1"].value) == ("by the door", "=A1*2")
    assert book["Staff"]["C2"].font.bold and book["Staff"]["A3"].comment.text == "On the bank list"
    assert (book["Roster"]["P3"].value, book["Rules"]["J4"].data_type) == ("Notes", "s")
    with zipfile.ZipFile("ward.xlsx") as new:
        assert charts and charts == {name: new.read(name) for name in charts}
    for _ in range(4):
        planner("undo")
    planner("save")
    assert read_instance("ward.xlsx").people("Hugo")[0].days_off == set()
    assert not has_both_edits("ward.xlsx", "ward.xlsx")


def test_text_files_keep_their_columns_titles_and_separators():
    Path("ward/staff.csv").write_bytes(
        b"Ward 7\r\nName;Groups;Notes\r\n"
        + b'Amara;Full time, Senior, Part time;"two\r\nlines"\r\n'
        + b"".join(b"%s;;\r\n" % person.id.encode() for person in read_instance("ward").staff[1:])
    )
    lines = Path("roster.csv").read_text().splitlines()
    Path("roster.csv").write_text("".join(f"{line},Notes\n" for line in lines))
    before, planner = contents(), Planner()
    planner("set_cells", cells=[["Ben", 0, "L"]])
    planner("set_text", table="Staff", row=3, column="FTE", text="0.9", was="")
    assert planner("save") == "Saved ward and roster.csv."
    assert has_both_edits("ward", "roster.csv")
    changed = {path.name for path, data in contents().items() if data != before[path]}
    assert changed == {"staff.csv", "roster.csv"}
    staff = Path("ward/staff.csv").read_bytes()
    assert (
        staff.startswith(b"Ward 7;;;\r\nName;Groups;Notes;FTE\r\n") and b'"two\r\nlines"' in staff
    )
    assert Path("roster.csv").read_text().count("Notes") == len(lines)


@pytest.mark.parametrize(
    ("paths", "said"),
    [
        (("ward/cover.csv", "roster.csv"), "has changed on disk"),
        (("ward/~$staff.csv", "~$roster.csv"), "is open in Excel"),
        (("ward/.~lock.staff.csv#", ".~lock.roster.csv#"), "is open in Excel"),
    ],
)
def test_a_file_that_someone_else_has_is_left_alone(paths, said):
    planner = Planner().edit_both()
    for path in paths:
        with open(path, "a") as file:
            file.write("\n")
    before = contents()
    assert planner("save").count(said) == 2
    assert before.items() <= contents().items() and has_both_edits("ward-1", "roster-1.csv")


def test_a_formula_is_not_overwritten():
    workbook(lambda book: book["Staff"].cell(2, 3, "=1"))
    planner, before = Planner("ward.xlsx", None), contents()
    planner("set_text", table="Staff", row=2, column="FTE", text="0.9", was="#?")
    assert "holds a formula" in planner("save")
    assert before.items() <= contents().items() and read_instance("ward-1.xlsx").staff[0].fte == 0.9


def test_what_cannot_take_the_edits_is_saved_beside():
    write_instance("text.txt", ward := ward_of(3, 14))
    Path("list.csv").write_text("Name,Day,Shift\n" + "".join(f"P0,{d},E\n" for d in range(14)))
    planner, before = Planner("text.txt", "list.csv"), contents()
    planner("mark_absent", cells=[["P1", day] for day in range(14)])
    planner("set_cells", cells=[["P2", 0, "N"]])
    assert planner("save").count("your work is beside it") == 2
    assert before.items() <= contents().items()
    assert len(read_instance("text.xlsx").staff[1].days_off) == 14
    assert read_roster("list-1.csv", ward)["P2"][0] == "N"


def test_our_own_workbook_is_written_anew():
    ward = read_instance("ward")
    write_roster("roster.xlsx", ward, read_roster("roster.csv", ward))
    assert Planner(roster="roster.xlsx").edit_both()("save") == "Saved ward and roster.xlsx."
    assert "Broken rules" in openpyxl.load_workbook("roster.xlsx").sheetnames


def test_a_failed_save_changes_nothing(monkeypatch):
    planner, before, synced = Planner().edit_both(), contents(), []

    def fill_up(_):
        if synced:
            raise OSError(28, "No space left on device")
        synced.append(True)

    with monkeypatch.context() as patch, pytest.raises(InputError, match="No space"):
        patch.setattr("os.fsync", fill_up)
        planner("save")
    assert contents() == before
    Planner()("save")
    assert has_both_edits("ward", "roster.csv")


def test_a_draft_does_not_hide_a_change_on_disk():
    Planner().edit_both()
    assert not Planner(roster=None).session.recovered
    Path("roster.csv").write_text(Path("roster.csv").read_text().replace("Jonas,L", "Jonas,E"))
    assert "roster.csv has changed on disk" in Planner()("save")
    assert has_both_edits("ward", "roster-1.csv")
    assert Planner().session.document.rows["Jonas"][0] == "E"


def test_a_roster_of_another_period_is_not_overwritten():
    planner, old = Planner(), Path("roster.csv").read_bytes()
    planner("set_text", table="Period", row=2, column=1, text="2027-03-15", was="2027-03-01")
    assert "roster.csv is for another period" in planner("save")
    assert Path("roster.csv").read_bytes() == old


def test_a_month_leads_to_the_next_and_is_remembered():
    Path("ward/period.csv").write_text("Days,First day\n31,2027-03-01\n")
    planner = Planner(roster=None)
    planner("set_cells", cells=[["Ben", 30, "N"]])
    planner("next_period")
    planner("set_cells", cells=[["Ben", 0, "E"]])
    planner("pin", cells=[["Ben", 0]], pinned=True)
    assert planner("save") == "Saved ward and ward-roster-2027-04-01.xlsx."
    document = Planner(roster=None).session.document
    assert (document.ward.start_date, document.ward.days) == (datetime.date(2027, 4, 1), 30)
    assert document.pins == {("Ben", 0)} and not document.roster_is_unsaved
    assert any("before the end of N" in each.message for each in document.view().report.broken)


def test_a_new_name_is_carried_through():
    planner = Planner()
    planner("set_text", table="Staff", row=4, column=0, text="Cleo", was="Chloe")
    planner("set_text", table="Shifts", row=4, column=0, text="Night", was="N")
    assert planner("save") == "Saved ward and roster.csv."
    view = Planner().session.document.view()
    assert view.report.valid and view.report.penalty_by_person["Cleo"] == 1
    assert view.people[2].entries[8].cell == "Night"


def test_a_calendar_cancels_a_shift_that_was_taken_away():
    planner = Planner()
    assert b"CANCELLED" not in download(planner.session.document, "calendar")[1]
    planner("set_cells", cells=[["Amara", 0, ""]])
    planner("save")
    assert download(planner.session.document, "calendar")[1].count(b"STATUS:CANCELLED") == 1


def test_a_pin_against_a_fixed_shift_is_refused():
    planner = Planner()
    planner("set_cells", cells=[["Farid", 7, "L"]])
    planner("pin", cells=[["Farid", 7]], pinned=True)
    planner("plan")
    (conflict,) = planner.session.searcher.run.conflicts
    assert conflict.causes[0].place == "fixed_shifts.csv, line 2"
