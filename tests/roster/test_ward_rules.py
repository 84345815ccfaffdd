"""Worked cases at the edges of each rule, and what a planner is told."""

import datetime
import re
from dataclasses import replace
from datetime import time

import pytest

from nchange import Among, InputError, Limit, Stretch, Total
from nchange.roster import (
    OFF,
    WORK,
    Apart,
    Changes,
    Cover,
    DaysOffAfter,
    FairHours,
    FairShifts,
    Hours,
    InARow,
    Instance,
    OnlyWith,
    Per,
    Person,
    Request,
    RestHours,
    RoleChanges,
    Shift,
    Shifts,
    ShiftSequence,
    SplitWeekends,
    TimeRange,
    Weekends,
    check,
)
from nchange.roster._compile import Terms, compile_ward

SHIFTS = (
    Shift("E", 450, start=time(7), end=time(15)),
    Shift("L", start=time(14), end=time(22)),
    Shift("N", start=time(21, 30), end=time(7, 30)),
)
MONDAY, SUNDAY = datetime.date(2027, 3, 1), datetime.date(2027, 2, 28)


def row(text):
    return [None if cell == "-" else cell for cell in (text.split() if " " in text else text)]


def judge(rows, *table, before=None, first=MONDAY, cover=(), from_day=0, **person):
    roster = dict(zip("ABC", map(row, rows.split(",")), strict=False))
    staff = [Person("A", **person), Person("B"), Person("C")][: len(roster)]
    ward = Instance(len(roster["A"]), SHIFTS, staff, rules=table, cover=cover, start_date=first)
    return check(ward, roster, previous=before and {"A": row(before)}, from_day=from_day)


@pytest.mark.parametrize(
    ("rule", "rows", "setting", "miss"),
    [
        (Hours(at_most=7), "E", {}, 1),
        (Hours(at_least=15), "E-", {"leave": {1: 450}}, 0),
        (Hours(at_least=15, shifts=WORK), "E-", {"leave": {1: 450}}, 8),
        (Shifts(per="any 3 days", at_most=1), "EE--", {}, 2),
        (Shifts(per="any 3 days", at_most=1), "-", {"before": "EE"}, 0),
        (Shifts(per="any 3 days", at_most=1), "E", {"before": "EE"}, 1),
        (Shifts(per="week", at_least=3), "---------", {}, 3),
        (Shifts(per="week", at_least=3), "-", {"first": SUNDAY, "before": "E----"}, 0),
        (Shifts(per="week", at_least=3), "-", {"first": SUNDAY, "before": "E-----"}, 2),
        (Shifts(per="month", at_most=1), "EEE", {"first": SUNDAY, "before": "E"}, 2),
        (Weekends(per="any 2 weeks", at_most=1), "-----E-", {"before": "E-"}, 1),
        (Weekends(at_most=0), "E", {"first": SUNDAY, "before": "E"}, 0),
        (SplitWeekends(at_most=0), "E-----E", {"first": SUNDAY}, 0),
        (SplitWeekends(at_most=0), "E", {"first": SUNDAY, "before": "-"}, 1),
        (ShiftSequence(steps=["N", OFF, WORK], at_most=0), "-EN-N-L", {"before": "N"}, 3),
        (ShiftSequence(steps=["N", "N"], weekdays={6}, at_most=0), "NNN", {"before": "N"}, 1),
        (Changes(per="week", at_most=0), "L", {"before": "E-"}, 1),
        (InARow(at_least=3), "E-E-E", {}, 2),
        (InARow(at_least=3), "--", {"before": "-E"}, 2),
        (InARow(at_most=2), "E-", {"before": "EEEE"}, 1),
        (DaysOffAfter(shifts="N", at_least=2), "NNE-N-N-", {}, 3),
        (RestHours(at_least=11), "LE", {}, 2),
        (RestHours(at_least=11), "E", {"before": "N"}, 12),
        (RestHours(at_least=35), "L-E", {}, 2),
        (FairShifts(), "EEEEE,-----", {}, 4),
        (FairShifts(), "EE--,EEEE", {"fte": 0.5}, 0),
        (FairHours(), "L-,LL", {"leave": {1: 480}}, 0),
        (FairHours(at_most=1.5), "L,-", {}, 6),
        (Apart(), "EE,EL,EN", {}, 2),
        (OnlyWith(who="A", with_={"A", "B"}), "EEL,E-E", {}, 2),
    ],
)
def test_the_miss(rule, rows, setting, miss):
    assert judge(rows, replace(rule, weight=10), **setting).penalty == 10 * miss
    assert judge(rows, rule, **setting).valid == (miss == 0)


def test_max_weekends_starts_afresh_as_it_always_has():
    assert not judge("E", first=SUNDAY, before="E", max_weekends=0).valid


def test_a_time_range_goes_by_the_clock():
    morning = [Cover(day, TimeRange(time(6), time(8)), at_least=1) for day in (0, 1)]
    report = judge("N-,EE", cover=morning)
    assert [(each.cover.day, str(each.piece), each.staffed) for each in report.staffing] == [
        (0, "07:00-07:30", 1),
        (0, "07:30-08:00", 1),
        (1, "06:00-07:00", 1),
        (1, "07:00-07:30", 2),
        (1, "07:30-08:00", 1),
    ]
    (breach,) = judge("--,EE", cover=morning).broken
    assert breach.message == "Cover of 06:00-07:00 on Tue 2027-03-02 has 0 people; Min is 1"


def test_a_role_is_one_of_the_persons_groups_that_cover_asks_for():
    cooks = {"cover": [Cover(0, "E", 1, role="Cook"), Cover(1, "E", 1, role="Bar")]}
    cooks["groups"] = {"Cook", "Bar"}
    assert judge("E/Cook E", **cooks).penalty == 100
    assert judge("E/Cook L E/Bar", RoleChanges(at_most=0, weight=1), **cooks).penalty == 101
    assert [(b.person, b.rule) for b in judge("L/Cook -,E/Cook -", **cooks).broken] == [
        ("A", "role"),
        ("B", "role"),
    ]
    with pytest.raises(InputError, match="unknown role 'Cok' on day 0; is it 'Cook'"):
        judge("E/Cok -", **cooks)


def test_a_code_with_a_slash_is_a_code_first():
    shifts, staff = [Shift("D", 1), Shift("D/N", 1)], [Person("A", groups={"N", "Cook"})]
    ward = Instance(1, shifts, staff, cover=[Cover(0, "D/N", 1, role="Cook")])
    assert [ward.split(cell) for cell in ("D/N", "D/N/Cook")] == [("D/N", None), ("D/N", "Cook")]
    with pytest.raises(InputError, match="'D/N' could not be told from another shift"):
        replace(ward, cover=[Cover(0, "D", 1, role="N")])


def test_the_penalty_is_broken_down_with_the_rows_that_it_comes_from():
    rules = [Hours(per="week", at_most=7.5, weight=2, place="Rules, row 2")]
    ward = Instance(
        2,
        SHIFTS,
        [Person("A"), Person("B")],
        cover=[Cover(day, "N", 1, place="Cover, row 2") for day in (0, 1)],
        off_requests=[Request("B", 0, WORK, 3, place="Requests, row 2")],
        rules=rules,
    )
    report = check(ward, {"A": row("EL"), "B": row("L-")})
    assert [row[1:] for row in report.penalty_by_rule] == [
        ("Cover of N: Required 1", "Cover, row 2", 200),
        ("hours: Per week; Max 7.5; Weight 2", "Rules, row 2", 18),
        ("Requests: Shift work; Wish off", "Requests, row 2", 3),
    ]
    assert report.penalty_by_person == {"A": 16, "B": 5}
    assert report.charges[0].message == "A works 15.5 hours from day 0 to day 6; the limit is 7.5"


def test_totals_stand_beside_their_tightest_limits():
    rules = (
        Hours(at_least=10, at_most=40),
        Hours(at_most=20, weight=1),
        Weekends(at_most=2, weight=1),
    )
    report = judge("EN---L-", *rules, leave={2: 60}, max_shifts={"N": 3}, max_minutes=2000)
    workload = report.workloads["A"]
    assert (workload.minutes, workload.leave_minutes) == ((1590, 600, 2000), 60)
    assert workload.shifts == {"E": (1, None, None), "L": (1, None, None), "N": (1, None, 3)}
    assert (workload.weekends, workload.changes) == ((1, None, 2), (2, None, None))


@pytest.mark.parametrize(
    ("rules", "setting", "excused", "blamed"),
    [
        ([Shifts(at_most=1)], {}, "EE---", "EE--E"),
        ([Shifts(at_least=5)], {}, "-EEE-", "EEEE-"),
        ([InARow(at_most=1)], {}, "EE-E-", "EEE--"),
        ([InARow(at_least=2)], {"days_off": {2}}, "-E-EE", "-E-E-"),
        ([RestHours(at_least=11)], {}, "LEE--", "ELE--"),
        (
            [SplitWeekends(at_most=0)],
            {"days_off": {2}, "first": datetime.date(2027, 3, 5)},
            "-E-",
            None,
        ),
        ([Apart()], {}, "E--,E--", "--E,--E"),
        ([FairShifts()], {"fte": 0.1}, "EE-,---", None),
        ([], {"days_off": {0, 4}}, "E----", "----E"),
        ([], {"rules": [Among({"E"}, 0, 1)]}, "EE---", "E--E-"),
        ([], {"rules": [Limit(Total({"E": 1}), 0, 1, period=3)]}, "EE-E-", "E-E--"),
        ([], {"rules": [Stretch({"E": (0, 1)})]}, "EE-E-", "-EE--"),
    ],
)
def test_what_kept_days_force_is_told_apart(rules, setting, excused, blamed):
    report = judge(excused, *rules, from_day=2, **setting)
    assert report.valid
    assert report.already_broken == judge(excused, *rules, **setting).broken != ()
    if blamed:
        assert not judge(blamed, *rules, from_day=2, **setting).valid


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (
            {"rules": [Shifts(who="Senoir", at_most=1)]},
            "who: unknown name or group 'Senoir'; is it 'Senior'?",
        ),
        ({"rules": [Shifts(shifts="X", at_most=1)]}, "rules[0].shifts: unknown shift 'X'"),
        ({"rules": [Shifts(at_least=3, at_most=2)]}, "at_least: Min 3 is above Max 2"),
        ({"rules": [Shifts(at_most=2.5)]}, "Max must be a whole number"),
        ({"rules": [Hours(at_most=float("nan"))]}, "Max must be a number"),
        ({"rules": [Shifts()]}, "'shifts' needs a Min or a Max"),
        ({"rules": [Shifts(at_most=1, per="month")]}, "needs the period's First day"),
        ({"rules": [InARow(at_most=1, per="week")]}, "per: 'in a row' cannot use Per"),
        ({"rules": [InARow(at_most=1, weekdays={5})]}, "cannot use Days"),
        ({"rules": [RestHours(at_most=0)]}, "cannot use Max"),
        ({"rules": [RestHours(at_least=11)]}, "needs the Start and End of every shift"),
        ({"rules": [DaysOffAfter(shifts=OFF, at_least=1)]}, "cannot include off"),
        ({"rules": [ShiftSequence(at_most=0)]}, "needs from 1 to 62 steps"),
        ({"rules": [Apart(weight=-1)]}, "a weight must be"),
        ({"rules": ["apart"]}, "not a WardRule"),
        ({"cover": [Cover(0, "E")]}, "needs a number in Required, Min or Max"),
        ({"cover": [Cover(0, "E", 1, role="Chef")]}, "role: unknown group 'Chef'"),
        ({"cover": [Cover(0, TimeRange(time(8), time(9)), 1)]}, "needs the Start and End"),
        ({"shifts": [Shift("E", 1, start=time(8))]}, "both a Start and an End"),
        ({"staff": [Person("A", fte=-1)]}, "FTE must be"),
        ({"staff": [Person("A", rules=[Total({"E": 1})])]}, "expected a side rule"),
    ],
)
def test_a_rule_that_makes_no_sense_is_refused(fields, message):
    ward = Instance(3, [Shift("E", 480)], [Person("A", groups="Senior")])
    with pytest.raises(InputError, match=re.escape(message)):
        replace(ward, **fields)


def test_a_misspelt_per_gets_the_nearest_word():
    with pytest.raises(InputError, match="is it 'any 5 days'"):
        Per.parse("every 5 days")


def test_a_ward_that_is_too_large_is_refused_naming_the_rule():
    far_apart = ShiftSequence(steps=["N", *[{WORK, OFF}] * 20, "N"], at_most=0, place="row 2")
    with pytest.raises(InputError, match="row 2: the ward is too large to plan with 'sequence: "):
        compile_ward(Instance(28, SHIFTS, [Person("A")], rules=[far_apart]), Terms())
    staff = [Person(str(number)) for number in range(1500)]
    with pytest.raises(InputError, match=r"rules\[3\].word: the ward is too large: with 'apart'"):
        Instance(2000, SHIFTS, staff, rules=[Apart()] * 4)
    yearly = Instance(700, SHIFTS, staff[:100], rules=[Hours(per="any 365 days", at_most=1800)])
    with pytest.raises(InputError, match="too large to plan with 'hours: Per any 365 days"):
        compile_ward(yearly, Terms())


def test_a_window_is_broken_on_the_day_that_passes_its_limit():
    (breach,) = judge("E-EEE--", Hours(per="week", at_most=20), leave={1: 450}).broken
    assert breach.day == 2
    assert breach.message == (
        "A works 37.5 hours from Mon 2027-03-01 to Sun 2027-03-07, leave included; the limit is 20"
    )


def test_people_in_the_same_position_share_their_rules():
    rules = [InARow(at_least=2, at_most=4), RestHours(at_least=35), Changes(at_most=1)]
    ward = Instance(7, SHIFTS, [Person("A"), Person("B")], rules=rules)
    first, second = compile_ward(ward, Terms(previous={"A": row("N-LE"), "B": row("-EE")})).rules
    assert first == second
    assert hash(first) == hash(second)
