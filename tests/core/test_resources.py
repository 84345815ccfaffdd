"""Cheapest paths under random counters, against every sequence."""

import itertools
import math
import random

import numpy as np
import pytest

from nchange._engine.automata.automaton import NEVER, Automaton
from nchange._engine.automata.counter import Counter, Term, Window
from nchange._engine.rcsp.params import PathParams
from nchange._engine.rcsp.solver import PathSolver


def random_counter(rng, positions, values):
    def term():
        states, grain = rng.choice([1, 1, 2, 3]), rng.choice([1, 1, 30])

        def table(choices, size=values):
            return np.array([rng.choices(choices, k=size) for _ in range(states)], np.int32)

        strict = [NEVER] * (rng.random() < 0.2)
        final = table([0] * 5 + [1] + strict, 1)[:, 0] * (rng.random() < 0.2)
        automaton = Automaton(
            table([*range(states)] * 5 + strict), grain * table([0, 0, 1, 2]), final
        )
        lands = np.array([rng.random() < 0.6 for _ in range(positions)])
        return Term(automaton, lands if rng.random() < 0.3 else None), grain

    terms, grains = zip(*(term() for _ in range(rng.choice([1, 1, 1, 2]))), strict=True)
    width, unit = rng.randint(1, positions), rng.choice([1, 1, 4])
    spans = rng.choice(
        [
            [(0, positions)],
            [(0, positions)],
            [(start, min(positions, start + width)) for start in range(0, positions, width)],
            [(max(0, stop - width), stop) for stop in range(1, positions + 1)],
            [(start, start + 2) for start in range(1, positions - 1, 3)],
        ]
    )

    def window(start, stop):
        least = rng.choice([0, 0, rng.randint(0, (stop - start) * grains[0] // 2)])
        most = least + rng.randint(0, (stop - start + 1) * grains[0])
        return Window(start, stop, least, rng.choice([most, most, most, None]))

    return Counter(terms, tuple(window(*span) for span in spans), rng.choice([None, 3, 0.5]), unit)


def cost_of(counter, sequence):
    landed = [0] * len(sequence)
    for automaton, lands in counter.terms:
        state = 0
        for position, value in enumerate(sequence):
            amount, state = int(automaton.add[state, value]), automaton.target[state, value]
            final = int(automaton.final[state]) if position == len(sequence) - 1 else 0
            if NEVER in (state, final):
                return math.inf
            landed[position] += amount + final if lands is None or lands[position] else 0
    missed = 0
    for start, stop, least, most in counter.windows:
        total = sum(landed[start:stop])
        miss = max(0, least - total) + (0 if most is None else max(0, total - most))
        missed += math.ceil(miss / counter.unit)
    return missed and (math.inf if counter.weight is None else counter.weight * missed)


@pytest.mark.parametrize("mode", ["usual", "labels", "restriction"])
def test_the_cheapest_path_and_its_bound(mode, monkeypatch):
    params = {
        "labels": PathParams(small_work=-1, few_states=0),
        "restriction": PathParams(quick_work=-1, radii=((1, 1),)),
    }.get(mode)
    if mode == "labels":
        monkeypatch.setattr(PathSolver, "_with_another_dimension", lambda self: None)
    solved = unproved = 0
    for seed in range(250):
        rng, values = random.Random(seed), 2 + seed % 3
        positions = rng.randint(1, {2: 8, 3: 5, 4: 4}[values])
        counters = [random_counter(rng, positions, values) for _ in range(rng.randint(0, 4))]
        numbers, every = np.random.default_rng(seed), np.arange(positions)
        domains = numbers.random((positions, values)) < 0.93
        found = PathSolver(counters, domains, params)
        rows = np.array(list(itertools.product(range(values), repeat=positions)), np.int16)
        own = np.array([sum(cost_of(counter, row) for counter in counters) for row in rows], float)
        own[~domains[every, rows].all(axis=1)] = np.inf
        assert [found.cost(row) for row in rows] == own.tolist(), seed
        for width in 1, 1, 4000:
            costs = np.where(domains, numbers.integers(-40, 20, domains.shape) / 4, np.inf)
            least = (own + costs[every, rows].sum(axis=1)).min()
            answers = [found.some(costs, 0 if width == 1 else 9)]
            if least < math.inf:
                answers.append(found.cheapest(costs, rows[own.argmin()], math.inf, width))
                assert max(found.lower_bound(costs) for _ in range(5)) <= least + 1e-9, seed
            for path, cost, bound in answers:
                assert bound <= least + 1e-9, seed
                if path is not None:
                    true = found.cost(path) + costs[every, path].sum()
                    assert true < math.inf and cost in (true, math.inf), seed
                assert width == 1 or mode == "restriction" or bound == cost == least, seed
                solved, unproved = solved + (path is not None), unproved + (bound < cost)
    assert solved > 500
    assert unproved > 10 or mode == "usual"
