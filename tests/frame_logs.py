"""Random logs, their counts by the brute force, and the checks that every engine must pass.

An engine has `make(table)`, from an Arrow table, and `rows(frame)`, which lists a result.
"""

import datetime
import math
import random
from collections import defaultdict

import harness
import pyarrow as pa

import nchange as nc

DAY = datetime.date(2027, 3, 1)
NAN = math.nan

# An Arrow type, some of its values, and what can be missing from it.
KINDS = {
    "int8": (pa.int8(), [-128, 0, 1, 127], [None]),
    "int64": (pa.int64(), [2**55, 2**55 + 1, 2**55 + 3], [None]),
    "float": (pa.float32(), [-1.5, 0.0, 0.25, 8.0], [None, NAN]),
    "bool": (pa.bool_(), [False, True], [None]),
    "text": (pa.string(), ["", "1", "E", "é"], [None]),
    "date": (pa.date32(), [DAY, DAY + datetime.timedelta(1), DAY + datetime.timedelta(9)], [None]),
}
STRANGERS = ["-", 1, 0.1, 10**30, DAY]
"""Idle values that most columns cannot hold."""


def none(value):
    return None if value != value else value


def nulls_first(value):
    return (value is not None, value)


def random_log(rng, kind, *, gaps, rows=40):
    """Two keys, two columns of order with many ties, and the values."""
    arrow_type, pool, missing = KINDS[kind]
    return pa.table(
        {
            "site": pa.array(rng.choices(["a", "b", None], k=rows), pa.string()),
            "unit": pa.array(rng.choices([1.0, 2.0, None, NAN], k=rows), pa.float64()),
            "day": pa.array(rng.choices([1.0, 2.0, 3.0, None, NAN], k=rows), pa.float64()),
            "hour": pa.array(rng.sample(range(rows), rows), pa.int64()),
            "value": pa.array(rng.choices(pool + missing * gaps, k=rows), arrow_type),
        }
    )


def groups(table, by, order_by, idle=()):
    """Each group's values, in the documented order."""
    rows = [{name: none(cell) for name, cell in row.items()} for row in table.to_pylist()]

    def place(row):
        return (
            *(nulls_first(row[c]) for c in order_by),
            row["value"] not in idle,
            nulls_first(row["value"]),
        )

    found = defaultdict(list)
    for row in sorted(rows, key=place) if order_by else rows:
        found[tuple(row[name] for name in by)].append(row["value"])
    return found


def counted(engine, rule, table, by, order_by):
    frame = engine.make(table)
    result = rule.count_by(frame, "value", by=by, order_by=order_by or None)
    assert type(result) is type(frame)
    rows = engine.rows(result)
    assert all(list(row) == [*by, "nchange"] for row in rows)
    found = {tuple(none(row[name]) for name in by): row["nchange"] for row in rows}
    assert len(found) == len(rows)
    return found


def random_columns(rng, engine):
    orders = [["hour"], ["day"], ["day", "hour"], *[[]] * engine.has_row_order]
    return rng.choice([["site"], ["unit"], ["site", "unit"]]), rng.choice(orders)


def check_change(engine, kind, seed):
    rng = random.Random(f"{kind} {seed}")
    symbol, holds = rng.choice([*harness.RELATIONS.items(), *[("!=", harness.RELATIONS["!="])] * 2])
    idle = {
        *rng.sample(KINDS[kind][1], rng.choice([0, 1, 2])),
        *rng.choice([[], [None], STRANGERS]),
    }
    mode, gaps = rng.choice(["carry", "reset"]), None in idle or symbol in ("=", "!=")
    table, (by, order_by) = (
        random_log(rng, kind, gaps=gaps and seed % 3 > 0),
        random_columns(rng, engine),
    )
    rule, count = (
        nc.Change(symbol, idle=idle, on_idle=mode),
        harness.over_active_pairs(holds, idle, mode),
    )
    sequences = groups(table, by, order_by, idle)
    expected = {key: count((), values) for key, values in sequences.items()}
    assert expected == {key: rule.count(values) for key, values in sequences.items()}
    assert counted(engine, rule, table, by, order_by) == expected, (rule, by, order_by)


def check_steps(engine, kind, seed):
    rng = random.Random(f"{kind} {seed}")
    table, (by, order_by) = random_log(rng, kind, gaps=False), random_columns(rng, engine)
    sizes = {
        key: [abs(a - b) for a, b in harness.neighbours((), values)]
        for key, values in groups(table, by, order_by).items()
    }
    found = counted(engine, nc.Variation(), table, by, order_by)
    assert found == {key: sum(each) for key, each in sizes.items()}
    assert {type(total) for total in found.values()} == {float if kind == "float" else int}
    if kind != "float":
        tolerance = rng.choice([0, 1, 2, 254, 10**30])
        expected = {key: sum(size > tolerance for size in each) for key, each in sizes.items()}
        assert counted(engine, nc.Smooth(tolerance), table, by, order_by) == expected


REFUSED = [
    (nc.Change("<"), [1.0, 2.0, 1.0, None]),
    (nc.Change("<"), [1.0, 2.0, 1.0, NAN]),
    (nc.Smooth(0), [1, 2, 1, None]),
    (nc.Variation(), [1.0, 2.0, 1.0, math.inf]),
    (nc.Variation(), [1.0, 2.0, 1.0, NAN]),
]
"""`count` gives 1 for the first two values, and refuses the last two."""


def two_groups(values):
    return pa.table({"site": list("aabb"), "hour": range(4), "value": values})


def check_a_refused_group_is_null(engine):
    for rule, values in REFUSED:
        found = counted(engine, rule, two_groups(values), ["site"], ["hour"])
        assert found == {("a",): 1, ("b",): None}
