"""Columns as a problem's domains and history."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from nchange import Change, IncreasingNValue, Limit, Problem, Stretch

LEVELS = ["low", "mid", "high"]
ENUM = pl.Series(LEVELS, dtype=pl.Enum(LEVELS))
CATEGORIES = pd.Categorical(LEVELS, LEVELS, ordered=True)
LISTS = pa.ListArray.from_arrays([0, 3, 6, 9], pa.array(CATEGORIES.take([0, 1, 2] * 3)))
MASK = pd.DataFrame(True, range(3), pd.CategoricalIndex(CATEGORIES))
MAKERS = {
    "Enums": lambda *rules, **sides: Problem([ENUM] * 3, *rules, **sides),
    "an iterator": lambda *rules, **sides: Problem(iter([CATEGORIES] * 3), *rules, **sides),
    "Polars lists": lambda *rules, **sides: Problem(pl.Series([ENUM] * 3), *rules, **sides),
    "Arrow lists": lambda *rules, **sides: Problem(LISTS, *rules, **sides),
    "a mask": lambda *rules, **sides: Problem.from_mask(MASK, *rules, **sides),
    "the history": lambda *rules, **sides: Problem([LEVELS] * 3, *rules, history=ENUM[:1], **sides),
}


@pytest.mark.parametrize("make", MAKERS.values(), ids=MAKERS)
def test_a_problem_follows_the_order_of_its_categories(make):
    never_falls = Limit(Change(">"), at_most=0)
    for problem in (
        make(Change("<"), 2, subject_to=never_falls),
        make(IncreasingNValue(), 3),
        make(Change("!="), 2, subject_to=never_falls),
    ):
        found = {each.values for each in pickle.loads(pickle.dumps(problem.filter())).solutions()}
        after_low = {("mid", "mid", "high"), ("mid", "high", "high")} if problem.history else set()
        assert found == {tuple(LEVELS), *after_low}


def test_arrow_values_are_plain_ones():
    problem = Problem([pa.array([1, 2])] * 2, Change("!="), 0, history=pa.array([2]))
    assert problem.best().values == (2, 2)


def test_a_solvers_nearly_whole_number_in_the_history_is_whole():
    rules = {"subject_to": Stretch({1: (3, None)}, open_ends=True), "history": [0, 1 - 1e-13]}
    for problem in (
        Problem([[0, 1]] * 4, Change("!="), **rules),
        Problem.from_mask(np.ones((4, 2), bool), Change("!="), **rules),
    ):
        assert problem.best([[0, 1]] * 4).values == (1, 1, 0, 0)
