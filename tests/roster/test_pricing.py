"""A person's cheapest row, against every row that the restated rules pass."""

import math
from dataclasses import replace

import numpy as np
import pytest
from tiny_wards import objectives, random_ward

from nchange.roster._compile import Terms, compile_ward, encode
from nchange.roster._solver.incumbent import Incumbent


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


def test_the_cheapest_row_and_its_bound():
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
