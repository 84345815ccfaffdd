"""What a `Limit` posts: linear in size, and no more than its bound needs."""

import itertools
import random

import pytest
from solver_adapters import ADAPTERS, CpSat, Highs, as_integer, as_row, solutions

import nchange as nc
from nchange.solvers._encodings import windows

some_hosts = pytest.mark.parametrize("name", ["cpsat-sum", "choco-sum", "highs"])


def check(adapter, xs, domains, rule, history=()):
    adapter.require(xs, rule, history)
    expected = [(each,) for each in itertools.product(*domains) if rule._holds(each, history)]
    assert sorted(set(solutions(adapter, xs))) == sorted(expected)


@pytest.mark.parametrize(("window", "variables"), [(60, 2), (720, 3)])
def test_a_rolling_limit_is_linear_in_size(window, variables):
    rule, slots = nc.Limit(nc.Change("<"), at_most=2, window=window), 1440
    for adapter in (sat := CpSat()), (mip := Highs()):
        adapter.require([adapter.literal() for _ in range(slots)], rule, [0])
    assert len(sat.model.proto.variables) <= variables * slots
    assert mip.model.getNumCol() <= variables * slots
    assert mip.model.getNumNz() <= 70 * slots


@some_hosts
@pytest.mark.parametrize(
    "rule", [nc.Limit(nc.Change("<"), 1, 1, window=4), nc.Stretch({1: (2, 3), 0: (2, None)})]
)
def test_long_windows_as_running_totals(monkeypatch, name, rule):
    monkeypatch.setattr(windows, "MOST_OVERLAP", 0)
    adapter = ADAPTERS[name]()
    check(adapter, [adapter.literal() for _ in range(6)], [[0, 1]] * 6, rule, (0, 0, 1))


@some_hosts
@pytest.mark.parametrize("form", [as_integer, as_row])
@pytest.mark.parametrize("on_idle", ["carry", "reset"])
def test_an_upper_limit_on_switches_between_idle_slots(name, form, on_idle):
    for seed in range(6):
        rng, adapter = random.Random(seed), ADAPTERS[name]()
        domains = [sorted(rng.sample(range(4), rng.randint(1, 3))) for _ in range(5)]
        rule = nc.Limit(
            nc.Change("!=", idle={0}, on_idle=on_idle), 0, 1, window=rng.choice([None, 2, 3])
        )
        xs = [form(adapter, domain) for domain in domains]
        check(adapter, xs, domains, rule, tuple(rng.choices(range(4), k=seed % 3)))


FORCING = [[0], [0, 1], [1], [1], [1, 2], [2], [2], [0, 2], [2], [2], [0, 1, 2], [0], [0], [0]]


@pytest.mark.parametrize("name", ["cpsat-sum", "choco-sum"])
@pytest.mark.parametrize("most", [2, 3, 4])
def test_a_limit_near_what_the_domains_force(name, most):
    adapter = ADAPTERS[name]()
    xs = list(map(adapter.integer, FORCING))
    check(adapter, xs, FORCING, nc.Limit(nc.Change("!="), at_most=most))


@pytest.mark.parametrize(("most", "has_totals"), [(3, True), (6, False), (9, False)])
def test_only_a_tight_limit_pays_for_running_totals(most, has_totals):
    adapter = CpSat()
    adapter.require(list(map(adapter.integer, FORCING)), nc.Limit(nc.Change("!="), at_most=most))
    added = list(adapter.model.proto.variables)[len(FORCING) :]
    assert any(max(variable.domain) > 1 for variable in added) == has_totals
