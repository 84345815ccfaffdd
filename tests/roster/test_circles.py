"""Planning rosters that repeat or rotate, against exhaustive search."""

import itertools
import math
import random
import threading
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from tiny_wards import objectives, optimum, random_circle, random_roster, random_ward, verdicts
from tuning import tune

from nchange.roster import (
    OFF,
    WORK,
    Cover,
    Hours,
    InARow,
    Instance,
    Person,
    Shift,
    ShiftSequence,
    check,
    plan,
    tradeoff,
)
from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._solver.circle.circulation import CirculationParams
from nchange.roster._solver.circle.cutting import cut_open
from nchange.roster._solver.circle.dynamic_program import prove_by_tallies
from nchange.roster._solver.circle.incumbent import CircleIncumbent
from nchange.roster._solver.circle.pinning import Pinned
from nchange.roster._solver.circle.search import CircleParams
from nchange.roster._solver.circle.ties import CircleTieParams
from nchange.roster._solver.clock import Clock
from nchange.roster._solver.evaluator import value_of
from nchange.roster._solver.solve import TimeParams

SEEDS = 16
both_kinds = pytest.mark.parametrize("repeats", ["yes", "rotating"])
SHIFTS = Shift("E", 480), Shift("L", 480, {"E"}), Shift("N", 480, {"E", "L"})
RUNS = (
    InARow(at_least=3, at_most=6),
    InARow(shifts={OFF}, at_least=2, at_most=4),
    *(InARow(shifts={shift.id}, at_least=2, at_most=5) for shift in SHIFTS),
)


@pytest.fixture(autouse=True)
def brief_tie_break(monkeypatch):
    tune(monkeypatch, TimeParams(tie_seconds=0.05, move_seconds=0.05))


def ward_with(people, needs, rules=RUNS, repeats="rotating", days=7):
    """The same exact cover on every day."""
    staff = [Person(f"P{number}") for number in range(people)]
    needs = list(zip(SHIFTS, needs, strict=True))
    cover = [Cover(d, s.id, at_least=n, at_most=n) for d in range(days) for s, n in needs]
    return Instance(days, SHIFTS, staff, cover=cover, rules=rules, repeats=repeats)


@cache
def searched_circle(seed, repeats):
    """A tiny ward, its options, each person's possible rows, and the objective of each roster."""
    instance, options = random_circle(seed, repeats)
    return instance, options, *objectives(instance, options)


def assert_proved(result, best, seed):
    if best == math.inf:
        assert (result.status, result.roster) == ("infeasible", None), seed
        assert result.conflicts, seed
    else:
        assert result.status == "optimal", seed
        assert result.objective == result.bound == pytest.approx(best), seed


@both_kinds
def test_claims_match_exhaustive_search(repeats):
    statuses = Counter()
    for seed in range(SEEDS):
        instance, options, _, table = searched_circle(seed, repeats)
        mending = {"start": random_roster(instance, seed), "move_cost": seed % 3 / 2}
        more = mending if seed % 4 == 3 else {}
        result = plan(instance, threads=1 + seed % 2, **options, **more)
        best = optimum(instance, options, **more) if more else table.min(initial=math.inf)
        assert_proved(result, best, seed)
        statuses[result.status] += 1
    assert min(statuses["optimal"], statuses["infeasible"]) > 3


@cache
def rotation_of_like_rows(seed):
    """Random rules on rows that are alike, and every roster that meets a random exact cover."""
    (instance, options), rng = random_ward(seed, 7, "rotating"), random.Random(seed)
    ids, names = [shift.id for shift in instance.shifts], "ABCD"[: rng.randint(2, 4)]
    choices = []
    while not choices or math.prod(map(len, choices)) > 5000:
        days = [rng.choices([None, *ids], k=len(names)) for _ in range(7)]
        days = [day if rng.random() < 0.7 else day[:1] * len(names) for day in days]
        choices = [sorted(set(itertools.permutations(day)), key=str) for day in days]
    cover = [
        Cover(day, shift, at_least=cells.count(shift), at_most=cells.count(shift))
        for day, cells in enumerate(days)
        for shift in ids
    ]
    rules = [replace(rule, who=()) for rule in instance.rules if rule.word != "only with"]
    rules = [rule if rng.random() < 0.3 else replace(rule, weight=2) for rule in rules]
    ward = replace(
        instance,
        shifts=[replace(shift, not_followed_by=()) for shift in instance.shifts],
        staff=list(map(Person, names)),
        cover=cover,
        rules=rules,
        on_requests=(),
        off_requests=(),
    )
    rosters = np.array(list(itertools.product(*choices)), object)
    rows = {name: rosters[..., at] for at, name in enumerate(names)}
    options |= {"change_cost": seed % 3, "max_changes": options["max_changes"] and 3}
    broken, objective = verdicts(ward, options, rows)
    is_broken = sum(broken.values(), np.zeros(len(rosters)))
    return ward, options, np.where(is_broken, math.inf, objective).min()


@pytest.mark.parametrize("most_arcs", [CirculationParams.most_arcs, 40], ids=["whole", "relaxed"])
def test_a_circulation_gives_what_exhaustive_search_does(most_arcs, monkeypatch):
    tune(monkeypatch, CirculationParams(most_arcs), CircleParams(few_rows=0))
    is_exact = Counter()
    for seed in range(SEEDS):
        ward, options, best = rotation_of_like_rows(seed)
        assert_proved(plan(ward, threads=1 + seed % 2, **options), best, seed)
        is_exact[CircleIncumbent(compile_ward(ward, Terms(**options)), 0).is_circulation] += 1
    assert is_exact[most_arcs > 40] > SEEDS // 3


def test_the_dynamic_program_gives_what_exhaustive_search_does():
    """On the rotations of like rows, and on those whose cover is soft."""
    like_rows = map(rotation_of_like_rows, range(SEEDS))
    found = Counter()
    for seed, (ward, options, best) in enumerate([*like_rows, *map(soft_rotation, range(4))]):
        incumbent = CircleIncumbent(compile_ward(ward, Terms(**options)), math.inf)
        if incumbent.circulation.is_exact:
            prove_by_tallies(incumbent, incumbent.circulation, Clock(math.inf, threading.Event()))
            if incumbent.proved:
                assert incumbent.objective == pytest.approx(best), seed
                found[best < math.inf, seed < SEEDS] += 1
    assert found[True, True] > 3 and found[False, True] and found[True, False] == 4


def soft_rotation(seed):
    """Two rows and one shift, so that every roster can be tried."""
    rng = random.Random(seed)
    cover = [Cover(day, "E", rng.randint(0, 2), rng.randint(1, 5), 2) for day in range(7)]
    rules = InARow(at_least=3, at_most=5), InARow(shifts={OFF}, at_least=2, weight=1 + seed)
    staff = Person("A"), Person("B")
    ward = Instance(7, SHIFTS[:1], staff, cover=cover, rules=rules, repeats="rotating")
    options = {"max_changes": None, "days_off": "count", "change_cost": seed % 2, "previous": None}
    return ward, options, optimum(ward, options)


@both_kinds
def test_circles_cut_open_keep_their_costs(repeats):
    valid = 0
    for seed in range(2 * SEEDS):
        instance, options, choices, table = searched_circle(seed, repeats)
        rng = np.random.default_rng(seed)
        terms, names = Terms(**options), [person.id for person in instance.staff]
        incumbent = CircleIncumbent(compile_ward(instance, terms), 0)
        loose, model = cut_open(incumbent.circles, closes=repeats == "yes"), incumbent.circles
        for where in (table < math.inf, table == math.inf):
            for picks in rng.permutation(np.argwhere(where))[:3]:
                rows = (own[pick] for own, pick in zip(choices, picks, strict=True))
                schedules = encode(instance, terms, dict(zip(names, rows, strict=True)))
                cost = table[tuple(picks)]
                assert incumbent.cost(schedules) == pytest.approx(cost), seed
                if cost < math.inf:
                    assert value_of(loose, schedules) <= cost + 1e-9, seed
                    pinned = Pinned(model, schedules, rng.integers(7))
                    assert (pinned.on_circles(pinned.start) == schedules).all()
                    assert value_of(pinned.program, pinned.start) < math.inf, seed
                    valid += 1
    assert valid > 20


@both_kinds
def test_claims_stay_true_without_the_compact_mip(repeats, monkeypatch):
    tune(monkeypatch, CircleParams(small=0, largest_mip=0))
    solved = 0
    for seed in range(SEEDS // 2):
        instance, options, _, table = searched_circle(seed, repeats)
        best, result = table.min(initial=math.inf), plan(instance, time_limit=0.3, **options)
        assert result.status != "infeasible" or best == math.inf, seed
        assert (result.bound or 0) <= best + 1e-9, seed
        solved += result.objective == pytest.approx(best)
    assert solved


def test_a_large_rotation_changes_once_for_each_shift():
    result = plan(ward_with(150, (50, 30, 15)), change_cost=1)
    assert (result.status, result.objective, sum(result.changes.values())) == ("optimal", 3, 3)
    assert "circulation" in result.statistics["seconds"]


def test_ties_go_to_few_changes(monkeypatch):
    tune(
        monkeypatch,
        CircleTieParams(circulation_seconds=60),
        TimeParams(for_ties=0.9, tie_seconds=60),
    )
    result = plan(ward_with(20, (8, 5, 0)))
    assert (result.status, result.objective, sum(result.changes.values())) == ("optimal", 0, 2)


def test_rows_keep_their_own_days():
    ward = ward_with(24, (6, 5, 4))
    staff = list(ward.staff)
    for row in range(0, 24, 8):
        staff[row] = replace(staff[row], days_off={row % 7})
        staff[row + 2] = replace(staff[row + 2], fixed_shifts={row % 5: "ELN"[row % 3]})
    ward = replace(ward, staff=staff)
    result = plan(ward, progress=stop_at_first_roster)
    assert check(ward, result.roster).valid


def stop_at_first_roster(now):
    if now.objective is not None:
        raise KeyboardInterrupt


def test_ctrl_c_keeps_the_best_roster(monkeypatch):
    monkeypatch.setattr(CircleIncumbent, "raise_bound", lambda *_: None)  # So no proof ends it.
    ward = ward_with(12, (3, 2, 2), (*RUNS, Hours(at_least=24, at_most=48, per="week")))
    result = plan(ward, change_cost=1, time_limit=600, progress=stop_at_first_roster)
    assert result.interrupted
    assert check(ward, result.roster).valid


def test_rules_that_split_the_rotation_are_named():
    """Each shift has a rotation of its own, but nobody can get from one to the other."""
    apart = [
        ShiftSequence(steps=[first, *[OFF] * off, second], at_most=0)
        for first, second in ["EL"]
        for off in range(3)
    ]
    rules = (InARow(at_most=6), InARow(shifts={OFF}, at_most=2), *apart)
    ward = ward_with(6, (2, 2, 0), rules)
    assert plan(replace(ward, repeats="yes")).roster
    (conflict,) = plan(ward).conflicts
    named = Counter(cause.rule for cause in conflict.causes)
    assert (named["sequence"], named["in a row"]) == (3, 1)


def test_a_trade_off_on_a_circle():
    ward = ward_with(4, (1, 1, 0), [InARow(shifts={WORK}, at_most=5)])
    assert [result.status for result in tradeoff(ward, [0, 1])] == ["infeasible", "optimal"]
