"""A model stays right as its user goes on: fixing, deleting, copying, storing and rebuilding."""

import copy
import os
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
from milp_adapters import Highs, Pulp
from solver_adapters import solutions

import nchange as nc
from nchange.solvers import pyomo

DIFFER = nc.Change("!=")
NO_CHANGE, ONE_CHANGE = nc.Limit(DIFFER, at_most=0), nc.Limit(DIFFER, at_most=1)
pytestmark = pytest.mark.filterwarnings("ignore:.*PuLP 4:DeprecationWarning")


def pickled(model):
    return pickle.loads(pickle.dumps(model))


def zigzag(model=None):
    """With k changes, 0, 1, 0, 1 is matched in 2, 3, 3 and 4 places."""
    model = pyo.ConcreteModel() if model is None else model
    model.on = pyo.Var(range(4), domain=pyo.Binary)
    model.matched = pyo.Objective(
        rule=lambda m: 2 - m.on[0] + m.on[1] - m.on[2] + m.on[3], sense=pyo.maximize
    )
    return model


def best(model):
    pyo.SolverFactory("appsi_highs").solve(model)
    return round(pyo.value(model.matched))


def with_first(model, first):
    """The pump keeps the first position's value, and each hour that it is on scores 1."""
    model.on = pyo.Var(range(2), domain=pyo.Binary)
    pyomo.require(model, [first, *model.on.values()], NO_CHANGE)
    model.matched = pyo.Objective(expr=sum(model.on.values()))
    return model


def test_pyomo_follows_a_mutable_param():
    for first, scores in (
        (lambda p: p, [0, 2]),
        (lambda p: 1 - p, [2, 0]),
        (lambda p: [1 - p, p], [0, 2]),
    ):
        model = pyo.ConcreteModel()
        model.was_on = pyo.Param(initialize=0, mutable=True, within=pyo.Binary)
        with_first(model, first(model.was_on))
        for value, score in enumerate(scores):
            model.was_on = value
            assert best(model) == score


def test_pyomo_follows_a_named_expression_and_a_binary_with_mutable_bounds():
    model = pyo.ConcreteModel()
    model.most = pyo.Param(initialize=0, mutable=True)
    model.x = pyo.Var(domain=pyo.Binary, bounds=(model.most, model.most))
    model.first = pyo.Expression(expr=model.x)
    assert best(with_first(model, model.first)) == 0
    model.most = 1
    assert best(model) == 2
    model.first.set_value(1 - model.x)
    assert best(model) == 0


def test_a_param_that_is_not_mutable_may_stand_in_the_history():
    model = zigzag()
    model.was_on = pyo.Param(initialize=0)
    pyomo.require(model, model.on, NO_CHANGE, history=[model.was_on])
    assert best(model) == 2 and model.on[0].value == 0


def test_a_named_expression_for_an_idle_slot():
    model = zigzag()
    model.idle = pyo.Expression(expr=1 - model.on[1] - model.on[3])
    pyomo.require(model, [{"a": model.on[1], "b": model.on[3], "-": model.idle}], NO_CHANGE)
    assert best(model) == 3


def test_what_pyomo_could_not_follow_is_refused():
    model = zigzag()
    model.p = pyo.Param(initialize=1, mutable=True)
    model.bit = pyo.Param(initialize=1, mutable=True, within=pyo.Binary)
    model.tap = pyo.Var(domain=pyo.Integers, bounds=(0, model.p))
    model.constant = pyo.Expression(expr=1)
    for item, message in [
        (model.p, "p is a mutable Param, .* within=Binary"),
        (model.on[0] + model.p, "p is a mutable Param"),
        (model.bit * model.on[0], "not linear in its variables, mutable Params"),
        (model.tap, "tap has a mutable Param in its bounds"),
        (model.constant, "constant holds no variable"),
    ]:
        with pytest.raises(nc.InputError, match=f"position 0: .*{message}"):
            pyomo.require(model, [item, model.on[1]], NO_CHANGE)
    with pytest.raises(nc.InputError, match=r"the history, position 0: .* parameters"):
        pyomo.require(model, model.on, NO_CHANGE, history=[model.bit])


@pytest.mark.parametrize("copied", [pickled, copy.deepcopy, lambda model: model.clone()])
def test_a_copy_of_a_pyomo_model_is_a_model_of_its_own(copied):
    model = pyo.ConcreteModel()
    model.on = pyo.Var(range(4), domain=pyo.Binary)
    model.matched = pyo.Objective(expr=pyomo.changes(model, model.on, DIFFER), sense=pyo.maximize)
    other = copied(model)
    pyomo.require(other, other.on, ONE_CHANGE)
    assert (best(model), best(other)) == (3, 1)
    assert b"nchange.solvers" not in pickle.dumps(model)


@pytest.mark.parametrize(
    "remove", [lambda m: m.del_component(m.nchange_0), lambda m: m.nchange_0.deactivate()]
)
def test_a_pyomo_rule_can_be_taken_out_by_itself(remove):
    model = zigzag()
    pyomo.require(model, model.on, NO_CHANGE)
    pyomo.require(model, model.on, ONE_CHANGE)
    assert best(model) == 2
    remove(model)
    assert best(model) == 3
    pyomo.require(model, model.on, NO_CHANGE)
    assert best(model) == 2
    assert list(model.component_map(pyo.Block))[-2:] == ["nchange_1", "nchange_2"]


@pytest.mark.parametrize("kind", [pyo.BuildAction, pyo.Block])
def test_a_rule_in_an_abstract_model(kind):
    model = zigzag(pyo.AbstractModel())
    with pytest.raises(nc.InputError, match=r"must be concrete.* BuildAction"):
        pyomo.require(model, model.on, ONE_CHANGE)
    model.calm = kind(rule=lambda block: pyomo.require(block, block.model().on, ONE_CHANGE))
    assert [best(model.create_instance()) for _ in range(2)] == [3, 3]


def pulp_zigzag(name="on{}"):
    model = pulp.LpProblem(sense=pulp.LpMaximize)
    new = getattr(model, "add_variable", pulp.LpVariable)
    on = [new(name.format(k), 0, 1, "Integer") for k in range(4)]
    model += 2 - on[0] + on[1] - on[2] + on[3]
    return model, on


def pulp_best(model, solver=None):
    assert model.solve(solver or pulp.HiGHS(msg=False)) == pulp.LpStatusOptimal
    return round(model.objective.value())


def test_pulp_variables_that_share_a_name_stay_apart():
    model, on = pulp_zigzag("on")
    model.setObjective(1 * Pulp.module.changes(model, on[:3], DIFFER))
    assert pulp_best(model) == 2


def test_a_pulp_rules_constraints_can_be_deleted():
    (model, on), cbc = pulp_zigzag(), pulp.PULP_CBC_CMD(msg=False)
    Pulp.module.require(model, on, NO_CHANGE)
    Pulp.module.changes(model, on, DIFFER)
    first = list(model.constraints)
    Pulp.module.require(model, on, ONE_CHANGE)
    assert pulp_best(model, cbc) == 2
    for names, score in (first, 3), (model.constraints, 4):
        for name in list(names):
            del model.constraints[name]
        assert pulp_best(model, cbc) == score
    Pulp.module.require(model, on[::2] + on[1::2], nc.Limit(DIFFER, at_least=2))
    Pulp.module.require(model, on, ONE_CHANGE)
    assert pulp_best(model, cbc) == 2


@pytest.mark.parametrize("copied", [pickled, copy.deepcopy, pulp.LpProblem.copy])
def test_a_copy_of_a_pulp_model_is_a_model_of_its_own(copied):
    model, on = pulp_zigzag()
    Pulp.module.require(model, on, ONE_CHANGE)
    other = copied(model)
    Pulp.module.require(other, [other.variablesDict()[each.name] for each in on], NO_CHANGE)
    assert len(other.variablesDict()) == len(other.variables())
    assert b"nchange.solvers" not in pickle.dumps(model)
    assert (pulp_best(model), pulp_best(other)) == (3, 2)


def test_variables_that_are_fixed_by_their_bounds_and_freed_again():
    adapter = Pulp()
    x = adapter.integer([0, 3, 5])
    x.setInitialValue(3)
    x.fixValue()
    count = adapter.changes([3, x], DIFFER)
    x.unfixValue()
    assert solutions(adapter, [x], count) == [((0,), 1), ((3,), 0), ((5,), 1)]
    adapter = Highs()
    adapter.model.changeColBounds((x := adapter.literal()).index, 1, 1)
    assert solutions(adapter, [x], adapter.changes([1, x], DIFFER)) == [((0,), 1), ((1,), 0)]


def test_a_highs_rules_rows_and_columns_can_be_deleted():
    adapter = Highs()
    model, xs = adapter.model, [adapter.literal() for _ in range(3)]
    adapter.require(xs, NO_CHANGE)
    model.deleteRows(rows := model.getNumRow(), np.arange(rows, dtype=np.int32))
    model.deleteCols(2, np.array([3, 4], np.int32))
    for _ in range(2):
        adapter.variable(0, 0, is_integer=False)
    assert adapter.optimum(adapter.changes(xs, DIFFER), -1) == 2


WRITES = """
import sys
import nchange as nc
from milp_adapters import Highs, Pulp, Pyomo
from solver_adapters import CpSat

for make in Highs, Pulp, Pyomo, CpSat:
    adapter = make()
    rows = [{label: adapter.literal() for label in "ELN-"} for _ in range(4)]
    for _ in range(2):
        adapter.signature(rows, nc.Change("!="))
    adapter.signature(rows, nc.Changeover({("E", "L"): 2, ("N", "E"): 5}, idle={"-", "x"}), "LN")
    adapter.changes(rows, nc.Total({"E": 8, "L": 8, "N": 10}))
    adapter.signature(rows, nc.ChangePartition([{"E", "L"}, {"N", "-"}]))
    adapter.require(rows, nc.Limit(nc.Change("!=", idle={"-", "N"}), at_most=2))
    adapter.require(rows, nc.Stretch({frozenset("EL"): (2, 3), "N": (2, 2)}))
    adapter.require(rows, nc.Forbid({("L", "E"), ("N", "E"), ("N", "L")}))
    adapter.require(rows, nc.Pattern({"EL", "LN", "N-", "-E"}))
    path = f"{sys.argv[1]}/{make.__name__}"
    if make is CpSat:
        adapter.model.export_to_file(f"{path}.txt")
    else:
        (adapter.model.writeModel if make is Highs else adapter.write)(f"{path}.lp")
"""


def test_the_same_script_writes_the_same_files(tmp_path):
    written, paths = [], os.pathsep.join([str(Path(__file__).parents[1]), *sys.path])
    for seed in "12":
        (folder := tmp_path / seed).mkdir()
        environment = os.environ | {"PYTHONHASHSEED": seed, "PYTHONPATH": paths}
        subprocess.run([sys.executable, "-c", WRITES, folder], env=environment, check=True)
        written.append({path.name: path.read_text() for path in folder.iterdir()})
    assert len(written[0]) == 4 and written[0] == written[1]


@pytest.mark.parametrize("row_name", [None, "first"])
@pytest.mark.parametrize("column_name", [None, "on", "nchange_"])
def test_a_saved_highs_solution_loads_into_the_model_built_again(tmp_path, column_name, row_name):
    first, second = Highs(), Highs()
    for adapter in second, first:
        on = [adapter.model.addBinary(name=column_name and f"{column_name}{k}") for k in (3, 4, 5)]
        adapter.model.addConstr(on[0] == 1, name=row_name)
        adapter.require(on, nc.Limit(DIFFER, at_least=1))
        count = adapter.changes(on, DIFFER)
    first.model.maximize(count)
    first.model.writeSolution(path := str(tmp_path / "plan.sol"), 0)
    second.model.readSolution(path, 0)
    assert second.model.getSolution().col_value[count.index] == 2
