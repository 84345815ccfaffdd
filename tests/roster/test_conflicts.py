"""The reasons for no roster: exhaustive search must find that the rows named really conflict."""

import itertools
import math
import re
import threading
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from tiny_wards import objectives, optimum, random_roster, random_ward
from tuning import tune

from nchange import Limit, LongestChange, Regular
from nchange.files import read_instance
from nchange.roster import Changes, Cover, Instance, Person, RestHours, Shift, Shifts, plan
from nchange.roster._compile import Terms, compile_ward
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.conflicts.quickxplain import hard_constraints, narrowed, with_only
from nchange.roster._solver.conflicts.refutation import fewest_misses, is_refuted
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.objective import Objective
from nchange.roster._solver.solve import TimeParams

WARDS = Path(__file__).parent.parent / "wards"


def has_roster(program, constraints):
    """Tries every roster. `Evaluator` is held to the rules' meanings in the tests of pricing."""
    program, (people, days, values) = with_only(program, constraints), program.costs.shape
    rows = np.array(list(itertools.product(range(values), repeat=days)))
    alone = Objective(program)
    valid = [rows[alone.own_costs(person, rows) < math.inf] for person in range(people)]
    between = Objective(replace(program, restrictions=(), rules=((),) * people))
    return any(Evaluator(between, r).value() < math.inf for r in itertools.product(*valid))


def owner(constraint):
    return getattr(constraint, "person", None)


def test_the_rows_named_conflict_and_none_can_be_spared():
    seen = Counter()
    for seed in range(150):
        instance, options = random_ward(seed, days=2 + seed % 2)
        if seed % 5 == 0:
            options |= {"start": random_roster(instance, seed), "from_day": 1}
        program = compile_ward(instance, Terms(**options))
        if len(program.values) ** program.costs[..., 0].size > 800:
            continue
        more = {key: options.pop(key) for key in ("start", "from_day") if key in options}
        if optimum(instance, options, **more) < math.inf:
            continue
        result, names = plan(instance, threads=1, **options, **more), [p.id for p in instance.staff]
        assert (result.status, result.roster, bool(result.conflicts)) == ("infeasible", None, True)
        for conflict in result.conflicts:
            hard = hard_constraints(program)
            if conflict.person:
                hard = [each for each in hard if owner(each) == names.index(conflict.person)]

            def named(causes, hard=hard, names=names, is_own=bool(conflict.person)):
                texts = {cause.text for cause in causes}
                return [
                    each
                    for each in hard
                    if each.source.text in texts
                    or f"{names[owner(each) or 0]}: {each.source.text}" in texts
                    or (each.source.rule == "role" and not is_own)
                ]

            assert not has_roster(program, named(conflict.causes)), seed
            if conflict.person:
                for fewer in itertools.combinations(conflict.causes, len(conflict.causes) - 1):
                    assert has_roster(program, named(fewer)), seed
            seen["own" if conflict.person else "between"] += 1
    assert min(seen["own"], seen["between"]) > 3


def test_narrowing_keeps_a_conflict_whatever_is_left_in_doubt():
    rng = np.random.default_rng(0)
    for doubt in [0, 0.3, 1] * 30:
        conflicts = [set(rng.choice(20, rng.integers(1, 5)).tolist()) for _ in range(3)]

        def clash(items, conflicts=conflicts):
            return any(conflict <= set(items) for conflict in conflicts)

        found = narrowed(range(20), int, lambda items, d=doubt: clash(items) and rng.random() >= d)
        assert clash(found)
        assert doubt or not any(clash(set(found) - {item}) for item in found)


def test_the_fewest_changes_count_the_kept_days():
    named = 0
    for seed in range(300, 380):
        instance, options = random_ward(seed)
        alone = replace(instance.staff[0], max_changes=None, min_minutes=480 * (instance.days - 1))
        alone = replace(alone, fixed_shifts={instance.days - 1: instance.shifts[0].id})
        shifts = [replace(shift, minutes=480) for shift in instance.shifts]
        instance = Instance(instance.days, shifts, [alone])
        options |= {"max_changes": 0, "change_cost": 0, "previous": None}
        more = {"start": random_roster(instance, seed), "from_day": instance.days // 2}
        if optimum(instance, options, **more) < math.inf:
            continue
        reason = plan(instance, threads=1, **options, **more).reasons["A"]
        if fewest := re.search(r"the fewest that they could have is (\d+)$", reason):
            free = options | {"max_changes": None}
            priced = objectives(instance, free | {"change_cost": 1000}, **more)[1].min()
            assert int(fewest[1]) == priced // 1000, seed
            named += 1
    assert named > 3


def test_a_limit_on_some_days_is_no_limit_on_the_period():
    ada = Person("Ada", fixed_shifts=dict(enumerate("ELEL")))
    rule = Changes(at_most=1, except_days={1})
    result = plan(Instance(4, [Shift("E", 480), Shift("L", 480)], [ada], rules=[rule]))
    assert result.reasons["Ada"].startswith("Ada has no row that meets every rule")


def test_a_persons_own_rows_are_named():
    ada = Person("Ada", min_minutes=1440, days_off={0, 1}, max_weekends=0, place="Staff, row 2")
    (conflict,) = plan(Instance(4, [Shift("E", 480)], [ada, Person("Ben")])).conflicts
    assert str(conflict).splitlines() == [
        "Ada has no row that meets every rule",
        "  Day off: day 0 to day 1",
        "  Min minutes 1440 (Staff, row 2)",
    ]


@pytest.fixture(scope="module")
def hospital():
    return read_instance(WARDS / "hospital")


def with_seniors_away(ward, left):
    seniors = [person.id for person in ward.people("Senior") if 9 not in person.leave]
    away = seniors[left:]
    staff = [replace(p, days_off={9}) if p.id in away else p for p in ward.staff]
    return replace(ward, staff=staff), seniors[:left]


def test_a_min_that_nobody_is_free_for(hospital):
    conflicts = plan(with_seniors_away(hospital, 0)[0]).conflicts
    assert [conflict.day for conflict in conflicts] == [9, 9, 9]
    assert conflicts[0].message == (
        "Cover of E by Senior: Min 1 cannot be met on Wed 2027-04-14; nobody could work it"
    )


def test_mins_that_need_more_people_between_them(hospital):
    ward, seniors = with_seniors_away(hospital, 2)
    (conflict,) = plan(ward).conflicts
    assert conflict.day == 9
    assert " and ".join(seniors) + " could work it" in conflict.message
    assert {cause.rule for cause in conflict.causes} <= {"cover", "days_off", "leave"}


def test_a_min_that_a_rule_puts_out_of_reach(hospital, monkeypatch):
    tune(monkeypatch, TimeParams(conflict_seconds=40))  # A busy machine must not cut it short.
    few_nights = Shifts(who="Senior", shifts="N", at_most=2, place="Rules, row 16")
    (conflict,) = plan(replace(hospital, rules=[*hospital.rules, few_nights])).conflicts
    assert [cause.rule for cause in conflict.causes] == ["cover", "shifts"]
    assert conflict.causes[1].place == "Rules, row 16"


def test_a_min_that_rest_puts_out_of_reach(hospital):
    staff = [Person("Ada", fixed_shifts={1: "N"}), Person("Ben", leave={2: 0}), Person("Cy")]
    cover = [Cover(day, "E", at_least=2) for day in (0, 2, 3)]
    ward = Instance(4, hospital.shifts, staff, cover=cover, rules=[RestHours(at_least=11)])
    (conflict,) = plan(ward).conflicts
    assert conflict.message == (
        "Cover of E: Min 2 cannot be met on day 2; "
        "Ada and Cy could work it, but not under these rules"
    )
    assert {c.rule for c in conflict.causes} == {"cover", "fixed_shifts", "leave", "rest hours"}


def test_a_weight_is_no_cause_but_what_its_rule_forbids_is():
    no_work = Regular(0, lambda state, shift: None if shift else (0, 0))
    costly = Limit(LongestChange("!="), at_least=2, weight=5)
    ada = Person("Ada", fixed_shifts={1: "E"}, rules=[costly, Limit(no_work, at_most=1, weight=1)])
    (conflict,) = plan(Instance(2, [Shift("E", 480)], [ada])).conflicts
    assert [cause.rule for cause in conflict.causes] == ["fixed_shifts", "rules"]
    assert "Regular" in conflict.causes[1].text


def test_the_search_refutes_only_what_has_no_roster():
    seen = Counter()
    for seed in range(500, 560):
        instance, options = random_ward(seed)
        program = compile_ward(instance, Terms(**options))
        clock = Clock(time.monotonic() + 0.3, threading.Event())
        misses = fewest_misses(program, hard_constraints(program), clock)
        seen[is_refuted(misses)] += 1
        assert not is_refuted(misses) or optimum(instance, options) == math.inf, seed
    assert min(seen[True], seen[False]) > 5
