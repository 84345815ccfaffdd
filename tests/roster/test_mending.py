"""Mending, and the choice among rosters with the same objective, against exhaustive search."""

import _thread
import math
from collections import Counter
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from tiny_wards import objectives, random_roster, random_ward, ward_of
from tuning import tune

from nchange import InputError
from nchange.files import read_instance, read_roster
from nchange.roster import Cover, Instance, Move, Person, Shift, check, plan, tradeoff
from nchange.roster._solver import repair
from nchange.roster._solver import solve as search
from nchange.roster._solver.tiebreak import ties

WARDS = Path(__file__).parent.parent / "wards"
DUTY = [Shift("C", 24 * 60)]
TIMES, TIES = search.TimeParams(tie_seconds=30, move_seconds=30), ties.TieParams(mip_seconds=30)


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """A busy machine must not cut short what these tests expect to finish."""
    tune(monkeypatch, TIMES, TIES)


def least(choices, table, *measures):
    """The objective, then each sum over the rows in turn, at its least among the best so far."""
    found, is_best = [table.min()], np.isclose(table, table.min())
    for measure in measures:
        sums = sum(np.ix_(*([measure(p, row) for row in rows] for p, rows in enumerate(choices))))
        found.append(sums[is_best].min())
        is_best &= sums == found[-1]
    return found


def worked(result):
    return [sum(map(bool, row)) for row in result.roster.values()]


@pytest.mark.parametrize("size", ["small", "large"])
def test_the_fewest_cells_move_that_keep_the_objective(size, monkeypatch):
    seen = Counter()
    if size == "large":
        monkeypatch.setattr(search, "is_small", lambda program: False)
        tune(monkeypatch, repair.RepairParams(first_reach=0.6), replace(TIES, first_columns=10))
    for seed in range(36) if size == "small" else range(45, 70):
        instance, options = random_ward(seed)
        start, kept = random_roster(instance, seed), seed // 3 % instance.days
        more = {"start": start, "move_cost": [0, 0, 1.5][seed % 3], "from_day": kept}
        choices, table = objectives(instance, options, **more)
        result = plan(instance, threads=1, **options, **more)
        if table.min() == math.inf:
            assert (result.status, result.roster) == ("infeasible", None), seed
            continue
        before = list(start.values())
        best, moves = least(choices, table, lambda p, row: sum(np.not_equal(row, before[p])))  # noqa: B023
        assert (result.status, result.objective) == ("optimal", pytest.approx(best)), seed
        assert len(result.moved) == moves, seed
        mended = {name: list(row) for name, row in start.items()}
        for move in result.moved:
            assert move.day >= kept and mended[move.person][move.day] == move.before
            mended[move.person][move.day] = move.after
        assert {name: tuple(row) for name, row in mended.items()} == result.roster
        report = check(instance, result.roster, from_day=kept, **options)
        assert report.valid and result.already_broken == report.already_broken
        seen.update(moved=bool(moves), already_broken=bool(result.already_broken))
    assert min(seen.values()) > 3


def test_then_the_fewest_shifts_with_no_cover_and_the_fewest_changes():
    """Shifts that count for no hours leave nothing to choose by in between."""
    notices, plain = 0, {"min_minutes": 0, "fixed_shifts": {}, "first_day": None, "last_day": None}
    for seed in range(100, 160):
        instance, options = random_ward(seed)
        cover = [
            Cover(each.day, each.shift, each.required or 0)
            for each in instance.cover
            if isinstance(each.shift, str) and not (each.role or each.who) and (each.day + seed) % 3
        ]
        instance = replace(
            instance,
            shifts=[replace(shift, minutes=0) for shift in instance.shifts],
            staff=[replace(p, **plain) for p in instance.staff],
            cover=cover,
        )
        options["previous"], asked = None, {(each.day, each.shift) for each in cover}
        choices, table = objectives(instance, options)
        if table.min() == math.inf:
            continue

        def unasked(_, row):
            return sum(bool(cell[1]) and cell not in asked for cell in enumerate(row))  # noqa: B023

        def changes(_, row):
            days_off = options["days_off"]  # noqa: B023
            row = [cell for cell in row if cell or days_off != "carry"]
            pairs = zip(row, row[1:], strict=False)  # noqa: RUF007
            return sum(a != b and (days_off == "count" or bool(a and b)) for a, b in pairs)

        result = plan(instance, threads=1, **options)
        found = sum(unasked(0, row) for row in result.roster.values())
        assert [result.objective, found, sum(result.changes.values())] == pytest.approx(
            least(choices, table, unasked, changes)
        ), seed
        assert bool(result.notices) == bool(found)
        notices += bool(found)
    assert notices > 3


@pytest.mark.parametrize("need", [{"required": 1}, {"at_least": 1}], ids=str)
def test_six_people_share_28_duties(need):
    staff = [Person(name) for name in "ABCDEF"]
    ward = Instance(28, DUTY, staff, cover=[Cover(day, "C", **need) for day in range(28)])
    assert sorted(worked(plan(ward))) == [4, 4, 5, 5, 5, 5]


def test_shares_go_by_fte_and_leave_and_what_one_cannot_do_is_spread():
    def duties(*staff):
        return worked(plan(Instance(12, DUTY, staff, cover=[Cover(d, "C", 1) for d in range(12)])))

    on_leave = Person("C", leave=dict.fromkeys(range(6), 480))
    assert duties(Person("A"), Person("B", fte=0.5), on_leave) == [6, 3, 3]
    assert duties(*map(Person, "ABC"), Person("D", max_minutes=0)) == [4, 4, 4, 0]


def test_a_shift_with_no_cover_is_noticed():
    staff = [Person("Ada", min_minutes=2 * 24 * 60)]
    (notice,) = plan(Instance(2, DUTY, staff, cover=[Cover(0, "C", 1)])).notices
    assert "C on day 1 (Ada)" in notice
    cover = [Cover(0, "C", 1), Cover(1, "C", at_least=0)]
    assert not plan(Instance(2, DUTY, staff, cover=cover)).notices


@pytest.mark.parametrize("from_day", [0, 16])
def test_a_sick_day_moves_twelve_cells(from_day):
    ward = read_instance(WARDS / "sick_day")
    start = read_roster(WARDS / "sick_day.published.csv", ward)
    result = plan(ward, start=start, from_day=from_day)
    assert (result.status, result.objective, len(result.moved)) == ("optimal", 0, 12)
    assert Move("Eve", 16, "E", None) in result.moved


def test_ties_on_a_large_ward_never_raise_the_objective(monkeypatch):
    tune(monkeypatch, replace(TIMES, for_ties=0.5), ties.TieParams(mip_seconds=0.1))
    ward, seen = replace(ward_of(12, 56), on_requests=()), []
    result = plan(ward, time_limit=2, threads=1, progress=seen.append)
    assert result.objective <= min(now.objective for now in seen if now.objective is not None)
    assert check(ward, result.roster).valid


def test_a_role_is_given_only_on_the_days_that_ask_for_it():
    cover = [Cover(0, "C", 1, role="Cook"), Cover(1, "C", 1), Cover(2, "C", 1)]
    ward = Instance(3, DUTY, [Person("Ada", groups={"Cook"})], cover=cover)
    result = plan(ward)
    assert (result.roster["Ada"], result.notices) == (("C/Cook", "C", "C"), ())


def test_ctrl_c_during_the_ties_keeps_the_proof(monkeypatch):
    def settle(self, criteria, clock):
        _thread.interrupt_main()
        clock.over.wait(clock.left())

    monkeypatch.setattr(ties.Ties, "settle", settle)
    result = plan(Instance(1, DUTY, [Person("Ada")], cover=[Cover(0, "C", 1)]))
    assert (result.status, result.interrupted, result.roster) == ("optimal", True, {"Ada": ("C",)})


def test_each_limit_of_a_tradeoff_is_mended_from_the_same_start():
    planned = 0
    for seed in range(200, 210):
        instance, options = random_ward(seed)
        more = {"start": random_roster(instance, seed), "move_cost": 1, "from_day": seed % 2}
        more["from_day"] %= instance.days
        for result in tradeoff(instance, threads=1, **options | {"max_changes": None}, **more):
            limited = options | {"max_changes": result.max_changes}
            best = objectives(instance, limited, **more)[1].min()
            assert result.objective == (pytest.approx(best) if best < math.inf else None), seed
            planned += best < math.inf
    assert planned > 5


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"move_cost": 1}, "needs a roster to start from"),
        ({"from_day": 1}, "needs a roster to start from"),
        ({"start": {"Ada": "CC"}, "move_cost": math.nan}, "the cost of a move must be"),
        ({"start": {"Ada": "CC"}, "move_cost": "1"}, "the cost of a move must be"),
        ({"start": {"Ada": "CC"}, "from_day": 2}, "day"),
    ],
)
def test_bad_options(options, message):
    for search_for in plan, tradeoff:
        with pytest.raises(InputError, match=message):
            search_for(Instance(2, DUTY, [Person("Ada")]), **options)
