"""linopy as its users meet it: coordinates, histories, names, saved models and refusals."""

import pickle

import linopy
import numpy as np
import pandas as pd
import pytest
import xarray as xr
from linopy_adapter import in_highs

import nchange as nc
from nchange.solvers._backends.linopy import call
from nchange.solvers.linopy import changes, require, signature

DIFFER, STARTS = nc.Change("!="), nc.Change("<")
UNITS, HOURS = pd.Index(["coal", "gas"], name="unit"), pd.RangeIndex(4, name="hour")
UP = nc.Stretch({1: (3, None)}, open_ends=True)


def plant(**options):
    model = linopy.Model()
    return model, model.add_variables(coords=[UNITS, HOURS], name="on", binary=True, **options)


def optimum(model, objective, sense="min"):
    model.add_objective(1 * objective, overwrite=True, sense=sense)
    _, condition = model.solve("highs", io_api="direct", output_flag=False)
    return model.objective.value if condition == "optimal" else None


def names(model):
    return [*model.variables], [*model.constraints]


def test_a_history_that_a_solver_gave_is_rounded_and_found_by_label():
    model, on = plant()
    history = xr.DataArray([[1e-9, 0], [0, 0.9999999999999]], [UNITS[::-1], HOURS[:2]])
    require(model, on, UP, dim="hour", history=history)
    require(model, on.sel(unit="coal"), UP, history=history)
    optimum(model, on.sum())
    assert on.solution.to_numpy().tolist() == [[1, 1, 0, 0], [0, 0, 0, 0]]


def test_noise_in_a_history_of_levels_is_no_move():
    model = linopy.Model()
    output = model.add_variables(0, 10, [UNITS, HOURS])
    history = pd.Series([10.00001, 5.5], UNITS)
    require(model, output, nc.Limit(DIFFER, at_most=0), dim="hour", history=history)
    assert optimum(model, output.sum(), "max") == pytest.approx(62)


@pytest.mark.parametrize(
    ("rule", "history"),
    [
        (nc.Stretch({1: (1, 2)}), [1, 1, 1]),
        (nc.Stretch({1: (6, None)}), [1]),
        (nc.Limit(STARTS, at_least=10**400), []),
        (nc.Limit(nc.Smooth(1), at_least=1), []),
    ],
)
def test_a_rule_that_cannot_hold_leaves_no_solution(rule, history):
    model, on = plant()
    require(model, on, rule, dim="hour", history=history)
    assert optimum(model, on.sum()) is None


def test_the_common_rules_never_take_the_general_path(monkeypatch):
    monkeypatch.delattr(call, "tiled")
    model, on = plant()
    output = model.add_variables(0, 10**6, [UNITS, HOURS])
    for xs, rule in [(on, UP), (1 - on, nc.Among({1}, 1, 2)), (output, nc.Limit(DIFFER, 0, 1))]:
        require(model, xs, rule, dim="hour", history=[np.float64(1)])
    assert optimum(model, on.sum()) == 4


def test_one_hot_rows_with_masks_and_three_dimensions():
    model, lines = linopy.Model(), pd.Index([7, 9], name="line")
    coords = [HOURS, pd.Index([*"abc"], name="product"), UNITS, lines]
    mask = xr.DataArray(np.ones((4, 3, 2, 2), bool), coords)
    mask.loc[{"unit": "gas", "product": ["b", "c"]}] = mask.loc[{"line": 9, "hour": 0}] = False
    make = model.add_variables(coords=coords, binary=True, mask=mask)
    row = {product: make.sel(product=product) for product in "abc"}
    count = changes(model, row, DIFFER, dim="hour", history="c")
    optimum(model, count.sum(), "max")
    assert count.solution.to_pandas().to_dict() == {
        7: {"coal": 4, "gas": 1},
        9: {"coal": 3, "gas": 1},
    }


def test_a_signature_goes_into_an_objective_and_a_filled_gap_is_a_value():
    model, on = plant(mask=xr.DataArray([True, False, True, True], [HOURS]))
    stays = signature(model, on.fillna(0), nc.Change("="), dim="hour", history=[0])
    assert optimum(model, stays.sum()) == 0
    assert on.solution.sel(unit="gas", hour=[2, 3]).to_numpy().tolist() == [1, 0]


def test_a_fixed_variable_is_read_as_it_will_be_when_freed():
    model = linopy.Model()
    tap = model.add_variables(-3, 3, [HOURS], integer=True)
    tap.fix(2)
    count = changes(model, tap, nc.Variation())
    tap.unfix()
    assert optimum(model, count, "max") == 18


def build():
    model, on = plant()
    require(model, on, UP, dim="hour", history=[0])
    changes(model, on, nc.Change("!=", idle={2}), dim="hour", name="switches")
    return model


@pytest.mark.parametrize("way", ["netcdf", "pickle"])
def test_a_saved_model_has_the_same_names_and_takes_more_rules(way, tmp_path):
    if way == "netcdf":
        build().to_netcdf(tmp_path / "model.nc")
        model = linopy.read_netcdf(tmp_path / "model.nc")
    else:
        model = pickle.loads(pickle.dumps(build()))
    before = names(model)
    assert [*map(sorted, before)] == [*map(sorted, names(build()))]
    require(model, model["on"], nc.Limit(STARTS, at_most=0), dim="hour", history=[0])
    assert names(model) == (before[0], [*before[1], "nchange_1.at_most"])
    highs, columns = in_highs(model)  # linopy 0.10 may fail to store a loaded model's duals.
    highs.changeColCost(columns[model["switches"].labels.sel(unit="gas").item()], -1)
    highs.run()
    assert highs.getModelStatus().name == "kOptimal" and highs.getObjectiveValue() == 0


def test_a_rule_can_be_removed_and_the_others_stay():
    model, on = plant()
    require(model, on, UP, dim="hour", history=[0], name="up")
    model.remove_constraints(names(model)[1])
    require(model, on, nc.Limit(STARTS, at_most=1), dim="hour", history=[0])
    assert optimum(model, (on * xr.DataArray([1, -3, 1, -3], [HOURS])).sum(), "max") == 2


def test_refusals_name_the_place_and_leave_no_trace():
    model, on = plant()
    free = model.add_variables(0, xr.DataArray([5, np.inf], [UNITS]), [UNITS, HOURS])
    output = model.add_variables(0, 5, [UNITS, HOURS])
    before, twice = names(model), pd.Index(["coal", "coal"], name="unit")
    for xs, options, message in [
        (on, {"dim": "time"}, r"one of \['unit', 'hour'\], not 'time'"),
        (on, {"dim": None}, "dim must name"),
        ([0, 1], {}, "xs must be a linopy variable"),
        (on * on, {}, "not QuadraticExpression"),
        (plant()[1], {}, "another model"),
        (on.isel(hour=[]), {}, "no positions"),
        (on.where(on.labels != 6), {}, "middle of a sequence, at unit=gas, hour=2"),
        ({0: on, 1: on.isel(hour=[0, 1])}, {}, "differ in their coordinates along 'hour'"),
        (free, {"min_step": 1}, "unit=gas: xs, position 0: .* unbounded"),
        (output, {}, "unit=coal: .* pass min_step"),
        (output, {"min_step": -1}, "min_step must be a finite number above 0"),
        (on, {"history": on}, "known values"),
        (on, {"history": 0}, "the history"),
        (on, {"history": np.zeros((2, 4))}, "the history"),
        (on, {"history": pd.Series([0, 1])}, "name its axes"),
        (on, {"history": pd.Series([0], UNITS[:1])}, "nothing for unit=gas"),
        (on, {"history": pd.Series([0, 1], twice)}, "unit=coal twice"),
        (on, {"history": [0.995]}, "nearly 1"),
        (on, {"name": "on"}, "taken"),
        (on, {"encoding": "tree"}, "unknown encoding"),
    ]:
        with pytest.raises(nc.InputError, match=message):
            changes(model, xs, DIFFER, **{"dim": "hour"} | options)
    for make, rule, message in [
        (changes, UP, "require takes a side rule"),
        (require, DIFFER, "require takes a side rule"),
        (require, nc.Limit(DIFFER, at_most=1, weight=2), "no weighted rule"),
        (signature, nc.LongestChange("!="), "no signature"),
    ]:
        with pytest.raises(nc.InputError, match=message):
            make(model, on, rule, dim="hour")
    assert names(model) == before
