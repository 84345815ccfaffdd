"""`best` and `frontier` on one of the harness's cases, at random costs, against the brute force."""

import itertools
import random
import warnings

import harness
import pytest

from nchange import Infeasible


def priced(case, seed):
    """A call of a method at random costs, and each solution's cost and count."""
    rng = random.Random(seed)
    unit, offset = rng.choice([(1, 0), (1, 0), (0.25, 0), (1, 10**30), (0, 0)])
    if any(isinstance(side.rule._weight, float) for side in case.sides):
        offset = 0  # It could not be added to a float exactly.
    costs = [{v: offset + unit * rng.randint(-3, 3) for v in row} for row in case.items()]
    labels = sorted({*itertools.chain(*case.items()), *case.history})
    by_pair = {(a, b): rng.randint(-2, 4) for a in labels for b in harness.some(rng, labels)}
    change_cost = rng.choice([None, None, 2, -1, by_pair])

    def price(values, count):
        total = case.penalty(values) + sum(map(dict.get, costs, values))
        if change_cost is by_pair:
            return total + sum(by_pair.get(p, 0) for p in harness.neighbours(case.history, values))
        return total + count * (change_cost or 0)

    def call(method):
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "change_cost prices direct neighbours")
            return method(costs if unit else None, change_cost=change_cost)

    return call, {values: (price(values, n), n) for values, n in case.solutions().items()}


def check_best(case, seed):
    call, expected = priced(case, seed)
    if not expected:
        with pytest.raises(Infeasible):
            call(case.problem().best)
        return
    values, count, cost = call(case.problem().best)
    assert (cost, count) == expected[values] == min(expected.values()), (seed, case)


def check_frontier(case, seed):
    call, expected = priced(case, seed)
    least = {count: cost for cost, count in sorted(expected.values(), reverse=True)}
    found = call(case.problem().frontier)
    assert [(s.nchange, s.cost) for s in found] == sorted(least.items()), (seed, case)
    assert all(expected[values] == (cost, count) for values, count, cost in found), (seed, case)
