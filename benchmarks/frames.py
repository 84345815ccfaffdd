"""Columns beside NumPy, and `count_by` beside the window expression written by hand.

python benchmarks/frames.py columns                  # under a minute
python benchmarks/frames.py pandas polars duckdb     # a few minutes
python benchmarks/frames.py spark                    # needs Java
"""

import argparse
import os
import tempfile
import time

import duckdb
import numpy as np
import polars as pl
import pyarrow as pa
import pyarrow.parquet
from timing import heading, milliseconds, row, seconds

from nchange import Change, Smooth, Variation

STATES, MACHINES = ["off", "idle", "run", "fault"], 1_000
DIFFERENT, BUSY = Change("!="), Change("!=", idle={0})
CASES = {
    "ints": (DIFFERENT, "level"),
    "text": (DIFFERENT, "state"),
    "idle": (BUSY, "level"),
    "steps": (Variation(), "level"),
}


def columns(rows):
    heading(f"{rows:,} values", "Rule", "NumPy", "Polars", "Arrow", "Arrow, 100 chunks")
    ints = np.random.default_rng(0).integers(4, size=rows)
    text, labels = np.array(STATES)[ints], pa.array(STATES).take(ints)
    for name, rule, array, arrow in [
        ("int64", DIFFERENT, ints, None),
        ("int8", DIFFERENT, ints.astype(np.int8), None),
        ("float64", Change("<"), ints / 2, None),
        ("bool", Change("<"), ints > 1, None),
        ("datetime", Change("<"), ints.astype("M8[us]"), None),
        ("text", DIFFERENT, text, labels),
        ("categories", DIFFERENT, text, labels.dictionary_encode()),
        ("int64", BUSY, ints, None),
        ("text", Change("!=", idle={"off"}), text, labels),
        (
            "nulls",
            Change("!=", idle={None}),
            np.where(ints, ints, np.nan),
            pa.array(ints, mask=ints == 0),
        ),
        ("int64", Smooth(1), ints, None),
        ("int64", Variation(), ints, None),
    ]:
        arrow = pa.array(array) if arrow is None else arrow
        chunks = pa.chunked_array(arrow[k : k + rows // 100] for k in range(0, rows, rows // 100))
        given = array, pl.from_arrow(arrow), arrow, chunks
        assert len(set(map(rule.count, given))) == 1
        numpy, *others = (
            seconds(lambda r=rule, v=values: r.count(v), 0.1, False, time.process_time)
            for values in given
        )
        row(name, f"`{rule!r}`", milliseconds(numpy), *(f"{t / numpy:.2f}" for t in others))


def log(rows, is_shuffled):
    rng = np.random.default_rng(0)
    level, moment = (
        rng.integers(4, size=rows),
        rng.permutation(rows) if is_shuffled else np.arange(rows),
    )
    machine = rng.integers(MACHINES, size=rows)
    return pa.table(
        {"machine": machine, "time": moment, "level": level, "state": pa.array(STATES).take(level)}
    )


def in_pandas(table):
    frame = table.to_pandas()

    def by_hand(case, column):
        rows = frame[["machine", "time", column]]
        rows = (rows[rows[column] != 0] if case == "idle" else rows).sort_values("time")
        value, before = rows[column], rows.groupby("machine")[column].shift()
        amount = (value - before).abs() if case == "steps" else (value != before) & before.notna()
        return amount.groupby(rows["machine"]).sum().reset_index()

    return frame, by_hand, lambda counts: counts.to_numpy().tolist()


def in_polars(table):
    frame = pl.from_arrow(table).lazy()

    def by_hand(case, column):
        value = pl.col(column)
        before = value.shift().over("machine", order_by="time")
        rows = frame.filter(value != 0) if case == "idle" else frame
        amount = (value - before).abs() if case == "steps" else value != before
        return rows.with_columns(n=amount).group_by("machine").agg(pl.sum("n"))

    return frame, by_hand, lambda counts: counts.collect().rows()


def query(case, column):
    amount = f"abs({column} - earlier)" if case == "steps" else f"cast({column} != earlier as int)"
    return f"""
        select machine, sum({amount}) from (
            select *, lag({column}) over (partition by machine order by time) as earlier
            from log {f"where {column} != 0" * (case == "idle")}
        ) group by machine"""


def in_duckdb(table):
    (database := duckdb.connect()).from_arrow(table).create("log")
    return database.table("log"), lambda *case: database.sql(query(*case)), lambda r: r.fetchall()


def in_spark(table):
    from pyspark.sql import SparkSession

    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    settings = dict.fromkeys(["spark.driver.bindAddress", "spark.driver.host"], "127.0.0.1")
    settings |= {"spark.ui.enabled": "false", "spark.ui.showConsoleProgress": "false"}
    settings |= {"spark.driver.memory": "4g", "spark.sql.shuffle.partitions": "4"}
    session = SparkSession.builder.master("local[*]").config(map=settings).getOrCreate()
    with tempfile.TemporaryDirectory() as folder:
        pyarrow.parquet.write_table(table, f"{folder}/log.parquet")
        (frame := session.read.parquet(folder).cache()).count()
    frame.createOrReplaceTempView("log")
    session.sql(query("ints", "level")).collect()  # Warms the virtual machine.
    return frame, lambda *case: session.sql(query(*case)), lambda counts: counts.collect()


ENGINES = {"pandas": in_pandas, "polars": in_polars, "duckdb": in_duckdb, "spark": in_spark}


def grouped(engine, table, cases, repeats):
    """The least time of each, taken in turns. The answers must agree."""
    frame, by_hand, collect = ENGINES[engine](table)
    for case in cases:
        rule, column = CASES[case]
        times, answers = ([], []), []
        for turn in range(2 * repeats):
            start = time.perf_counter()
            if turn % 2:
                found = collect(by_hand(case, column))
            else:
                found = collect(rule.count_by(frame, column, by="machine", order_by="time"))
            times[turn % 2].append(time.perf_counter() - start)
            answers.append(dict(map(tuple, found)))
        assert all(answer == answers[0] for answer in answers)
        ours, theirs = map(min, times)
        row(
            engine,
            column,
            f"`{rule!r}`",
            f"{ours:.2f} s",
            f"{theirs:.2f} s",
            f"{ours / theirs:.2f}",
        )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="+", choices=["columns", *ENGINES])
    parser.add_argument("--rows", type=int, default=10_000_000)
    parser.add_argument("--cases", nargs="+", choices=CASES, default=[*CASES])
    parser.add_argument("--repeats", type=int, default=2)
    parser.add_argument("--in-order", action="store_true", help="the rows are sorted by time")
    options = parser.parse_args()
    if "columns" in options.parts:
        columns(options.rows)
    if engines := [part for part in options.parts if part in ENGINES]:
        heading("Engine", "Column", "Rule", "`count_by`", "By hand", "Ratio")
        table = log(options.rows, not options.in_order)
        for engine in engines:
            grouped(engine, table, options.cases, options.repeats)
