import subprocess
import sys

import pytest
from solver_adapters import ADAPTERS, Choco, CpSat, solutions

import nchange as nc
from nchange.solvers import choco, cpsat

every_solver = pytest.mark.parametrize(
    "name", ["cpsat-sum", "choco-sum", "cpmpy-ortools", "highs", "pulp", "pyomo"]
)
DIFFER = nc.Change("!=")


@every_solver
@pytest.mark.parametrize(
    ("xs", "rule", "history", "message"),
    [
        ([], DIFFER, (), "xs has no positions"),
        (3, DIFFER, (), "xs must be a collection"),
        ({0: 1}, DIFFER, (), "in order"),
        ([1, 2.5], DIFFER, (), "position 1: 2.5 is not an integer term"),
        ([1, {1, 2}], DIFFER, (), "position 1: a one-hot row is a list or a mapping"),
        ([1, []], DIFFER, (), "position 1: the one-hot row is empty"),
        ([[0, 2]], DIFFER, (), "position 0: a one-hot row holds literals, not 2"),
        ([1], "!=", (), "must be a counting rule"),
        ([1], nc.Forbid([]), (), "must be a counting rule"),
        ([1], nc.CircularChange("!="), [1], "takes no history"),
        ([1, "a"], nc.Change("<"), (), "cannot be ordered"),
        ([1, 4], nc.CyclicChange(4, "!="), (), "outside the cycle"),
        ([(1, 2), (1,)], nc.ChangePair("<", "<"), (), "position 1: .* should have 2 components"),
    ],
)
def test_bad_arguments(name, xs, rule, history, message):
    with pytest.raises(nc.InputError, match=message):
        ADAPTERS[name]().changes(xs, rule, history)


@every_solver
def test_a_counting_rule_is_not_a_side_rule(name):
    with pytest.raises(nc.InputError, match="takes a side rule"):
        ADAPTERS[name]().require([1], DIFFER)


@every_solver
@pytest.mark.parametrize(
    "rule", [nc.Limit(DIFFER, 0, 1, weight=0), nc.Stretch({1: (2, 3)}, weight=5)]
)
def test_a_weighted_rule_points_to_signature(name, rule):
    with pytest.raises(nc.InputError, match=r"no weighted rule.* signature gives"):
        ADAPTERS[name]().require([1], rule)


@every_solver
def test_a_longest_run_has_no_signature(name):
    with pytest.raises(nc.InputError, match="LongestChange has no signature"):
        ADAPTERS[name]().signature([1], nc.LongestChange("!="))


@every_solver
@pytest.mark.parametrize(
    "history",
    [lambda x: [0, x], lambda x: x, lambda x: [x + 1], lambda x: [{0: x}], lambda x: [(0, x)]],
)
def test_a_variable_in_the_history(name, history):
    adapter = ADAPTERS[name]()
    xs, past = [adapter.literal()], history(adapter.literal())
    for call, rule in [
        (adapter.changes, DIFFER),
        (adapter.signature, DIFFER),
        (adapter.require, nc.Limit(DIFFER, at_most=0)),
        (adapter.require, nc.Stretch({1: (2, 3)})),
    ]:
        with pytest.raises(nc.InputError, match=r"the history.* known values.* front of xs"):
            call(xs, rule, past)


@every_solver
def test_a_solvers_floats_serve_as_a_history(name):
    adapter = ADAPTERS[name]()
    xs = [adapter.literal()]
    count = adapter.changes(xs, nc.Change("<"), [-0.0])
    assert solutions(adapter, xs, count) == [((0,), 0), ((1,), 1)]


@every_solver
def test_a_history_of_ordered_categories_gives_the_order(name):
    pandas = pytest.importorskip("pandas")
    adapter, levels = ADAPTERS[name](), ["low", "mid", "high"]
    history = pandas.Series(pandas.Categorical(["low", "mid"], levels, ordered=True))
    xs = [{level: adapter.literal() for level in levels}]
    adapter.require(xs, nc.Limit(nc.Change(">"), at_most=0, window=2), history)
    count = adapter.changes(xs, nc.Change("<"), history)
    assert solutions(adapter, xs, count) == [(("high",), 1), (("mid",), 0)]
    with pytest.raises(nc.InputError, match=r"write \['mid'\] for one label"):
        adapter.changes(xs, DIFFER, "mid")


@every_solver
def test_a_predicate_is_refused_on_a_wide_domain_without_being_asked(name):
    adapter, rule = ADAPTERS[name](), nc.Change(lambda a, b: pytest.fail("asked"))
    with pytest.raises(nc.InputError, match=r"position 1: a predicate .* at most 4,096"):
        adapter.changes([0, adapter.wide(0, 10**9)], rule)
    with pytest.raises(nc.InputError, match=r"position 0: Regular's step .* at most 4,096"):
        adapter.changes([adapter.wide(0, 10**9)], nc.Regular(0, lambda *_: pytest.fail("asked")))


@pytest.mark.parametrize(
    ("encoding", "values", "unit"),
    [
        ("sum", 2_000, "pairs"),
        ("sum", 200, "clauses"),
        ("flow", 200, "edges"),
        ("automaton", 9, "edges"),
    ],
)
def test_an_encoding_that_would_be_huge_is_refused(encoding, values, unit):
    adapter = CpSat(encoding)
    xs = [adapter.wide(1, values) for _ in range(300)]
    with pytest.raises(nc.InputError, match=f"too large: .* {unit}"):
        adapter.changes(xs, nc.Change(lambda a, b: a * b % 211 % 2))


@pytest.mark.parametrize("name", ["cpsat-flow", "cpsat-automaton", "choco-propagator"])
def test_an_encoding_that_lists_values_is_refused_on_a_wide_domain(name):
    adapter = ADAPTERS[name]()
    with pytest.raises(nc.InputError, match="use encoding='sum'"):
        adapter.changes([0, adapter.wide(0, 10**9)], DIFFER)


@pytest.mark.parametrize("name", ADAPTERS)
@pytest.mark.parametrize("row", [[0, 0], [1, 1]])
def test_a_row_that_is_not_one_hot_has_no_solution(name, row):
    adapter = ADAPTERS[name]()
    xs = [adapter.integer([0, 1]), row]
    assert solutions(adapter, xs[:1], adapter.changes(xs, DIFFER)) == []


@pytest.mark.parametrize(
    ("module", "make", "other"), [(cpsat, CpSat, Choco), (choco, Choco, CpSat)]
)
def test_wrong_models_variables_and_encodings(module, make, other):
    with pytest.raises(nc.InputError, match="the model must be"):
        module.changes(other().model, [1], DIFFER)
    with pytest.raises(nc.InputError, match="position 0: the variable belongs to another model"):
        make().changes([make().literal()], DIFFER)
    with pytest.raises(nc.InputError, match="not an integer term of this solver"):
        make().changes([other().literal()], DIFFER)
    with pytest.raises(nc.InputError, match="unknown encoding 'best'"):
        make("best").changes([1], DIFFER)


def test_numbers_past_chocos_range_are_refused():
    adapter = Choco()
    with pytest.raises(nc.InputError, match="32-bit"):
        adapter.changes([10**12, adapter.wide(0, 10**9), 0], nc.Change("<", idle={1}))


def run(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)


@pytest.mark.parametrize(
    ("module", "package"),
    [
        ("cpsat", "ortools"),
        ("cpmpy", "cpmpy"),
        ("choco", "pychoco"),
        ("pulp", "pulp"),
        ("pyomo", "pyomo"),
    ],
)
def test_a_missing_solver_says_what_to_install(module, package):
    said = run(
        f"import sys; sys.modules['{package}'] = None; import nchange.solvers.{module}"
    ).stderr
    assert (
        f"ModuleNotFoundError: nchange.solvers.{module} needs {package}: run `pip install" in said
    )
    assert f"[{module}]" in said


HIGHS = """
import highspy
highs = highspy.Highs(); highs.silent()
highs.maximize(highs.addVariable(0, 3))
assert highs.getObjectiveValue() == 3
"""
ORTOOLS = """
from ortools.sat.python import cp_model
model = cp_model.CpModel(); model.maximize(model.new_int_var(0, 3, ""))
assert cp_model.CpSolver().solve(model) == cp_model.OPTIMAL
"""


@pytest.mark.parametrize("program", [HIGHS + ORTOOLS, ORTOOLS + HIGHS], ids=["highs", "ortools"])
def test_highs_and_ortools_load_together_in_either_order(program):
    done = run(program)
    assert done.returncode == 0, done.stderr
