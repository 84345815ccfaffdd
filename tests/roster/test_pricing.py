"""The evaluator and the pricer, against every roster and schedule that the restated rules pass."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tiny_wards import objectives, random_ward

from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._solver.evaluator import Evaluator
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.objective import Objective


def test_the_search_costs_rosters_as_the_restated_rules_do():
    rng, valid = np.random.default_rng(0), 0
    for seed in range(150):
        instance, options = random_ward(seed)
        terms, (rows, true) = Terms(**options), objectives(instance, options)
        incumbent = Incumbent(compile_ward(instance, terms), math.inf)
        good = rng.permutation(np.flatnonzero(np.isfinite(true)))[:10]
        for index in [*good, *rng.integers(true.size, size=10)]:
            choice = np.unravel_index(index, true.shape)
            roster = {
                p.id: own[at] for p, own, at in zip(instance.staff, rows, choice, strict=True)
            }
            cost = incumbent.cost(encode(instance, terms, roster))
            assert cost == pytest.approx(true[choice]), seed
        valid += len(good)
    assert valid > 500


def test_the_evaluator_follows_exhaustive_search_through_changes_to_blocks():
    finite = 0
    for seed in range(90):
        (instance, options), rng = random_ward(seed), np.random.default_rng(seed)
        choices, table = objectives(instance, options)
        if table.min() == math.inf:
            continue
        terms, names = Terms(**options), [person.id for person in instance.staff]
        cells = np.array([encode(instance, terms, dict.fromkeys(names, r))[0] for r in choices[0]])
        number = {row.tobytes(): at for at, row in enumerate(cells)}

        def objective(rows):
            return table[tuple(number[row.tobytes()] for row in rows)]  # noqa: B023

        rows = cells[rng.choice(np.argwhere(table < math.inf))]
        evaluator = Evaluator(Objective(compile_ward(instance, terms)), rows)
        for _ in range(5):
            people = rng.permutation(len(rows))[: rng.integers(1, 4)]
            other, blocks = rng.choice(cells, len(people)), rng.random((6, instance.days)) < 0.4
            outcomes = np.tile(rows, (len(blocks), 1, 1))
            outcomes[:, people] = np.where(blocks[:, None], other, rows[people])
            after = evaluator.value() + evaluator.rises(people, outcomes.swapaxes(0, 1)[people])
            assert after == pytest.approx([objective(each) for each in outcomes]), seed
            for outcome in outcomes[after < math.inf][:1]:
                evaluator.become(outcome)
                rows, finite = outcome, finite + 1
    assert finite > 100


def test_the_cheapest_schedule_and_its_bound():
    rng, solved = np.random.default_rng(0), 0
    for seed in range(150):
        instance, options = random_ward(seed)
        program = replace(compile_ward(instance, Terms(**options)), rows=(), shares=())
        model = Incumbent(program, math.inf).model
        pricer, shape = model.pricer(0), model.costs[0].shape
        rows = np.indices([shape[1]] * shape[0], np.int16).reshape(shape[0], -1).T.copy()
        own = np.array([pricer.cost(row) for row in rows])
        costs = np.where(pricer.domains, rng.integers(-90, 30, shape) / 4, np.inf)
        least = (own + costs[model.days, rows].sum(axis=1)).min()
        path, _, bound = pricer.some(costs, 8)
        assert least - 1e-3 <= bound <= least + 1e-9, seed
        if least < math.inf:
            assert pricer.cost(path) + costs[model.days, path].sum() == pytest.approx(least), seed
            solved += 1
    assert solved > 80
