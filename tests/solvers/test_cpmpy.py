import itertools
import pickle

import cpmpy as cp
import harness
import pytest
from harness import ALL_COUNTING, SIDES, random_case
from solver_adapters import Cpmpy, as_integer, as_row, solutions, terms_for, value_of

import nchange as nc
from nchange.solvers.cpmpy import changes, require, signature

on_two_back_ends = pytest.mark.parametrize("back_end", ["ortools", "choco"])


@pytest.mark.parametrize("make", ALL_COUNTING)
def test_value_and_bounds(make):
    for seed in range(4):
        case, adapter = random_case(make, seed, sides=[], most_sequences=20), Cpmpy("choco")
        case.nchange = None
        xs = terms_for(adapter, case, [as_integer, as_row], seed)
        count = changes(xs, case.counting.rule, history=case.history)
        adapter.model.add(count >= 0)
        assert solutions(adapter, xs, count) == sorted(case.solutions().items())
        low, high = count.get_bounds()
        assert all(low <= each <= high for each in case.solutions().values())


@on_two_back_ends
@pytest.mark.parametrize("side", [*SIDES, harness.limit])
def test_a_side_rule_can_be_false(back_end, side):
    for seed in range(24 if side is harness.limit else 6):
        case, adapter = (
            random_case(harness.smooth, seed, sides=[side], most_sequences=30),
            Cpmpy(back_end),
        )
        xs = terms_for(adapter, case, [as_integer, as_row], seed)
        holds, flag = require(xs, case.sides[0].rule, history=case.history), cp.boolvar()
        adapter.model.add(holds == flag if seed % 2 else [flag.implies(holds), flag | ~holds])
        sequences = itertools.product(*case.domains)
        expected = [(each, case.sides[0].holds(case.history, each)) for each in sequences]
        assert solutions(adapter, xs, flag, holds) == sorted((v, t, t) for v, t in expected)


@on_two_back_ends
def test_under_negation_and_implication(back_end):
    adapter, rule = Cpmpy(back_end), nc.Change("!=")
    xs = list(cp.intvar(0, 2, shape=3))
    count = changes(xs, rule)
    adapter.model.add(
        [~(count == 1), (xs[0] == 0).implies(count < 1), (count > 1).implies(xs[1] > 0)]
    )
    expected = [
        (values,)
        for values in itertools.product(range(3), repeat=3)
        if rule.count(values) == 0 or (rule.count(values) == 2 and values[0] and values[1])
    ]
    assert solutions(adapter, xs) == expected


@pytest.mark.parametrize("back_end", ["ortools", "choco"])
def test_as_an_objective_after_pickling(back_end):
    xs = cp.intvar(0, 2, shape=5)
    count = changes(xs, nc.Change("!="), history=[2])
    assert count.value() is None
    model = cp.Model(xs[0] == 0, xs[4] == 1, require(xs, nc.Forbid([(0, 1)])), minimize=count)
    copy = pickle.loads(pickle.dumps(model))
    assert copy.solve(back_end)
    assert copy.objective_value() == copy.objective_.value() == 3


@on_two_back_ends
def test_arguments_that_need_decomposing_themselves(back_end):
    adapter, rule = Cpmpy(back_end), nc.Change("<")
    x, y = cp.intvar(-1, 1), cp.intvar(0, 1)
    xs = [abs(x), x + y, changes([x, y], rule), [x == 0, x != 0], x > y]
    adapter.model.add(changes(xs, rule) == (count := cp.intvar(0, 9)))
    found = solutions(adapter, xs, count)
    assert len(found) == 6
    assert all(rule.count(values) == each for values, each in found)


def test_rules_on_the_same_variables_are_not_merged():
    class Step:
        def __init__(self, size):
            self.size = size

        def __call__(self, a, b):
            return b - a == self.size

        def __repr__(self):
            return "Step"

    xs = cp.intvar(0, 3, shape=3)
    counts = [changes(xs, nc.Change(ctr)) for ctr in ("<", ">", Step(1), Step(3))]
    counts.append(changes(xs, nc.Change("<"), history=[-1]))
    model = cp.Model([count == each for count, each in zip(counts, [2, 0, 1, 0, 3], strict=True)])
    assert model.solveAll() == 2


def test_a_matrix_is_read_as_one_hot_rows_or_as_tuples():
    matrix = cp.boolvar(shape=(3, 2))
    as_rows, as_pairs = changes(matrix, nc.Change("<")), changes(matrix, nc.ChangePair("<", "<"))
    assert cp.Model(as_rows == 0, as_pairs == 1, matrix[1, 0]).solve()
    assert value_of(tuple(matrix.flat), lambda term: term.value()) == (0, 1, 1, 0, 1, 0)


def test_a_signature_is_defined_once_and_may_be_given_a_model():
    xs, rule = cp.intvar(0, 2, shape=40), nc.Change("!=", idle={0})
    sizes = []
    for amounts in signature(xs, rule), signature(cp.Model(), xs, rule), [changes(xs, rule)]:
        solver = cp.SolverLookup.get("ortools", cp.Model(cp.sum(amounts) == 7))
        assert solver.solve(num_workers=1) and rule.count(xs.value()) == 7
        sizes.append(len(solver.ort_model.proto.constraints))
    assert sizes[0] == sizes[1] < 2 * sizes[2]
