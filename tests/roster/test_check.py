import datetime
import itertools
import re

import pytest
from tiny_wards import random_roster, random_ward
from ward_samples import SHIFTS, row

from nchange import Change
from nchange.roster import Cover, Instance, Person, Request, check
from nchange.roster._judge.check import check_again


def judge(text, before="", start=None, options=None, **rules):
    ward = Instance(len(text), SHIFTS, (Person("A", **rules),), start_date=start)
    previous = {"A": row(before), "someone who left": ["X"]}
    return check(ward, {"A": row(text)}, previous=previous, **(options or {}))


def breaches(*arguments, **rules):
    return [(breach.rule, breach.day) for breach in judge(*arguments, **rules).broken]


@pytest.mark.parametrize(
    ("rules", "kept", "broken", "day"),
    [
        ({"days_off": {1}}, "E-E", "EEE", 1),
        ({"fixed_shifts": {1: "N"}}, "-N-", "---", 1),
        ({"fixed_shifts": {1: "N"}}, "-N-", "-E-", 1),
        ({"max_shifts": {"N": 1}}, "EEN", "N-N", None),
        ({"max_minutes": 1080}, "E-N", "N-N", None),
        ({"min_minutes": 1080}, "E-N", "E-E", None),
        ({"max_consecutive_shifts": 2}, "EE-NN", "E-ENN", 2),
        ({"min_consecutive_shifts": 2}, "E-EN-E", "--E--E", 2),
        ({"min_consecutive_days_off": 2}, "-E--E-", "-EE-E-", 3),
        ({"max_weekends": 1}, "-----EEEEEEE--", "------E-----E-", None),
        ({"max_changes": 1}, "E-EL", "E-LN", None),
    ],
)
def test_each_rule(rules, kept, broken, day):
    assert judge(kept, **rules).valid
    assert not judge(broken, **rules).valid
    assert breaches(broken, **rules) == [(*rules, day)]


def test_a_barred_succession_is_judged_on_adjacent_days_and_at_the_seam():
    assert breaches("LE-L-E") == [("not_followed_by", 1)]
    assert breaches("E", "L") == [("not_followed_by", 0)]
    assert breaches("E", "LE") == breaches("E", "L-") == []


def test_weekends_follow_the_calendar_and_may_be_cut():
    sunday = datetime.date(2027, 3, 7)
    assert breaches("E-----E", start=sunday, max_weekends=1) == [("max_weekends", None)]
    assert breaches("-EEEEEEE", start=sunday, max_weekends=1) == []


def test_totals_ignore_the_previous_roster():
    assert judge("E", "EEEEEEE", max_shifts={"E": 1}, max_minutes=480, max_weekends=0).valid


@pytest.mark.parametrize(
    ("own", "general", "valid"), [(1, 5, 0), (5, 1, 0), (2, 2, 1), (0, None, 0)]
)
def test_the_tighter_limit_holds(own, general, valid):
    assert judge("ELN", options={"max_changes": general}, max_changes=own).valid == valid


@pytest.mark.parametrize("mode", ["carry", "reset", "count"])
def test_changes_agree_with_the_library(mode):
    rule = Change("!=") if mode == "count" else Change("!=", idle={"-"}, on_idle=mode)
    for days in map("".join, itertools.product("EN-", repeat=5)):
        for seam in range(5):
            before, text = days[:seam], days[seam:]
            expected = rule.count(days) - (rule.count(before) if before else 0)
            assert judge(text, before, options={"days_off": mode}).changes == {"A": expected}


def test_runs_agree_with_regular_expressions_across_the_seam():
    rules = {
        "max_consecutive_shifts": 3,
        "min_consecutive_shifts": 2,
        "min_consecutive_days_off": 3,
    }
    patterns = {
        "max_consecutive_shifts": ("E{4,}", 1),
        "min_consecutive_shifts": ("(?<=-)E(?=-)", 0),
        "min_consecutive_days_off": ("(?<=E)-{1,2}(?=E)", 0),
    }
    for days in map("".join, itertools.product("E-", repeat=8)):
        for seam in range(8):
            expected = [
                (rule, max(0, run.start() - seam))
                for rule, (pattern, days_inside) in patterns.items()
                for run in re.finditer(pattern, days)
                if run.end() - seam >= days_inside
            ]
            assert sorted(breaches(days[seam:], days[:seam], **rules)) == sorted(expected)


def test_the_penalty_adds_requests_and_cover_and_the_objective_adds_changes():
    on = (Request("A", 0, "E", 1000), Request("A", 1, "E", 2))
    off = (Request("B", 0, "E", 3), Request("B", 1, "E", 1000))
    cover = (Cover(0, "E", 1, 100, 7), Cover(1, "L", 3, 20, 1), Cover(1, "N", 0))
    staff = (Person("A"), Person("B"))
    ward = Instance(2, SHIFTS, staff, cover=cover, on_requests=on, off_requests=off)
    report = check(ward, {"A": row("EL"), "B": row("E-")}, change_cost=0.5)
    assert (report.penalty, report.objective) == (2 + 3 + 7 + 2 * 20, 52.5)
    assert (report.unmet_on_requests, report.unmet_off_requests) == (on[1:], off[:1])


def test_a_message_names_the_person_the_day_and_the_limit():
    (breach,) = judge("-EEE", start=datetime.date(2027, 3, 1), max_consecutive_shifts=2).broken
    assert breach.message == "A works a run of 3 days from Tue 2027-03-02; the limit is 2"


@pytest.mark.parametrize("repeats", ["no", "rotating"])
def test_a_memory_of_earlier_rosters_changes_no_verdict(repeats):
    for seed in range(40):
        instance, options = random_ward(seed, 7, repeats)
        roster, memory = random_roster(instance, seed), {}
        for edit, person in enumerate(instance.staff * 2):
            roster = roster | {person.id: random_roster(instance, seed + edit)[person.id]}
            terms = options | {
                "from_day": edit // 4 if repeats == "no" else 0,
                "max_changes": edit // 3,
            }
            assert check_again(memory, instance, roster, **terms) == check(
                instance, roster, **terms
            )
