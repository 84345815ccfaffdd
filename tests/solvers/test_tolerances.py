"""A solver's tolerances change no answer: not in the values that it gave, nor in large amounts."""

import itertools
import random

import numpy as np
import pytest
from milp_adapters import Highs, Pulp, Pyomo
from solver_adapters import ADAPTERS, solutions

import nchange as nc

every_solver = pytest.mark.parametrize(
    "name", ["cpsat-sum", "choco-sum", "cpmpy-ortools", "highs", "pulp", "pyomo"]
)
DIFFER = nc.Change("!=")


@every_solver
@pytest.mark.parametrize("one", [0.9999999999999, np.float32(1.000001)])
def test_a_near_integer_in_the_history(name, one):
    adapter = ADAPTERS[name]()
    xs = [adapter.literal() for _ in range(4)]
    adapter.require(xs, nc.Stretch({1: (3, None)}, open_ends=True), [-1e-12, one])
    counts = [adapter.changes(xs, rule, [one]) for rule in (DIFFER, nc.Smooth(0), nc.Variation())]
    pairs = adapter.changes([(xs[0], 0)], nc.ChangePair("!=", "!="), [(one, 1e-9)])
    assert solutions(adapter, xs, *counts, pairs)[0] == ((1, 1, 0, 0), 1, 1, 1, 0)


@every_solver
def test_near_integers_among_the_constants(name):
    adapter = ADAPTERS[name]()
    x = adapter.integer([0, 1, 2])
    count = adapter.changes([0.9999999999, x, [1e-11, 1.0000000001]], DIFFER)
    assert solutions(adapter, [x], count) == [((0,), 2), ((1,), 0), ((2,), 2)]


@pytest.mark.parametrize("make", [Highs, Pulp, Pyomo])
def test_near_integers_in_an_expression(make):
    adapter = make()
    x = adapter.literal()
    count = adapter.changes([2, 0.9999999999 * x + 1.0000000001], DIFFER)
    assert solutions(adapter, [x], count) == [((0,), 1), ((1,), 0)]


@every_solver
def test_a_float_that_is_a_label_stays_one(name):
    adapter = ADAPTERS[name]()
    xs = [{0.995: adapter.literal(), 1: adapter.literal()}]
    count = adapter.changes(xs, DIFFER, [0.995 + 1e-12])
    assert solutions(adapter, xs, count) == [((0.995,), 0), ((1,), 1)]


@every_solver
@pytest.mark.parametrize(
    ("history", "message"),
    [
        ([0, 0.999], r"position 1: 0.999 is nearly 1, .* round it"),
        ({-1: 0}, "read by its keys"),
        ("1", r"position 0: xs holds numbers, and '1' .* write 1"),
        ([(1e-9, 0.9999999)], r"position 0: xs holds numbers, and \(0, 1\) .* write 1"),
    ],
)
def test_a_history_that_would_be_misread(name, history, message):
    adapter = ADAPTERS[name]()
    with pytest.raises(nc.InputError, match=message):
        adapter.changes([adapter.literal()], DIFFER, history)


def large_rule(rng):
    scale = rng.choice([10**5, 10**7, 3 * 10**8])

    def amount():
        return scale * rng.randint(0, 3) + rng.choice([0, 0, 1, 2])

    if rng.random() < 0.3:
        return nc.Total({value: amount() for value in range(3)})
    amounts = {pair: amount() for pair in itertools.permutations(range(3), 2)}
    return nc.Changeover(amounts, idle=rng.choice([(), {0}]))


@pytest.mark.parametrize("way", ["at_most", "at_least", "changes", "signature"])
def test_large_amounts_are_exact_to_the_unit(way):
    """The bound is set one unit short of what the cheapest sequence needs."""
    sequences = list(itertools.product(range(3), repeat=4))
    for seed in *range(12), 44, 115, 126:  # On the last three, presolve upsets an equation.
        rng, adapter = random.Random(seed), Highs()
        rule, sign = large_rule(rng), -1 if way == "at_least" else 1
        prices = [[rng.randint(0, 50) for _ in range(3)] for _ in range(4)]
        cost = {each: sum(map(list.__getitem__, prices, each)) for each in sequences}
        bound = max(0, rule.count(min(cost, key=cost.get)) - sign)
        rows = [[adapter.literal() for _ in range(3)] for _ in range(4)]
        if way == "changes":
            adapter.add(adapter.changes(rows, rule) <= bound)
        elif way == "signature":
            adapter.add(sum(adapter.module.signature(adapter.model, rows, rule)) <= bound)
        else:
            adapter.require(rows, nc.Limit(rule, **{way: bound}))
        paid = sum(
            k * x for pair in zip(prices, rows, strict=True) for k, x in zip(*pair, strict=True)
        )
        fits = [cost[each] for each in sequences if sign * (bound - rule.count(each)) >= 0]
        assert adapter.optimum(paid) == (pytest.approx(min(fits)) if fits else None), seed


@pytest.mark.parametrize("make", [Highs, Pulp, Pyomo])
def test_one_changeover_that_is_a_unit_too_dear(make):
    adapter = make()
    xs = [adapter.literal() for _ in range(3)]
    rule = nc.Limit(nc.Changeover({(0, 1): 10**7, (1, 0): 1}), at_most=10**7 - 1)
    adapter.require(xs, rule, [0])
    assert adapter.optimum(sum(xs), -1) == 0


@pytest.mark.parametrize("sign", [1, -1])
def test_large_labels_factors_and_cycles(sign):
    for rule, xs, count in [
        (nc.Variation(), lambda x: [1, {0: 1 - x, 10**7 + 1: x}], 10**7),
        (DIFFER, lambda x: [10**7 - 1, 10**7 * x], 1),
        (nc.CyclicChange(10**7, "!="), lambda x: [(10**7 - 2) * x + 1, 1], 1),
    ]:
        adapter = Highs()
        adapter.add((x := adapter.literal()) >= 0.5)
        assert adapter.optimum(adapter.changes(xs(x), rule), sign) == pytest.approx(count, abs=0.1)
