"""Several previous rosters, joined into one."""

import datetime
from dataclasses import replace
from itertools import permutations

import pytest
from ward_samples import SHIFTS, row, write_text

from nchange import InputError
from nchange.files import read_roster
from nchange.roster import Instance, Person

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")

WARD = Instance(7, SHIFTS, [Person("Ann"), Person("Bob")], start_date=datetime.date(2027, 1, 4))
FRIDAY = "Name,2027-01-01,2027-01-02,2027-01-03|Ann,N,N,|Bob,,E,E"


@pytest.fixture
def read(tmp_path):
    def join(*texts, ward=WARD):
        paths = [
            write_text(tmp_path, text.replace("|", "\n") + "\n", f"{at}.csv")
            for at, text in enumerate(texts)
        ]
        return read_roster(paths, ward, previous=True)

    return join


@pytest.mark.parametrize(
    "texts",
    list(
        permutations(
            [
                "Name,Date,Shift|Ann,2026-12-27,L|Bob,2026-12-28,N",
                "Date,Ann,Bob|30 Dec,E,L|31 Dec,E,",
                FRIDAY,
            ]
        )
    ),
)
def test_dated_rosters_join_in_any_order(read, texts):
    assert read(*texts) == {"Ann": row("L--EENN-"), "Bob": row("-N-L--EE")}


def test_undated_rosters_join_in_the_order_given(read):
    texts = "Name,Wed,Thu|Ann,E,L|Bob,,", "Name,Fri,Sat,Sun|Ann,N,N,|Bob,,E,E"
    assert read(*texts)["Ann"] == read(texts[0], FRIDAY)["Ann"] == row("ELNN-")
    assert read(*texts, ward=replace(WARD, start_date=None))["Ann"] == row("ELNN-")
    with pytest.raises(InputError, match="this day must be Sat 2027-01-02"):
        read(*reversed(texts))


def test_a_history_goes_back_only_as_far_as_it_is_unbroken(read):
    december = "Name,2026-12-28,2026-12-29|Ann,L,L|Bob,L,L", "Name,2026-12-30,2026-12-31|Ann,E,E"
    assert read(*december, FRIDAY) == {"Ann": row("LLEENN-"), "Bob": row("-EE")}
    listed = "Name,Date,Shift|Ann,2026-12-30,E|Ann,2026-12-31,E"
    assert read(december[0], listed, FRIDAY)["Bob"] == row("LL---EE")


@pytest.mark.parametrize(
    ("texts", "message"),
    [
        (
            (FRIDAY, "Name,29 Dec,30 Dec|Ann,E,E"),
            "ends on 2026-12-30 and .*0.csv starts on 2027-01-01: the days between",
        ),
        ((FRIDAY, "Name,31 Dec,1 Jan|Ann,E,N"), "ends on 2027-01-01 .* they overlap"),
        ((FRIDAY, FRIDAY), "they overlap"),
        ((FRIDAY, "Name,Date,Shift|Ann,2026-12-20,E|Ann,2026-12-21,E"), "the days between"),
        (
            ("Name,29 Dec,30 Dec|Ann,E,E", "Name,31 Dec,1 Jan|Ann,E,N"),
            "the period starts on 2027-01-04",
        ),
        ((FRIDAY, "Name,a,b|Ann,E,E"), "give the oldest roster first"),
        ((), "1 to 400 previous rosters"),
        ([f"Ann{',E' * 1001}"] * 2, "past the limit of 2,000 days"),
    ],
)
def test_gaps_and_overlaps_are_refused(read, texts, message):
    with pytest.raises(InputError, match=message):
        read(*texts)


def test_a_roster_that_repeats_has_none_before_it(read):
    with pytest.raises(InputError, match="follows on from itself"):
        read("Name,1 May,2 May|Ann,E,E", ward=replace(WARD, repeats="yes"))
