"""A comparison follows the order that a column gives to its categories."""

import pickle
import random

import duckdb
import harness
import narwhals as nw
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import nchange as nc
from nchange import Change, InputError, catalog

LEVELS = ["low", "mid", "high", "-"]


def arrow(values, levels=LEVELS):
    codes = pa.array([None if v is None else levels.index(v) for v in values], pa.int8())
    return pa.DictionaryArray.from_arrays(codes, levels, ordered=True)


def partial_chunks(values):
    """Each chunk lists only the labels that it uses, but for one that has no rows."""
    parts = values[:1], values[1:3], values[3:]
    chunks = [arrow(part, [v for v in LEVELS if v in part] or LEVELS) for part in parts]
    return pa.chunked_array([*chunks, arrow([])])


def enum(values):
    return pl.Series(values, dtype=pl.Enum(LEVELS))


def from_duckdb(values):
    query = f"select unnest($1::varchar[])::enum{tuple(LEVELS)} as level"
    return duckdb.execute(query, [values]).df()["level"]


COLUMNS = {
    "Enum": enum,
    "Narwhals": lambda values: nw.from_native(enum(values), series_only=True),
    "pandas": lambda values: pd.Series(pd.Categorical(values, LEVELS, ordered=True)),
    "pandas on Arrow": lambda values: pd.Series(pd.arrays.ArrowExtensionArray(arrow(values))),
    "Arrow": arrow,
    "Arrow chunks": partial_chunks,
    "DuckDB": from_duckdb,
}
each_column = pytest.mark.parametrize("contain", COLUMNS.values(), ids=COLUMNS)


def ranks(values):
    return [None if value is None else LEVELS.index(value) for value in values]


@each_column
@pytest.mark.parametrize("length", [5, 90])
def test_change_against_the_brute_force_on_ranks(contain, length):
    for seed in range(18):
        rng = random.Random(seed)
        symbol, holds = [*harness.RELATIONS.items()][seed % 6]
        idle, mode = rng.choice([[], ["-"], ["-", None]]), rng.choice(["carry", "reset"])
        past, values = (rng.choices([*LEVELS, *idle], k=k) for k in (seed % 3, length))
        count = harness.over_active_pairs(holds, set(ranks(idle)), mode)
        expected, rule = count(ranks(past), ranks(values)), Change(symbol, idle=idle, on_idle=mode)
        assert rule.count(contain(values), history=past) == expected, seed
        assert len(rule.where(contain(values), history=contain(past))) == expected, seed
        assert rule.count(values, history=contain(past)) == expected, seed


@each_column
def test_every_rule_that_compares(contain):
    values = ["low", "mid", "mid", "high"]
    rules = Change("<"), nc.CircularChange(">"), nc.LongestChange("<="), nc.IncreasingNValue()
    for rule in *rules, nc.SeqBin("<", "<="):
        expected = rule.count(ranks(values))
        assert rule.count(contain(values)) == expected and rule.holds(expected, contain(values))
    assert nc.SeqBin(lambda a, b: len(a) == len(b), "<=").count(contain(values)) == 2
    assert not nc.Limit(Change("<"), at_most=1).holds(contain(values))
    assert catalog.signature(contain(values), "<") == (1, 0, 1)
    assert catalog.GraphModel(contain(values), "<").narc == 2


@each_column
@pytest.mark.parametrize("length", [1, 40])
def test_what_is_no_category_has_no_order(contain, length):
    with pytest.raises(InputError, match=r"'top' cannot be ordered.*categories"):
        Change("<").count(contain(["low", "high"] * length), history=["top"])
    with pytest.raises(InputError, match=r"cannot be ordered|missing"):
        Change("<").count(contain(["low", None] * length))


def test_categories_with_no_order_are_compared_as_they_are():
    values = ["low", "mid", "high"] * 30
    unordered = pd.Categorical(values, LEVELS), pl.Series(values, dtype=pl.Categorical)
    for column in *unordered, pa.array(values).dictionary_encode():
        assert Change("<").count(column) == Change("<").count(values) == 59


@pytest.mark.parametrize(
    ("other", "message"), [(["mid", "low"], "both before and after"), (["low", "high"], "whether")]
)
def test_chunks_that_give_no_one_order_are_refused(other, message):
    column = pa.chunked_array([arrow(["low", "mid"], ["low", "mid"]), arrow(other, other)])
    assert Change("!=").count(column) >= 2
    with pytest.raises(InputError, match=message):
        Change("<").count(column)


def test_a_rule_that_follows_an_order_can_be_pickled():
    rule = pickle.loads(pickle.dumps(Change("<")._following([enum([])])))
    assert rule.count(["low", "mid", "high"]) == 2
