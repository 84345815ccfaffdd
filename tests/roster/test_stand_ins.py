"""Stand-ins, against every small change that could be made, each judged whole."""

import itertools
import math
from dataclasses import replace
from pathlib import Path

import pytest
from tiny_wards import random_roster, random_ward
from ward_command import command_in_scratch_folder  # noqa: F401

from nchange import InputError
from nchange.files import read_instance, read_roster
from nchange.roster import Cover, Hours, InARow, Instance, Person, Shift, check, stand_ins

EXAMPLES = Path(__file__).parents[2] / "examples"
WARD = read_instance(EXAMPLES / "ward")
ROSTER = read_roster(EXAMPLES / "ward_roster.csv", WARD)


def absent(ward, name, day):
    def away(person):
        fixed = {at: shift for at, shift in person.fixed_shifts.items() if at != day}
        return replace(person, days_off=person.days_off | {day}, fixed_shifts=fixed)

    return replace(ward, staff=[away(p) if p.id == name else p for p in ward.staff])


def changed(roster, cells):
    return {n: [cells.get((n, d), c) for d, c in enumerate(row)] for n, row in roster.items()}


def after(roster, way):
    assert all(roster[move.person][move.day] == move.before for move in way.moved)
    return changed(roster, {(move.person, move.day): move.after for move in way.moved})


def every_way(roster, name, day, first):
    """Each as its helper, its kind and its cells."""
    others = [other for other in roster if other != name]
    for helper in (other for other in others if roster[other][day] != roster[name][day]):
        row, taken = roster[helper], {(name, day): None, (helper, day): roster[name][day]}
        yield helper, "stand-in", taken
        for at in range(first, len(row)):
            if not row[day] and at != day and row[at] != roster[name][at]:
                yield helper, "swap", taken | {(name, at): row[at], (helper, at): roster[name][at]}
            for third in (other for other in others if row[at] and not roster[other][at]):
                if at == day or (not row[day] and abs(at - day) <= 6):
                    yield helper, "chain", {(helper, at): None, (third, at): row[at]} | taken


def compare(ward, roster, name, day, options, first):
    found = stand_ins(ward, roster, name, day, from_day=first, **options)
    sick, best = absent(ward, name, day), {}
    earliest, first = (day, 0) if first is None else (first, first)
    for helper, kind, cells in every_way(roster, name, day, earliest):
        if (report := check(sick, changed(roster, cells), from_day=first, **options)).valid:
            best[helper, kind] = min(report.objective, best.get((helper, kind), math.inf))
    for helper, kind in list(best):
        if kind == "stand-in" and not roster[helper][day]:
            best.pop((helper, "chain"), None)
    assert {(way.person, way.kind): way.objective for way in found.options} == pytest.approx(best)
    for way in (*found.options, *found.last_resorts, found.uncovered):
        report = check(sick, after(roster, way), from_day=first, **options)
        assert (way.penalty, way.objective) == pytest.approx((report.penalty, report.objective))
        assert sorted(way.broken) == sorted(breach.message for breach in report.broken)
    assert [way.objective for way in found.options] == sorted(w.objective for w in found.options)
    unable = set(roster) - {name} - {helper for helper, _ in best}
    assert sorted(each.person for each in found.ruled_out) == sorted(unable)
    return {way.kind for way in found.options}


def test_tiny_wards_against_brute_force():
    kinds = set()
    for seed in range(120):
        ward, options = random_ward(seed)
        rosters = (random_roster(ward, each) for each in range(12))
        roster = next((each for each in rosters if check(ward, each, **options).valid), {})
        for name, day in itertools.product(roster, range(ward.days)):
            if roster[name][day] and day not in ward.people(name)[0].leave:
                first = (0, day, None)[seed % 3] if ward.repeats == "no" else 0
                kinds |= compare(ward, roster, name, day, options, first)
    assert kinds >= {"stand-in", "swap"}


def test_the_example_ward_against_brute_force():
    cases = ("Elena", 12), ("Hugo", 9)
    kinds = set().union(*(compare(WARD, ROSTER, name, day, {}, None) for name, day in cases))
    assert "swap" in kinds


def test_chains_against_brute_force():
    """Only Ben may take the night, and he must hand on an early to do so."""
    shifts = Shift("E", 480), Shift("N", 480, {"E"})
    staff = Person("Ada"), Person("Ben"), Person("Cy", max_shifts={"N": 0})
    cover = [Cover(day, shift, at_least=1) for day, shift in ((0, "N"), (1, "E"))]
    ward = Instance(2, shifts, staff, cover=cover)
    off_first = {"Ada": ["N", None], "Ben": [None, "E"], "Cy": [None, None]}
    assert compare(ward, off_first, "Ada", 0, {}, 0) == {"swap", "chain"}
    ward = replace(ward, cover=[Cover(0, shift, at_least=1) for shift in "EN"])
    on_an_early = {"Ada": ["N", None], "Ben": ["E", None], "Cy": [None, None]}
    assert compare(ward, on_an_early, "Ada", 0, {}, 0) == {"chain"}
    ward = replace(ward, rules=[Hours(who="Ada", at_least=8)])
    assert "chain" in {way.kind for way in stand_ins(ward, on_an_early, "Ada", 0).last_resorts}


def small_ward(*rules):
    staff = Person("Ada"), Person("Ben"), Person("Cy")
    cover = [Cover(day, "E", 1) for day in range(3)]
    return Instance(3, [Shift("E", 480)], staff, cover=cover, rules=rules)


THREE = {"Ada": ["E", "E", "E"], "Ben": [None] * 3, "Cy": [None] * 3}


def test_what_the_absence_itself_breaks_leaves_only_last_resorts():
    found = stand_ins(small_ward(Hours(who="Ada", at_least=24)), THREE, "Ada", 0)
    assert found.options == ()
    assert [way.person for way in found.last_resorts] == ["Ben", "Cy"]
    assert found.last_resorts[0].broken == ("Ada works 16 hours; the minimum is 24",)


def test_a_rule_that_was_broken_before_may_stay_so_but_get_no_worse():
    roster = {"Ada": ["E", None, None], "Ben": [None, "E", "E"], "Cy": [None] * 3}
    found = stand_ins(small_ward(InARow(at_most=1)), roster, "Ada", 0)
    assert [way.person for way in found.options if way.kind == "stand-in"] == ["Cy"]


def test_pinned_cells_stay():
    found = stand_ins(small_ward(), THREE, "Ada", 1, pinned=[("Ben", 1), ("Ada", 2)])
    assert [(way.person, way.kind) for way in found.options] == [("Cy", "stand-in")]
    assert found.ruled_out[0].message == "Ben is pinned on day 1"


@pytest.mark.parametrize(
    ("name", "day", "message"),
    [("Adda", 0, "is it 'Ada'"), ("Ada", 3, "from 0 to 2"), ("Ben", 0, "Ben has no shift")],
)
def test_bad_input(name, day, message):
    with pytest.raises(InputError, match=message):
        stand_ins(small_ward(), THREE, name, day)


def test_the_command(nchange):
    outcome = nchange(f"stand-in {EXAMPLES}/ward {EXAMPLES}/ward_roster.csv hugo 2027-03-10 --json")
    found = stand_ins(WARD, ROSTER, "Hugo", 9)
    best = outcome.json["options"][0]
    assert outcome.code == 0
    assert best["moved"][0] == {"person": "Hugo", "day": 9, "from": "E", "to": None}
    assert (best["penalty"], best["objective"]) == (found.options[0].penalty,) * 2
    assert [each["message"] for each in outcome.json["ruled_out"]] == [
        each.message for each in found.ruled_out
    ]
