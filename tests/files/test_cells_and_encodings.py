import datetime
import zipfile

import openpyxl
import pytest
from ward_samples import write_text, write_workbook

from nchange import InputError
from nchange.files._tables.reader import read_tables

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")


def first_row(path, **options):
    return read_tables(path, **options)[0].rows[0].texts


def rewrite(path, *pairs):
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    assert all(any(old in part for part in parts.values()) for old, _ in pairs)
    with zipfile.ZipFile(path, "w") as archive:
        for name, part in parts.items():
            for old, new in pairs:
                part = part.replace(old, new)
            archive.writestr(name, part)


SHOWN = [
    (3, "[h]:mm", "72:00"),
    (1, "[hh]:mm:ss", "24:00"),
    (37.5 / 24, "h:mm", "37:30"),
    (0, "hh:mm", "00:00"),
    (0.3125, "h:mm AM/PM", "07:30"),
    (1 / 3, "[mm]", "08:00"),
    (0.5 + 5 / 86400, "h:mm:ss", "12:00:05"),
    (-0.25, "[h]:mm", "-06:00"),
    (46447, "d mmm", "2027-03-01"),
    (46447, "mmmm", "2027-03-01"),
    (46447, "[$-F800]dddd", "2027-03-01"),
    (46447.25, "d/m/yy h:mm", "2027-03-01 06:00:00"),
    (7.5, '0.0 "hours"', "7.5"),
    (7.5, r"[Red]0.0\h", "7.5"),
]


def test_numbers_are_read_as_their_style_shows_them(tmp_path):
    book = openpyxl.Workbook()
    for column, (value, code, _) in enumerate(SHOWN, start=1):
        book.active.cell(1, column, value).number_format = code
    book.save(tmp_path / "a.xlsx")
    assert first_row(tmp_path / "a.xlsx") == [text for _, _, text in SHOWN]


@pytest.mark.parametrize(
    ("number", "value", "text"),
    [(31, 46447, "2027-03-01"), (57, 46447, "2027-03-01"), (32, 0.25, "06:00")],
)
def test_the_built_in_formats_of_east_asian_editions(tmp_path, number, value, text):
    book = openpyxl.Workbook()
    book.active.cell(1, 1, value).number_format = "mm-dd-yy"
    book.save(tmp_path / "a.xlsx")
    rewrite(tmp_path / "a.xlsx", (b'numFmtId="14"', b'numFmtId="%d"' % number))
    assert first_row(tmp_path / "a.xlsx") == [text]


def test_strict_open_xml(tmp_path):
    book = openpyxl.Workbook(iso_dates=True)
    book.active.append(["Ann", datetime.date(2027, 3, 1), datetime.time(7, 30)])
    book.save(tmp_path / "a.xlsx")
    usual, strict = b"schemas.openxmlformats.org/%s/2006/", b"purl.oclc.org/ooxml/%s/"
    kinds = b"spreadsheetml", b"officeDocument"
    rewrite(tmp_path / "a.xlsx", *((usual % kind, strict % kind) for kind in kinds))
    assert first_row(tmp_path / "a.xlsx") == ["Ann", "2027-03-01", "07:30"]


def test_escaped_control_characters(tmp_path):
    path = write_workbook(tmp_path, {"S": [["E_x000D_", "_x005F_x000D_", "a_x0041_"]]})
    assert first_row(path) == ["E", "_x000D_", "a_x0041_"]


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        ("Ayşe Yılmaz,Çağrı", "cp1254"),
        ("Ayşe,Mehmet", "cp1254"),
        ("Işık Küçük,İbrahim", "cp1254"),
        ("Guðrún,Þór,Sigurður", "cp1252"),
        ("Søren,José,Zoë,Núñez,João,Françoise,O’Neill", "cp1252"),
        ("Michał,Małgorzata Wąs", "cp1250"),
        ("Dvořák,Černý,Jiří", "cp1250"),
        ("Jānis Bērziņš,Līga", "cp1257"),
        ("Ольга Иванова,Сергей Петров", "cp1251"),
    ],
)
def test_the_code_page_is_told_by_the_alphabet(tmp_path, names, encoding):
    assert first_row(write_text(tmp_path, names, encoding=encoding)) == names.split(",")


def test_a_named_encoding_settles_all_but_unicode(tmp_path, recwarn):
    for saved in ("cp1250", "utf-8", "utf-16"):
        path = write_text(tmp_path, "Győző,E", encoding=saved)
        assert first_row(path, encoding="windows-1250") == ["Győző", "E"]
    assert not recwarn


@pytest.mark.parametrize(
    ("encoding", "message"),
    [("turkish", "unknown encoding"), ("hex", "unknown encoding"), ("utf-8", "line 1: the utf-8")],
)
def test_a_wrong_encoding(tmp_path, encoding, message):
    with pytest.raises(InputError, match=message):
        first_row(write_text(tmp_path, "Zoë,E", encoding="cp1252"), encoding=encoding)
