"""What a search tells of itself, and the parameters that it takes."""

import json
import logging
import pickle
import time
from dataclasses import replace

from tiny_wards import ward_of

from nchange.roster import plan
from nchange.roster._compile import Terms
from nchange.roster._solver.params import SolveParams
from nchange.roster._solver.portfolio import PortfolioParams
from nchange.roster._solver.solve import Effort, solve


def test_the_statistics_and_the_log_lead_to_the_result(caplog):
    ward = ward_of(3, 14)
    with caplog.at_level(logging.INFO, "nchange"):
        result = plan(ward, max_changes=2)
    statistics = json.loads(json.dumps(result.statistics, allow_nan=False))
    assert (statistics["sizes"]["people"], statistics["sizes"]["days"]) == (3, 14)
    methods = {name: how["method"] for name, how in statistics["pricing"].items()}
    assert methods == {person.id: "decision diagram" for person in ward.staff}
    steps = statistics["improvements"]
    objectives, bounds = ([s[key] for s in steps if key in s] for key in ("objective", "bound"))
    assert objectives == sorted(set(objectives), reverse=True) and bounds == sorted(set(bounds))
    assert (objectives[-1], bounds[-1]) == (result.objective, result.bound)
    assert {step["part"] for step in steps} <= statistics["seconds"].keys()
    others = [record for record in caplog.records if " sizes: " not in record.getMessage()]
    assert len(others) == len(steps) + len(ward.staff) + len(["seconds"])
    assert f"bound {result.bound}" in caplog.text and "pricing P0: " in caplog.text


def test_statistics_are_not_compared_and_may_be_missing_from_a_pickle():
    result = plan(ward_of(2, 7))
    assert replace(result, statistics=None) == result == pickle.loads(pickle.dumps(result))
    del vars(result)["statistics"]
    assert pickle.loads(pickle.dumps(result)).statistics is None


def test_parameters_reach_the_search():
    def parts(*given):
        def progress(now):
            if now.bound is not None:
                raise KeyboardInterrupt

        effort = Effort(time.monotonic(), 100, 1, 0, progress, params=SolveParams(*given))
        return solve(ward_of(12, 28), Terms(max_changes=3), effort).statistics["seconds"]

    assert "branch and price" in parts()
    assert "branch and price" not in parts(PortfolioParams(largest_lp=0))
