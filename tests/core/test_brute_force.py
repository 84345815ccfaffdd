"""Every `Problem` method, for every rule, against the brute force."""

import itertools
import pickle
import random
from functools import partial

import harness
import pytest
from cheapest import check_best, check_frontier

from nchange import Infeasible, Total
from nchange._engine.automata import hubs as sharing
from nchange._engine.dp import frontier, tables

each_rule = pytest.mark.parametrize("make", harness.ALL_COUNTING)

random_case = partial(harness.random_case, among=harness.ALL_SIDES)


@pytest.fixture(autouse=True, params=["one block", "many blocks"])
def seeds(request, monkeypatch):
    if request.param == "one block":
        return range(80)
    monkeypatch.setattr(tables, "BLOCK_BYTES", 1)
    monkeypatch.setattr(frontier, "CACHED_BYTES", 1)
    monkeypatch.setattr(sharing, "FEWEST_POSITIONS", 1)
    return range(80, 130)


def projections(case, solutions):
    columns = list(zip(*solutions, strict=True))
    if case.counting.components:
        return tuple(tuple(map(set, zip(*column, strict=True))) for column in columns)
    return tuple(map(set, columns))


@each_rule
def test_plain_checkers(make, seeds):
    for seed in seeds:
        case = random_case(make, seed, most_sequences=20)
        rule = case.counting.rule
        for values in itertools.product(*case.items()):
            count = case.counting.count((), values)
            holding = [c for c in {*range(len(values) + 2), count or 0} if rule.holds(c, values)]
            assert holding == ([] if count is None else [count]), case
            assert count is None or rule.count(values) == count
            continued = case.counting.count(case.history, values)
            assert continued is None or rule._count(values, case.history) == continued
            for side in case.sides:
                assert side.rule.holds(values) == side.holds((), values), case
                assert side.rule._holds(values, case.history) == side.holds(case.history, values)


def check_filter(case):
    expected, problem = case.solutions(), case.problem()
    if not expected:
        with pytest.raises(Infeasible, match="no solution: "):
            problem.filter()
        return
    filtered = problem.filter()
    assert filtered.domains == projections(case, expected), case
    assert filtered.nchange == set(expected.values()), case
    assert filtered.filter() == filtered == pickle.loads(pickle.dumps(filtered)).filter()
    assert filtered.count_solutions() == len(expected)


@each_rule
def test_filtering_is_exact_and_idempotent(make, seeds):
    for seed in seeds:
        check_filter(random_case(make, seed))


def check_listing(case, seed):
    expected, problem = case.solutions(), case.problem()
    assert [(s.values, s.nchange) for s in problem.solutions()] == list(expected.items()), case
    assert problem.count_solutions() == len(expected), case
    if expected:
        drawn = problem.sample(seed)
        assert expected[drawn.values] == drawn.nchange
    else:
        with pytest.raises(Infeasible):
            problem.sample(seed)


@each_rule
def test_listing_counting_and_sampling(make, seeds):
    for seed in seeds:
        check_listing(random_case(make, seed), seed)


@each_rule
def test_each_rank_samples_a_different_solution(make, seeds, monkeypatch):
    """So a uniform rank gives a uniform solution."""
    for seed in seeds[:25]:
        case = random_case(make, seed, most_sequences=30)
        expected, problem, drawn = case.solutions(), case.problem(), []
        for rank in range(len(expected)):
            ranks = {len(expected): rank}
            monkeypatch.setattr(random.Random, "randrange", lambda _, n, ranks=ranks: ranks[n])
            drawn.append(problem.sample().values)
            monkeypatch.undo()
        assert sorted(drawn) == list(expected), case


@each_rule
def test_best_and_frontier(make, seeds):
    for seed in seeds:
        case = random_case(make, seed)
        check_best(case, seed)
        check_frontier(case, seed)


@pytest.mark.parametrize("factor", [70, 10**8])
@pytest.mark.parametrize("spread", [0, 9])
def test_large_amounts(factor, spread, seeds):
    """With no spread the amounts share a divisor. Past 64, an amount skips words of counts."""
    for seed in seeds[:12]:
        rng, case = random.Random(seed), random_case(harness.total, seed, most_sequences=100)
        values = case.counting.values
        amounts = {v: factor * rng.randint(0, 3) + rng.randint(0, spread) for v in values}

        def count(history, values, amounts=amounts):
            return sum(map(amounts.get, values))

        case.counting, case.nchange = harness.Counting(Total(amounts), count, values), None
        totals = sorted({0, *case.solutions().values()})
        top = rng.choice(totals)
        case.nchange = rng.choice(
            [None, {1, *harness.some(rng, totals)}, range(top % 3, top + 1, 3)]
        )
        check_filter(case)
        check_listing(case, seed)
        check_best(case, seed)
        check_frontier(case, seed)
