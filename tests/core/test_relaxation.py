"""The Lagrangian search: forced on small cases, and on pumps that tables can still check."""

import math
import random

import harness
import numpy as np
import pytest
from cheapest import check_best

from nchange import Among, Change, Infeasible, InputError, Limit, Problem, Stretch, Total
from nchange._engine.lagrangian import enumeration, network, search
from nchange._problem import optimise, relax

RUNS = Stretch({0: (3, None), 1: (3, None)})


def force(patch):
    """Only ints too large for floats are still left to the tables."""
    by_tables = optimise._Tables.best

    def refuse(tables):
        assert tables._costs.values.dtype == object
        return by_tables(tables)

    patch.setattr(relax, "PARAMS", relax.RelaxParams(passes=0, quick_steps=0, states_per_window=0))
    patch.setattr(optimise._Tables, "best", refuse)


@pytest.mark.parametrize("make", harness.ALL_COUNTING)
def test_against_brute_force(make, monkeypatch):
    force(monkeypatch)
    monkeypatch.setattr(search, "PARAMS", search.GapParams(first_radius=1))
    kinds = [harness.limit, harness.soft_limit, harness.among, *harness.ALL_SIDES]
    for seed in range(40):
        check_best(harness.random_case(make, seed, among=kinds, most_sequences=100), seed)


def prices(rng, hours):
    day = [rng.choice([1, 2, 2, 7]) for _ in range(rng.randint(5, 12))]
    return rng.choice(
        [
            [rng.randint(-20, 20) for _ in range(hours)],
            [rng.random() for _ in range(hours)],
            [day[hour % len(day)] for hour in range(hours)],
            [day[hour % len(day)] ** 0.5 for hour in range(hours)],
            [day[hour % len(day)] * 0.37 for hour in range(hours)],
            [1] * hours,
            [rng.random() if hour % 29 else 1e17 for hour in range(hours)],
        ]
    )


def random_pump(seed, hours=60):
    rng = random.Random(seed)
    on, starts, running = rng.randint(10, hours - 20), rng.randint(1, hours // 8), Total({1: 1})
    runs = Stretch({0: (rng.randint(1, 4), None), 1: (k := rng.randint(1, 5), rng.choice([k, 99]))})
    more = rng.choice(
        [
            [],
            [Limit(running, 2, 3 + on * 24 // hours, period=24)],
            [Limit(Total({0: 2, 1: 5}), at_most=100, period=30, weight=rng.choice([1, 3]))],
            [Limit(Change("!="), at_most=2, window=7)],
        ]
    )
    total = Limit(running, on, on + rng.choice([0, 0, 5]), weight=rng.choice([None, None, 4]))
    if rng.random() < 0.7:
        rule, counts, sides = Change("<"), rng.choice([range(starts + 1), {0, starts}]), [total]
    else:
        rule, counts, sides = running, on, [Limit(Change("<"), at_most=starts)]
    problem = Problem([(0, 1)] * hours, rule, counts, subject_to=[runs, *sides, *more], history=[0])
    return problem, np.outer(prices(rng, hours), [0, 1])


def check_pump(seed, monkeypatch, hours=60):
    problem, costs = random_pump(seed, hours)
    least = min(problem.frontier(costs), key=lambda each: round(each.cost, 9), default=None)
    with monkeypatch.context() as patch:
        force(patch)
        if least is None:
            with pytest.raises(Infeasible):
                problem.best(costs)
            return
        found = problem.best(costs)
    assert (found.nchange, found.cost) == (least.nchange, pytest.approx(least.cost)), seed
    assert problem.rule._count(found.values, (0,)) == found.nchange
    assert all(side._holds(found.values, (0,)) for side in problem.subject_to)


def test_pumps_against_the_tables(monkeypatch):
    for seed in range(40):
        check_pump(seed, monkeypatch)


def test_a_price_that_swamps_the_others():
    """One hour of the two must be paid for, and beside it the rest is lost to rounding."""
    costs = np.outer([1e17, 1e17, *np.random.default_rng(0).random(898)], [0, 1])
    costs[0] = costs[0, ::-1]
    sides = [RUNS, Among({1}, 300, 300)]
    with pytest.MonkeyPatch.context() as patch:
        force(patch)
        found = Problem([(0, 1)] * 900, Change("<"), at_most=3, subject_to=sides).best(costs)
    assert found.cost == pytest.approx(1e17)


def test_a_year_is_solved_however_it_is_written():
    hours = np.arange(8760)
    noise = np.random.default_rng(0).integers(-9, 10, len(hours))
    costs = np.outer(20 * abs(hours % 12 - 6) + noise, [0, 1])
    running, starts = Total({1: 1}), Change("<")
    found = [
        Problem([(0, 1)] * len(hours), rule, counts, subject_to=[RUNS, *sides]).best(costs)
        for rule, counts, sides in [
            (starts, range(366), [Among({1}, 3000, 3000)]),
            (running, 3000, [Limit(starts, at_most=365)]),
            (Change("!="), None, [Limit(running, 3000, 3000), Limit(starts, at_most=365)]),
        ]
    ]
    assert len({solution.cost for solution in found}) == 1
    for values, _, _ in found:
        assert (sum(values), starts.count(values), RUNS.holds(values)) == (3000, 365, True)


def test_remainders_prove_that_a_year_has_no_solution():
    sides = [Stretch({1: (4, 4)}), Among({1}, 3001, 3001)]
    with pytest.raises(Infeasible):
        Problem([(0, 1)] * 8760, Change("<"), at_most=900, subject_to=sides).best()


def test_nine_limits_at_once():
    sides = [Among({value}, 40, 46) for value in range(9)]
    costs = np.random.default_rng(0).random((400, 9))
    values = Problem([range(9)] * 400, Change("!="), subject_to=sides).best(costs).values
    assert all(side.holds(values) for side in sides)


def test_a_search_that_overflows_leaves_it_to_the_tables(monkeypatch):
    monkeypatch.setattr(enumeration, "MOST_LABELS", 50)
    monkeypatch.setattr(relax, "PARAMS", relax.RelaxParams(quick_steps=0))
    costs = np.outer(np.arange(900), [0, 1])
    pump = Problem([(0, 1)] * 900, Change("<"), subject_to=[Among({1}, 300, 300)])
    assert pump.best(costs).cost == sum(range(300))
    sides = [Among({value}, 40, 46) for value in range(9)]
    with pytest.raises(InputError, match="too large"):
        Problem([range(9)] * 400, Change("!="), subject_to=sides).best()


@pytest.mark.parametrize(
    ("differences", "grain"),
    [
        ([6, 10], 2),
        ([0.1234, 0.2871, 0.35], 0.0001),
        ([1 / 3, 1], 1 / 3),
        ([1, math.pi], 0),
        ([0.1, 0.35, 1e18], 0.05),
    ],
)
def test_the_grain_of_prices(differences, grain):
    assert network.grain_of(np.array(differences, float)) == pytest.approx(grain)
