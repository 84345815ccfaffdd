"""A ward is written whole and compactly, or refused."""

import random
from dataclasses import replace
from datetime import date, time
from pathlib import Path

import openpyxl
import pytest
from ward_samples import WARD
from ward_tables import read_tables

from nchange import InputError, Stretch
from nchange.files import read_instance, write_instance
from nchange.files._tables.delimited import render_csv
from nchange.roster import (
    OFF,
    WORK,
    Cover,
    Hours,
    Instance,
    OnlyWith,
    Person,
    Request,
    Shift,
    Shifts,
    ShiftSequence,
    TimeRange,
    Unavailable,
)
from nchange.roster._constraints import RULES

WARDS = Path(__file__).parents[1] / "wards"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["ward", "ward.xlsx"])
@pytest.mark.parametrize("ward", sorted(path.name for path in WARDS.iterdir() if path.is_dir()))
def test_the_example_wards_read_back_the_same(tmp_path, ward, name):
    write_instance(tmp_path / name, read_instance(WARDS / ward))
    assert read_instance(tmp_path / name) == read_instance(WARDS / ward)


def rich_ward(rng):
    days, codes = rng.randint(1, 30), ["E", "L", "E, L", "any", "7-3"]
    names, groups = ["Lee", "Ann", "Ann, Lee", "Everyone", "=1"], ["Cook", "Band 5"]

    def some(items):
        chance = rng.choice([0, 0.3, 1])
        return [item for item in items if rng.random() < chance]

    def some_days():
        weekdays = some(range(7))
        return rng.choice([some(range(days)), [d for d in range(days) if d % 7 in weekdays]])

    def shifts():
        return rng.sample([*codes, OFF, WORK], rng.randint(1, 6))

    def times():
        return TimeRange(*(time(rng.randrange(24), rng.choice([0, 30])) for _ in "ab"))

    def unavailable():
        shift = rng.choice([rng.sample(codes, rng.randint(1, 4)), times()])
        return [Unavailable(day, shift) for day in some_days()]

    def requests():
        when, shift = some_days(), rng.choice([shifts(), times()])
        return [Request(name, day, shift, 2) for name in some(names) for day in when]

    staff = [
        Person(
            name,
            groups=groups if name == "Lee" else some(groups),
            fte=rng.choice([1, 0.6, 1 / 3]),
            max_minutes=rng.choice([None, 0, 4001]),
            in_hours=days % 2,
            unavailable=unavailable() + unavailable(),
            first_day=rng.choice([None, -400, 0]),
            last_day=rng.choice([None, 0, 900]),
            days_off=some_days(),
            fixed_shifts={day: rng.choice([shifts(), "7-3", "E/Cook"]) for day in some_days()},
            leave={day: rng.choice([0, 450, 450]) for day in some_days()},
        )
        for name in names
    ]
    cover = [
        Cover(day, shift, rng.choice([None, 1, 1, 1]), who=who, role=role, at_most=3)
        for shift in ("E", frozenset({"L", OFF}), TimeRange(time(22), time(6)))
        for who, role in [((), None), (some(names + groups), "Cook")]
        for day in some_days()
    ]
    start = rng.choice([None, date(2027, 12, rng.randint(1, 31))])
    labels = {"Weekends": some_days(), "Fair, except stalls": some(range(-40 if start else 0, 60))}
    words = [*labels, *(["Holidays", "last Friday"] if start else [])]
    rules = [
        Shifts(days=some(words), except_days=[*some([*words, "Sunday"]), *some_days()], at_most=1),
        Hours(
            who=some(names), shifts=shifts(), at_most=rng.randint(0, 3000) / 60, per="any 3 days"
        ),
        Shifts(days=some_days(), weekdays=some(range(7)), at_least=0, weight=0, per="week"),
        ShiftSequence(steps=[shifts(), OFF, shifts()], at_most=0),
        OnlyWith(who=some(groups), with_=some(names)),
    ]
    return Instance(
        days,
        [Shift(c, rng.choice([480, 445]), some(codes), start=time(16), end=time(0)) for c in codes],
        staff,
        cover=cover,
        on_requests=requests() + requests(),
        off_requests=requests(),
        start_date=start,
        calendar=labels,
        holidays=start and "GB-SCT",
        time_zone=rng.choice([None, "Europe/London"]),
        rules=rules,
    )


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")
@pytest.mark.parametrize("seed", range(40))
def test_any_ward_reads_back_the_same(tmp_path, seed):
    ward, path = rich_ward(random.Random(seed)), tmp_path / ("a" if seed % 4 else "a.xlsx")
    write_instance(path, ward)
    again = read_instance(path)
    assert set(again.cover) == set(ward.cover)
    assert replace(again, cover=()) == replace(ward, cover=())


@pytest.mark.filterwarnings("ignore:.*is a shift here")
def test_a_code_that_hides_a_keyword_is_written_around(tmp_path):
    requests = [Request("Ann", 0, shift) for shift in ("off", OFF, WORK, {"E", OFF})]
    ward = Instance(
        1,
        [Shift("off", 60), Shift("E", 60)],
        [Person("Ann")],
        cover=[Cover(0, "E", 1)],
        on_requests=requests,
    )
    write_instance(tmp_path, ward)
    assert read_instance(tmp_path) == ward


def test_weekdays_and_ranges_stay_one_row(tmp_path):
    write_instance(tmp_path, read_instance(WARDS / "leave"))
    assert (tmp_path / "days_off.csv").read_text().splitlines()[1:] == [
        "Edda,Thursday,",
        "Gia,2027-04-05 to 2027-04-09,8",
    ]
    for table in ("cover.csv", "requests.csv"):
        written, given = ((path / table).read_text() for path in (tmp_path, WARDS / "leave"))
        assert written.count("\n") == given.count("\n")


@pytest.mark.parametrize(
    ("name", "fields", "loss"),
    [
        ("a.txt", {"rules": [Shifts(at_most=1)]}, "the Rules table"),
        ("a.txt", {"staff": [Person("A", leave={0: 0})]}, "leave"),
        ("a.txt", {"repeats": "yes"}, "a roster that repeats"),
        ("a.txt", {"calendar": {"Fair": {1}}}, "labels and holidays"),
        ("a.txt", {"time_zone": "Europe/Oslo"}, "a time zone"),
        ("a.txt", {"staff": [Person("A", last_day=3)]}, "From and Until"),
        ("a.txt", {"staff": [Person("A", unavailable=[Unavailable(0, "E")])]}, "only some shifts"),
        ("a.txt", {"staff": [Person("A", groups="x")]}, "groups"),
        ("a.txt", {"staff": [Person("A", fte=0.5)]}, "FTE"),
        ("a.txt", {"shifts": [Shift("E", start=time(7), end=time(9))]}, "clock times"),
        ("a.txt", {"cover": [Cover(0, "E", 1, who="Ann")]}, "Who or Role"),
        ("a.txt", {"cover": [Cover(0, "E", 1, at_most=1)]}, "Min and Max"),
        ("a.txt", {"off_requests": [Request("Ann", 0, WORK)]}, "not for one shift"),
        ("a.txt", {"staff": [Person("A", rules=[Stretch({"E": (2, 3)})])]}, "side rules"),
        ("a", {"staff": [Person("A", rules=[Stretch({"E": (2, 3)})])]}, "side rule from Python"),
        ("a", {"rules": [Shifts(days={-1}, at_most=1)]}, "days outside the period"),
        ("a", {"rules": [type("Own", (Shifts,), {})(at_most=1)]}, "no word for"),
        ("a", {"staff": [Person("A", groups="x, y")]}, "read as something else"),
        ("a.xlsx", {"staff": [Person("A", groups={"x", "X"})]}, "differ only in case"),
    ],
)
def test_what_a_format_cannot_hold_is_refused(tmp_path, name, fields, loss):
    with pytest.raises(InputError, match=loss):
        write_instance(tmp_path / name, replace(WARD, **fields))
    assert not list(tmp_path.iterdir())


@pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")  # The staff is too few.
def test_the_workbook_offers_lists_and_a_working_example_of_each_rule(tmp_path):
    write_instance(tmp_path / "a.xlsx", WARD)
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    offered = {
        sheet.cell(1, min(cells.min_col for cells in each.sqref.ranges)).value: each.formula1
        for sheet in book
        for each in sheet.data_validations.dataValidation
    }
    assert offered.keys() == {"Rule", "Per", "Wish", "Repeats"}
    assert offered["Rule"] == f'"{",".join(RULES)}"'
    examples = render_csv(list(book["Help"].values)[-len(RULES) - 1 :]).decode("utf-8-sig")
    (tmp_path / "ward").mkdir()
    staff = "Name,Groups\nAnn,Senior\nBen,Trainee\n"
    ward = read_tables(tmp_path / "ward", rules=examples, staff=staff)
    assert [rule.word for rule in ward.rules] == list(RULES)
