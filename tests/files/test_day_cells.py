"""Every Day cell takes lists, ranges and weekdays, and is read whole or refused."""

import datetime
import random
import re

import pytest
from ward_tables import read_tables

from nchange import InputError
from nchange.files._instances.days import day_of

pytestmark = pytest.mark.filterwarnings("error::nchange.files._notice.FileNotice")

MARCH = "Days,First day\n31,2027-03-01\n"  # From a Monday.
HOLIDAY = list(range(20, 28))


def days_off(path, text, period=MARCH):
    ward = read_tables(path, period=period, days_off=f'Name,Day\nAnn,"{text}"\n')
    return sorted(ward.staff[0].days_off)


@pytest.mark.parametrize(
    ("text", "dates"),
    [
        ("20-27 March", HOLIDAY),
        ("20 – 27 Mar 2027", HOLIDAY),
        ("20th to 27th March", HOLIDAY),
        ("March 20-27", HOLIDAY),
        ("March 20-27, 2027", HOLIDAY),
        ("20 March - 27", HOLIDAY),
        ("20 March-27 March", HOLIDAY),
        ("2027-03-20 to 2027-03-27", HOLIDAY),
        ("2027-03-20 - 2027-03-27", HOLIDAY),
        ("2027-03-20-2027-03-27", HOLIDAY),
        ("2027-03-20..2027-03-27", HOLIDAY),
        ("20.-27.03.2027", HOLIDAY),
        ("20-27/03/2027", HOLIDAY),
        ("20/03-27/03", HOLIDAY),
        ("Sat 20 March until Sat 27 March", HOLIDAY),
        ("Sat, March 20, 2027 to Sat, March 27, 2027", HOLIDAY),
        ("20, 27 March", [20, 27]),
        ("20 & 27 March", [20, 27]),
        ("20 and 27 March 2027", [20, 27]),
        ("1-3, 8, 30-31 March", [1, 2, 3, 8, 30, 31]),
        ("March 3, 8-9", [3, 8, 9]),
        ("2027-03-04, 2027-03-09; 2027-03-11", [4, 9, 11]),
        ("4/3/27, 13/3/27", [4, 13]),
        ("Thursday", [4, 11, 18, 25]),
        ("Sun-Mon", [1, 7, 8, 14, 15, 21, 22, 28, 29]),
        ("Tue, Fri", [2, 5, 9, 12, 16, 19, 23, 26, 30]),
        ("Weekends, 1 March", [1, 6, 7, 13, 14, 20, 21, 27, 28]),
        ("Friday, 2027-03-04", [4, 5, 12, 19, 26]),
        ("Monday, 1-2 March", [1, 2, 8, 15, 22, 29]),
        ("every day", list(range(1, 32))),
        ("Thu, 4 March 2027", [4]),
        ("2027-03-04, Thu", [4]),
        ("Thu, 4 March, Fri, 5 March", [4, 5]),
        ("March 4, 2027", [4]),
        ("4-Mar-27", [4]),
        ("Mar-04-27", [4]),
        ("4 March 27", [4]),
        ("18/3-27", [18]),
        ("18/3-2027", [18]),
        ("20270304", [4]),
    ],
)
def test_days_in_march(tmp_path, text, dates):
    assert [day + 1 for day in days_off(tmp_path, text)] == dates


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("27-20 March", "ends before it starts"),
        ("5 April to 28 March", "ends before it starts"),
        ("20 27 March", "expected a date"),
        ("20/27 March", "expected a date"),
        ("30, 1 March", "not '30'"),
        ("20-27", "expected a date"),
        ("March 20, 27", "27 may be a day or the year"),
        ("2027-03-20 -", "expected a date"),
        ("2027-03-20 onwards", "expected a date"),
        ("2027-03-20, 27", "not '27'"),
        ("2027-03-04 (am)", "expected a date"),
        ("Mon 1 March - Mon", "from a date to a date"),
        ("Fri 4 March", "the wrong weekday"),
        ("3-5/04", "ambiguous"),
        ("30-32 March", "expected a date"),
        ("Mon-Wed-Fri", "expected a date"),
        ("Mon Tue", "expected a date"),
        ("Mon-T", "either of two weekdays"),
        (",", "the day is missing"),
    ],
)
def test_a_cell_is_refused_whole(tmp_path, text, message):
    with pytest.raises(InputError, match=f"line 2, column B: .*{re.escape(message)}"):
        days_off(tmp_path, text)


def test_a_weekday_that_disagrees_with_its_date_is_pointed_out(tmp_path):
    with pytest.warns(UserWarning, match="read as every Fri, and 4 March 2027"):
        assert days_off(tmp_path, "Fri, 4 March 2027") == [3, 4, 11, 18, 25]


def test_an_option_names_one_day(tmp_path):
    ward = read_tables(tmp_path)
    assert day_of("4 March", ward, "--from") == 3
    for text in ("Monday", "3-4 March", "2027-04-01", ""):
        with pytest.raises(InputError, match=r"^--from: "):
            day_of(text, ward, "--from")


def test_the_period_gives_the_year(tmp_path):
    assert days_off(tmp_path, "31 Dec - 2 Jan", "Days,First day\n7,2027-12-30\n") == [1, 2, 3]
    with pytest.raises(InputError, match="comes twice in the period"):
        days_off(tmp_path, "2 March", "Days,First day\n400,2027-03-01\n")


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("3-5", [3, 4, 5]),
        ("0 to 1, 9", [0, 1, 9]),
        ("1,2,3", [1, 2, 3]),
        ("3,0", [3]),
        ("Tue", [1, 8]),
    ],
)
def test_numbered_days(tmp_path, text, days):
    assert days_off(tmp_path, text, "Days\n10\n") == days


@pytest.mark.parametrize("seed", range(40))
def test_any_list_is_the_union_of_its_items(tmp_path, seed):
    rng, start = random.Random(seed), datetime.date(2027, 12, 15)
    form = rng.choice(["%Y-%m-%d", "%d %B", "%d.%m.%Y", "%b %d, %Y", "%a %d %b %Y", "%d-%b-%y"])
    texts, expected = [], set()
    for _ in range(rng.randint(1, 4)):
        first = rng.randrange(35)
        ends = rng.choice([[first], [first, first + rng.randint(1, 5)]])
        is_weekly = rng.random() < 0.3
        words = (f"{start + datetime.timedelta(end):{'%A' if is_weekly else form}}" for end in ends)
        texts.append(rng.choice([" to ", " - ", "-"]).join(words))
        days = range(ends[0], ends[-1] + 1)
        expected |= {d for d in range(40) for e in days if d == e or (is_weekly and d % 7 == e % 7)}
    period = f"Days,First day\n40,{start}\n"
    assert days_off(tmp_path, "; ".join(texts), period) == sorted(expected)
