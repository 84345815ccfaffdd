"""`count_by` in every engine but Spark, whose tests are in `tests_spark`."""

import random
from collections.abc import Callable
from typing import NamedTuple

import duckdb
import frame_logs
import harness
import narwhals as nw
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from frame_logs import KINDS, counted, groups, two_groups

import nchange as nc
from nchange import Change, InputError


class Engine(NamedTuple):
    make: Callable
    rows: Callable
    has_row_order: bool = True


def pandas_rows(frame):
    assert frame.index.equals(pd.RangeIndex(len(frame)))
    return pa.Table.from_pandas(frame, preserve_index=False).to_pylist()


def in_pandas(**options):
    """With an index that repeats."""

    def make(table):
        frame = table.to_pandas(integer_object_nulls=True, **options)
        return frame.set_axis([k % 3 for k in range(len(frame))])

    return Engine(make, pandas_rows)


def as_categories(table):
    frame = table.to_pandas(integer_object_nulls=True)
    for name, column in frame.items():
        frame[name] = pd.Categorical(column, column.dropna().unique())
    return frame


def as_dictionaries(table):
    halves = [
        [c.combine_chunks().dictionary_encode() for c in half.columns]
        for half in (table[:9], table[9:])
    ]
    return pa.concat_tables(pa.table(half, table.column_names) for half in halves)


NULLABLE = {pa.int8(): pd.Int8Dtype(), pa.int64(): pd.Int64Dtype(), pa.bool_(): pd.BooleanDtype()}
NULLABLE |= {pa.string(): pd.StringDtype("python"), pa.float32(): pd.Float32Dtype()}
IN_MEMORY = {
    "pandas": in_pandas(),
    "pandas, nullable": in_pandas(types_mapper=NULLABLE.get),
    "pandas on Arrow": in_pandas(types_mapper=pd.ArrowDtype),
    "pandas, categories": Engine(as_categories, pandas_rows),
    "Polars": Engine(pl.from_arrow, pl.DataFrame.to_dicts),
    "Arrow": Engine(lambda table: table, pa.Table.to_pylist),
    "Arrow, dictionaries": Engine(as_dictionaries, pa.Table.to_pylist),
}
LAZY = {
    "Polars, lazy": Engine(lambda t: pl.from_arrow(t).lazy(), lambda f: f.collect().to_dicts()),
    "DuckDB": Engine(
        duckdb.from_arrow,
        lambda r: [dict(zip(r.columns, row, strict=True)) for row in r.fetchall()],
        False,
    ),
}


def each(engines):
    return pytest.mark.parametrize("engine", engines.values(), ids=engines)


SEEDS = 6
pytestmark = pytest.mark.filterwarnings("error")


@each(IN_MEMORY | LAZY)
@pytest.mark.parametrize("kind", KINDS)
def test_change(engine, kind):
    for seed in range(SEEDS):
        frame_logs.check_change(engine, kind, seed)


@each(IN_MEMORY | LAZY)
@pytest.mark.parametrize("kind", ["int8", "int64", "float", "bool"])
def test_smooth_and_variation(engine, kind):
    for seed in range(SEEDS // 3):
        frame_logs.check_steps(engine, kind, seed)


@pytest.mark.parametrize("make", harness.ALL_COUNTING)
def test_every_rule_in_memory(make):
    for name in "pandas", "Polars", "Arrow":
        rng, engine = random.Random(name), IN_MEMORY[name]
        counting, table = make(rng, 3), frame_logs.random_log(rng, "int8", gaps=False, rows=12)
        by, order_by = frame_logs.random_columns(rng, engine)
        values = [rng.choices(counting.values, k=counting.components or 1) for _ in range(12)]
        table = table.set_column(
            4, "value", [values if counting.components else [v for (v,) in values]]
        )
        sequences = groups(table, by, order_by, list(getattr(counting.rule, "_idle", ())))
        expected = {key: counting.count((), values) for key, values in sequences.items()}
        if None in expected.values():
            with pytest.raises(InputError, match="the group "):
                counted(engine, counting.rule, table, by, order_by)
        else:
            assert counted(engine, counting.rule, table, by, order_by) == expected


@each(IN_MEMORY)
def test_what_count_refuses_is_refused_in_memory(engine):
    for rule, values in frame_logs.REFUSED:
        with pytest.raises(InputError, match=r"row 3: |the group 'b': "):
            counted(engine, rule, two_groups(values), ["site"], ["hour"])


@each(LAZY)
def test_what_count_refuses_is_null_in_a_lazy_frame(engine):
    frame_logs.check_a_refused_group_is_null(engine)


@each(IN_MEMORY | LAZY)
def test_no_rows(engine):
    for rule in (
        Change("!=", idle={1}),
        nc.Variation(),
        *[nc.Total({1: 1})] * (engine not in LAZY.values()),
    ):
        assert counted(engine, rule, two_groups([1, 2, 3, 4])[:0], ["site"], ["hour"]) == {}


@each(IN_MEMORY | {"Polars, lazy": LAZY["Polars, lazy"]})
def test_a_step_does_not_wrap_round(engine):
    table = two_groups([-(2**63), 2**63 - 1, 2**63 - 1, 2**63 - 2])
    assert counted(engine, nc.Smooth(1), table, ["site"], []) == {("a",): 1, ("b",): 0}


def test_ordered_categories_as_values_and_as_the_order():
    levels, labels = ["low", "mid", "high", "-"], ["high", "-", "low", "mid"]
    ordered = pd.DataFrame({"site": "a", "value": pd.Categorical(labels, levels, ordered=True)})
    enum = pl.DataFrame({"site": ["a"] * 4, "value": pl.Series(labels, dtype=pl.Enum(levels))})
    frames = {"pandas": ordered, "Arrow": pa.table(ordered), "Polars": enum}
    frames |= {"Polars, lazy": enum.lazy(), "DuckDB": duckdb.from_df(ordered)}
    for name, frame in frames.items():
        rules = [(Change("<", idle={"-", "no such label"}), 2), (Change("<"), 3)]
        for rule, count in rules + [(nc.IncreasingNValue(), 4)] * (name in IN_MEMORY):
            for order_by in "value", "site":
                result = rule.count_by(frame, "value", by="site", order_by=order_by)
                assert (IN_MEMORY | LAZY)[name].rows(result) == [{"site": "a", "nchange": count}]


def test_objects_of_several_types():
    frame = pd.DataFrame({0: [1] * 203, 1: ["-"] * 200 + [1, 2, 10]})
    for rule in Change("<", idle={"-"}, on_idle="reset"), Change("!=", idle={1}):
        assert rule.count_by(frame, 1, by=0).to_numpy().tolist() == [[1, 2]]


def test_a_lazy_frame_is_not_read_and_one_in_memory_is_not_changed():
    def fail(batch):
        raise AssertionError

    frame = pl.from_arrow(two_groups([1, 2, 3, 4]))
    Change("<", idle={1}).count_by(frame.lazy().map_batches(fail), "value", by="site")
    never = duckdb.sql("select 1 as site, error('read')::int as value")
    Change("<", idle={1}).count_by(never, "value", by="site", order_by="site")
    given = frame.to_pandas()[::-1]
    result = Change("<").count_by(nw.from_native(given), "value", by="site", order_by="hour")
    assert result.rows() == [("a", 1), ("b", 1)] and given.equals(frame.to_pandas()[::-1])


@pytest.mark.parametrize(
    ("rule", "options", "message"),
    [
        (Change("!="), {"frame": {"value": [1]}}, "takes a frame of .*, not a dict"),
        (Change("!="), {"column": "state"}, "column: the frame has no column 'state'; it has"),
        (Change("!="), {"column": ["value"]}, "a column's name, not a list"),
        (Change("!="), {"by": ["site", "x"]}, "by: the frame has no column 'x'"),
        (Change("!="), {"by": []}, "by names no column"),
        (Change("!="), {"by": "nchange"}, "its own column 'nchange'"),
        (Change("!="), {"order_by": {"site", "value"}}, "a set has no order"),
        (Change("!="), {"order_by": None}, "have no order: give order_by"),
        (Change(min), {}, "Collect the frame first"),
        (nc.Smooth(1), {}, "takes whole numbers"),
        (nc.Variation(), {"column": "site"}, "takes numbers"),
    ],
)
def test_bad_arguments(rule, options, message):
    frame = duckdb.sql("select 'a' as site, 1 as nchange, 0.5::double as value")
    with pytest.raises(InputError, match=message):
        rule.count_by(
            **{"frame": frame, "column": "value", "by": "site", "order_by": "site"} | options
        )
