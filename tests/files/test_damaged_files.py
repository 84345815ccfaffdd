"""Whatever is done to a valid file, reading it gives a result or an InputError."""

import io
import os
import random
import re
import zipfile

import pytest
from ward_samples import BENCHMARK, DATED_WARD, ROSTER, ROSTER_CSV, WARD, write_text

from nchange import InputError
from nchange.files import read_instance, read_roster, write_instance, write_roster
from nchange.files._instances.example import example_ward
from nchange.files._roster_readers.sequences import read_sequences
from nchange.roster import check

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")

ROUNDS = int(os.environ.get("NCHANGE_MUTATION_ROUNDS", 150))
SCRAPS = (
    *b", ; \" ' - = | # < > 0 -1 1.5 1e+999 E Name Total Mon 29/02 9999-12-31 0001-01-01".split(),
    *(b"", b"\n", b"\t", b" ", b"\0", b"\xff", b"\x81", b"\x1b", b"sep=\n", b"9" * 5000),
    *(text.encode() for text in ("²", "٣", "\u2028", "\ufeff")),
)


def mutated(rng, data):
    for _ in range(rng.randint(1, 3)):
        pieces = rng.choice([re.split(rb"(\W)", data), data.splitlines(keepends=True)]) or [b""]
        at, other = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        match rng.randrange(6):
            case 0:
                del pieces[at:]
            case 1:
                del pieces[at]
            case 2:
                pieces.insert(at, pieces[other])
            case 3:
                pieces[at], pieces[other] = pieces[other], pieces[at]
            case _:
                pieces[at] = rng.choice(SCRAPS)
        data = b"".join(pieces)
    return data


def repacked(data, changes):
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(data)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, changes.get(name, bytes)(old.read(name)))
    return packed.getvalue()


def mutated_workbook(rng, data):
    """The archive itself, or the XML of one part, or one value in it."""

    def one_value(xml):
        values = list(re.finditer(rb"(?<=<[tv]>)[^<]*", xml))
        if not values or rng.random() < 0.2:
            return mutated(rng, xml)
        value = rng.choice(values)
        return xml[: value.start()] + rng.choice(SCRAPS) + xml[value.end() :]

    if rng.random() < 0.1:
        return mutated(rng, data)
    return repacked(data, {rng.choice(zipfile.ZipFile(io.BytesIO(data)).namelist()): one_value})


def survive(path, readers, mutate=mutated, rounds=ROUNDS):
    """Both outcomes must occur, or the mutations are too weak or too strong to test anything."""
    data, outcomes = path.read_bytes(), set()
    for seed in range(rounds):
        path.write_bytes(mutate(random.Random(seed), data))
        for read in readers:
            try:
                read(path)
                outcomes.add("read")
            except InputError as error:
                assert str(path.parent) in str(error)
                outcomes.add("refused")
    assert outcomes == {"read", "refused"}


ROSTER_READERS = (
    read_sequences,
    lambda path: read_sequences(path, bare=True, ordered=True),
    lambda path: check(DATED_WARD, read_roster(path, DATED_WARD)),
    lambda path: check(WARD, ROSTER, previous=read_roster(path, WARD, previous=True)),
)


@pytest.mark.parametrize(
    "text",
    [
        ROSTER_CSV,
        "Ward 3\n;Wed;Thu;Fri;\nName;3/3;4/3;5/3;Total\nAnn;E;-;L;2\nE;;N;N;2\nTotal;1;1;2;\n",
        "4,4,3\n1,2,1\n",
    ],
)
def test_roster_text(tmp_path, text):
    survive(write_text(tmp_path, text), ROSTER_READERS)


def test_roster_workbook(tmp_path):
    write_roster(tmp_path / "a.xlsx", DATED_WARD, ROSTER)
    survive(tmp_path / "a.xlsx", ROSTER_READERS[::2], mutated_workbook, ROUNDS // 2)


def test_benchmark_text(tmp_path):
    survive(write_text(tmp_path, BENCHMARK, "a.txt"), [read_instance], rounds=4 * ROUNDS)


@pytest.mark.parametrize("table", ["period", "shifts", "staff", "days_off", "requests", "cover"])
def test_ward_folder(tmp_path, table):
    write_instance(tmp_path, example_ward())
    survive(
        tmp_path / f"{table}.csv", [lambda path: read_instance(path.parent)], rounds=ROUNDS // 2
    )


def test_ward_workbook(tmp_path):
    write_instance(tmp_path / "a.xlsx", example_ward())
    survive(tmp_path / "a.xlsx", [read_instance], mutated_workbook, ROUNDS // 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda xml: xml + b" " * 31_000_000, "unpacks to more than the limit of 30 MB"),
        (
            lambda xml: b'<!DOCTYPE a [<!ENTITY b "c">]>' + xml[xml.index(b"<worksheet") :],
            "damaged",
        ),
        (
            lambda xml: xml.replace(
                b"</sheetData>",
                b'</sheetData><mergeCells><mergeCell ref="A1:XFD99999"/></mergeCells>',
            ),
            "too many cells are merged",
        ),
    ],
)
def test_a_workbook_that_would_fill_the_memory(tmp_path, change, message):
    path = tmp_path / "a.xlsx"
    write_roster(path, WARD, ROSTER)
    path.write_bytes(repacked(path.read_bytes(), {"xl/worksheets/sheet1.xml": change}))
    with pytest.raises(InputError, match=message):
        read_sequences(path)


@pytest.mark.parametrize(
    ("start", "piece", "times", "message"),
    [
        (b"", b"1", 20_000_001, "limit of 20 MB"),
        (b"", b"1,1\n", 250_001, "250,000 rows"),
        (b"\xd0\xcf\x11\xe0", b"\0", 9, "save it as xlsx"),
        (b"PK\x03\x04", b"\0", 9, "no xlsx workbook"),
        ("Zoë,Chloë\n".encode(), b"\xc3", 1, "line 2: the utf-8 text is damaged"),
    ],
)
def test_other_files_that_cannot_be_read(tmp_path, start, piece, times, message):
    (tmp_path / "a").write_bytes(start + piece * times)
    with pytest.raises(InputError, match=message):
        read_sequences(tmp_path / "a")
