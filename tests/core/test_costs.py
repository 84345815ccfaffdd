"""Costs and domains from pandas, read by label, and the warning about costs that can be dodged."""

import warnings

import numpy as np
import pandas as pd
import pytest

from nchange import Change, Changeover, InputError, Limit, Problem, Total

NE = Change("!=")
SQUARE = [[5, 1, 9], [7, 8, 2], [3, 6, 4]]
INTS, LETTERS = Problem([range(3)] * 3, NE), Problem(["abc"] * 3, NE)


@pytest.mark.parametrize(
    "costs",
    [
        pd.DataFrame(SQUARE),
        pd.DataFrame(SQUARE)[[2, 0, 1]].assign(note="text"),
        pd.DataFrame(SQUARE, index=pd.date_range("2026-01-01", periods=3)),
        pd.DataFrame(SQUARE, index=[1, 2, 3], dtype="Int64"),
        pd.DataFrame(SQUARE, dtype=object),
        pd.Series(SQUARE, index=[7, 8, 9]),
        [pd.Series(row)[::-1] for row in SQUARE],
        np.ma.array(SQUARE),
        np.asfortranarray(SQUARE),
    ],
)
def test_rows_are_positions_and_columns_are_values(costs):
    assert repr(INTS.best(costs)) == "Solution(values=(1, 2, 0), nchange=2, cost=6)"
    assert INTS.frontier(costs) == INTS.frontier(SQUARE)


def test_labels_and_blanks_outside_the_domains():
    costs = pd.DataFrame({"b": [1.5, None], "a": [pd.NA, 2]})
    assert Problem(["b", "a"], NE, history="z").best(costs) == (("b", "a"), 2, 3.5)


def test_rows_labelled_out_of_order_are_read_by_label_and_say_so():
    with pytest.warns(UserWarning, match="reset_index") as caught:
        assert INTS.best(pd.DataFrame(SQUARE)[::-1]).values == (1, 2, 0)
    assert caught[0].filename == __file__


def test_a_table_of_change_costs_goes_from_row_to_column():
    table = pd.DataFrame([[1, None], [None, 9]], index=["a", "b"], columns=["b", "a"])
    for change_cost in (table, table.stack().dropna()):
        assert Problem("ab", NE).best(change_cost=change_cost).cost == 1
        assert Problem("ba", NE).best(change_cost=change_cost).cost == 9


def test_a_frame_of_bools_is_a_mask_by_label():
    mask = pd.DataFrame({"late": [True, False, True], "early": [True, True, False]})
    expected = Problem([{"early", "late"}, {"early"}, {"late"}], NE)
    assert Problem(mask, NE) == Problem.from_mask(mask, NE) == expected
    assert Problem(pd.Series(expected.domains), NE) == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: LETTERS.best(pd.DataFrame(SQUARE, index=list("abc"))), "no column 'a'"),
        (lambda: INTS.best(pd.DataFrame(SQUARE, columns=[0, 1, 1])), "two columns of costs"),
        (lambda: INTS.best(pd.DataFrame(SQUARE).replace(8, np.nan)), "1 at position 1 is NaN"),
        (lambda: INTS.best(np.ma.masked_equal(SQUARE, 8)), "1 at position 1 must be a number"),
        (lambda: INTS.best(pd.Series([1, 2, 3])), "no cost is given for 0 at position 0"),
        (lambda: INTS.best([pd.Series([1, 2, 3], index=list("abc"))] * 3), "no cost is given"),
        (lambda: LETTERS.best(change_cost=pd.DataFrame(SQUARE)), "no row of change_cost"),
        (lambda: LETTERS.best(change_cost=pd.Series({"a": 1})), "must be a pair"),
        (lambda: Problem(pd.DataFrame({"ab": [0, 1], "cd": [1, 1]}), NE), "must hold bools"),
        (lambda: Problem({"Mon": "ab", "Tue": "ab"}, NE), "by its keys"),
    ],
)
def test_what_cannot_be_read_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()


def test_a_change_cost_that_idling_dodges_gets_a_warning():
    domains, costs = ["a", "ab-", "b"], {("a", "b"): 7}
    for method in (Problem.best, Problem.frontier):
        with pytest.warns(UserWarning, match="'a' then 'b' is dodged.*'-'.*Changeover"):
            method(Problem(domains, Change("!=", idle="-")), change_cost=costs)
    with warnings.catch_warnings(action="error"):
        Problem(domains, Change("!=", idle="-", on_idle="reset")).best(change_cost=costs)
        Problem(domains, Change("!=", idle="-")).best(change_cost={**costs, ("-", "b"): 7})
        Problem("ab", Change("!=", idle="-"), history="-").best(change_cost=costs)
        assert Problem(domains, Changeover(costs, idle="-")).best(change_cost=1).cost == 7


def test_a_huge_weight_is_added_exactly():
    soft = Limit(Total({1: 1}), at_least=3, weight=10**20)
    assert Problem([(0, 1)] * 2, NE, subject_to=[soft]).best([[0, 1]] * 2).cost == 10**20 + 2
