"""What is particular to the MILP tools: tight relaxations, shared starts, and their refusals."""

import gc
import itertools
import random
import subprocess
import sys

import harness
import highspy
import pulp
import pyomo.environ as pyo
import pytest
from milp_adapters import Highs, Pulp, Pyomo
from solver_adapters import solutions

import nchange as nc
from nchange.solvers import highs, pyomo

every_tool = pytest.mark.parametrize("make", [Highs, Pulp, Pyomo])
DIFFER, STARTS = nc.Change("!="), nc.Change("<")


def relaxed_optimum(adapter, xs, costs, more):
    paid = (
        cost * row[value]
        for row, prices in zip(xs, costs, strict=True)
        for value, cost in prices.items()
    )
    adapter.model.setOptionValue("solve_relaxation", True)
    adapter.model.minimize(adapter.model.qsum(paid) + more)
    is_solved = adapter.model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return adapter.model.getObjectiveValue() if is_solved else None


def priced_rows(rng, adapter, values):
    """The rows, what is passed for them, their domains and their costs."""
    positions = rng.randint(2, 12)
    if len(values) == 2 and rng.random() < 0.5:
        bits = [adapter.literal() for _ in range(positions)]
        rows = [dict(zip(values, [1 - bit, bit], strict=True)) for bit in bits]
        given = bits if values == [0, 1] else rows
    else:
        domains = [harness.some(rng, values, 0.85) for _ in range(positions)]
        given = rows = [{value: adapter.literal() for value in domain} for domain in domains]
    costs = [{value: rng.randint(-9, 9) for value in row} for row in rows]
    return rows, given, list(map(list, rows)), costs


def values_and_history(rng):
    values = list(range(rng.choice([2, 2, 3, 4, 8])))
    return values, tuple(rng.choices(values, k=rng.choice([0, 1, 4])))


@pytest.mark.parametrize("make", [harness.change, harness.change_idle, harness.changeover])
def test_the_relaxation_of_a_count_has_the_true_optimum(make):
    for seed in range(60):
        rng, adapter = random.Random(seed), Highs()
        values, history = values_and_history(rng)
        rule, price = make(rng, values).rule, rng.choice([-7, -2, 3, 8])
        rows, given, domains, costs = priced_rows(rng, adapter, values)
        count = adapter.changes(given, rule, history)
        best = nc.Problem(domains, rule, history=history).best(costs, change_cost=price)
        assert relaxed_optimum(adapter, rows, costs, price * count) == pytest.approx(best.cost), (
            seed
        )


def separate_runs(rng, values):
    shortest = {value: rng.randint(1, 4) for value in harness.some(rng, values, 0.8)}
    bounds = {v: (k, rng.choice([None, k, k + 2])) for v, k in shortest.items()}
    return nc.Stretch(bounds, open_ends=rng.random() < 0.5)


@pytest.mark.parametrize("make", [separate_runs, lambda *given: harness.stretch(*given).rule])
def test_the_relaxation_of_a_stretch_has_the_true_optimum(make):
    for seed in range(150):
        rng, adapter = random.Random(seed), Highs()
        values, history = values_and_history(rng)
        rows, given, domains, costs = priced_rows(rng, adapter, values)
        adapter.require(given, rule := make(rng, values), history)
        try:
            problem = nc.Problem(domains, DIFFER, subject_to=rule, history=history)
            best = pytest.approx(problem.best(costs).cost)
        except nc.Infeasible:
            best = None
        assert relaxed_optimum(adapter, rows, costs, 0) == best, seed


def test_switches_take_a_variable_for_each_value_and_not_for_each_pair():
    adapter = Highs()
    rows = [[adapter.literal() for _ in range(30)] for _ in range(10)]
    adapter.changes(rows, nc.Change("!=", idle={0}))
    assert adapter.model.getNumCol() < 3.2 * 30 * 10


@every_tool
def test_calls_on_the_same_binaries_share_their_starts(make):
    adapter, runs = make(), nc.Stretch({1: (2, 3), 0: (2, None)})
    xs = [adapter.literal() for _ in range(6)]
    adapter.require(xs, nc.Limit(STARTS, at_most=2), [0, 0])
    adapter.require(xs, runs, [0, 0])
    counts = [adapter.changes(xs, rule, [0]) for rule in (STARTS, nc.Change(">"), DIFFER)]
    allowed = [(0, 0, *each) for each in itertools.product([0, 1], repeat=6)]
    expected = [
        (each[2:], *(nc.Change(ctr).count(each) for ctr in ("<", ">", "!=")))
        for each in filter(runs.holds, allowed)
    ]
    assert solutions(adapter, xs, *counts) == expected
    if make is Highs:
        assert adapter.model.getNumCol() == 6 + 5 + 3


def test_starts_that_were_taken_out_of_the_model_are_not_shared():
    adapter = Highs()
    for length in 3, 5:
        adapter.model.clearModel()
        xs = [adapter.literal() for _ in range(length)]
        adapter.model.maximize(count := adapter.changes(xs, DIFFER))
        assert adapter.model.val(count) == pytest.approx(length - 1)
    adapter = Pyomo()
    xs = [adapter.literal() for _ in range(2)]
    adapter.require(xs, nc.Limit(DIFFER, at_most=0))
    adapter.model.del_component("nchange_0")
    gc.collect()
    assert [count for _, count in solutions(adapter, xs, adapter.changes(xs, DIFFER))] == [
        0,
        1,
        1,
        0,
    ]


@pytest.mark.parametrize("width", [100, 10**6, 10**9])
@pytest.mark.parametrize("sign", [1, -1])
def test_no_tolerance_hides_a_step_of_one_between_wide_integers(width, sign):
    adapter = Highs()
    xs = [adapter.wide(0, width) for _ in range(5)]
    for (a, b), step in zip(itertools.pairwise(xs), [1, 0, -1, 0], strict=True):
        adapter.add(b - a == step)
    adapter.model.minimize(sign * (count := adapter.changes(xs, DIFFER)))
    assert adapter.model.val(count) == pytest.approx(2)


@every_tool
def test_an_idle_slot_written_as_one_minus_the_products(make):
    adapter, rule = make(), nc.Changeover({("a", "b"): 2, ("b", "a"): 7}, idle={"-"})
    made = [(adapter.literal(), adapter.literal()) for _ in range(2)]
    count = adapter.changes([{"a": a, "b": b, "-": 1 - a - b} for a, b in made], rule, "b")
    label = {(0, 0): "-", (1, 0): "a", (0, 1): "b"}
    found = {"".join(map(label.get, plan)): each for plan, each in solutions(adapter, made, count)}
    assert found == {a + b: rule.count("b" + a + b) for a in "ab-" for b in "ab-"}


@every_tool
def test_variables_that_a_rule_cannot_read(make):
    adapter = make()
    unbounded = adapter.variable(0, highspy.kHighsInf if make is Highs else None)
    for term, message in [
        (adapter.variable(0, 1, is_integer=False), "is continuous.* declare it binary or integer"),
        (unbounded, "is unbounded: give it a lower and an upper bound"),
        (adapter.variable(0, 10**12), "too large: give .* bounds within"),
        (0.5 * adapter.literal(), "must be whole, and 0.5 is not"),
        (adapter.literal() <= 1, "a constraint is no value|is not one variable"),
    ]:
        for item in term, [term, adapter.literal()]:
            with pytest.raises(nc.InputError, match=f"xs, position 1: .*({message})"):
                adapter.changes([0, item], DIFFER)
    with pytest.raises(nc.InputError, match="the model must be"):
        make.module.changes(object(), [1], DIFFER)


@pytest.mark.parametrize("make", [Highs, Pyomo])
def test_a_variable_of_another_model(make):
    other = make()
    with pytest.raises(nc.InputError, match="position 0: the variable belongs to another model"):
        make().changes([other.literal()], DIFFER)


def test_a_refused_call_leaves_the_model_as_it_was():
    adapter = Highs()
    xs = [[adapter.literal(), adapter.literal()], adapter.wide(0, 5), 2.5]
    with pytest.raises(nc.InputError):
        highs.changes(adapter.model, xs, DIFFER)
    assert (adapter.model.getNumCol(), adapter.model.getNumRow()) == (3, 0)


QUIET = """
import sys, highspy
from nchange import Change, Limit
from nchange.solvers import highs
model = highspy.Highs()
highs.changes(model, [0, 1], Change("!="))
model.silent(); xs = model.addBinaries(4); model.silent(False)
highs.require(model, xs, Limit(Change("<"), at_most=1))
highs.signature(model, xs, Change("!="))
assert model.getOptionValue("output_flag")[1] and "numba" not in sys.modules
"""


def test_highs_prints_nothing_and_no_kernel_is_loaded():
    done = subprocess.run([sys.executable, "-c", QUIET], capture_output=True, text=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "", "")


def test_pulp_with_its_own_interface_to_a_solver():
    adapter = Pulp()
    xs = [adapter.literal() for _ in range(5)]
    adapter.model.setObjective(-adapter.changes(xs, STARTS) - adapter.changes(xs, DIFFER))
    adapter.model.solve(pulp.HiGHS(msg=False))
    assert adapter.model.objective.value() == pytest.approx(-6)


def test_pyomos_indexed_variables_blocks_and_fixed_variables():
    model = pyo.ConcreteModel()
    model.on = pyo.Var([1, 2], [10, 20, 30], domain=pyo.Binary)
    model.spare = pyo.Var([30, 10, 20], domain=pyo.Binary)
    model.on[1, 10].fix(1)

    def unit(block, number):
        pyomo.require(block, [1 - on for on in model.on[number, :]], nc.Limit(DIFFER, 2, 2))

    model.units = pyo.Block([1, 2], rule=unit)
    starts = pyomo.signature(model, model.spare, STARTS)
    model.first = pyo.Constraint(expr=starts[0] <= 1)
    assert model.on[1, 10].fixed
    model.on[1, 10].unfix()
    model.cost = pyo.Objective(expr=sum(model.on.values()) - starts[1] + model.spare[20])
    pyo.SolverFactory("appsi_highs").solve(model)
    assert [round(each.value) for each in model.on.values()] == [0, 1, 0] * 2
    assert [round(model.spare[k].value) for k in (30, 10, 20)] == [0, 1, 0]
    with pytest.raises(nc.InputError, match="on has no one order: list its members"):
        pyomo.changes(model, model.on, DIFFER)
    with pytest.raises(nc.InputError, match="must be concrete"):
        pyomo.changes(pyo.AbstractModel(), [1], DIFFER)
