"""`count` and `where` on lists, arrays and columns, with gaps, and on what is no sequence."""

import datetime
import decimal
import random
import subprocess
import sys
from itertools import groupby, pairwise, product

import harness
import numpy as np
import pytest

import nchange as nc
from nchange import Change, InputError, Problem, Smooth
from nchange._rules import bulk, columns

pd, pl, pa = map(pytest.importorskip, ["pandas", "polars", "pyarrow"])
NE = Change("!=")
DAY = datetime.date(2027, 3, 1)


def masked(values):
    return np.ma.array([v or 0 for v in values], mask=[v is None for v in values])


def gapped(marker, spell=lambda value: value):
    return lambda values: [marker() if v is None else spell(v) for v in values]


def text(value):
    return f"shift {value:03}"


def same(value):
    return value


def chunked(values, encode=same):
    kind, cuts = pa.array(values).type, sorted([0, 1, 1, len(values) // 2, len(values)])
    return pa.chunked_array(encode(pa.array(values[a:b], kind)) for a, b in pairwise(cuts))


def dictionaries(values):
    return chunked(values, pa.Array.dictionary_encode)


# Each container, how it spells a whole number from 0, and whether it can hold a gap.
CONTAINERS = {
    "list": (list, same, True),
    "tuple": (tuple, same, True),
    "wide ints": (list, lambda v: 10**6 * v - 7, True),
    "huge ints": (list, lambda v: 10**30 + v, True),
    "floats": (gapped(lambda: float("nan")), lambda v: v / 2, True),
    "ints among floats": (list, lambda v: 2**60 + v if v else 0.5, True),
    "new strings": (gapped(lambda: pd.NA), text, True),
    "letters": ("".join, lambda v: chr(65 + v), False),
    "scalars": (lambda values: list(np.array(values)), same, False),
    "int16": (lambda values: np.array(values, ">i2"), same, False),
    "strided": (lambda values: np.repeat(values, 2)[::2], same, False),
    "float32": (lambda values: np.array(values, np.float32), lambda v: v / 2, True),
    "text": (np.array, text, False),
    "objects": (lambda values: np.array(values, object), text, True),
    "masked": (masked, same, True),
    "days": (lambda v: np.array(v, "M8[D]"), lambda v: DAY + datetime.timedelta(v), True),
    "Series": (lambda values: pd.Series(values, index=range(len(values), 0, -1)), same, True),
    "Series of text": (pd.Series, text, True),
    "string": (lambda values: pd.Series(values, dtype="string"), text, True),
    "Int64": (lambda values: pd.Series(values, dtype="Int64"), lambda v: 2**60 + v, True),
    "boolean": (lambda values: pd.array(values, dtype="boolean"), lambda v: v > 1, True),
    "category": (lambda values: pd.Series(values, dtype="category"), text, True),
    "shuffled": (lambda v: pd.Categorical(v, [*{x: 0 for x in v if x is not None}]), same, True),
    "Index": (pd.Index, same, True),
    "pandas on Arrow": (lambda v: pd.Series(v, dtype="int64[pyarrow]"), lambda v: 2**60 + v, True),
    "Polars": (pl.Series, lambda v: 2**60 + v, True),
    "Polars floats": (lambda v: pl.Series(v, dtype=pl.Float32), lambda v: v / 2, True),
    "Polars text": (pl.Series, text, True),
    "Polars bools": (pl.Series, lambda v: v % 2 > 0, True),
    "Polars days": (pl.Series, lambda v: DAY + datetime.timedelta(v), True),
    "Categorical": (lambda values: pl.Series(values, dtype=pl.Categorical), text, True),
    "Enum": (lambda values: pl.Series(values, dtype=pl.Enum([*map(text, range(300))])), text, True),
    "Arrow": (pa.array, same, True),
    "Arrow text": (pa.array, text, True),
    "Arrow bools": (chunked, lambda v: v % 2 > 0, True),
    "Arrow chunks": (chunked, lambda v: v / 2, True),
    "dictionaries": (dictionaries, text, True),
}


@pytest.fixture(autouse=True)
def small_blocks(monkeypatch):
    monkeypatch.setattr(columns, "BLOCK_BYTES", 256)
    monkeypatch.setattr(bulk, "SHORTEST", 2)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("kind", CONTAINERS)
def test_every_container_against_the_brute_force(kind, monkeypatch):
    contain, spell, holds_gaps = CONTAINERS[kind]
    quick = 0
    for seed in range(40):
        rng = random.Random(seed)
        monkeypatch.setattr(columns, "BLOCK_BYTES", rng.choice([16, 256, 2**20]))
        size, (symbol, holds) = rng.choice([2, 4, 300]), rng.choice([*harness.RELATIONS.items()])
        idle = {spell(v) for v in rng.sample(range(size), rng.choice([0, 1, size // 2]))}
        pool = [*range(size), *[None] * (size // 2 * (holds_gaps and rng.random() < 0.5))]
        drawn = [v for v in rng.choices(pool, k=60) for _ in range(rng.choice([1, 1, 5]))]
        values = [None if v is None else spell(v) for v in drawn]
        idle |= {None} & {*values}
        mode = rng.choice(["carry", "reset"])
        rule, given = Change(symbol, idle=idle, on_idle=mode), contain(values)
        expected = harness.over_active_pairs(holds, idle, mode)((), values)
        assert rule.count(given) == len(rule.where(given)) == expected, seed
        assert type(rule.count(given)) is int and rule.holds(expected, given)
        quick += rule._quick_count(given) is not None
        past, rest = values[: seed % 4], values[seed % 4 :]
        amounts = harness.Counting(rule, harness.over_active_pairs(holds, idle, mode), [])
        landed = [
            k for k, amount in enumerate(amounts.amounts(past, rest[:20])[len(past) :]) if amount
        ]
        assert rule.where(contain(rest[:20]), history=iter(past)) == landed, seed
        assert rule.count(contain(rest), history=past) == expected - amounts.so_far(past), seed
    assert quick >= (5 if "days" in kind else 30)


@pytest.mark.parametrize("kind", CONTAINERS)
def test_runs(kind):
    contain, spell, _ = CONTAINERS[kind]
    for length in 1, 40:
        values = [spell(v) for v in random.Random(0).choices(range(3), k=length)]
        found = nc.runs(contain(values))
        assert [(run.value, run.length) for run in found] == [
            (value, len(list(run))) for value, run in groupby(values)
        ]
        assert [run.start for run in found] == [0, *(r.start + r.length for r in found[:-1])]
        assert not any(isinstance(run.value, np.number | np.str_ | pa.Scalar) for run in found)


def test_runs_of_nothing_and_of_gaps():
    assert nc.runs([]) == nc.runs(pl.Series([])) == []
    assert nc.runs(iter([None, None, 1])) == [(None, 0, 2), nc.Run(1, 2, 1)]
    with pytest.raises(InputError, match=r"position 1: NaN"):
        nc.runs(np.array([1, np.nan]))


@pytest.mark.parametrize("contain", [pl.Series, pa.array, chunked, dictionaries])
@pytest.mark.parametrize("spell", [same, text, float, bool])
def test_a_null_is_none(contain, spell):
    values = [v if v is None else spell(v) for v in random.Random(0).choices([0, 1, None], k=60)]
    for symbol in "=", "!=":
        assert Change(symbol)._quick_where(contain(values)) == Change(symbol).where(iter(values))
    assert nc.runs(contain(values)) == nc.runs(values)
    for given in values, [None, None]:
        with pytest.raises(InputError, match="cannot be ordered"):
            Change("<").count(contain([*given, spell(1)])[: len(given)])


@pytest.mark.parametrize("contain", [pl.Series, chunked])
def test_a_nan_is_no_null(contain):
    for values in [1.0, np.nan, 2.0, 2.0], [1.0, np.nan, None, 2.0]:
        assert Change("<", idle={None}).count(contain(values)) == 1
        with pytest.raises(InputError, match="position 1: NaN"):
            NE.count(contain(values))


@pytest.mark.parametrize("make", harness.ALL_COUNTING)
def test_a_history_with_every_rule(make):
    for seed in range(25):
        case = harness.random_case(make, seed, sides=[], most_sequences=6)
        counting, past = case.counting, case.history
        for values in product(*case.items()):
            if (expected := counting.count(past, values)) is None:
                with pytest.raises(InputError):
                    counting.rule.count(values, history=past)
                continue
            assert counting.rule.count(values, history=past) == expected
            if counting.is_sum:
                landed = np.flatnonzero(counting.amounts(past, values)[len(past) :]).tolist()
                assert counting.rule.where(values, history=past) == landed


def test_a_history_is_read_as_it_is_meant():
    assert NE.count("LLE", history="E") == NE.count(["low", "mid"], history=["high"]) == 2
    assert NE.count([1, 1], history=[0.9999999999999]) == 0
    assert NE.count([1.0, 1.0], history=[0.9999999999999]) == 1
    assert NE.count(pa.array("ab"), history=[pa.scalar("a")]) == 1
    assert Change("<", idle={0}).where([0] * 999 + [2], history=[1, 0]) == [999]
    for rule, values, past, message in [
        (NE, ["low", "mid"], "high", r"write \['high'\]"),
        (NE, [1, 2], 1, "the history must be a collection"),
        (Change("<"), [1, 2], ["a"], "cannot be ordered"),
        (Smooth(1), [1, 2], [0.5], "whole number"),
        (nc.CircularChange("!="), [1, 2], [1], "takes no history"),
        (nc.IncreasingNValue(), [1, 2], [3], "3 then 1, at positions -1 and 0"),
    ]:
        with pytest.raises(InputError, match=message):
            rule.count(values, history=past)


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i2", "i8", "u8"])
@pytest.mark.parametrize(
    "contain", [np.asarray, np.ndarray.tolist, lambda a: pa.array(a.astype(a.dtype.name))]
)
def test_steps_do_not_wrap_round(dtype, contain):
    ends = np.iinfo(dtype)
    values = random.Random(0).choices([ends.min, ends.min + 1, 0, ends.max - 1, ends.max], k=300)
    for tolerance in 0, 1, ends.max, ends.max - ends.min - 1, 10**30:
        expected = sum(abs(a - b) > tolerance for a, b in harness.neighbours((), values))
        assert Smooth(tolerance).count(contain(np.array(values, dtype))) == expected
    travelled = sum(abs(a - b) for a, b in harness.neighbours((), values))
    assert nc.Variation().count(contain(np.array(values, dtype))) == travelled


@pytest.mark.parametrize("contain", [list, iter, np.array, pd.Series, pd.Categorical, pl.Series])
def test_variation_takes_any_finite_numbers(contain):
    assert nc.Variation().count(contain([0.5, 2.0, 2.0, -1.0]), history=[0.25]) == 4.75
    assert nc.Variation().where(contain([True, False, False, True])) == [1, 3]
    for values in [1.0, np.inf], [np.inf, np.inf], [1.0, np.nan], ["a", "b"]:
        with pytest.raises(InputError, match=r"finite number|missing"):
            nc.Variation().count(contain(values))


def test_variation_in_a_problem_takes_whole_numbers_of_any_size():
    assert Problem([[10**30], [10**30 + 2, 10**30 + 5]], nc.Variation()).filter().nchange == {2, 5}
    for domain, message in ([0, 0.5], "whole number"), ([0, 10**10], "the largest step"):
        with pytest.raises(InputError, match=message):
            Problem([domain] * 2, nc.Variation())


def test_smooth_reads_categories_as_their_values_and_refuses_fractions():
    assert Smooth(1).count(pd.Series([0, 5, 5, 9], dtype="category")) == 2
    for values in [0, 1, 2.5], np.array([0, 1, 2.5]), ["a", "b"]:
        with pytest.raises(InputError, match="whole number"):
            Smooth(1).count(values)


def test_an_idle_value_is_not_rounded_to_fit_the_array():
    assert Change("!=", idle={1.5, 257, "1", (1,)}).count(np.array([0, 1, 0], np.uint8)) == 2
    assert Change("!=", idle={"ab", 1}).count(np.array(["b", "a", "1"])) == 2


MARKERS = [np.nan, np.float32("nan"), pd.NA, pd.NaT, np.datetime64("NaT"), np.ma.masked]
MARKERS += [np.timedelta64("NaT"), decimal.Decimal("NaN")]


@pytest.mark.parametrize("marker", MARKERS, ids=repr)
def test_a_missing_value_is_refused_unless_it_is_named_as_idle(marker):
    for call in NE.count, nc.Total({1: 1}).count, nc.Among({1}).holds:
        with pytest.raises(InputError, match=r"position 1: .* missing value.*idle="):
            call([1, marker, 1])
    with pytest.raises(InputError, match=r"the history, position 0: .* missing"):
        Problem([[1]], NE, history=[marker])
    with pytest.raises(InputError, match="missing"):
        Problem([["a", marker]], NE)
    with pytest.raises(InputError, match="missing"):
        NE.count([(1, marker), (1, marker)])
    rule = Change("<", idle=[marker])
    assert rule == Change("<", idle={None}) == Change("<", idle=marker)
    assert rule.where([1, *MARKERS, None, 2]) == [len(MARKERS) + 2]
    assert nc.Changeover({(1, 2): 5}, idle=[marker]).count([1, np.nan, 2]) == 5
    assert Problem([[2]], rule, history=[1, marker]).best().nchange == 1


@pytest.mark.parametrize("kind", ["floats", "masked", "days", "Series", "Int64", "category"])
def test_a_gap_in_a_container_is_refused(kind):
    contain, spell, _ = CONTAINERS[kind]
    with pytest.raises(InputError, match=r"position 70: .* missing"):
        NE.count(contain([spell(1)] * 70 + [None, spell(2)]))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (pd.DataFrame({"a": [1, 1], "b": [1, 1]}), "DataFrame is a table.*one column"),
        ({"Mon": 1, "Tue": 1}, r"by its keys; pass its \.values\(\)"),
        ({1, 2}, "no order"),
    ],
)
def test_what_is_no_sequence_is_refused(given, message):
    calls = [NE.count, NE.where, nc.ChangePair("=", "=").count, nc.Limit(NE).holds]
    for call in [*calls, nc.Forbid([]).holds, lambda h: Problem([[1]], NE, history=h)]:
        with pytest.raises(InputError, match=message):
            call(given)


VARIABLES = {
    "pulp": "import pulp; xs = pulp.LpVariable.matrix('x', range(30))",
    "pyomo": "import pyomo.environ as p; m = p.ConcreteModel(); xs = m.x = p.Var(range(30))",
    "highspy": "import highspy; xs = highspy.Highs().addBinaries(30)",
    "ortools": "from ortools.sat.python.cp_model import CpModel; m = CpModel()\n"
    "xs = [m.new_bool_var('') for _ in range(30)]",
    "cpmpy": "import cpmpy; xs = cpmpy.intvar(0, 3, shape=30)",
    "pychoco": "import pychoco; xs = pychoco.Model().intvars(30, 0, 3)",
}


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("library", VARIABLES)
def test_a_solvers_variables_are_refused(library):
    pytest.importorskip(library)
    exec(VARIABLES[library], made := {})
    xs = made["xs"]
    listed = [xs[i] for i in range(30)]
    for given in xs, listed, [0, *listed], [0.5, *listed], ["a", *listed], [(x, 0) for x in listed]:
        for call in NE.count, Smooth(1).count, lambda h: Problem([[1]], NE, history=h):
            with pytest.raises(InputError, match=r"solver's model.*nchange\.solvers"):
                call(given)
    with pytest.raises(InputError, match="solver's model"):
        Problem([listed], NE)


def test_a_variable_of_any_other_library_is_known_by_its_equality():
    class Variable:
        __hash__ = object.__hash__

        def __eq__(self, other):
            return ("==", self, other)

    with pytest.raises(InputError, match="Variable belongs to a solver"):
        NE.count([Variable() for _ in range(5)])


def test_counting_loads_neither_numba_nor_pandas():
    script = (
        "import sys, nchange; nchange.Change('<', idle={None}).count([0.5, None, 2] * 99)\n"
        "assert not {'narwhals', 'numba', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
