"""Levels in a MILP: continuous variables, and integers that are used as numbers."""

import itertools
import math
import random

import harness
import highspy
import pytest
from milp_adapters import Highs, Pulp, Pyomo
from solver_adapters import as_integer, as_row, solutions

import nchange as nc

every_tool = pytest.mark.parametrize("make", [Highs, Pulp, Pyomo])
DIFFER, RISES, VARIATION = nc.Change("!="), nc.Change("<"), nc.Variation()


def comparison(rng, values):
    ctr, holds = rng.choice(list(harness.RELATIONS.items()))
    return harness.Counting(nc.Change(ctr), harness.over_pairs(holds), values)


every_rule = pytest.mark.parametrize("rule", [comparison, harness.smooth, harness.variation])


def as_level(adapter, domain):
    return adapter.level(domain)


def level_case(rule, seed):
    rng = random.Random(f"{rule.__name__} {seed}")
    values = sorted(rng.sample(range(-4, 6), 5))
    counting = rule(rng, values if rule is comparison else 5)
    domains = [
        sorted(rng.sample(values, rng.choice([1, 2, 2, 3]))) for _ in range(rng.randint(1, 4))
    ]
    history = tuple(rng.choices(values, k=rng.choice([0, 1, 3])))
    return rng, harness.Case(counting, domains, history=history)


def allowed(case, min_step):
    """The solutions in which no move falls short of `min_step`, with their counts."""
    tolerance = getattr(case.counting.rule, "_tolerance", 0)
    return {
        values: count
        for values, count in case.solutions().items()
        if not any(
            0 < abs(a - b) - tolerance < (min_step or 0)
            for a, b in harness.neighbours(case.history, values)
        )
    }


@every_rule
@pytest.mark.parametrize(("make", "seeds"), [(Highs, 24), (Pulp, 4), (Pyomo, 4)])
def test_a_count_and_its_signature_are_exact_either_way(rule, make, seeds):
    for seed in range(seeds):
        rng, case = level_case(rule, seed)
        adapter, counting = make(min_step=rng.choice([0.01, 1, 1.5, 2])), case.counting
        forms = [[as_level], [as_integer], [as_level, as_integer, as_row]][seed % 3]
        xs = [rng.choice(forms)(adapter, domain) for domain in case.domains]
        count = adapter.changes(xs, counting.rule, case.history)
        amounts = adapter.signature(xs, counting.rule, case.history)
        expected = [
            (values, count, *counting.amounts(case.history, values)[len(case.history) :])
            for values, count in allowed(case, adapter.min_step).items()
        ]
        assert solutions(adapter, xs, count, *amounts) == expected, seed


@every_rule
@pytest.mark.parametrize("form", [as_level, as_integer])
def test_limits(rule, form):
    for seed in range(40):
        rng, case = level_case(rule, seed)
        least, span = rng.choice([0, 0, 1]), rng.choice([{}, {"window": 2}, {"period": 2}])
        most = least + rng.randint(0, 6 if rule is harness.variation else 1)
        limit = nc.Limit(case.counting.rule, least, most, **span)
        counts_stays = case.counting.rule.count([0, 0])
        needs_step = form is as_level and rule is not harness.variation and (least or counts_stays)
        adapter = Highs(min_step=rng.choice([1, 2] if needs_step else [None, None, 2]))
        xs = [form(adapter, domain) for domain in case.domains]
        adapter.require(xs, limit, case.history)
        holding = (v for v in allowed(case, adapter.min_step) if limit._holds(v, case.history))
        assert solutions(adapter, xs) == [(values,) for values in holding], seed


@every_tool
@pytest.mark.parametrize("sign", [1, -1])
def test_fractions_of_a_unit(make, sign):
    for rule, min_step, history, count in [
        (DIFFER, 0.25, [0.3], 3),
        (RISES, 0.25, [], 1),
        (nc.Smooth(1), 0.25, [2.0], 2),
        (VARIATION, None, [0.3], 2.0),
        (DIFFER, 0.3, [], None),
    ]:
        adapter = make(min_step=min_step)
        xs = [adapter.level([-5, 5]), 0.55, 0.5 * adapter.level([-9, 9]), adapter.level([0, 9])]
        for x, value in zip([xs[0], *xs[2:]], [0.55, 0.3, 1.8], strict=True):
            adapter.add(x == value)
        found = adapter.optimum(adapter.changes(xs, rule, history), sign)
        assert found == (count and pytest.approx(count)), rule


@pytest.mark.parametrize("width", [10, 10**4, 10**7, 10**9])
def test_no_tolerance_hides_a_move_of_a_continuous_level(width):
    def moving(min_step):
        adapter = Highs(min_step=min_step)
        xs = [adapter.level([0, width]) for _ in range(5)]
        for (a, b), step in zip(itertools.pairwise(xs), [0.05, 0, -0.05, 0], strict=True):
            adapter.add(b - a == step)
        return adapter, xs

    for most, is_feasible in (1, False), (2, True):
        adapter, xs = moving(None)
        adapter.require(xs, nc.Limit(DIFFER, at_most=most))
        assert (adapter.optimum(xs[0]) is not None) == is_feasible
    for sign in 1, -1:
        adapter, xs = moving(0.01)
        assert adapter.optimum(adapter.changes(xs, DIFFER), sign) == pytest.approx(2)
        adapter, xs = moving(None)
        assert adapter.optimum(adapter.changes(xs, VARIATION), sign) == pytest.approx(0.1, abs=5e-3)


@pytest.mark.parametrize(
    ("rule", "history"),
    [
        (nc.Limit(DIFFER, at_most=0), [10.00001]),
        (nc.Limit(DIFFER, at_most=1, window=4), [5.4999999, 5.5000001, 5.5]),
        (nc.Limit(nc.Smooth(2), at_most=1, window=4), [0.1, 2.1000001, 4.1]),
        (nc.Limit(VARIATION, at_most=6, window=3), [4.5, 6.0, 5.5]),
    ],
)
def test_noise_in_a_history_of_levels_is_no_move(rule, history):
    adapter = Highs()
    xs = [adapter.level([0, 10])]
    adapter.require(xs, rule, history)
    assert adapter.optimum(xs[0], -1) == pytest.approx(9.5 if rule._rule == VARIATION else 10)


def test_a_level_that_is_fixed_where_a_solver_left_it_has_not_moved():
    adapter = Highs(min_step=0.5)
    adapter.add((level := adapter.level([0, 10])) == 2.5)
    for rule in DIFFER, VARIATION:
        assert adapter.optimum(adapter.changes([level], rule, [2.4999991]), -1) == 0


def test_long_windows_of_a_continuous_variation_keep_their_fractions():
    adapter = Highs()
    xs = [adapter.level([0, 1]) for _ in range(200)]
    adapter.require(xs, nc.Limit(VARIATION, at_most=1, window=150), [0])
    adapter.add(xs[0] == 0.25)
    adapter.add(xs[1] == 0)
    assert adapter.optimum(xs[2], -1) == pytest.approx(0.5)


def test_a_semi_continuous_level_may_be_zero():
    adapter = Highs()
    level = adapter.model.addVariable(2, 5, type=highspy.HighsVarType.kSemiContinuous)
    adapter.require([level], nc.Limit(DIFFER, at_most=0), [0])
    assert adapter.optimum(level, -1) == 0


def test_a_tap_takes_one_binary_for_each_move_and_none_for_its_variation():
    for rule, added in (DIFFER, 23), (nc.Smooth(1), 23), (VARIATION, 0):
        adapter = Highs()
        adapter.require([adapter.wide(-16, 16) for _ in range(24)], nc.Limit(rule, at_most=4))
        assert adapter.model.getNumCol() == 24 + (added or 2 * 23)
        assert adapter.model.getLp().integrality_.count(highspy.HighsVarType.kInteger) == 24 + added


@pytest.mark.parametrize("rule", [DIFFER, RISES, nc.Change(">"), VARIATION])
def test_the_relaxation_finds_the_fewest_moves_that_the_bounds_force(rule):
    for seed in range(20):
        rng, adapter = random.Random(seed), Highs()
        spans = [sorted(rng.sample(range(12), 2)) for _ in range(12)] + [[0, 11]]
        count = adapter.changes([adapter.wide(*span) for span in spans], rule)
        adapter.model.setOptionValue("solve_relaxation", True)
        best = nc.Problem([range(low, high + 1) for low, high in spans], rule).best()
        assert adapter.optimum(count) == pytest.approx(best.nchange), seed


@every_tool
def test_what_continuous_levels_cannot_do(make):
    adapter, must_know = make(), "position 1: .* is continuous.* pass min_step"
    xs = [0, adapter.level([0, 5])]
    for call, rule, message in [
        (adapter.changes, DIFFER, must_know),
        (adapter.signature, nc.Smooth(1), must_know),
        (adapter.require, nc.Limit(DIFFER, at_least=1), must_know),
        (adapter.require, nc.Limit(nc.Change("="), at_most=0), must_know),
        (adapter.require, nc.Stretch({1: (2, 3)}), "continuous. Only Change, Smooth and Variation"),
        (adapter.changes, nc.Change("!=", idle={0}), "with no idle value"),
    ]:
        with pytest.raises(nc.InputError, match=message):
            call(xs, rule)
    with pytest.raises(nc.InputError, match="the history, position 0: a level must be a finite"):
        adapter.changes(xs, VARIATION, ["off"])
    with pytest.raises(nc.InputError, match="xs, position 2: a level must be a finite"):
        adapter.changes([*xs, math.nan], VARIATION)
    free = adapter.variable(0, math.inf if make is Highs else None, is_integer=False)
    with pytest.raises(nc.InputError, match=r"continuous, and is unbounded: .* big-M"):
        adapter.require([free], nc.Limit(DIFFER, at_most=1))


@pytest.mark.parametrize(
    ("min_step", "rule", "encoding", "message"),
    [
        *((step, DIFFER, None, "finite number above 0") for step in (0, -1, math.inf, "1", True)),
        (1e-7, DIFFER, None, "at least 0.0001"),
        (1, nc.CircularChange("!="), None, "min_step is for Smooth"),
        (1, DIFFER, "flow", "takes no min_step"),
    ],
)
def test_a_wrong_min_step(min_step, rule, encoding, message):
    adapter = Highs(encoding, min_step)
    with pytest.raises(nc.InputError, match=message):
        adapter.changes([0, adapter.wide(0, 5)], rule)
