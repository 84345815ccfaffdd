"""`count` beside the line of NumPy, or the Python loop, that one would write instead.

python benchmarks/counting.py    # under a minute
"""

import operator
import time

import numpy as np
import pandas as pd
from timing import heading, milliseconds, row

from nchange import Change, Smooth

ARRAY, LIST = 10_000_000, 1_000_000
RELATIONS = {"=": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
SHIFTS = np.array(["early", "late", "night", "off"], object)


def by_numpy(a, test=operator.ne):
    return np.count_nonzero(test(a[:-1], a[1:]))


def reset_by_numpy(a):
    active = a != 0
    return np.count_nonzero((a[:-1] != a[1:]) & active[:-1] & active[1:])


def loop(values):
    count, last = 0, values[0]
    for value in values:
        if value != last:
            count += 1
        last = value
    return count


def idle_loop(values, idle):
    count, last = -1, None
    for value in values:
        if value != idle and value != last:
            count += 1
            last = value
    return count


def smooth_loop(values, tolerance):
    count, last = 0, values[0]
    for value in values:
        if abs(value - last) > tolerance:
            count += 1
        last = value
    return count


def compare(name, rule, values, peer):
    """The least processor time of three, taken in turns."""
    times = {rule.count: [], peer: []}
    for _ in range(3):
        counts = set()
        for call, taken in times.items():
            start = time.process_time()
            counts.add(call(values))
            taken.append(time.process_time() - start)
        assert len(counts) == 1, (name, counts)
    ours, theirs = map(min, times.values())
    row(name, f"`{rule!r}`", milliseconds(ours), milliseconds(theirs), f"{ours / theirs:.2f}")


def arrays(rng):
    heading(f"{ARRAY:,} values", "Rule", "nchange", "NumPy", "Ratio")
    ints, ne = rng.integers(4, size=ARRAY), Change("!=")
    floats, gapped = rng.random(ARRAY), np.where(ints == 0, np.nan, ints)
    for symbol, name in RELATIONS.items():
        test = getattr(operator, name)
        compare("int64", Change(symbol), ints, lambda a, test=test: by_numpy(a, test))
    compare("int8", ne, ints.astype(np.int8), by_numpy)
    compare("bool", Change("<"), ints > 1, lambda a: by_numpy(a, operator.lt))
    compare("float64", Change("<"), floats, lambda a: by_numpy(a, operator.lt))
    compare("text", ne, np.array(list("ELN-"))[ints], by_numpy)
    compare("int64", Change("!=", idle={0}), ints, lambda a: by_numpy(a[a != 0]))
    compare("int64", Change("!=", idle={0}, on_idle="reset"), ints, reset_by_numpy)
    compare("float64, NaN", Change("!=", idle={None}), gapped, lambda a: by_numpy(a[~np.isnan(a)]))
    compare("int64", Smooth(1), ints, lambda a: np.count_nonzero(np.abs(np.diff(a)) > 1))
    for dtype in "int64", "Int64":
        compare(
            f"Series, {dtype}", ne, pd.Series(ints, dtype=dtype), lambda s: by_numpy(s.to_numpy())
        )
    compare("Series, text", ne, pd.Series(SHIFTS[ints]), lambda s: by_numpy(np.asarray(s)))
    shifts = pd.Series(pd.Categorical.from_codes(ints, SHIFTS))
    compare("Series, category", ne, shifts, lambda s: by_numpy(s.array.codes))


def lists(rng):
    heading(f"A list of {LIST:,}", "Rule", "nchange", "Python loop", "Ratio")
    ints, ne = rng.integers(4, size=LIST), Change("!=")
    runs, wide = ints[: LIST // 50].repeat(50), rng.integers(10**9, size=LIST).tolist()
    copies = SHIFTS[ints].astype(str).tolist()
    compare("small ints", ne, ints.tolist(), loop)
    compare("large ints", ne, wide, loop)
    compare("floats", ne, rng.random(LIST).tolist(), loop)
    compare("labels", ne, SHIFTS[ints].tolist(), loop)
    compare("labels in runs of 50", ne, SHIFTS[runs].tolist(), loop)
    compare("labels, each a new string", ne, copies, loop)
    for name, values in ("labels", SHIFTS[ints].tolist()), ("labels, each a new string", copies):
        compare(name, Change("!=", idle={"off"}), values, lambda v: idle_loop(v, "off"))
    compare("large ints", Smooth(10**8), wide, lambda v: smooth_loop(v, 10**8))


if __name__ == "__main__":
    arrays(np.random.default_rng(0))
    lists(np.random.default_rng(0))
