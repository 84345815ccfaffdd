"""linopy against brute force: the harness on one sequence, and fleets of unlike sequences."""

import itertools
import random
from typing import NamedTuple

import harness
import highspy
import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from linopy_adapter import Linopy, in_highs
from solver_adapters import as_integer, as_row, solutions_of_case, terms_for

import nchange as nc
from nchange.solvers._backends.linopy import sequence_array
from nchange.solvers.linopy import changes, require, signature

DIFFER, STARTS, VARIATION = nc.Change("!="), nc.Change("<"), nc.Variation()
ROUNDS = 1  # linopy takes 30 ms to add a constraint of any size, so each fleet holds many cases.
UNITS = pd.Index([*"abcdef"], name="unit")


@pytest.mark.parametrize(
    ("make", "sides"),
    [
        *((make, []) for make in harness.ALL_COUNTING),
        *((harness.total, [s]) for s in harness.SIDES),
    ],
)
def test_every_rule_in_the_harness(make, sides):
    for seed in range(ROUNDS):
        case = harness.random_case(make, f"linopy {seed}", most_sequences=24, sides=sides)
        adapter = Linopy()
        xs = terms_for(adapter, case, [as_row, as_integer][: 1 + (seed + len(sides)) % 2], seed)
        assert solutions_of_case(adapter, case, xs) == sorted(case.solutions().items()), seed


class Unit(NamedTuple):
    spans: list
    """Its bounds in each hour; None where it is masked."""
    history: tuple
    wanted: dict
    """For each sequence, its results; None if it is not allowed."""

    @classmethod
    def random(cls, rng, values, hours, expected):
        spans = [sorted(rng.choices(values, k=4))[::3] for _ in range(hours)]
        for end in rng.choice([[], [], [0], [-1], [0, -1]]):
            spans[end] = None
        history = tuple(rng.choices(values, k=rng.choice([0, 1, 2, 4])))
        domains = [[v for v in values if span[0] <= v <= span[1]] for span in spans if span]
        return cls(spans, history, {v: expected(v, history) for v in itertools.product(*domains)})

    def allowed(self):
        return [values for values, results in self.wanted.items() if results is not None]


class Fleet:
    """Units that differ in their bounds, their histories and the hours in which they exist."""

    def __init__(self, rng, kind, expected):
        drawn = (Unit.random(rng, kind.values, kind.hours, expected) for _ in range(200))
        self.units = list(itertools.islice(filter(Unit.allowed, drawn), len(UNITS) - 1))
        self.units.append(self.units[0])  # The general path encodes the two only once.
        units, hours = UNITS[: len(self.units)], pd.RangeIndex(10, 10 + kind.hours, name="hour")
        spans = np.array([[span or [np.nan] * 2 for span in unit.spans] for unit in self.units])
        low, high = (xr.DataArray(each, [hours, units]) for each in spans.T)
        self.model, self.exists = linopy.Model(), low.notnull().T.to_numpy()
        self.xs = self.model.add_variables(low, high, mask=low.notnull(), integer=kind.is_integer)
        padded = [(np.nan,) * (4 - len(unit.history)) + unit.history for unit in self.units]
        history = pd.DataFrame(padded, units, pd.RangeIndex(4, name="hour"), float)
        self.options = {"dim": "hour", "history": history[::-1]}

    def check(self, results=None):
        """Fix each unit at each of its sequences, and push its results down and then up."""
        (highs, columns), labels = in_highs(self.model), self.xs.labels.T.to_numpy()

        def fix(number, values):
            for label, value in zip(labels[number][self.exists[number]], values, strict=True):
                highs.changeColBounds(columns[label], value, value)

        for number, unit in enumerate(self.units):
            fix(number, unit.allowed()[0])
        for number, unit in enumerate(self.units):
            shown = [] if results is None else [columns[k] for k in results[number] if k >= 0]
            for values, sign in itertools.product(unit.wanted, [1, -1] if shown else [0]):
                fix(number, values)
                highs.changeColsCost(len(shown), np.array(shown), np.full(len(shown), sign))
                highs.run()
                is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
                found = [*np.take(highs.getSolution().col_value, shown)] if is_solved else None
                assert found == pytest.approx(unit.wanted[values], abs=1e-5), (unit, values)
            fix(number, unit.allowed()[0])


class Kind(NamedTuple):
    values: list
    hours: int = 3
    is_integer: bool = True


BITS, TAPS, WIDE = Kind([0, 1], 4), Kind([-1, 0, 2]), Kind([0, 1, 3 * 10**7])
OUTPUTS, LABELS = Kind([-1, 0.5, 2], is_integer=False), Kind([0, 1, 2])
SET_UPS = nc.Changeover({(0, 1): 3, (1, 0): 1, (1, 1): 2})


def is_coarse(rule, values, history, min_step):
    tolerance = getattr(rule, "_tolerance", 0)
    pairs = harness.neighbours(history, values)
    return not any(0 < abs(a - b) - tolerance < (min_step or 0) for a, b in pairs)


@pytest.mark.parametrize(
    ("kind", "rule", "min_step"),
    [
        (BITS, STARTS, None),
        (BITS, nc.Change("<="), None),
        (BITS, SET_UPS, None),
        (BITS, nc.Total({0: 2, 1: 1}), None),
        (TAPS, nc.Change(">="), 1.5),
        (TAPS, VARIATION, None),
        (OUTPUTS, nc.Smooth(1), 0.25),
        (OUTPUTS, VARIATION, 2),
        (WIDE, DIFFER, None),
        (LABELS, nc.Change("!=", idle={0}), None),
    ],
)
def test_counts_and_signatures_are_exact_either_way(kind, rule, min_step):
    def expected(values, history):
        lands = rule._amounts(values, history)
        return [sum(lands), *lands] if is_coarse(rule, values, history, min_step) else None

    for seed in range(ROUNDS):
        fleet = Fleet(random.Random(f"{rule} {seed}"), kind, expected)
        count = changes(fleet.model, fleet.xs, rule, min_step=min_step, **fleet.options)
        amounts = signature(fleet.model, fleet.xs, rule, min_step=min_step, **fleet.options)
        assert count.coords.equals(fleet.xs.labels.isel(hour=0, drop=True).coords)
        assert amounts.coords.equals(fleet.xs.coords) and amounts.vars.dims[:2] == fleet.xs.dims
        named = fleet.model.add_variables(coords=fleet.xs.coords)
        fleet.model.add_constraints(amounts - named == 0)
        fleet.check(np.column_stack([count.labels, np.where(fleet.exists, named.labels.T, -1)]))


@pytest.mark.parametrize("span", [{}, {"window": 2}, {"window": 5}, {"period": 2}])
@pytest.mark.parametrize(
    ("kind", "rules"),
    [
        (BITS, [STARTS, DIFFER, nc.Change("="), SET_UPS]),
        (TAPS, [nc.Change(">"), nc.Change("<="), nc.Smooth(1), VARIATION]),
        (OUTPUTS, [DIFFER, VARIATION, STARTS, nc.Smooth(2)]),
        (WIDE, [DIFFER]),
    ],
)
def test_limits(kind, rules, span, monkeypatch):
    monkeypatch.setattr(sequence_array, "MOST_OVERLAP", 2)  # Longer windows take running totals.
    for seed in range(ROUNDS):
        rng = random.Random(f"{rules} {span} {seed}")
        rule, least = rng.choice(rules), rng.choice([0, 0, 1])
        limit = nc.Limit(rule, least, 3 if rule in (VARIATION, SET_UPS) else 1, **span)
        fleet = Fleet(rng, kind, lambda *given, rule=limit: [] if rule._holds(*given) else None)
        min_step = 0.25 if kind is OUTPUTS and least else None
        require(fleet.model, fleet.xs, limit, min_step=min_step, **fleet.options)
        fleet.check()


@pytest.mark.parametrize("open_ends", [False, True])
@pytest.mark.parametrize(
    "bounds", [{1: (3, None), 0: (2, 10**30)}, {1: (2, 3)}, {0: (0, 2), 1: (4, None)}]
)
def test_runs_beside_a_limit_that_shares_their_starts(bounds, open_ends, monkeypatch):
    monkeypatch.setattr(sequence_array, "MOST_OVERLAP", 2)
    rules = [nc.Stretch(bounds, open_ends), nc.Limit(STARTS, at_most=1, window=4)]

    def expected(values, history):
        return [] if all(rule._holds(values, history) for rule in rules) else None

    for seed in range(ROUNDS):
        rng = random.Random(f"{rules} {seed}")
        fleet = Fleet(rng, Kind([0, 1], 5), expected)
        for rule in rng.sample(rules, 2):
            require(fleet.model, fleet.xs, rule, **fleet.options)
        fleet.check()
