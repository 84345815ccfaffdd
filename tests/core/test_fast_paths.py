"""The fast paths against the general one, on problems too long and wide for the brute force."""

import itertools
import random

import harness
import numpy as np
import pytest

from nchange import Among, Change, Changeover, Infeasible, LongestChange, Problem, Smooth, Total
from nchange._engine.dp import frontier, tables
from nchange._engine.filtering import bitparallel
from nchange._engine.filtering.bitparallel_sweep import SETS

ALWAYS = Among(set(), 0, 0)  # Any side rule sends a problem down the general path.
ON_NEIGHBOURS = [harness.change, harness.cyclic, harness.joker, harness.smooth]
ON_NEIGHBOURS += [harness.partition, harness.seq_bin, harness.increasing]


def outcome(problem):
    try:
        filtered = problem.filter()
    except Infeasible as error:
        return str(error)
    return filtered.domains, filtered.nchange


def interesting_counts(rng, possible):
    """Mostly near the extremes, where values are pruned."""
    near = possible[:10] + possible[-10:]
    return rng.choice(
        [
            {possible[0]},
            {possible[-1]},
            {rng.choice(near)},
            {rng.choice(near), rng.choice(near) + 1},
            {rng.choice(possible)},
            range(rng.choice(near) + 1),
            range(rng.choice(near), 1000, rng.choice([1, 2, 3])),
        ]
    )


@pytest.mark.parametrize("size", [2, 3, 12, 63, 64, 65, 130])
@pytest.mark.parametrize("make", ON_NEIGHBOURS)
def test_fast_filter_matches_general(make, size, monkeypatch):
    for seed in range(30 if size < 20 else 8):
        rng = random.Random(seed * size)
        monkeypatch.setattr(bitparallel, "BLOCK_WORDS", rng.choice([1, 2048]))
        monkeypatch.setattr(tables, "BLOCK_BYTES", rng.choice([1, 10**7]))
        counting, length = make(rng, size), rng.choice([1, 2, 17, 33, 40, 150])
        chance = rng.choice([0.6, 1.5 / size, 3 / size])
        domains = [harness.some(rng, counting.values, chance) for _ in range(length)]
        if make in (harness.seq_bin, harness.increasing):
            rising = sorted(rng.choices(counting.values, k=length))
            domains = [[*domain, value] for domain, value in zip(domains, rising, strict=True)]
        domains[-1] = counting.values
        history = counting.values[: rng.randint(0, 1)]

        def both(nchange, domains=domains, rule=counting.rule, history=history):
            return [
                outcome(Problem(domains, rule, nchange, history=history, subject_to=sides))
                for sides in ([], [ALWAYS])
            ]

        fast, general = both(None)
        assert fast == general
        for _ in range(0 if isinstance(fast, str) else 4):
            found, expected = both(interesting_counts(rng, sorted(fast[1])))
            assert found == expected


@pytest.mark.parametrize("make", ON_NEIGHBOURS)
def test_hubs_match_plain_arcs(make):
    for seed in range(12):
        rng = random.Random(seed)
        counting = make(rng, rng.choice([7, 20, 45]))
        domains = [harness.some(rng, counting.values) for _ in range(6)]
        costs = [{value: rng.randint(-9, 9) for value in domain} for domain in domains]
        hubs, plain = (
            Problem(domains, counting.rule, {1, 3}, subject_to=s) for s in ([], [ALWAYS])
        )
        assert hubs.count_solutions() == plain.count_solutions()
        assert [s[1:] for s in hubs.frontier(costs)] == [s[1:] for s in plain.frontier(costs)]


@pytest.mark.parametrize("ctr", harness.RELATIONS)
def test_the_six_relations_have_a_linear_number_of_edges(ctr):
    problem = Problem.from_mask(np.ones((2, 500), bool), Change(ctr))
    assert len(problem._model.graph.target) <= 8 * 500


@pytest.mark.parametrize("rule", [LongestChange("!="), Change("!=", idle={2})])
def test_sets_of_counts_across_the_word_boundary(rule):
    """The bitsets must agree with the frontier's kernel, which has a cell for each count."""
    rng = random.Random(1)
    domains = [harness.some(rng, [0, 1, 2], 0.9) for _ in range(140)]
    possible = [solution.nchange for solution in Problem(domains, rule).frontier()]
    assert Problem(domains, rule).filter().nchange == set(possible)
    assert possible[-1] > 128
    for count in (63, 64, 65, 128, possible[-1]):
        problem = Problem(domains, rule, count)
        assert rule.count(next(problem.solutions()).values) == count
        kept = problem.filter().domains
        for position in range(0, 140, 20):
            for value in domains[position]:
                fixed = [*domains[:position], [value], *domains[position + 1 :]]
                assert bool(Problem(fixed, rule, count).frontier()) == (value in kept[position])


def test_five_sets_are_enough_for_a_window():
    """A proof by closure that no least count of a parity is more than 4 above the overall least.

    A counter-example needs only two paths, the one in question and a cheapest one, and so two
    values a position. Their least counts, less the overall least, take finitely many forms.
    """
    start = ((0, None), (0, None))  # By value, then by parity.
    seen, pending = {start}, [start]
    while pending:
        window = pending.pop()
        for adds in itertools.product((0, 1), repeat=4):
            reached = [
                [c + adds[2 * a + b] for a in (0, 1) for c in window[a] if c is not None]
                for b in (0, 1)
            ]
            base = min(map(min, reached))
            following = tuple(
                tuple(
                    min((c - base for c in cs if (c - base) % 2 == p), default=None) for p in (0, 1)
                )
                for cs in reached
            )
            assert max(c or 0 for pair in following for c in pair) < SETS
            if following not in seen:
                seen.add(following)
                pending.append(following)
    assert any(SETS - 1 in pair for window in seen for pair in window)


def plain_frontier(adds, mask, costs, most):
    """The least cost of each count, by the textbook recurrence. Row 0 of `adds` is the start's."""
    cells = np.full((len(adds), most + 1), np.inf)
    cells[0, 0] = 0
    for own in np.where(mask, costs, np.inf):
        moved = np.full((adds.max() + 1, *cells.shape), np.inf)
        for add in range(min(len(moved), most + 1)):
            moved[add, :, add:] = cells[:, : most + 1 - add]
        cells[1:] = moved[adds, np.arange(len(adds))[:, None]].min(axis=0) + own[:, None]
        cells[0] = np.inf
    return {count: cost for count, cost in enumerate(cells.min(axis=0)) if cost < np.inf}


@pytest.mark.parametrize("cached", [1, 10**9])
@pytest.mark.parametrize(
    "rule",
    [
        *map(Change, harness.RELATIONS),
        Change("!=", idle={3}, on_idle="reset"),
        Smooth(2),
        Changeover({(1, 2): 17, (2, 1): 40, (0, 5): 3, (4, 4): 1, (6, 0): 16}),
        Total({v: v % 3 for v in range(70)}),
    ],
)
def test_frontiers_wider_than_the_lanes(rule, cached, monkeypatch):
    """The costs change only early on, so that blocks differ in the counts that they need."""
    monkeypatch.setattr(frontier, "CACHED_BYTES", cached)
    for size, history in (9, ()), (66, (4,)):
        rng, most = np.random.default_rng(size), 70
        mask, costs = rng.random((500, size)) < 0.9, rng.integers(50, size=(500, size))
        mask, costs = (mask[:100], costs[:100]) if size > 9 else (mask, costs)
        mask[60:], costs[60:] = True, costs[60]
        befores = [history, *((value,) for value in range(size))]
        adds = np.array([[rule._count((b,), before) for b in range(size)] for before in befores])
        problem = Problem.from_mask(mask, rule, at_most=most, history=history)
        expected, found = plain_frontier(adds, mask, costs, most), problem.frontier(costs)
        assert {each.nchange: each.cost for each in found} == expected
        if expected:
            found.append(problem.best(costs))
            assert found[-1][:0:-1] == min((cost, count) for count, cost in expected.items())
        for values, count, _ in found:
            assert mask[np.arange(len(mask)), values].all()
            assert rule._count(values, history) == count
