"""Masks, labels, messages, limits and the other promises of `Problem`."""

import itertools
import pickle
import re
from collections import Counter

import harness
import numpy as np
import pytest

import nchange as nc
from nchange import Among, Change, Forbid, Infeasible, InputError, Problem, Stretch

NE = Change("!=")
SMALL = Problem([[0, 1]] * 2, NE)


def test_masks_round_trip_and_are_copied():
    mask = np.array([[0, 1, 0, 0], [1, 1, 1, 0], [0, 1, 0, 0]], bool)
    problem = Problem.from_mask(np.asfortranarray(mask), NE, 2, history=[1])
    assert problem.filter().mask.tolist() == [[0, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 0]]
    problem.mask[:] = False
    assert (problem.mask == mask).all()
    assert problem == Problem([[1], [0, 1, 2], [1]], NE, 2, history=[1])
    assert Problem([[3], [1, 3]], NE, 0).filter().mask.tolist() == [[0, 0, 0, 1]] * 2


def test_a_history_may_hold_values_outside_the_mask():
    problem = Problem.from_mask(np.ones((2, 2), bool), Change("<"), 2, history=[-5])
    assert problem.filter().mask.tolist() == [[1, 0], [0, 1]]
    assert problem.best(np.array([[1, 2], [4, 8]])) == ((0, 1), 2, 9)


def test_any_labels_and_containers():
    domains = [iter([None, "a"]), np.array([3]), {("x", 1): 0, 3: 0}, "ab"]
    kept = Problem(domains, NE, at_most=2).filter().domains
    assert kept == ({None, "a"}, {3}, {3}, {"a", "b"})
    assert type(*kept[1]) is int
    assert Problem([[True]], NE).best().values[0] is True
    assert Problem([[10**30, -(10**30)]] * 2, Change("<"), 1).best().values == (-(10**30), 10**30)


@pytest.mark.parametrize(
    ("nchange", "at_most", "allowed"),
    [
        (None, None, {0, 1, 2, 3, 4}),
        (np.int8(2), None, {2}),
        (np.array([3, 1, 99]), None, {1, 3}),
        (range(-3, 10**30, 2), None, {1, 3}),
        (range(4, 0, -2), 3, {2}),
        (None, 10**30, {0, 1, 2, 3, 4}),
        (range(-5, -1), None, set()),
    ],
)
def test_ways_to_give_the_counts(nchange, at_most, allowed):
    assert Problem([[0, 1]] * 5, NE, nchange, at_most=at_most).nchange == allowed


def test_problems_rules_and_solutions_are_immutable_and_picklable():
    problem = Problem(["ab"] * 3, NE, at_most=1, subject_to=[Stretch({"a": (2, 2)})], history="a")
    for thing in (problem, problem.filter(), problem.best(), NE, *problem.subject_to):
        copy = pickle.loads(pickle.dumps(thing))
        assert (copy, hash(copy), repr(copy)) == (thing, hash(thing), repr(thing))
        with pytest.raises(AttributeError):
            thing.nchange = 3


@pytest.mark.parametrize("make", [Change, nc.CircularChange, nc.LongestChange, nc.SeqBin])
def test_a_predicate_is_asked_once_for_each_pair(make):
    asked = Counter()
    rule = make(lambda a, b: asked.update([(a, b)]) or a != b)
    problem = Problem(
        [[0], [1], range(5), range(5)], rule, at_most=3, subject_to=[Forbid([(3, 4)])]
    )
    problem.filter().frontier(change_cost={(0, 1): 1})
    problem.sample()
    list(problem.solutions())
    assert set(asked.values()) == {1}


@pytest.mark.parametrize(
    ("problem", "reason"),
    [
        (
            Problem(["A", "AB", "B", "AB", "A"], NE, at_most=1),
            "the count must be 0 or 1, but it can only be 2; "
            "2 changes are forced: between positions 0 and 2, and 2 and 4",
        ),
        (Problem([[0], [0, 1], [0]], NE, 1), "the count must be 1, but it can only be 0 or 2"),
        (Problem([[0], [0, 1]], NE, 7), "the count must be 7, but it can only be 0 or 1"),
        (Problem([[0], []], NE), "the domain at position 1 is empty"),
        (Problem([[], []], nc.LongestChange("<")), "the domain at position 0 is empty"),
        (Problem([[0]], NE, []), "no count is allowed, but it can only be 0"),
        (Problem(["A"], NE, 0, history="B"), "forced: between the history and position 0"),
        (Problem("AB", nc.CircularChange("!="), 0), "position 1 and, round the circle, position 0"),
        (Problem("ABABAB", nc.LongestChange("!="), at_most=2), "it can only be 6"),
        (Problem("AB" * 50 + "B" * 99, nc.LongestChange("!="), 0), "up to 128 it can only be 100"),
        (Problem("AB" * 10, NE, 0), "4 and 5, 5 and 6, and 13 more places"),
        (
            Problem("ELE", NE, subject_to=[Among("E"), Forbid(["LE"])]),
            "the side rule Forbid({('L', 'E')}) leaves no value at position 2",
        ),
        (
            Problem(["E", "EL"], NE, subject_to=[Among("E", 0, 1), Forbid(["EL"])]),
            "the side rules leave no value at position 1",
        ),
        (
            Problem("EL", NE, subject_to=[Stretch({"L": (2, 3)})]),
            "leaves no value at position 1 on which the sequence may end",
        ),
        (Problem("BA", nc.IncreasingNValue()), "IncreasingNValue() leaves no value at position 1"),
    ],
)
def test_infeasible_says_why(problem, reason):
    for method in (problem.filter, problem.best, problem.sample):
        with pytest.raises(Infeasible, match=re.escape(reason) + "$"):
            method()
    assert (problem.count_solutions(), list(problem.solutions()), problem.frontier()) == (0, [], [])


def test_the_forced_places_hold_the_changes_of_every_best_solution():
    checked = 0
    for seed in range(300):
        case = harness.random_case(harness.change, seed)
        case.history, case.nchange = (), None
        solutions = case.solutions()
        fewest = min(solutions.values(), default=0)
        if not 0 < fewest <= 6:
            continue
        case.nchange = {fewest - 1}
        with pytest.raises(Infeasible) as error:
            case.problem().filter()
        places = re.findall(r"(\d+) and (\d+)", str(error.value).split("between")[1])
        ends = [case.counting.rule._changes(v) for v, c in solutions.items() if c == fewest]
        expected = [(min(each) - 1, max(each)) for each in zip(*ends, strict=True)]
        assert [(int(a), int(b)) for a, b in places] == expected
        checked += 1
    assert checked > 50


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Problem([], NE), "no positions"),
        (lambda: NE.count([]), "no positions"),
        (lambda: Change("=>"), "unknown relation '=>'"),
        (lambda: Change("!=", on_idle="skip"), "'carry' or 'reset'"),
        (lambda: Change("!=", idle="off"), "for one label"),
        (lambda: Problem([[1], ["a"]], Change("<")), "1 and 'a' cannot be ordered"),
        (lambda: Change("<").count([frozenset("a"), frozenset("b")]), "cannot be ordered"),
        (lambda: Problem([[0], 1], NE), "position 1 must be a collection"),
        (lambda: Problem([[0], [[1]]], NE), r"position 1.*not hashable"),
        (lambda: Problem([[float("nan")]], NE), "NaN"),
        (lambda: Problem([[0]], "!="), "must be a counting rule"),
        (lambda: Problem([[0]], NE, subject_to=[NE]), "takes side rules"),
        (lambda: Problem([[0]], NE, 1.5), "nchange must be a whole number"),
        (lambda: Problem([[0]], NE, at_most=-1), "at_most must be at least 0"),
        (lambda: Problem([[0]], nc.CircularChange("="), history=[0]), "no history"),
        (lambda: Problem([[4]], nc.CyclicChange(4, "=")), "outside the cycle"),
        (lambda: Problem([[-1]], nc.CyclicChangeJoker(4, "=")), "at least 0"),
        (lambda: Problem(["a"], nc.Smooth(1)), "whole number"),
        (lambda: Problem([([0],)], nc.ChangePair("=", "=")), "2 component domains"),
        (lambda: nc.ChangePair("=", "=").count([(1, 2, 3)]), "should have 2 components"),
        (lambda: nc.IncreasingNValue().count([1, 3, 2]), "positions 1 and 2"),
        (lambda: nc.ChangePartition([{1}, {1, 2}]), "in both groups"),
        (lambda: nc.ChangePartition([{1}]), "two or more"),
        (lambda: nc.Pattern([(1, 1)]), "equal neighbours"),
        (lambda: nc.Pattern([(1, 2), (1, 2, 3)]), "differ in length"),
        (lambda: Stretch({1: (3, 2)}), "longest run must be at least 3"),
        (lambda: Forbid([(1, 2, 3)]), "pairs of two"),
        (lambda: Among({1}, 2, 1), "at_most must be at least 2"),
        (lambda: Problem.from_mask(np.ones(3, bool), NE), r"shape.*\(3,\)"),
        (lambda: Problem.from_mask(np.ones((3, 2)), NE), "array of float64"),
        (lambda: Problem.from_mask(np.ones((0, 2), bool), NE), "no positions"),
        (lambda: Problem(np.ones((3, 2), bool), NE), "from_mask"),
        (lambda: Problem(["a"], NE).mask, "whole numbers from 0"),
        (lambda: SMALL.best([{0: 1, 1: 1}, {0: 1}]), "no cost is given for 1 at position 1"),
        (lambda: SMALL.best(np.zeros((2, 1))), "no cost is given for 1 at position 0"),
        (lambda: SMALL.best(np.zeros((3, 2))), "3 rows for 2 positions"),
        (lambda: Problem([[-1]], NE).best([[5]]), "no cost is given for -1"),
        (lambda: SMALL.best(np.array([[0, 0], [np.nan, 0]])), "0 at position 1 is NaN"),
        (lambda: SMALL.frontier([[0, "1"], [0, 0]]), "must be a number"),
        (lambda: SMALL.best(change_cost=float("inf")), "change_cost is infinite"),
        (lambda: SMALL.best(change_cost={0: 1}), "must be a pair"),
        (lambda: SMALL.sample(seed=[1]), "seed"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_cost_is_needed_only_within_the_domain():
    assert Problem([[0], [1]], NE).best(np.array([[1, np.nan], [np.inf, 2]])).cost == 3


@pytest.mark.parametrize(
    "call",
    [
        lambda: Problem([range(10**12)], NE),
        lambda: Problem([range(10**30)], NE),
        lambda: Problem([itertools.count()], NE),
        lambda: Problem([range(10**5)] * 10**5, NE),
        lambda: Problem(range(10**12), NE),
        lambda: Problem.from_mask(np.broadcast_to(True, (10**6, 10**5)), NE),
        lambda: Problem([range(10**5)], Change(lambda a, b: a == b)),
        lambda: Problem([range(10**4)] * 2, nc.CircularChange("=")),
        lambda: Problem([[range(10)] * 9], nc.ChangeVectors(["="] * 9)),
        lambda: Problem(
            [range(9)] * 400, NE, subject_to=[Among({v}, 9, 60) for v in range(9)]
        ).filter(),
        lambda: Problem([range(1000)] * 10**4, nc.LongestChange("<")),
        lambda: Problem.from_mask(np.ones((10**6, 20), bool), NE).frontier(),
    ],
)
def test_what_is_too_large_is_refused(call):
    with pytest.raises(InputError, match=r"too large: .* the limit of"):
        call()
