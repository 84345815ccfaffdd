"""Limits, weights and the rules that count amounts: known answers, messages and bad input."""

import pickle
import re
from dataclasses import replace

import harness
import numpy as np
import pytest

import nchange as nc
from nchange import (
    Among,
    Change,
    Changeover,
    Infeasible,
    InputError,
    Limit,
    Matches,
    Problem,
    Regular,
    Stretch,
    Total,
)
from nchange._problem import conflict

NE, STARTS, ON = Change("!="), Change("<"), Total({1: 1})


def pump(prices, rules, history):
    problem = Problem([{0, 1}] * len(prices), STARTS, subject_to=rules, history=history)
    return problem.best([[0, price] for price in prices])


def test_a_rolling_limit():
    rules = [Limit(ON, 6, 6), Limit(STARTS, at_most=2, window=6)]
    assert pump([1, 9, 1, 9, 1, 9, 1, 8, 2, 9, 1, 9, 1, 7], rules, [0, 1, 0, 1, 0]).cost == 14


def test_a_limit_for_each_day():
    days = [[1, 8, 7, 9, 2], [1, 9, 2, 8, 3], [9, 1, 8, 7, 1]]
    rules = [Limit(ON, 2, 2, period=5), Limit(NE, at_most=2, period=5)]
    assert pump([price for day in days for price in day], rules, [0]).cost == 23


def test_set_ups_last_through_idle_slots():
    amounts = dict(
        zip(map(tuple, ["ab", "ba", "ac", "ca", "bc", "cb"]), [2, 3, 7, 6, 5, 8], strict=True)
    )
    once = [Among({product}, 1, 1) for product in "abc"]
    problem = Problem(["abc-"] * 6, Changeover(amounts, idle={"-"}), subject_to=once, history="a")
    assert problem.best(change_cost=1)[1:] == (7, 7)


def test_where_things_land():
    assert NE.where([4, 4, 3, 4, 1]) == [2, 3, 4]
    assert Total({"E": 8, "L": 0}).where("E-LE") == [0, 3]
    assert Matches([{1}, {1}]).where([1, 1, 1, 0]) == [1, 2]
    assert Changeover({("a", "b"): 2}, idle={None}).where(["a", None, "b", "a"]) == [2]
    assert Regular(0, lambda s, v: (s + v, 0), lambda s: s).where([1, 0, 0]) == [2]


@pytest.mark.parametrize(
    "rule",
    [
        Total({"E": np.int8(8), None: 1, "L": 0}),
        Matches(["N", {None}, "EL", 3]),
        Changeover({("a", "b"): 2}, idle={"-"}, on_idle="reset"),
        Limit(NE, 1, 2, window=3, weight=0.5),
        Limit(ON, at_most=0, period=7),
        Stretch({1: (2, None)}, weight=3),
    ],
    ids=repr,
)
def test_a_rule_is_a_value(rule):
    copies = eval(repr(rule), vars(nc)), pickle.loads(pickle.dumps(rule))
    assert {rule, *copies} == {rule}


STUCK = Regular(0, lambda state, value: None if value else (0, 0), lambda state: None)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Total([8]), "a mapping"),
        (lambda: Total({"E": 7.5}), "amount of 'E' must be a whole number"),
        (lambda: Total({"E": -1}), "at least 0"),
        (lambda: Total({"E": 2**31}), "at most 1,000,000,000"),
        (lambda: Changeover({"ab": 1}), r"pairs \(a, b\), not for 'ab'"),
        (lambda: Matches([]), "at least one step"),
        (lambda: Matches(["on", "off"]).count(["on", "off"]), r"write \['off'\] for one label"),
        (lambda: Problem([["on"]], NE, subject_to=[Limit(Matches(["on"]))]), "its letters"),
        (lambda: Limit(Among({1})), "takes a counting rule"),
        (lambda: Limit(NE, 2, 1), "at_most must be at least 2"),
        (lambda: Limit(NE, window=0), "window must be at least 1"),
        (lambda: Limit(NE, window=2, period=2), "not both"),
        (lambda: Limit(nc.LongestChange("<"), window=2), "not a sum"),
        (lambda: Limit(nc.IncreasingNValue(), period=2), "no window or period"),
        (lambda: Limit(NE, weight=-1), "finite number from 0"),
        (lambda: Stretch({}, weight=float("nan")), "finite number from 0"),
        (lambda: Problem([[1, "a"]], NE, subject_to=[Limit(STARTS)]), "cannot be ordered"),
        (lambda: Problem([[1]], NE, subject_to=[Limit(nc.ChangePair("=", "="))]), "ChangePair"),
        (lambda: Regular(0, {}), "must be a function"),
        (lambda: Regular([], min), "start must be hashable"),
        (lambda: Regular(0, lambda s, v: v).count([1]), r"step\(0, 1\).*\(state, amount\)"),
        (lambda: Regular(0, lambda s, v: (s, -1)).count([1]), "amount must be at least 0"),
        (lambda: Problem([[1]], Regular(0, lambda s, v: ([], 0))), "state must be hashable"),
        (lambda: STUCK.count([0, 1]), "position 1: Regular's step forbids 1"),
        (lambda: STUCK.count([0]), "finish forbids"),
        (lambda: Problem([[0]], STUCK, history=[1]), "the history, position 0"),
        (
            lambda: Problem([{0, 1}] * 1440, NE, subject_to=[Limit(STARTS, 0, 10, window=60)]),
            r"too large: Limit.*window=60.*nchange\.solvers",
        ),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_limit_on_tuples():
    limit = Limit(nc.ChangePair("!=", "<"), at_most=1, window=2)
    problem = Problem([({0, 1}, {5})] * 3, nc.ChangePair("=", "="), subject_to=[limit])
    assert problem.count_solutions() == 6
    assert not limit.holds([[0, 5], [1, 5], [0, 5]])


def binary(text, *rules, **options):
    domains = [{0, 1} if digit == "?" else {int(digit)} for digit in text]
    return Problem(domains, STARTS, subject_to=rules, **options)


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            binary("??01?01", Stretch({0: (1, 9)}), Limit(STARTS, at_most=1, window=4)),
            "the side rule Limit(Change('<'), at_most=1, window=4) cannot be met "
            "in the window of positions 3..6",
        ),
        (
            binary("1?", Limit(ON, at_most=1, window=3), history=[0, 1, 0]),
            "in the window of position 0 and the last 2 of the history",
        ),
        (binary("1??000", Limit(ON, 1, period=3)), "in the block of positions 3..5"),
        (
            binary("1??0", Limit(ON, 1, 1, window=3)),
            "in the window of positions 1..3, once the windows before it are",
        ),
        (binary("11", Limit(ON, at_most=1)), "Limit(Total({1: 1}), at_most=1) cannot be met"),
        (
            binary("???1?", Among({0}), Stretch({1: (3, 3)}), Limit(ON, at_most=1, period=5)),
            "in the block of positions 0..4, together with Stretch({1: (3, 3)})",
        ),
        (
            binary("????", Limit(STARTS, at_most=1, window=4), nchange=2),
            "the count must be 2, but it can only be 0 or 1; with such a count, the side rule "
            "Limit(Change('<'), at_most=1, window=4) cannot be met in the window of positions 0..3",
        ),
        (binary("00", Limit(ON, at_most=1, window=2), nchange=1), "but it can only be 0"),
        (Problem([[1]], Total({1: 8}), at_most=7), "must be 0..7, but it can only be 8"),
    ],
)
def test_infeasible_names_the_limit_and_the_window(problem, reason):
    for method in (problem.filter, problem.best, problem.sample):
        with pytest.raises(Infeasible, match=re.escape(reason) + "$"):
            method()


def test_the_rules_that_are_blamed_conflict_by_themselves():
    blamed = 0
    for seed in range(150):
        case = harness.random_case(harness.total, seed, sides=[harness.limit] * 3, size=2)
        case.nchange = None
        if not case.solutions():
            with pytest.raises(Infeasible, match="cannot be met") as error:
                case.problem().filter()
            named = [side for side in case.sides if repr(side.rule) in str(error.value)]
            assert not replace(case, sides=named).solutions()
            blamed += 1
    assert blamed > 30


def test_a_product_too_large_for_a_message_is_not_built(monkeypatch):
    monkeypatch.setattr(conflict, "_MOST_CELLS", 0)
    daily = Limit(ON, at_most=1, period=3)
    with pytest.raises(Infeasible, match=r"all the blocks up to position 5, together with Among"):
        binary("??????", Among({1}, 3), daily).best()
    with pytest.raises(Infeasible, match=r"in the block of positions 3\.\.5$"):
        binary("???11?", Among({1}, 1), daily).best()
    with pytest.raises(Infeasible, match=r"must be 1; .* no sequence meets Among.* and Among"):
        binary("???", Among({1}, 2), Among({0}, 2), nchange=1).best()
