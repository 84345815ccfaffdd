"""The search against exhaustive search, and its promises as an anytime search."""

import _thread
import math
import threading
import time
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest
from tiny_wards import optimum, random_ward, ward_of
from tuning import tune

from nchange import InputError, Limit, Regular
from nchange._engine.rcsp.params import PathParams
from nchange.files import read_instance, read_roster
from nchange.roster import Cover, Instance, Person, Shift, check, plan, tradeoff
from nchange.roster._compile import Terms, compile_ward, decode
from nchange.roster._solver import portfolio as run
from nchange.roster._solver.colgen.column_generation import GenerationParams
from nchange.roster._solver.heuristics.cores import CoreParams
from nchange.roster._solver.incumbent import Incumbent
from nchange.roster._solver.pricing.choice import PricerParams
from nchange.roster._solver.pricing.diagrams import DiagramParams
from nchange.roster._solver.tiebreak.ties import Ties

WARDS = Path(__file__).parents[1] / "wards"
SHIFTS = Shift("E", 480), Shift("L", 480)
ALTERNATING = Instance(
    4, SHIFTS, [Person("Ada")], cover=[Cover(day, shift, 1) for day, shift in enumerate("ELEL")]
)


class ShortLived(Incumbent):
    """It ends the search after so many steps, however slow the machine is."""

    steps = 400

    def time_left(self):
        self.steps -= 1
        if self.steps < 0:
            self.over.set()
        return super().time_left()


def until(condition):
    """A `progress` that presses Ctrl-C once the condition holds, and the list of its calls."""
    seen = []

    def progress(now):
        seen.append(now)
        if condition(seen):
            _thread.interrupt_main()

    return progress, seen


@pytest.mark.parametrize("seeds", [range(start, start + 45) for start in range(0, 180, 45)])
def test_claims_match_exhaustive_search(seeds):
    statuses = Counter()
    for seed in seeds:
        instance, options = random_ward(seed)
        best = optimum(instance, options)
        result = plan(instance, threads=1 + seed % 2, **options)
        statuses[result.status] += 1
        if best == math.inf:
            assert (result.status, result.roster) == ("infeasible", None), seed
            continue
        report = check(instance, result.roster, **options)
        assert report.valid
        assert (result.penalty, result.changes) == (report.penalty, report.changes)
        assert result.status == "optimal", seed
        assert result.objective == result.bound == pytest.approx(best), seed
    assert min(statuses["optimal"], statuses["infeasible"]) > 3


RESOURCES = PricerParams(longest_diagram=0)
NARROW = GenerationParams(width=1, widest=1)
HANDICAPS = {
    "diagrams": [],
    "diagrams, no LP": [run.PortfolioParams(turn_seconds=1e-3, largest_lp=0)],
    "tiny diagrams and cores, narrow beam": [
        DiagramParams(small=24, tries=1, bound_width=1),
        CoreParams(nodes=1),
        NARROW,
    ],
    "resources": [RESOURCES],
    "resources, narrow beam": [RESOURCES, NARROW, PathParams(new_dimensions=0)],
    "resources, restricted": [RESOURCES, PathParams(quick_work=-1, radii=((1, None),))],
}


@pytest.mark.parametrize("handicap", HANDICAPS)
def test_claims_stay_true_without_the_mip_and_when_pricing_is_heuristic(handicap, monkeypatch):
    run.load_kernels()
    tune(monkeypatch, run.PortfolioParams(turn_seconds=1e-3), *HANDICAPS[handicap])
    solved = bounded = 0
    for seed in range(300, 360):
        instance, options = random_ward(seed)
        best, program = optimum(instance, options), compile_ward(instance, Terms(**options))
        incumbent = ShortLived(program, math.inf)
        run.run(incumbent, None, 1, seed, lambda: None)
        assert incumbent.model.round_up(incumbent.bound) <= best + 1e-9, seed
        assert incumbent.objective >= best - 1e-9, seed
        assert not incumbent.proved or incumbent.objective == pytest.approx(best), seed
        solved += incumbent.objective < best + 1e-9
        bounded += 0 < incumbent.bound < math.inf
    assert min(solved, bounded) > 15


@pytest.mark.parametrize(
    ("name", "penalty"),
    {
        "on_call": 4,
        "night_gap": 7,
        "part_time": 5,
        "restaurant": 2,
        "leave": 1,
        "closed_days": 1,
        "night_runs": 3,
        "shop_hours": 1,
        "sick_day": 0,
    }.items(),
)
def test_the_search_alone_proves_the_small_wards(name, penalty):
    ward, previous = read_instance(WARDS / name), WARDS / f"{name}.previous.csv"
    previous = read_roster(previous, ward, previous=True) if previous.exists() else None
    terms = Terms(previous=previous)
    incumbent = Incumbent(compile_ward(ward, terms), time.monotonic() + 200)
    run.run(incumbent, None, 2, 0, lambda: None)
    report = check(ward, decode(ward, terms, incumbent.schedules), previous=previous)
    assert (report.valid, report.penalty, incumbent.proved) == (True, penalty, True)


def test_a_hospital_gets_a_valid_roster():
    ward = read_instance(WARDS / "hospital")
    progress, _ = until(lambda seen: (seen[-1].objective or math.inf) <= 1000)
    report = check(ward, plan(ward, time_limit=300, progress=progress).roster)
    assert report.valid and report.penalty <= 1000


def test_whoever_cannot_meet_the_limit_is_named_with_their_fewest_changes():
    ada = Person("Ada", fixed_shifts={0: "E", 1: "L", 3: "E"})
    result = plan(replace(ALTERNATING, staff=[ada]), max_changes=1)
    assert result.reasons["Ada"].endswith("the fewest that they could have is 2")


def test_a_rule_with_too_many_states_is_refused_by_name():
    memory = Regular((), lambda last, shift: ((*last, shift)[-14:], int(last[:1] == (shift,))))
    ward = ward_of(2, 28)
    ward = replace(ward, staff=[replace(p, rules=[Limit(memory, at_most=3)]) for p in ward.staff])
    with pytest.raises(InputError, match=r"too large to plan with .*Regular"):
        plan(ward)


def test_a_year_is_planned_or_proved_hopeless_in_a_restricted_state_space():
    year = ward_of(3, 364)
    progress, _ = until(lambda seen: seen[-1].objective is not None)
    result = plan(year, max_changes=8, progress=progress)
    assert result.status == "feasible"
    assert check(year, result.roster, max_changes=8).valid
    assert plan(year, max_changes=20, days_off="count").status == "infeasible"


def test_ctrl_c_gives_the_best_so_far_and_progress_only_improves():
    ward = ward_of(24, 56)
    progress, seen = until(lambda seen: sum(now.objective is not None for now in seen) == 4)
    result = plan(ward, max_changes=3, progress=progress)
    objectives = [now.objective for now in seen if now.objective is not None] + [result.objective]
    assert objectives == sorted(objectives, reverse=True)
    assert result.interrupted
    assert check(ward, result.roster, max_changes=3).objective == result.objective
    for thread in threading.enumerate():
        if thread.name == "nchange":
            thread.join(30)
            assert not thread.is_alive()


def test_a_start_is_never_made_worse_and_is_repaired_row_by_row(monkeypatch):
    ward = ward_of(6, 28)
    good = plan(ward, time_limit=1)
    monkeypatch.setattr(run._Run, "_set_up", lambda self: self._incumbent.over.set())
    monkeypatch.setattr(Ties, "settle", lambda *_: None)  # It might chance on a better roster.
    assert plan(ward, start=good.roster, time_limit=60).roster == good.roster
    day_off = min(ward.staff[0].days_off)
    broken = {**good.roster, "P0": list(good.roster["P0"])}
    broken["P0"][day_off] = "E"
    assert plan(ward, start=broken, time_limit=60).roster == good.roster


def test_the_previous_roster_and_the_cost_of_a_change():
    assert plan(ALTERNATING, max_changes=3, previous={"Ada": ["L", None]}).penalty == 100
    assert plan(ALTERNATING, change_cost=30).objective == 90
    costly = plan(ALTERNATING, change_cost=70)
    assert (costly.penalty, costly.objective, costly.changes) == (100, 170, {"Ada": 1})


def test_tradeoff():
    def curve(*limits, **options):
        return [(r.max_changes, r.penalty) for r in tradeoff(ALTERNATING, *limits, **options)]

    assert curve() == [(0, 200), (1, 100), (2, 100), (3, 0)]
    assert curve(max_changes=1) == [(0, 200), (1, 100)]
    assert curve([3, 0], previous={"Ada": "L"}) == [(0, 200), (3, 100)]
    with pytest.raises(InputError, match="not both"):
        curve([1], max_changes=2)


@pytest.mark.parametrize(
    "options",
    [{"time_limit": 0}, {"time_limit": math.nan}, {"threads": 0}, {"seed": "x"}, {"start": {}}],
)
def test_bad_options(options):
    with pytest.raises(InputError):
        plan(ALTERNATING, **options)
