"""`count` and `where` on lists, arrays and pandas, with gaps, and on what is no sequence."""

import datetime
import decimal
import random
import subprocess
import sys

import harness
import numpy as np
import pytest

import nchange as nc
from nchange import Change, InputError, Problem, Smooth
from nchange._rules import bulk, columns

pd = pytest.importorskip("pandas")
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
    assert quick >= (5 if kind == "days" else 30)


@pytest.mark.parametrize("dtype", ["i1", "u1", ">i2", "i8", "u8"])
@pytest.mark.parametrize("contain", [np.asarray, np.ndarray.tolist])
def test_smooth_does_not_wrap_round(dtype, contain):
    ends = np.iinfo(dtype)
    values = random.Random(0).choices([ends.min, ends.min + 1, 0, ends.max - 1, ends.max], k=300)
    for tolerance in 0, 1, ends.max, ends.max - ends.min - 1, 10**30:
        expected = sum(abs(a - b) > tolerance for a, b in harness.neighbours((), values))
        assert Smooth(tolerance).count(contain(np.array(values, dtype))) == expected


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


def test_categories_with_an_order_of_their_own_are_not_compared_as_text():
    levels = pd.Series(pd.Categorical(["low", "high"], ["low", "high"], ordered=True))
    for rule in Change("<"), nc.IncreasingNValue():
        with pytest.raises(InputError, match=r"\.cat\.codes"):
            rule.count(levels)
    assert NE.count(levels) == Change("<").count(levels.cat.codes) == 1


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
        "assert not {'numba', 'pandas'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True)
