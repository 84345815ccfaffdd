import csv
import math
import random
import re
from dataclasses import replace
from itertools import combinations

import openpyxl
import pytest
from ward_samples import DATED_WARD, ROSTER, WARD, random_roster, random_ward

from nchange import InputError
from nchange.files import read_roster, write_roster
from nchange.files._output import write_bytes
from nchange.files._reports.colours import shift_colours
from nchange.files._roster_readers.sequences import read_sequences
from nchange.roster import Cover, Instance, Person, Request, Result, Shift

AWKWARD_NAMES = (
    "=1+1",
    "<b>",
    "'@x",
    'O"Neil; Jo, Dr',
    "007",
    "#N/A",
    "Ольга",
    "Name",
    "▼ x",
    "Total",
)
BUSY_WARD = replace(
    DATED_WARD,
    cover=[Cover(0, "E", 2), Cover(1, "N", 0)],
    on_requests=[Request("Ann", 2, "L", 5)],
)
CURVE = [
    Result(
        status="optimal" if penalty else "infeasible",
        roster=ROSTER if penalty else None,
        penalty=penalty,
        objective=penalty,
        bound=penalty,
        changes={},
        max_changes=limit,
        reasons={},
        seconds=1,
        interrupted=False,
    )
    for limit, penalty in enumerate([None, 345, 106])
]


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
@pytest.mark.parametrize("seed", range(15))
def test_any_roster_reads_back_the_same(tmp_path, suffix, seed):
    rng = random.Random(seed)
    codes = rng.choice([("-", "e", "E", "=x"), ("1", "2", "3"), ("d1", "d2"), ("Mon", "Tue")])
    ward = random_ward(rng, rng.sample(AWKWARD_NAMES, rng.randint(1, 9)), codes)
    if seed < 3:
        ward = Instance(1, ward.shifts, [Person(person.id) for person in ward.staff])
    roster = random_roster(rng, ward)
    write_roster(tmp_path / f"a.{suffix}", ward, roster)
    assert read_roster(tmp_path / f"a.{suffix}", ward) == roster


@pytest.mark.parametrize("suffix", ["csv", "xlsx"])
def test_a_written_roster_reads_without_its_instance_and_as_the_previous_one(tmp_path, suffix):
    path = tmp_path / f"a.{suffix}"
    write_roster(path, DATED_WARD, ROSTER)
    assert read_sequences(path)["Ann"] == ("e", "e", None, "l", "l", None, "n")
    assert (
        read_roster(path, replace(DATED_WARD, start_date=DATED_WARD.date(7)), previous=True)
        == ROSTER
    )


def test_the_csv_is_plain(tmp_path):
    write_roster(tmp_path / "a.csv", replace(WARD, staff=WARD.staff[:1]), {"Ann": ROSTER["Ann"]})
    assert (tmp_path / "a.csv").read_bytes() == b"Name,0,1,2,3,4,5,6\nAnn,E,E,,L,L,,N\n"


def test_the_workbook_shows_changes_weekends_limits_cover_requests_and_the_curve(tmp_path):
    write_roster(tmp_path / "a.xlsx", BUSY_WARD, ROSTER, max_changes=1, tradeoff=CURVE)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    ann, other = book["Roster"][5], book["Roster"][7]
    assert [cell.value for cell in ann] == ["Ann", *ROSTER["Ann"], 2, 1]
    assert [cell.column_letter for cell in ann if cell.border.left.style == "thick"] == ["E", "H"]
    assert len({cell.fill.fgColor.rgb for cell in (ann[1], ann[3], ann[4], ann[7], other[4])}) == 5
    assert (book["Cover"]["B5"].value, book["Cover"]["C7"].value) == ("▼1/2", "▲1/0")
    assert list(book["Unmet requests"].values)[1:] == [("Ann", "Fri 2027-03-05", "L", "day off", 5)]
    assert book["Broken rules"]["B2"].value == "Ann has 2 changes; the limit is 1"
    assert [cell.value for cell in book["Trade-off"]["B"]] == ["Penalty", None, 345, 106]
    assert len(book["Trade-off"]._charts) == 1


def test_the_page_shows_the_same_and_stands_alone(tmp_path):
    write_roster(tmp_path / "a.html", BUSY_WARD, ROSTER, max_changes=1, tradeoff=CURVE)
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    ann = re.search(r'"row">Ann</th>(.*?)</tr>', page, re.DOTALL)[1]
    classes = re.findall(r'<td class="(.*?)"', ann)
    assert classes == [
        "s0",
        "s0",
        "off unmet",
        "s1 change",
        "s1",
        "off",
        "s2 change",
        "count alarm",
    ]
    for part in ("3 to 9 March 2027", "▼1/2", "▲1/0", "Fri 2027-03-05", "<polyline", ">345</text>"):
        assert part in page
    assert not re.search(r"<script|<link|src=|href=|url\(|@import", page)


def test_a_long_page_shows_every_day_once(tmp_path):
    ward = replace(WARD, days=100)
    write_roster(tmp_path / "a.html", ward, random_roster(random.Random(0), ward))
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert re.findall(r"</small>(\d+)</th>", page) == list(map(str, range(100)))
    assert page.count('<table class="grid">') == 4


def test_names_stay_text_everywhere(tmp_path):
    names = ["=1+1", "<b>x</b>"]
    ward = Instance(
        2,
        [Shift(name, 1) for name in names],
        [Person(name, days_off={0}) for name in names],
        off_requests=[Request(name, 0, name) for name in names],
    )
    for suffix in ("csv", "xlsx", "html"):
        write_roster(tmp_path / f"a.{suffix}", ward, {name: [name, None] for name in names})
    assert list(csv.reader((tmp_path / "a.csv").read_text().splitlines()))[1] == [
        "'=1+1",
        "'=1+1",
        "",
    ]
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row if "=1+1" in str(cell.value)]
    assert len(cells) > 5 and {cell.data_type for cell in cells} == {"s"}
    page = (tmp_path / "a.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;x" in page and "<b>x" not in page


def test_a_file_keeps_its_permissions_and_its_links(tmp_path):
    (tmp_path / "real").write_text("old")
    (tmp_path / "real").chmod(0o640)
    (tmp_path / "link").symlink_to("real")
    write_bytes(tmp_path / "link", b"new")
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o640


def test_a_failed_write_leaves_the_old_file_and_no_other(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "a.csv").write_text("old")
    monkeypatch.setattr("os.fsync", fail)
    with pytest.raises(InputError, match=r"cannot write .*a\.csv: No space left"):
        write_roster(tmp_path / "a.csv", WARD, ROSTER)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_every_shift_has_a_colour_of_its_own():
    for count, least_gap in (12, 50), (32, 30), (200, 1):
        colours = [bytes.fromhex(colour) for colour in ["FFFFFF", *shift_colours(count)]]
        assert min(math.dist(*pair) for pair in combinations(colours, 2)) >= least_gap


def test_a_long_workbook_prints_in_whole_weeks(tmp_path):
    ward = replace(WARD, days=70)
    write_roster(tmp_path / "a.xlsx", ward, random_roster(random.Random(0), ward))
    sheet = openpyxl.load_workbook(tmp_path / "a.xlsx")["Roster"]
    assert [each.id - 1 for each in sheet.col_breaks.brk] == [28, 56]
    assert sheet.page_setup.scale >= 72 and sheet.freeze_panes == "B5"
