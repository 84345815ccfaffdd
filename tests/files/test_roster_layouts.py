"""One roster in each layout, and in the forms that each layout takes in practice."""

import datetime
import random
from dataclasses import replace
from pathlib import Path

import pytest
from babel.dates import format_date
from ward_command import command_in_scratch_folder  # noqa: F401
from ward_samples import SHIFTS, cells_of, random_roster, row, write_text, write_workbook

from nchange import InputError
from nchange.files import read_roster
from nchange.files._roster_readers.sequences import read_sequences
from nchange.roster import Cover, Instance, Person, Shift

pytestmark = pytest.mark.filterwarnings("ignore::nchange.files._notice.FileNotice")

SAMPLES = Path(__file__).parent / "rosters"
FIRST = datetime.date(2027, 2, 25)
DATES = [FIRST + datetime.timedelta(day) for day in range(7)]
CODES = {"E": "Early", "L": "Late", "N": "Night"}
WORDS = tuple(CODES.values())
ROSTER = {
    name: tuple(code and CODES[code] for code in row(text))
    for name, text in {"Ann": "EE-LL-N", "Bob": "-NN-EL-", "Cy": "ELL--EE"}.items()
}
WARD = Instance(
    7, [Shift(code, 480) for code in CODES.values()], list(map(Person, ROSTER)), start_date=FIRST
)


def days(pattern="yyyy-MM-dd", language="en"):
    return [format_date(date, pattern, language) for date in DATES]


def people(labels=None, corner="Name", roster=ROSTER):
    rows = ([name, *(shift or "" for shift in shifts)] for name, shifts in roster.items())
    return [[corner, *(labels or days())], *rows]


def shifts(labels=None, corner="Shift", between=", ", roster=ROSTER, codes=WORDS):
    def names(code, day):
        return between.join(name for name in roster if roster[name][day] == code)

    labels = labels or days()
    return [[corner, *labels], *([c, *(names(c, d) for d in range(len(labels)))] for c in codes)]


def listed(header="Name Date Shift", labels=None, roster=ROSTER):
    rows = (
        [name, label, shift]
        for name, worked in roster.items()
        for label, shift in zip(labels or days(), worked, strict=True)
        if shift
    )
    return [header.split(), *rows]


def turned(rows):
    return [list(column) for column in zip(*rows, strict=True)]


def padded(rows):
    return [[*cells, *[""] * (max(map(len, rows)) - len(cells))] for cells in rows]


def in_blocks(rows, *between):
    return padded([*(r[:5] for r in rows), *between, *([r[0], *r[5:]] for r in rows)])


def saved(tmp_path, rows):
    lines = (",".join(f'"{cell}"' for cell in cells) + "\n" for cells in rows)
    return write_text(tmp_path, "".join(lines))


COUNTS = ["On early", *"2100111"]
SAME_ROSTER = {
    "people": {
        "plain": people(),
        "a named row of weekdays": [["", *days("d")], *people(days("EEE"), "Arzt")],
        "a named row of numbers": [["", *days("EEE")], *people(days("d"), "Arzt")],
        "initials": [["", *days("d")], *people(days("EEEEE"), "Arzt")],
        "a heading for the names": padded([["", *days()], ["Name"], *people()[1:]]),
        "blocks": in_blocks(people(), []),
        "blocks with titles": in_blocks(people(days("EEE"), ""), [], ["Week 2"]),
        "teams": [*people(corner="Team A")[:3], people(corner="Team B")[0], people()[3]],
        "head counts": [*people(), COUNTS],
        "head counts between teams": [*people()[:3], COUNTS, *people()[3:]],
        "a key": padded([*people(), [], ["Early", "07:00-15:00"], ["AL", "Annual leave"]]),
        "a key on one line": padded([*people(), ["Key:", "E = Early", "L = Late"]]),
        "a key under the days": padded([*people(), [], ["", "", "Late", "14:00-22:00"]]),
    },
    "days": {
        "dates": turned(people(corner="Date")),
        "weekdays": turned(people(days("EEEE"), "")),
        "day numbers": turned(people(list("1234567"), "Day")),
        "two columns of days": turned([["Day", *days("EEE")], *people(days("d MMM"), "Date")]),
        "days on the right": turned(people(corner="Date")[::-1]),
        "weeks": turned([["Week", *"8888999"], *people(corner="Date")]),
        "a title": padded([["March 2027"], ["From", "2027-02-25"], [], *turned(people(corner=""))]),
        "totals and notes": padded(
            [*turned([*people(corner="Date"), COUNTS, ["Notes", *"x" * 7]]), ["Total", *"545"]]
        ),
        "a repeated header": [*(rows := turned(people(corner="Date")))[:4], rows[0], *rows[4:]],
    },
    "assignments": {
        "plain": listed(),
        "any order": [listed()[0][::-1], *(r[::-1] for r in reversed(listed()[1:]))],
        "day first": listed("Naam Datum Dienst", days("dd/MM/yyyy")),
        "month first": listed(labels=days("M/d/yy")),
        "no year": listed(labels=days("d MMM")),
        "month names": listed("Nom Jour Poste", days("EEEE d MMMM yyyy", "fr")),
        "unknown headings": listed("Kto Kiedy Co"),
        "no header": listed()[1:],
        "more columns": [[str(at or "Row"), "Ward 3", *r] for at, r in enumerate(listed())],
        "days off listed": [*listed(), ["Ann", days()[2], "off"], listed()[1]],
    },
    "shifts": {
        "days across": shifts(),
        "days down": turned(shifts(corner="Date")),
        "no corner": shifts(days("EEE"), "", " / "),
        "a line for each name": shifts(between="\n"),
        "a row for each name": padded(
            [
                *shifts(roster=ROSTER | {"Cy": (None, *ROSTER["Cy"][1:])})[:2],
                ["", "Cy"],
                *shifts()[2:],
            ]
        ),
        "blocks": in_blocks(shifts(), []),
    },
}


@pytest.mark.parametrize(
    ("layout", "form"), [(layout, form) for layout, forms in SAME_ROSTER.items() for form in forms]
)
def test_each_layout_reads_the_same(tmp_path, layout, form):
    rows = SAME_ROSTER[layout][form]
    folded = {name: tuple(s and s.lower() for s in worked) for name, worked in ROSTER.items()}
    book = write_workbook(tmp_path, {"S": [[cell or None for cell in cells] for cells in rows]})
    for path in saved(tmp_path, rows), book:
        for told in None, layout:
            assert read_roster(path, WARD, layout=told) == ROSTER
            found = read_sequences(path, layout=told)
            assert (found, found.grid.layout) == (folded, layout)


@pytest.mark.parametrize(
    "language",
    [
        "de",
        "fr",
        "es",
        "it",
        "pt",
        "nl",
        "pl",
        "cs",
        "tr",
        "sv",
        "fi",
        "hu",
        "ru",
        "el",
        "ja",
        "zh",
        "ko",
    ],
)
def test_days_in_other_languages(tmp_path, language):
    later = replace(WARD, start_date=FIRST + datetime.timedelta(1))
    month = {"ja": "MMMd日", "zh": "y年MMMd日", "ko": "MMM d일"}.get(language, "d MMMM")
    for pattern in "EEEE", "EEE", month:
        rows = people(days(pattern, language), "")
        for table in rows, turned(rows):
            assert list(read_sequences(saved(tmp_path, table))) == list(ROSTER)
            assert read_roster(saved(tmp_path, table), WARD) == ROSTER
            with pytest.raises(InputError, match="this day must be"):
                read_roster(saved(tmp_path, table), later)


@pytest.mark.parametrize("seed", range(30))
def test_the_ward_settles_the_layout_even_where_people_are_named_like_shifts(tmp_path, seed):
    rng = random.Random(seed)
    names = rng.choice(
        ["ABCDEFGHLN", "123456", ["Nurse 1", "Nurse 2", "Nurse 3"], ["Lee, Ann", "Mo"]]
    )
    ward = Instance(7, SHIFTS, list(map(Person, names)), start_date=FIRST)
    roster = random_roster(rng, ward)
    by_shift = shifts(between="; ", roster=roster, codes="ELN")
    by_person = people(corner="", roster=roster)
    for rows in by_person, turned(by_person), listed(roster=roster), by_shift, turned(by_shift):
        assert read_roster(saved(tmp_path, rows), ward) == roster


@pytest.mark.parametrize(
    ("arguments", "layout", "changes"),
    [
        ("leave_codes.csv --off D/O --off AL --off X --off None", "people", {"Ann": 0, "Bob": 0}),
        ("weekday_row.csv", "people", {"Ann": 2, "Bob": 1}),
        ("two_row_header_extra.csv", "people", {"Ann": 1, "Bob": 0}),
        ("times.csv", "people", {"Ann": 0, "Bob": 1}),
        ("carriage_return.xlsx", "people", {"Ann": 0, "Bob": 0}),
        ("long.csv", "assignments", {"Ann": 1, "Bob": 0}),
        ("long_it.csv", "assignments", {"anna": 1, "bruno": 0}),
        ("down_numbers.csv", "days", {"Ann": 0, "Bob": 0, "Cy": 0}),
        ("down_polish.csv", "days", {"Ania": 0, "Bartek": 0, "Celina": 0}),
        ("names_in_cells.csv", "shifts", {"Ann": 3, "Bob": 3, "Cy": 0}),
        ("blocks.csv", "people", {"Ann": 2, "Bob": 0}),
        ("in_out.csv", "people", {"Ann": 0, "Bob": 1}),
        ("legend.csv", "people", {"Ann": 1, "Bob": 1}),
        ("headcount_rows.csv", "people", {"Ann": 1, "Bob": 1, "Cy": 0}),
        ("month_sheets.xlsx --sheet march", "people", {"Ann": 1}),
    ],
)
def test_samples(nchange, monkeypatch, arguments, layout, changes):
    monkeypatch.chdir(SAMPLES)
    found = nchange(f"count {arguments} --json").json
    assert (found["layout"], found["changes"]) == (layout, changes)


def test_the_layout_and_the_codes_are_said(nchange, monkeypatch):
    monkeypatch.chdir(SAMPLES)
    said = nchange("count leave_codes.csv").err
    assert "people down the side" in said and "E, D/O, AL, L, X, None. " in said and "--off" in said
    assert "2027-07-01 to 2027-07-02, names in column A" in nchange("count long_it.csv").err


def table(text):
    return text.replace("|", "\n") + "\n"


@pytest.mark.parametrize(
    ("text", "layout", "expected"),
    [
        (",Mon,Tue|Ward,Ann,Bob|Clinic,Bob,Ann", "shifts", {"Ann": 1, "Bob": 1}),
        (",Mon,Tue|Ann,Weld,Weld|Bob,Paint,Cut", "people", {"Ann": 0, "Bob": 1}),
        ("Date,Ward,Clinic|1 Mar,Ann,Bob|2 Mar,Ann,Cy", "shifts", {"Ann": 0, "Bob": 0, "Cy": 0}),
        (",Mon,Tue|Early,AB,CD|Late,CD,AB", "shifts", {"AB": 1, "CD": 1}),
        ("Nr,Ann,Bob|1,E,L|2,E,N|3,E,N", "days", {"Ann": 0, "Bob": 1}),
        ("Day,1,2|1,E,L|2,E,N|3,E,N", "days", {"1": 0, "2": 1}),
        ("Day,Ann,Bob|Astelehena,E,L|Asteartea,E,N", "days", {"Ann": 0, "Bob": 1}),
        (",Mon,Tue|2027-03-01,E,L|2027-03-08,E,E", "people", {"2027-03-01": 1, "2027-03-08": 0}),
        (
            "a,b,c|Ann,2027-03-01,Weld|Bob,2027-03-01,Cut|Ann,2027-03-02,Cut",
            "assignments",
            {"Ann": 1, "Bob": 0},
        ),
        (",Ann,Bob|Astelehena,E,L|Asteartea,E,N", "days", {"Ann": 0, "Bob": 1}),
        ("Date,Ward,Lab|1 Mar,ann,bob|2 Mar,bob,ann", "shifts", {"ann": 1, "bob": 1}),
        ("When,Pump|2027-03-01 07:00,1|2027-03-01 08:00,0", "days", {"Pump": 1}),
        ("E,L,L,N", "people", {"E": 1}),
    ],
)
def test_a_doubtful_layout_is_asked_for(nchange, tmp_path, text, layout, expected):
    write_text(tmp_path, table(text))
    refusal = nchange("count table.csv")
    assert refusal.code == 2 and f"--layout {layout}" in refusal.err
    assert nchange(f"count table.csv --json --layout {layout}").json["changes"] == expected


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("Name,1,2,3,4,5|A,7am-3pm,0700-1500,7-15,7.00 to 15.00,7h-15h30", "", {"A": 1}),
        ("Name,1,2,3|A,7:00,07:00:00,7 AM|B,16-24,16:00-00:00,off", "", {"A": 0, "B": 0}),
        ("Name,1,2,3|A,E/Cook,E/Bar,E|B,E,E/L,L|C,D/O,D,D", "", {"A": 0, "B": 2, "C": 1}),
        ("Name,1,2,3|A,E/Cook,E/Bar,E", "--roles", {"A": 2}),
        (
            ",Mon,,Tue,|Name,In,Out,In,Out|A,7:00,15:00,7:00,16:00|B,off,,7:00,9:00",
            "",
            {"A": 1, "B": 0},
        ),
        ("Name,Mon AM,Mon PM,Tue AM,Tue PM|A,X,Y,Y,X", "", {"A": 2}),
        ("Name,1,2,3|A,E,E,L|B,L,L,L|C,8,8,12", "", {"A": 1, "B": 0, "C": 1}),
        ("Name,1,2,3|A,X,X,X|B,1,1,2|C,2,2,2", "", {"A": 0, "B": 1, "C": 0}),
        ("Name,1,2,3|A,E,E,L|,,,|B,N,N,N|Key,L,E,E", "", {"A": 1, "B": 0, "Key": 1}),
        ("Name,Mon,Tue,Wed,Thu|A,M,T,M,T|B,7-3,8-3,,", "", {"A": 3, "B": 1}),
        (",Ann,Bob|d1,E,L|d2,L,L|d3,L,L", "", {"Ann": 1, "Bob": 0}),
        (",Ann,Bob|46447,E,L|46448,L,L", "", {"Ann": 1, "Bob": 0}),
        ("Name,Start,1,2|A,2020-01-10,E,L|B,2020-01-11,E,E", "", {"A": 1, "B": 0}),
        ("Team,Start,1,2|A,2020-01-10,E,L|B,2020-01-11,E,E", "", {"A": 1, "B": 0}),
        (
            "Name,1,2,3|Ann,E,E,E|Doris Day,S,S,N|Sam Day,,8,",
            "",
            {"Ann": 0, "Doris Day": 1, "Sam Day": 0},
        ),
        ("Name,1,2|A,E,L|,,|Shift,Start,End|E,07:00,15:00", "", {"A": 1}),
        ("Name,1,2|A,1,2|Headcount,1,1", "", {"A": 1}),
        ("Dept,Shift,Mon,Tue|ICU,Early,Ann,Bob|ICU,Late,Bob,Ann", "", {"Ann": 1, "Bob": 1}),
        (
            "First name,Surname,Date,Shift|A,B,1 Mar,E|A,C,1 Mar,E|A,B,2 Mar,L",
            "",
            {"A B": 1, "A C": 0},
        ),
        ('Day,Shift,Staff|Mon,E,"Al, Bo"|Mon,N,Cy|Tue,E,"Cy, Bo"', "", {"Al": 0, "Bo": 0, "Cy": 1}),
        (
            'Name,Day,Shift|"Lee, Al",1,E|"Fox, Bo",1,E|"Lee, Al",2,L',
            "",
            {"Lee, Al": 1, "Fox, Bo": 0},
        ),
        (
            "Who,Start date,Start time,End date,End time"
            "|A,1/3/27,7:00,1/3/27,15:00|A,2/3/27,22:00,3/3/27,6:00",
            "",
            {"A": 1},
        ),
        ("No,Mon,Tue|1,E,L|2,E,E|3,L,L", "", {"1": 1, "2": 0, "3": 0}),
        (
            ",1,2|Nurse 1,E,L|Nurse 2,E,E|Nurse 3,L,L",
            "",
            {"Nurse 1": 1, "Nurse 2": 0, "Nurse 3": 0},
        ),
        ("Day,Nurse 1,Nurse 2|Mon,E,L|Tue,E,E", "", {"Nurse 1": 0, "Nurse 2": 1}),
        ("Name,Date,Shift|A,2027-03-01,E|A,2027-03-03,L", "--days-off reset", {"A": 0}),
        ("Name,Date,Shift|A,1 Jan,L|A,30 Dec,E|A,31 Dec,L", "--days-off count", {"A": 1}),
        ("Name,Day,Shift|A,3,E|A,1,E|A,2,L|B,1,L", "", {"A": 2, "B": 0}),
        ("Name,Day,Shift|A,Wed,E|A,Mon,E|A,Tue,L|B,Mon,L", "", {"A": 2, "B": 0}),
        ("Name,Date,Start,End|A,1/3/27,7:00,15:00|A,2/3/27,7:00,16:00", "", {"A": 1}),
        (
            "Name,Start,End|A,1/3/27 22:00,2/3/27 06:00|A,2/3/27 22:00,3/3/27 06:00",
            "",
            {"A": 0},
        ),
        (
            "Date,Shift,Nurse 1,Nurse 2|1 Mar,E,A,B|1 Mar,L,C,|2 Mar,L,A,C",
            "",
            {"A": 1, "B": 0, "C": 0},
        ),
        (
            "Date,Early,Late,Leave|1 Mar,Ann,Bob,|2 Mar,Bob,,Ann",
            "--off leave",
            {"Ann": 0, "Bob": 1},
        ),
    ],
)
def test_counts(nchange, tmp_path, text, options, expected):
    write_text(tmp_path, table(text))
    outcome = nchange(f"count table.csv --json {options}")
    assert outcome.code == 0, outcome.err
    assert outcome.json["changes"] == expected


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("Name,Date,Shift|A,1 Mar,E|A,1 Mar,L", {}, "line 3, column A: 'A' has both 'E' and 'L'"),
        ("Shift,Mon,Tue|Early,Ann,Bob|Late,Ann,", {}, "line 3, column B: 'Ann' has both"),
        ("Name,Date,Shift|A,1 Mar,E|B,1 Mar,E|A,soon,L", {}, "line 4, column B: expected a day"),
        ("Name,Date,Shift|A,soon,L|A,1 Mar,E|B,1 Mar,E", {}, "line 2, column B: expected a day"),
        ("Name,Date,Shift|A,1/2/27,E|A,2/1/27,L", {}, "the day or the month may come first"),
        ("Name,Date,Shift|A,13/1/27,E|A,1/14/27,L", {}, "some of these dates have the day first"),
        ("Name,Week,Day,Shift|A,1,Mon,E|A,1,Tue,L|A,2,Mon,E", {}, "write days as dates"),
        (
            "Name,From,To,Shift|A,2027-03-01,2027-03-05,E|A,2027-03-06,2027-03-07,L",
            {},
            "several days",
        ),
        ("Date,Ann,Bob|1 Mar,E,L|2 Mar,E,L|3 Nar,E,L|4 Mar,E,L", {}, "line 4, column A"),
        ("Date,Ann,Bob|1 Mar,E,L|2 Mar,E,L|later,E,L", {}, "line 4, column A: expected a day"),
        ("Date,Ann,Ann|1 Mar,E,L|2 Mar,E,L", {}, "a second column for 'Ann'"),
        ("Mon,E,L|Tue,E,L|Wed,E,N", {}, "add a header above this row"),
        ("Name,Mon Kind,Mon Task,Tue Kind,Tue Task|A,E,X,E,Y", {}, "each day has 2 columns"),
        ("Name,Mon In,Mon Out,Tue In,Tue Out|A,7:00,15:00,7:00,", {}, "its start and its end"),
        ("Name,2 Mar,3 Mar|A,E,E|Name,2 Mar,3 Mar|A,L,L", {}, "'2 Mar' is not the day after"),
        ("Name,1,2|A,E,L", {"layout": "wide"}, "unknown layout 'wide'; expected one of people"),
        ("Name,1,2|A,E,L", {"layout": "days", "bare": True}, "not both"),
        ("Name,1,2|A,E,L", {"sheet": "March"}, "has no sheets"),
    ],
)
def test_refusals(tmp_path, text, options, message):
    with pytest.raises(InputError, match=message):
        read_sequences(write_text(tmp_path, table(text)), **options)


def test_choosing_a_sheet(tmp_path):
    path = write_workbook(tmp_path, {"Roster": cells_of("Name,1,2\nA,E,E"), "May": people()})
    assert read_roster(path, WARD, sheet="May") == ROSTER
    with pytest.raises(InputError, match=r"no sheet 'June'.*'Roster', 'May'"):
        read_roster(path, WARD, sheet="June")
    with pytest.raises(InputError, match="--sheet"):
        read_sequences(SAMPLES / "month_sheets.xlsx")


def test_a_list_is_fitted_to_the_period(tmp_path):
    def read(text, ward=WARD, **options):
        return read_roster(write_text(tmp_path, table(f"Name,Date,Shift|{text}")), ward, **options)

    with pytest.warns(UserWarning) as notices:
        found = read("Ann,01/03/2027,Late")
    assert found == dict.fromkeys(ROSTER, (None,) * 7) | {"Ann": (*[None] * 4, "Late", None, None)}
    assert "no shifts for 'Bob', 'Cy'" in str(notices[-1].message)
    assert read("Ann,22 Feb,Late|Gone,23 Feb,X", previous=True) == {"Ann": ("Late", None, None)}
    undated = replace(WARD, start_date=None)
    assert read("Ann,0,Late|Ann,2,Late", undated)["Ann"][:3] == ("Late", None, "Late")
    assert read("Ann,2027-03-02,Late", undated)["Ann"][:3] == (None, "Late", None)
    assert read("Ann,2027-03-06,Late", undated, previous=True) == {"Ann": ("Late", None)}
    for text, ward, options, message in [
        ("Ann,2027-03-04,Late", WARD, {}, "outside the ward's period"),
        ("Ann,2027-02-25,Late", WARD, {"previous": True}, "not before"),
        ("Ann,2027-01-25,Late", WARD, {"previous": True}, "long before"),
        ("Ann,1,Late|Ann,2,Late", undated, {}, "from 0 or from 1"),
        ("Ann,1 Mar,Late|Anne,2 Mar,Late", WARD, {}, "is it 'Ann'"),
    ]:
        with pytest.raises(InputError, match=message):
            read(text, ward, **options)


def test_roles_times_and_leave_against_a_ward(tmp_path):
    early = Shift("E", start=datetime.time(7), end=datetime.time(15))
    ward = Instance(
        4,
        [early, Shift("E/L", 60)],
        [Person("A", groups={"Cook", "Bar"})],
        cover=[Cover(0, "E", 1, role="Cook")],
    )

    def read(text, **options):
        return read_roster(write_text(tmp_path, table(text)), ward, **options)["A"]

    assert read("A,e / cook,E/L/Bar,7am-3pm/Bar,Leave") == ("E/Cook", "E/L/Bar", "E/Bar", None)
    assert read("Name,Day,Role,Shift|A,0,Cook,E|A,1,Waiter,E")[:2] == ("E/Cook", "E")
    assert read("Shift,0,1,2,3|E/Cook,A,,,|E,,A,,")[:2] == ("E/Cook", "E")
    assert read("A,E/Porter", previous=True) == ("E/Porter",)
    with pytest.raises(InputError, match="column B: unknown role 'Cok'; is it 'Cook'"):
        read("A,E/Cok,,,")
