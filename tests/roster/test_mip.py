"""The compact MIP against exhaustive search."""

import math
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from tiny_wards import optimum, random_roster, random_ward, ward_of
from tuning import tune

from nchange.roster import Cover, FairHours, Instance, Person, Shift
from nchange.roster._compile import Terms, compile_ward
from nchange.roster._solver import prover
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.mip import bundles


def proved_alone(instance, options, seconds=20):
    """HiGHS needs a thread on which nothing else has run it."""
    incumbent = Incumbent(compile_ward(instance, Terms(**options)), time.monotonic() + seconds)
    with ThreadPoolExecutor() as pool:
        pool.submit(prover.prove, incumbent).result()
    return incumbent


def mending(instance, seed):
    start = random_roster(instance, seed)
    return {"start": start, "move_cost": seed % 4 / 2, "from_day": seed % instance.days}


@pytest.mark.parametrize(
    "growth", [0, bundles.BundleParams.growth], ids=["separate flows", "products"]
)
def test_the_mip_alone_proves_what_exhaustive_search_finds(growth, monkeypatch):
    tune(monkeypatch, bundles.BundleParams(growth=growth))
    is_feasible = Counter()
    for seed in range(75) if growth else range(75, 120):
        instance, options = random_ward(seed)
        more = mending(instance, seed) if seed % 4 == 3 else {}
        best, incumbent = optimum(instance, options, **more), proved_alone(instance, options | more)
        assert incumbent.proved, seed
        assert incumbent.objective == pytest.approx(best), seed
        assert incumbent.bound <= best + 1e-9, seed
        is_feasible[best < math.inf] += 1
    assert min(is_feasible[True], is_feasible[False]) > 5


@pytest.mark.parametrize("weight", [None, 3, 1_000_000])
@pytest.mark.parametrize("fte", [1, 1 / 3, 0.9999])
def test_shares_are_rounded_exactly(weight, fte):
    shifts = Shift("E", 457), Shift("L", 480)
    staff = Person("A", fte=fte), Person("B", leave={0: 0}), Person("C", fte=0.61)
    cover = [Cover(day, shift, 1, 7 + day) for day in range(3) for shift in "EL"]
    ward = Instance(3, shifts, staff, cover=cover, rules=[FairHours(at_most=0.5, weight=weight)])
    options = {"max_changes": None, "days_off": "carry", "change_cost": 0, "previous": None}
    best, incumbent = optimum(ward, options), proved_alone(ward, options)
    assert incumbent.bound <= best == incumbent.objective
    assert incumbent.proved


def test_a_large_ward_is_left_to_the_search():
    incumbent = proved_alone(ward_of(12, 56), {"max_changes": 3})
    assert incumbent.bound == -math.inf


def test_the_mip_ends_with_the_search(monkeypatch):
    tune(monkeypatch, prover.ProverParams(small=math.inf, turn=math.inf))
    incumbent = Incumbent(compile_ward(ward_of(4, 28), Terms(max_changes=3)), math.inf)
    monkeypatch.setattr(incumbent, "raise_bound", lambda bound: incumbent.over.set())
    thread = threading.Thread(target=prover.prove, args=[incumbent], daemon=True)
    thread.start()
    thread.join(60)
    assert not thread.is_alive()
    assert incumbent.over.is_set()
